"""What can be asked of a truck or changed at the site, step by step."""

import math
from collections import Counter
from typing import Literal, NamedTuple

import numpy as np

from owbp.advice.days import Days
from owbp.advice.what_if import WhatIf
from owbp.clock import clock_of, seconds_of
from owbp.day import Workday
from owbp.planning import at_a_dock, problem_of
from owbp.settings import Settings

MOST_MINUTES = 240
SHIFTS_TRIED = 4
SUGGESTIONS = 10
NEARLY_AS_GOOD = 0.97  # a smaller request with this share of the gain is preferred
BREAK_MOVES = (-60, -30, 30, 60)
SPLIT_SHARE = 0.5  # of a wave: order sets above this may be split


class Change(NamedTuple):
    """A request on one day. `amount` is in minutes, negative for earlier, or in extra docks."""

    kind: Literal["cutoff", "departure", "docks"]
    truck: int | None
    amount: int


class Request(NamedTuple):
    """A request that holds on any day.

    `subject` is a truck's label or a break's start. `amount` is in minutes, or in docks.
    """

    kind: Literal["cutoff", "departure", "docks", "pick_ahead", "split", "break"]
    subject: str = ""
    amount: int = 0

    def what_if(self, settings: Settings) -> WhatIf:
        if self.kind in ("cutoff", "departure"):
            return WhatIf.moving(self.subject, **{self.kind: self.amount})
        if self.kind == "docks":
            return WhatIf(docks=(settings.docks or 0) + self.amount)
        if self.kind == "split":
            return WhatIf(split_above=self.amount)
        if self.kind == "pick_ahead":
            return WhatIf(pick_ahead=True)
        start = clock_of(seconds_of(self.subject) + 60 * self.amount)
        moved = (
            b.model_copy(update={"start": start}) if b.start == self.subject else b
            for b in settings.breaks
        )
        return WhatIf(breaks=tuple(moved))


def ladders(workday: Workday, most_minutes: int) -> list[list[Change]]:
    """Per truck and kind, the requests that widen its window wave by wave, smallest first."""
    day, settings = workday.day, workday.settings
    there = at_a_dock(workday, workday.latest)
    is_full = there.sum(axis=0) >= (settings.docks or math.inf)

    def finds_a_dock(truck: int, last_wave: int) -> bool:
        stay = slice(last_wave, last_wave + there[truck].sum())
        return not (is_full & ~there[truck])[stay].any()

    def ladder(
        kind: Literal["cutoff", "departure"], truck: int, seconds: np.ndarray
    ) -> list[Change]:
        minutes = [5 * math.ceil(abs(s) / 300) for s in seconds]
        minutes = [m for m in minutes if 0 < m <= max(most_minutes, 0)]
        step = max(math.ceil(len(minutes) / SHIFTS_TRIED), 1)
        minutes = sorted(minutes[::-step])  # spread out, and with the largest among them
        return [Change(kind, truck, -m if kind == "cutoff" else m) for m in minutes]

    found = []
    for truck, (cutoff, ready) in enumerate(
        zip(workday.trucks.cutoff, workday.loading, strict=True)
    ):
        if workday.trucks.counter[truck]:
            continue
        starts = day.edges[: workday.earliest[truck]][::-1]
        waves = range(workday.latest[truck] + 1, day.waves)
        later = [wave + 1 for wave in waves if finds_a_dock(truck, wave)]
        if not math.isnan(cutoff):
            found.append(ladder("cutoff", truck, cutoff - starts))
        found.append(ladder("departure", truck, day.edges[later] - ready))
    if problem_of(workday).docks_can_bind():
        found.append([Change("docks", None, extra) for extra in (1, 2, 3)])
    return [ladder for ladder in found if ladder]


def truck_requests(days: Days, most_minutes: int) -> list[list[Request]]:
    """Per truck and kind, smallest first: the steps that most of its days have."""
    seen: dict[tuple[str, str], Counter[tuple[Request, ...]]] = {}
    for day in days.workdays:
        for ladder in ladders(day, most_minutes):
            kind, truck, _ = ladder[0]
            if truck is not None:
                steps = tuple(
                    Request(kind, day.truck_labels[truck], step.amount) for step in ladder
                )
                seen.setdefault((kind, day.truck_labels[truck]), Counter())[steps] += 1
    return [list(steps.most_common(1)[0][0]) for steps in seen.values()]


def site_requests(every: Days) -> list[list[Request]]:
    """The steps of each setting that may save hours, smallest first."""
    days, settings, found = every.workdays, every.settings, []
    if any(problem_of(day).docks_can_bind() for day in days) and settings.docks:
        found.append([Request("docks", "", extra) for extra in (1, 2, 3)])
    if not every.picks_ahead and every.has_entry_times:
        found.append([Request("pick_ahead")])
    size = math.ceil(SPLIT_SHARE * settings.wave_minutes)
    if not settings.split_above and any(np.any(day.minutes > size) for day in days):
        found.append([Request("split", "", 2 * size), Request("split", "", size)])
    for pause in settings.breaks:
        if not any(pause.leeway):
            steps = [Request("break", pause.start, minutes) for minutes in BREAK_MOVES]
            allowed = [step for step in steps if _keeps_the_breaks(days[0], step)]
            found += [
                [s for s in allowed if s.amount < 0][::-1],
                [s for s in allowed if s.amount > 0],
            ]
    return [ladder for ladder in found if ladder]


def _keeps_the_breaks(day: Workday, request: Request) -> bool:
    """A break that leaves a shift, or runs into another, has not moved: it is gone."""
    moved = day.with_settings(day.settings.changed(request.what_if(day.settings).setting_changes()))
    before, after = (each.crews.numbers.available.sum(axis=0) for each in (day, moved))
    return before.shape == after.shape and bool(np.allclose(before, after))
