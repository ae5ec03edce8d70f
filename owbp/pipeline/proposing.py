"""The one way to make a plan: reconcile, expect, pin and solve. See docs/shift.md for its rules."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.day import Workday, with_expected
from owbp.forecast import with_history
from owbp.notes import aside
from owbp.orders import name_key
from owbp.pipeline.carry_over import carry_over
from owbp.pipeline.pinning import pinned
from owbp.pipeline.previous_plan import NEW
from owbp.pipeline.proposal import Proposal
from owbp.pipeline.recognising import recognised
from owbp.pipeline.releasing import with_releases
from owbp.pipeline.request import PlanRequest
from owbp.pipeline.unchanged import as_it_was
from owbp.planning import Plan, balance, problem_of, within_docks
from owbp.solver import Ints, Method, Options


def propose(
    request: PlanRequest, *, method: Method | None = None, **options: Unpack[Options]
) -> Proposal:
    """Plan the request. A first plan is a replan from nothing.

    The floor always gets a plan, which says what is late or lacks a dock. A script or a draft of
    the whole day gets `TooLate` or `TooFewDocks` instead.
    """
    return solved(unsolved(request), method=method, **options)


def solved(
    proposal: Proposal, *, method: Method | None = None, **options: Unpack[Options]
) -> Proposal:
    """The second half of `propose`, for a proposal from `unsolved`."""
    proposal = _searched(proposal, method, options)
    if proposal.request.is_for_the_floor:
        proposal = replace(proposal, plan=with_releases(proposal.plan))
    return proposal


def _searched(proposal: Proposal, method: Method | None, options: Options) -> Proposal:
    request = proposal.request
    workday, notes = proposal.plan.workday, proposal.plan.notes
    method, is_first = method or workday.settings.method, not request.before.listed.any()
    if plan := as_it_was(proposal, options):
        if method != "ils":
            notes += (aside(f"The search method {method} is not used: nothing has changed."),)
        was = _padded(proposal.was[workday.ordered], len(plan.wave))
        return replace(proposal, plan=replace(plan, notes=notes), was=was, same_list=was != NEW)

    plan = balance(
        workday,
        method=method,
        home=None if is_first else proposal.home,
        place_breaks=request.has_new_breaks(workday),
        overbook=request.is_for_the_floor,
        **options,
    )
    plan = replace(plan, notes=(*notes, *plan.notes))
    if workday.strategy.cuts_visits:
        return recognised(plan, proposal)
    return replace(proposal, plan=plan)


def unsolved(request: PlanRequest) -> Proposal:
    """All but the search: its plan has everything that is still open in its last wave."""
    workday, was, truck_was = carry_over(request)
    workday = _with_lines_to_come(request, workday)
    for scenario in request.what_ifs:
        workday, was = scenario.apply(workday).noting(*scenario.as_adopted()), was[:0]
    if request.previous and workday.strategy.picks_ahead:
        workday = _released_when_entered(workday)
    workday, notes = pinned(request, workday, _padded(was, len(workday.sets)))
    workday = within_docks(workday)
    plan = Plan(workday, problem_of(workday).latest, notes=(*request.notes, *notes))
    was = _padded(was, len(workday.sets))
    return Proposal(request, plan, was, was != NEW, _expected_before(request, workday, truck_was))


def _padded(was: Ints, length: int) -> Ints:
    return np.append(was, np.full(length - len(was), NEW))


def _with_lines_to_come(request: PlanRequest, workday: Workday) -> Workday:
    """A new export is forecast anew. Without one, the previous forecast stands."""
    if request.history and request.timing and request.has_news:
        known = len(workday.trucks)
        workday = with_history(workday, request.history, request.hints)
        workday = request.overrides.delayed(workday, first_truck=known)
    elif request.history and not request.timing:
        workday = workday.noting(*request.history.notes)
    return with_expected(workday)


def _released_when_entered(workday: Workday) -> Workday:
    """Each ordered set may be picked once its own last line is in, whatever its truck's cut-off."""
    opens, sets = workday.day.edges[0], workday.sets
    entered = workday.origin.rows.groupby("order_set").entered.max().reindex(sets.index)
    release = entered.fillna(opens).clip(lower=opens).where(workday.ordered)
    return replace(workday, sets=sets.assign(release=sets.release.fillna(release)))


def _expected_before(request: PlanRequest, workday: Workday, truck_was: Ints) -> Ints:
    """`truck_was`, extended to the trucks that the forecast has added."""
    old, added = request.before.trucks, workday.trucks[len(truck_was) :]
    free = old[~old.index.isin(truck_was)]
    position = {(name_key(t.name), t.departure): t.Index for t in free.itertuples()}
    found = [position.pop((name_key(t.name), t.departure), NEW) for t in added.itertuples()]
    return np.append(truck_was, found).astype(np.int64)
