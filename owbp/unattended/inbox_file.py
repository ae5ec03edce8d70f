"""A file in the inbox, read far enough to tell whether it is an export or only a piece of one."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from owbp.day import Workday
from owbp.errors import InputError, Question
from owbp.intake import Source, read_orders
from owbp.orders import NoRows, Orders, name_key, no_orders
from owbp.settings import Settings

Lines = Counter[tuple[str, str, str]]  # per order, truck and zone
QUESTIONS = 8  # at most, per file


class FileStamp(NamedTuple):
    written: float
    size: int


@dataclass(frozen=True, eq=False)
class InboxFile:
    name: str
    look: FileStamp
    content: bytes = field(repr=False)
    lines: Lines | None  # None if it holds no table of orders
    columns: frozenset[str]  # the roles that its columns have

    @classmethod
    def read(cls, name: str, look: FileStamp, content: bytes, settings: Settings) -> "InboxFile":
        if (orders := _orders(content, settings)) is None:
            return cls(name, look, content, None, frozenset())
        return cls(name, look, content, _counted(orders.lines), frozenset(orders.headers))

    def adds_to(self, parts: "list[InboxFile]") -> bool:
        """Whether it is one more part: it has their columns, and most of its lines are not theirs.

        Parts may share some, since an order can go on in the next part.
        """
        alike = all(
            p.lines is not None and (not p.lines or p.columns == self.columns) for p in parts
        )
        if not (self.lines and alike):
            return False
        return (self.lines - lines_of(parts)).total() > self.lines.total() / 2

    def is_replaced_by(self, parts: "list[InboxFile]") -> bool:
        """Whether they surely have all its lines. Without order numbers, only a copy shows that."""
        if any(part.content.startswith(self.content) for part in parts):
            return True
        lines = self.lines
        return lines is not None and all(key[0] for key in lines) and not lines - lines_of(parts)


def lines_of(files: list[InboxFile]) -> Lines:
    return sum((file.lines for file in files if file.lines), Lines())


def lines_last_exported(workday: Workday) -> Lines:
    """The day's lines that its newest export had."""
    rows = workday.progress.wanted_rows
    rows = rows[rows.row > 0]
    trucks, zones = workday.trucks.name.to_numpy(), pd.Index(workday.zones)
    return _counted(rows.assign(truck=trucks[rows.truck], zone=zones[rows.zone]))


def _counted(rows: pd.DataFrame) -> Lines:
    found = Lines()
    columns = (rows[name].tolist() for name in ("order", "truck", "zone", "lines"))
    for order, truck, zone, lines in zip(*columns, strict=True):
        found[order, name_key(truck), name_key(zone)] += lines
    return found


def _orders(content: bytes, settings: Settings) -> Orders | None:
    """Any answer to a question will do for comparing files. It is asked when they are taken."""
    for _ in range(QUESTIONS):
        try:
            return read_orders(Source.open(content, None, settings.file.encoding), settings)
        except Question as question:
            try:
                settings = settings.changed(next(iter(question.answers.values()), {}))
            except InputError:
                break
        except NoRows:
            return no_orders()
        except Exception:  # taking the file meets the same fault, and reports it
            break
    return None
