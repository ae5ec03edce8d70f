"""A plan's headline figures, for the page, the workbook and the terminal alike."""

import math

import numpy as np
import pandas as pd

from owbp.clock import date_text
from owbp.planning import BASELINES, Baseline, Plan, Workday, whole
from owbp.words import count

RANGE_MEANING = "the busiest wave's load minus the quietest wave's, added up over the zones"
PEAK_MEANING = "the busiest wave's load, added up over the zones"
CREW_MEANING = "the whole pickers that each zone's busiest wave needs, added up"
SEARCHES = {"ils": "Standard", "paper": "As in the 2020 paper (slower)"}


def day_text(workday: Workday) -> str:
    day = workday.day
    hours = day.span(0, day.waves - 1)
    return f"{date_text(day.date)}, {hours}" if day.date else hours


def contents_text(workday: Workday) -> str:
    sizes = {
        "truck": len(workday.trucks),
        "zone": len(workday.zones),
        "order set": len(workday.sets),
        "line": workday.sets.lines.sum(),
    }
    return ", ".join(count(size, noun) for noun, size in sizes.items())


def quality_text(plan: Plan) -> str:
    """How far from the best possible the plan can be, rounded against it."""
    value, bound = plan.value, plan.lower_bound
    if plan.is_best_possible:
        return f"Best possible: no plan has a lower {plan.goal}."
    floor = f"no plan has a {plan.goal} below {math.floor(bound * 10 + 1e-9) / 10:,g} minutes"
    if value > 1.5 * bound:
        return (
            f"At most {count(math.ceil(value - bound), 'minute')} from the best possible: {floor}."
        )
    return (
        f"At most {math.ceil(1000 * (value / bound - 1)) / 10:g}% from the best possible: {floor}."
    )


def headline(plan: Plan, first_wave: int = 0) -> dict[str, float]:
    waves = slice(min(first_wave, plan.workday.day.waves - 1), None)
    return {
        "Range (minutes)": np.ptp(plan.loads[:, waves], axis=1).sum(),
        "Peak (minutes)": plan.loads[:, waves].max(axis=1).sum(),
        "Pickers at the peak": whole(plan.pickers[:, waves].max(axis=1)).sum(),
        "Most docks in use": plan.dock_use[waves].max(),
    }


def zone_table(plan: Plan, before: Plan) -> pd.DataFrame:
    workday = plan.workday
    return pd.DataFrame(
        {
            "Zone": workday.zones,
            "Lines": np.bincount(workday.sets.zone, workday.sets.lines, len(workday.zones)),
            "Work (minutes)": plan.work.sum(axis=1),
            "Range before": before.zone_ranges,
            "Range after": plan.zone_ranges,
            "Peak before": before.zone_peaks,
            "Peak after": plan.zone_peaks,
            "Pickers before": before.zone_crews,
            "Pickers after": plan.zone_crews,
        }
    )


def summary_text(plan: Plan, baseline: Baseline = "deadline") -> str:
    before = plan.baseline(baseline)
    figures = pd.DataFrame({"Before": headline(before), "After": headline(plan)})
    return "\n".join(
        [
            f"{day_text(plan.workday)}: {contents_text(plan.workday)}",
            f"Before is {BASELINES[baseline]}.\n",
            figures.to_string(float_format="{:,.0f}".format),
            f"\n{quality_text(plan)}",
        ]
    )


def zone_text(plan: Plan, before: Plan, zone: int) -> str:
    return (
        f"Range {before.zone_ranges[zone]:,.0f} → {plan.zone_ranges[zone]:,.0f} minutes."
        f" Peak {before.zone_peaks[zone]:,.0f} → {plan.zone_peaks[zone]:,.0f} minutes."
        f" Pickers at the peak {before.zone_crews[zone]} → {plan.zone_crews[zone]}."
    )
