"""A day whose orders are not all in: saying so, and leaving out what a plan cannot hold."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.clock import DAY, HOUR
from owbp.orders import left_out_rows
from owbp.planning.tables import whole_sets
from owbp.planning.workday import Workday
from owbp.solver import Mask
from owbp.words import count, listing

ADD_HISTORY = (
    "This plan leaves no room for lines that are still to come. To allow for them, add earlier"
    " days' exports as the site's history."
)


def open_orders_warning(workday: Workday) -> str | None:
    """For a day without an outlook, whose export seems to have been taken too early for that."""
    trucks, day, last = workday.trucks, workday.day, workday.origin.rows.entered.max()
    if workday.outlook or trucks.empty:
        return None
    if later := int((trucks.cutoff > workday.as_of).sum()):
        found = (
            f"at {day.clock(workday.as_of)}, the cut-off of {count(later, 'truck')} is still ahead"
        )
    elif np.isnan(last) or not day.date or workday.as_of >= trucks.departure.max():
        return None
    elif (ahead := trucks.cutoff > last + 2 * HOUR).mean() > 0.2:
        found = (
            f"the last one was entered at {day.clock(last)}, and the cut-off of"
            f" {count(ahead.sum(), 'truck')} is hours later"
        )
    elif _stops_early(workday, last):
        found = f"the last one was entered at {day.clock(last)}, long before most trucks leave"
    else:
        return None
    return f"Orders are still open: {found}. {ADD_HISTORY}"


def _stops_early(workday: Workday, last: float) -> bool:
    """Without cut-offs: orders came in up to the last minute, for trucks that leave much later."""
    trucks, rows = workday.trucks, workday.origin.rows
    recent = rows.truck[rows.entered > last - HOUR].unique()
    far_off = trucks.cutoff.isna() & (trucks.departure > last + 6 * HOUR)
    return last > workday.day.edges[0] - HOUR and far_off[recent].sum() >= max(10, len(trucks) / 4)


def entered_before(workday: Workday, as_of: float) -> Workday:
    """Without dates, an entry time later than the export's is of the day before."""
    rows = workday.origin.rows
    rows = rows.assign(entered=rows.entered.mask(rows.entered > as_of, rows.entered - DAY))
    release = workday.trucks.release.clip(upper=as_of)
    trucks = workday.trucks.assign(release=workday.trucks.cutoff.fillna(release))
    return replace(workday, trucks=trucks, origin=replace(workday.origin, rows=rows))


def without_picked(workday: Workday) -> Workday:
    """For a first plan of the whole day. If all is picked, the day is being looked back on."""
    origin, picked = workday.origin, workday.origin.rows.picked.notna()
    if workday.outlook or picked.all() or not picked.any():
        return workday
    rows = origin.rows[~picked].reset_index(drop=True)
    gone = np.setdiff1d(origin.rows.row[picked], rows.row)
    origin = replace(
        origin,
        rows=rows,
        left_out=pd.concat(
            [origin.left_out, left_out_rows(gone, "picked already")], ignore_index=True
        ),
        notes=(
            *origin.notes,
            f"Left out: {count(origin.rows.lines[picked].sum(), 'line')} (picked already).",
        ),
    )
    return replace(workday, sets=whole_sets(rows), origin=origin).split()


def without_trucks(workday: Workday, gone: Mask, reason: str) -> Workday:
    """Their rows are left out and counted. Pinned order sets must not be among them."""
    if not gone.any():
        return workday
    origin, position = workday.origin, np.cumsum(~gone) - 1

    def kept(table: pd.DataFrame) -> pd.DataFrame:
        rest = table[~gone[table.truck]].reset_index(drop=True)
        return rest.assign(truck=position[rest.truck])

    rows = origin.rows.row[gone[origin.rows.truck]].unique()
    names = listing(np.array(workday.truck_labels, object)[gone])
    origin = replace(
        origin,
        rows=kept(origin.rows),
        left_out=pd.concat([origin.left_out, left_out_rows(rows, reason)], ignore_index=True),
        notes=(*origin.notes, f"Left out: {count(gone.sum(), 'truck')} ({reason}): {names}."),
    )
    return replace(
        workday,
        trucks=workday.trucks[~gone].reset_index(drop=True),
        sets=kept(workday.sets),
        origin=origin,
        outlook=workday.outlook and replace(workday.outlook, lines=kept(workday.outlook.lines)),
    )


def within_docks(workday: Workday) -> Workday:
    """A truck that is only expected must not stop the plan: the smallest give way."""
    if workday.outlook is None or not workday.settings.docks:
        return workday
    problem, sets = workday.problem, workday.sets
    over = problem.dock_use(problem.latest) - problem.docks
    sizes = sets[~sets.truck.isin(sets.truck[workday.ordered])].groupby("truck").lines.sum()
    dropped = [
        truck
        for wave in np.flatnonzero(over > 0)
        if wave >= workday.first_open
        for truck in sizes[workday.latest[sizes.index] == wave].nsmallest(over[wave]).index
    ]
    if not dropped:
        return workday
    names = listing(workday.truck_labels[truck] for truck in dropped)
    note = f"There is no dock for these trucks, which usually run but have no order yet: {names}."
    lines = workday.outlook.lines
    return replace(
        workday,
        sets=sets[~sets.truck.isin(dropped)].reset_index(drop=True),
        outlook=replace(workday.outlook, lines=lines[~lines.truck.isin(dropped)]),
        origin=replace(workday.origin, notes=(*workday.origin.notes, note)),
    )
