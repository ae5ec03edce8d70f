"""A typical day, as a workbook that plans like any export."""

import math

from owbp.clock import DAY, clock_of, seconds_of, time_of
from owbp.forecast import TypicalDay
from owbp.orders import TYPICAL_DAY_SHEET, TYPICAL_DAY_TITLES
from owbp.reports.forecast import typical_text
from owbp.reports.workbooks.sheets import TOP, add_sheet, as_bytes, new_book, write_table


def typical_workbook(typical: TypicalDay) -> bytes:
    """A release is rounded up to the minute, and left empty if it is a day or more ahead."""
    sets, start = typical.sets, seconds_of(typical.settings.day_start or "")
    releases = sets.release.where(sets.departure - sets.release < DAY - 60)
    releases = (-(-releases // 60) * 60).clip(upper=sets.departure // 60 * 60)
    table = {
        "Truck": sets.truck,
        "Zone": sets.zone,
        "Lines": sets.lines,
        "Cut-off": [None if math.isnan(at) else time_of(clock_of(start + at)) for at in releases],
        "Departure": [time_of(clock_of(start + at)) for at in sets.departure],
    }
    book = new_book()
    sheet = add_sheet(
        book, TYPICAL_DAY_SHEET, TYPICAL_DAY_TITLES[typical.weekday], typical_text(typical)
    )
    write_table(sheet, table, TOP)
    return as_bytes(book)
