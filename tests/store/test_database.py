import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from owbp import Settings
from owbp.advice import Move, WhatIf
from owbp.store import database as module
from owbp.store import floor, plans, site
from owbp.store.database import Database, StoreError

DUMP = Path(__file__).parents[1] / "released/b51ce1b/small-database.sql"


def run(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


@pytest.fixture
def version_1(tmp_path):
    """A database as schema 1 wrote it. Never regenerate the dump: every release must open it."""
    return run(tmp_path / "old.sqlite3", DUMP.read_text("utf-8"))


def assert_whole(database):
    assert site.load_settings(database).docks == 4
    assert site.load_scenarios(database) == {
        "Early": WhatIf(name="Early", moves=[Move(trucks=["Lyon"], cutoff=-60)])
    }
    latest, first = (plans.load(database, entry) for entry in plans.entries(database))
    assert [(row.truck, row.part, row.lines, row.wave) for row in latest.plan.rows.values()] == [
        ("Lyon", 0, 2, "06:00"), ("Metz", 0, 1, "08:00"), ("Lyon", -1, 1, "09:00"),
    ]  # fmt: skip
    assert latest.plan.workday.progress.orders[0] == {"007": 2}
    assert list(floor.status(database, first).done) == [True, False]


def test_schema_1_opens_whole(version_1):
    assert_whole(Database(version_1))


def test_a_migration_runs_once_and_keeps_everything(version_1, monkeypatch):
    monkeypatch.setattr(
        module, "MIGRATIONS", [*module.MIGRATIONS, ("ALTER TABLE ticks ADD COLUMN note",)]
    )
    Database(version_1)
    assert_whole(Database(version_1))


def test_a_migration_that_fails_changes_nothing(version_1, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(module, "MIGRATIONS", [*module.MIGRATIONS, ("DROP TABLE ticks", "nonsense")])
        with pytest.raises(StoreError):
            Database(version_1)
    assert_whole(Database(version_1))


def scramble(path):
    content = path.read_bytes()
    path.write_bytes(content[:8192] + b"\x0d\xff" * 2048 + content[12288:])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: run(path, "PRAGMA user_version = 99"), "newer owbp"),
        (
            lambda path: run(path, "PRAGMA application_id = 0"),
            "is not owbp's: it belongs to another program",
        ),
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (scramble, "damaged"),
    ],
)
def test_a_damaged_or_newer_database_is_explained_and_never_overwritten(version_1, spoil, message):
    spoil(version_1)
    before = version_1.read_bytes()
    with pytest.raises(StoreError, match=message):
        Database(version_1)
    assert version_1.read_bytes() == before


@pytest.mark.parametrize(
    ("statement", "values", "cause"),
    [
        ("INSERT INTO marks VALUES ('', '', ?, '', 0, '')", [float("nan")], "marks.subject"),
        ("INSERT INTO site VALUES (2, '')", [], "CHECK constraint"),
        ("INSERT INTO site VALUES (1, ?)", [object()], "binding parameter"),
        ("SELECT * FROM nowhere", [], "no such table"),
    ],
)
def test_a_refused_statement_blames_neither_the_file_nor_the_disk(
    version_1, statement, values, cause
):
    database = Database(version_1)
    with pytest.raises(StoreError) as refusal, database.writing() as connection:
        connection.execute("DELETE FROM ticks")
        connection.execute(statement, values)
    said = str(refusal.value).replace(str(version_1), "")
    assert cause in said and "no need to replace it" in said
    assert not any(word in said for word in ("damaged", "restore", "disk"))
    assert_whole(database)


def test_damage_that_comes_while_it_is_open_is_called_damage(version_1):
    database = Database(version_1)
    version_1.write_bytes(version_1.read_bytes()[:9000])
    with pytest.raises(StoreError, match="is damaged"):
        plans.entries(database)


def test_a_lock_and_a_full_disk_are_each_named(version_1):
    database = Database(version_1)
    locked = pytest.raises(StoreError, match="is locked by another program")
    with database.writing(), locked, database.reading() as second:
        second.execute("PRAGMA busy_timeout = 0")
        second.execute("DELETE FROM ticks")
    with pytest.raises(StoreError, match="disk is not full"), database.writing() as connection:
        connection.execute("PRAGMA max_page_count = 1")
        connection.execute("INSERT INTO scenarios VALUES ('', zeroblob(1000000))")


def test_text_stays_text_and_a_backup_has_it(owbp):
    name = "'); DROP TABLE plans; --"
    site.change(Database(), Settings(), Settings(minutes_per_line={name: 2}), by=name)
    assert owbp("backup", "copy.sqlite3").status == 0
    assert owbp("backup", "copy.sqlite3").status == 2
    copy = Database(Path("copy.sqlite3"))
    assert site.recent_changes(copy, 1)[0].by == name
    assert site.load_settings(copy).minutes_per_line == {name: 2}
    with Database().reading() as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("wal",)


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\nas\copies\a b.sqlite3"), "file:////nas/copies/a%20b.sqlite3"),
        (PureWindowsPath(r"C:\owbp\a.sqlite3"), "file:///C:/owbp/a.sqlite3"),
        (PurePosixPath("/srv/100%/a?.sqlite3"), "file:///srv/100%25/a%3F.sqlite3"),
    ],
)
def test_a_uri_names_no_host(path, uri):
    assert module.uri_of(path) == uri


def test_the_log_is_written_back_only_when_nobody_else_is_connected():
    database = Database()
    size, log = database.path.stat().st_size, Path(f"{database.path}-wal")
    with database.reading():
        with database.writing() as connection:
            connection.execute("REPLACE INTO scenarios VALUES ('large', zeroblob(8000000))")
        assert database.path.stat().st_size == size
    assert database.path.stat().st_size > 8_000_000 and not log.exists()


WITHOUT_ROOM = """
import resource, signal
from concurrent.futures import ThreadPoolExecutor
from owbp import Settings
from owbp.store import Database, StoreError, site

signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
database = Database()
with ThreadPoolExecutor(4) as pool:
    print(set(pool.map(lambda _: site.load_settings(database).docks, range(40))))
try:
    site.save_settings(database, Settings(docks=9))
except StoreError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
def test_the_database_can_be_read_when_no_file_can_grow():
    site.save_settings(Database(), Settings(docks=4))
    said = subprocess.check_output([sys.executable, "-B", "-c", WITHOUT_ROOM], text=True)
    assert said.startswith("{4}") and "disk is not full" in said
    assert site.load_settings(Database()).docks == 4
