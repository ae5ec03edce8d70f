"""Of equally even plans, the one with fewer pickers."""

import itertools
import random

import numpy as np

from owbp.planning import balance, break_load, problem_of
from tests.helpers import workday_from


def lumpy_day(seed):
    chance = random.Random(seed)
    rows = [
        [
            f"T{n}",
            "A",
            chance.randint(10, 110),
            f"{leaves - chance.randint(1, 3):02}:00",
            f"{leaves:02}:00",
        ]
        for n in range(7)
        for leaves in [chance.randint(8, 11)]
    ]
    return workday_from(rows, day_end="12:00", breaks=[{"start": "08:00", "minutes": 30}])


def best_plans(workday):
    """By trying every plan: the least range, and the pickers that such plans take."""
    problem, found = problem_of(workday), {}
    fixed, minutes = break_load(workday)[0], workday.day.working_minutes
    for waves in itertools.product(*map(range, problem.earliest, problem.latest + 1)):
        work = np.bincount(waves, problem.work, 6)
        found.setdefault(round(np.ptp(work + fixed), 6), set()).add(max(np.ceil(work / minutes)))
    return min(found), found[min(found)]


def test_ties_in_the_range_go_to_fewer_pickers():
    ties = 0
    for seed in (
        *range(40),
        212,
        299,
    ):  # on the last two, the search for the range alone takes more
        least, pickers = best_plans(workday := lumpy_day(seed))
        if len(pickers) > 1:
            plan, ties = balance(workday), ties + 1
            assert (round(plan.range, 6), plan.crew) == (least, min(pickers)), seed
    assert ties >= 5
