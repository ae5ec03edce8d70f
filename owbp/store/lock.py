"""Keeps a restore apart from the processes that remember what the database held.

The lock is SQLite's own, on an empty file beside the database. So it works on every system, and
ends with its process.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from owbp.errors import InputError

RESTORE_SECONDS = 600  # for which others wait for a restore to end


def _connect(database: Path, seconds: float) -> sqlite3.Connection:
    database.parent.mkdir(parents=True, exist_ok=True)
    return sqlite3.connect(database.with_suffix(".lock"), seconds, isolation_level=None)


@contextmanager
def in_use(database: Path) -> Iterator[None]:
    """Any number of processes may hold this. A folder that is unusable is reported elsewhere."""
    with ExitStack() as stack:
        with suppress(OSError, sqlite3.Error):
            connection = stack.enter_context(closing(_connect(database, RESTORE_SECONDS)))
            connection.execute("BEGIN")
            connection.execute("SELECT * FROM sqlite_master").fetchall()
        yield


@contextmanager
def alone(database: Path) -> Iterator[None]:
    with closing(_connect(database, 1)) as connection:
        try:
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise InputError(
                "owbp is running on this database. Stop the dashboard, let any other owbp command"
                " end, and restore again. Nothing has been changed."
            ) from None
        yield
