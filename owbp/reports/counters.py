"""A counter as people see it: one name with work due all day, though it has a row per wave."""

from typing import NamedTuple

import numpy as np

from owbp.day import Workday
from owbp.orders import name_key
from owbp.shift import Status
from owbp.solver import Ints
from owbp.words import count


def as_one(workday: Workday) -> Ints:
    """Per truck, the one that stands for it: itself, or its counter's first row."""
    first: dict[str, int] = {}
    rows = enumerate(zip(workday.trucks.name, workday.trucks.counter, strict=True))
    return np.array(
        [first.setdefault(name_key(name), row) if is_one else row for row, (name, is_one) in rows],
        np.int64,
    )


def truck_count(workday: Workday) -> int:
    return int((~workday.trucks.counter).sum())


class Counter(NamedTuple):
    row: int  # its first among the trucks
    name: str
    lines: float
    lines_left: float
    until: str  # the clock time at which its last orders are due
    overdue: Ints  # the order sets that are known to have been open when they were due
    lines_overdue: float
    overdue_since: str
    lines_after_closing: float  # open, and on no checklist

    @property
    def state(self) -> str:
        kinds = {"after closing": self.lines_after_closing, "overdue": self.lines_overdue}
        said = [f"{count(lines, 'line')} {kind}" for kind, lines in kinds.items() if lines]
        return ", ".join(said) or "Up to date"

    @property
    def text(self) -> str:
        done = f"{self.lines - self.lines_left:,.0f} of {count(self.lines, 'line')} picked"
        since = f", the oldest due at {self.overdue_since}" if len(self.overdue) else ""
        return f"{self.name}: {done}. {self.state}{since}."


def counters(status: Status) -> list[Counter]:
    workday, problem, found = status.plan.workday, status.plan.problem, []
    trucks, first = workday.trucks, as_one(workday)
    due = np.maximum(status.deadline, trucks.departure.to_numpy())[problem.truck]
    is_overdue = status.to_pick & (due <= status.known[problem.zone])
    for row in np.unique(first[trucks.counter]).tolist():
        own = first[problem.truck] == row
        overdue = np.flatnonzero(own & is_overdue)
        found.append(
            Counter(
                row,
                trucks.name[row],
                float(status.lines[own].sum()),
                float(status.lines_left[own].sum()),
                workday.day.clock(trucks.departure[first == row].max()),
                overdue,
                float(status.lines_left[overdue].sum()),
                workday.day.clock(due[overdue].min()) if len(overdue) else "",
                float(status.lines_left[own & ~status.listed].sum()),
            )
        )
    return found


def overdue_counters(status: Status) -> list[Counter]:
    return [counter for counter in counters(status) if len(counter.overdue)]
