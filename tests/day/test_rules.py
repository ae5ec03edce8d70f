"""One named rule, one test. The rules are in docs/rules.md."""

import datetime as dt
from dataclasses import replace

import pytest

from owbp import InputError, Settings
from owbp.api import read_workday
from owbp.planning import balance, break_load, doubts_about_orders, problem_of
from tests.helpers import FOUR_TRUCKS, sets_of, text, workday_of


def window(departure, cutoff="", **changes):
    ((*_, earliest, latest),) = sets_of(
        f"Truck,Cut-off,Departure\nLyon,{cutoff},{departure}", **changes
    )
    return earliest, latest


@pytest.mark.parametrize(
    ("departure", "changes", "latest"),
    [
        ("15:00", {}, "14:00"),
        ("14:59", {}, "13:00"),
        ("15:00", {"loading_minutes": 20}, "13:00"),
        ("15:00", {"loading_minutes": 20, "wave_minutes": 20}, "14:20"),
        ("23:30", {}, "21:00"),
        ("00:00", {"day_end": None}, "23:00"),
        ("24:00", {"day_end": None}, "23:00"),
        ("06:00", {"day_end": None}, "05:00"),
        ("02:00", {"day_start": "21:00", "day_end": "07:00"}, "01:00"),
    ],
)
def test_latest_wave(departure, changes, latest):
    assert window(departure, **changes)[1] == latest


@pytest.mark.parametrize(
    ("cutoff", "earliest"),
    [("11:00", "11:00"), ("11:01", "12:00"), ("", "06:00"), ("16:00", "06:00")],
)
def test_earliest_wave(cutoff, earliest):
    assert window("15:00", cutoff)[0] == earliest


def test_late_and_early_work_is_kept_with_a_warning():
    orders = "Truck,Cut-off,Departure\nEarly,,06:30\nLate,14:30,15:00"
    assert sets_of(orders) == [
        ("Early", "All", 1, "06:00", "06:00"),
        ("Late", "All", 1, "14:00", "14:00"),
    ]
    early, late, *_ = doubts_about_orders(workday_of(orders))
    assert "first wave" in early and "Early" in early
    assert "Late" in late and "Early" not in late


def test_a_truck_is_a_name_and_a_latest_wave():
    orders = "Truck,Departure\n007,15:00\n007,15:20\n007,18:00\n7,15:00\nNA,15:00"
    assert [(truck, lines, latest) for truck, _, lines, _, latest in sets_of(orders)] == [
        ("007", 1, "17:00"), ("007", 2, "14:00"), ("7", 1, "14:00"), ("NA", 1, "14:00"),
    ]  # fmt: skip
    assert set(workday_of(orders).truck_labels) == {"7", "007 (15:00)", "NA", "007 (18:00)"}


ENTRIES = (
    "Truck,Entered,Lines,Departure\nLyon,07:30,90,15:00\nLyon,09:30,5,15:00\nLyon,12:30,5,15:00"
)


@pytest.mark.parametrize(("share", "earliest"), [(None, "13:00"), (0.95, "10:00"), (90, "08:00")])
def test_release_is_when_a_share_of_the_lines_is_in(share, earliest):
    assert sets_of(ENTRIES, release_share=share)[0][3] == earliest


def test_the_timetable_overrides_the_file():
    run = {"truck": "lyon", "departure": "18:00", "cutoff": "08:00"}
    assert window("15:00", "11:00", timetable=[run]) == ("08:00", "17:00")
    assert window("15:00", "11:00", timetable=[{"truck": "Lyon", "cutoff": "09:00"}]) == (
        "09:00",
        "14:00",
    )


def test_rows_catch_the_first_departure_after_their_entry():
    orders = "Truck,Entered\nLyon,2026-03-04 08:10\nLyon,2026-03-04 10:30\nLyon,2026-03-04 10:40"
    runs = [
        {"truck": "Lyon", "departure": "18:00"},
        {"truck": "Lyon", "departure": "12:00", "cutoff": "10:00"},
    ]
    assert sets_of(orders, timetable=runs) == [
        ("Lyon", "All", 1, "10:00", "11:00"), ("Lyon", "All", 2, "11:00", "17:00"),
    ]  # fmt: skip


def test_orders_entered_yesterday_are_not_late_for_a_timetable():
    orders = "Truck,Entered\nLyon,2026-03-03 16:00\nLyon,2026-03-03 17:00\nMetz,2026-03-04 07:30"
    runs = [{"truck": truck, "departure": "12:00"} for truck in ("Lyon", "Metz")]
    assert workday_of(orders, timetable=runs).day.date == dt.date(2026, 3, 4)
    assert [row[3] for row in sets_of(orders, timetable=runs)] == ["06:00", "08:00"]


TWO_DAYS = """
    Truck,Lines,Departure
    Lyon,5,2026-03-04 15:00
    Metz,5,2026-03-05 06:00
    Bonn,9,2026-03-05 06:01
"""


def test_the_day_with_most_lines_is_planned_and_the_rest_is_counted():
    workday = workday_of(TWO_DAYS)
    assert list(workday.trucks.name) == ["Lyon", "Metz"]
    assert (workday.origin.rows_read, workday.rows_used) == (3, 2)
    assert "Left out: 1 row (leaves on Thursday 5 March 2026)." in doubts_about_orders(workday)
    assert list(workday_of(TWO_DAYS, date=dt.date(2026, 3, 5)).trucks.name) == ["Bonn"]
    with pytest.raises(InputError, match="No truck leaves on Friday 6 March 2026"):
        workday_of(TWO_DAYS, date=dt.date(2026, 3, 6))


def test_units_are_not_lines_and_work_is_lines_times_productivity():
    orders = "Truck,Zone,Quantity,Departure\nLyon,A,40,15:00\nLyon,A,2,15:00\nLyon,B,7,15:00"
    assert list(workday_of(orders, minutes_per_line={"A": 0.25}).minutes) == [0.5, 1]


def test_a_break_is_load_but_not_work():
    workday = workday_of(FOUR_TRUCKS, day_end="10:00", breaks=[{"start": "07:45", "minutes": 40}])
    assert break_load(workday).tolist() == [[0, 15 * 240 / 200, 25 * 240 / 200, 0]]
    plan = balance(workday)
    assert plan.work.tolist() == [[60] * 4]
    assert plan.pickers.tolist() == [[1, 60 / 45, 60 / 35, 1]]


def test_overlapping_breaks_count_once():
    breaks = [{"start": "12:00", "minutes": 30}, {"start": "12:15", "minutes": 30}]
    assert workday_of(FOUR_TRUCKS, breaks=breaks).day.break_minutes.sum() == 45


def test_a_plan_and_its_baselines():
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00"))
    assert (plan.range, plan.peak, plan.crew, list(plan.dock_use)) == (0, 60, 1, [1, 2, 3, 4])
    assert plan.baseline("deadline").work.tolist() == [[0, 0, 0, 240]]
    assert plan.baseline("release").work.tolist() == [[240, 0, 0, 0]]


def test_too_few_docks_names_the_wave_the_trucks_and_the_remedy():
    with pytest.raises(InputError) as caught:
        balance(workday_of(FOUR_TRUCKS, docks=3))
    assert str(caught.value).splitlines() == [
        "In the wave 09:00–10:00, 4 trucks are due at 3 docks: Bonn, Ghent, Lyon and Metz.",
        "4 docks would do. Add docks, or move departures.",
    ]


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        ("A,07:00,10:00\nB,12:00,17:30", ("07:00", "17:00")),
        ("A,21:00,23:30\nB,23:00,02:00\nC,01:00,06:00", ("21:00", "06:00")),
        ("A,,17:00", ("09:00", "17:00")),
    ],
)
def test_opening_hours_are_proposed_from_the_data(rows, hours):
    settings = read_workday(text(f"Truck,Cut-off,Departure\n{rows}"), Settings()).settings
    assert (settings.day_start, settings.day_end) == hours


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"day_end": "06:30"}, "shorter than one wave"),
        ({"day_end": "07:00", "breaks": [{"start": "06:00", "minutes": 60}]}, "fill the whole day"),
    ],
)
def test_a_day_without_working_time_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        workday_of(FOUR_TRUCKS, **changes)


def test_an_order_set_may_have_a_release_of_its_own():
    workday = workday_of(
        "Truck,Zone,Lines,Cut-off,Departure\nLyon,A,5,09:00,12:00\nLyon,B,5,,12:00"
    )
    own = workday.sets.assign(release=[workday.day.moment("06:30"), float("nan")])
    assert list(problem_of(replace(workday, sets=own)).earliest) == [1, 3]


def test_a_table_without_its_declared_columns_is_a_bug():
    workday = workday_of("Truck,Departure\nLyon,12:00")
    with pytest.raises(AssertionError, match="not a table of OrderSet"):
        replace(workday, sets=workday.sets.drop(columns="pinned"))
