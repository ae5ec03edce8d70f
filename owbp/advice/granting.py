"""The search for cut-offs that hold all together, on the model of the floor."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from owbp.advice.room import with_cutoffs
from owbp.advice.site_crew import SiteCrew
from owbp.advice.timetable import UsualTruck
from owbp.advice.verdict import Answer, Standard
from owbp.advice.what_if import WhatIf
from owbp.runner import Runner

HOUR = 60
MOST_TRIED = 80  # in one round; at a larger site, trucks of about one size go together

CutoffSteps = Mapping[UsualTruck, Sequence[int]]  # the cut-offs that each may get, earliest first


class Grant(NamedTuple):
    cutoffs: dict[UsualTruck, int]
    cost: float  # the share of trucks that it made late


@dataclass(eq=False)
class Granting:
    """Gives trucks later cut-offs, an hour each in turn, for as long as the answer is yes."""

    crew: SiteCrew
    standard: Standard
    what_if: WhatIf
    runner: Runner
    grants: list[Grant] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.on_time = self.crew.outcome(self.what_if, self.runner.silent).on_time

    def grant(self, groups: Sequence[CutoffSteps], status: str) -> None:
        """Each group gets all that it can before the next gets anything."""
        total, done = sum(len(times) for steps in groups for times in steps.values()), 0
        for steps in groups:
            left = {truck: list(times) for truck, times in steps.items()}
            ends = {truck: truck.under(self.what_if)[0] for truck in steps}
            while any(left.values()):
                ends = {truck: end + HOUR for truck, end in ends.items()}
                due = {t: [time for time in times if time <= ends[t]] for t, times in left.items()}
                for truck, is_granted in self._round({t: due[t] for t in due if due[t]}):
                    passed = len(due[truck] if is_granted else left[truck])
                    left[truck], done = left[truck][passed:], done + passed
                    self.runner.report(done / total, status)

    def _round(self, steps: CutoffSteps) -> Iterator[tuple[UsualTruck, bool]]:
        """Each truck, and whether it got its last step. The cheapest go first, since all share
        what service may fall by. One that does not fit may still get an earlier step.
        """
        trucks = sorted(steps, key=lambda truck: truck.lines)
        size = len(trucks) // MOST_TRIED + 1
        waiting, batches = [], [trucks[at : at + size] for at in range(0, len(trucks), size)]
        for number, batch in enumerate(batches):
            fair_share = (self.on_time - self.standard.least) / (len(batches) - number)
            grant, is_taken = self._tried({truck: steps[truck][-1] for truck in batch}, fair_share)
            waiting += [] if is_taken else [grant]
            yield from ((truck, truck in grant.cutoffs) for truck in batch if is_taken)
        for grant in sorted(waiting, key=lambda grant: grant.cost):
            is_taken = False
            if grant.cost <= 2 * (self.on_time - self.standard.least):
                taken, is_taken = self._tried(grant.cutoffs)
            for truck in grant.cutoffs:
                if not is_taken and size == 1:
                    any(self._tried({truck: time})[1] for time in reversed(steps[truck][:-1]))
                yield truck, is_taken and truck in taken.cutoffs

    def _tried(self, cutoffs: dict[UsualTruck, int], most: float = 1) -> tuple[Grant, bool]:
        """Grant them if they fit and cost no more than `most`, but for trucks that would suffer."""
        tried = with_cutoffs(self.what_if, cutoffs)
        then = self.crew.outcome(tried, self.runner.silent)
        at_risk = self.standard.at_risk(tried, then)
        safe = {truck: time for truck, time in cutoffs.items() if truck.label not in at_risk}
        if safe and safe != cutoffs:
            grant, is_taken = self._tried(safe, most)
            return (grant, True) if is_taken else (Grant(cutoffs, grant.cost), False)
        grant = Grant(cutoffs, self.on_time - then.on_time)
        if grant.cost > most or self.standard.answer(tried, then) is not Answer.FITS:
            return grant, False
        self.what_if, self.on_time = tried, then.on_time
        self.grants.append(grant)
        return grant, True


def cutoffs_of(grants: Iterable[Grant]) -> dict[UsualTruck, int]:
    return {truck: time for grant in grants for truck, time in grant.cutoffs.items()}
