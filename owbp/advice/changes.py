"""What can be asked of a truck or changed at the site, step by step.

Advice for a more even day, advice in paid hours and a plan's remedies all choose from these.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from owbp.advice.scenario import Move
from owbp.advice.what_if import WhatIf
from owbp.clock import clock_of, seconds_of
from owbp.day import FREE, Workday
from owbp.planning import Plan, at_a_dock
from owbp.settings import Settings

MOST_MINUTES = 240
SHIFTS_TRIED = 4
BREAK_MOVES = 30, 60
MORE_DOCKS = 4  # at most, or a fifth more at a large site
SPLIT_SIZES = (480, 240, 120, 60, 30, 15, 10, 5)  # minutes
PARTS_PER_WAVE = 4  # at least this many fit in a level wave
SHORTEST_WAVE = 15


class Change(NamedTuple):
    """`subject` is a truck's label or a break's start. `amount` is in minutes, or in more docks."""

    kind: Literal["cutoff", "departure", "docks", "pick_ahead", "split", "break", "waves"]
    subject: str = ""
    amount: int = 0

    @property
    def is_of_a_truck(self) -> bool:
        return self.kind in ("cutoff", "departure")


Ladder = Sequence[Change]  # the steps of one change, the mildest first


def settings_for(changes: Iterable[Change], settings: Settings) -> dict[str, Any]:
    """Those that are not of a truck, as `Settings.changed` takes them."""
    found: dict[str, Any] = {}
    for kind, subject, amount in changes:
        if kind == "break":
            start = {"start": clock_of(seconds_of(subject) + 60 * amount)}
            pauses = found.get("breaks", settings.breaks)
            found["breaks"] = tuple(
                pause.model_copy(update=start) if pause.start == subject else pause
                for pause in pauses
            )
        elif kind == "docks":
            found["docks"] = (settings.docks or 0) + amount
        elif kind == "pick_ahead":
            found["pick_ahead"] = True
        elif kind in ("split", "waves"):
            found["split_above" if kind == "split" else "wave_minutes"] = amount
    return found


def what_if_for(changes: Sequence[Change], settings: Settings) -> WhatIf:
    """A what-if keeps its waves, so none of the changes may shorten those."""
    moves = [
        Move.checked({"trucks": [change.subject], change.kind: change.amount})
        for change in changes
        if change.is_of_a_truck
    ]
    return WhatIf.checked({"moves": moves, **settings_for(changes, settings)})


def truck_ladders(workdays: Sequence[Workday], most_minutes: int) -> list[Ladder]:
    """Per truck and kind: the steps that widen its window wave by wave on most of its days."""
    seen: dict[tuple[str, str], Counter[tuple[Change, ...]]] = {}
    for day in workdays:
        for ladder in filter(None, _truck_ladders(day, most_minutes)):
            seen.setdefault(ladder[0][:2], Counter())[ladder] += 1
    return [steps.most_common(1)[0][0] for steps in seen.values()]


def _truck_ladders(workday: Workday, most_minutes: int) -> Iterable[tuple[Change, ...]]:
    day, there = workday.day, at_a_dock(workday, workday.latest)
    is_full = there.sum(axis=0) >= (workday.settings.docks or math.inf)

    def finds_a_dock(truck: int, last_wave: int) -> bool:
        stay = slice(last_wave, last_wave + there[truck].sum())
        return not (is_full & ~there[truck])[stay].any()

    def spread_out(seconds: np.ndarray) -> list[int]:
        """Some of them in minutes, with the largest among them."""
        minutes = [5 * math.ceil(abs(s) / 300) for s in seconds]
        minutes = [m for m in minutes if 0 < m <= max(most_minutes, 0)]
        return sorted(minutes[:: -max(math.ceil(len(minutes) / SHIFTS_TRIED), 1)])

    for truck in np.flatnonzero(~workday.trucks.counter).tolist():
        label, cutoff = workday.truck_labels[truck], workday.trucks.cutoff[truck]
        if not math.isnan(cutoff):
            starts = day.edges[: workday.earliest[truck]][::-1]
            yield tuple(Change("cutoff", label, -by) for by in spread_out(cutoff - starts))
        waves = range(workday.latest[truck] + 1, day.waves)
        ends = day.edges[[wave + 1 for wave in waves if finds_a_dock(truck, wave)]]
        later = spread_out(ends - workday.loading[truck])
        yield tuple(Change("departure", label, by) for by in later)


def knows_entries(workday: Workday) -> bool:
    """Without entry times, only a plan that is made by the clock knows which lines are in."""
    return workday.timing is not None or bool(workday.origin.rows.entered.notna().any())


def picking_ahead(workday: Workday) -> Ladder:
    may_help = knows_entries(workday) and workday.earliest.any()
    return [Change("pick_ahead")] if may_help and not workday.strategy.picks_ahead else []


def round_size(most: float) -> int:
    """The largest usual size to split at that is no larger."""
    return next((size for size in SPLIT_SIZES if size <= most), SPLIT_SIZES[-1])


def splitting(plan: Plan) -> Ladder:
    """The largest parts that are small beside a level wave, and then parts of half a wave."""
    workday, half = plan.workday, plan.workday.day.wave_minutes / 2
    level = plan.work.mean(axis=1)[plan.zone_crews > 1].min(initial=plan.work.max())
    sizes = sorted({round_size(max(level / PARTS_PER_WAVE, half)), round_size(half)}, reverse=True)
    largest = min(workday.minutes.max(), workday.settings.split_above or math.inf)
    return [Change("split", "", size) for size in sizes if size < largest]


def more_docks(docks: int | None, trucks: int) -> Ladder:
    most = min(max(MORE_DOCKS, docks // 5), trucks - docks) if docks else 0
    stride = max(math.ceil(most / 8), 1)  # each step takes a bound
    return [Change("docks", "", n) for n in sorted({*range(1, most, stride), most}) if n > 0]


def shorter_waves(workday: Workday) -> Ladder:
    """Only divisors, so that whatever starts with a wave still does. A begun day keeps its own."""
    sets, minutes = workday.sets, workday.settings.wave_minutes
    if ((sets.pinned != FREE) & ~sets.off_list).any():
        return []
    lengths = (minutes // times for times in (2, 3, 4) if not minutes % times)
    return [Change("waves", "", length) for length in lengths if length >= SHORTEST_WAVE]


def break_ladders(workday: Workday) -> list[Ladder]:
    """Sooner and later, for each break that the plan may not move by itself."""
    starts = [pause.start for pause in workday.settings.breaks if not any(pause.leeway)]
    return [
        [step for by in BREAK_MOVES if _keeps(workday, step := Change("break", start, sign * by))]
        for start in starts
        for sign in (-1, 1)
    ]


def _keeps(day: Workday, moved_break: Change) -> bool:
    """A break that leaves a shift, or runs into another, has not moved: it is gone."""
    moved = day.with_settings(day.settings.changed(settings_for([moved_break], day.settings)))
    before, after = (each.crews.numbers.available.sum(axis=0) for each in (day, moved))
    return before.shape == after.shape and bool(np.allclose(before, after))
