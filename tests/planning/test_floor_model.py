"""The model of the floor, against a floor that is stepped through second by second."""

import numpy as np
import pytest

from owbp.planning import Floor, Lateness, OpenWork, balance
from owbp.staffing import least_help
from tests.helpers import random_orders, under, workday_from


def jobs(*rows):
    """A row has the minutes of work, and the minutes at which it is ready and due."""
    minutes, ready, due = np.array(rows, float).T
    return OpenWork(np.zeros(len(rows), np.int64), minutes, 60 * ready, 60 * due)


def test_the_most_urgent_work_goes_first_and_nobody_picks_in_a_break():
    floor = Floor(0, np.array([[2] * 30 + [0] * 15 + [1] * 15]))
    work = jobs((50, 0, 60), (20, 10, 20), (35, 0, 90))
    assert list(floor.finishing_times(work) / 60) == pytest.approx([55, 20, 90])
    assert list(
        floor.finishing_times(work._replace(minutes=work.minutes / 2)) / 60
    ) == pytest.approx([17.5, 15, 26.25])


def test_without_pickers_nothing_is_finished():
    finish = Floor(0, np.zeros((1, 60))).finishing_times(jobs((5, 0, 60), (0, 10, 60)))
    assert list(finish) == [np.inf, 600]


def stepped(pickers, work):
    left, finish, second = list(60 * work.minutes), {}, 0
    crew = [*pickers, *[[n for n in pickers if n][-1]] * 2000]
    turns = sorted(range(len(left)), key=lambda job: (work.due[job], left[job]))
    while len(finish) < len(left):
        can = crew[second // 60]
        for job in turns:
            if can and job not in finish and work.ready[job] <= second:
                done = min(can, left[job])
                left[job], can = left[job] - done, can - done
                if not left[job]:
                    finish[job] = second + 1
        second += 1
    return [finish[job] for job in range(len(left))]


@pytest.mark.parametrize("seed", range(10))
def test_finishing_times_are_those_of_a_stepped_floor(seed):
    random = np.random.default_rng(seed)
    pickers = np.append(random.integers(0, 4, 7), 1).repeat(15)
    work = jobs(*random.integers([1, 0, 0], [40, 130, 150], (9, 3)))
    found = Floor(0, pickers[None]).finishing_times(work)
    assert list(found) == pytest.approx(stepped(pickers, work), abs=1)


@pytest.mark.parametrize("seed", range(4))
def test_a_plans_own_crew_is_on_time_and_the_least_help_saves_a_short_one(seed):
    workday = workday_from(random_orders(seed), breaks=[{"start": "10:00", "minutes": 20}])
    plan = balance(workday, effort=0.02)
    assert plan.figures.late == ()

    crew = dict(zip(workday.zones, (plan.zone_crews // 2).tolist(), strict=True))
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": crew}]
    short = balance(under(workday, shifts=shifts, fit_to_roster=True), effort=0.02)
    lateness = Lateness.when_planned(short)

    def late_with(helps):
        pickers = lateness.floor.pickers.copy()
        for zone, more, first, last in helps:
            during = slice(60 * first, 60 * (last + 1))
            pickers[zone, during] += more * (1 - workday.day.paused[during])
        finish = Floor(lateness.floor.opens, pickers).finishing_times(lateness.work)
        return (finish > lateness.work.due + 1).any()

    first, *others = least_help(lateness)
    assert short.figures.late and not late_with([first, *others])
    assert late_with([first._replace(pickers=first.pickers - 1), *others])
