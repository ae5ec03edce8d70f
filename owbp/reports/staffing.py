"""Staffing as sentences and tables."""

import math
from typing import Any

import numpy as np
import pandas as pd

from owbp.day import Workday
from owbp.notes import Note, Rank, Topic, note
from owbp.planning import Lateness, LateTruck, Plan, deadlines
from owbp.settings import Shift
from owbp.staffing import Help, Staffing, least_help
from owbp.words import count, duration, listing, on_time_share

FLOATERS = "Floaters"


def totals(staffing: Staffing) -> dict[str, float]:
    figures = staffing.plan.figures
    shown = {
        "Pickers at the peak": figures.pickers,
        "Paid hours": figures.paid_hours,
        "Utilisation (%)": 100 * staffing.utilisation,
    }
    return shown if figures.cost is None else shown | {"Cost": figures.cost}


def roster_text(plan: Plan) -> str:
    """How a roster does on a plan that is not fitted to it. It is empty if there is no such one."""
    staffing = Staffing(plan)
    if plan.workday.strategy.fits_roster or plan.workday.first_crew or not staffing.checked.any():
        return ""
    pickers = np.where(staffing.checked[:, None], staffing.rostered_teams, plan.pay.staff.pickers)
    others = "" if staffing.checked.all() else ", with the plan's pickers in the other zones,"
    share = on_time_share(plan.crew_search.on_time(pickers))
    return f"On these waves, the roster{others} gets {share} of trucks away on time."


def warnings(staffing: Staffing) -> list[str]:
    plan, day, found = staffing.plan, staffing.plan.workday.day, list[str]()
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


def lateness_lines(plan: Plan) -> list[str]:
    """The trucks that a roster leaves late even at a steady pace, and what would help."""
    workday = plan.workday
    if not (workday.strategy.fits_roster and (late := plan.figures.late)):
        return []
    if_expected = " if the day goes as forecast" if workday.outlook else ""

    def how_late(each: LateTruck) -> str:
        by = f"by {duration(each.minutes)}" if each.minutes < math.inf else "nobody is there"
        return f"{workday.truck_labels[each.truck]} ({workday.zones[each.zone]}, {by})"

    lateness = Lateness.when_planned(plan)
    helps = "; ".join(help_text(workday, each) for each in least_help(lateness))
    saved = (deadlines(workday)[[each.truck for each in late]] > lateness.now).sum()
    whom = "them" if saved == len(late) else f"{saved} of them"
    return [
        f"With these pickers, {count(len(late), 'truck')} will be late{if_expected}:"
        f" {listing(map(how_late, late), 12)}.",
        *([f"The least help that saves {whom}: {helps}."] if helps and saved else []),
    ]


def late_notes(plan: Plan) -> list[Note]:
    """One warning on the trucks that a settled crew leaves late on most days, or none."""
    workday, service = plan.workday, plan.service
    if not (workday.strategy.has_a_settled_crew and (service.chances > 0.5).any()):
        return []
    late = np.flatnonzero(service.chances > 0.5)
    names = listing((workday.truck_labels[truck] for truck in late), 4)
    text = f"With this crew, {count(len(late), 'truck')} will probably be late: {names}."
    if (more := service.one_more) and (more.on_time - service.on_time) * service.trucks >= 0.5:
        who = count(more.pickers.sum(), "more picker") + place_text(plan, more.zone, more.shift)
        text += f" With {who}, {on_time_share(more.on_time)} are on time."
    return [note(text, Rank.URGENT, Topic.CREW)]


def place_text(plan: Plan, zone: int, shift: int) -> str:
    """` in Bulky (Late)`, without whatever there is only one of."""
    crews = plan.workday.crews
    in_zone = f" in {crews.zones[zone]}" * (len(crews.zones) > 1)
    return in_zone + f" ({crews.shifts[shift].name})" * (len(crews.shifts) > 1)


def wave_table(plan: Plan) -> pd.DataFrame:
    """Pickers by zone and wave."""
    table = pd.DataFrame(plan.pickers, columns=plan.workday.day.labels)
    table.insert(0, "Zone", plan.workday.zones)
    return table


def crew_by_shift(plan: Plan) -> pd.DataFrame:
    """A row per zone, and a column per shift."""
    staffing = Staffing(plan)
    rows = dict(zip(plan.workday.zones, staffing.needed, strict=True))
    others = [(f"{FLOATERS}, any zone", staffing.floaters)] * bool(staffing.floaters.any())
    total = [("In all", staffing.needed.sum(axis=0) + staffing.floaters)] * (len(rows) > 1)
    names, heads = zip(*rows.items(), *others, *total, strict=True)
    table = pd.DataFrame(heads, columns=list(map(shift_name, staffing.shifts)))
    table.insert(0, "Zone", names, allow_duplicates=True)
    return table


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
