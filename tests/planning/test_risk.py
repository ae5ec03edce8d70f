"""The risk of a varying pace, against hand calculation and against whole pickers at work."""

import math
import random
from statistics import NormalDist, mean, stdev

import numpy as np
import pytest

from owbp.planning import Floor, OpenWork, balance, risk_of
from tests.helpers import replan, workday_from

TWO_SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "10:00"},
    {"name": "Late", "start": "10:00", "end": "14:00"},
]


def late_trucks(plan, crew, dice):
    """A day of whole pickers. A free one takes a line of the most urgent order set on the lists."""
    day, late = plan.workday.day, set()
    opens, trucks = day.edges[0], plan.workday.trucks
    worked = np.append(0, (1 - day.paused).cumsum())  # the clock stands still in a break

    def clock(moment):
        return worked[round((moment - opens) / 60)]

    for zone, pickers in enumerate(crew):
        today, free = dice.lognormvariate(0, 0.07), [0.0] * pickers
        lists = [
            [clock(trucks.departure[s.truck]), -s.lines, s.truck, clock(day.edges[wave]), s.lines]
            for s, wave in zip(plan.workday.sets.itertuples(), plan.wave, strict=True)
            if s.zone == zone
        ]
        lists = [[*each, today * dice.lognormvariate(-0.02, 0.2)] for each in sorted(lists)]
        while lists:
            now = min(free)
            if not any(each[3] <= now for each in lists):
                now = min(each[3] for each in lists)
            due, _, truck, _, _, minutes = job = next(each for each in lists if each[3] <= now)
            free[free.index(min(free))] = now + minutes
            if now + minutes > due + 0.5:
                late.add(truck)
            job[4] -= 1
            if not job[4]:
                lists.remove(job)
    return len(late)


@pytest.mark.parametrize("seed", range(2))
def test_whole_pickers_leave_as_many_trucks_late(seed):
    """The day has three zones and a break, and its crew has little time to spare."""
    dice = random.Random(seed)
    rows = [
        [f"T{truck}", zone, dice.randint(22, 27), f"{leaves - 2:02}:00", f"{leaves:02}:00"]
        for truck in range(54)
        for leaves in [7 + (truck + 2) // 7]
        for zone in "ABC"
    ]
    breaks = [{"start": "10:00", "minutes": 10}]
    plan = balance(workday_from(rows, breaks=breaks, goal="crew"), effort=0.1)
    risk, crew = risk_of(plan), plan.zone_crews.copy()

    def simulated():
        late = [late_trucks(plan, crew, dice) for _ in range(100)]
        return pytest.approx(mean(late), abs=3 * stdev(late) / math.sqrt(len(late)))

    assert risk.late_trucks > 1 and risk.late_trucks == simulated()
    crew[risk.extra_picker.zone] += 1
    assert risk.extra_picker.late_trucks == simulated()


def test_one_order_set_is_late_as_often_as_its_pace_is_too_slow():
    """50 minutes of work in the only hour: late if it takes a fifth longer, and never for two."""
    risk = risk_of(balance(workday_from([["Lyon", "A", 50, "06:00", "07:00"]])))
    spread = math.hypot(0.07, 0.2)
    too_slow = 1 - NormalDist(-(spread**2) / 2, spread).cdf(math.log(60 / 50))
    assert risk.late_trucks == pytest.approx(too_slow, abs=0.06)
    assert risk.extra_picker == (0, 0, 0)
    assert risk.if_working_ahead == risk.late_trucks


def test_nobody_starts_a_wave_early_unless_that_is_asked():
    plan = balance(workday_from([["Lyon", "A", 60, "06:00", "10:00"]])).baseline()
    risk = risk_of(plan)
    assert risk.late_trucks == pytest.approx(0.46, abs=0.08) and risk.if_working_ahead == 0


def test_the_extra_picker_goes_to_the_zone_and_shift_without_slack():
    rows = [
        ["Lyon", "A", 20, "06:00", "07:00"],
        ["Lyon", "B", 20, "06:00", "07:00"],
        ["Metz", "A", 20, "12:00", "13:00"],
        ["Metz", "B", 60, "12:00", "13:00"],
    ]
    plan = balance(workday_from(rows, shifts=TWO_SHIFTS))
    assert risk_of(plan).extra_picker == (1, 1, 0)
    assert risk_of(plan) == risk_of(balance(plan.workday))


def test_what_is_picked_already_is_no_risk():
    rows = [["Lyon", "A", 60, "06:00", "07:00"], ["Metz", "A", 10, "12:00", "13:00"]]
    plan = balance(workday := workday_from(rows))
    assert risk_of(plan).late_trucks > 0.3
    assert risk_of(replan(plan, workday, "09:00").plan).late_trucks == 0


def test_many_days_at_once_finish_as_each_does_alone():
    dice = np.random.default_rng(0)
    ready, due = 60.0 * dice.integers(0, 90, 30), 60.0 * dice.permutation(150)[:30]
    work = OpenWork(dice.integers(0, 2, 30), dice.integers(0, 20, 30) * 1.0, ready, due)
    floor, paces = (
        Floor(0, dice.integers(0, 4, (2, 8)).repeat(15, 1)),
        dice.uniform(0.5, 2, (9, 30)),
    )
    alone = [floor.finishing_times(work, pace) for pace in paces]
    assert floor.finishing_times(work, paces) == pytest.approx(np.array(alone))
