"""Clock times in the site's timetable, from which all later work starts."""

import datetime as dt
import random

import pytest

from owbp import InputError
from owbp.advice import JudgedDays, Period, Route, WhatIf, accepted
from owbp.clock import day_number
from owbp.day import Timetable
from tests.advice.asking import MONDAY, ROOMY, at, dated, days_of, history_of
from tests.helpers import workday_of

APRIL = dt.date(2026, 4, 6)  # a Monday
TWICE = "Truck,Lines,Cut-off,Departure\nLyon,20,06:00,08:00\nLyon,20,07:00,10:00"


def later(days):
    return APRIL + dt.timedelta(days)


def after(days, what_if, since=APRIL, until=None):
    timetable = accepted(days, what_if, Period(since, until), days.settings)
    return days.settings.changed({"timetable": timetable})


def times_on(date, settings, orders=ROOMY):
    """As a plan of that date's export has them."""
    day = workday_of(dated(orders, [(date - MONDAY).days]), **dict(settings))
    times = (day.day.clocks(day.trucks[name]) for name in ("cutoff", "departure"))
    return [each[1:] for each in zip(day.trucks.name, *times, strict=True) if each[0] == "Lyon"]


def test_it_holds_from_its_date_and_leaves_the_departure_to_the_exports():
    settings = after(days_of(), at("Lyon", "08:00"))
    assert times_on(later(-1), settings) == [("06:00", "10:00")]
    assert times_on(later(0), settings) == times_on(later(300), settings) == [("08:00", "10:00")]
    assert times_on(later(1), settings, ROOMY.replace("06:00,10", "06:00,09")) == [
        ("08:00", "09:00")
    ]


def test_accepting_twice_is_accepting_once_and_later_questions_start_from_it():
    history = history_of(dated(ROOMY, range(5)))
    once = after(JudgedDays.of(None, history), at("Lyon", "08:00"), dt.date(2099, 1, 5))
    for days in (JudgedDays.of(None, history.under(once)), days_of(**dict(once))):
        assert days.trucks["Lyon"].clock(days.trucks["Lyon"].cutoff) == "08:00"
        assert days.in_clock_times(at("Lyon", "08:00")) == WhatIf()
        assert after(days, at("Lyon", "08:00")) == once


def test_a_second_promise_replaces_the_first_and_an_end_brings_that_back():
    first = after(days_of(), at("Lyon", "07:00"), later(7))
    second = after(days_of(**dict(first)), at("Lyon", "09:00"), later(0), later(8))
    cutoffs = [times_on(later(n), second)[0][0] for n in (-1, 0, 7, 8, 9)]
    assert cutoffs == ["06:00", "09:00", "09:00", "09:00", "07:00"]
    with pytest.raises(InputError, match="before it begins"):
        after(days_of(), at("Lyon", "07:00"), later(1), later(0))


def test_of_a_route_that_leaves_twice_only_the_one_run_changes():
    settings = after(days_of(TWICE), at("Lyon (10:00)", "09:00"))
    assert times_on(APRIL, settings, TWICE) == [("06:00", "08:00"), ("09:00", "10:00")]


def test_a_weekday_with_other_times_has_its_own_row_and_keeps_them():
    short = ROOMY.replace("06:00,10:00", "06:00,08:00")
    days = JudgedDays.of(None, history_of(dated(ROOMY, range(5)), dated(short, [5])))
    assert [label for label in days.trucks if "Lyon" in label] == ["Lyon (Sat)", "Lyon"]
    settings = after(days, at("Lyon", "09:00"))
    assert times_on(later(4), settings) == [("09:00", "10:00")]
    assert times_on(later(5), settings, short) == [("06:00", "08:00")]


def test_a_cutoff_of_the_day_before_that_moves_to_the_day_itself():
    run = {"truck": "Lyon", "departure": "10:00", "cutoff": "16:00", "cutoff_days_before": 1}
    site = {"timetable": [run | {"loading_minutes": 30}], "working_days": "Mon-Fri"}
    days = JudgedDays.of(None, history_of(dated(ROOMY, range(5)), **site))
    for cutoff, hours in (("18:00", -60), ("07:00", 1)):
        day = workday_of(dated(ROOMY, [35]), **dict(after(days, at("Lyon", cutoff))))
        lyon = day.trucks[day.trucks.name == "Lyon"].iloc[0]
        assert ((lyon.cutoff - day.day.edges[0]) / 3600, lyon.loading) == (hours, 30)
        monday = days.known[0].changed(at("Lyon", cutoff))
        assert monday.trucks.cutoff[1] - monday.day.edges[0] == 3600 * hours


def test_earlier_days_get_their_orders_as_much_later_as_the_accepted_cutoff():
    orders = "Truck,Lines,Cut-off,Entered,Departure\nLyon,5,07:00,06:40,10:00"
    history = history_of(dated(orders, range(3)), pick_ahead=True)
    before = JudgedDays.of(None, history)
    tried = before.known[0].changed(at("Lyon", "09:00"))
    (kept, *_) = JudgedDays.of(None, history.under(after(before, at("Lyon", "09:00")))).workdays
    assert [day.day.clocks(day.origin.rows.entered) for day in (tried, kept)] == [["08:40"]] * 2


def test_a_history_that_is_brought_after_accepting_keeps_its_own_cutoffs():
    promised = after(days_of(), at("Lyon", "08:00"))
    history = history_of(dated(ROOMY, range(3)), timetable=promised.timetable)
    for timetable, cutoff in ((promised.timetable, "08:00"), ((), "06:00")):
        lyon = JudgedDays.of(
            None, history.under(promised.changed({"timetable": timetable}))
        ).trucks["Lyon"]
        assert lyon.clock(lyon.cutoff) == cutoff


def test_a_new_route_is_written_and_a_cutoff_for_some_lines_is_not():
    route = Route(name="Oslo", lines=9, cutoff="07:00", departure="09:00")
    (run,) = after(days_of(), at("Lyon", "09:00", lines=5).but(route=route)).timetable
    assert (run.truck, run.cutoff, run.departure, run.since) == ("Oslo", "07:00", "09:00", APRIL)
    assert days_of(timetable=[run]).new_routes == ["Oslo"]


def test_a_new_route_is_judged_and_written_for_its_own_weekdays():
    days = JudgedDays.of(None, history_of(dated(ROOMY, range(5))))
    route = Route(lines=9, cutoff="07:00", departure="09:00", weekdays="Tue, Thu")
    assert [len(day.changed(WhatIf(route=route)).trucks) for day in days.known] == [3, 4, 3, 4, 3]
    assert after(days, WhatIf(route=route)).timetable[0].weekdays == ("Tuesday", "Thursday")
    with pytest.raises(InputError, match="no orders to judge New route by on Sat"):
        days.check_times(WhatIf(route=Route(lines=9, weekdays="Fri-Sat")))


@pytest.mark.parametrize("seed", range(20))
def test_over_random_timetables_only_that_run_in_that_period_changes(seed):
    chance = random.Random(seed)
    entries = [{"departure": "10:00", "cutoff": "06:00"}]
    more = [
        {"departure": "08:00", "cutoff": "06:30", "weekdays": ["Saturday"]},
        {"departure": "09:00", "cutoff": "06:15", "from": later(9), "until": later(16)},
        {"cutoff": "06:45", "from": later(20), "until": later(22)},
        {"loading_minutes": 10},
    ]
    entries += chance.sample(more, chance.randint(0, 4))
    days = days_of(dated(ROOMY, [0]), timetable=[{"truck": "Lyon"} | each for each in entries])
    since = chance.randint(0, 25)
    until = chance.choice([None, since + chance.randint(0, 12)])
    new = after(days, at("Lyon", "07:30"), later(since), None if until is None else later(until))
    for number in range(-3, 45):
        was, now = (
            Timetable.of(s).runs("lyon", day_number(later(number))) for s in (days.settings, new)
        )
        holds = since <= number <= (99 if until is None else until)
        wanted = [
            (run.departure, 27_000 if holds and run.departure == 36_000 else run.cutoff, run.facts)
            for run in was
        ]
        assert [(run.departure, run.cutoff, run.facts) for run in now] == wanted


@pytest.mark.parametrize(
    ("now", "typed", "minutes"),
    [
        (("04:00", "09:00"), ("04:00", "22:00"), (0, 780)),
        (("04:00", "09:00"), ("18:00", "21:00"), (840, 720)),
        (("04:00", "09:00"), ("23:00", "09:00"), (-300, 0)),
        (("04:00", "22:00"), ("20:00", None), (960, 0)),
        (("17:00", "09:00"), ("18.00", None), (60, 0)),
        (("17:00", "15:00"), ("13:00", None), (1200, 0)),
        (("08:30", "11:00"), ("13:00", "11:00"), (270, 0)),
        (("20:00", "22:00"), ("20:00", "01:00"), (0, 180)),
        (("05:00", "07:00"), ("05:00", "5:30"), (0, -90)),
        (("07:00", "11:00"), ("07:00", "23:30"), (0, 750)),
    ],
)
def test_a_typed_time_is_on_the_day_that_is_meant(now, typed, minutes):
    lyon = JudgedDays.of(workday_of(f"Truck,Cut-off,Departure\nLyon,{now[0]},{now[1]}")).trucks[
        "Lyon"
    ]
    cutoff, departure = lyon.under(at("Lyon", typed[0], departure=typed[1]))
    assert (cutoff - lyon.cutoff, departure - lyon.departure) == minutes
