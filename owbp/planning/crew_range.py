"""The crew that a day will turn out to take, while some of its orders are still to come."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from owbp.day import Workday, in_pieces
from owbp.planning.numbers import problem_of
from owbp.solver import Floats, Ints, interval_sums

ENOUGH = 0.9  # the share of days on which the high crew must do
# From replayed days; `benchmarks/arriving.py` checks them.
RELIEF = 0.03  # later plans shave this off the peaks that this one has ahead
OVERHEAD = 0.02  # and stay this far above a perfectly level day
LUMPS = 1.3  # and further, by this many average orders a wave
MOST_LUMPS = 0.25  # of the crew
SURPRISE = 1.5  # extra lines show late, when only part of the day is left to pick them in
UNEXPLAINED = 0.065  # the standard deviation of what the samples do not show, such as the docks


class CrewRange(NamedTuple):
    """Fractional pickers per zone. Each adds up to the whole day's figure."""

    likely: Floats
    high: Floats


def crew_range(workday: Workday, wave: Ints, pickers: Floats) -> CrewRange:
    """The plan's own peaks, moved by how much more or less each sampled day would need."""
    planned, outlook = pickers.max(axis=1), workday.outlook
    if outlook is None or outlook.samples.empty:
        return CrewRange(planned, planned)
    needs = _needs(workday, wave)
    still_open = min(3 * workday.expected_lines / workday.sets.lines.sum(), 1)
    level = np.maximum(needs.mean(axis=0), 1e-9)
    above_level = OVERHEAD + np.minimum(LUMPS * _usual_order(workday) / level, MOST_LUMPS)
    middle = np.maximum(planned * (1 - RELIEF * still_open), level * (1 + above_level * still_open))
    errors = [NormalDist().inv_cdf((n + 0.5) / len(needs)) for n in range(len(needs))]
    noise = UNEXPLAINED * still_open * np.random.default_rng(0).permutation(errors)[:, None]
    relative = SURPRISE * (needs - level) / np.maximum(level, middle / 2)
    taken = np.maximum(pickers[:, : workday.first_open + 1].max(axis=1), _largest_order(workday))
    outcomes = np.maximum(middle * (1 + relative + noise), taken)

    # The zones do not all have a bad day at once, so the quantiles are those of their sum.
    by_zone = np.sort(outcomes, axis=0)
    totals, ranks = by_zone.sum(axis=1), np.arange(len(by_zone))
    at = np.interp(np.quantile(outcomes.sum(axis=1), [0.5, ENOUGH]), totals, ranks)
    likely, high = np.array([np.interp(at, ranks, zone) for zone in by_zone.T]).T
    return CrewRange(likely, high)


def _usual_order(workday: Workday) -> Floats:
    """Per zone, the pickers that an average order to come takes alone."""
    assert workday.outlook
    to_come, zones = workday.outlook.lines, len(workday.zones)
    lines, orders = (
        np.bincount(to_come.zone, to_come[name], zones) for name in ("lines", "orders")
    )
    return workday.minutes_in_zones(lines / np.maximum(orders, 1)) / workday.day.wave_minutes


def _largest_order(workday: Workday) -> Floats:
    """Per zone, the pickers that it takes alone, or its largest piece."""
    rows = workday.origin.rows
    rows = rows[~workday.sets.off_list.to_numpy()[rows.order_set]]
    alone = np.where(rows.order == "", np.arange(len(rows)), -1)
    unit = rows.groupby([rows.order_set, rows.order, alone]).ngroup()
    pieces = in_pieces(rows.assign(unit=unit), workday)
    minutes = pieces.assign(minutes=workday.minutes_of(pieces)).groupby(["zone", "piece"]).minutes
    most = minutes.sum().groupby("zone").max().reindex(range(len(workday.zones)), fill_value=0)
    return most.to_numpy() / (workday.crews.working_minutes.max() or workday.day.wave_minutes)


def _needs(workday: Workday, wave: Ints) -> Floats:
    """Sample by zone: the pickers that the busiest stretch of the open waves takes, at best."""
    assert workday.outlook
    samples, problem, waves = workday.outlook.samples, problem_of(workday), workday.day.waves
    start = min(workday.first_open, waves - 1)
    first, last = np.triu_indices(waves)
    minutes = interval_sums(workday.crews.working_minutes)
    stretches = (first >= start) & (minutes > 0)

    in_hand = np.zeros((problem.zones, waves, waves))
    sets = workday.ordered & (wave >= start)
    np.add.at(in_hand[:, start], (problem.zone[sets], problem.latest[sets]), problem.work[sets])
    needs = np.zeros((samples["sample"].max() + 1, problem.zones))
    for number in range(len(needs)):  # one in which nothing more comes still has the work in hand
        rows = samples[samples["sample"] == number]
        work, zone = in_hand.copy(), rows.zone.to_numpy()
        place = zone, rows.wave.clip(lower=start), rows.latest.clip(lower=start)
        np.add.at(work, place, rows.lines * workday.minutes_in_zones()[zone])
        inside = work[:, ::-1].cumsum(axis=1)[:, ::-1].cumsum(axis=2)[:, first, last]
        needs[number] = (inside[:, stretches] / minutes[stretches]).max(axis=1, initial=0)
    return needs
