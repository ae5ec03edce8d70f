"""Reading the departures of a timetable in a second sheet or file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.clock import DATED, Moments
from owbp.errors import Fault, InputError
from owbp.intake.meaning import day_of_rows
from owbp.intake.meaning.companions import Columns, as_one_each, halves_of_the_day
from owbp.intake.meaning.day_columns import (
    DayColumn,
    day_columns,
    times_only,
    with_their_days,
    without,
)
from owbp.intake.meaning.day_of_rows import NOT_NAMED
from owbp.intake.meaning.timetable_table import timetable_roles, unused_notes, without_a_role
from owbp.intake.meaning.truck_facts import DATES, FACT_ROLES, read_facts, recognised_notes
from owbp.intake.sheet import Cell, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import group_namer, read_names, read_times, weekdays
from owbp.notes import aside
from owbp.orders import PART, Furniture
from owbp.settings import TRUCK_FACTS, Settings
from owbp.weekdays import ALL_WEEK, Days, days_text
from owbp.words import listing

NO_TIMETABLE = pd.DataFrame({"truck": [], "departure": [], "cutoff": [], "weekdays": []})
_DAY_AND_TIME = re.compile(r"([^\W\d][^\d]*?)[\s,:]+(\d\d?[:.hu]\d\d(?::\d\d)?(?: ?[a-zA-Z.]+)?)")
_NOT_A_MARK = '"{}" does not say whether the truck leaves. Write x if so, and else nothing.'


def read_timetable(
    table: Table, key: str, settings: Settings, notes: list[str], *, is_unattended: bool
) -> pd.DataFrame:
    """As `Orders.timetable` has it. The orders have found their trucks by column `key`, if any."""
    by_day, roles = day_columns(table, settings), timetable_roles(table, settings)
    if "truck" not in roles:
        return NO_TIMETABLE
    if by_day and table.sheet.parts:
        raise InputError(
            f"Sheets {listing(table.sheet.parts)} give weekdays both in their names and in their"
            " headers. Put the whole timetable on one sheet."
        )
    rest = without(table, by_day)
    columns = as_one_each(rest, {role: list(map(rest.column, own)) for role, own in roles.items()})
    halves = tuple(halves_of_the_day(rest))
    others = without_a_role(rest, roles | {"key": (key,), "halves": halves})
    reading, truck = _Reading(table, settings, notes), columns["truck"][0]
    ledger, rows = reading.ledger, np.arange(len(table.rows))
    ledger.set_aside(truck.map(lambda cell: cell == truck.header), Furniture.HEADER)
    has_times = "departure" in columns or any(each.holds == "departure" for each in by_day)
    if not has_times:
        columns["departure"] = [replace(truck, codes=np.zeros_like(rows), values=[""])]
    days, source = None, ""
    if not by_day:
        columns, days, source = reading.days_of_rows(columns, others)
    # A truck with several rows may be named in the first only.
    parent = day_of_rows.above(truck.filled) if days or roles.keys() & DATES else rows
    truck = truck.inheriting(parent)
    ledger.set_aside(~truck.filled, "no truck")
    said = {role: columns[role][0].inheriting(parent) for role in FACT_ROLES if role in columns}
    facts = read_facts(said, truck, table, ledger, settings, notes, is_unattended=is_unattended)

    if by_day:
        parts = list(reading.by_columns(columns, by_day))
        source = f"the headers {listing((each.column.header for each in by_day), 7)}"
    else:
        parts = [reading.runs(columns, days or [NOT_NAMED] * len(rows))]
    reading.refuse_faults(truck)
    runs = _with_facts(pd.concat(parts), facts, by_day=bool(by_day), has_times=has_times)
    runs = runs[ledger.work[runs.index]]
    names = read_names(truck, notes, group_namer(settings.truck_groups))
    runs.insert(0, "truck", np.array(names, object)[runs.index])
    pairs = zip(runs.weekdays, runs.departure, strict=True)
    runs["weekdays"] = pd.array([NOT_NAMED if at >= DATED else own for own, at in pairs], object)

    sheets = table.sheet.parts or [table.sheet.name]
    notes += table.sheet.notes
    taken = (
        f"{'Departures' if has_times else 'Facts about the trucks'} were taken from"
        f" sheet{'s' * (len(sheets) > 1)} {listing(sheets)}"
        + (f", by the weekdays in {source}." if source else ".")
    )
    notes.append(aside(taken))
    notes += recognised_notes(table, settings)
    notes += _replaced(runs)
    notes += _by_other_days(rest.column(key), runs) if key in rest.headers else []
    day_of_rows.unexplained(reading.may_be_weekdays(others), runs, sheets[0], notes)
    notes += unused_notes(others, roles, settings)
    return runs.drop_duplicates()


def _with_facts(
    runs: pd.DataFrame, facts: pd.DataFrame, *, by_day: bool, has_times: bool
) -> pd.DataFrame:
    """Both are indexed by row. A row without a departure stays, once, for what else it says."""
    leaving = runs.dropna(subset="departure")
    rest = runs[~runs.index.duplicated()].reindex(facts.index.difference(leaving.index))
    if by_day:
        rest = rest.assign(weekdays=pd.array([NOT_NAMED] * len(rest), object))
    says = facts.loc[rest.index].filter(TRUCK_FACTS).notna().any(axis=1)
    rest = rest[says | (rest.cutoff.notna() & (not has_times))]
    return pd.concat([leaving, rest]).join(facts).sort_index(kind="stable")


def _by_other_days(key: Column, runs: pd.DataFrame) -> list[str]:
    """A warning, if the customers of one truck do not all have the same departures."""
    own = pd.Series(runs.groupby(list(runs.columns), dropna=False, sort=False).ngroup().to_numpy())
    each = own.groupby([runs.truck.to_numpy(), key.codes[runs.index]]).agg(frozenset)
    kinds = each.groupby(level=0).nunique()
    said = (
        f"The days or times of {listing(kinds.index[kinds > 1], 4)} differ from one {key.header} to"
        " the next, and all of them count for each. If that is wrong, give each run its own name."
    )
    return [said] if (kinds > 1).any() else []


def _replaced(runs: pd.DataFrame) -> list[str]:
    runs = runs.dropna(subset="departure")
    named = runs.weekdays.map(len) > 0
    both = runs[named & runs.truck.isin(runs.truck[~named])]
    trucks = dict.fromkeys(f"{run.truck} ({days_text(run.weekdays)})" for run in both.itertuples())
    said = "A departure for a named weekday replaces, on that day, the truck's usual ones"
    return [f"{said}: {listing(trucks, 4)}."] if trucks else []


class _Reading:
    """Reads a timetable's columns, and keeps the faults in their rows."""

    def __init__(self, table: Table, settings: Settings, notes: list[str]) -> None:
        self.table, self.settings, self.notes = table, settings, notes
        self.ledger = Ledger(table.rows)

    def refuse_faults(self, truck: Column) -> None:
        if not self.ledger.sound.all():
            sheets = self.table.sheet.parts or [self.table.sheet.name]
            names = dict(zip(self.table.rows, truck.map(text_of, object), strict=True))
            raise InputError(
                Fault(
                    f"{f.fault} It is the row of {names[f.row] or 'no truck'}.",
                    sheets[f.row // PART],
                    f.row % PART,
                    f.column,
                )
                for f in self.ledger.left_out().query("fault != ''").itertuples()
            )

    def may_be_weekdays(self, others: Sequence[Column]) -> list[Column]:
        if self.settings.timetable_columns.weekdays is not None:
            return []
        ruled_out = set(map(self.table.find, self.settings.file.not_weekdays))
        return [column for column in others if column.header not in ruled_out]

    def days_of_rows(
        self, columns: Columns, others: list[Column]
    ) -> tuple[Columns, list[Days] | None, str]:
        """The columns with bare times, each row's weekdays if it has any, and where those stand."""
        table, settings, truck = self.table, self.settings, columns["truck"][0]
        *dates, departure = columns["departure"]
        column = columns.get("weekdays", [None])[0] or day_of_rows.weekday_column(
            self.may_be_weekdays(others), truck, self.ledger.work, settings
        )
        if column:
            others[:] = [other for other in others if other is not column]
        elif table.sheet.parts:
            return columns, day_of_rows.days_of_sheets(table, settings, self.notes), "their names"
        elif self._names_days(before := departure.changed(lambda cell: _day_and_time(cell)[0])):
            column = replace(before, codes=np.where(before.map(bool), before.codes, 0))
            departure = departure.changed(lambda cell: _day_and_time(cell)[1])
        elif not (column := day_of_rows.headings(truck, departure.filled, settings)):
            return columns, None, ""
        days = day_of_rows.read_days(column, truck, self.ledger, settings, self.notes)
        if table.sheet.parts:
            of_sheets = day_of_rows.days_of_sheets(table, settings, self.notes)
            days = [own or of_sheet for own, of_sheet in zip(days, of_sheets, strict=True)]
        departure = departure.changed(lambda cell: "" if _is_word_for_none(cell) else cell)
        return columns | {"departure": [*dates, departure]}, days, f"column {column.place}"

    def _names_days(self, column: Column) -> bool:
        texts = {str(cell) for cell in column.values[:200] if cell}
        return bool(weekdays.ways_to_read(texts, self.settings))

    def runs(self, columns: Columns, days: Sequence[Days]) -> pd.DataFrame:
        times = self._times({r: columns[r] for r in ("departure", "cutoff") if r in columns})
        return pd.DataFrame(
            {
                "departure": times["departure"],
                "cutoff": times.get("cutoff", np.nan),
                "weekdays": pd.Series(days, dtype=object),
            }
        )

    def _times(self, columns: Columns) -> dict[str, Moments]:
        times = read_times(columns, self.settings, self.table.sheet.counts_from_1904, self.notes)
        for read in times.values():
            read.report(self.ledger)
        return {role: read.moment for role, read in times.items()}

    def by_columns(self, columns: Columns, by_day: Sequence[DayColumn]) -> Iterator[pd.DataFrame]:
        """The runs of each weekday's column, and then those of a column for all days."""
        found = list(with_their_days(by_day, self.settings, self.notes))
        kinds, rows = {each.holds for each in by_day}, len(self.table.rows)
        cutoffs = {d: each.column for each, days in found if each.holds == "cutoff" for d in days}
        marked = (each.column for each in by_day if each.holds == "marks")
        marks = weekdays.marks_of({cell for column in marked for cell in column.values})
        for (column, _, kind), days in found:
            own = dict(columns)
            if min(days) in cutoffs:
                own["cutoff"] = [times_only(cutoffs[min(days)])]
            if kind == "departure":
                for part in _each_time(times_only(column)):
                    yield self.runs(own | {"departure": [part]}, [days] * rows)
            elif kind == "marks" and marks is None:
                self._check_marks(column)
            elif kind == "marks":
                yield self.runs(own, [days] * rows)[column.map(lambda c: bool(marks and marks[c]))]
            elif kinds == {"cutoff"}:
                yield self.runs(own, [days] * rows)
        if "departure" in columns and "marks" not in kinds:
            usual = [_usual_days(found, row) for row in range(rows)]
            runs = self.runs(columns, [days or NOT_NAMED for days in usual])
            yield runs[[days is not None for days in usual]]

    def _check_marks(self, column: Column) -> None:
        """Some marks are unknown, or there are both noughts and crosses."""

        def is_unclear(cell: Cell) -> bool:
            return cell in ("o", "O") or weekdays.marks_of([cell]) is None

        self.ledger.fault(column.map(is_unclear), "unreadable mark", column, _NOT_A_MARK.format)


def _usual_days(found: Sequence[tuple[DayColumn, Days]], row: int) -> Days | None:
    """Those of a row's departure for all days: none named, unless a day's cell rules it out."""
    cells = [
        (each.column.values[each.column.codes[row]], days)
        for each, days in found
        if each.holds == "departure"
    ]
    if not any(weekdays.says_no_run(cell) for cell, _ in cells):
        return NOT_NAMED
    return ALL_WEEK.difference(*(days for cell, days in cells if cell != "")) or None


def _is_word_for_none(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "0" and weekdays.says_no_run(cell)


def _day_and_time(cell: Cell) -> tuple[str, Cell]:
    """The two parts of `Sat 10:00`."""
    found = _DAY_AND_TIME.fullmatch(cell) if isinstance(cell, str) and len(cell) < 60 else None
    return (found[1], found[2]) if found else ("", cell)


def _each_time(column: Column) -> Iterator[Column]:
    """A column for each of the times that a cell lists, as in `10:00, 16:00`."""

    def times(cell: Cell) -> Sequence[Cell]:
        parts = re.split(r"\s*[,;&+/\n]\s*|\s+(?=\d)", cell) if isinstance(cell, str) else []
        return parts if len(parts) > 1 and all(":" in part for part in parts) else [cell]

    listed = [times(cell) for cell in column.values]
    for at in range(max(map(len, listed))):
        yield replace(column, values=[own[at] if at < len(own) else "" for own in listed])
