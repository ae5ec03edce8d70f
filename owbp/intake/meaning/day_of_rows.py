"""On which weekdays each row of a timetable holds, by a column, a heading or its sheet's name."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from owbp.errors import InputError, Question
from owbp.intake.meaning.day_columns import WEEK
from owbp.intake.sheet import Indices, Mask, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import holds, is_numbers, weekdays
from owbp.notes import aside
from owbp.orders import PART
from owbp.settings import Settings
from owbp.weekdays import ALL_WEEK, Days, is_day_header
from owbp.words import listing

NOT_NAMED: Days = frozenset()
MOST_VALUES = 130  # there are 127 sets of weekdays
_UNREADABLE = '"{}" does not say which weekdays. Write it like Tuesday, Mon-Fri or "Mon, Wed".'


def texts_in(column: Column, rows: Mask) -> list[str]:
    """Each once, in the order of the rows."""
    return list(dict.fromkeys(filter(None, map(text_of, column.take(rows).values))))


def above(filled: Mask) -> Indices:
    """Per row, the last filled one up to it, or itself if there is none."""
    rows = np.arange(len(filled))
    last = np.maximum.accumulate(np.where(filled, rows, -1))
    return np.where(last < 0, rows, last)


def weekday_column(
    others: Sequence[Column], trucks: Column, rows: Mask, settings: Settings
) -> Column | None:
    """Among the columns without a role. Raises `Question` where one only may be it."""
    repeats = bool(pd.Series(trucks.codes[rows & trucks.filled]).duplicated().any())
    sure, doubtful = [], []
    for column in others:
        texts = texts_in(column, rows)
        ways = weekdays.ways_to_read(texts, settings) if len(texts) <= MOST_VALUES else {}
        verdict = _verdict(column, texts, ways, repeats) if ways else None
        if verdict or (verdict is False and weekdays.is_confirmed(ways, settings)):
            sure.append(column)
        elif verdict is False:
            doubtful.append((column, weekdays.answers_for(ways)))
        elif repeats and (names := _a_week_of_words(column, trucks, rows)):
            doubtful.append((column, weekdays.answers_in_order(names)))
    if len(sure) > 1:
        raise Question(
            "Several columns of the timetable have weekdays. Which says when the truck leaves?",
            {column.header: {"timetable_columns.weekdays": column.header} for column in sure},
        )
    if doubtful and not sure:
        column, answers = doubtful[0]
        raise Question(
            f"Column {column.place} of the timetable has {listing(texts_in(column, rows), 7)}. Are"
            " those the weekdays on which a truck leaves?",
            answers | {"No, they are not": weekdays.not_weekdays([column.header], settings)},
        )
    return next(iter(sure), None)


def _verdict(column: Column, texts: list[str], ways: weekdays.Ways, repeats: bool) -> bool | None:
    """Whether it surely has weekdays (True), may have (False), or shows no sign of it (None).

    Numbers may be docks or days in transit, and `FR` a country.
    """
    language, read = next(iter(ways.items()))
    some = {text: days for text, days in read.items() if days != ALL_WEEK}
    named, is_whole = is_day_header(column.header), len(read) == len(texts)
    if not some or not (named or is_whole or (len(read) > 2 and 2 * len(read) > len(texts))):
        return None
    if not language.is_numbers:
        longest = max(map(len, some))
        if named or len(read) > 2 or longest > 4 or (len(read) > 1 and longest > 2):
            return True
        return False if longest > 2 or (repeats and len(read) > 1) else None
    lists = [text for text in some if len(some[text]) > 1 and not re.fullmatch(r"\d[.,]\d+", text)]
    if (named and (lists or repeats)) or (is_whole and any(len(text) == 7 for text in lists)):
        return True
    is_listed = is_whole and any(len(text) > 2 for text in lists)
    return False if named or is_listed or (is_whole and repeats and len(read) in WEEK) else None


def _a_week_of_words(column: Column, trucks: Column, rows: Mask) -> list[str]:
    """Its five to seven values in order, if one truck has them all and the others share them."""
    names, rows = texts_in(column, rows), rows & column.filled
    if len(names) not in WEEK or holds(column):
        return []
    truck = trucks.codes[above(trucks.filled)]
    values = pd.Series(column.codes[rows]).groupby(truck[rows]).nunique()
    if values.max() < len(names) or values.median() < 2:
        return []
    return texts_in(column, rows & (truck == values.idxmax()))


def read_days(
    column: Column, trucks: Column, ledger: Ledger, settings: Settings, notes: list[str]
) -> list[Days]:
    """Per row. An empty cell names no day, unless each day is written once, above its trucks."""
    texts = texts_in(column, ledger.work)
    place = f"column {column.place} of the timetable"
    ways = weekdays.ways_to_read(texts, settings)
    if not ways and len(texts) in WEEK:
        raise Question(f"Which weekdays are meant in {place}?", weekdays.answers_in_order(texts))
    read = weekdays.chosen(ways, place, settings, notes) if ways else {}
    if _heads_groups(column.take(ledger.work), trucks.take(ledger.work)):
        column = column.inheriting(above(column.filled))
        notes.append(aside(f"In {place}, an empty cell was read as the one above it."))
    unreadable = column.filled & column.map(lambda cell: text_of(cell) not in read)
    ledger.fault(unreadable, "unreadable weekday", column, _UNREADABLE.format)
    return [read.get(text, NOT_NAMED) for text in column.map(text_of, object)]


def _heads_groups(column: Column, trucks: Column) -> bool:
    """Whether each value stands once, in the first row of those that it is for."""
    named, empty = column.filled, ~column.filled & trucks.filled
    if not (named[0] and empty.any()) or named.sum() > len(column.values) - 1:
        return False
    groups = pd.Series(above(named)[empty]).groupby(trucks.codes[empty]).nunique()
    stands_before = column.number < trucks.number and named.sum() > 1 and empty[1]
    return bool(stands_before or (groups > 1).any() or not trucks.filled[named].any())


def headings(trucks: Column, timed: Mask, settings: Settings) -> Column | None:
    """The weekdays as a column, where they stand among the trucks in rows without a time."""
    rows = trucks.filled & ~timed
    texts = [text for text in texts_in(trucks, rows) if len(text) > 2 and not text.isdigit()]
    read = next(iter(weekdays.ways_to_read(texts[:MOST_VALUES], settings).values()), {})
    rows &= trucks.map(lambda cell: text_of(cell) in read)
    if not rows.any():
        return None
    codes = np.where(rows, trucks.codes, 0)[above(rows)]
    return Column(trucks.header, trucks.number, codes, trucks.values).take(np.arange(len(rows)))


def days_in_names(names: Sequence[str], settings: Settings) -> dict[str, str]:
    """For each sheet whose name gives weekdays, that part of it."""
    splits = {name: weekdays.days_and_rest(name, settings) for name in names}
    return {
        name: split[0]
        for name, split in splits.items()
        if split and any(map(str.isalpha, split[0])) and (len(split[0]) > 2 or not split[1])
    }


def days_of_sheets(table: Table, settings: Settings, notes: list[str]) -> list[Days]:
    """Per row of several sheets as one. A sheet that names no day has the days that are left."""
    parts = table.sheet.parts
    texts = days_in_names(parts, settings)
    place = f"the names of sheets {listing(texts)}"
    read = weekdays.chosen(weekdays.ways_to_read(texts.values(), settings), place, settings, notes)
    if read.keys() != set(texts.values()):
        raise InputError(f"It is not clear which weekdays are meant in {place}. Write them out.")
    rest = ALL_WEEK.difference(*read.values())
    if len(texts) < len(parts) and not rest:
        raise InputError(
            f"Sheets {listing(parts)} all hold a timetable. Keep one for each weekday."
        )
    days = [read[texts[name]] if name in texts else rest for name in parts]
    return [days[row // PART] for row in table.rows.tolist()]


def unexplained(
    others: Sequence[Column], timetable: pd.DataFrame, sheet: str, notes: list[str]
) -> None:
    """Warns of columns that tell apart the departures that one truck has on one day.

    `timetable` is indexed by the positions of its rows in the table.
    """
    run = [timetable.truck.to_numpy(), pd.factorize(timetable.weekdays)[0]]
    run += [pd.factorize(timetable[date])[0] for date in ("since", "until") if date in timetable]
    several = timetable.departure.groupby(run).transform("nunique").to_numpy() > 1
    for column in others if several.any() else ():
        codes = pd.Series(column.codes[timetable.index])
        differs = several & (codes.groupby(run).transform("nunique").to_numpy() > 1)
        if differs.any() and not ("clock" in holds(column) and not is_numbers(column)):
            rows = np.isin(np.arange(len(column.codes)), timetable.index[differs])
            notes.append(
                f"Sheet {sheet} has several departures for"
                f" {listing(timetable.truck[differs].unique(), 3)}, and all of them count. Column"
                f" {column.place} tells them apart ({listing(texts_in(column, rows), 4)}), but was"
                " not understood. If it says on which days they leave, write weekdays in it."
            )
            return
