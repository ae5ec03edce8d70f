"""Copies of the database: making one, and putting one back."""

import os
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from owbp.errors import InputError
from owbp.resources import draft_in
from owbp.store import lock
from owbp.store.database import (
    MIGRATIONS,
    Database,
    connect,
    connect_even_if_full,
    refuse_old_sqlite,
    verify,
)

COMPANIONS = ("-wal", "-shm", "-journal")
DATED = "owbp-????-??-??-??????.sqlite3"


def dated_name() -> str:
    return time.strftime("owbp-%Y-%m-%d-%H%M%S.sqlite3")


def back_up(database: Path, target: Path) -> None:
    """A checked copy, which appears whole or not at all. Others go on writing meanwhile."""
    refuse_old_sqlite()
    if os.path.lexists(target):
        raise InputError(f"{target} exists already. Choose a new name.")
    with _explained(f"No backup of {database} was written to {target}"), _draft(target) as draft:
        _checked_copy(database, draft)
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.rename(target)


def keep_newest(folder: Path, count: int) -> None:
    """Only backups with a `dated_name` are deleted."""
    with _explained(f"The older backups in {folder} cannot be deleted"):
        for older in sorted(folder.glob(DATED))[:-count]:
            older.unlink()


def restore(copy: Path, database: Path) -> Path | None:
    """Returns where the database that was replaced is kept, if there was one."""
    refuse_old_sqlite()
    with _explained(f"{copy} was not restored"):
        if not copy.is_file():
            raise InputError(f"There is no file {copy}. Check the path.")
        if database.exists() and copy.samefile(database):
            raise InputError(f"{copy} is the database itself. Name a backup.")
        with lock.alone(database), _draft(database) as draft:
            _checked_copy(copy, draft)
            _bring_up_to_date(draft)
            kept = _set_aside(database)
            with closing(connect(database, "rwc")) as connection:
                _copy(draft, connection)  # one transaction, and the file keeps its owner
    return kept


def _copy(source: Path, target: sqlite3.Connection) -> None:
    with closing(connect_even_if_full(source, "ro")) as old:
        old.backup(target, progress=_give_up_if_busy)


def _give_up_if_busy(status: int, *_: int) -> None:
    """SQLite has waited already, and Python would try again for ever."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise sqlite3.OperationalError("another program has locked the database")


def _checked_copy(source: Path, draft: Path) -> None:
    """One file that needs no other, without the remains of what was deleted.

    It is opened alone, since it may be on a share, where SQLite's shared memory does not work.
    """
    with closing(connect(draft, "rwc", alone=True)) as connection:
        _copy(source, connection)
        verify(connection)
        connection.execute("PRAGMA journal_mode = DELETE")
        connection.execute("VACUUM")


def _bring_up_to_date(draft: Path) -> None:
    names = "SELECT name FROM sqlite_master"
    with closing(sqlite3.connect(":memory:")) as fresh, closing(connect(draft, "rw")) as given:
        if given.execute("PRAGMA user_version").fetchone()[0] > len(MIGRATIONS):
            raise sqlite3.DatabaseError("it was written by a newer owbp")
        Database(draft)
        for statement in (s for migration in MIGRATIONS for s in migration):
            fresh.execute(statement)
        if set(fresh.execute(names)) - set(given.execute(names)):
            raise sqlite3.DatabaseError("some of its tables are missing")


def _set_aside(database: Path) -> Path | None:
    """A sound database is copied. A damaged one is moved as it is, with its write-ahead log."""
    stamp = f"{time.strftime('%Y-%m-%d-%H%M%S')}-{secrets.token_hex(2)}"
    kept = database.with_name(f"replaced-{stamp}.sqlite3")
    if _is_sound(database):
        back_up(database, kept)
    else:
        for ending in ("", *COMPANIONS):
            with suppress(FileNotFoundError):
                Path(f"{database}{ending}").rename(f"{kept}{ending}")
    return kept if kept.exists() else None


def _is_sound(database: Path) -> bool:
    if not database.exists():
        return False
    try:
        with closing(connect(database, "ro")) as connection:
            verify(connection)
    except sqlite3.OperationalError:
        raise  # the disk or the rights are at fault, not the file
    except sqlite3.DatabaseError:
        return False
    return True


@contextmanager
def _draft(beside: Path) -> Iterator[Path]:
    draft = draft_in(beside.parent)
    try:
        yield draft
    finally:
        for ending in ("", *COMPANIONS):
            with suppress(OSError):
                Path(f"{draft}{ending}").unlink()


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except (sqlite3.OperationalError, OSError) as error:
        raise InputError(
            f"{failure}: {error}. Check that the folder can be written and that the disk is not"
            " full."
        ) from error
    except sqlite3.DatabaseError as error:
        raise InputError(f"{failure}: {error}. Nothing has been changed.") from error
