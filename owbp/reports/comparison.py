"""Scenarios beside the base, as tables."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from owbp.advice import Comparison, late_lines, waves_for
from owbp.planning import Plan, set_name
from owbp.reports import staffing, summary
from owbp.staffing import Staffing
from owbp.words import count

BASE = "Base"
BETTER_BASE = "Base, improved"
BASE_MEANING = "Base is your plan as it is. Each scenario is planned for the same goal."


def titled(comparison: Comparison) -> dict[str, Plan]:
    names = [scenario.name for scenario in comparison.scenarios]
    return {BASE: comparison.base} | dict(zip(names, comparison.plans, strict=True))


def _figures(plan: Plan, plans: Collection[Plan]) -> dict[str, float]:
    figures = summary.headline(plan) | staffing.totals(Staffing(plan))
    if any(each.workday.strategy.fits_roster or each.figures.late for each in plans):
        figures["Late trucks"] = plan.figures.late_trucks
    if any(each.workday.strategy.picks_ahead for each in plans):
        figures["Extra visits"] = plan.figures.extra_visits
    return figures


def figures_table(comparison: Comparison) -> pd.DataFrame:
    """A row per figure, a column per plan. A better base stands beside it if that shows."""
    plans = titled(comparison)
    table = pd.DataFrame({name: _figures(plan, plans.values()) for name, plan in plans.items()})
    if better := comparison.better_base:
        column = pd.Series(_figures(better, plans.values()))
        if not column.round().equals(table[BASE].round()):
            table.insert(1, BETTER_BASE, column)
            plans[BETTER_BASE] = better
    table.loc["Order sets moved"] = [len(comparison.moved(plans[name])) for name in table]
    return table


def figures_meaning(comparison: Comparison) -> str:
    said = [BASE_MEANING]
    if BETTER_BASE in figures_table(comparison):
        said.append(
            "A better plan turned up for the day without any change, so judge the scenarios against"
            f" that one: {BETTER_BASE}."
        )
    if not staffing.is_fitted(comparison.base):
        said.append("To compare the fewest paid hours, choose the goal Fewest pickers on Plan.")
    return " ".join(said)


def zones_table(comparison: Comparison) -> pd.DataFrame:
    tables = (
        pd.DataFrame(
            {
                "Zone": plan.workday.zones,
                "Plan": name,
                "Range": plan.zone_ranges,
                "Peak": plan.zone_peaks,
                "Pickers": plan.zone_crews,
            }
        )
        for name, plan in titled(comparison).items()
    )
    return pd.concat(tables).sort_index(kind="stable")


def moved_table(comparison: Comparison, plan: Plan) -> pd.DataFrame:
    sets = plan.order_sets[plan.order_sets.index.isin(comparison.moved(plan))]
    labels = np.array(plan.workday.day.labels)
    return pd.DataFrame(
        {
            "Truck": list(map(set_name, sets.truck, sets.part)),
            "Zone": sets.zone,
            "Minutes": sets.minutes,
            "From": labels[waves_for(comparison.base, plan.workday)[sets.index]],
            "To": labels[plan.wave[sets.index]],
        }
    )


def late_table(comparison: Comparison, plan: Plan) -> pd.DataFrame:
    workday, late = plan.workday, late_lines(comparison.base.workday, plan.workday)
    return pd.DataFrame(
        {
            "Truck": [workday.truck_labels[truck] for truck in late.index],
            "New cut-off": workday.day.clocks(workday.trucks.release[late.index]),
            "Lines entered after it": late.late.to_numpy(),
            "Of all its lines": late.lines.to_numpy(),
        }
    )


def late_text(table: pd.DataFrame) -> str:
    late, lines = table.iloc[:, 2].sum(), table.iloc[:, 3].sum()
    whose = f"{table.Truck[0]}'s" if len(table) == 1 else f"these {len(table)} trucks'"
    return (
        f"{late:,.0f} of {whose} {count(lines, 'line')} ({late / lines:.0%}) now arrive after the"
        " new cut-off."
    )
