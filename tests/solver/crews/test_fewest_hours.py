"""The goal `crew` against trying every plan."""

import itertools
import math

import numpy as np
import pytest

from owbp.solver import Problem, Shifts, fewest_hours, fractional_limit, least_cost
from tests.solver.oracle import is_valid


def small_day(seed, shift_count):
    random = np.random.default_rng(seed)
    slots, trucks = 4, 4
    deadline = random.integers(1, slots, trucks)
    release = random.integers(0, deadline + 1) // 2
    truck, zone = np.array([(t, z) for t in range(trucks) for z in (0, 1) if t < 3 or z]).T
    work = random.integers(5, 120, len(truck)).astype(float)
    docks = np.bincount(deadline).max() + random.integers(2)
    problem = Problem(
        zone, truck, work, release[truck], deadline[truck], deadline, np.zeros((2, slots)), docks
    )
    minutes = random.choice([60.0, 60, 45, 30], slots)
    present = np.array(
        [[1, 1, 1, 1]] if shift_count == 1 else [[1, 1, 1, 0], [0, 1, 1, 1], [0, 0, 1, 0]]
    )
    return problem, Shifts(present.T * minutes[:, None], present.sum(axis=1) * 1.0, minutes)


def hours_and_pickers(problem, shifts, slot, known):
    hours = pickers = 0
    for zone in range(2):
        work = tuple(problem.work[(problem.zone == zone) & (slot == t)].sum() for t in range(4))
        if work not in known:
            most = math.ceil(max(work / shifts.minutes))
            crews = np.array([*itertools.product(range(most + 1), repeat=len(shifts.price))])
            known[work] = (crews @ shifts.price)[
                (crews @ shifts.available.T >= work).all(axis=1)
            ].min()
        hours, pickers = hours + known[work], pickers + max(work / shifts.minutes)
    return hours, round(pickers, 6)


@pytest.mark.parametrize("shift_count", [1, 3])
@pytest.mark.parametrize("seed", range(12))
def test_the_fewest_hours_and_a_true_bound(seed, shift_count):
    (problem, shifts), known = small_day(seed, shift_count), {}
    windows = map(range, problem.earliest, problem.latest + 1)
    plans = [slot for slot in map(np.array, itertools.product(*windows)) if is_valid(problem, slot)]
    scores = [hours_and_pickers(problem, shifts, slot, known) for slot in plans]

    found = fewest_hours(problem, shifts, seed=seed)
    hours, pickers = hours_and_pickers(problem, shifts, found.slot, known)
    assert is_valid(problem, found.slot)
    assert found.value == hours == min(scores)[0]
    assert max(found.lower_bound, least_cost(problem, shifts)) <= hours + 1e-6
    assert fractional_limit(problem, shifts.minutes).sum() <= min(p for _, p in scores) + 1e-5
    if shift_count == 1:
        assert pickers == min(scores)[1]
    assert fewest_hours(problem, shifts, method="exact").lower_bound == hours
