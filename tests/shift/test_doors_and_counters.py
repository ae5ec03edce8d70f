"""What the floor sees of doors from the export, of couriers, and of a counter."""

import datetime as dt
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from owbp.day import on_date, unix_time
from owbp.planning import Plan
from owbp.reports import day_report, notices, summary
from owbp.reports import status as report
from owbp.reports.answer import answer_text
from owbp.reports.charts import dock_timeline
from owbp.reports.charts.stacks import colours_of, stacks
from owbp.reports.checklist import Box, checklist_of, set_html, urgency
from owbp.reports.release import release_table
from owbp.reports.workbooks import plan_workbook
from owbp.reports.workbooks.checklists import sets_table
from owbp.shift import dock_numbers
from owbp.store import floor, publishing
from owbp.store.database import Database
from owbp.store.publishing import Publisher
from tests.helpers import FOUR_TRUCKS, replan, with_trucks, workday_of

DATE = dt.date(2026, 3, 4)
DOORS = {"door": {"Bonn": "West <2>", "Lyon": "1"}, "holds_dock": {"Metz": False}}
AT_THE_COUNTER = {"counter": {"Counter": True}, "holds_dock": {"Counter": False}}
COUNTER = """
    Truck,Zone,Lines,Departure
    Counter,A,10,07:00
    Counter,A,20,08:00
    Counter,A,30,09:00
    Lyon,A,40,10:00
"""


def day(orders, trucks, **settings):
    return with_trucks(on_date(workday_of(orders, day_end="10:00", **settings), DATE), **trucks)


def published(workday, waves=(0, 1, 2, 3)):
    return publishing.publish(Database(), Plan(workday, np.array(waves)), DATE)


def clock(version, time):
    workday = version.plan.workday
    return unix_time(workday.settings, workday.day.moment(time))


def status_at(version, time):
    return floor.status(Database(), version, clock(version, time))


def replanned(base, workday, time):
    result = replan(base.plan, workday, time, status_at(base, time).done)
    return publishing.publish_replan(Database(), base, result, Publisher(now=clock(base, time)))


@pytest.fixture
def counter():
    return published(day(COUNTER, AT_THE_COUNTER))


def test_doors_are_used_as_given_and_other_trucks_get_other_numbers():
    version = published(day(FOUR_TRUCKS, DOORS))
    plan, status = version.plan, status_at(version, "06:00")
    docks = ["West <2>", 2, 1, ""]  # Bonn, Ghent, Lyon and Metz
    assert version.docks == docks
    assert release_table(plan, plan.workday.settings.release, 1).Dock.tolist() == docks
    assert sets_table(plan).Dock.tolist() == [*docks[:3], None]
    trucks = report.status_dict(version, status, 0)["trucks"]
    assert [truck["dock"] for truck in trucks] == [*docks[:3], None]
    assert report.trucks_table(status).Dock.tolist() == ["West <2>", "2", "1", ""]
    assert "dock West &lt;2&gt;" in set_html(plan, 0, Box.OPEN, 0)
    assert "dock" not in set_html(plan, 3, Box.OPEN, 0)
    assert checklist_of(plan, 3, 0).html().count("<td>") == checklist_of(plan, 3, 0).html().count(
        "<th>"
    )
    assert dock_timeline(status).layout.yaxis.ticktext[:2] == ("1", "2")
    assert not notices.all_lines(version, status)


def test_two_trucks_at_one_door_are_named_and_the_second_waits():
    version = published(day(FOUR_TRUCKS, {"door": {"Bonn": "07", "Lyon": "7"}}))
    status = status_at(version, "06:10")
    assert version.docks == ["07", 1, 7, 2]
    assert notices.all_lines(version, status) == [
        "Bonn and Lyon share dock 07 from 08:00. Keep their lines apart."
    ]
    assert status.dock_is_taken.tolist() == [False, False, True, False]


def test_a_door_that_changes_while_its_truck_is_picked_is_an_errand():
    base = published(day(FOUR_TRUCKS, DOORS))
    new = replanned(base, day(FOUR_TRUCKS, DOORS | {"door": {"Bonn": "9", "Lyon": "1"}}), "06:10")
    assert notices.all_lines(new, status_at(new, "06:11")) == [
        "Bonn has moved from dock West <2> to dock 9. Bring anything that is picked for it."
    ]


def test_a_number_is_not_given_again_while_its_truck_loads():
    """Ghent leaves at 08:30, so the wave at 08:00 is not its own. Bonn loads through that wave."""
    orders = "Truck,Lines,Departure\nGhent,9,08:30\nBonn,9,09:00\nMetz,9,10:00"
    workday = day(orders, {"loading": {"Bonn": 120}}, docks=2)
    plan = Plan(workday, np.array([0, 0, 2]))
    assert dock_numbers(plan).tolist() == [2, 1, 2]
    earlier_release = np.array([2, 1, 1])
    assert dock_numbers(plan, earlier_release).tolist() == [2, 1, 2]
    assert dock_numbers(plan, earlier_release, unmoved=True).tolist() == [2, 1, 1]


def test_a_counter_is_not_among_the_trucks_of_a_plan(counter):
    plan = counter.plan
    assert summary.contents_text(plan.workday).startswith("1 truck, 1 zone, 4 order sets")
    assert "of 1 truck" in answer_text(plan)
    late = replace(plan, wave=np.array([2, 2, 2, 3]))
    assert (
        not late.figures.late
        and replace(late, wave=np.array([1, 1, 2, 2])).service.late_trucks == 0
    )
    colours = colours_of([stacks(plan, 0)])
    assert colours[0] == colours[1] == colours[2] != colours[3]


def test_status_has_a_counter_once_with_what_is_overdue(counter):
    floor.tick(Database(), DATE, {counter.set_keys[0]: 10}, done=True)
    status = status_at(counter, "08:05")
    assert report.trucks_table(status).to_numpy().tolist() == [
        ["Lyon", "Waiting", "10:00", "1", 40, 40],
        ["Counter", "20 lines overdue", "All day", "", 60, 50],
    ]
    assert sum(report.stages(status).values()) == 1 and not status.complete.any()
    said = "Counter: 10 of 60 lines picked. 20 lines overdue, the oldest due at 08:00."
    assert notices.all_lines(counter, status) == [said]
    _, entry = report.status_dict(counter, status, 0)["trucks"]
    assert (entry["counter"], entry["lines_done"], entry["lines_overdue"]) == (True, 10, 20)
    assert "0 trucks late" in day_report.headline(status)
    sections = day_report.sections(counter, counter, status)
    assert sections["Orders that are collected"].What.tolist() == [said]
    assert "On the docks now" not in sections
    assert "due 09:00" in set_html(counter.plan, 2, Box.OPEN, 0)


def test_after_closing_a_later_truck_turns_late_when_its_loading_starts():
    plan = Plan(day("Truck,Lines,Departure\nLyon,9,11:00", {}), np.array([3]))
    words = [urgency(plan, 0, plan.workday.day.moment(time)) for time in ("10:30", "11:00")]
    assert words == ["cannot wait", "late: pick first"]


def test_a_counters_overdue_orders_do_not_stop_a_replan(counter):
    more = day(COUNTER + "Counter,B,5,07:00", AT_THE_COUNTER)
    plan = replan(counter.plan, more, "08:10", allow_late=False).plan
    assert plan.order_sets.query("zone == 'B'").wave.tolist() == ["09:00"]
    assert (
        "Picked too late to leave on time: Counter. Pick them first, or delay them."
        in plan.warnings
    )


def test_a_departure_on_a_later_day_has_its_weekday():
    """Wednesday's lists have Bonn, which leaves in the night, and Lyon, after the next opening."""
    orders = f"Truck,Lines,Departure\nBonn,9,{DATE:%Y-%m}-05 04:00\nLyon,9,{DATE:%Y-%m}-05 07:30"
    eve = [{"truck": "Lyon", "pick_day_before": True}]
    version = published(workday_of(orders, day_end="10:00", timetable=eve), (2, 3))
    plan, status = version.plan, status_at(version, "06:00")
    assert report.trucks_table(status).Leaves.tolist() == ["04:00", "Thu 07:30"]
    assert "leaves Thu 07:30" in set_html(plan, 1, Box.OPEN, 0)
    assert "Thu 07:30" in checklist_of(plan, 3, 0).html()
    trucks = report.status_dict(version, status, 0)["trucks"]
    assert [truck["departure"] for truck in trucks] == ["04:00", "07:30"]
    sheet = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))["Checklist All"]
    cells = [c for row in sheet for c in row if getattr(c.value, "day", None) == 5]
    assert [cell.number_format for cell in cells] == ["hh:mm", "ddd hh:mm"]
