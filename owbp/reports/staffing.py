"""Staffing as sentences and tables."""

import math
from typing import Any

import numpy as np
import pandas as pd

from owbp.day import Workday
from owbp.planning import BASELINES, Baseline, Lateness, LateTruck, Plan, deadlines, whole
from owbp.settings import Shift
from owbp.staffing import Help, Staffing, least_help
from owbp.words import count, duration, listing, money, paid_hours

FLOATERS = "Floaters"


def totals(staffing: Staffing) -> dict[str, float]:
    figures = staffing.plan.figures
    shown = {
        "Pickers at the peak": figures.pickers,
        "Paid hours": figures.paid_hours,
        "Utilisation (%)": 100 * staffing.utilisation,
    }
    return shown if figures.cost is None else shown | {"Cost": figures.cost}


def saving_text(plan: Plan, baseline: Baseline) -> str:
    if plan.workday.strategy.fits_roster:
        return "These are the hours of the pickers who are there."
    before, after, worth = plan.baseline(baseline).figures, plan.figures, ""
    saved = round(before.paid_hours) - round(after.paid_hours)  # as they are shown
    if not saved:
        return f"That is as many paid hours as picking {BASELINES[baseline]}."
    if before.cost and after.cost:
        worth = f" (worth {money(abs(before.cost - after.cost), plan.workday.settings.currency)})"
    return (
        f"That is {paid_hours(abs(saved))} {'fewer' if saved >= 0 else 'more'}{worth} than"
        f" picking {BASELINES[baseline]}, which is an extreme: you may do better already."
    )


def warnings(staffing: Staffing) -> list[str]:
    plan, day, found = staffing.plan, staffing.plan.workday.day, []
    if spans := listing(map(day.span, staffing.unmanned.tolist())):
        found.append(
            f"There is work during {spans}, but no shift. It is counted as"
            f" {paid_hours(plan.pay.outside_hours)} more."
        )
    longest = staffing.crews.numbers.available.max(axis=1)
    cut_short = (longest > 0) & (longest < day.working_minutes - 1e-6) & plan.work.any(axis=0)
    if cut_short.any() and not is_fitted(plan):
        spans = listing(map(day.span, np.flatnonzero(cut_short).tolist()))
        found.append(
            f"The shifts cover only part of {spans}. This plan gives that time a full load, which"
            " takes extra pickers."
        )
    return found


def is_fitted(plan: Plan) -> bool:
    """Whether the shifts had a say in the plan."""
    return plan.goal == "crew" or plan.workday.strategy.follows_roster


def shift_table(staffing: Staffing) -> pd.DataFrame:
    """A row per zone and shift, and one per shift for its floaters."""
    crews, shifts, offered = staffing.crews, staffing.shifts, staffing.offered
    teams = np.unique(crews.shift_of, return_index=True)[1]
    names, nothing = [*crews.zones, FLOATERS], np.full((1, len(shifts)), np.nan)
    pickers = np.vstack([staffing.needed, staffing.floaters])
    rostered = np.where(staffing.checked[:, None], staffing.rostered, np.nan)
    utilisation = 100 * staffing.busy / np.where(offered > 0, offered, np.nan)
    table = pd.DataFrame(
        {
            "Zone": np.repeat(np.array(names, object), len(shifts)),
            "Shift": list(map(shift_name, shifts)) * len(names),
            "Pickers needed": pickers.ravel(),
            "Rostered": np.vstack([rostered, nothing]).ravel(),
            "Utilisation (%)": np.vstack([utilisation, nothing]).ravel(),
            "Paid hours": (pickers * crews.hours[teams]).ravel(),
        }
    )
    if crews.rates is not None:
        table["Cost"] = (pickers * (crews.hours * crews.rates)[teams]).ravel()
    if staffing.plan.workday.strategy.fits_roster:
        table = table.drop(columns="Rostered").rename(columns={"Pickers needed": "Pickers"})
    elif not staffing.checked.any():
        del table["Rostered"]
    return table if staffing.floaters.any() else table[: -len(shifts)]


def shift_name(shift: Shift) -> str:
    hours = f"{shift.start}–{shift.end}"
    return hours if shift.name == hours else f"{shift.name}, {hours}"


def help_text(workday: Workday, asked: Help) -> str:
    """`1 more picker in Shelving, 13:00–19:00`."""
    pickers, span = count(asked.pickers, "more picker"), workday.day.span(asked.first, asked.last)
    return f"{pickers} in {workday.zones[asked.zone]}, {span}"


def turnout_lines(staffing: Staffing) -> list[str]:
    """Whether the pickers who are there will do; if not, who is late and what would help."""
    workday, late = staffing.plan.workday, staffing.plan.figures.late
    if_expected = " if the day goes as forecast" if workday.outlook else ""
    if not (late or staffing.shortfall[:, workday.first_open :].any()):
        return [f"The plan fits the pickers who are there{if_expected}."]
    if not late:
        return [
            "Some waves have more work than the pickers can do. No truck need be late"
            f"{if_expected}, as long as they take the most urgent work first and do not wait for a"
            " wave to start."
        ]

    def how_late(each: LateTruck) -> str:
        by = f"by {duration(each.minutes)}" if each.minutes < math.inf else "nobody is there"
        return f"{workday.truck_labels[each.truck]} ({workday.zones[each.zone]}, {by})"

    lateness = Lateness.when_planned(staffing.plan)
    helps = "; ".join(help_text(workday, each) for each in least_help(lateness))
    saved = (deadlines(workday)[[each.truck for each in late]] > lateness.now).sum()
    whom = "them" if saved == len(late) else f"{saved} of them"
    return [
        f"With these pickers, {count(len(late), 'truck')} will be late{if_expected}:"
        f" {listing(map(how_late, late), 12)}.",
        *([f"The least help that saves {whom}: {helps}."] if helps and saved else []),
    ]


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


def turnout_dict(plan: Plan) -> dict[str, Any]:
    """What `owbp plan --json` adds for a plan that has to make do with the roster."""
    workday = plan.workday
    if not workday.strategy.fits_roster:
        return {}
    late = [
        {
            "truck": workday.trucks.name[each.truck],
            "zone": workday.zones[each.zone],
            "minutes": each.minutes if each.minutes < math.inf else None,
        }
        for each in plan.figures.late
    ]
    clocks = workday.day.edge_clocks
    helps = [
        {
            "zone": workday.zones[zone],
            "pickers": pickers,
            "start": clocks[first],
            "end": clocks[last + 1],
        }
        for zone, pickers, first, last in least_help(Lateness.when_planned(plan))
    ]
    return {"late": late, "help": helps}


def lateness_lines(plan: Plan) -> list[str]:
    """Empty unless the plan has to make do with a crew that leaves trucks late."""
    return (
        turnout_lines(Staffing(plan))
        if plan.workday.strategy.fits_roster and plan.figures.late
        else []
    )
