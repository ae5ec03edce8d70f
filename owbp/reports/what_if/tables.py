"""A what-if beside the days as they are, as tables."""

from collections import Counter

import numpy as np
import pandas as pd

from owbp.advice import Comparison
from owbp.clock import date_text
from owbp.planning import Plan
from owbp.reports.what_if.effects import Period
from owbp.staffing import Staffing

NOW, CHANGED = "As it is", "With the change"


def figures_table(comparison: Comparison) -> pd.DataFrame:
    """A row per figure."""
    days, period = comparison.days, Period(comparison.days)
    per, times = f" {period.name}" * (len(days) > 1), max(days.week, 1)
    crew = "the roster" if comparison.has_roster else "the crew as it is"
    (now, changed), effect = comparison.means, comparison.effect
    rows = {"Pickers at the peak": (now.pickers, changed.pickers - now.pickers)} if not per else {}
    rows[f"Paid hours{per}"] = _hours(times * now.paid_hours), _hours(period.total(effect.hours))
    if days.has_costs:
        money = round(times * now.cost), round(period.total(effect.money))
        rows[f"{days.settings.currency or 'Cost'}{per}"] = money
    late = [
        round(period.total([*map(len, side)]), 1) for side in zip(*comparison.lates, strict=True)
    ]
    rows[f"Late trucks{per}, with {crew}"] = late[0], late[1] - late[0]
    table = [(name, was, was + more, more) for name, (was, more) in rows.items()]
    return pd.DataFrame(table, columns=["", NOW, CHANGED, "Difference"])


def _hours(number: float) -> float:
    """As the verdict has them."""
    return round(number, 1 + (abs(number) < 10))


def figures_as_text(table: pd.DataFrame) -> pd.DataFrame:
    """With decimals only where there are any, and differences with their sign."""

    def text(value: float, sign: str) -> str:
        plain = (
            f"{value:{sign},.{1 + (abs(value) < 10)}f}".rstrip("0")
            .removesuffix(".")
            .replace("-", "−")
        )
        return "–" if sign and not round(value, 2) else plain

    numbers = table.select_dtypes("number")
    signs = {name: "+" if name == "Difference" else "" for name in numbers}
    return table.assign(**{n: [text(v, s) for v in numbers[n]] for n, s in signs.items()})


def days_table(comparison: Comparison) -> pd.DataFrame:
    plans = [(trial.before, trial.after) for trial in comparison.trials]
    crew = "the roster" if comparison.has_roster else "the crew as it is"
    table = {
        "Day": [day_name(before) for before, _ in plans],
        "Lines": [round(before.workday.ordered_lines) for before, _ in plans],
        "Paid hours as it is": [before.paid_hours for before, _ in plans],
        "With the change": [t.before.paid_hours + t.hours for t in comparison.trials],
        "Difference": comparison.effect.hours,
        f"Late trucks with {crew}": [len(late.after) for late in comparison.lates],
    }
    return pd.DataFrame(table)


def day_name(plan: Plan) -> str:
    date = plan.workday.day.date
    return date_text(date) if date else "This day"


def crew_table(comparison: Comparison) -> pd.DataFrame:
    """Per zone and shift, the pickers on the day on which the change matters most."""
    trial = comparison.trials[comparison.telling_day]
    before, after = Staffing(trial.before), Staffing(trial.after if trial.matters else trial.before)
    zones, shifts = trial.before.workday.zones, [shift.name for shift in before.shifts]
    crews = [np.vstack([each.needed, each.floaters]).ravel() for each in (before, after)]
    table = pd.DataFrame(
        {
            "Zone": np.repeat(np.array([*zones, "Floaters"], object), len(shifts)),
            "Shift": shifts * (len(zones) + 1),
            NOW: crews[0],
            CHANGED: crews[1],
            "Difference": crews[1] - crews[0],
        }
    )
    table = table[np.any(crews, axis=0)]
    return table if len(shifts) > 1 else table.drop(columns="Shift")


def late_table(comparison: Comparison) -> pd.DataFrame:
    """The trucks that are late with the change and the crew as it is, the most often first."""
    lates = [each for day in comparison.lates for each in day.after]
    was = Counter(each.truck for day in comparison.lates for each in day.before)
    frame = pd.DataFrame(lates, columns=["Truck", "Leaves", "Zone", "Minutes"])
    table = (
        frame.replace(np.inf, np.nan)
        .groupby("Truck", sort=False, as_index=False)
        .agg(
            **{
                "Leaves": ("Leaves", "last"),
                "Held up by": ("Zone", lambda zones: zones.mode().iloc[0]),
                "Days late": ("Zone", "size"),
                "Most minutes late": ("Minutes", "max"),
            }
        )
    )
    if was:
        table["Days late as it is"] = [was[truck] for truck in table.Truck]
    return table.sort_values("Days late", ascending=False, kind="stable")


def missed_table(comparison: Comparison) -> pd.DataFrame:
    columns = ["Truck", "Lines after the new cut-off", "Of all its lines", "Share (%)"]
    return pd.DataFrame([(*each, 100 * each.share) for each in comparison.missed], columns=columns)


def changes_table(comparison: Comparison) -> pd.DataFrame:
    """The timetable of the trucks that are moved."""
    rows = [
        (
            truck.label,
            *(truck.clock(at) for at in (truck.cutoff, truck.cutoff + cutoff)),
            *(truck.clock(at) for at in (truck.departure, truck.departure + departure)),
        )
        for truck in comparison.days.timetable.values()
        for cutoff, departure in [truck.moved_by(comparison.what_if)]
        if cutoff or departure
    ]
    columns = ["Truck", "Cut-off", "New cut-off", "Departure", "New departure"]
    return pd.DataFrame(rows, columns=columns)
