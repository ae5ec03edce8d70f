import errno
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from owbp import Settings
from owbp.store import Database, StoreError, default_path, lock, site
from tests.store.test_database import DUMP, assert_whole, run, scramble


def save(docks):
    site.save_settings(Database(), Settings(docks=docks))


def docks(path=None):
    return site.load_settings(Database(path)).docks


def kept():
    return list(default_path().parent.glob("replaced-*.sqlite3"))


@pytest.fixture
def copy(owbp):
    """A backup with 4 docks, of a database that now has 9."""
    save(4)
    assert owbp("backup", "copy.sqlite3").status == 0
    save(9)
    return Path("copy.sqlite3")


def test_a_backup_does_not_wait_for_a_writer_and_has_only_what_is_committed(owbp):
    save(4)
    with Database().writing() as connection:
        connection.execute("DELETE FROM site")
        assert owbp("backup", "copy.sqlite3").status == 0
    assert [path.name for path in Path().glob("*copy*")] == ["copy.sqlite3"]
    assert docks(Path("copy.sqlite3")) == 4


def test_a_backup_that_fails_leaves_nothing(owbp, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    save(4)
    Path("copies").mkdir()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "No space left" in owbp("backup", "copies/a.sqlite3").err
    assert owbp("backup", "copies/missing/a.sqlite3").status == 2
    scramble(default_path())
    assert owbp("backup", "copies/a.sqlite3").status == 2
    assert list(Path("copies").iterdir()) == []


def test_a_folder_gets_dated_copies_and_keeps_the_newest(owbp):
    save(4)
    folder = Path("copies")
    assert owbp("backup", folder, "--keep", 2).status == 2
    folder.mkdir()
    others = ["mine.sqlite3", "owbp-2020-01-01-020000.sqlite3", "owbp-2020-01-02-020000.sqlite3"]
    for name in others:
        (folder / name).touch()
    assert owbp("backup", folder, "--keep", 2).status == 0
    *left, newest = sorted(folder.iterdir())
    assert [path.name for path in left] == [others[0], others[2]]
    assert docks(newest) == 4


def test_a_restore_keeps_what_it_replaces_and_can_be_undone(owbp, copy):
    before = copy.read_bytes()
    result = owbp("restore", copy)
    (replaced,) = kept()
    assert (result.status, docks(), copy.read_bytes()) == (0, 4, before)
    assert str(replaced) in result.out
    assert owbp("restore", replaced).status == 0
    assert docks() == 9


def test_a_damaged_database_is_kept_as_it_is(owbp, copy):
    default_path().write_bytes(b"not a database" * 99)
    assert owbp("restore", copy).status == 0
    assert docks() == 4
    assert [path.read_bytes() for path in kept()] == [b"not a database" * 99]


def test_a_copy_of_an_older_release_is_restored_on_a_new_machine(owbp):
    assert owbp("restore", run(Path("old.sqlite3"), DUMP.read_text("utf-8"))).status == 0
    assert_whole(Database())
    assert kept() == []


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "no file"),
        (lambda path: path.write_bytes(b""), "empty"),
        (lambda path: path.write_bytes(b"not a database" * 99), "not a database"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "not restored"),
        (scramble, "not restored"),
        (lambda path: run(path, "PRAGMA user_version = 99"), "newer owbp"),
        (lambda path: run(path, "PRAGMA application_id = 0"), "another program"),
        (lambda path: run(path, "DROP TABLE ticks"), "tables are missing"),
    ],
)
def test_a_bad_copy_changes_nothing(owbp, copy, spoil, message):
    spoil(copy)
    result = owbp("restore", copy)
    assert result.status == 2 and message in result.err
    assert (docks(), kept(), list(default_path().parent.glob(".*"))) == (9, [], [])


def test_the_database_is_no_backup_of_itself(owbp, copy):
    assert "the database itself" in owbp("restore", default_path()).err


def test_a_restore_is_refused_while_another_process_uses_the_database(owbp, copy):
    with lock.in_use(default_path()), lock.in_use(default_path()):
        command = [sys.executable, "-m", "owbp", "restore", copy]
        refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 2 and "Stop the dashboard" in refused.stderr
    assert docks() == 9
    assert owbp("restore", copy).status == 0


def test_what_a_crash_left_in_the_write_ahead_log_is_kept_and_not_replayed(owbp, copy):
    data = default_path().parent
    with closing(sqlite3.connect(default_path())) as other:
        other.execute("SELECT * FROM site").fetchall()
        save(12)
        shutil.copytree(data, "crashed")
    shutil.copytree("crashed", data, dirs_exist_ok=True)
    assert Path(f"{default_path()}-wal").stat().st_size
    assert owbp("restore", copy).status == 0
    assert (docks(), docks(*kept())) == (4, 12)


def test_an_old_sqlite_is_named(owbp, copy, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 7, 17))
    with pytest.raises(StoreError, match=r"needs 3\.26 or later"):
        Database()
    assert "needs 3.26" in owbp("backup", "other.sqlite3").err
    assert "needs 3.26" in owbp("restore", copy).err
