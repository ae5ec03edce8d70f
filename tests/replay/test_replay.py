from dataclasses import replace

import numpy as np
import pytest

from benchmarks.made_up_sites import Site
from owbp.replay import replay_days
from owbp.replay.next_truck import NextTruckFirst
from owbp.replay.our_plan import hourly_plans
from owbp.reports import replay as report
from owbp.runner import Cancelled, Runner
from owbp.solver import Problem
from tests.forecast.days import USUAL, export, history_of


def test_the_rule_takes_the_next_truck_first_and_keeps_its_dock_free():
    zeros, deadline = np.zeros(3, np.int64), np.array([3, 1])
    truck = np.array([0, 0, 1])  # truck 1 leaves first, but its order only comes for wave 1
    lots = Problem(
        zeros,
        truck,
        np.full(3, 60.0),
        np.array([0, 0, 1]),
        deadline[truck],
        deadline,
        np.zeros((1, 4)),
        2,
    )
    minutes, one = np.full(4, 60.0), np.ones(1)
    assert list(NextTruckFirst(lots, minutes).waves(one)) == [0, 2, 1]
    assert list(NextTruckFirst(replace(lots, docks=1), minutes).waves(one)) == [2, 3, 1]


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


def test_a_line_after_its_last_wave_makes_the_truck_late_for_everyone():
    history = history_of(export(range(5), lambda n: [*USUAL, ("Lyon", "A", 5, "09:30", "10:00")]))
    (day,) = replay_days(history, history.days[-1:], Runner())
    assert [day.outcomes[way].late for way in ("plan", "rule with hindsight")] == [1, 1]


@pytest.mark.slow
def test_nobody_beats_the_limit_and_the_verdict_follows_the_figures():
    history = Site("", trucks=12, hours=6, orders=8, notice=3, seed=5).history(8)
    days = replay_days(history, history.days[-2:], Runner())
    for day in days:
        for way in ("plan", "rule with hindsight"):
            outcome = day.outcomes[way]
            assert outcome.late == 0 and outcome.docks <= history.settings.docks
            assert outcome.crew >= day.limit.sum() - 1e-6
            work = outcome.pickers @ day.workday.day.working_minutes
            assert work.sum() == pytest.approx(day.workday.minutes.sum())

    def verdict(factor):
        rule = days[0].outcomes["plan"]._replace(pickers=factor * days[0].outcomes["plan"].pickers)
        changed = days[0]._replace(outcomes=days[0].outcomes | {"rule with hindsight": rule})
        return report.verdict([changed])[0]

    assert "next truck first wins" in verdict(0.9) and "saves" not in verdict(0.9)
    assert "saves" in verdict(1.1) and "saves" not in verdict(1.01)
    with pytest.raises(Cancelled):
        replay_days(history, history.days[-1:], Runner(cancelled=lambda: True))
