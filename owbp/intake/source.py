"""The files that the user brought, read once, and the one table of orders that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from owbp.errors import InputError, Question
from owbp.intake import limits
from owbp.intake.containers import read_sheets
from owbp.intake.meaning import sheets
from owbp.intake.sheet import Sheet
from owbp.intake.tables import Table, realigned, stacked, without_dittos
from owbp.orders import NoRows
from owbp.settings import Settings
from owbp.words import readable

File = str | PathLike[str] | bytes


def content_of(file: File) -> bytes:
    if isinstance(file, bytes):
        return file
    try:
        limits.check_size(Path(file).stat().st_size, limits.FILE_BYTES)
        return Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open {file}: {error.strerror}. Check the path.") from None


def _sheets_of(file: File, encoding: str | None, name: str) -> list[Sheet]:
    try:
        return read_sheets(content_of(file), encoding)
    except Question:
        raise
    except InputError as error:
        raise InputError(f"{name}: {fault}" for fault in error.faults) from None


@dataclass(frozen=True, eq=False)
class Source:
    """The sheets of the order export, of `more` files of that day, and of one with departures."""

    sheets: Sequence[Sheet]
    second_file: Sequence[Sheet] = ()
    more: tuple[tuple[str, Sequence[Sheet]], ...] = ()

    @classmethod
    def open(
        cls, orders: File | Sequence[File], timetable: File | None, encoding: str | None
    ) -> "Source":
        first, *others = [orders] if isinstance(orders, str | bytes | PathLike) else orders
        source = cls(read_sheets(content_of(first), encoding))
        for number, file in enumerate(others, 2):
            name = f"file {number}" if isinstance(file, bytes) else readable(Path(file).name)
            source = source.with_file(name, file, encoding)
        return source if timetable is None else source.with_timetable(timetable, encoding)

    def with_file(self, name: str, file: File, encoding: str | None) -> "Source":
        more = (*self.more, (name, _sheets_of(file, encoding, name)))
        rows = sum(
            len(sheet.rows) for file in (self.sheets, *(s for _, s in more)) for sheet in file
        )
        limits.check_rows(rows)
        return replace(self, more=more)

    def with_timetable(self, file: File, encoding: str | None) -> "Source":
        read = _sheets_of(file, encoding, "Timetable file")
        return replace(self, second_file=[replace(s, name=s.name or "timetable") for s in read])

    def order_table(self, settings: Settings) -> Table:
        tables: dict[str, Table] = {}
        empty = None
        for name, file in (("the first file" if self.more else "", self.sheets), *self.more):
            try:
                chosen = sheets.with_orders(file, settings)
            except NoRows as error:
                empty = error
                continue
            others = self.second_file or [
                s for s in file if s.name not in {t.sheet.name for t in chosen}
            ]
            for table in chosen:
                whole = without_dittos(realigned(table))
                whole = sheets.with_order_headers(whole, others, settings, bool(self.second_file))
                part = ", ".join(filter(None, [name, table.sheet.name]))
                tables[f"{part} ({len(tables) + 1})" if part in tables else part] = whole
        if not tables:
            assert empty
            raise empty
        first, *rest = tables.values()
        return stacked([first, *rest], tuple(tables)) if rest else first

    def timetable(self, orders: Table, settings: Settings) -> Table | None:
        """A second table that gives the departures of the trucks."""
        spent = () if orders.sheet.looked_up_by else orders.sheet.borrowed.values()
        if self.second_file and spent:
            return None
        used = {orders.sheet.name, *settings.file.sheets, *spent}
        others = self.second_file or [s for s in self.sheets if s.name not in used]
        return sheets.timetable_beside(
            orders, others, settings, brought_for_it=bool(self.second_file)
        )
