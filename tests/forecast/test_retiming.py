"""A history that was kept under other settings follows today's calendar and timetable."""

import datetime as dt
import random

import numpy as np
import pytest

from owbp.advice import JudgedDays
from owbp.api import read_workday
from owbp.forecast import next_monday, read_history, typical_day
from owbp.reports import next_week as report
from owbp.reports.workbooks import typical_workbook
from owbp.store import Database
from owbp.store import history as kept
from tests.forecast.days import HEADER, SITE, date_of, export, history_of, morning, to_come
from tests.helpers import sets_in, site, text
from tests.staffing.weeks import crew_for

TODAY = 10


def changed(**changes):
    return history_of(export(range(TODAY))).under(site(**SITE | changes))


def what_if_days(**changes):
    today = read_workday(export([TODAY]), site(**SITE | changes))
    return JudgedDays.of(today, history_of(export(range(TODAY))))


def test_a_what_if_judges_every_day_by_the_timetable_with_all_that_is_accepted():
    timetable = [
        {"truck": "Lyon", "cutoff": "07:45"},
        {"truck": "Lyon", "cutoff": "08:00", "loading_minutes": 60, "from": date_of(TODAY)},
        {"truck": "Lyon", "cutoff": "08:30", "from": date_of(TODAY + 1)},
        {"truck": "Lyon", "cutoff": "07:00", "from": date_of(TODAY + 2), "until": date_of(30)},
    ]
    days = what_if_days(timetable=timetable)
    assert len(days) == 11
    for day in days.workdays:
        assert day.day.clocks([day.trucks.release[0], day.loading[0]]) == ["08:30", "09:00"]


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


def test_a_new_cut_off_does_not_double_the_history_in_memory():
    history = changed(timetable=[{"truck": "Lyon", "cutoff": "07:45"}])
    old, new = history.days[0].entries, history.on_timetable(date_of(TODAY)).days[0].entries
    assert np.shares_memory(old.entered.to_numpy(), new.entered.to_numpy())
    assert not old.cutoff.equals(new.cutoff)


def test_a_truck_that_has_stopped_is_in_no_forecast():
    timetable = [{"truck": "Bonn", "departure": "12:00", "until": date_of(TODAY - 1)}]
    assert {truck for truck, *_ in to_come(morning(TODAY, timetable=timetable))} == {"Lyon", "Metz"}


def test_an_expected_truck_has_its_loading_time_and_takes_no_dock():
    day = morning(TODAY, timetable=[{"truck": "Bonn", "loading_minutes": 60, "dock": False}])
    assert (day.trucks.name[2], day.trucks.holds_dock[2]) == ("Bonn", False)
    assert day.day.clock(day.loading[2]) == "11:00"


def test_next_week_has_no_crew_on_a_closed_date():
    monday, friday = date_of(TODAY), date_of(TODAY + 4)
    week = crew_for(changed(closed=[friday]), monday)
    assert [day.date for day in week.days] == [date_of(TODAY + n) for n in range(4)]
    assert "without a crew: Friday 20 February 2026." in " ".join(report.warnings(week))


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


@pytest.mark.parametrize("seed", range(8))
def test_a_new_cut_off_moves_the_orders_that_wait_as_reading_them_again_would(seed):
    """The site is the same every day, so a day in the middle has no edge to differ at."""
    draw = random.Random(seed)
    usual = [(draw.randrange(1, 9), f"{draw.randrange(6, 18):02}:30") for _ in range(30)]
    rows = (f"Van,{size},{date_of(day)} {at}" for day in range(10) for size, at in usual)
    orders = [("past", "\n".join(["Truck,Lines,Entered", *rows]).encode())]

    def settings():
        runs = [("12:00", draw.randrange(7, 11)), ("18:00", draw.randrange(12, 17))][seed % 2 :]
        timetable = [{"truck": "Van", "departure": at, "cutoff": f"{h:02}:00"} for at, h in runs]
        week = {"day_end": "18:00", "working_days": "Mon-Fri", "late_orders_wait": True}
        return site(**week, timetable=timetable)

    def arrivals(history, date):
        (day,) = (day for day in history.on_timetable(date_of(10)).days if day.date == date)
        rows = day.entries.assign(entered=day.entries.entered.clip(lower=0))
        return rows.groupby(["departure", "cutoff", "entered"]).lines.sum().to_dict()

    old, new = settings(), settings()
    kept, again = read_history(orders, old).under(new), read_history(orders, new)
    for date in map(date_of, (4, 5, 6)):
        assert arrivals(kept, date) == arrivals(again, date)


def test_a_typical_days_file_keeps_what_a_files_timetable_says_of_its_trucks():
    timetable = text("""
        Truck,Departure,Cut-off,Pick day before,Loading minutes,Needs a dock
        Isles,07:00,10:00,yes,,yes
        Bike,12:00,08:00,no,60,no
    """)
    rows = (f"{truck},{date_of(day)} 07:00" for day in range(10) for truck in ("Isles", "Bike"))
    orders = [("past", "\n".join(["Truck,Entered", *rows]).encode())]
    settings = site(day_end="12:00", working_days="Mon-Fri")
    history = read_history(orders, settings, timetable=timetable).on_timetable(date_of(10))
    day = read_workday(typical_workbook(typical_day(history, 4)), settings)
    assert sets_in(day) == [
        ("Bike", "All", 1, "08:00", "10:00"),
        ("Isles", "All", 1, "10:00", "11:00"),
    ]
    assert day.trucks.holds_dock.tolist() == [False, True] and day.leaves[1] == "Mon 07:00"
