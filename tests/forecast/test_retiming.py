"""A history that was kept under other settings follows today's calendar and timetable."""

import datetime as dt

from owbp.advice import Days
from owbp.api import read_workday
from owbp.forecast import next_monday, read_history, typical_day
from owbp.reports import next_week as report
from owbp.runner import Runner
from owbp.staffing import staff_week
from owbp.store import Database
from owbp.store import history as kept
from tests.forecast.days import HEADER, SITE, date_of, export, history_of, morning, to_come
from tests.helpers import site, text

TODAY = 10


def changed(**changes):
    return history_of(export(range(TODAY))).under(site(**SITE | changes))


def what_if_days(**changes):
    today = read_workday(export([TODAY]), site(**SITE | changes))
    return Days.of(today, history_of(export(range(TODAY))))


def test_a_what_if_judges_every_day_by_todays_timetable():
    timetable = [
        {"truck": "Lyon", "cutoff": "07:45"},
        {"truck": "Lyon", "cutoff": "08:00", "loading_minutes": 60, "from": date_of(TODAY)},
        {"truck": "Lyon", "cutoff": "09:00", "from": date_of(TODAY + 1)},
    ]
    days = what_if_days(timetable=timetable)
    assert len(days) == 11
    for day in days.workdays:
        assert day.day.clocks([day.trucks.release[0], day.loading[0]]) == ["08:00", "09:00"]


def test_the_typical_day_has_the_timetables_cut_off_and_groups():
    timetable = [{"truck": "East", "cutoff": "10:15", "dock": False}]
    history = changed(timetable=timetable, truck_groups={"East": ["metz", "Bonn"]})
    sets = typical_day(history.on_timetable(date_of(TODAY)), 0).sets.query("truck != 'Lyon'")
    columns = ["truck", "zone", "lines", "release", "holds_dock"]
    assert sets[columns].to_numpy().tolist() == [
        ["East", "A", 120, 4.25 * 3600, False],
        ["East", "B", 40, 4.25 * 3600, False],
    ]


def test_lines_move_to_the_day_on_which_they_are_now_picked():
    timetable = [{"truck": "Lyon", "pick_day_before": True}]
    usual = [("Lyon", "A", 10, "00:00", "10:00"), ("Metz", "A", 1, "05:00", "12:00")]
    header, *lines = export(range(6), lambda _: usual).decode().splitlines()
    without_entries = [",".join(line.split(",")[i] for i in (1, 3, 5)) for line in [header, *lines]]
    history = history_of("\n".join(without_entries).encode())
    history = history.under(site(**SITE, timetable=timetable, working_days="Mon-Fri"))
    days = history.on_timetable(date_of(6)).days
    assert [day.lines for day in days] == [11, 11, 11, 11, 11, 1]
    assert days[4].entries.departure.max() == (3 * 24 + 10) * 3600  # Monday's, on Friday


def test_a_truck_that_has_stopped_is_in_no_forecast():
    timetable = [{"truck": "Bonn", "departure": "12:00", "until": date_of(TODAY - 1)}]
    assert {truck for truck, *_ in to_come(morning(TODAY, timetable=timetable))} == {"Lyon", "Metz"}


def test_an_expected_truck_has_its_loading_time_and_takes_no_dock():
    day = morning(TODAY, timetable=[{"truck": "Bonn", "loading_minutes": 60, "dock": False}])
    assert (day.trucks.name[2], day.trucks.holds_dock[2]) == ("Bonn", False)
    assert day.day.clock(day.loading[2]) == "11:00"


def test_next_week_has_no_crew_on_a_closed_date():
    monday, friday = date_of(TODAY), date_of(TODAY + 4)
    week = staff_week(changed(closed=[friday]), monday, Runner())
    assert [day.date for day in week.days] == [date_of(TODAY + n) for n in range(4)]
    assert "Closed, and so without a crew: Friday 20 February 2026." in report.warnings(week)


def test_a_week_that_is_closed_is_passed_over():
    history = changed(closed=[date_of(TODAY + n) for n in range(5)])
    assert next_monday(history, date_of(TODAY - 1)) == date_of(TODAY + 5)
    assert history.next_working_day() == date_of(TODAY + 5)


def test_a_files_timetable_is_kept_with_its_days():
    timetable = text("Truck,Departure,Weekdays\nLyon,10:00,Mon-Fri")
    orders = "\n".join([HEADER, f"SO1,Lyon,A,5,{date_of(0)} 05:00,"]).encode()
    (day,) = read_history([("past", orders)], site(), timetable=timetable).days
    kept.add(database := Database(), [day])
    assert kept.load(database, dt.date(2026, 2, 2)).timetable == day.timetable != ()
