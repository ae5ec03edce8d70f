"""A plan's headline figures, for the page, the workbook and the terminal alike."""

import math

import numpy as np
import pandas as pd

from owbp.clock import date_text
from owbp.day import Workday, open_orders_warning
from owbp.planning import BASELINES, Baseline, Plan
from owbp.reports.counters import truck_count
from owbp.reports.staffing import lateness_lines
from owbp.words import count, listing, money, on_time_share, paid_hours

RANGE_MEANING = "the busiest wave's minutes minus the quietest wave's, added up over the zones"
PEAK_MEANING = "the busiest wave's minutes of work and breaks, added up over the zones"
CREW_MEANING = (
    "the most of the roster or the target's crew at one time, or"
    " else the whole pickers that each zone's busiest wave needs, added up"
)
GOALS = {"range": "Most even", "crew": "Fewest pickers", "peak": "Lowest peak load"}
SEARCHES = {"ils": "Standard", "paper": "As in the 2020 paper (slower)"}


def day_text(workday: Workday) -> str:
    day = workday.day
    hours = day.span(0, day.waves - 1)
    return f"{date_text(day.date)}, {hours}" if day.date else hours


def contents_text(workday: Workday) -> str:
    lines, off_list = workday.progress.wanted[workday.ordered].sum(), workday.sets.off_list
    listed = workday.ordered & ~off_list & (workday.progress.wanted > 0)
    sizes = {
        "truck": truck_count(workday),
        "zone": len(workday.zones),
        "order set": listed.sum(),
        "line": lines,
    }
    reasons = {"picked already": workday.progress.picked, "after closing": workday.progress.open}
    others = ", ".join(
        f"{n:,.0f} {why}" for why, of in reasons.items() if (n := of[off_list].sum())
    )
    aside = f" ({others})" if others else ""
    if not workday.outlook:
        return ", ".join(count(size, noun) for noun, size in sizes.items()) + aside
    ordered = (~workday.trucks.counter[workday.origin.rows.truck.unique()]).sum()
    return (
        f"{count(lines, 'line')}{aside} ordered for {count(ordered, 'truck')}, and about"
        f" {workday.expected_lines:,.0f} more expected; {count(truck_count(workday), 'truck')} in"
        " all"
    )


def quality_text(plan: Plan) -> str:
    """How far from the best possible the plan can be, rounded against it."""
    if plan.workday.strategy.fits_roster:
        share = on_time_share(plan.service.on_time)
        fitted = f"The plan is fitted to the roster, which gets {share} of trucks away on time."
        return " ".join([fitted, *lateness_lines(plan)])
    if plan.workday.outlook:
        return "This plan rests on a forecast. Plan again with each newer export."
    if plan.workday.strategy.target:
        return "The crew is the cheapest that was found for the target. That is not proved."
    if plan.workday.strategy.shares_by_roster:
        return "The work follows the roster, so the waves are not meant to be level."
    text = _hours_text(plan) if plan.goal == "crew" else _minutes_text(plan)
    if open_orders_warning(plan.workday):
        return f"For the orders so far only. {text}"
    return text


def _conditions(workday: Workday) -> str:
    """The settings under which a plan's bound holds, of those that a remedy could change."""
    settings, picks_ahead = workday.settings, workday.strategy.picks_ahead
    named = [count(settings.docks, "dock")] if settings.docks else []
    named.append(f"{settings.wave_minutes}-minute waves")
    if settings.split_above:
        named.append(f"splitting above {settings.split_above:g} minutes")
    lacking = {
        "splitting": not (settings.split_above or picks_ahead),
        "picking ahead": not picks_ahead and workday.earliest.any(),
    }
    if without := " or ".join(name for name, lacks in lacking.items() if lacks):
        named.append(f"no {without}")
    return listing(named)


def _hours_text(plan: Plan) -> str:
    workday, bound, given = plan.workday, plan.lower_bound, _conditions(plan.workday)
    if workday.crews.in_money:
        cost, least = (money(n, workday.settings.currency) for n in (plan.value, math.floor(bound)))
        if plan.is_best_possible:
            return f"Best possible with {given}: no plan costs less than {cost} on these shifts."
        return f"The plan costs {cost}. With {given}, no plan costs less than {least}."
    if workday.settings.shifts or workday.crews.numbers.floating:
        hours = paid_hours(plan.value)
        if plan.is_best_possible:
            return f"Best possible with {given}: no plan takes fewer than {hours} on these shifts."
        fewest = math.floor(bound * 10) / 10
        return f"The plan takes {hours}. With {given}, none takes fewer than {fewest:,g}."
    if plan.is_best_possible:
        return f"Best possible with {given}: no plan needs fewer pickers."
    fewest = math.ceil(bound / workday.crews.hours[0] - 1e-6)
    pickers = count(plan.crew, "picker")
    return f"The plan takes {pickers}. With {given}, none needs fewer than {fewest}."


def _minutes_text(plan: Plan) -> str:
    value, bound, given = plan.value, plan.lower_bound, _conditions(plan.workday)
    if plan.is_best_possible:
        better = "is more even" if plan.goal == "range" else "has a lower peak"
        return f"Best possible with {given}: no plan {better}."
    gap = count(math.ceil(value - bound), "minute")
    if value <= 1.5 * bound:
        gap = f"{math.ceil(1000 * (value / bound - 1)) / 10:g}%"
    least = math.floor(bound * 10 + 1e-9) / 10
    below = f": no plan has a {plan.goal} below {least:,g} minutes" if least else ""
    return f"At most {gap} from the best possible with {given}{below}."


def headline(plan: Plan, *, is_paid: bool = True) -> dict[str, float]:
    """The plan's figures under the names that every page and workbook gives them.

    Nobody works a baseline, so that is not paid.
    """
    figures = plan.figures
    return {
        "Range (minutes)": figures.range,
        "Peak (minutes)": figures.peak,
        "Pickers at the peak": figures.pickers,
        "Paid hours": figures.paid_hours if is_paid else math.nan,
        "Most docks in use": figures.docks,
    }


def zone_table(plan: Plan, before: Plan) -> pd.DataFrame:
    workday = plan.workday
    listed = workday.progress.wanted * ~workday.sets.off_list
    return pd.DataFrame(
        {
            "Zone": workday.zones,
            "Lines": np.bincount(workday.sets.zone, listed, len(workday.zones)),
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
    figures = pd.DataFrame({"Before": headline(before, is_paid=False), "After": headline(plan)})
    return "\n".join(
        [
            f"{day_text(plan.workday)}: {contents_text(plan.workday)}",
            f"Before is {BASELINES[baseline]}.\n",
            figures.to_string(float_format="{:,.0f}".format, na_rep=""),
            "",
            *outlook_lines(plan),
            quality_text(plan),
        ]
    )


def visits_text(plan: Plan) -> str:
    if plan.workday.outlook:
        return "Lines that are in are picked ahead of the cut-off, and later ones as top-ups."
    return (
        "Lines are picked as they come in. That takes"
        f" {count(plan.extra_visits, 'extra visit')} to a zone for the same truck."
    )


def outlook_lines(plan: Plan) -> list[str]:
    """What there is to say about orders to come and picking ahead."""
    workday, lines = plan.workday, []
    if workday.outlook and workday.timing:
        as_of = f"Orders as of {workday.day.clock(workday.timing.exported)}."
        lines += [f"{as_of} {workday.outlook.basis}"]
    if workday.strategy.picks_ahead:
        lines.append(visits_text(plan))
    return lines


def outlook_table(plan: Plan) -> pd.DataFrame:
    workday = plan.workday
    ordered = workday.progress.wanted * (workday.ordered & ~workday.sets.off_list)
    to_come = workday.sets.lines * ~workday.ordered
    return pd.DataFrame(
        {
            "Zone": workday.zones,
            "Lines ordered": np.bincount(workday.sets.zone, ordered, len(workday.zones)),
            "Lines to come": np.bincount(workday.sets.zone, to_come, len(workday.zones)),
        }
    )
