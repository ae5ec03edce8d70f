"""What in a new plan a supervisor has to agree to."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from owbp.pipeline import PlanRequest, Proposal, propose
from owbp.planning import TooFewDocks
from owbp.reports.status import late_text
from owbp.shift import Status
from owbp.solver import Options
from owbp.words import count

NOTICEABLE = 10  # minutes late


class Doubt(NamedTuple):
    subject: str  # the same when the same plan is made a minute later
    text: str


def with_enough_docks(request: PlanRequest, options: Options) -> tuple[Proposal, list[Doubt]]:
    """The proposal, with more docks for today if it cannot be made without."""
    doubts: list[Doubt] = []
    docks = request.export.settings.docks
    while True:
        try:
            return propose(request, **options), doubts
        except TooFewDocks as error:
            export = request.export
            if error.needed <= (export.settings.docks or 0):
                raise
            wider = export.with_settings(export.settings.changed({"docks": error.needed}))
            request = replace(request, export=wider)
            text = f"{error.faults[0]} The proposal uses {error.needed} docks today, not {docks}."
            doubts = [Doubt(f"{error.needed} docks", text)]


def newly_late(proposal: Proposal, before: Status | None = None) -> list[Doubt]:
    """The trucks that the proposal makes late. One that was late already needs no new decision."""
    plan, workday = proposal.plan, proposal.plan.workday
    had_missed = was_slow = np.zeros(len(workday.trucks), bool)
    if before:
        had_missed = np.append(before.per_truck(before.plan.late), 0)[proposal.truck_was] > 0
        known = 1 if workday.strategy.fits_roster else NOTICEABLE
        was_slow = np.append(before.lateness.minutes, 0)[proposal.truck_was] >= known
    doubts = []
    for truck, _, minutes in plan.figures.late:
        own = ~proposal.is_done & workday.ordered & (plan.problem.truck == truck)
        missed, added = own & plan.late, own & (proposal.home < 0)
        if had_missed[truck] or not own.any() or (was_slow[truck] and not missed.any()):
            continue
        if missed.any():
            clocks = workday.day.edge_clocks
            why = (
                f"has {count(workday.progress.open[missed].sum(), 'line')} that had to be picked by"
                f" {clocks[workday.due[truck] + 1]}, to be loaded in time."
                f" The proposal picks them by {clocks[plan.wave[missed].max() + 1]}"
            )
        elif workday.strategy.fits_roster:
            why = f"will be {late_text(minutes)} with today's pickers"
        elif minutes >= NOTICEABLE and added.any():
            lines = count(workday.progress.open[added].sum(), "line")
            why = f"gets {lines} more, and will be {late_text(minutes)}"
        else:
            continue
        leaves = workday.day.clock(workday.trucks.departure[truck])
        name = f"{workday.trucks.name[truck]} ({leaves})"
        doubts.append(Doubt(name, f"{name} {why}."))
    return doubts
