"""Scenarios beside the base, as tables."""

import numpy as np
import pandas as pd

from owbp.advice import Comparison, late_lines, waves_for
from owbp.planning import Plan, set_name
from owbp.reports import staffing, summary
from owbp.staffing import Staffing, late_trucks
from owbp.words import count

BASE = "Base"
BASE_MEANING = (
    "Base is the current plan, given the same extra search as each scenario. Paid hours and cost"
    " are"
    " those of each day when it is planned for the fewest pickers,"
    " with its orders known."
)


def titled(comparison: Comparison) -> dict[str, Plan]:
    names = [scenario.name for scenario in comparison.scenarios]
    return {BASE: comparison.base} | dict(zip(names, comparison.plans, strict=True))


def figures_table(comparison: Comparison) -> pd.DataFrame:
    """A row per figure, a column per plan."""
    fitted = comparison.base.workday.fits_roster
    ahead = any(plan.workday.picks_ahead for plan in titled(comparison).values())
    return pd.DataFrame(
        {
            name: summary.headline(plan)
            | staffing.totals(Staffing.of(staffed))
            | ({"Late trucks": len(late_trucks(Staffing.of(plan)))} if fitted else {})
            | ({"Extra visits": plan.extra_visits} if ahead else {})
            | {"Order sets moved": len(comparison.moved(plan))}
            for (name, plan), staffed in zip(
                titled(comparison).items(), comparison.staffed, strict=True
            )
        }
    )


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
