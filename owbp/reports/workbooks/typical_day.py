"""A typical day, as a workbook that plans like any export."""

import datetime as dt
import math

import pandas as pd

from owbp.clock import DAY, clock_of, seconds_of, time_of
from owbp.day import FACTS, Paces, added_up
from owbp.forecast import TypicalDay
from owbp.orders import TYPICAL_DAY_SHEET, TYPICAL_DAY_TITLES, TYPICAL_DAY_WORK
from owbp.reports.forecast import typical_text
from owbp.reports.workbooks.sheets import TOP, add_sheet, as_bytes, new_book, write_table


def typical_workbook(typical: TypicalDay) -> bytes:
    """A release is rounded up to the minute, and left empty if it is a day or more ahead.

    A second sheet has what clock times cannot say of a truck, if there is any such thing.
    """
    sets, start = typical.sets, seconds_of(typical.settings.day_start or "")
    paces = Paces(typical.settings)
    by_own_zone = "own_zone" in sets and any(paces.owners(z) != (z,) for z in sets.zone.unique())
    if "own_zone" in sets and not by_own_zone:
        keys = ["departure", "truck", "zone", "release", *FACTS, *sets.filter(["entered"])]
        sets = added_up(sets.drop(columns="own_zone"), keys)

    def within_a_day(seconds: pd.Series) -> pd.Series:
        return seconds.where(sets.departure.clip(upper=DAY) - seconds < DAY - 60)

    releases = within_a_day(sets.release)
    releases = (-(-releases // 60) * 60).clip(upper=sets.departure // 60 * 60)

    def times(seconds: pd.Series) -> list[dt.time | None]:
        return [None if math.isnan(at) else time_of(clock_of(start + at)) for at in seconds]

    table = {
        "Truck": sets.truck,
        "Zone": sets.own_zone.where(sets.own_zone != "", sets.zone) if by_own_zone else sets.zone,
        "Lines": sets.lines,
        **({"Entered": times(within_a_day(sets.entered))} if "entered" in sets else {}),
        "Cut-off": times(releases),
        "Departure": times(sets.departure),
        **({} if paces.go_by_lines else _work(sets, paces)),
    }
    book = new_book()
    sheet = add_sheet(
        book, TYPICAL_DAY_SHEET, TYPICAL_DAY_TITLES[typical.weekday], typical_text(typical)
    )
    write_table(sheet, table, TOP)
    if len(facts := _truck_facts(sets)):
        write_table(book.create_sheet("Trucks"), facts)
    return as_bytes(book)


def _work(sets: pd.DataFrame, paces: Paces) -> dict[str, pd.Series]:
    """The columns from which its minutes can be worked out, under any pace."""
    per_line = {
        "order_count": paces.orders_in(sets),
        "units": sets.get("line_units"),
        "minutes": sets.get("line_minutes"),
    }
    return {
        TYPICAL_DAY_WORK[role]: (sets.lines * each).fillna(0)
        for role, each in per_line.items()
        if each is not None
    }


def _truck_facts(sets: pd.DataFrame) -> pd.DataFrame:
    """A truck is picked the day before if most of its lines are."""
    per_truck = sets.assign(early=sets.lines * (sets.departure > DAY)).groupby("truck")
    is_early = 2 * per_truck.early.sum() > per_truck.lines.sum()
    loading, holds_dock = per_truck.loading.max(), per_truck.holds_dock.all()
    words = {True: "yes", False: "no"}
    facts = {
        "Pick day before": is_early.map(words),
        "Loading minutes": loading,
        "Needs a dock": holds_dock.map(words),
    }
    table = pd.DataFrame(facts)[is_early | loading.notna() | ~holds_dock]
    return table.rename_axis("Truck").reset_index()
