"""A shift's status as sentences and tables."""

from typing import Any

import numpy as np
import pandas as pd

from owbp.clock import date_text
from owbp.day import set_name
from owbp.planning import Plan, whole
from owbp.reports.counters import counters
from owbp.shift import Status
from owbp.store.plans import Published
from owbp.words import count, duration, listing, on_time_share

WAITING, PICKING, AT_RISK, LATE = "Waiting", "Being picked", "At risk", "Late"
MORE_TO_COME, READY, LOADED, GONE = "More may come", "Ready to load", "Loaded", "Gone"
DUE_OUT, NO_LINES, TO_CLEAR = "Picked, past departure", "Nothing to pick", "Lines to move"
NO_LIST, OTHER_DAY, ALL_DAY = "Lines after closing", "Lines on another day", "All day"


def version_text(published: Published) -> str:
    entry = published.entry
    by = f" by {entry.published_by}" if entry.published_by else ""
    how = " automatically" if entry.automatic else by
    at = published.clock(entry.published_at)
    return f"{date_text(entry.date)}, version {entry.version}, published{how} at {at}"


def export_text(published: Published, now: float) -> str:
    taken = published.last_export.taken_at
    minutes = (now - taken) // 60
    ago = "just now" if minutes < 1 else f"{duration(minutes)} ago"
    if minutes >= 48 * 60:
        ago = f"{count(minutes // 1440, 'day')} ago"
    if published.is_misdated(published.moment(now)):
        ago = "by a clock that was ahead"
    return f"Orders as exported at {published.clock(taken)}, {ago}"


def ahead_text(minutes: float) -> str:
    if not round(minutes):
        return "On schedule"
    return f"{count(abs(minutes), 'minute')} of work {'ahead of' if minutes > 0 else 'behind'} plan"


def schedule_texts(status: Status) -> list[str]:
    """Per zone. Where its picks are known only up to some minutes ago, that time is named."""
    day = status.plan.workday.day
    old = (status.known < status.now - 5 * 60) & (status.now > day.edges[0])
    deserted = map(status.is_deserted, range(len(old)))
    return [
        "Nobody is there" if nobody else ahead_text(minutes) + f" at {day.clock(known)}" * is_old
        for minutes, known, is_old, nobody in zip(
            status.ahead, status.known, old.tolist(), deserted, strict=True
        )
    ]


def crew_text(published: Published, status: Status) -> str:
    """The pickers that Status counts on, and how the rest of the day goes for them."""
    plan, entered = published.plan, published.plan.workday.has_crew_entered
    day, by_minute, sources = plan.workday.day, plan.pickers_by_minute, []
    past = int(np.clip((status.now - day.edges[0]) // 60, 0, len(day.paused)))
    by_minute = by_minute[:, past:] if by_minute[:, past:].any() else by_minute
    there = whole(by_minute[:, by_minute.sum(axis=0).argmax()])
    peak = "" if plan.pay.has_one_shift else " at the peak"
    if entered.any():
        sources.append(f"the {count(there[entered].sum(), 'picker')} entered")
    if not entered.all():
        sources.append(f"the {count(there[~entered].sum(), 'picker')} of the day's first plan")
    return f"Status counts on {listing(sources)}{peak}. {service_text(status)}".strip()


def service_text(status: Status) -> str:
    """It is empty once no truck is left, or the day has closed."""
    if status.plan.workday.day.has_closed(status.now) or not (service := status.service).trucks:
        return ""
    trucks = count(service.trucks, "truck")
    share = on_time_share(service.on_time)
    return f"At a pace that varies, expect {share} on time, of the {trucks} still to leave."


def backlog_text(status: Status, lead: str = "Status has") -> str:
    """For a page that shows the plan and not the floor. Empty if the two agree."""
    found = []
    if len(late := status.plan.workday.trucks.name[status.at_risk]):
        found.append(
            f"work left for {count(len(late), 'truck')} late or at risk ({listing(late, 3)})"
        )
    if status.overdue.any():
        zones = np.unique(status.plan.problem.zone[status.overdue])
        names = listing(status.plan.workday.zones[zone] for zone in zones)
        found.append(f"{count(status.overdue.sum(), 'overdue order set')} in {names}")
    note = " The waves to come do not include that work." if status.overdue.any() else ""
    return f"{lead} {' and '.join(found)}.{note}" if found else ""


def export_needed_text(published: Published, status: Status) -> str:
    """On the trucks that are not ready only because the export is from before their cut-off."""
    workday = status.plan.workday
    waits = status.needs_an_export & (workday.trucks.departure.to_numpy() > status.exported)
    if not (trucks := [workday.truck_labels[truck] for truck in np.flatnonzero(waits)]):
        return ""
    return (
        f"A newer export would make {listing(trucks)} ready, unless it has more lines. All is"
        f" picked, but orders could still come after that of"
        f" {published.clock(published.last_export.taken_at)}."
    )


def late_text(minutes: float) -> str:
    return f"about {duration(minutes)} late" if minutes < 24 * 60 else "not finished today"


def zones_table(status: Status) -> pd.DataFrame:
    problem = status.plan.problem
    return pd.DataFrame(
        {
            "Zone": status.plan.workday.zones,
            "Schedule": schedule_texts(status),
            "Pickers now": status.pickers,
            "Lines picked": np.bincount(problem.zone, status.progress.picked, problem.zones),
            "Lines left": np.bincount(problem.zone, status.lines_left, problem.zones),
            "Overdue order sets": np.bincount(problem.zone, status.overdue, problem.zones),
        }
    )


def overdue_table(status: Status) -> pd.DataFrame:
    sets = status.plan.order_sets
    sets = sets[status.overdue[sets.index]]
    return pd.DataFrame(
        {
            "Truck": list(map(set_name, sets.truck, sets.part)),
            "Zone": sets.zone,
            "Wave": sets.wave,
            "Lines left": status.lines_left[sets.index],
            "Leaves": [
                status.plan.workday.leaves[t] for t in status.plan.problem.truck[sets.index]
            ],
        }
    )


def truck_states(status: Status) -> np.ndarray:
    workday, plan = status.plan.workday, status.plan
    trucks = np.arange(len(workday.trucks))
    loaded = np.isin(trucks, list(status.marks)) & status.picked
    surely_late = (status.deadline <= status.known[status.lateness.zone]) | (
        status.per_truck(plan.late & status.to_pick) > 0
    )
    states = {
        GONE: status.gone,
        TO_CLEAR: status.picked & np.isin(trucks, status.to_clear),
        LOADED: loaded,
        LATE: status.at_risk & surely_late,
        AT_RISK: status.at_risk,
        NO_LIST: status.per_truck(status.lines_left * ~status.listed) > 0,
        OTHER_DAY: status.picked & status.lacks_other_days,
        DUE_OUT: status.complete & (workday.trucks.departure.to_numpy() < status.now),
        READY: status.complete,
        MORE_TO_COME: status.picked & status.awaited,
        NO_LINES: status.picked,
        PICKING: status.begun,
    }
    return np.select(list(states.values()), list(states), WAITING)


def stages(status: Status) -> dict[str, int]:
    """How many trucks have come how far."""
    states = truck_states(status)
    to_pick = ~np.isin(states, [READY, LOADED, GONE, DUE_OUT, NO_LINES])
    under_way = status.begun | (states == TO_CLEAR)
    found = {
        WAITING: to_pick & ~under_way,
        PICKING: to_pick & under_way,
        READY: states == READY,
        LOADED: states == LOADED,
        "Gone or due out": np.isin(states, [GONE, DUE_OUT]),
    }
    return {stage: int(trucks[~status.is_counter].sum()) for stage, trucks in found.items()}


def dock_column(plan: Plan) -> pd.Series:
    """Per truck, for a table: numbers if all are, and otherwise text."""
    docks = pd.Series(plan.docks)
    return docks if docks.dtype.kind == "i" else docks.astype(str)


def trucks_table(status: Status) -> pd.DataFrame:
    """In order of departure, and then each counter once. The index is the truck."""
    workday = status.plan.workday
    table = pd.DataFrame(
        {
            "Truck": workday.trucks.name,
            "State": truck_states(status),
            "Leaves": workday.leaves,
            "Dock": dock_column(status.plan),
            "Lines": status.per_truck(status.lines),
            "Lines left": status.per_truck(status.lines_left),
        }
    )
    order = np.argsort(workday.trucks.departure.to_numpy(), kind="stable")
    for each in (found := counters(status)):
        table.loc[each.row] = each.name, each.state, ALL_DAY, "", each.lines, each.lines_left
    return table.iloc[[*order[~status.is_counter[order]], *(each.row for each in found)]]


def status_dict(published: Published, status: Status, now: float) -> dict[str, Any]:
    """What `owbp status --json` prints."""

    def number(lines: float) -> float:
        return int(lines) if lines.is_integer() else lines

    table, workday = trucks_table(status), status.plan.workday
    clocks = workday.day.clocks(workday.trucks.departure)
    table = table[(table.Lines > 0) | table.State.isin([MORE_TO_COME, TO_CLEAR, OTHER_DAY])]
    of_counters = {
        c.row: {"departure": c.until, "counter": True, "lines_overdue": number(c.lines_overdue)}
        for c in counters(status)
    }
    return {
        "date": published.entry.date.isoformat(),
        "version": published.entry.version,
        "over": now >= published.entry.closes,
        "export_age_minutes": max(round((now - published.last_export.taken_at) / 60), 0),
        "trucks": [
            {
                "truck": name,
                "departure": clocks[truck],
                "lines": number(lines),
                "lines_done": number(lines - left),
                "ready": bool(status.complete[truck]),
                "state": state,
                "dock": published.docks[truck] or None,
                "minutes_late": min(float(status.lateness.minutes[truck]), 24 * 60),
                **of_counters.get(truck, {}),
            }
            for truck, name, state, _, _, lines, left in table.itertuples(name=None)
        ],
    }
