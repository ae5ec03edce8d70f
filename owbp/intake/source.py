"""The files that the user brought, read once, and which of their tables is which."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from owbp.errors import Fault, InputError, Question
from owbp.intake import limits
from owbp.intake.containers import read_sheets
from owbp.intake.meaning.roles import named_headers
from owbp.intake.sheet import Sheet
from owbp.intake.tables import Table, find_table
from owbp.orders import NoRows, name_key
from owbp.settings import Settings
from owbp.words import count, listing

File = str | PathLike[str] | bytes


def content_of(file: File) -> bytes:
    if isinstance(file, bytes):
        return file
    try:
        limits.check_size(Path(file).stat().st_size, limits.FILE_BYTES)
        return Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open {file}: {error.strerror}. Check the path.") from None


@dataclass(frozen=True, eq=False)
class Source:
    """The sheets of the order export, and of a second file with departures if there is one."""

    sheets: Sequence[Sheet]
    second_file: Sequence[Sheet] = ()

    @classmethod
    def open(cls, orders: File, timetable: File | None, encoding: str | None) -> "Source":
        source = cls(read_sheets(content_of(orders), encoding))
        return source if timetable is None else source.with_timetable(timetable, encoding)

    def with_timetable(self, file: File, encoding: str | None) -> "Source":
        try:
            sheets = read_sheets(content_of(file), encoding)
        except Question:
            raise
        except InputError as error:
            raise InputError(f"Timetable file: {fault}" for fault in error.faults) from None
        return replace(self, second_file=[replace(s, name=s.name or "timetable") for s in sheets])

    def order_table(self, settings: Settings) -> Table:
        tables = [_table(sheet, settings) for sheet in self.sheets]
        wanted = name_key(settings.file.sheet or "")
        if chosen := [t for t in tables if wanted and name_key(t.sheet.name) == wanted]:
            return _with_rows(chosen[0])

        def having(*roles: str) -> list[Table]:
            return [table for table in tables if _roles(table, settings).intersection(roles)]

        tables = [table for table in tables if len(table.rows)] or tables
        tables = [table for table in tables if not table.sheet.hidden] or tables
        tables = having("truck", "order") or tables
        tables = having("zone", "zones", "bin", "lines") or having("order", "entered") or tables
        tables = having("departure", "entered") or tables
        if len(tables) > 1:
            raise Question(
                "Several sheets could hold the orders. Which one is it?",
                {
                    f"{t.sheet.name} ({count(len(t.rows), 'row')})": {"file.sheet": t.sheet.name}
                    for t in tables
                },
            )
        return _with_rows(tables[0])

    def departure_table(self, orders: Table, settings: Settings) -> Table | None:
        """A second table that gives the departures of the trucks or orders."""
        for sheet in self.second_file or self.sheets:
            if sheet is orders.sheet:
                continue
            table = _table(sheet, settings)
            roles = _roles(table, settings)
            own_zones = not self.second_file and roles & {"zone", "bin"}
            if roles >= {"truck", "departure"} and not own_zones and len(table.rows):
                return table
        if self.second_file:
            headers = find_table(self.second_file[0]).headers
            raise InputError(
                f"The timetable file needs a Truck and a Departure column, but has"
                f" {listing(headers)}. Rename its columns."
            )
        return None


def _table(sheet: Sheet, settings: Settings) -> Table:
    return find_table(sheet, [h for hs in named_headers(settings.columns).values() for h in hs])


def _roles(table: Table, settings: Settings) -> set[str]:
    named = named_headers(settings.columns)
    return table.roles | {role for role in named if any(map(table.find, named[role]))}


def _with_rows(table: Table) -> Table:
    if np.median(np.count_nonzero(table.sheet.codes[:1000], axis=1)) < 2 and not table.roles:
        raise InputError(
            "The file holds no table of orders. It needs a header row and, under it, a row per"
            " order line. The template shows how."
        )
    if not len(table.rows):
        message = "there are no rows under the header. Export the orders again."
        raise NoRows([Fault(message, table.sheet.name, int(table.sheet.rows[-1]))])
    return table
