"""What a supervisor must know of a running day: on Status, in `owbp status` and in the handover."""

from typing import NamedTuple

import numpy as np

from owbp.day import Unlisted
from owbp.planning import whole
from owbp.reports import earlier_trucks
from owbp.reports.at_the_docks import Notice, dock_notices
from owbp.reports.checklist import waiting_text
from owbp.reports.counters import Counter, overdue_counters
from owbp.reports.pace import today_lines
from owbp.reports.staffing import help_text
from owbp.reports.status import ahead_text, export_needed_text, late_text
from owbp.shift import Status
from owbp.staffing import Help, least_help
from owbp.store.plans import Published
from owbp.words import count, listing


class Risk(NamedTuple):
    """A zone, and the trucks that it makes late, the latest first."""

    zone: int
    cause: str
    advice: list[str]  # the help that saves them if any does
    trucks: list[int]


def risks(published: Published, status: Status) -> list[Risk]:
    """The worst first."""
    if not (late := status.lateness.trucks):
        return []
    found = []
    helps = {each.zone: each for each in least_help(status.lateness)}
    for zone in dict.fromkeys(each.zone for each in late):
        trucks = [each.truck for each in late if each.zone == zone]
        cause = f"{_cause(status, zone, trucks)} That holds up {count(len(trucks), 'truck')}."
        advice = _remedy(status, zone, trucks, helps)
        found.append(Risk(zone, cause, advice, trucks))
    return found


def _remedy(status: Status, zone: int, trucks: list[int], helps: dict[int, Help]) -> list[str]:
    """The help that saves these trucks, in every zone that makes them late."""
    late_in, workday = status.lateness.by_zone > 0, status.plan.workday
    needs = {t: set(np.flatnonzero(late_in[t]).tolist()) for t in trucks}
    saved = [t for t in trucks if status.deadline[t] > status.now and needs[t] <= helps.keys()]
    if not saved:
        return []
    zones = sorted({each for truck in saved for each in needs[truck]}, key=lambda z: (z != zone, z))
    whom = f"{len(saved)} of them" if saved != trucks else "them" if saved[1:] else "it"
    remedy = ", and ".join(help_text(workday, helps[each]) for each in zones)
    if not workday.has_crew_entered[zones].any():
        crew = whole(status.with_forecast.pickers_by_minute[zones].max(axis=1)).sum()
        remedy += f", beside the {crew} of the day's first plan" * bool(crew)
    return [f"To keep {whom} on time: {remedy}."]


def _cause(status: Status, zone: int, trucks: list[int]) -> str:
    """Lines that are not there yet come first, and say all if each of these trucks has some."""
    plan, problem = status.plan, status.plan.problem
    is_held = plan.workday.held_until > np.maximum(plan.starts, status.now)
    held = status.to_pick & is_held & (problem.zone == zone) & np.isin(problem.truck, trucks)
    if not (waiting := waiting_text(plan, np.flatnonzero(held))):
        return _shortfall(status, zone)
    waiting = f"In {plan.workday.zones[zone]}, {waiting}"
    is_all = set(trucks) <= set(problem.truck[held])
    return waiting if is_all else f"{waiting} {_shortfall(status, zone)}"


def _shortfall(status: Status, zone: int) -> str:
    workday, own = status.plan.workday, status.plan.problem.zone == zone
    name = workday.zones[zone]
    if status.is_deserted(zone):
        is_entered = workday.has_crew_entered[zone]
        return f"Nobody is in {name}{'' if is_entered else ', going by the first plan'}."
    if (overdue := status.overdue & own).any():
        lines = count(status.lines_left[overdue].sum(), "line")
        return f"{name} has {count(overdue.sum(), 'overdue order set')} with {lines}."
    if (status.plan.late & status.to_pick & own).any():
        return f"{name} has lines that came too late."
    if any(p.zone == zone and p.differs and p.slowness > 1 for p in status.paces):
        return f"{name} is picking slower than planned."
    if round(status.ahead[zone]) < 0:
        return f"{name} is {ahead_text(status.ahead[zone])}."
    return f"{name} has more to pick than there is time for."


def late_lines(published: Published, status: Status) -> list[str]:
    """The risks as sentences, which name every truck."""
    labels, minutes, lines = status.plan.workday.truck_labels, status.lateness.minutes, []
    for risk in risks(published, status):
        trucks = "; ".join(f"{labels[truck]}: {late_text(minutes[truck])}" for truck in risk.trucks)
        lines.append(" ".join([risk.cause, f"{trucks}.", *risk.advice]))
    return lines


def to_see_to(published: Published, status: Status) -> list[Notice]:
    """Work for which nobody is on shift, and what is to be done at the docks."""
    plan, found = status.plan, dock_notices(published, status)
    day, is_ahead = plan.workday.day, plan.wave >= status.wave
    alone = status.to_pick & is_ahead & ~plan.workday.crews.attended[plan.wave]
    alone &= ~status.at_risk[plan.problem.truck] & (not day.has_closed(status.now))
    for wave in np.unique(plan.wave[alone]).tolist()[::-1]:
        trucks = plan.workday.shown_names[plan.problem.truck[alone & (plan.wave == wave)]]
        key = f"Nobody is on shift during {day.span(wave)}"
        text = f"{key}, when lines of {listing(dict.fromkeys(trucks))} are to be picked."
        if key not in status.seen_to:
            found.insert(0, Notice(f"{text} Have someone there.", key))
    return found


def all_lines(published: Published, status: Status) -> list[str]:
    found: list[Counter | Notice | Unlisted] = [
        *overdue_counters(status),
        *to_see_to(published, status),
        *published.unlisted,
    ]
    needed = filter(None, [earlier_trucks.text(status), export_needed_text(published, status)])
    return [
        *late_lines(published, status),
        *today_lines(status),
        *(each.text for each in found),
        *needed,
    ]
