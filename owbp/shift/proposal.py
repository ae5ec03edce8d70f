"""A replan beside the plan that it follows, and what is left of the day."""

from dataclasses import dataclass

import numpy as np

from owbp.planning import Plan, TooFewDocks
from owbp.shift.previous_plan import PreviousPlan
from owbp.solver import Ints, Mask, Problem
from owbp.words import count, listing


@dataclass(frozen=True, eq=False)
class Replan:
    """The `was` of the plan's order sets and trucks are positions in `previous`."""

    previous: PreviousPlan
    plan: Plan
    done: Mask  # per previous order set: by its tick, or by the export
    first_open: int  # the first wave that has not started
    ticked: Mask  # per previous order set
    now: float

    @property
    def was(self) -> Ints:
        return self.plan.workday.sets.was.to_numpy()

    @property
    def home(self) -> Ints:
        """Each order set's wave in the previous plan, or -1 if it is new."""
        return np.append(self.previous.sets.wave, -1)[self.was]

    @property
    def is_done(self) -> Mask:
        return np.append(self.done, False)[self.was] | self.plan.workday.progress.finished

    @property
    def started(self) -> Mask:
        """Per truck: it has lines on its dock, or they are being picked."""
        workday = self.plan.workday
        running = (self.home == self.plan.wave) & (self.plan.wave < self.first_open)
        sets = self.is_done | running | workday.progress.started
        return np.isin(np.arange(len(workday.trucks)), workday.sets.truck[sets])


def rest_of_day(result: Replan) -> tuple[Problem, Mask]:
    """The problem of the waves to come, as `Problem.from_slot`, and which order sets are in it."""
    whole, first = result.plan.problem, result.first_open
    return whole.from_slot(first, docked_trucks(result)), whole.latest >= first


def docked_trucks(result: Replan) -> Ints:
    """Those that hold a dock already. Raises `TooFewDocks` if the docks cannot last the day."""
    workday, whole, first = result.plan.workday, result.plan.problem, result.first_open
    ahead, waiting = whole.latest >= first, whole.deadline[whole.truck] >= first
    started = np.unique(whole.truck[~ahead & waiting])
    picked_early = np.setdiff1d(whole.truck[ahead & result.is_done], started)

    # Pickers who worked ahead took a dock early; if that overbooked the docks, it cannot be undone.
    for trucks in (np.append(started, picked_early), started):
        if (rest := whole.from_slot(first, trucks)).fits_docks(rest.latest):
            return trucks
    use, arrives = rest.dock_use(rest.latest), rest.first_slots(rest.latest)
    faults = []
    for t in np.flatnonzero(use > rest.docks).tolist():
        names = workday.trucks.name[(arrives <= t) & (t <= rest.deadline)]
        faults.append(
            f"In the wave {workday.day.span(first + t)}, {use[t]} trucks are started, pinned or"
            f" due at {count(rest.docks, 'dock')}: {listing(names, 100)}."
        )
    raise TooFewDocks(faults, int(use.max()))
