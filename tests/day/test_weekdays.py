"""A timetable by weekday, and the day that orders without a date are planned on."""

import datetime as dt
import random
from dataclasses import replace

import pytest

from owbp import Question
from owbp.advice import JudgedDays
from owbp.clock import WEEKDAYS
from owbp.day import on_date
from owbp.forecast import read_history, with_history
from owbp.planning import balance
from owbp.reports.workbooks.settings import settings_table
from owbp.store import plans
from tests.helpers import at, site, text, workday_of
from tests.unattended.site import Site

MONDAY = dt.date(2026, 3, 16)
TUESDAY, FRIDAY, SATURDAY, NEXT_MONDAY = (MONDAY + dt.timedelta(n) for n in (1, 4, 5, 7))


def run(truck, departure, weekdays=(), cutoff=None):
    return {"truck": truck, "departure": departure, "weekdays": weekdays, "cutoff": cutoff}


WEEK = [
    run("Lyon", "14:00", "Mon-Fri"),
    run("Lyon", "10:00", "Sat"),
    run("Metz", "16:00", "Mon, Wed"),
]
DAILY = [run("Lyon", "14:00")]


def entered(*rows):
    return "\n".join(["Truck,Entered", *rows])


def leaving(day):
    return day.day.date, dict(
        zip(day.trucks.name, day.day.clocks(day.trucks.departure), strict=True)
    )


def said(day):
    return " ".join(day.origin.notes)


def test_a_truck_that_does_not_run_waits_even_if_it_has_most_lines():
    day = workday_of(
        entered(f"Lyon,{TUESDAY} 08:00", *[f"Metz,{TUESDAY} 08:00"] * 3), timetable=WEEK
    )
    assert leaving(day) == (TUESDAY, {"Lyon": "14:00"})
    assert "Metz (Wednesday, not Tuesday)" in said(day)
    assert day.origin.elsewhere[["truck", "lines"]].to_numpy().tolist() == [["Metz", 3]]


def test_a_ship_date_gets_its_weekdays_time():
    orders = f"Truck,Ship date\nLyon,{SATURDAY}\nLyon,{SATURDAY}\nMetz,{SATURDAY}"
    assert leaving(workday_of(orders, timetable=WEEK)) == (SATURDAY, {"Lyon": "10:00"})
    monday = workday_of(orders, timetable=WEEK, date=NEXT_MONDAY)
    assert leaving(monday) == (NEXT_MONDAY, {"Metz": "16:00"})


def test_the_files_own_departure_stands_on_other_days():
    only_saturday = [run("Lyon", "10:00", "Sat")]
    for date, clock in ((TUESDAY, "15:00"), (SATURDAY, "10:00")):
        day = workday_of(f"Truck,Departure\nLyon,{date} 15:00", timetable=only_saturday)
        assert leaving(day) == (date, {"Lyon": clock})


def test_a_cutoff_for_one_weekday_keeps_the_usual_departure():
    runs = [run("Lyon", "14:00", cutoff="11:00"), run("Lyon", None, "Sat", "08:00")]
    for date, cutoff in ((FRIDAY, "11:00"), (SATURDAY, "08:00")):
        day = workday_of("Truck,Zone\nLyon,A", timetable=runs, date=date)
        assert day.day.clocks([*day.trucks.cutoff, *day.trucks.departure]) == [cutoff, "14:00"]


@pytest.mark.parametrize(
    ("changes", "date", "is_guess"),
    [
        ({"timetable": DAILY}, SATURDAY, True),
        ({"timetable": DAILY, "working_days": "Mon-Fri"}, NEXT_MONDAY, False),
        ({"timetable": DAILY, "working_days": "Mon-Sat"}, SATURDAY, False),
        ({"timetable": WEEK[:1]}, NEXT_MONDAY, False),
        ({"timetable": WEEK}, SATURDAY, False),
        ({"timetable": [*DAILY, run("Bonn", "09:00", "Mon-Fri")]}, NEXT_MONDAY, False),
    ],
)
def test_friday_evenings_orders(changes, date, is_guess):
    day = workday_of(entered(f"Lyon,{FRIDAY} 18:00"), **changes)
    assert (day.day.date, "is a guess" in said(day)) == (date, is_guess)


def test_a_chosen_date_need_not_be_a_working_day():
    day = workday_of("Truck,Zone\nLyon,A", timetable=DAILY, working_days="Mon-Fri", date=SATURDAY)
    assert leaving(day) == (SATURDAY, {"Lyon": "14:00"})


def test_without_any_date_the_clock_gives_the_weekday_and_that_is_said():
    day = workday_of("Truck,Zone\nMetz,A", timetable=WEEK)
    assert day.day.weekday in (0, 2) and 0 <= (day.day.date - dt.date.today()).days <= 5
    assert "is a guess" in said(day)
    assert workday_of("Truck,Zone\nLyon,A", timetable=DAILY).day.date is None


def test_proposed_hours_are_those_of_the_day():
    hours = {"day_start": None, "day_end": None, "timetable": WEEK}
    ends = [
        workday_of(entered(f"Lyon,{date} 07:00"), **hours).settings.day_end
        for date in (TUESDAY, SATURDAY)
    ]
    assert ends == ["14:00", "10:00"]


NIGHT = {"day_start": "22:00", "day_end": "06:00"}
NIGHTS = text("Truck,Day,Departure\nLyon,Mon-Thu,02:00\nLyon,Fri,04:00")


def test_a_night_is_asked_about_only_where_it_matters():
    def night_of(date, **changes):
        orders = entered(f"Lyon,{date} 22:30")
        return leaving(workday_of(orders, timetable_file=NIGHTS, **NIGHT, **changes))

    thursday = FRIDAY - dt.timedelta(1)
    assert night_of(TUESDAY) == (TUESDAY, {"Lyon": "02:00"})
    with pytest.raises(Question, match="evening before"):
        night_of(thursday)
    assert night_of(thursday, file={"weekday_of_shift": True}) == (thursday, {"Lyon": "02:00"})
    assert night_of(thursday, file={"weekday_of_shift": False}) == (thursday, {"Lyon": "04:00"})


def test_a_ship_date_after_midnight_is_of_the_shift_before():
    runs = [run("Lyon", "02:00", "Mon-Thu"), run("Lyon", "04:00", "Fri")]
    day = workday_of(f"Truck,Ship date\nLyon,{SATURDAY}", timetable=runs, **NIGHT)
    assert leaving(day) == (FRIDAY, {"Lyon": "04:00"})


def test_moving_a_day_to_another_weekday_names_the_trucks_that_differ():
    day = workday_of(entered(f"Lyon,{MONDAY} 08:00", f"Metz,{MONDAY} 08:00"), timetable=WEEK)
    assert "timetable differs for Metz." in said(on_date(day, TUESDAY))
    assert "differs" not in said(on_date(day, NEXT_MONDAY))


def test_the_workbook_names_the_days():
    day = workday_of(entered(f"Lyon,{MONDAY} 08:00"), timetable=WEEK, working_days="Mon-Sat")
    rows = list(zip(*settings_table(balance(day, effort=0.01)).values(), strict=True))
    assert ("Departure", "Lyon (Sat)", dt.time(10)) in rows
    assert ("Working days", "", "Mon–Sat") in rows


@pytest.mark.parametrize("seed", range(12))
def test_each_line_of_a_history_takes_its_trucks_next_departure(seed):
    chance, opens = random.Random(seed), dt.timedelta(hours=[6, 22][seed % 2])
    runs = {
        (truck, weekday, dt.timedelta(hours=hours))
        for truck in "ABC"
        for weekday in chance.sample(range(7), chance.randint(1, 6))
        for hours in chance.sample(range(1, 16), chance.randint(1, 2))
    }
    start = dt.datetime.combine(MONDAY, dt.time())
    lines = [
        (chance.choice("ABC"), start + dt.timedelta(minutes=chance.randrange(14 * 1440)))
        for _ in range(80)
    ]
    expected = sorted(
        min(
            (truck, start + dt.timedelta(day) + opens + after, moment)
            for name, weekday, after in runs
            for day in range(weekday - 7, 28, 7)
            if name == truck and start + dt.timedelta(day) + opens + after >= moment
        )
        for truck, moment in lines
    )
    timetable = [run(t, f"{start + opens + after:%H:%M}", WEEKDAYS[d]) for t, d, after in runs]
    settings = site(day_start=f"{start + opens:%H:%M}", day_end=None, timetable=timetable)
    file = text(entered(*(f"{truck},{moment}" for truck, moment in lines)))
    found = [
        (row.truck, *(midnight + dt.timedelta(seconds=t) for t in (row.departure, row.entered)))
        for day in read_history([("past", file)], settings).days
        for midnight in [dt.datetime.combine(day.date, dt.time())]
        for row in day.entries.itertuples()
        for _ in range(int(row.lines))
    ]
    assert sorted(found) == expected


def past_weeks(timetable):
    dates = (MONDAY - dt.timedelta(back) for back in range(1, 22))
    rows = [
        f"{truck},{date} {clock}"
        for date in dates
        for truck in ("Lyon", "Metz")
        for clock in ("06:30", "09:00")
        if date.weekday() < 6
    ]
    return read_history([("past", text(entered(*rows)))], site(timetable=timetable))


def test_the_forecast_expects_the_trucks_of_todays_timetable():
    history = past_weeks([*DAILY, run("Metz", "16:00")])  # Metz used to run every day

    def expected(date):
        day = workday_of(
            entered(f"Lyon,{date} 06:30"), timetable=[*WEEK, run("Metz", "15:00", "Sat")]
        )
        return leaving(with_history(replace(day, timing=at(day, "07:00")), history))[1]

    assert expected(MONDAY) == {"Lyon": "14:00", "Metz": "16:00"}
    assert expected(TUESDAY) == {"Lyon": "14:00"}
    assert expected(SATURDAY) == {"Lyon": "10:00", "Metz": "15:00"}


def test_a_what_if_is_judged_on_each_days_own_departures():
    today = workday_of(entered(f"Lyon,{MONDAY} 06:30"), timetable=WEEK)
    days = [leaving(day) for day in JudgedDays.of(today, past_weeks(WEEK)).workdays]
    assert {date.weekday() for date, trucks in days if trucks.get("Lyon") == "10:00"} == {5}
    assert {date.weekday() for date, trucks in days if "Metz" in trucks} == {0, 2}


def test_a_what_if_on_monday_morning_does_not_show_saturdays_times():
    history = past_weeks(WEEK).before(MONDAY)
    today = workday_of(entered(f"Lyon,{MONDAY} 06:30"), timetable=WEEK)
    days = JudgedDays.of(with_history(replace(today, timing=at(today, "07:00")), history), history)
    lyon = days.trucks["Lyon"]
    assert (days.workdays[-1].day.weekday, lyon.clock(lyon.departure)) == (5, "14:00")


def inbox(**changes):
    return Site(**{"columns.picked": None, "day_end": "18:00", **changes})


def published(at_site, date):
    entry = plans.latest(at_site.database, date)
    return entry and plans.load(at_site.database, entry).plan.workday


ROWS, HEADER = ["SO1,Lyon", "SO2,Metz"], "Order,Truck"


def test_the_inbox_takes_each_days_departures():
    here = inbox(timetable=WEEK)
    here.take("05:00", ROWS, HEADER)
    here.take("07:00", [*ROWS, "SO3,Lyon"], HEADER)
    assert leaving(published(here, TUESDAY)) == (TUESDAY, {"Lyon": "14:00"})
    assert published(here, TUESDAY).ordered_lines == 2
    assert any("Metz" in line for line in here.said)
    here.take("05:00", ["SO8,Lyon", "SO9,Lyon"], HEADER, days=4)
    assert leaving(published(here, SATURDAY)) == (SATURDAY, {"Lyon": "10:00"})


@pytest.mark.parametrize(
    "changes", [{"timetable": WEEK[:1]}, {"timetable": DAILY, "working_days": "Mon-Fri"}]
)
def test_the_inbox_skips_a_closed_weekend(changes):
    here = inbox(**changes)
    here.take("20:00", ["SO1,Lyon"], HEADER, days=3)
    here.take("09:00", ["SO1,Lyon", "SO2,Lyon"], HEADER, days=4)
    assert not published(here, SATURDAY)
    assert published(here, NEXT_MONDAY).ordered_lines == 2


def test_the_inbox_says_that_saturday_is_a_guess():
    here = inbox(timetable=DAILY)
    here.take("20:00", ["SO1,Lyon"], HEADER, days=3)
    assert "is a guess" in said(published(here, SATURDAY))
