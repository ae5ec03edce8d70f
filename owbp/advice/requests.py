"""What can be asked for to save paid hours, in terms that hold on any day."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from owbp.advice.ranking import ladders
from owbp.advice.scenario import Move, Scenario
from owbp.clock import clock_of, seconds_of
from owbp.planning import Workday, problem_of

BREAK_MOVES = (-60, -30, 30, 60)
SPLIT_SHARE = 0.5  # of a wave: order sets above this may be split


class Request(NamedTuple):
    """`subject` is a truck's label or a break's start. `amount` is in minutes, or in docks."""

    kind: Literal["cutoff", "departure", "docks", "pick_ahead", "split", "break"]
    subject: str = ""
    amount: int = 0

    def scenario(self, workday: Workday) -> Scenario:
        settings = workday.settings
        if self.kind in ("cutoff", "departure"):
            return Scenario(
                moves=(Move.checked({"trucks": [self.subject], self.kind: self.amount}),)
            )
        if self.kind == "docks":
            return Scenario(docks=(settings.docks or 0) + self.amount)
        if self.kind == "split":
            return Scenario(split_above=self.amount)
        if self.kind == "pick_ahead":
            return Scenario(pick_ahead=True)
        start = clock_of(seconds_of(self.subject) + 60 * self.amount)
        moved = (
            b.model_copy(update={"start": start}) if b.start == self.subject else b
            for b in settings.breaks
        )
        return Scenario(breaks=tuple(moved))


def truck_requests(days: Sequence[Workday], most_minutes: int) -> list[list[Request]]:
    """Per truck and kind, smallest first: the steps that most of its days have."""
    seen: dict[tuple[str, str], Counter[tuple[Request, ...]]] = {}
    for day in days:
        for ladder in ladders(day, most_minutes):
            kind, truck, _ = ladder[0]
            if truck is not None:
                steps = tuple(
                    Request(kind, day.truck_labels[truck], step.amount) for step in ladder
                )
                seen.setdefault((kind, day.truck_labels[truck]), Counter())[steps] += 1
    return [list(steps.most_common(1)[0][0]) for steps in seen.values()]


def site_requests(days: Sequence[Workday]) -> list[list[Request]]:
    settings, found = days[0].settings, []
    if any(problem_of(day).docks_can_bind() for day in days) and settings.docks:
        found.append([Request("docks", "", extra) for extra in (1, 2, 3)])
    if not days[0].strategy.picks_ahead and any(
        day.origin.rows.entered.notna().any() for day in days
    ):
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
    moved = day.with_settings(day.settings.changed(request.scenario(day).setting_changes()))
    before, after = (each.crews.numbers.available.sum(axis=0) for each in (day, moved))
    return before.shape == after.shape and bool(np.allclose(before, after))
