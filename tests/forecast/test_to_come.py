import random

import pytest

from benchmarks.made_up_sites import Site
from owbp.day import Day, Hints, Timing
from owbp.forecast.habits import Habits
from owbp.pipeline import PlanRequest, propose
from owbp.planning import balance, doubts_about_orders
from owbp.reports.changes import changes_table
from tests.forecast.days import USUAL, date_of, export, history_of, morning, to_come
from tests.helpers import replan

AT_SIX = {("Lyon", "A", "08:00"): 60, ("Metz", "B", "09:00"): 40, ("Bonn", "A", "10:00"): 90}


def scaled(factor):
    return [(truck, zone, round(size * factor), *times) for truck, zone, size, *times in USUAL]


def notes(workday):
    return " ".join(doubts_about_orders(workday))


def test_what_usually_comes_later_is_expected_also_for_a_truck_without_orders():
    workday = morning(15)
    assert to_come(workday) == AT_SIX
    assert to_come(morning(15, now="08:45")) == {("Bonn", "A", "10:00"): 90}
    assert doubts_about_orders(workday) == []


def test_a_cutoff_is_learned_unless_it_is_written_down():
    workday = morning(15)
    assert workday.day.clocks(workday.trucks.release) == ["07:30", "08:30", "09:45"]
    closed = morning(15, now="07:10", timetable=[{"truck": "Lyon", "cutoff": "07:00"}])
    assert ("Lyon", "A", "08:00") not in to_come(closed)


def test_the_day_itself_and_later_days_are_never_seen():
    future = export(range(20), lambda number: USUAL if number < 15 else scaled(9))
    assert to_come(morning(15, past=[future])) == AT_SIX


@pytest.mark.parametrize(
    ("factor", "expected", "cause"),
    [
        (lambda number: 2 if number % 5 == 0 else 1, 380, "for a Monday"),
        (lambda number: 1.01**number, 190 * 1.01**30, ""),
        (
            lambda number: 1.4 if number == 30 else random.Random(number).uniform(0.6, 1.4),
            266,
            "so far",
        ),
    ],
)
def test_weekday_growth_and_a_busy_morning(factor, expected, cause):
    workday = morning(30, lambda number: scaled(factor(number)))
    assert workday.expected_lines == pytest.approx(expected, rel=0.06)
    assert cause in workday.outlook.basis


def test_a_busy_morning_means_nothing_where_it_never_has():
    def rows(number):
        first = 300 if number == 30 else random.Random(number).randint(10, 200)
        return [("Lyon", "A", first, "05:00", "10:00"), *USUAL[1:]]

    assert morning(30, rows).expected_lines == pytest.approx(190, rel=0.02)


def test_a_days_own_trucks_are_not_known_when_it_is_used_as_a_test():
    history = history_of(export(range(15), lambda number: USUAL[:-1] if number == 5 else USUAL))
    habits = Habits.of(history, date_of(15))
    (bonn,) = habits.chances.T[habits.runs.name == "Bonn"]
    assert bonn[[0, 5, 10, 15]] == pytest.approx([1 / 2, 1, 1 / 2, 2 / 3], abs=0.025)


def test_which_trucks_run_means_nothing_where_the_others_get_their_lines():
    def rows(number):
        trucks = ["Lyon", "Metz", "Bonn"][: 3 if number == 30 else 1 + (number % 3 > 0)]
        trucks = [*trucks, "Bonn"] if number % 7 == 0 else trucks
        first = [(truck, "A", 60 // len(trucks), "05:00", "12:00") for truck in trucks]
        return first + [(truck, "A", 120 // len(trucks), "08:00", "12:00") for truck in trucks]

    assert morning(30, rows).expected_lines == pytest.approx(120, rel=0.02)


def test_a_truck_that_skips_this_weekday_or_has_stopped_is_not_expected():
    def without_bonn(when):
        return morning(20, lambda number: USUAL[:-1] if when(number) else USUAL)

    skips = morning(40, lambda number: USUAL[:-1] if number % 5 == 0 else USUAL)
    stopped = without_bonn(lambda number: number >= 15)
    assert "Bonn" not in {*skips.trucks.name, *stopped.trucks.name}
    assert "stopped running: Bonn" in notes(stopped) and "stopped" not in notes(skips)
    assert "Bonn" in set(without_bonn(lambda number: number == 19).trucks.name)


def test_a_new_truck_fills_like_the_others():
    new = ("Oslo", "A", 10, "05:00", "12:00")
    workday = morning(15, lambda number: [*USUAL, new] if number == 15 else USUAL)
    assert sum(lines for (truck, *_), lines in to_come(workday).items() if truck == "Oslo") in (
        40,
        60,
        90,
    )
    assert "Not in the history" in notes(workday) and "Oslo" in notes(workday)


def test_three_days_give_a_plan_a_note_and_a_wide_margin():
    workday = morning(3)
    assert to_come(workday) == pytest.approx(AT_SIX, rel=0.02)
    assert "only 3 days" in notes(workday)
    likely, high = balance(workday).crew_range
    assert high.sum() > 1.1 * likely.sum()


def test_the_supervisors_word():
    workday = morning(15, hints=Hints(0.2, ("bonn", "Nowhere")))
    assert to_come(workday) == {("Lyon", "A", "08:00"): 72, ("Metz", "B", "09:00"): 48}
    assert "+20% for your own estimate" in workday.outlook.basis
    assert "not a known truck: Nowhere" in notes(workday)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda text: text.replace(b"Lyon", b"X").replace(b"Metz", b"Y"),
            "its trucks (Bonn, X and Y)",
        ),
        (lambda text: text.replace(b",A,", b",P,").replace(b",B,", b",Q,"), "its zones (P and Q)"),
        (
            lambda text: text.replace(b"Entered", b"Remark"),
            "does not say when its lines were entered",
        ),
    ],
)
def test_a_history_that_will_not_do_is_named_and_today_is_still_planned(change, cause):
    workday = morning(15, past=[change(export(range(15)))], columns={"cutoff": ""})
    assert workday.outlook is None and cause in notes(workday) and "file 0" in notes(workday)
    assert balance(workday).order_sets.lines.sum() == 90


def test_a_dock_is_kept_for_a_truck_that_is_only_expected():
    def rows(number):
        return [
            ("Far", "A", 60, "05:00", "12:00"),
            ("Far", "A", 60, "05:10", "12:00"),
            ("Soon", "A", 5, "07:30", "09:00"),
        ]

    plan = balance(morning(15, rows, docks=1))
    assert list(plan.expected.truck) == ["Soon"] and plan.order_sets.wave.min() == "09:00"


def test_half_a_day_as_the_only_history_is_not_trusted():
    cutoffs = [{"truck": truck, "cutoff": "09:00"} for truck in ("Lyon", "Metz")]
    workday = morning(15, past=[export([14], until="06:00")], timetable=cutoffs)
    assert workday.outlook is None and "hours before most cut-offs" in notes(workday)


def test_a_replan_without_news_moves_nothing():
    made_up = Site("", trucks=20, hours=8, seed=6)
    history = made_up.history(7)
    now = Day.of(history.days[-1].date, history.settings).edges[0]
    export = history.days[-1].workday(history.settings, now)
    plan = propose(PlanRequest(export, Timing(now, now), history=history)).plan
    reseeded = export.with_settings(export.settings.changed({"seed": 99}))
    again = replan(plan, reseeded, now, history=history)
    assert changes_table(again).empty
    assert ((again.plan.workday.sets.pinned != -1) == again.was_given).all()
    assert again.plan.workday.expected_lines == pytest.approx(plan.workday.expected_lines)


def test_a_rare_late_order_hardly_changes_the_likely_crew():
    def rows(number):
        late = [("Lyon", "A", 1, "09:30", "12:00")] * (number % 3 > 0)
        return [(truck, "A", 120, "05:00", "12:00") for truck in ("Lyon", "Metz", "Bonn")] + late

    today = balance(morning(13, rows), effort=0.05)
    assert today.workday.expected_lines > 0
    assert today.crew_range.likely.sum() == pytest.approx(today.pickers.max(), rel=0.05)


def test_a_shifts_own_break_counts_in_the_crew_range_as_the_sites_does():
    """360 minutes come for the last two waves, half of which is a break: six pickers."""
    rows = [("Lyon", "A", 30, "05:00", "08:00")]
    rows += [(f"T{n}", "A", 10, "09:40", "12:00") for n in range(36)]
    breaks = [{"start": start, "minutes": 30} for start in ("10:00", "11:00")]
    shifts = [{"name": "Day", "start": "06:00", "end": "12:00", "breaks": breaks}]
    sites, own = (
        balance(morning(15, lambda number: rows, **whose), effort=0.05).crew_range
        for whose in ({"breaks": breaks}, {"shifts": shifts})
    )
    assert own.likely == pytest.approx(sites.likely) and own.high == pytest.approx(sites.high)
    assert 6 <= own.likely.sum() < 6.5


def test_a_shift_that_is_all_break_still_has_a_crew_range():
    breaks = [{"start": start, "minutes": 120} for start in ("06:00", "08:00", "10:00")]
    shifts = [{"name": "Day", "start": "06:00", "end": "12:00", "breaks": breaks}]
    likely, high = balance(morning(15, shifts=shifts), effort=0.05).crew_range
    assert 0 < likely.sum() <= high.sum() < 10
