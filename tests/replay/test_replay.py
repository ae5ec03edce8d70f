"""Replays of a small site whose days are all alike, so that most figures can be worked out."""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from benchmarks.made_up_sites import Site
from owbp.errors import InputError
from owbp.replay import Crew, replay_days
from owbp.replay.next_truck import docked_from
from owbp.replay.our_plan import lived_through
from owbp.reports import replay as report
from owbp.reports.workbooks import replay_workbook
from owbp.runner import Cancelled, Runner
from owbp.solver import Problem
from tests.forecast.days import USUAL, export, history_of
from tests.service.oracle import picked_by_hand

# On the last day, Bonn orders 150 minutes of work where it has one hour, and not its usual 30.
RUSH = [("Lyon", "A", 30, "05:00", "08:00"), ("=Bonn", "A", 30, "11:00", "12:00")]
STEADY = {"variation": {"day": 0, "order": 0}}


def late(outcome):
    return outcome.late[0].round().tolist()


def last_day(rows=lambda number: USUAL, crew=None, **settings):
    history = history_of(export(range(5), rows), **STEADY | settings)
    (day,) = replay_days(history, history.days[-1:], crew or Crew(), Runner())
    return day


@pytest.fixture(scope="module")
def rush():
    return last_day(
        lambda n: [RUSH[0], ("=Bonn", "A", 150 if n == 4 else 30, "11:00", "12:00")],
        Crew(entered={"A": 1}),
    )


def test_the_rule_keeps_a_dock_for_the_next_truck():
    zeros, deadline = np.zeros(3, np.int64), np.array([3, 1])
    truck = np.array([0, 0, 1])  # truck 1 leaves first, but its order only comes for wave 1
    work, earliest = np.full(3, 60.0), np.array([0, 0, 1])
    lots = Problem(zeros, truck, work, earliest, deadline[truck], deadline, np.zeros((1, 4)), 2)
    one_dock, capacity = replace(lots, docks=1), np.full((1, 4), 60.0)
    assert list(docked_from(lots, capacity, in_turn=False)) == [0, 1]
    assert list(docked_from(one_dock, capacity, in_turn=False)) == [2, 1]
    assert list(docked_from(one_dock, capacity, in_turn=True)) == [2, 0]


@pytest.mark.slow
def test_a_plan_knows_nothing_that_comes_after_its_time():
    def released_until_nine(late_lines):
        def rows(number):
            return [*USUAL[:-1], ("Bonn", "A", late_lines if number >= 6 else 90, "09:40", "12:00")]

        history = history_of(export(range(8), rows))
        days, pickers, foreseen = lived_through(history.days[6], history, Crew(), Runner())
        assert days.orders.minutes.sum() == 190 + late_lines
        times = days.turns.ready[days.turns.ready <= days.workday.day.moment("09:00")]
        return sorted(times), pickers.tolist(), foreseen

    assert released_until_nine(90) == released_until_nine(900)


def test_our_plan_gets_no_extra_pickers_when_the_day_turns_out_busy(rush):
    assert late(rush.ours) == late(rush.rule) == [0, 90]
    assert "next truck first does as well as our plan" in report.verdict([rush])
    assert (
        "gets 50% of trucks away on time. In the morning it expected" in report.findings([rush])[0]
    )


def test_each_day_names_its_crew():
    day = last_day(crew=Crew(entered={"a": 3, "B": 2}))
    assert report.days_table([day])["Its crew"].tolist() == ["A 3, B 2"]


def test_an_order_in_the_last_wave_is_picked_at_once_either_way():
    def minutes(lines):
        day = last_day(lambda number: [*RUSH, ("Metz", "B", lines, "09:30", "10:00")])
        return max(late(day.ours)), max(late(day.rule))

    assert (minutes(5), minutes(40)) == ((0, 0), (10, 10))


def test_idle_pickers_get_work_that_is_in_hand():
    """Three hours' work is due at noon, and the last of it comes at 08:30."""
    rows = [(f"T{n}", "A", 20, "05:00" if n < 6 else "08:30", "12:00") for n in range(9)]
    day = last_day(lambda number: rows, Crew(entered={"A": 1}))
    assert day.ours.at_work[0].tolist() == pytest.approx([1, 1, 0, 1, 0, 0])


def test_the_rule_waits_for_the_cut_off_where_our_plan_has_to():
    timetable = [{"truck": "Lyon", "cutoff": "07:00"}]
    for ahead, first_two in ((None, [0.5, 0]), (False, [0, 0.5])):
        day = last_day(
            lambda n: RUSH, Crew(entered={"A": 1}), timetable=timetable, pick_ahead=ahead
        )
        assert list(day.rule.at_work[0, :2]) == first_two


def test_on_the_roster_both_have_its_hours():
    shifts = [
        {"name": "Early", "start": "06:00", "end": "09:00", "pickers": {"A": 2}},
        {"name": "Late", "start": "11:45", "end": "12:00", "pickers": {"A": 1}},
    ]
    day = last_day(lambda number: RUSH, Crew("roster"), shifts=shifts)
    assert (day.pickers.tolist(), list(day.present[0])) == ([[2, 1]], [2, 2, 2, 0, 0, 0.25])
    assert late(day.ours) == late(day.rule) == [0, 15]


def test_a_zone_where_the_roster_has_nobody_is_never_picked():
    shifts = [{"name": "Day", "start": "06:00", "end": "12:00", "pickers": {"A": 2, "B": 0}}]
    day = last_day(crew=Crew("roster"), shifts=shifts)
    assert list(report.ways_table([day])["Typically late by"]) == ["Never picked"] * 2
    assert report.trucks_table(day).iloc[0].tolist()[:3] == ["Metz", "12:00", 100]
    assert replay_workbook([day])


@pytest.mark.parametrize(
    ("crew", "message"),
    [
        (lambda: Crew(entered={"A": 0}), "Zone A needs at least one picker"),
        (lambda: Crew("roster", {"A": 2}), "not both"),
        (lambda: Crew("roster"), "shifts have no pickers"),
    ],
)
def test_a_crew_that_will_not_do(crew, message):
    with pytest.raises(InputError, match=message):
        last_day(crew=crew())


def test_a_replay_can_be_cancelled():
    history = history_of(export(range(5), lambda number: RUSH))
    with pytest.raises(Cancelled):
        replay_days(history, history.days[-1:], Crew(), Runner(cancelled=lambda: True))


def test_the_verdict_follows_the_figures_whoever_wins(rush):
    def verdict(ours, rule):
        """Each is the number of late trucks on each drawn day."""
        late = [1.0 * (np.arange(2) < np.array(each)[:, None]) for each in (ours, rule)]
        sides = {"ours": rush.ours._replace(late=late[0]), "rule": rush.rule._replace(late=late[1])}
        return report.verdict([rush._replace(**sides)]).removeprefix("With the same 1 picker, ")

    assert verdict([0] * 10, [2] * 10) == (
        "our plan leaves fewer trucks late than next truck first: 0 against 2,"
        " of 2 trucks in 1 day."
    )
    assert verdict([2] * 10, [1] * 10).startswith(
        "next truck first leaves fewer trucks late than our plan: 1 against 2"
    )
    assert "about as well" in verdict([0] * 100, [1] * 40 + [0] * 60)  # under half a truck
    assert "about as well" in verdict([0, 0, 2], [2, 2, 0])  # it may be luck


def test_the_workbook_has_the_figures_of_the_page(rush):
    book = openpyxl.load_workbook(io.BytesIO(replay_workbook([rush], made_up=True)))
    rows = {sheet.title: list(sheet.values) for sheet in book}
    said = [row[0] for row in rows["Verdict"]]
    assert said[3:6] == [report.verdict([rush]), *report.findings([rush])] and "made-up" in said[1]
    assert rows["Days"][4][1:] == ("A 1", 1, 2, 1, 1)
    assert rows["Crews"][4][1:] == ("Whole day, 06:00–12:00", "A", 1)
    assert [row[1:] for row in rows["Late trucks"][4:]] == [("=Bonn", "12:00", 100, 100)]
    assert book["Late trucks"]["B5"].data_type == "s"


@pytest.mark.slow
@pytest.mark.parametrize("seed", [5, 6])
def test_a_seeded_day_keeps_to_the_docks_and_agrees_with_pickers_counted_by_hand(seed):
    history = Site("", trucks=12, hours=6, orders=14, notice=3, seed=seed).history(7, docks=7)
    crew = Crew(entered={"Pallets": 1, "Shelving": 1})
    days, pickers, _ = lived_through(history.days[-1], history, crew, Runner())
    workday, orders, ready = days.workday, days.orders, days.turns.ready
    assert (orders.came <= ready).all() and np.isfinite(ready).all()
    first = np.full(len(workday.trucks), np.inf)
    np.minimum.at(first, orders.truck, ready)
    at_a_dock = [((first <= t) & (t < workday.trucks.departure)).sum() for t in workday.day.edges]
    assert max(at_a_dock) <= 7

    finish = days.finish_of_orders(pickers)[3]
    for zone, crew in enumerate(pickers):
        own = [each for each in days.turns.sequence if orders.zone[each] == zone]
        jobs = zip(days.after_opening(ready[own]), days.minutes[3, own], strict=True)
        assert finish[own] == pytest.approx(picked_by_hand(list(jobs), crew), abs=0.01)
