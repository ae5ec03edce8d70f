"""Wrong clocks, takes that overlap, files that break off, deleted versions and full disks."""

import datetime as dt
import logging
import os
import subprocess
import sys
from unittest.mock import patch

import pytest

from owbp import InputError, resources, unattended
from owbp.store import StoreError, deleting, exports, history, plans
from owbp.unattended import attempt
from tests.unattended import lines_shown
from tests.unattended.site import DATE, HEADER, Site, morning, order, unix, without

NEWS = [order(f"N{n}", "Metz", entered=f"06:{10 + n}") for n in range(3)]


def on(days, rows):
    return [row.replace(str(DATE), str(DATE + dt.timedelta(days))) for row in rows]


def versions(site):
    return [((e.date - DATE).days, e.version) for e in reversed(plans.entries(site.database))]


def listed(site):
    return {row["order"] for row in lines_shown.release_rows(site.published)}


@pytest.fixture
def site():
    site = Site()
    site.take("05:45", morning())
    return site


@pytest.mark.parametrize("is_dated", [True, False])
def test_a_clock_that_is_years_ahead_changes_nothing(is_dated):
    site, rows = Site(), [r if is_dated else r.replace(f"{DATE} ", "") for r in morning()]
    site.take("05:45", rows)
    days = history.listed(site.database)
    assert site.take("08:30", rows, days=36 * 365).outcome == "older"
    assert versions(site) == [(0, 1)] and history.listed(site.database) == days
    assert [record.outcome for record in exports.recent(site.database, unix("08:30"))] == ["taken"]


def test_a_day_published_years_ahead_deletes_nothing(site):
    site.take("08:30", on(36 * 365, morning()), days=36 * 365)
    assert versions(site) == [(0, 1), (36 * 365, 1)]
    assert history.listed(site.database)[0].date == DATE


def test_after_a_clock_that_was_hours_ahead_new_orders_still_reach_the_floor(site):
    site.take("11:30", [*morning(), *NEWS[0]])
    site.now = unix("06:30")
    warning = unattended.silence_warning(site.published, [], site.now, expected=False)
    assert warning.startswith("The newest export is dated 11:30, which is still to come.")
    assert site.take("06:30", [*morning(), *NEWS[0], *NEWS[1]]).outcome == "taken"
    assert "N1" in listed(site) and site.published.last_export.taken_at == site.now


def test_versions_age_by_the_days_that_are_published(site, caplog, monkeypatch):
    for rows in (NEWS[0], NEWS[1]):
        site.take("06:30", [*morning(), *NEWS[0], *rows])
    site.delay("Bonn", -15)
    site.take("06:40", [*morning(), *NEWS[0], *NEWS[1], *NEWS[2]], consent=unattended.ANYWAY)
    caplog.set_level(logging.INFO)
    for days in (7, 14, 21):
        site.take("06:30", on(days, morning()), days=days)
    assert [version for day, version in versions(site) if not day] == [1, 2, 3, 4, 5]
    site.take("06:30", on(22, morning()), days=22)
    assert [version for day, version in versions(site) if not day] == [1, 4, 5]
    assert "Deleted version 2, 3 of 2026-03-17" in caplog.text

    monkeypatch.setattr(deleting, "AUTOMATIC_DAYS", 2)
    deleting.thin_out(site.database, site.now)
    assert {day for day, _ in versions(site)} == {0, 14, 21, 22}  # a person has changed the first


def test_the_same_export_plans_tomorrow_once_today_has_closed():
    site, rows = Site(), [*morning(), *(f"T{row}" for row in on(1, morning()))]
    rows = [row.replace("18 05:00", "17 05:00") for row in rows]
    outcomes = [site.take(at, rows).outcome for at in ("13:30", "13:50", "14:10", "14:30")]
    assert outcomes == ["taken", "repeat", "taken", "repeat"]
    assert versions(site) == [(0, 1), (1, 1)]


def test_the_inbox_plans_tomorrow_from_a_file_that_is_not_written_again(tmp_path):
    site, rows = Site(), [*morning(), *on(1, order("T", "Lyon"))]
    (folder := tmp_path / "in").mkdir()
    (folder / "orders.csv").write_text("\n".join([HEADER, *rows, ""]))
    os.utime(folder / "orders.csv", (unix("13:30"),) * 2)
    inbox = unattended.Inbox(site.database, folder)
    for clock in ("13:30", "13:31", "14:00", "14:01"):
        inbox.look(unix(clock))
    assert versions(site) == [(0, 1), (1, 1)]


@pytest.mark.parametrize("consent", [(), unattended.ANYWAY])
def test_an_older_take_that_ends_last_cancels_nothing(site, consent):
    """Without consent it is still trusted at first, since it extends the plan's export."""
    propose = attempt.propose

    def overtaken(*request, **options):
        with patch.object(attempt, "propose", propose):
            site.take("06:21", [*morning(), *NEWS[0], *NEWS[1], *NEWS[2]])
        return propose(*request, **options)

    with patch.object(attempt, "propose", overtaken):
        assert site.take("06:20", [*morning(), *NEWS[0]], consent=consent).outcome == "older"
    assert {"N0", "N1", "N2"} <= listed(site)


def test_leaving_out_the_broken_row_of_a_file_that_is_cut_off_cancels_nothing(site):
    site.take("07:10", [*without(morning(SO1="x", SO2="x"), "SO5", "SO6"), "SO5,Bo"])
    (record,) = site.waiting
    assert unattended.accept(site.database, record, site.by).outcome == "taken"
    assert site.truck("Bonn")["lines"] == 10 and not site.truck("Lyon")["ready"]
    assert any("may be cut off" in line for line in site.said)


def test_a_last_row_that_always_has_a_fault_stops_no_cancellation(site):
    for clock, rows in (("06:10", morning()), ("06:20", without(morning(), "SO5"))):
        site.take(clock, [*rows, "X,Nowhere,A,,,"], consent=(unattended.BAD_ROWS,))
    assert site.truck("Bonn")["lines"] == 5


def test_cancelled_lines_are_reported_with_their_truck(site):
    said = site.take("06:10", without(morning(), "SO5", "SO6")).report.lines
    assert "No longer in the export for their truck: 10 lines of Bonn." in said


def test_deleting_loses_no_tick_leaves_no_list_and_uses_no_number_twice(
    site, tmp_path, monkeypatch
):
    (outbox := tmp_path / "out").mkdir()
    monkeypatch.setenv("OWBP_OUTBOX", str(outbox))

    def lists():
        unattended.hand_back(site.database, site.now)
        return sorted(path.stem[-4:] for path in outbox.iterdir())

    lists()
    site.take("06:20", rows := [*morning(), *NEWS[0]])
    site.tick("Metz")
    assert lists() == ["v001", "v002"]
    second, first = plans.entries(site.database)
    with pytest.raises(InputError, match="only with the whole day"):
        unattended.withdraw(site.database, second)
    unattended.withdraw(site.database, first)
    assert lists() == ["v002"] and site.truck("Metz")["lines_done"] == 11
    unattended.withdraw(site.database, second)
    assert lists() == []
    assert site.take("06:30", rows).outcome == "taken"
    assert lists() == ["v003"]


def test_a_take_that_has_published_ends_with_0_though_the_disk_fills_up(
    owbp, tmp_path, monkeypatch
):
    def full(*_):
        raise StoreError("The disk is full.")

    site = Site()
    (tmp_path / "orders.csv").write_text("\n".join([HEADER, *morning(), ""]))
    monkeypatch.setattr(exports, "note", full)
    monkeypatch.setattr("owbp.cli.unattended.save", full)
    result = owbp("take", "orders.csv", "--at", f"{DATE} 05:45", "--release", "list.csv")
    assert (result.status, versions(site)) == (0, [(0, 1)])
    assert "The plan is published, but its release list is not written." in result.err


OPENER = """
import sys
from pathlib import Path
from owbp.store import Database
for line in sys.stdin:
    Database(Path(line.strip()))
    print("open", flush=True)
"""


@pytest.mark.slow
def test_two_processes_can_make_a_new_database_at_once(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", OPENER]
    with subprocess.Popen(command, **pipes) as one, subprocess.Popen(command, **pipes) as other:
        for number in range(60):
            for each in (one, other):
                print(tmp_path / f"{number}.sqlite3", file=each.stdin, flush=True)
            assert [each.stdout.readline() for each in (one, other)] == ["open\n"] * 2


def test_what_a_killed_writer_has_left_is_removed(site, tmp_path, monkeypatch):
    (folder := tmp_path / "out").mkdir()
    old, fresh = (resources.draft_in(folder) for _ in range(2))
    for path in (old, fresh, foreign := folder / ".orders.part"):
        path.write_text("half")
    for path in (old, foreign):
        os.utime(path, (0, 0))
    resources.save(folder / "plan.xlsx", b"")
    assert [path.exists() for path in (old, fresh, foreign)] == [False, True, True]
    monkeypatch.setenv("OWBP_OUTBOX", str(folder))
    unattended.hand_back(site.database, site.now)
    assert not fresh.exists() and foreign.exists()
