"""A day whose orders are not all in."""

from dataclasses import replace

import numpy as np

from owbp.clock import HOUR
from owbp.day.workday import Workday
from owbp.notes import Rank, Topic, note
from owbp.words import count

ADD_HISTORY = (
    "This plan leaves no room for lines that are still to come. To allow for them, add earlier"
    " days' exports as the site's history."
)


def open_orders_warning(workday: Workday) -> str | None:
    """A warning if the day has no forecast, though its export seems to be from too early."""
    trucks, day, last = workday.trucks, workday.day, workday.origin.rows.entered.max()
    if workday.outlook or trucks.empty:
        return None
    exported = workday.timing.exported if workday.timing else np.nan
    if later := int((trucks.cutoff > exported).sum()):
        found = f"at {day.clock(exported)}, the cut-off of {count(later, 'truck')} is still ahead"
    elif np.isnan(last) or not day.date or exported >= trucks.departure.max():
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
    return note(f"Orders are still open: {found}. {ADD_HISTORY}", Rank.URGENT, Topic.HISTORY)


def _stops_early(workday: Workday, last: float) -> bool:
    """Without cut-offs: orders came in up to the last minute, for trucks that leave much later."""
    trucks, rows = workday.trucks, workday.origin.rows
    recent = rows.truck[rows.entered > last - HOUR].unique()
    far_off = trucks.cutoff.isna() & (trucks.departure > last + 6 * HOUR)
    return last > workday.day.edges[0] - HOUR and far_off[recent].sum() >= max(10, len(trucks) / 4)


def entered_before(workday: Workday, as_of: float) -> Workday:
    """With each entry time that is later than `as_of` on the day before, for undated entries."""
    rows = workday.origin.rows
    earlier = workday.day.days_later(rows.entered, -1)
    rows = rows.assign(entered=rows.entered.mask(rows.entered > as_of, earlier))
    release = workday.trucks.release.clip(upper=as_of)
    trucks = workday.trucks.assign(release=workday.trucks.cutoff.fillna(release))
    return replace(workday, trucks=trucks, origin=replace(workday.origin, rows=rows))
