import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from owbp.planning import balance
from owbp.store import floor, history, plans, publishing
from owbp.store.database import Database, StoreError
from tests.forecast.days import date_of, export, history_of, morning

RELEASED = Path(__file__).parents[1] / "released/b51ce1b/database.sql"


def test_days_come_back_whole_count_once_and_hold_no_order_numbers():
    database, read = Database(), history_of(export(range(3)))
    history.add(database, history_of(export([2], until="08:00")).days)
    history.set_counts(database, date_of(2), False)
    history.add(database, [*read.days, *read.days])
    first, _, last = (history.load(database, day.date) for day in history.listed(database))
    assert first.entries.equals(read.days[0].entries)
    assert (last.lines, last.counts) == (280, False)
    with database.reading() as connection:
        (document,) = connection.execute("SELECT document FROM history").fetchone()
    assert b"Lyon" in zlib.decompress(document) and b"SO0" not in zlib.decompress(document)

    history.delete(database, [date_of(0), date_of(2)])
    assert [day.date for day in history.listed(database)] == [date_of(1)]


def test_a_damaged_day_is_named():
    history.add(database := Database(), history_of(export([0])).days)
    with database.writing() as connection:
        connection.execute("UPDATE history SET document = x'00'")
    with pytest.raises(StoreError, match="history of 2026-02-02 cannot be read"):
        history.load(database, date_of(0))


def test_a_published_forecast_comes_back_and_only_ordered_lines_are_ticked():
    database, plan = Database(), balance(morning(15))
    published = publishing.publish(database, plan, date_of(15))
    assert published.plan.to_dict()["expected"] == plan.to_dict()["expected"]
    assert published.plan.crew_range.high == pytest.approx(plan.crew_range.high, abs=0.01)
    for key, lines in zip(published.set_keys, published.to_pick.workday.sets.lines, strict=True):
        floor.tick(database, date_of(15), {key: lines}, done=True)
    status = floor.status(database, published)
    assert status.done.all() and status.picked.all()
    assert not (status.complete | status.at_risk).any()  # more is expected for every truck


KILLED_HALFWAY = """
import os, sys
from pathlib import Path
from owbp.store import Database, database

connect = database.connect

def dying(path, mode, **how):
    connection = connect(path, mode, **how)
    connection.execute("PRAGMA cache_size = 0")  # so that half a migration reaches the disk
    connection.set_trace_callback(lambda sql: sql.startswith(sys.argv[2]) and os._exit(9))
    return connection

database.connect = dying
Database(Path(sys.argv[1]))
"""


@pytest.mark.parametrize("statement", ["PRAGMA user_version =", "COMMIT"])
@pytest.mark.slow
def test_the_migration_of_a_released_database_survives_being_killed(tmp_path, statement):
    def version_and_tables():
        with closing(sqlite3.connect(path)) as connection:
            tables = connection.execute("SELECT name FROM sqlite_master").fetchall()
            return connection.execute("PRAGMA user_version").fetchone()[0], ("history",) in tables

    with closing(sqlite3.connect(path := tmp_path / "old.sqlite3")) as connection:
        connection.executescript(RELEASED.read_text("utf-8"))
    assert subprocess.call([sys.executable, "-c", KILLED_HALFWAY, path, statement]) == 9
    assert version_and_tables() == (1, False)

    database = Database(path)
    history.add(database, history_of(export([0])).days)
    latest = plans.load(database, plans.entries(database)[0])
    assert floor.status(database, latest).done.sum() == 2 and version_and_tables()[1]


def test_only_a_day_that_has_changed_is_read_again():
    database = Database()
    history.add(database, history_of(export(range(2))).days)
    first, second = history.whole(database).days
    history.set_counts(database, date_of(1), False)
    same, changed = history.whole(database).days
    assert same is first and (second.counts, changed.counts) == (None, False)
