"""Replays of a small site whose days are all alike, so that most figures can be worked out."""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from benchmarks.made_up_sites import Site
from owbp.errors import InputError
from owbp.planning import drawn_paces
from owbp.replay import Crew, replay_days
from owbp.replay.crew import all_day
from owbp.replay.next_truck import docked_from
from owbp.replay.our_plan import hourly_plans
from owbp.replay.outcomes import replayed
from owbp.replay.ways import RULES, our_plan
from owbp.reports import replay as report
from owbp.reports.workbooks import replay_workbook
from owbp.runner import Cancelled, Runner
from owbp.solver import Problem
from tests.forecast.days import USUAL, export, history_of

# On the last day, Bonn orders 150 minutes of work where it has one hour, and not its usual 30.
RUSH = [("Lyon", "A", 30, "05:00", "08:00"), ("=Bonn", "A", 30, "11:00", "12:00")]


def last_day(rows=lambda number: USUAL, crew=None, **settings):
    history = history_of(export(range(5), rows), **settings)
    (day,) = replay_days(history, history.days[-1:], crew or Crew(), Runner())
    return day


@pytest.fixture(scope="module")
def rush():
    return last_day(lambda n: [RUSH[0], ("=Bonn", "A", 150 if n == 4 else 30, "11:00", "12:00")])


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
    def waves_until_nine(late_lines):
        def rows(number):
            return [*USUAL[:-1], ("Bonn", "A", late_lines if number >= 6 else 90, "09:40", "12:00")]

        history = history_of(export(range(8), rows))
        plans = list(hourly_plans(history.days[6], history, history.settings))
        assert plans[-1].order_sets.lines.sum() == 190 + late_lines
        return [plan.to_dict() for plan in plans[:4]]

    assert waves_until_nine(90) == waves_until_nine(900)


def test_our_plan_gets_no_extra_pickers_when_the_day_turns_out_busy(rush):
    assert list(rush.pickers) == [1]
    assert list(rush.ours.late_if_steady) == list(rush.rule.late_if_steady) == [0, 90]
    assert "1 picker, next truck first does as well as our plan" in report.verdict([rush])


def test_it_says_when_and_where_the_mornings_crew_was_too_low(rush):
    assert (list(rush.hindsight.ours), list(rush.hindsight.rule)) == ([3], [3])
    assert report.findings([rush])[-1] == (
        "The crew forecast that morning was too low on 1 of 1 day: Fri 6 Feb, 2 short in A."
        " The crew for a busy day was too low on Fri 6 Feb."
    )
    usual = last_day(lambda number: RUSH)
    assert "forecast that morning was enough that day" in report.findings([usual])[-1]


def test_an_entered_crew_goes_to_both_and_meets_the_same_paces(rush):
    one, two = (replayed(rush.planned, Crew(entered={"a": pickers})) for pickers in (1, 2))
    assert list(two.ours.late_if_steady) == list(two.rule.late_if_steady) == [0, 15]
    # Bonn's one order is begun at 11:00 either way, so each drawn day ends alike.
    bonn = two.ours.late[:, 1]
    assert len(set(bonn)) > 10 and (bonn == two.rule.late[:, 1]).all()
    assert bonn == pytest.approx(((one.ours.late[:, 1] + 60) / 2 - 60).clip(0), abs=1)
    assert "too low" in report.findings([two])[-1]  # whatever was entered


def test_an_order_in_the_last_wave_is_picked_at_once_either_way():
    def late(lines):
        day = last_day(lambda number: [*RUSH, ("Metz", "B", lines, "09:30", "10:00")])
        assert "1 truck got an order after" in report.findings([day])[-1]
        assert list(day.hindsight.ours) == [1, 1]
        return day.ours.late_if_steady.max(), day.rule.late_if_steady.max()

    assert (late(5), late(40)) == ((0, 0), (10, 10))


def test_an_order_that_our_plan_splits_is_begun_with_its_first_piece():
    day = last_day(lambda number: [("Lyon", "A", 150, "05:00", "09:00")], split_above=50)
    assert list(day.pickers) == [1] and not day.ours.late_if_steady.any()
    assert 60 * day.ours.at_work[0] == pytest.approx([50, 50, 50, 0, 0, 0])


def test_the_pieces_of_a_large_order_do_not_wait_for_another_trucks_expected_lines():
    rows = [("Lyon", "A", 120, "05:00", "08:00"), ("Bonn", "A", 30, "10:30", "12:00")]
    day = last_day(lambda number: rows)
    assert list(day.planned.rows.groupby("wave").lines.sum().items()) == [(0, 60), (1, 60), (5, 30)]


def test_the_rule_waits_for_the_cut_off_where_our_plan_has_to():
    timetable = [{"truck": "Lyon", "cutoff": "07:00"}]
    for ahead, first_two in ((None, [0.5, 0]), (False, [0, 0.5])):
        day = last_day(lambda number: RUSH, timetable=timetable, pick_ahead=ahead)
        assert list(day.rule.at_work[0, :2]) == first_two


def test_on_the_roster_both_have_its_hours_and_otherwise_neither():
    shifts = [
        {"name": "Early", "start": "06:00", "end": "09:00", "pickers": {"A": 2}},
        {"name": "Late", "start": "11:45", "end": "12:00", "pickers": {"A": 1}},
    ]
    day = last_day(lambda number: RUSH, Crew("roster"), shifts=shifts)
    assert (list(day.pickers), list(day.present[0])) == ([3], [2, 2, 2, 0, 0, 0.25])
    assert list(day.ours.late_if_steady) == list(day.rule.late_if_steady) == [0, 15]
    assert "morning" not in " ".join(report.findings([day])) and replay_workbook([day])
    assert list(last_day(lambda number: RUSH, shifts=shifts).present[0]) == [1] * 6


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


def test_days_are_planned_again_only_under_other_settings_and_can_be_cancelled(rush):
    history = history_of(export(range(5), lambda number: RUSH))
    arguments = history.days[-1:], Crew("safe"), Runner(), [rush.planned]
    assert replay_days(history, *arguments)[0].planned is rush.planned
    other = history.under(history.settings.changed({"docks": 1}))
    assert replay_days(other, *arguments)[0].planned is not rush.planned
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
    assert said[3:8] == [report.verdict([rush]), *report.findings([rush])] and "made-up" in said[1]
    assert rows["Days"][4][1:] == (2, 1, 1, 1)
    assert rows["Mornings"][4][1:] == ("2 short in A", 1, 3, 3)
    assert rows["Zones"][4][1:] == ("A", 1, 1, 3, 3, 1)
    assert [row[1:] for row in rows["Late trucks"][4:]] == [("=Bonn", "12:00", 100, 100, 90, 90)]
    assert book["Late trucks"]["B5"].data_type == "s"


def minute_by_minute(day, work, pickers, pace):
    """The oracle: each truck's minutes late, and the minutes picked by zone and wave."""
    waves, truck = day.workday.day, day.planned.lots.truck
    left, late = work.minutes * pace, np.zeros(len(day.workday.trucks))
    picked, minute = np.zeros((len(pickers), 100)), 0
    while left.any():
        now = waves.edges[0] + 60 * minute
        room = pickers * (1.0 - (minute < len(waves.paused) and waves.paused[minute]))
        for lot in sorted(np.flatnonzero((left > 0) & (work.ready <= now)), key=work.due.item):
            done = min(left[lot], room[work.zone[lot]])
            room[work.zone[lot]] -= done
            picked[work.zone[lot], minute // 60] += done
            left[lot] = 0 if left[lot] - done < 1e-6 else left[lot] - done
            late[truck[lot]] = max(late[truck[lot]], round((now + 60 - work.due[lot]) / 60))
        minute += 1
    return late, picked[:, : waves.waves]


@pytest.mark.slow
@pytest.mark.parametrize("seed", [5, 6])
def test_seeded_days_against_a_floor_that_is_counted_minute_by_minute(seed):
    history = Site("", trucks=12, hours=6, orders=14, notice=3, seed=seed).history(7, docks=7)
    crew = Crew(entered={"Pallets": 1, "Shelving": 1})
    (day,) = replay_days(history, history.days[-1:], crew, Runner())
    planned, waves = day.planned, day.workday.day

    def count(way, pickers, pace=1.0):
        work = way(planned, all_day(waves, pickers))
        assert (work.ready >= planned.entered).all()
        begun = waves.last_ending_by(work.ready) + 1
        assert planned.lots.dock_use(begun).max() <= 7
        return minute_by_minute(day, work, pickers, pace)

    paces = drawn_paces(our_plan(planned, None), planned.settings.variation, day.date.toordinal())
    for outcome, ways in ((day.ours, [our_plan]), (day.rule, RULES)):
        assert outcome.late.any()
        assert any(
            outcome.late_if_steady == pytest.approx(count(way, day.pickers)[0], abs=1)
            and 60 * outcome.at_work == pytest.approx(count(way, day.pickers)[1], abs=1e-3)
            and outcome.late[3] == pytest.approx(count(way, day.pickers, paces[3])[0], abs=1)
            for way in ways
        )
    fewest = day.hindsight.ours
    assert not count(our_plan, fewest)[0].any() and fewest.max() > 1
    for one in np.eye(len(fewest), dtype=int)[fewest > 1]:
        assert count(our_plan, fewest - one)[0].any()
    assert not all(count(rule, day.hindsight.rule)[0].any() for rule in RULES)
