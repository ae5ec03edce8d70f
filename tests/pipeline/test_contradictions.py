"""Cases in which two features gave two answers."""

import datetime as dt
import json
from pathlib import Path

import pytest

import owbp as api
from owbp import unattended
from owbp.advice import Move, Scenario
from owbp.forecast import read_history
from owbp.planning import ZoneReasons
from owbp.reports.charts import workload_chart
from owbp.store import deleting, exports, floor, history, plans
from owbp.store.publishing import Publisher
from owbp.store.site import save_settings
from tests.helpers import site
from tests.pipeline.ways_in import Inbox, Pages
from tests.staffing.weeks import crew_for

DAY = "2026-03-17"
EIGHT_HOURS = {"day_end": "14:00", "columns.picked": "Picked"}


def export(*rows, day=DAY):
    """A row is an order, truck, lines, entry time, departure and, if it is picked, that time."""
    lines = [
        f"{order},{truck},{size},{day} {entered},{day} {leaves},{''.join(picked)}\n"
        for order, truck, size, entered, leaves, *picked in rows
    ]
    return "".join(["Order,Truck,Lines,Entered,Departure,Picked\n", *lines]).encode()


def earlier_days(*rows):
    days = [export(*rows, day=f"2026-03-{day}") for day in (10, 11, 12, 13, 16)]
    return b"".join([days[0], *(day.partition(b"\n")[2] for day in days[1:])])


MOSTLY_PICKED = ("A", "Lyon", 300, "04:00", "14:00", "x"), ("B", "Metz", 20, "04:00", "14:00")
USUAL = ("A", "Lyon", 30, "05:00", "12:00"), ("B", "Metz", 20, "05:00", "14:00")
LATER = ("C", "Lyon", 10, "08:30", "12:00")


@pytest.mark.parametrize("now", [None, "05:45", "06:00", "08:30"])
def test_picked_lines_are_no_work_to_come(now):
    printed = api.plan(export(*MOSTLY_PICKED), site(**EIGHT_HOURS), now=now).to_dict()
    assert [(row["truck"], row["lines"]) for row in printed["order_sets"]] == [("Metz", 20)]
    assert (printed["paid_hours"], printed["peak_before"], printed["rows_used"]) == (8, 20, 1)
    assert "Left out: 300 lines (picked already)." in printed["warnings"]


def test_nor_are_they_with_a_history_on_the_pages(clock, tmp_path):
    pages = Pages(tmp_path, site(**EIGHT_HOURS), earlier_days(*USUAL, LATER))
    clock.set(f"{DAY} 07:00")
    pages.publish(export((*USUAL[0], "06:40"), USUAL[1]))
    plan, status = pages.published.plan, floor.status(pages.database, pages.published)
    assert plan.workday.outlook and list(plan.order_sets.truck) == ["Metz"]
    assert (plan.ordered_work.sum(), status.lines.sum(), status.lines_left.sum()) == (20, 50, 20)


def test_nor_are_those_that_were_picked_ahead_of_their_wave(clock, tmp_path):
    late = [{"truck": "Metz", "cutoff": "13:00"}]
    inbox = Inbox(tmp_path, site(timetable=late, **EIGHT_HOURS))
    big = ("B", "Metz", 300, "05:00", "14:00")
    clock.set(f"{DAY} 05:45")
    assert inbox.take(export(big))["paid_hours"] == 40
    for now, more in (("07:00", []), ("13:30", [("D", "Metz", 5, "13:20", "14:00")])):
        clock.set(f"{DAY} {now}")
        inbox.take(export((*big, "06:40"), *more))
        assert inbox.published.plan.work.sum() == 5 * len(more)


@pytest.mark.parametrize("now", ["06:00", "06:01", "10:59"])
def test_a_break_that_may_move_is_placed_whenever_the_first_plan_is_made(now):
    pause = {"start": "12:00", "minutes": 30, "earliest": "11:00", "latest": "13:00"}
    settings = site(breaks=[pause], goal="crew", timetable=[{"truck": "Lyon", "cutoff": "12:00"}])
    plan = api.plan(
        export(("A", "Lyon", 60, "05:00", "13:00")), settings.changed(EIGHT_HOURS), now=now
    )
    assert plan.paid_hours == 8 and plan.workday.day.break_minutes[6] == 0


def test_a_break_is_not_moved_into_the_past():
    pause = {"start": "12:00", "minutes": 30, "earliest": "11:00"}
    settings = site(breaks=[pause], goal="crew", timetable=[{"truck": "Lyon", "cutoff": "12:00"}])
    orders = export(("A", "Lyon", 60, "05:00", "13:00"))
    assert api.plan(orders, settings.changed(EIGHT_HOURS), now="11:45").paid_hours == 16


@pytest.mark.parametrize("has_orders", [True, False])
def test_a_moved_cutoff_is_moved_once(clock, tmp_path, has_orders):
    settings = site(timetable=[{"truck": "Lyon", "cutoff": "10:00"}], **EIGHT_HOURS)
    inbox = Inbox(tmp_path, settings, earlier_days(*USUAL, LATER))
    rows = list(USUAL if has_orders else USUAL[1:])
    clock.set(f"{DAY} 05:45")
    inbox.take(export(*rows))
    later = Scenario(moves=[Move(trucks=["Lyon"], cutoff=30)])
    unattended.change_day(inbox.database, inbox.published, later, Publisher())
    for minute in (50, 55):
        clock.set(f"{DAY} 05:{minute}")
        rows.append((f"N{minute}", "Metz", 1, f"05:{minute}", "14:00"))
        inbox.take(export(*rows))
        workday = inbox.published.plan.workday
        assert workday.day.clock(workday.trucks.set_index("name").cutoff["Lyon"]) == "10:30"


@pytest.mark.parametrize("how", ["the published orders", "a newer export", "a delay"])
def test_the_sites_new_productivity_counts_by_hand_too(clock, tmp_path, how):
    pages = Pages(tmp_path, settings := site(**EIGHT_HOURS))
    clock.set(f"{DAY} 05:45")
    pages.publish(export(*USUAL))
    unattended.change_day(pages.database, pages.published, Scenario(docks=7), Publisher())
    save_settings(pages.database, settings.changed({"minutes_per_line.All": 2, "wave_minutes": 30}))
    clock.set(f"{DAY} 05:55")
    if how == "a delay":
        delay = Scenario(moves=[Move(trucks=["Lyon"], departure=60)])
        unattended.change_day(pages.database, pages.published, delay, Publisher())
    else:
        pages.replan(export(*USUAL[::-1]) if how == "a newer export" else None)
    plan = pages.published.plan
    assert (plan.work.sum(), plan.workday.settings.docks) == (100, 7)
    assert any("new wave length counts from the next day" in said for said in plan.warnings)


def held(clock, folder):
    """A site at which an export that may be cut off is waiting."""
    inbox = Inbox(folder, site(**EIGHT_HOURS))
    clock.set(f"{DAY} 05:45")
    inbox.take(export(*USUAL, ("C", "Bonn", 20, "05:00", "14:00")))
    clock.set(f"{DAY} 05:55")
    assert inbox.drop(export(*USUAL[:1])) == ["held"]
    return inbox


def test_tomorrows_plan_leaves_todays_waiting_export(clock, tmp_path):
    inbox = held(clock, tmp_path)
    Pages(tmp_path, site(**EIGHT_HOURS)).publish(export(*USUAL, day="2026-03-18"))
    assert [record.outcome for record in exports.waiting(inbox.database, clock.now)] == ["held"]
    assert len(plans.days(inbox.database)) == 2


def test_a_dismissed_export_stays_dismissed_after_a_restart(clock, tmp_path):
    inbox = held(clock, tmp_path)
    exports.dismiss(inbox.database, *exports.waiting(inbox.database, clock.now))
    for _ in range(2):
        clock.now += 300
        inbox.restart()
        assert inbox.look() == ["repeat"] and exports.waiting(inbox.database, clock.now) == []


def test_a_list_of_open_work_may_empty_twice(clock, tmp_path):
    inbox = Inbox(tmp_path, site(**{"day_end": "14:00", "file.open_lines_only": True}))
    steps = {"05:45": USUAL[:1], "08:00": (), "08:30": [LATER], "11:00": ()}
    for now, rows in steps.items():
        clock.set(f"{DAY} {now}")
        inbox.take(export(*rows))
    clock.set(f"{DAY} 12:30")
    status = floor.status(inbox.database, inbox.published)
    assert (status.lines.sum(), status.done.all(), status.at_risk.any()) == (40, True, False)


@pytest.mark.parametrize("use", ["fit_to_roster", "balance_to_roster"])
def test_absent_pickers_are_no_load(use):
    shifts = [{"name": "Late", "start": "11:00", "end": "14:00", "pickers": {"All": 5}}]
    settings = site(breaks=[{"start": "12:00", "minutes": 20}], **EIGHT_HOURS)
    plain = api.plan(export(*USUAL), settings.changed({"shifts": shifts}))
    plan = api.plan(export(*USUAL), settings.changed({"shifts": shifts, use: True}))
    assert plan.baseline().figures == plain.baseline().figures
    assert plan.baseline().peak == 30 and plan.peak <= plan.work.max() + 50 * 20 / 460
    assert plan.lower_bound <= plan.range
    (breaks,) = (bar for bar in workload_chart({"": plan}, None).data if "Break" in str(bar.name))
    assert list(breaks.x) == [6]
    assert plan.work[0, ZoneReasons(plan, 0).peak().wave] > 0


def test_tuesdays_shifts_are_for_tuesdays(owbp):
    tuesdays = [{"name": "Long", "start": "04:00", "end": "14:00", "weekdays": ["Tuesday"]}]
    Path("site.toml").write_text((settings := site(shifts=tuesdays, **EIGHT_HOURS)).to_toml())
    days = [export(*USUAL, day=f"2026-03-{day:02}") for day in (2, 3, 9, 10)]
    history = read_history([(str(n), day) for n, day in enumerate(days)], settings)
    week = crew_for(history, dt.date(2026, 3, 16))
    assert [day.pay.hours for day in week.days] == [8, 10]

    for number, day in enumerate(days):
        Path(f"{number}.csv").write_bytes(day)
    for weekday, hours in (("monday", 8), ("tuesday", 10)):
        files = "0.csv", "1.csv", "2.csv", "3.csv"
        owbp("forecast", *files, "--settings", "site.toml", "--weekday", weekday, "--out", "d.xlsx")
        assert (
            owbp("plan", "d.xlsx", "--settings", "site.toml", "--json").json["paid_hours"] == hours
        )


def test_the_history_has_published_days_as_their_last_version_has_them(clock, tmp_path):
    pages = Pages(tmp_path, site(**EIGHT_HOURS), earlier_days(*USUAL))

    def lines_kept():
        day = history.load(pages.database, dt.date.fromisoformat(DAY))
        return day and day.lines

    clock.set(f"{DAY} 05:30")
    pages.plan(export(("T", "Lyon", 999, "04:00", "12:00"), USUAL[1]))
    assert lines_kept() is None
    pages.publish(export(*USUAL, ("C", "Lyon", 7, "04:30", "12:00")))
    assert lines_kept() == 57
    clock.set(f"{DAY} 05:45")
    pages.replan(export(*USUAL))
    assert lines_kept() == 50
    for entry, left in zip(reversed(plans.entries(pages.database)), (50, None), strict=True):
        deleting.delete(pages.database, entry)
        assert lines_kept() == left
    assert len(history.listed(pages.database)) == 5


@pytest.mark.parametrize(
    ("now", "undated", "first_wave"),
    [("07:10", False, 2), ("07:10", True, 2), ("12:30", False, 0), ("12:30", True, 0)],
)
def test_the_pages_plan_from_now_unless_trucks_have_left_unpicked(
    clock, tmp_path, now, undated, first_wave
):
    clock.set(f"{DAY} {now}")
    content = export(*USUAL).replace(f"{DAY} ".encode(), b"") if undated else export(*USUAL)
    work = Pages(tmp_path, site(**EIGHT_HOURS)).plan(content)
    assert work.plan.workday.first_open == first_wave and not work.plan.figures.late
    work.update(from_now=not first_wave)
    assert bool(work.draft.workday().first_open) == (not first_wave)


def test_an_empty_list_of_open_work_ends_a_scripts_day(owbp):
    Path("site.toml").write_text(site(day_end="14:00").to_toml())
    Path("orders.csv").write_bytes(export(*USUAL))
    plan = "plan", "orders.csv", "--settings", "site.toml", "--json"
    Path("plan.json").write_text(json.dumps(owbp(*plan).json))
    Path("orders.csv").write_bytes(export())
    later = owbp(*plan, "--previous", "plan.json", "--now", "06:00", "--open-lines-only")
    assert later.json["order_sets"] == []


def test_a_plan_made_in_mid_wave_is_not_behind_at_once_nor_hides_a_late_truck(clock, tmp_path):
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"All": 1}}]
    pages = Pages(tmp_path, site(shifts=shifts, fit_to_roster=True, **EIGHT_HOURS))
    clock.set(f"{DAY} 07:30")
    pages.publish(export(("A", "Lyon", 40, "07:00", "08:00"), ("B", "Metz", 300, "07:00", "14:00")))
    status = floor.status(pages.database, pages.published)
    assert status.ahead == pytest.approx([0], abs=1e-3)
    assert status.lateness.trucks == pages.published.plan.figures.late == ((0, 0, 10),)
