"""Keeps processes apart: a restore from those that use the database, and two that do one job.

A lock is SQLite's own, on an empty file beside the database. So it works on every system, and
ends with its process.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from pathlib import Path

from owbp.errors import InputError

RESTORE_SECONDS = 600  # for which others wait for a restore to end
TURN_SECONDS = 20


def _connect(database: Path, seconds: float, suffix: str = ".lock") -> sqlite3.Connection:
    database.parent.mkdir(parents=True, exist_ok=True)
    return sqlite3.connect(database.with_suffix(suffix), timeout=seconds, isolation_level=None)


@contextmanager
def in_use(database: Path) -> Iterator[None]:
    """Any number of processes may hold this. A folder that is unusable is reported elsewhere."""
    with ExitStack() as stack:
        with suppress(OSError, sqlite3.Error):
            connection = stack.enter_context(closing(_connect(database, RESTORE_SECONDS)))
            connection.execute("BEGIN")
            connection.execute("SELECT * FROM sqlite_master").fetchall()
        yield


def alone(database: Path) -> AbstractContextManager[None]:
    """For a restore: no process has the database `in_use`."""
    refusal = (
        "owbp is running on this database. Stop the dashboard, let any other owbp command end, and"
        " restore again. Nothing has been changed."
    )
    return _exclusive(_connect(database, 1), refusal)


def in_turn(database: Path, job: str) -> AbstractContextManager[None]:
    """One process at a time does this job. It holds up nobody who reads or writes the database."""
    refusal = f"Another owbp process is stuck on the {job}. Check that its drive answers."
    return _exclusive(_connect(database, TURN_SECONDS, f".{job}.lock"), refusal)


@contextmanager
def _exclusive(connection: sqlite3.Connection, refusal: str) -> Iterator[None]:
    with closing(connection):
        try:
            connection.execute("PRAGMA journal_mode = OFF")  # so that a full disk is no obstacle
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise InputError(refusal) from None
        yield
