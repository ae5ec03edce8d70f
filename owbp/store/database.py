"""The SQLite file: where it is, its schema, and how it is opened."""

import os
import random
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from urllib.parse import quote

from platformdirs import user_data_path

from owbp.errors import InputError

APPLICATION_ID = int.from_bytes(b"owbp")
OLDEST_SQLITE = (3, 26)
WAIT_SECONDS = 30
NO_SHARED_FILE = {"SQLITE_IOERR_SHMSIZE", "SQLITE_IOERR_SHMOPEN", "SQLITE_FULL"}
LOCKED = {sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED}
OUT_OF_REACH = {  # the disk or the rights are at fault
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_READONLY,
}
# Migration n turns schema version n into n + 1. A released one is never edited.
MIGRATIONS = [
    (
        "CREATE TABLE site (id INTEGER PRIMARY KEY CHECK (id = 1), settings TEXT NOT NULL)",
        "CREATE TABLE scenarios (name TEXT PRIMARY KEY, document TEXT NOT NULL)",
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT, date TEXT NOT NULL, version INTEGER NOT NULL,
            opens REAL NOT NULL, closes REAL NOT NULL, published_at REAL NOT NULL,
            published_by TEXT NOT NULL, document TEXT NOT NULL, UNIQUE (date, version))""",
        """CREATE TABLE plan_sets (
            plan INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE, key TEXT NOT NULL,
            lines REAL NOT NULL, PRIMARY KEY (plan, key))""",
        """CREATE TABLE ticks (
            date TEXT NOT NULL, key TEXT NOT NULL, done_at REAL NOT NULL, done_by TEXT NOT NULL,
            PRIMARY KEY (date, key))""",
    ),
    (
        # `stamp` changes with the document. `counts` is the user's word, or NULL.
        """CREATE TABLE history (
            date TEXT PRIMARY KEY, stamp TEXT NOT NULL, counts INTEGER, document BLOB NOT NULL)""",
    ),
    (
        # `revision` counts the exports that brought progress and no other change.
        "ALTER TABLE plans ADD COLUMN revision INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE plans ADD COLUMN automatic INTEGER NOT NULL DEFAULT 0",
        """CREATE INDEX plan_entries ON plans (
            closes, date, version, opens, published_at, published_by, revision, automatic)""",
        """CREATE TABLE marks (
            date TEXT NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL, value TEXT NOT NULL,
            at REAL NOT NULL, marked_by TEXT NOT NULL, PRIMARY KEY (date, kind, subject))""",
        # `content` is kept only while the export waits for a person.
        """CREATE TABLE exports (
            id INTEGER PRIMARY KEY AUTOINCREMENT, arrived REAL NOT NULL, written REAL,
            digest TEXT NOT NULL, outcome TEXT NOT NULL, waits INTEGER NOT NULL,
            document TEXT NOT NULL, content BLOB)""",
    ),
    ("CREATE TABLE layouts (id INTEGER PRIMARY KEY CHECK (id = 1), document BLOB NOT NULL)",),
    ("DROP TABLE plan_sets",),  # a version's document has its order sets
    (
        """CREATE TABLE site_changes (
            id INTEGER PRIMARY KEY AUTOINCREMENT, at REAL NOT NULL, changed_by TEXT NOT NULL,
            document BLOB NOT NULL)""",
    ),
]


class StoreError(InputError):
    """The database cannot be used. It has not been changed."""


class NotOurs(sqlite3.DatabaseError):
    """The file may be sound, but owbp did not write it."""


def default_path() -> Path:
    folder = os.environ.get("OWBP_DATA_DIR") or user_data_path("owbp", appauthor=False)
    return Path(folder).expanduser().absolute() / "owbp.sqlite3"


def refuse_old_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise StoreError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and owbp's database needs"
            f" {'.'.join(map(str, OLDEST_SQLITE))} or later. Install a newer Python or SQLite."
        )


def uri_of(path: PurePath) -> str:
    """SQLite's name for an absolute path. It allows no host, so that of a share is in the path."""
    text = path.as_posix()
    rooted = text if text.startswith("/") else f"/{text}"
    return f"file://{quote(os.fsencode(rooted), safe='/:')}"


def connect(path: Path, mode: str, *, alone: bool = False) -> sqlite3.Connection:
    """A connection that is `alone` locks others out, and so needs no file to share with them.

    Only the last connection to close writes the log back. A checkpoint beside another's write can
    damage the database in SQLite before 3.51.3 (sqlite.org/wal.html#walresetbug).
    """
    uri = f"{uri_of(path.absolute())}?mode={mode}"
    connection = sqlite3.connect(uri, uri=True, timeout=WAIT_SECONDS, isolation_level=None)
    if alone:
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
    connection.execute("PRAGMA wal_autocheckpoint = 0")
    return connection


def connect_even_if_full(path: Path, mode: str) -> sqlite3.Connection:
    """On a full disk SQLite cannot make its shared file. Then readers take turns without it."""
    give_up, alone = time.monotonic() + WAIT_SECONDS, False
    while True:
        connection = connect(path, "rw", alone=True) if alone else connect(path, mode)
        try:
            if alone:  # two that wait with a lock each would wait for each other
                connection.execute("PRAGMA busy_timeout = 0")
            _version(connection)
        except sqlite3.Error as error:
            connection.close()
            if alone and _code(error) in LOCKED and time.monotonic() < give_up:
                time.sleep(random.uniform(0.001, 0.02))
            elif not alone and getattr(error, "sqlite_errorname", "") in NO_SHARED_FILE:
                alone = True
            else:
                raise
        else:
            return connection


def _write_ahead(connection: sqlite3.Connection) -> None:
    """Turn the write-ahead log on. SQLite does not wait for another process that does the same."""
    give_up = time.monotonic() + WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if _code(error) not in LOCKED or time.monotonic() > give_up:
                raise
            time.sleep(random.uniform(0.001, 0.02))
        else:
            return


def verify(connection: sqlite3.Connection, check: str = "integrity_check") -> None:
    """Raises `sqlite3.DatabaseError` unless this is a sound database of ours."""
    if not _has_tables(connection):
        raise NotOurs("it is empty")
    if connection.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
        raise NotOurs("it belongs to another program")
    if connection.execute(f"PRAGMA {check}(1)").fetchone() != ("ok",):
        raise sqlite3.DatabaseError("it fails its integrity check")


class Database:
    """Opening checks the file and brings its schema up to date."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or default_path()
        refuse_old_sqlite()
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if self.path.exists():
                with closing(connect_even_if_full(self.path, "ro")) as connection:
                    if _has_tables(connection):
                        verify(connection, "quick_check")
                    self._refuse_newer(connection)
            with closing(connect_even_if_full(self.path, "rwc")) as connection:
                _write_ahead(connection)
                if _version(connection) == len(MIGRATIONS):
                    return
        with self.writing() as connection:
            version = _version(connection)
            for statement in (s for migration in MIGRATIONS[version:] for s in migration):
                connection.execute(statement)
            if version < len(MIGRATIONS):
                connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._explained(), closing(connect_even_if_full(self.path, "rw")) as connection:
            self._refuse_newer(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is on disk when the block ends."""
        with self.reading() as connection:
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    def _refuse_newer(self, connection: sqlite3.Connection) -> None:
        if (version := _version(connection)) > len(MIGRATIONS):
            raise StoreError(
                f"The database {self.path} was written by a newer owbp (schema {version}; this one"
                f" reads up to {len(MIGRATIONS)}). It has not been changed. Update owbp."
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise StoreError(
                f"The database {self.path} {_what_is_wrong(self.path, error)}"
            ) from error


def _what_is_wrong(path: Path, error: sqlite3.Error | OSError) -> str:
    """The cause and the remedy. Only SQLite's own check can call the file damaged."""
    code = _code(error)
    if isinstance(error, NotOurs):
        return (
            f"is not owbp's: {error}. It has not been changed. Set OWBP_DATA_DIR to another folder."
        )
    if code in LOCKED:
        return "is locked by another program. Nothing has changed. Close that, and try again."
    if isinstance(error, OSError) or code in OUT_OF_REACH:
        return (
            f"cannot be used: {error}. Check that its folder can be written and that the disk is"
            " not full, or set OWBP_DATA_DIR to another folder."
        )
    if _fails_its_check(path):
        return (
            "is damaged: it fails SQLite's integrity check. It has not been changed. Put a backup"
            " in its place with owbp restore, or move it away to start afresh."
        )
    return (
        f"refused this step: {error}. Nothing has changed, and there is no need to replace it."
        " If this happens again, report it as a fault in owbp."
    )


def _fails_its_check(path: Path) -> bool:
    try:
        with closing(connect(path, "ro")) as connection:
            return connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",)
    except sqlite3.Error as error:
        return _code(error) not in LOCKED | OUT_OF_REACH


def _code(error: Exception) -> int:
    """SQLite's primary result code, or 0 if the error is not SQLite's own."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _has_tables(connection: sqlite3.Connection) -> bool:
    return connection.execute("SELECT count(*) FROM sqlite_master").fetchone() != (0,)


def _version(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]
