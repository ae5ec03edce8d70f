"""What earlier releases wrote opens whole. Their files are never edited or written again."""

import json
import shutil
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from owbp import Settings, unattended
from owbp.notes import asides
from owbp.reports.status import status_dict
from owbp.reports.workbooks import plan_workbook
from owbp.store import default_path, exports, floor, history, layouts, plans, site, tabs
from owbp.store.database import Database
from owbp.store.publishing import Publisher

FILES = Path(__file__).with_name("b51ce1b")


def contains(new, old):
    """Equal, except that tables may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == pytest.approx(old) if isinstance(old, float) else new == old


def is_the_same_plan(version, printed):
    """It may have gained warnings. Those about lines on the wrong dock are on Status now."""
    said = {*version.plan.warnings, *(stray.text for stray in version.strays.values())}
    kept = [warning for warning in printed["warnings"] if warning in said]
    return contains(version.plan.to_dict() | {"warnings": kept}, printed)


def opened(files, tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "released.sqlite3")) as connection:
        connection.executescript((files / "database.sql").read_text("utf-8"))
    return Database(path)


@pytest.fixture
def database(tmp_path):
    return opened(FILES, tmp_path)


def test_the_settings_file():
    written = tomllib.loads((FILES / "settings.toml").read_text("utf-8"))
    del written["version"]
    assert contains(Settings.load(FILES / "settings.toml").model_dump(mode="json"), written)


@pytest.mark.parametrize("release", ["b51ce1b", "fc18f27", "a7f4d83", "c12c5b4", "1128dcb"])
def test_the_plan_json_is_replanned_without_a_change(owbp, release):
    folder = FILES.with_name(release)
    before = json.loads((folder / "plan.json").read_text("utf-8"))
    files = folder / "orders.csv", "--settings", folder / "settings.toml"
    result = owbp("plan", *files, "--previous", folder / "plan.json", "--now", "06:30", "--json")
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
    assert all(map(is_the_same_plan, [first, second], printed))
    assert (second.entry.version, second.entry.published_by) == (2, "lead@example.com")

    workday = second.plan.workday
    assert list(floor.status(database, second).done) == [True, True, False, False, False, False]
    assert list(workday.sets.part) == [0, 0, -1, 1, 2, 0]
    assert list(workday.sets.pinned[workday.sets.by_hand]) == [5]
    assert second.docks == [1, 2, 1]
    assert workday.progress.orders[4] == {"009": 2, "010": 25}
    assert plan_workbook(second.plan, source_rows=True).startswith(b"PK")

    floor.tick(database, second.entry.date, {second.set_keys[2]: 4}, done=True)
    assert floor.status(database, second).done.sum() == 3


def test_a_forecast_plan_and_its_history_from_80c2dc3(tmp_path):
    files = FILES.with_name("80c2dc3")
    database = opened(files, tmp_path)
    published = plans.load(database, *plans.entries(database))
    assert contains(published.plan.to_dict(), json.loads((files / "published.json").read_bytes()))
    assert list(floor.status(database, published).done) == [True, False, False, False]
    assert [day.lines for day in history.whole(database).days] == [16] * 5
    assert site.load_settings(database) == Settings.load(files / "settings.toml")


def test_a_running_day_from_fc18f27_opens_whole_and_goes_on(tmp_path):
    files = FILES.with_name("fc18f27")
    database = opened(files, tmp_path)
    published = plans.load(database, plans.entries(database)[0])
    now, date = published.entry.opens + 3 * 3600 + 360, published.entry.date
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    status = status_dict(published, floor.status(database, published, now), now)
    printed = json.loads((files / "status.json").read_bytes())
    printed["trucks"][0]["state"] = "Lines to move"  # not "Loaded": a cancelled order is there
    assert status == printed
    assert len(set(published.truck_keys)) == 4  # two are only expected, and had the key NaN
    assert floor.marks(database, date, "note")["handover"][0] == "Dock 2 is wet."
    assert len(history.whole(database).days) == 6

    (held,) = exports.waiting(database, now)
    published = unattended.accept(database, held, Publisher("lead", now)).published
    trucks = status_dict(published, floor.status(database, published, now), now)["trucks"]
    assert [
        (t["truck"], t["departure"], t["lines"], t["lines_done"], t["dock"]) for t in trucks[:2]
    ] == [
        ("Lyon", "09:00", 13, 10, 2),
        ("Metz", "13:00", 24, 20, 1),  # with its delay and its tick
    ]
    assert published.plan.workday.settings.docks == 4


def test_a_running_day_from_a7f4d83_opens_whole_and_goes_on(tmp_path):
    files = FILES.with_name("a7f4d83")
    database = opened(files, tmp_path)
    published, *earlier = (plans.load(database, entry) for entry in plans.entries(database))
    now, date = published.entry.opens + 3 * 3600 + 360, published.entry.date
    assert [version.entry.published_by for version in earlier] == ["lead@example.com", "", ""]
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    assert (published.plan.released == published.plan.starts).all()
    status = status_dict(published, floor.status(database, published, now), now)
    assert contains(status, json.loads((files / "status.json").read_bytes()))
    assert floor.marks(database, date, "note")["handover"][0] == "Dock 2 is wet."
    assert len(history.whole(database).days) == 6
    assert site.load_settings(database) == Settings.load(files / "settings.toml")

    (held,) = exports.waiting(database, now)
    published = unattended.accept(database, held, Publisher("lead", now)).published
    trucks = status_dict(published, floor.status(database, published, now), now)["trucks"]
    assert [
        (t["truck"], t["departure"], t["lines"], t["lines_done"], t["dock"]) for t in trucks[:3]
    ] == [
        ("Lyon", "09:00", 18, 15, 1),
        ("Metz", "13:00", 40, 32, 3),  # with its delay and its tick
        ("Gent", "13:00", 36, 0, 2),
    ]


def test_the_columns_seen_and_the_weekdays_of_c12c5b4(tmp_path):
    files = FILES.with_name("c12c5b4")
    database = opened(files, tmp_path)
    published = plans.load(database, plans.entries(database)[0])
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    written = tomllib.loads((files / "settings.toml").read_text("utf-8"))
    assert contains(tomllib.loads(site.load_settings(database).to_toml()), written)
    seen = layouts.seen(database)
    assert (seen.planned, seen.left_out) == (
        {"status": ("draft", "open")},
        {"status": ("on hold",)},
    )
    (news,) = layouts.unnoted(database, published.entry.opens + 1800)
    assert (news.headers, news.values) == (("Status",), ("Draft",))


def test_cancelled_lines_and_late_orders_from_1128dcb_keep_their_state(tmp_path):
    files = FILES.with_name("1128dcb")
    database = opened(files, tmp_path)
    monday, published = (plans.load(database, entry) for entry in plans.days(database))
    assert "New lines for Lyon came after the day had closed." in monday.warnings
    now = published.entry.opens + 1800
    status = floor.status(database, published, now)
    assert status_dict(published, status, now) == json.loads((files / "status.json").read_bytes())
    progress = status.progress
    states = progress.open, progress.picked, progress.cancelled, progress.put_off
    assert [lines.sum() for lines in states] == [170, 20, 36, 12]

    printed = json.loads((files / "published.json").read_bytes())["order_sets"]
    del printed[1]  # all of it is put off
    printed[0] |= {"lines": 20, "minutes": 20.0}  # not 50: 30 were cancelled before the tick
    assert contains(published.plan.to_dict()["order_sets"], printed)
    assert floor.tick(database, published.entry.date, published.sizes, done=True)

    newer = b"SO9,Bonn,A,1,2026-03-17 06:25,2026-03-17 13:00,\n"
    export = exports.Export("orders.csv", (files / "orders.csv").read_bytes() + newer, now)
    published = unattended.take(database, export).published
    lyon, *_ = status_dict(published, floor.status(database, published, now), now)["trucks"]
    assert (lyon["lines"], lyon["lines_done"]) == (56, 26)  # the ticks never covered SO4


def test_the_calendar_doors_and_a_kept_what_if_of_34a5276(tmp_path):
    files = FILES.with_name("34a5276")
    database = opened(files, tmp_path)
    published = plans.load(database, plans.entries(database)[0])
    now = published.entry.opens + 1800
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    status = status_dict(published, floor.status(database, published, now), now)
    assert contains(status, json.loads((files / "status.json").read_bytes()))
    assert site.load_settings(database) == Settings.load(files / "settings.toml")
    kept = site.load_scenarios(database)["Lyon later"]
    assert kept.describe() == ["Lyon: cut-off 1 hour later", "2 docks"]


def test_the_changes_of_the_settings_and_a_tabs_work_of_051f7cd(tmp_path):
    files = FILES.with_name("051f7cd")
    database = opened(files, tmp_path)
    published = plans.load(database, plans.entries(database)[0])
    now = published.entry.opens + 3 * 3600
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    assert [each.topic for each in asides(published.warnings)] == [""]
    assert site.load_settings(database) == Settings.load(files / "settings.toml")
    change, _ = site.recent_changes(database, 5)
    assert (change.by, change.before.docks, change.after.docks) == ("lead@example.com", None, 3)
    status = floor.status(database, published, now)
    assert contains(
        status_dict(published, status, now), json.loads((files / "status.json").read_bytes())
    )

    assert [(pace.slowness, pace.lines) for pace in status.paces] == [(pytest.approx(2), 76)]

    shutil.copytree(files / "tabs", default_path().with_name("tabs"))
    work = tabs.load("00000000051f7cd0", "")
    assert work.files[0] == (files / "orders.csv").read_bytes()
    assert work.trial.over(site.load_settings(database)).docks == 2


def test_the_work_and_the_timed_picks_of_a06df35(tmp_path):
    files = FILES.with_name("a06df35")
    database = opened(files, tmp_path)
    published = plans.load(database, plans.entries(database)[0])
    now = published.entry.opens + 3 * 3600
    assert is_the_same_plan(published, json.loads((files / "published.json").read_bytes()))
    assert site.load_settings(database) == Settings.load(files / "settings.toml")
    status = floor.status(database, published, now)
    assert contains(
        status_dict(published, status, now), json.loads((files / "status.json").read_bytes())
    )
    assert [pace.slowness for pace in status.paces] == [pytest.approx(8 / (4.5 / 0.9))]

    shutil.copytree(files / "tabs", default_path().with_name("tabs"))
    assert tabs.load("00000000a06df350", "").files[0] == (files / "orders.csv").read_bytes()
