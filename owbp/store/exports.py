"""The exports that have come in: what became of each, and those that wait for a person."""

import hashlib
import json
import zlib
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Literal

from owbp.clock import HOUR
from owbp.shift import LastExport
from owbp.store.database import Database
from owbp.store.documents import FORMAT_VERSION, opened
from owbp.words import readable

# `taken`: it is in the plan. `held` and `question`: a supervisor has to decide.
ExportFate = Literal["taken", "repeat", "held", "question", "older", "unusable", "dismissed"]
TO_DECIDE = ("held", "question")
REFUSED = ("older", "unusable")
KEPT = 5000  # records: over three days' worth, at one a minute
WAITS = 20 * HOUR  # at most; after that it is another day's matter
EXTENDED_WITHIN = HOUR


@dataclass(frozen=True)
class Export:
    """Its times are Unix times. `written` is the file's own, where that means something."""

    name: str
    content: bytes = field(repr=False)
    arrived: float
    written: float | None = None
    sizes: tuple[int, ...] = ()  # of the files that follow each other in `content`, if several
    passed_over: tuple[str, ...] = ()  # files that came with it, and may have lines that it lacks

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", readable(self.name))
        object.__setattr__(self, "passed_over", tuple(map(readable, self.passed_over)))

    @property
    def files(self) -> list[bytes]:
        ends = [0, *accumulate(self.sizes or [len(self.content)])]
        return [self.content[start:end] for start, end in pairwise(ends)]

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def taken_at(self) -> float:
        return min(self.arrived, self.written or self.arrived)

    @property
    def facts(self) -> LastExport:
        """What a plan keeps of it."""
        size = len(self.content)
        return LastExport(taken_at=self.taken_at, name=self.name, digest=self.digest, size=size)

    def extends(self, last: LastExport) -> bool:
        """Whether that export, of a short while ago, is only the start of this one."""
        is_soon = 0 <= self.taken_at - last.taken_at <= EXTENDED_WITHIN
        if not (is_soon and 0 < last.size < len(self.content)):
            return False
        return replace(self, content=self.content[: last.size]).digest == last.digest


@dataclass(frozen=True)
class Report:
    """What there is to say about an export."""

    name: str
    lines: tuple[str, ...] = ()  # why it waits, or what it changed
    proposal: tuple[str, ...] = ()  # what accepting it would change
    consent: tuple[str, ...] = ()  # what a person agrees to by accepting it
    answers: dict[str, dict[str, Any]] = field(default_factory=dict)  # to its question
    settings: str | None = None  # as TOML, if it came with its own
    by_hand: bool = False


@dataclass(frozen=True)
class Record:
    id: int
    arrived: float
    written: float | None
    digest: str
    outcome: ExportFate
    waits: bool
    report: Report
    sizes: tuple[int, ...] = ()
    passed_over: tuple[str, ...] = ()

    @property
    def taken_at(self) -> float:
        return min(self.arrived, self.written or self.arrived)


def end_waiting(database: Database, record: Record) -> None:
    with database.writing() as connection:
        connection.execute("UPDATE exports SET waits = 0, content = NULL WHERE id = ?", [record.id])


def note(database: Database, export: Export, outcome: ExportFate, report: Report) -> None:
    """Record an export. One that is taken ends all waiting.

    Any other ends that of its own kind, unless its clock is so far off that nobody would see it.
    """
    waits = outcome in TO_DECIDE or outcome in REFUSED
    ended = () if outcome == "repeat" else REFUSED if outcome in REFUSED else TO_DECIDE + REFUSED
    files = {"sizes": export.sizes or [len(export.content)], "passed_over": export.passed_over}
    document = json.dumps({"version": FORMAT_VERSION, "report": asdict(report), **files})
    content = zlib.compress(export.content, 1) if waits else None
    with database.writing() as connection:
        connection.executemany(
            """UPDATE exports SET waits = 0, content = NULL
            WHERE waits AND (outcome = ? OR digest = ?) AND (? OR abs(arrived - ?) < ?)""",
            [[kind, export.digest, outcome == "taken", export.arrived, WAITS] for kind in ended],
        )
        connection.execute(
            "INSERT INTO exports VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
            [export.arrived, export.written, export.digest, outcome, waits, document, content],
        )
        connection.execute("DELETE FROM exports WHERE id <= last_insert_rowid() - ?", [KEPT])


def recent(database: Database, now: float) -> list[Record]:
    """Those that arrived within `WAITS` of now, in the order in which they were dealt with."""

    def build(document: dict[str, Any]) -> tuple[Any, ...]:
        report = Report(**document["report"])
        lists = {name: tuple(getattr(report, name)) for name in ("lines", "proposal", "consent")}
        files = (tuple(document.get(name, ())) for name in ("sizes", "passed_over"))
        return replace(report, **lists), *files  # type: ignore[arg-type]

    with database.reading() as connection:
        rows = connection.execute(
            """SELECT id, arrived, written, digest, outcome, waits, document FROM exports
            WHERE abs(arrived - ?) < ? ORDER BY id""",
            [now, WAITS],
        ).fetchall()
    return [Record(*row[:-1], *opened(row[-1], build, "The list of exports")) for row in rows]


def last_taken(records: list[Record]) -> Record | None:
    """The export whose orders the plan has."""
    return next((record for record in reversed(records) if record.outcome == "taken"), None)


def waiting(database: Database, now: float) -> list[Record]:
    return [record for record in recent(database, now) if record.waits]


def export_of(database: Database, record: Record) -> Export | None:
    """None once it no longer waits."""
    with database.reading() as connection:
        query = "SELECT content FROM exports WHERE id = ? AND waits"
        row = connection.execute(query, [record.id]).fetchone()
    facts = record.arrived, record.written, record.sizes, record.passed_over
    return row and Export(record.report.name, zlib.decompress(row[0]), *facts)


def dismiss(database: Database, record: Record) -> None:
    with database.writing() as connection:
        connection.execute(
            """UPDATE exports SET outcome = 'dismissed', waits = 0, content = NULL
            WHERE id = ? AND waits""",
            [record.id],
        )
