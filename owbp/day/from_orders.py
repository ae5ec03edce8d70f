"""Orders and settings to a workday, by the rules in docs/rules.md."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import CLOCKS_APART, DATED, DAY, date_of, date_text, day_number, to_wall
from owbp.day.calendar import Calendar, current_date, date_of_leaving
from owbp.day.cutoffs import late_rows_warning, uneven_cutoffs_warning
from owbp.day.departures import Departures, find_departures
from owbp.day.grouping import regrouped, whole_sets
from owbp.day.leaving_days import may_be_closed, weekend_guess
from owbp.day.oddities import oddities
from owbp.day.open_orders import entered_before
from owbp.day.opening_hours import proposed_hours_warning, with_opening_hours
from owbp.day.origin import Origin, elsewhere_table
from owbp.day.other_measures import ask_about_units
from owbp.day.tables import CELL, SourceRow, table_of
from owbp.day.timings import timings_in
from owbp.day.trucks import trucks_of
from owbp.day.unlisted_lines import row_limit_warning
from owbp.day.waves import Day
from owbp.day.work import Paces, with_orders
from owbp.day.workday import Workday
from owbp.errors import InputError
from owbp.notes import Rank, Topic, about, note
from owbp.orders import (
    DUPLICATE,
    PART,
    TYPICAL_DAY_SHEET,
    Orders,
    UnusableRows,
    left_out_rows,
    name_key,
    natural,
)
from owbp.settings import Settings
from owbp.words import count, listing

MOST_TRUCKS = 5000
MOST_ZONES = 100
MOST_EARLIER_ROWS = 5000  # of earlier days, to keep with their order numbers


def prepare(
    orders: Orders,
    settings: Settings,
    date: dt.date | None = None,
    *,
    skip_bad_rows: bool = False,
    empty_day: dt.date | None = None,
) -> Workday:
    """The work of the day with the most lines, or of `date`. The docks are not checked yet.

    A day without lines is refused, unless there is an `empty_day`: the date to plan by default.
    """
    given, (settings, placed) = settings, _hours_and_departures(orders, settings, date, empty_day)
    left_out = pd.concat([orders.left_out, placed.left_out])
    if (left_out.fault != "").any() and not skip_bad_rows:
        raise UnusableRows(left_out, orders, placed.unscheduled)

    days = placed.lines_per_day()
    assumed = None if date or days else empty_day
    if not (date and empty_day):
        date = assumed or _planned_date(days, date or _likeliest(placed), left_out)
    today = placed.lines.day == day_number(date)
    left_out = pd.concat([left_out, *_on_other_days(placed.lines[~today], settings)])
    left_out = left_out.sort_values("row", kind="stable", ignore_index=True)

    lines = placed.lines[today]
    workday = workday_from(lines, Day.of(date, settings, orders.weekday), settings)
    _check_size(len(workday.trucks), len(workday.zones), orders)
    rows = workday.origin.rows
    ask_about_units(workday, orders)

    read = [*orders.notes, *placed.warnings, *_left_out_notes(left_out, orders.left_out.row)]
    notes: list[str] = [*about(Topic.FILE, [*read, *oddities(workday, lines, orders.headers)])]
    notes += [*late_rows_warning(lines), *uneven_cutoffs_warning(workday, lines, orders)]
    notes += proposed_hours_warning(given, settings)
    if assumed:
        notes.append(f"The export has no rows yet, so it was taken to be for {date_text(date)}.")
    if (rows.lines % 1 != 0).any() and orders.sheet != TYPICAL_DAY_SHEET:
        notes.append(
            note(
                "Some line counts are not whole numbers. That is right for averages only.",
                Rank.DOUBT,
                Topic.FILE,
            )
        )
    faulty = left_out.row[left_out.fault != ""]
    end = _faulty_end(orders, faulty, pd.concat([placed.lines.row, left_out.row]))
    origin = Origin(
        rows,
        left_out,
        orders.rows_read,
        tuple(notes),
        days,
        orders.cells,
        headers=orders.headers,
        elsewhere=_open_elsewhere(orders, placed, date, settings),
        faulty_rows=faulty.nunique(),
        faulty_end=end,
        breaks_off=bool(end),
        lacks_dates=placed.lacks_dates,
        timetable=placed.timetable.from_file,
        timings=timings_in(placed.lines, settings).get(day_number(date)),
    )
    return replace(workday, origin=origin).noting(*row_limit_warning(origin))


def _on_other_days(lines: pd.DataFrame, settings: Settings) -> Iterator[pd.DataFrame]:
    """These rows as left out, each with its day."""
    lines = lines.drop_duplicates("row")
    leaves = Calendar.of(settings).day_of(to_wall(lines.departure, settings.time_zone))
    for (day, is_earlier), rows in lines.groupby([lines.day, lines.day < leaves]).row:
        reason = "for the lists of" if is_earlier else "leaves on"
        yield left_out_rows(rows, f"{reason} {date_text(date_of(day))}")


def _faulty_end(orders: Orders, faulty: pd.Series, rows: pd.Series) -> str:
    """The cells of the last row of the file, or of any of its parts, if that row has a fault."""
    if faulty.empty:
        return ""
    last = rows.groupby(rows.to_numpy() // PART).max()
    return orders.cells(last).to_csv(index=False) if len(last := last[last.isin(faulty)]) else ""


def _hours_and_departures(
    orders: Orders, given: Settings, date: dt.date | None, today: dt.date | None
) -> tuple[Settings, Departures]:
    """Proposed hours first fit the whole week, and once the day is known, that weekday."""
    settings = with_opening_hours(orders, given)
    placed = find_departures(orders, settings, date, today=today)
    if given.day_start or not (day := date or _likeliest(placed)):
        return settings, placed
    if not placed.timetable.varies(map(name_key, orders.lines.truck.cat.categories)):
        return settings, placed
    if not date and orders.weekday is not None:  # a typical day
        day = current_date(settings)
        day += dt.timedelta((orders.weekday - day.weekday()) % 7)
    own = with_opening_hours(orders, given, day)
    again = find_departures(orders, own, date, today=today or day)
    return (own, again) if again.lines.day.equals(placed.lines.day) else (settings, placed)


def _likeliest(placed: Departures) -> dt.date | None:
    """The day that rows without a date were put on, or else the one with the most lines."""
    days = placed.lines_per_day()
    return placed.guess if placed.guess in days else max(days, key=days.__getitem__, default=None)


def _open_elsewhere(
    orders: Orders, placed: Departures, date: dt.date, settings: Settings
) -> pd.DataFrame:
    """Every version of the plan stores these, so months of old rows are kept as totals only."""
    unplaced = orders.lines[orders.lines.row.isin(placed.left_out.row)].assign(day=np.nan)
    rows = pd.concat([placed.lines, unplaced], ignore_index=True)
    rows = rows[rows.picked.isna() & (rows.day != day_number(date))]
    if (earlier := rows.day < day_number(date)).sum() > MOST_EARLIER_ROWS:
        rows = rows.assign(order=rows.order.mask(earlier, ""), entered=rows.entered.mask(earlier))
    leaves = date_of_leaving(to_wall(rows.departure, settings.time_zone))
    departure = rows.departure.where(rows.departure > Day.of(date, settings).edges[0])
    leaves = np.where(rows.day.isna(), np.nan, leaves)
    return elsewhere_table(rows.assign(leaves=leaves, departure=departure))


def work_on(
    date: dt.date, orders: Orders, settings: Settings, exported: float, *, skip_bad_rows: bool
) -> Workday:
    """That day's work, which may be none, from an export that was taken at a known moment."""
    workday = prepare(orders, settings, date, skip_bad_rows=skip_bad_rows, empty_day=date)
    is_ahead = workday.day.wall(exported)[0] < day_number(date) * DAY
    is_unsure = may_be_closed(date, workday.timetable, settings)
    if is_ahead and is_unsure and workday.origin.lacks_dates:
        workday = workday.noting(weekend_guess(date))
    return as_exported_at(exported, workday, orders)


def as_exported_at(exported: float, workday: Workday, orders: Orders) -> Workday:
    """An entry time without a date that would be later than the export is of the day before."""
    if (orders.lines.entered < DATED).any():
        return entered_before(workday, exported + CLOCKS_APART)
    return workday


def workday_from(lines: pd.DataFrame, day: Day, settings: Settings) -> Workday:
    """From one day's rows, with the columns of `Orders.lines` and all times dated."""
    trucks, truck = trucks_of(lines, day, settings, settings.release_share or 1.0)
    zones = tuple(sorted(lines.zone.unique(), key=natural))
    zone = lines.zone.cat.set_categories(zones).cat.codes.to_numpy(np.int64)
    due = np.where(trucks.counter.to_numpy()[truck], lines.departure, np.nan)
    rows = lines.assign(truck=truck, zone=zone, due=due)
    if "line_orders" in Paces(settings).counted:
        rows = with_orders(rows)
    rows = table_of(SourceRow, rows.assign(order_set=rows.groupby(CELL).ngroup()))
    origin = Origin(rows, left_out_rows([], ""), len(rows), ())
    workday = Workday(settings, day, zones, trucks, whole_sets(rows), origin)
    return regrouped(workday) if settings.split_above or workday.has_waiting_rows else workday


def _planned_date(
    days: dict[dt.date, float], chosen: dt.date | None, left_out: pd.DataFrame
) -> dt.date:
    if not days:
        raise InputError(
            [
                "No row is left to plan. Check the columns and the row filter.",
                *_left_out_notes(left_out),
            ]
        )
    assert chosen
    if chosen not in days:
        raise InputError(
            f"No truck leaves on {date_text(chosen)}. Choose {listing(map(date_text, days))}."
        )
    return chosen


def _left_out_notes(left_out: pd.DataFrame, in_reading: ArrayLike = ()) -> list[str]:
    """What reading left out without a fault, as the user's own filter does, asks for nothing."""
    rows = left_out.drop_duplicates("row")
    is_meant = rows.row.isin(in_reading) & (rows.fault == "") & (rows.reason != DUPLICATE)
    notes: list[str] = []
    for some in filter(len, (rows[~is_meant], rows[is_meant])):
        reasons = some.reason.value_counts(sort=False).items()
        parts = listing(f"{count(number, 'row')} ({reason})" for reason, number in reasons)
        rank = Rank.DOUBT if (some.fault != "").any() else Rank.MINOR
        rank = Rank.ASIDE if is_meant[some.index].all() else rank
        notes.append(note(f"Left out: {parts}.", rank, Topic.FILE))
    return notes


def _check_size(trucks: int, zones: int, orders: Orders) -> None:
    for role, found, limit in (("truck", trucks, MOST_TRUCKS), ("zone", zones, MOST_ZONES)):
        if found > limit:
            column = orders.headers.get(role) or orders.headers.get("bin", "of the file")
            raise InputError(
                f"The day has {count(found, role)}; the limit is {limit:,}. Check that column"
                f" {column} holds {role}s, and not order numbers or bin codes."
            )
