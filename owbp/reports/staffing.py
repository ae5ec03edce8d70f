"""Staffing as sentences and tables."""

import numpy as np
import pandas as pd

from owbp.planning import BASELINES, Baseline, Plan, whole
from owbp.staffing import Staffing
from owbp.words import count, listing


def totals(staffing: Staffing) -> dict[str, float]:
    figures = {"Picker hours": staffing.hours, "Utilisation (%)": 100 * staffing.utilisation}
    return figures if staffing.cost is None else figures | {"Cost": staffing.cost}


def saving_text(staffing: Staffing, baseline: Baseline) -> str:
    before = Staffing.of(staffing.plan.baseline(baseline))
    saved = before.hours - staffing.hours
    rate = staffing.plan.workday.settings.hourly_cost
    money = f" (worth {abs(saved) * rate:,.0f})" if rate else ""
    return (
        f"That is {count(abs(saved), 'picker hour')}"
        f" {'fewer' if saved >= 0 else 'more'}{money} than"
        f" picking {BASELINES[baseline]}, which is an extreme and not how you pick today."
    )


def warnings(staffing: Staffing) -> list[str]:
    spans = listing(map(staffing.plan.workday.day.span, staffing.unmanned.tolist()))
    if not spans:
        return []
    return [f"No shift picks during {spans}, so that work is not in these figures."]


def shift_table(staffing: Staffing) -> pd.DataFrame:
    zones, shifts = staffing.plan.workday.zones, staffing.shifts
    offered, hours = staffing.offered, staffing.needed * staffing.paid_hours
    rate = staffing.plan.workday.settings.hourly_cost
    has_roster = staffing.rostered.any(axis=1, keepdims=True)
    table = {
        "Zone": np.repeat(np.array(zones, object), len(shifts)),
        "Shift": [f"{s.name}, {s.start}–{s.end}" for s in shifts] * len(zones),
        "Pickers needed": staffing.needed.ravel(),
        "Rostered": np.where(has_roster, staffing.rostered, np.nan).ravel()
        if has_roster.any()
        else None,
        "Utilisation (%)": (100 * staffing.busy / np.where(offered > 0, offered, np.nan)).ravel(),
        "Picker hours": hours.ravel(),
        "Cost": None if rate is None else rate * hours.ravel(),
    }
    return pd.DataFrame({name: column for name, column in table.items() if column is not None})


def wave_table(plan: Plan) -> pd.DataFrame:
    """Pickers by zone and wave."""
    table = pd.DataFrame(plan.pickers, columns=plan.workday.day.labels)
    table.insert(0, "Zone", plan.workday.zones)
    return table


def shortfall_table(staffing: Staffing) -> pd.DataFrame:
    plan, day = staffing.plan, staffing.plan.workday.day
    zone, wave = np.nonzero(staffing.shortfall)
    short = staffing.shortfall[zone, wave]
    return pd.DataFrame(
        {
            "Zone": [plan.workday.zones[z] for z in zone],
            "Wave": [day.span(w) for w in wave.tolist()],
            "Work (minutes)": plan.work[zone, wave],
            "Short (minutes)": short,
            "More pickers needed": whole(short * plan.pickers[zone, wave] / plan.work[zone, wave]),
        }
    )
