"""What a supervisor must know of a running day: on Status, in `owbp status` and in the handover."""

from typing import NamedTuple

import numpy as np

from owbp.orders import name_key
from owbp.planning import Unlisted, docks_too_few
from owbp.reports.staffing import help_text
from owbp.reports.status import ahead_text, late_text
from owbp.shift import Status, paces
from owbp.staffing import least_help
from owbp.store.plans import Published
from owbp.words import count, listing


class Risk(NamedTuple):
    """A zone, and the trucks that it makes late, the latest first."""

    zone: int
    cause: str
    advice: list[str]  # the help that saves them if any does, and a pace that will make it worse
    trucks: list[int]


class Notice(NamedTuple):
    text: str
    key: str = ""  # under which someone can mark it as dealt with, or else it ends by itself
    done: str = "Seen to"  # the words for that


def risks(published: Published, status: Status) -> list[Risk]:
    """The worst first."""
    if not (late := status.lateness.trucks):
        return []
    workday, found = status.plan.workday, []
    helps = {each.zone: each for each in least_help(status.lateness)}
    measured = paces(status, published.last_export.pace)
    slow = {pace.zone: pace for pace in measured if pace.differs and pace.real > pace.setting}
    for zone in dict.fromkeys(each.zone for each in late):
        trucks = [each.truck for each in late if each.zone == zone]
        cause = f"{_cause(status, zone)} That holds up {count(len(trucks), 'truck')}."
        saved = int((status.deadline[trucks] > status.now).sum())
        advice = []
        if saved and zone in helps:
            whom = "it" if len(trucks) == 1 else "them"
            whom = whom if saved == len(trucks) else f"{saved} of them"
            remedy = help_text(workday, helps[zone])
            if not workday.settings.shifts:  # a replan may have raised the crew unnoticed
                crew = status.with_forecast.zone_crews[zone]
                remedy += f", beside the {crew} that the plan counts on"
            advice.append(f"To keep {whom} on time: {remedy}.")
        if pace := slow.get(workday.zones[zone]):
            advice.append(
                f"Expect worse: a line has taken {pace.real:.3g} minutes there today, not the"
                f" {pace.setting:.3g} of the settings."
            )
        found.append(Risk(zone, cause, advice, trucks))
    return found


def _cause(status: Status, zone: int) -> str:
    name, own = status.plan.workday.zones[zone], status.plan.problem.zone == zone
    if (overdue := status.overdue & own).any():
        lines = count(status.lines_left[overdue].sum(), "line")
        return f"{name} has {count(overdue.sum(), 'overdue order set')} with {lines}."
    if (status.plan.late & status.to_pick & own).any():
        return f"{name} has lines that came too late."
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


def dock_notices(published: Published, status: Status) -> list[Notice]:
    """What is to be done at the docks, and that nobody has dealt with yet."""
    found = [
        *(Notice(stray.text, key, "Taken off") for key, stray in published.strays.items()),
        *_reopened(status),
        *_too_few_docks(status),
        *(Notice(text, text) for text in _shared_docks(published, status)),
    ]
    return [notice for notice in found if notice.key not in status.seen_to]


def all_lines(published: Published, status: Status) -> list[str]:
    found: list[Notice | Unlisted] = [*dock_notices(published, status), *published.unlisted]
    return [*late_lines(published, status), *(each.text for each in found)]


def _reopened(status: Status) -> list[Notice]:
    workday, problem, found = status.plan.workday, status.plan.problem, []
    for truck in status.reopened:
        if (sets := status.to_pick & (problem.truck == truck)).any():
            zones = listing(workday.zones[zone] for zone in np.unique(problem.zone[sets]))
            lines = count(status.lines_left[sets].sum(), "more line")
            text = (
                f"{workday.truck_labels[truck]} was ready, and now has {lines} to pick in {zones}."
            )
            found.append(Notice(f"{text} Tell the loaders to wait."))
    return found


def _too_few_docks(status: Status) -> list[Notice]:
    ends = status.plan.workday.day.edges[1:]
    short = docks_too_few(status.with_forecast)
    return [Notice(text, text) for wave, text in short.items() if ends[wave] > status.now]


def _shared_docks(published: Published, status: Status) -> list[str]:
    """A truck holds its dock until its last wave ends. A delayed or late one stays longer."""
    plan, workday = status.with_forecast, status.plan.workday
    trucks, edges, delays = workday.trucks, workday.day.edges, published.overrides.delays
    moved = {(name_key(d.truck), d.listed + d.departure) for d in delays if d.departure > 0}
    delayed = [(name_key(t.name), t.departure) in moved for t in trucks.itertuples()]
    until = np.maximum(edges[workday.latest + 1], np.where(delayed, trucks.departure, -np.inf))
    still_picked = status.at_risk & (until <= status.now)
    stays = trucks.assign(
        dock=published.docks,
        label=workday.truck_labels,
        since=edges[np.minimum(plan.docked_from, workday.day.waves)],
        until=np.where(still_picked, status.now + 60, until),
    )
    here = ~status.gone & (stays.until > status.now) & (status.per_truck(status.lines) > 0)
    stays = stays[here].sort_values("since", kind="stable", ignore_index=True).reset_index()
    pairs = stays.merge(stays, on="dock", suffixes=("", "_next"))
    pairs = pairs[(pairs["index"] < pairs.index_next) & (pairs.since_next < pairs.until)]
    return [
        f"{pair.label} and {pair.label_next} share dock {pair.dock} from"
        f" {workday.day.clock(pair.since_next)}. Keep their lines apart."
        for pair in pairs.sort_values("since_next", kind="stable").itertuples()
    ]


def dock_changes(before: Published, after: Published) -> list[str]:
    """A sentence on the trucks that get another dock, if any do."""
    former = dict(zip(before.truck_keys, before.docks, strict=True))
    trucks = zip(after.truck_keys, after.plan.workday.truck_labels, after.docks, strict=True)
    moves = [
        f"{label} from dock {former[key]} to {dock}"
        for key, label, dock in trucks
        if former.get(key, dock) != dock
    ]
    return [f"Docks change: {listing(moves, 12)}."] if moves else []
