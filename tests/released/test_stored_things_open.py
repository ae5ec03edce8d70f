"""What earlier releases wrote opens whole. Their files are never edited or written again."""

import json
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from owbp import Settings
from owbp.reports.workbooks import plan_workbook
from owbp.store import floor, history, plans, site
from owbp.store.database import Database

FILES = Path(__file__).with_name("b51ce1b")


def contains(new, old):
    """Equal, except that tables may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == pytest.approx(old) if isinstance(old, float) else new == old


@pytest.fixture
def database(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "released.sqlite3")) as connection:
        connection.executescript((FILES / "database.sql").read_text("utf-8"))
    return Database(path)


def test_the_settings_file():
    written = tomllib.loads((FILES / "settings.toml").read_text("utf-8"))
    del written["version"]
    assert contains(Settings.load(FILES / "settings.toml").model_dump(mode="json"), written)


def test_the_plan_json_is_replanned_without_a_change(owbp):
    before = json.loads((FILES / "plan.json").read_text("utf-8"))
    files = FILES / "orders.csv", "--settings", FILES / "settings.toml"
    result = owbp("plan", *files, "--previous", FILES / "plan.json", "--now", "06:30", "--json")
    assert "No order set changes" in result.err
    assert contains(result.json["order_sets"], before["order_sets"])


def test_the_sites_settings_and_scenario(database):
    assert site.load_settings(database) == Settings.load(FILES / "settings.toml")
    assert site.load_scenarios(database)["Early Zürich"].describe() == [
        "Zürich: cut-off 1 hour earlier and departure 30 minutes later",
        "Volume +20%",
        "4 docks",
        "Breaks: 10:00 (20 minutes)",
        "Pallets: 40 lines per hour",
        "Order sets above 45 minutes may be split",
    ]


def test_published_plans_with_ticks_parts_a_top_up_and_a_pin(database):
    second, first = (plans.load(database, entry) for entry in plans.entries(database))
    printed = json.loads((FILES / "published.json").read_text("utf-8"))
    assert contains([first.plan.to_dict(), second.plan.to_dict()], printed)
    assert (second.entry.version, second.entry.published_by) == (2, "lead@example.com")

    workday = second.plan.workday
    assert list(floor.status(database, second).done) == [True, True, False, False, False, False]
    assert list(workday.sets.part) == [0, 0, -1, 1, 2, 0]
    assert list(workday.sets.pinned[workday.sets.by_hand]) == [5]
    assert list(workday.trucks.dock) == [1, 2, 1]
    assert workday.order_numbers[4] == {"009": 2, "010": 25}
    assert plan_workbook(second.plan, source_rows=True).startswith(b"PK")

    floor.tick(database, second.entry.date, {workday.sets.key[2]: 4}, done=True)
    assert floor.status(database, second).done.sum() == 3


def test_a_forecast_plan_and_its_history_from_80c2dc3(tmp_path):
    files = FILES.with_name("80c2dc3")
    with closing(sqlite3.connect(path := tmp_path / "released.sqlite3")) as connection:
        connection.executescript((files / "database.sql").read_text("utf-8"))
    database = Database(path)
    published = plans.load(database, *plans.entries(database))
    assert contains(published.plan.to_dict(), json.loads((files / "published.json").read_bytes()))
    assert list(floor.status(database, published).done) == [True, False, False, False]
    assert [day.lines for day in history.whole(database).days] == [16] * 5
    assert site.load_settings(database) == Settings.load(files / "settings.toml")
