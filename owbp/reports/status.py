"""A shift's status as sentences and tables."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import date_text
from owbp.planning import set_name
from owbp.shift import Status
from owbp.store.plans import Published
from owbp.words import count, duration

WAITING, PICKING, AT_RISK, LATE = "Waiting", "Being picked", "At risk", "Late"
MORE_TO_COME, READY, LOADED, GONE = "More may come", "Ready to load", "Loaded", "Gone"
DUE_OUT, NO_LINES = "Picked, past departure", "Nothing to pick"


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
    if published.last_export.unplanned:
        return f"Picks as exported at {published.clock(taken)}, {ago}, without its new orders"
    return f"Orders as exported at {published.clock(taken)}, {ago}"


def ahead_text(minutes: float) -> str:
    if not round(minutes):
        return "On schedule"
    return f"{count(abs(minutes), 'minute')} of work {'ahead of' if minutes > 0 else 'behind'} plan"


def late_text(minutes: float) -> str:
    return f"about {duration(minutes)} late" if minutes < 24 * 60 else "not finished today"


def zones_table(status: Status) -> pd.DataFrame:
    problem = status.plan.problem
    return pd.DataFrame(
        {
            "Zone": status.plan.workday.zones,
            "Schedule": list(map(ahead_text, status.ahead)),
            "Lines picked": np.bincount(
                problem.zone, status.lines - status.lines_left, problem.zones
            ),
            "Lines left": np.bincount(
                problem.zone, status.lines_left * status.to_pick, problem.zones
            ),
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
            "Leaves": sets.departure,
        }
    )


def truck_states(status: Status) -> np.ndarray:
    workday, plan = status.plan.workday, status.plan
    trucks = np.arange(len(workday.trucks))
    loaded = np.isin(trucks, list(status.marks)) & status.picked
    begun = (status.lines_left < status.lines) | (workday.day.edges[plan.wave] <= status.now)
    surely_late = (status.deadline <= status.now) | (
        status.per_truck(plan.late & status.to_pick) > 0
    )
    states = {
        GONE: status.gone,
        LOADED: loaded,
        LATE: status.at_risk & surely_late,
        AT_RISK: status.at_risk,
        DUE_OUT: status.complete & (workday.trucks.departure.to_numpy() < status.now),
        READY: status.complete,
        MORE_TO_COME: status.picked & np.isin(trucks, status.awaited),
        NO_LINES: status.picked,
        PICKING: status.per_truck(begun) > 0,
    }
    return np.select(list(states.values()), list(states), WAITING)


def trucks_table(status: Status) -> pd.DataFrame:
    """In order of departure. The index is the truck."""
    workday = status.plan.workday
    return pd.DataFrame(
        {
            "Truck": workday.trucks.name,
            "State": truck_states(status),
            "Leaves": workday.day.clocks(workday.trucks.departure),
            "Dock": status.plan.dock_numbers,
            "Lines": status.per_truck(status.lines),
            "Lines left": status.per_truck(status.lines_left),
        }
    ).iloc[np.argsort(workday.trucks.departure, kind="stable")]


class Risk(NamedTuple):
    """One cause, and the trucks that it makes late, the latest first."""

    zone: int
    cause: str
    trucks: list[int]


def risks(status: Status) -> list[Risk]:
    """The worst first."""
    workday, late = status.plan.workday, status.lateness.trucks
    found = []
    for zone in dict.fromkeys(each.zone for each in late):
        name, trucks = workday.zones[zone], [each.truck for each in late if each.zone == zone]
        overdue = status.overdue & (status.plan.problem.zone == zone)
        if overdue.any():
            lines = count(status.lines_left[overdue].sum(), "line")
            cause = f"{name} has {count(overdue.sum(), 'overdue order set')} with {lines}."
        elif (status.plan.late & status.to_pick & (status.plan.problem.zone == zone)).any():
            cause = f"{name} has lines that came too late, or were not picked in time."
        elif round(status.ahead[zone]) < 0:
            cause = f"{name} is {ahead_text(status.ahead[zone])}."
        else:
            cause = f"{name} has more to pick than there is time for."
        found.append(Risk(zone, f"{cause} That holds up {count(len(trucks), 'truck')}.", trucks))
    return found


def status_dict(published: Published, status: Status, now: float) -> dict[str, Any]:
    """What `owbp status --json` prints."""

    def number(lines: float) -> float:
        return int(lines) if lines.is_integer() else lines

    table = trucks_table(status)
    table = table[(table.Lines > 0) | (table.State == MORE_TO_COME)]
    return {
        "date": published.entry.date.isoformat(),
        "version": published.entry.version,
        "over": now >= published.entry.closes,
        "export_age_minutes": max(round((now - published.last_export.taken_at) / 60), 0),
        "trucks": [
            {
                "truck": name,
                "departure": leaves,
                "lines": number(lines),
                "lines_done": number(lines - left),
                "ready": bool(status.complete[truck]),
                "state": state,
                "dock": dock,
                "minutes_late": min(float(status.lateness.minutes[truck]), 24 * 60),
            }
            for truck, name, state, leaves, dock, lines, left in table.itertuples(name=None)
        ],
    }
