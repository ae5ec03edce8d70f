"""A shift's status as sentences and tables."""

import numpy as np
import pandas as pd

from owbp.planning import set_name
from owbp.shift import Status
from owbp.words import count

# What a truck can be: its colour, and the colour of text on that.


def ahead_text(minutes: float) -> str:
    if not round(minutes):
        return "On schedule"
    return f"{count(abs(minutes), 'minute')} of work {'ahead' if minutes > 0 else 'behind'}"


def zones_table(status: Status) -> pd.DataFrame:
    problem = status.plan.problem
    return pd.DataFrame(
        {
            "Zone": status.plan.workday.zones,
            "Schedule": list(map(ahead_text, status.ahead)),
            "Done (minutes)": status.minutes_done,
            "Left (minutes)": status.plan.work.sum(axis=1) - status.minutes_done,
            "Overdue order sets": np.bincount(problem.zone, status.overdue, problem.zones),
        }
    )


def overdue_table(status: Status) -> pd.DataFrame:
    sets = status.plan.order_sets
    sets = sets[status.overdue[sets.index]]
    names = list(map(set_name, sets.truck, sets.part))
    return pd.DataFrame(
        {
            "Truck": names,
            "Zone": sets.zone,
            "Wave": sets.wave,
            "Lines": sets.lines,
            "Leaves": sets.departure,
        }
    )


def trucks_table(status: Status) -> pd.DataFrame:
    workday = status.plan.workday
    return pd.DataFrame(
        {
            "Truck": workday.trucks.name,
            "Leaves": workday.day.clocks(workday.trucks.departure),
            "Dock": workday.trucks.dock,
            "Lines left": status.per_truck(workday.sets.lines * ~status.done),
            "State": np.select(
                [status.complete, status.picked, status.at_risk],
                ["Complete", "More to come", "At risk"],
                "To pick",
            ),
        }
    ).iloc[np.argsort(workday.trucks.departure, kind="stable")]
