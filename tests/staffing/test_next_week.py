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
from owbp.reports.forecast import week_table
from owbp.reports.workbooks import next_week_workbook, typical_workbook
from owbp.runner import Runner
from owbp.staffing import Staffing, staff_week, try_weeks, weeks_to_try
from tests.helpers import site

FIRST, MONDAY = dt.date(2026, 1, 5), dt.date(2026, 3, 2)  # eight weeks apart
# Truck, zone, lines, cut-off and departure: two pickers in A until 08:00, then one in B.
USUAL = [
    *((f"Early {n}", "A", 60, "06:00", "08:00") for n in range(4)),
    *((f"Late {n}", "B", 60, "08:00", "10:00") for n in range(2)),
]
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
    return read_history([("past", file)], site(**{"day_end": "10:00", **changes}))


def week_of(*rows, **changes):
    return staff_week(history_of(*rows, **changes), MONDAY, Runner())


def table(week):
    return [(row.label, *row.cells) for row in report.rows(week)]


def test_a_site_without_shifts_has_one_for_the_whole_day():
    week = week_of(hourly_cost=20, currency="EUR")
    assert report.headers(week) == ["Mon 2 Mar", "Tue 3 Mar", "Week"]
    assert table(week) == [
        ("Whole day, 06:00–10:00",),
        ("A", (2, 2), (2, 2), None),
        ("B", (1, 1), (1, 1), None),
        ("Pickers", (3, 3), (3, 3), None),
        ("Paid hours", (12, 12), (12, 12), (24, 24)),
        ("Cost (EUR)", (240, 240), (240, 240), (480, 480)),
        ("Lines", (360, 360), (360, 360), (720, 720)),
    ]
    assert report.answer(week)[0] == (
        "Next week will likely take 3 pickers a day: 24 paid hours and 480 EUR in all."
    )
    assert report.warnings(week) == []


def test_each_weekday_has_its_own_shifts_and_a_roster_changes_no_need():
    mondays = [
        TWO_SHIFTS[0] | {"weekdays": ["Monday"], "pickers": {"A": 7}},
        TWO_SHIFTS[1] | {"weekdays": ["Monday"]},
    ]
    assert table(week_of(shifts=mondays, fit_to_roster=True))[:-1] == [
        ("Shift 1", "Early, 06:00–08:00", "Whole day, 06:00–10:00", None),
        ("A", (2, 2), (2, 2), None),
        ("B", (0, 0), (1, 1), None),
        ("Shift 2", "Late, 08:00–10:00", None, None),
        ("A", (0, 0), None, None),
        ("B", (1, 1), None, None),
        ("Pickers", (3, 3), (3, 3), None),
        ("On your roster", "7", None, None),
        ("Paid hours", (6, 6), (12, 12), (18, 18)),
    ]


def test_safe_allows_for_the_same_lines_falling_badly():
    def rows(week, _):
        busy, quiet = "AB" if week % 2 else "BA"
        return [(f"T{n}", busy if n < 12 else quiet, 60, "06:00", "10:00") for n in range(16)]

    assert table(week_of(rows))[1:3] == [(zone, (2, 3), (2, 3), None) for zone in "AB"]


def test_work_outside_the_shifts_is_counted_and_named():
    week = week_of(shifts=[TWO_SHIFTS[0] | {"hourly_cost": 10}], weekdays=[0])
    assert table(week)[3:6] == [
        ("Outside the shifts, 09:00–10:00",),
        ("A", (0, 0), None),
        ("B", (2, 2), None),
    ]
    (day,) = week.days
    assert (day.paid_hours(day.likely), day.cost(day.likely)) == (6, 60)
    assert (day.plan.figures.paid_hours, day.plan.figures.cost) == (6, 60)
    outside, gap = report.warnings(week)
    assert "no shift is there" in outside and outside.endswith("09:00–10:00 on Monday.")
    assert gap == "The likely crew has nobody on shift: 08:00–09:00 on Monday."


def test_an_excess_is_not_put_where_no_shift_is():
    """Three sets of 40 minutes take two pickers for two hours, though one has the minutes."""

    def rows(week, _):
        sizes = (40, 40, 40) if week % 2 else (20, 20, 20, 20, 20, 20)
        return [(f"T{n}", "A", size, "06:00", "10:00") for n, size in enumerate(sizes)]

    history = history_of(rows, weekdays=[0], shifts=TWO_SHIFTS[:1])
    (day,) = staff_week(history, MONDAY, Runner()).days
    assert day.safe.heads.tolist() == [2]
    assert all(day.is_enough(day.safe, real, None) for real in history.days)


def test_work_that_is_due_in_a_break_is_named():
    rows = [*USUAL, ("Odd", "A", 10, "10:00", "11:00")]
    week = week_of(lambda *_: rows, day_end="12:00", breaks=[{"start": "10:00", "minutes": 60}])
    assert "during a break" in (said := report.warnings(week)[0])
    assert said.endswith("10:00–11:00 on Monday and Tuesday.")


def test_growth_is_followed_and_said():
    def rows(week, _):
        return [(f"T{n}", "A", round(12 * 1.05**week), "06:00", "10:00") for n in range(60)]

    week = week_of(rows)
    assert week.days[0].typical.lines == pytest.approx(60 * 12 * 1.05**8, rel=0.04)
    assert week.days[0].likely.heads.sum() == 5  # the mean day would take 4
    assert "Volume has risen, so it has 2" in report.meanings(week)["Likely"]


def test_nine_new_days_of_ten_stay_under_the_safe_volume():
    under, unchanged = [], []
    for seed in range(60):
        sizes = 1000 * np.random.default_rng(seed).lognormal(0, 0.2, (7, 5))
        days = (
            PastDay(
                FIRST + dt.timedelta(7 * week + day), pd.DataFrame({"lines": [n]}), "", (None, None)
            )
            for (week, day), n in np.ndenumerate(sizes[:6])
        )
        history = History(tuple(days), site())
        volume = week_volume(history, FIRST + dt.timedelta(weeks=6))
        under += list(sizes[6] <= volume.at(0.9) * sizes[:6].mean(axis=0))
        unchanged.append(volume.likely == 1)
    assert 0.87 <= np.mean(under) <= 0.97 and np.mean(unchanged) >= 0.85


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
    assert week.days[0].safe.heads.sum() > week.days[0].likely.heads.sum()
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
        {"shifts": SPLIT, "hourly_cost": 25},
        {"floaters": {"pickers": 2}, "split_above": 20, "time_zone": "Europe/Brussels"},
    ],
)
def test_likely_is_what_planning_the_typical_day_gives(changes):
    history = SMALL.history(6, **changes)
    week = staff_week(history, MONDAY, Runner())
    (day,) = week.days
    plan = owbp.plan(typical_workbook(day.typical), day.typical.settings)
    assert (Staffing(plan).needed == day.crews.by_shift(day.likely.pickers)).all()
    assert (plan.paid_hours, plan.figures.cost) == (
        day.paid_hours(day.likely),
        day.cost(day.likely),
    )
    assert week_table(week).Monday["Paid hours"] == plan.paid_hours
    assert (day.safe.pickers >= day.likely.pickers).all()


def test_a_site_that_picks_ahead_is_not_staffed_for_its_cut_offs():
    waits, ahead = (
        staff_week(SMALL.history(6, pick_ahead=on), MONDAY, Runner()) for on in (False, True)
    )
    assert ahead.days[0].likely.heads.sum() < waits.days[0].likely.heads.sum()
    hours = waits.days[0].paid_hours(waits.days[0].likely)
    assert report.waiting_text(ahead).endswith(f"would likely take {hours:g} paid hours.")
    assert report.waiting_text(waits) == ""


def test_a_week_is_tried_without_having_been_seen():
    def rows(week, weekday):
        return USUAL + [("Extra", "A", 60, "06:00", "08:00")] * (week == 4 and weekday == 1)

    history = history_of(rows, weeks=5)
    assert weeks_to_try(history) == [FIRST + dt.timedelta(weeks=n) for n in (3, 4)]
    tried = try_weeks(history, weeks_to_try(history), Runner())
    assert [day.safe_was_enough for day in tried] == [True, True, True, False]
    assert (tried[-1].expected_lines, tried[-1].lines, tried[-1].safe_hours) == (360, 420, 12)


def test_the_workbook_has_the_table_and_a_list_and_text_stays_text():
    rows = [(truck, f"=<b>{zone}", *rest) for truck, zone, *rest in USUAL]
    week = week_of(lambda *_: rows, shifts=TWO_SHIFTS).with_settings({"hourly_cost": 10})
    assert "<b>" not in report.table_html(week)
    book = openpyxl.load_workbook(io.BytesIO(next_week_workbook(week)))
    lines = {row[0]: row[1:] for row in book["Next week"].iter_rows(values_only=True)}
    assert (lines["Paid hours"], lines["Cost"][-1]) == ((6, 6, 6, 6, 12, 12), 120)
    assert book["Next week"]["A7"].data_type == "s"
    listed = list(book["List"].iter_rows(min_row=5, values_only=True))
    assert len(listed) == 8 and listed[0] == (
        *(dt.datetime(2026, 3, 2), "Monday", "Early", dt.time(6), dt.time(8)),
        *("=<b>A", 2, 2),
    )
