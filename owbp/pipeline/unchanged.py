"""Unchanged input moves nothing."""

from dataclasses import replace

import numpy as np

from owbp.day import FREE
from owbp.pipeline.proposal import Proposal
from owbp.planning import Plan, docked_trucks, picking_problem, plan_visits, rules_of, with_bound
from owbp.solver import Ints, Options


def as_it_was(unsolved: Proposal, options: Options) -> Plan | None:
    """The previous waves, if nothing that shaped them has changed. Expected lines may move."""
    workday, ordered = unsolved.plan.workday, unsolved.plan.workday.ordered
    wave = np.where(workday.sets.off_list, unsolved.plan.wave, unsolved.home)[ordered]
    if not _is_unchanged(unsolved, wave):
        return None
    if workday.outlook is None:
        return with_bound(Plan(workday, wave))
    same_forecast = abs(workday.expected_lines - unsolved.previous.expected_lines) < 0.5
    if unsolved.request.has_news and not same_forecast:
        return None
    pins = np.append(wave, np.full((~ordered).sum(), FREE))
    held = replace(workday, sets=workday.sets.assign(pinned=pins))
    plan = plan_visits(held, None, docked_trucks(held), **{"seed": held.settings.seed} | options)
    pins = np.append(workday.sets.pinned[ordered], plan.workday.sets.pinned[len(wave) :])
    return Plan(replace(plan.workday, sets=plan.workday.sets.assign(pinned=pins)), plan.wave)


def _is_unchanged(unsolved: Proposal, wave: Ints) -> bool:
    """Whether the order sets, their windows and the rules are the same, and `wave` still valid."""
    previous, plan = unsolved.previous, unsolved.plan.without_expected()
    workday, rules = plan.workday, rules_of(unsolved.plan.workday)
    problem = picking_problem(workday)  # earlier releases gave docks away during loading
    listed = ~workday.sets.off_list.to_numpy()
    was, sets = unsolved.was[: len(listed)][listed], workday.sets[listed]
    if not len(was) or sorted(was) != np.flatnonzero(previous.listed).tolist():
        return False
    if any(rules.get(name) != rule for name, rule in previous.rules.items()):
        return False
    if not ((problem.earliest <= wave) & (wave <= problem.latest)).all():
        return False
    old = previous.sets.iloc[was]
    trucks = previous.trucks.iloc[old.truck]
    minutes = workday.minutes_in_sets(workday.sets.lines.to_numpy())[listed]
    differs = np.abs(old.minutes.to_numpy() - minutes) > 1e-4
    same_start = old.earliest.to_numpy() == workday.set_earliest[listed]
    return bool(
        np.allclose(old.lines, sets.lines)
        and not differs[old.done_early == 0].any()
        and (trucks.latest.to_numpy() == workday.latest[sets.truck]).all()
        and (workday.strategy.picks_ahead or same_start[sets.pinned == FREE].all())
        and problem.dock_use(wave)[workday.first_open :].max(initial=0) <= problem.docks
    )
