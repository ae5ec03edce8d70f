"""How long picks really took: from one of a picker's confirmations to their next.

A table of *timings* has a row per finished order, or per orders that were finished together. It has
the `zone` by name, the `minutes`, the `lines` and their `WORK`. That of a published day also has
the moment at which each `ended`, and a `row` of the export. Nothing in it tells who picked.
"""

import numpy as np
import pandas as pd

from owbp.clock import DAY, HOUR, Moments, seconds_of, to_wall
from owbp.day.calendar import Calendar
from owbp.day.work import added_up, with_orders
from owbp.settings import Settings
from owbp.solver import Ints, Mask

TOGETHER = 10  # seconds within which confirmations count as one
LONGEST = 4 * HOUR  # a longer gap is a picker's time off
MANY_TIES = 0.025  # of a zone's orders end in the same minute as the one before
JOINED = 3  # such quick orders are timed as one
MOST_TIMINGS = 500  # of a day and zone


def timings_in(lines: pd.DataFrame, settings: Settings) -> dict[int, pd.DataFrame]:
    """By the number of the day of picking. `lines` are an export's, with their times dated.

    A gap is left out if it has a break or a known wait in it, or the work of several zones.
    """
    if not (is_timed := (lines.picked >= 0) & (lines.picker > 0)).any():
        return {}
    rows = with_orders(lines, ["truck", "departure"])[is_timed]
    rows["picked"] = rows.picked.round()  # a spreadsheet's times are a hair off
    numbers = np.where(rows.order == "", np.arange(len(rows)), -1)
    job = rows.groupby(["order", "zone", numbers], observed=True, sort=False).ngroup()
    rows = rows.assign(job=job, last=rows.picked.groupby([job, rows.picker]).transform("max"))
    rows = rows.sort_values(["picker", "picked", "last"], kind="stable", ignore_index=True)
    rows["task"] = _tasks(rows)

    tasks = rows.groupby("task").agg(picker=("picker", "first"), ended=("picked", "max"))
    ended, began = tasks.ended.to_numpy(), tasks.groupby("picker").ended.shift().to_numpy()
    came = rows[["entered", "not_before", "cutoff"]].to_numpy()
    waited = (came > began[rows.task, None]) & (came <= rows.picked.to_numpy()[:, None])
    is_work = (ended - began <= LONGEST) & (np.bincount(rows.task, waited.any(axis=1)) == 0)
    is_work &= rows.groupby("task").zone.nunique().to_numpy() == 1
    walls = to_wall(began, settings.time_zone)
    is_work &= ~_meets_a_break(walls, ended - began, settings)
    if "own_zone" in rows:
        is_mixed = rows.groupby("task").own_zone.transform("nunique") > 1
        rows["own_zone"] = np.where(is_mixed, "", rows.own_zone)

    table = added_up(rows[is_work[rows.task]], ["task", "zone"]).astype({"zone": object})
    task = table.pop("task").to_numpy()
    table = table.assign(
        minutes=(ended - began)[task] / 60,
        ended=ended[task],
        row=rows.groupby("task").row.first().to_numpy()[task],
    )
    days = Calendar.of(settings).day_of(walls[task] + 1)
    return {int(day): thinned(own) for day, own in table.groupby(days)}


def _tasks(rows: pd.DataFrame) -> Ints:
    """Per row, a number that goes up where its picker has finished an order and begins another.

    A clock that shows whole minutes cannot time quick orders, so several of those make one task.
    """
    steps = rows[["picker", "picked", "job"]].diff()
    is_first = (steps.picker != 0) | (steps.picked > LONGEST)
    is_new = is_first | ((steps.picked > TOGETHER) & (steps.job != 0))
    if (rows.picked % 60 == 0).all():
        zone, is_tied = rows.zone[is_new], (steps.picked == 0) & (steps.job != 0) & ~is_first
        has_ties = is_tied.groupby(is_new.cumsum()).any().set_axis(zone.index)
        is_quick = has_ties.groupby(zone, observed=True).transform("mean") >= MANY_TIES
        stretch = (is_first[is_new] | (zone != zone.shift())).cumsum()
        is_new[is_new] = ~is_quick | (zone.groupby(stretch).cumcount() % JOINED == 0)
    return is_new.to_numpy().cumsum() - 1


def _meets_a_break(began: Moments, seconds: Moments, settings: Settings) -> Mask:
    """Per period on the wall clock: somebody may be on a break during it."""
    meets = np.zeros(len(began), bool)
    for pause in (*settings.breaks, *(each for shift in settings.shifts for each in shift.breaks)):
        start, length = seconds_of(pause.window[0]), 60 * (sum(pause.leeway) + pause.minutes)
        meets |= ((start - began) % DAY < seconds) | ((began - start) % DAY < length)
    return meets


def orders_overlap(timings: pd.DataFrame) -> bool:
    """Whether pickers seem to have several orders under way: with carts, or with one login."""
    orders = timings.lines * timings.get("line_orders", np.nan)
    return bool(((orders - orders.round()).abs() > 0.01).mean() > 0.3)


def thinned(timings: pd.DataFrame) -> pd.DataFrame:
    """At most `MOST_TIMINGS` of each zone, as if drawn by lot."""
    lot = pd.util.hash_pandas_object(timings[["ended", "lines", "minutes"]], index=False)
    kept = lot.groupby(timings.zone.to_numpy()).rank(method="first") <= MOST_TIMINGS
    return timings[kept.to_numpy()].reset_index(drop=True)


def continued(
    earlier: pd.DataFrame | None, newer: pd.DataFrame | None, released: pd.Series
) -> pd.DataFrame | None:
    """A day's timings, with those that a newer export adds. It may lack rows that have left.

    `released` has, by their `row` in that export, the moments at which lines went to the floor.
    """
    if newer is None:
        return earlier
    came = released.groupby(level=0).max().reindex(newer.row).to_numpy()
    newer = newer[~((newer.ended - 60 * newer.minutes + 1e-3 < came) & (came <= newer.ended))]
    if earlier is not None:
        last = earlier.groupby("zone").ended.max().reindex(newer.zone).to_numpy()
        newer = pd.concat([earlier, newer[~(newer.ended <= last)]], ignore_index=True)
    return thinned(newer)
