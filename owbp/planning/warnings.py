"""What is worth checking in a workday and in its plan."""

from collections.abc import Iterator

import numpy as np

from owbp.day import Workday, open_orders_warning
from owbp.notes import Rank, Topic, about, note
from owbp.planning.docks import docks_too_few, doors_shared
from owbp.planning.schedule import Schedule
from owbp.planning.stray_lines import strays
from owbp.service import obstacles, obstacles_text
from owbp.solver import Mask
from owbp.words import count, duration, listing, on_time_share


def doubts_about(plan: Schedule) -> list[str]:
    still_open = filter(None, [open_orders_warning(plan.workday)])
    return [*still_open, *_doubts_about_waves(plan), *doubts_about_orders(plan.workday)]


def doubts_about_orders(workday: Workday) -> list[str]:
    """What can be said before anything is planned."""
    earliest, latest = workday.windows
    labels = np.array(workday.truck_labels, object)
    warnings, is_truck = list[str](), ~workday.trucks.counter
    if (early := (latest < 0) & is_truck).any():
        warnings.append(
            note(
                f"No wave ends in time for {count(early.sum(), 'truck')}, planned in the first"
                f" wave instead: {listing(labels[early], 12)}. Start picking earlier, or check"
                " their departures.",
                Rank.URGENT,
                Topic.SETTINGS,
            )
        )
    has_closed = workday.timing and workday.day.has_closed(workday.timing.now)
    if (late := (earliest > workday.due) & is_truck).any() and not has_closed:
        warnings.append(
            note(
                f"For {count(late.sum(), 'truck')} the last orders come in while picking must"
                " already be under way, so they are picked in the wave just before loading:"
                f" {listing(labels[late], 12)}. An earlier cut-off would end that.",
                Rank.DOUBT,
                Topic.SETTINGS,
            )
        )
    of_the_hours = about(Topic.SETTINGS, workday.day.warnings, Rank.MINOR)
    return [*warnings, *_held_too_long(workday), *workday.origin.notes, *of_the_hours]


def _held_too_long(workday: Workday) -> Iterator[str]:
    """Order sets that may only be picked when their truck's last wave has started."""
    sets, labels = workday.sets, np.array(workday.truck_labels, object)
    last_starts = workday.day.edges[workday.due[sets.truck]]
    is_held = (workday.held_until > last_starts) & (workday.progress.open > 0)
    by_zone = is_held & (workday.not_before(sets) > last_starts)
    for zone, trucks in sets[by_zone].groupby("zone").truck:
        yield (
            note(
                f"{workday.zones[zone]} may be picked at most"
                f" {duration(round(60 * workday.hours_ahead[zone]))} before loading, which leaves"
                f" no whole wave for {listing(labels[trucks.unique()], 12)}. It is picked in the"
                " last wave before loading instead. Allow more hours ahead, or change the"
                " departure.",
                Rank.DOUBT,
                Topic.SETTINGS,
            )
        )
    if len(trucks := sets.truck[is_held & ~by_zone].unique()):
        yield (
            note(
                f"Some lines of {listing(labels[trucks], 12)} can only be picked once the truck's"
                " last wave has started. They are planned in that wave, and may miss the truck.",
                Rank.URGENT,
            )
        )


def _names(plan: Schedule, sets: Mask) -> str:
    return listing(dict.fromkeys(plan.workday.shown_names[np.unique(plan.problem.truck[sets])]))


def _doubts_about_waves(plan: Schedule) -> list[str]:
    day, warnings = plan.workday.day, list[str]()
    in_break = np.flatnonzero((day.working_minutes <= 0) & plan.work.any(axis=0)).tolist()
    if in_break:
        spans = listing(map(day.span, in_break))
        warnings.append(
            note(
                f"Work falls in a wave that is all break: {spans}. Move or shorten the break.",
                Rank.URGENT,
                Topic.SETTINGS,
            )
        )
    if plan.late.any():
        trucks = _names(plan, plan.late)
        text = f"Picked too late to leave on time: {trucks}. Pick them first, or delay them."
        is_reported = plan.workday.progress.started.any() or plan.workday.sets.ticked.any()
        if plan.workday.first_crew or is_reported:
            warnings.append(note(text, Rank.URGENT))
        else:
            text += " Nothing counts as picked yet. If a column says what is, choose it."
            warnings.append(note(text, Rank.URGENT, Topic.FILE))
    if plan.dock_numbers is None:  # once it is published, Status keeps these up to date
        crowded = filter(None, [docks_too_few(plan), doors_shared(plan)])
        warnings += about(
            Topic.NOWHERE, [*(stray.text for stray in strays(plan)), *crowded], Rank.URGENT
        )
    of_the_crew = [*_not_on_the_roster(plan), *_out_of_reach(plan), *_outside_the_shifts(plan)]
    return [*warnings, *of_the_crew, *unreal_work(plan)]


def _out_of_reach(plan: Schedule) -> list[str]:
    """The trucks that keep any crew from the target."""
    workday, percent = plan.workday, plan.workday.settings.on_time
    if not (percent and (target := workday.strategy.target)) or workday.first_crew:
        return []
    if (ceiling := plan.target_crew.ceiling) >= target:
        return []
    found = obstacles(plan.possible_days, workday.crews, plan.cover.others_by_minute)
    text = f"No crew gets {percent:g}% of trucks away on time. The most is"
    return [
        note(f"{text} {on_time_share(ceiling)}. {obstacles_text(found)}", Rank.URGENT, Topic.CREW)
    ]


def _not_on_the_roster(plan: Schedule) -> Iterator[str]:
    """Zones with work to come, for which the roster that the plan is fitted to has nobody."""
    workday, crews = plan.workday, plan.workday.crews
    if not workday.strategy.fits_roster:
        return
    lines = workday.progress.open * (workday.ordered & ~workday.sets.ticked)
    for zone in np.flatnonzero(crews.roster.sum(axis=1) == 0).tolist():
        own = (plan.problem.zone == zone) & (lines > 0)
        work = f"{workday.zones[zone]}, which has {count(lines[own].sum(), 'line')} to pick"
        if own.any() and crews.has_roster[zone]:
            text = f"The roster has nobody in {work}. Without a picker there, these trucks cannot"
            yield note(f"{text} leave complete: {_names(plan, own)}.", Rank.URGENT, Topic.CREW)
        elif own.any() and not workday.first_crew:
            pickers = count(plan.zone_crews[zone], "picker")
            text = f"The roster says nothing of {work}. The plan counts on {pickers} there."
            yield note(text, Rank.DOUBT, Topic.CREW)


def _outside_the_shifts(plan: Schedule) -> list[str]:
    workday = plan.workday
    if not (outside := plan.pay.outside[plan.problem.zone, plan.wave] > 0).any():
        return []
    spans = listing(map(workday.day.span, np.unique(plan.wave[outside]).tolist()))
    trucks = _names(plan, outside)
    hours = f"{plan.pay.outside_hours:g}"
    return [
        note(
            f"No shift works during {spans}, but there is work for {trucks}. It adds {hours} to the"
            " paid hours.",
            Rank.URGENT,
            Topic.CREW,
        )
    ]


def unreal_work(plan: Schedule) -> list[str]:
    workday, reasons = plan.workday, []
    if workday.origin.imagined:
        reasons.append("A what-if has changed the volume, so these are not today's real lines.")
    if workday.origin.rows.really_entered.notna().any():
        rows = workday.origin.rows
        wave = plan.wave[rows.order_set]
        rows = rows[
            (rows.really_entered > workday.day.edges[wave]) & (wave < workday.due[rows.truck])
        ]
        if len(rows):
            trucks = listing(workday.truck_labels[truck] for truck in rows.truck.unique())
            reasons.append(
                f"With the what-if's earlier cut-off, {count(rows.lines.sum(), 'line')} of"
                f" {trucks} would be picked before they were ordered."
            )
    return reasons
