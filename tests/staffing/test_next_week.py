import datetime as dt
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import owbp
from benchmarks.made_up_sites import Site
from owbp import InputError
from owbp.forecast import History, PastDay, next_monday, read_history, week_volume
from owbp.reports import next_week as report
from owbp.reports import worth as worth_report
from owbp.reports.forecast import week_table
from owbp.reports.workbooks import next_week_workbook, typical_workbook
from owbp.runner import Runner
from owbp.staffing import Staffing, Wishes, try_weeks, typical_plans, weeks_to_try, worth_of
from tests.helpers import site
from tests.staffing.weeks import crew_for

FIRST, MONDAY = dt.date(2026, 1, 5), dt.date(2026, 3, 2)  # eight weeks apart
# Truck, zone, lines, cut-off and departure: two pickers in A until 08:00, then one in B.
USUAL = [
    *((f"Early {n}", "A", 60, "06:00", "08:00") for n in range(4)),
    *((f"Late {n}", "B", 60, "08:00", "10:00") for n in range(2)),
]
STEADY = {"variation": {"day": 0, "order": 0}}
TWO_SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "08:00"},
    {"name": "Late", "start": "08:00", "end": "10:00"},
]


def history_of(rows=lambda week, weekday: USUAL, weeks=8, weekdays=(0, 1), **changes):
    lines = [
        f"{truck},{zone},{size},{date} {cutoff},{date} {leaves}"
        for week in range(weeks)
        for weekday in weekdays
        for date in [FIRST + dt.timedelta(7 * week + weekday)]
        for truck, zone, size, cutoff, leaves in rows(week, weekday)
    ]
    file = "\n".join(["Truck,Zone,Lines,Cut-off,Departure", *lines]).encode()
    return read_history([("past", file)], site(**{"day_end": "10:00", **STEADY, **changes}))


def week_of(*rows, **changes):
    return crew_for(history_of(*rows, **changes), MONDAY)


def table(week):
    return [(row.label, *row.cells) for row in report.rows(week)]


def test_a_site_without_shifts_has_one_for_the_whole_day():
    week = week_of(hourly_cost=20, currency="EUR")
    assert report.headers(week) == ["Mon 2 Mar", "Tue 3 Mar", "Week"]
    assert table(week) == [
        ("Whole day, 06:00–10:00",),
        ("A", 2, 2, None),
        ("B", 1, 1, None),
        ("Pickers", 3, 3, None),
        ("Trucks on time", "99.9%", "99.9%", "99.9%"),
        ("Paid hours", 12, 12, 24),
        ("Cost (EUR)", 240, 240, 480),
        ("Lines", 360, 360, 720),
    ]
    assert report.answer(week) == (
        "For 98% of trucks on time, next week takes 3 pickers a day: 24 paid hours and 480 EUR in"
        " all."
    )
    assert report.warnings(week) == []


def test_a_pace_that_varies_and_absence_each_take_more():
    steady, varying, absent = (
        week_of(**changes).days[0]
        for changes in ({}, {"variation": {}}, {"variation": {}, "absence": 20})
    )
    assert [day.heads.sum() for day in (steady, varying, absent)] == [3, 5, 7]
    assert absent.found.stand_ins == 2 and absent.on_time >= 0.98


def test_each_weekday_has_its_own_shifts_and_a_roster_changes_no_need():
    mondays = [
        TWO_SHIFTS[0] | {"weekdays": ["Monday"], "pickers": {"A": 7}},
        TWO_SHIFTS[1] | {"weekdays": ["Monday"]},
    ]
    assert table(week_of(shifts=mondays, fit_to_roster=True))[:8] == [
        ("Shift 1", "Early, 06:00–08:00", "Whole day, 06:00–10:00", None),
        ("A", 2, 2, None),
        ("B", 0, 1, None),
        ("Shift 2", "Late, 08:00–10:00", None, None),
        ("A", 0, None, None),
        ("B", 1, None, None),
        ("Pickers", 3, 3, None),
        ("On your roster", 7, None, None),
    ]


def test_it_allows_for_the_same_lines_falling_badly():
    def rows(week, _):
        busy, quiet = "AB" if week % 2 else "BA"
        return [(f"T{n}", busy if n < 12 else quiet, 60, "06:00", "10:00") for n in range(16)]

    assert table(week_of(rows))[1:3] == [(zone, 3, 3, None) for zone in "AB"]


def test_trucks_that_no_shift_is_there_for_are_named():
    week = week_of(shifts=TWO_SHIFTS[:1], weekdays=[0])
    out_of_reach, gap = report.warnings(week)
    assert out_of_reach.startswith("No crew gets 98% of trucks away on time on Monday.")
    assert "Late 0 has nobody at work from 08:00 to 10:00" in out_of_reach
    assert gap == "The crew has nobody on shift: 08:00–10:00 on Monday."
    assert report.answer(week).endswith("That gets 66.6% away on time.")


def test_growth_is_followed_and_said():
    def rows(week, _):
        return [(f"T{n}", "A", round(12 * 1.05**week), "06:00", "10:00") for n in range(60)]

    week = week_of(rows)
    assert week.days[0].typical.lines == pytest.approx(60 * 12 * 1.05**8, rel=0.04)
    assert week.days[0].heads.sum() == 5  # the mean day would take 4
    assert "Volume has risen, so the week has 2" in report.basis(week)


def test_an_uplift_brings_more_orders():
    week = crew_for(history_of(), MONDAY, uplift=1.0)
    assert week.days[0].heads.ravel().tolist() == [4, 2] and week.days[0].typical.lines == 720


def test_the_eve_of_a_holiday_does_not_set_the_crew():
    def rows(week, weekday):
        times = 3 if (week, weekday) == (6, 1) else 1
        return [(truck, zone, times * lines, *rest) for truck, zone, lines, *rest in USUAL]

    week = week_of(rows)
    assert table(week) == table(week_of())
    assert "Tuesday 17 February 2026 (1,080 lines)" in report.warnings(week)[0]
    assert worth_of(week, Runner()).proposed.late_trucks > 3  # it did happen


def test_one_crew_for_every_day_becomes_the_sites_usual_roster():
    history = history_of(lambda _, weekday: USUAL[2 * weekday :], shifts=TWO_SHIFTS)
    apart, same = (crew_for(history, MONDAY, same_crew=on) for on in (False, True))
    assert [[day.heads.sum() for day in week.days] for week in (apart, same)] == [[3, 2], [3, 3]]
    assert [(s.name, s.weekdays, s.pickers) for s in same.as_roster(history.settings).shifts] == [
        ("Early", (), {"A": 2, "B": 0}),
        ("Late", (), {"A": 0, "B": 1}),
    ]
    rostered = history.under(apart.as_roster(history.settings))
    assert [day.crews.roster.sum() for day in crew_for(rostered, MONDAY).days] == [3, 2]


def test_a_roster_is_held_against_the_proposed_one_in_money_a_year():
    """Ours has three more pickers in B and one too few in A, for two hours on two days a week."""
    ours = [TWO_SHIFTS[0] | {"pickers": {"A": 1}}, TWO_SHIFTS[1] | {"pickers": {"B": 4}}]
    week = week_of(shifts=ours, hourly_cost=20, currency="EUR", closed=["2026-04-06"])
    worth = worth_of(week, Runner())
    assert (worth.open_days, worth.today.cost, worth.proposed.cost) == (103, 103 * 200, 103 * 120)
    assert worth_report.verdict(worth) == (
        "The proposed roster saves 8,240 EUR a year. It would have got 99.9% of trucks away on"
        " time, against 66.6% with today's."
    )
    assert "1 → 2" in worth_report.worth_view(worth)
    assert worth_of(week_of(), Runner()).today is None


def test_an_unclear_trend_is_seldom_taken_for_one():
    unchanged = []
    for seed in range(60):
        sizes = 1000 * np.random.default_rng(seed).lognormal(0, 0.2, (6, 5))
        days = (
            PastDay(
                FIRST + dt.timedelta(7 * week + day), pd.DataFrame({"lines": [n]}), "", (None, None)
            )
            for (week, day), n in np.ndenumerate(sizes)
        )
        volume = week_volume(History(tuple(days), site()), FIRST + dt.timedelta(weeks=6))
        unchanged.append(volume.likely == 1)
    assert np.mean(unchanged) >= 0.85


@pytest.mark.parametrize(
    ("today", "monday"),
    [((3, 4), (3, 9)), ((3, 8), (3, 9)), ((3, 9), (3, 16)), ((1, 1), (3, 2))],
)
def test_next_week_is_after_today_and_after_the_history(today, monday):
    assert next_monday(history_of(), dt.date(2026, *today)) == dt.date(2026, *monday)


def test_a_short_or_old_history_is_said():
    week = week_of(lambda week, day: USUAL if day == 0 or week == 0 else [], weeks=2)
    old, once, few = report.warnings(week)
    assert "ends on Monday 12 January 2026, 7 weeks before" in old
    assert once.endswith("only one: Tuesday.") and few.endswith("Monday.")
    assert week.days[0].heads.sum() > 3  # two days say little of the volume
    with pytest.raises(InputError, match="No working day occurs twice"):
        week_of(weeks=1)


SMALL = Site("Small", 12, hours=8, orders=12, seed=5)
SPLIT = [
    {"name": "Early", "start": "06:00", "end": "11:00"},
    {"name": "Late", "start": "10:00", "end": "14:00", "hourly_cost": 31},
]


@pytest.mark.parametrize(
    "changes",
    [
        {"goal": "range"},
        {"pick_ahead": True, "absence": 10},
        {"shifts": SPLIT, "hourly_cost": 25},
        {"floaters": {"pickers": 2}, "split_above": 20, "time_zone": "Europe/Brussels"},
    ],
)
def test_planning_the_typical_day_gives_that_days_crew(changes):
    week = crew_for(SMALL.history(6, **changes), MONDAY)
    (day,), (typical, _) = week.days, (plans := typical_plans(week, Runner()))[0]
    plan = owbp.plan(typical_workbook(typical), typical.settings)
    assert (Staffing(plan).needed == day.heads).all() and plan.service.on_time > 0.97
    assert (plan.paid_hours, plan.figures.cost) == (day.pay.hours, day.pay.cost)
    assert week_table(plans).Monday["Paid hours"] == plan.paid_hours


def test_a_site_that_picks_ahead_is_not_staffed_for_its_cut_offs():
    waits, ahead = (
        crew_for(SMALL._replace(orders=40, hours=14).history(6, docks=None, pick_ahead=on), MONDAY)
        for on in (False, True)
    )
    assert ahead.days[0].heads.sum() < waits.days[0].heads.sum()


def test_a_week_is_tried_without_having_been_seen():
    def rows(week, weekday):
        return USUAL + [("Extra", "A", 60, "06:00", "08:00")] * (week == 4 and weekday == 1)

    history = history_of(rows, weeks=5)
    assert weeks_to_try(history) == [FIRST + dt.timedelta(weeks=n) for n in (3, 4)]
    tried = try_weeks(history, weeks_to_try(history), Wishes(), Runner())
    assert [day.late_trucks for day in tried] == pytest.approx([0, 0, 0, 1])
    assert (tried[-1].expected_lines, tried[-1].lines, tried[-1].paid_hours) == (360, 420, 12)


def test_the_workbook_has_the_table_and_a_list_and_text_stays_text():
    rows = [(truck, f"=<b>{zone}", *rest) for truck, zone, *rest in USUAL]
    week = week_of(lambda *_: rows, shifts=TWO_SHIFTS).under(site(hourly_cost=10))
    assert "<b>" not in report.table_html(week)
    book = openpyxl.load_workbook(io.BytesIO(next_week_workbook(week)))
    lines = {row[0]: row[1:] for row in book["Next week"].iter_rows(values_only=True)}
    assert (lines["Paid hours"], lines["Cost"][-1]) == ((6, 6, 12), 120)
    assert book["Next week"]["A6"].data_type == "s"
    listed = list(book["List"].iter_rows(min_row=5, values_only=True))
    assert len(listed) == 8 and listed[0] == (
        *(dt.datetime(2026, 3, 2), "Monday", "Early", dt.time(6), dt.time(8)),
        *("=<b>A", 2),
    )
