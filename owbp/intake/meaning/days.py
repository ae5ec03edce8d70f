"""Which day, and which half of it, a departure is on where its own column does not say."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.clock import DAY, HOUR, Moments, clock_of, seconds_of, to_wall
from owbp.errors import Question
from owbp.intake.headers import PLAIN_TIME, SAYS_DATE, SAYS_SHIPPING, squash
from owbp.intake.meaning.companions import Columns
from owbp.intake.sheet import Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import Times, holds, is_dates, read_times
from owbp.layout import FEW_VALUES
from owbp.notes import Rank, Topic, note
from owbp.settings import Settings
from owbp.words import count, listing

NOON = 12 * HOUR
MOST_DAYS = 7  # in a plain Date column; with more, they may be the dates of open orders


def _read(column: Column, table: Table, settings: Settings) -> Times:
    return read_times({"departure": [column]}, settings, table.sheet.counts_from_1904, [])[
        "departure"
    ]


def _dates(column: Column, table: Table, settings: Settings) -> Moments:
    dates = _read(column, table, settings).date
    return np.unique(dates[~np.isnan(dates)])


def find_day_column(
    table: Table,
    columns: Columns,
    work: Mask,
    settings: Settings,
    notes: list[str],
    *,
    history: bool,
    is_known: bool,
    is_unattended: bool,
) -> None:
    """Gives a column the role `day`, or asks, where departures have no date of their own.

    The day `is_known` if the user has chosen it, or the timetable has dates.
    """
    departure = columns.get("departure", [])
    if settings.columns.day is not None:
        if (
            "day" in columns
            and len(departure) == 2
            and departure[0].header == columns["day"][0].header
        ):
            del departure[0]
        return
    if len(departure) == 2:
        if settings.columns.departure is None and PLAIN_TIME.fullmatch(squash(departure[0].header)):
            _night_shift_date(table, columns, settings, notes)
        return
    if departure and "date" in holds(departure[0]):
        return
    taken = {column.header for same_role in columns.values() for column in same_role}
    for header in table.headers[:200]:
        plain, shipping = PLAIN_TIME.fullmatch(squash(header)), SAYS_SHIPPING.search(squash(header))
        if header in taken or not (plain or shipping):
            continue
        column = only(table.column(header), work)
        if holds(column) != {"date"} or not len(dates := _dates(column, table, settings)):
            continue
        if plain and "entered" not in columns and (history or len(dates) <= MOST_DAYS):
            columns["day"] = [column]
            if len(dates) > 1:
                notes.append(
                    note(
                        f"Column {column.place} was taken for the day on which a row is picked.",
                        Rank.MINOR,
                        Topic.FILE,
                    )
                )
            return
        if len(dates) > 1 and not (history and "entered" in columns):
            raise Question(
                f"Column {column.place} has {count(len(dates), 'date')}, and the departures have"
                " none. Are all rows picked on one day?",
                {
                    "No, this column tells the days apart": {"columns.day": header},
                    "Yes, all on one day": {"columns.day": ""},
                },
            )
    if not (is_known or (history and "entered" in columns)):
        free = [header for header in table.headers[:200] if header not in taken]
        if question := _about_other_dates(table, free, work, settings):
            if not is_unattended:
                raise question
            notes.append(f"{question} To use it, choose it on Orders as the working day.")


def _about_other_dates(
    table: Table, free: list[str], work: Mask, settings: Settings
) -> Question | None:
    """A column with one date or a few, whatever it is called, may give the day."""
    found: list[Column] = []
    for header in free:
        if len(pd.unique(table.codes[:5000, table.headers.index(header)])) > FEW_VALUES:
            continue
        column = table.column(header).take(work)
        if not 0 < len(column.values) - 1 <= MOST_DAYS or 2 * column.filled.sum() <= work.sum():
            continue
        kinds, words = holds(column), squash(header)
        is_a_day = kinds == {"date"} or ("date" in kinds and SAYS_SHIPPING.search(words))
        if is_a_day and (is_dates(column) or SAYS_DATE.search(words)):
            found.append(column)
    if not found:
        return None
    answers = {f"Yes, {column.header} does": {"columns.day": column.header} for column in found}
    has = (f"{c.place} has {text_of(c.values[1]).removesuffix(' 00:00:00')}" for c in found)
    return Question(
        f"The departures have no date, so the day is a guess. Column {listing(has)}. Does that say"
        " which day the rows are for? If it is the day of delivery, each truck also needs its"
        " lead_days in the timetable.",
        answers | {"No, leave it unused": {"columns.day": ""}},
    )


def only(column: Column, rows: Mask) -> Column:
    """The column with its other rows emptied, so that titles and totals are no evidence."""
    if rows.all():
        return column
    emptied = replace(column, codes=np.where(rows, column.codes, 0))
    return emptied.take(np.arange(len(rows)))  # which forgets the values that are gone


def _night_shift_date(table: Table, columns: Columns, settings: Settings, notes: list[str]) -> None:
    """A plain Date beside times on both sides of midnight may be that of the shift."""
    date, time = columns["departure"]
    if settings.file.time_zone or "utc" in squash(time.header):
        return
    clocks = _read(time, table, settings.changed({"time_zone": "UTC"})).moment
    if not len(clocks := np.unique(clocks[clocks < DAY])):
        return
    gaps = np.diff(clocks, append=clocks[0] + DAY)
    start = seconds_of(settings.day_start) if settings.day_start else clocks[gaps.argmax()] + 1
    if not clocks[0] <= start < clocks[-1] or not (settings.day_start or gaps.max() > 6 * HOUR):
        return
    if len(_dates(date, table, settings)) > 1:
        raise Question(
            f"A truck leaves at {clock_of(clocks[0])}. Is column {date.place} the date on which it"
            " leaves, or that of the evening before?",
            {
                "The date on which it leaves": {"columns.day": ""},
                "The date on which its shift began": {"columns.day": date.header},
            },
        )
    columns["departure"], columns["day"] = [time], [date]
    notes.append(
        note(
            f"Column {date.place} was taken for the date on which the shift begins.",
            Rank.MINOR,
            Topic.FILE,
        )
    )


def in_the_afternoon(
    times: dict[str, Times], column: Column, settings: Settings, notes: list[str]
) -> None:
    """Departures that have lost their AM and PM: those before the opening get 12 hours more."""
    departure, chosen = times["departure"].moment, settings.file.twelve_hour_clock
    clocks = to_wall(departure, settings.time_zone) % DAY
    known = np.unique(clocks[~np.isnan(clocks)])
    if chosen is False or not len(known) or known[0] < HOUR or known[-1] >= NOON + HOUR:
        return
    opens = seconds_of(settings.day_start or "06:00")
    closes = seconds_of(settings.day_end or "22:00") or DAY
    early = clocks <= opens
    if known[0] >= opens or opens >= min(closes, NOON) or known[0] + NOON > closes + 2 * HOUR:
        return
    said = (
        f"Column {column.place} has no time after 12:59, and some such as {clock_of(known[0])}"
        f" are before {clock_of(opens)}. It may be a 12-hour clock that has lost its AM and PM."
    )
    if chosen is None and not settings.day_start:
        if known[-1] >= 10 * HOUR and known[0] < 5 * HOUR:
            notes.append(f"{said} If so, export it with a 24-hour clock.")
        return
    if chosen is None:
        raise Question(
            f"{said} It is safest to export it again with a 24-hour clock. Or choose:",
            {
                f"Times up to {clock_of(opens)} are PM, and later ones AM": {
                    "file.twelve_hour_clock": True
                },
                "It is a 24-hour clock": {"file.twelve_hour_clock": False},
            },
        )
    departure[early] += NOON
    for role in times.keys() & {"cutoff", "entered", "not_before"}:
        moment = times[role].moment
        clock = to_wall(moment, settings.time_zone) % DAY
        moment[(clock >= HOUR) & (clock < opens) & (clock + NOON <= clocks + NOON * early)] += NOON
