import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from owbp.solver import bounds_of, read_instance
from owbp.solver.exact import sharpened
from owbp.solver.exact.patterns import Patterns
from tests.solver.oracle import is_valid, tiny, value


def day(work, slots, **more):
    windows = {"release": [0] * len(work), "deadline": [slots - 1] * len(work)}
    return read_instance({"slots": slots, "workload": [work], **windows, **more}).problem


def plans_of(problem):
    windows = map(range, problem.earliest, problem.latest + 1)
    plans = (np.array(plan, np.int64) for plan in itertools.product(*windows))
    return sorted((p for p in plans if is_valid(problem, p)), key=lambda p: value(problem, p))


def test_it_knows_that_order_sets_cannot_be_split():
    """Of 10, 11 and 13 in two slots, the best is 21 and 13, where halves would give 17 twice."""
    problem = day([10, 11, 13], 2)
    assert bounds_of(problem).total < 8
    bounds = sharpened(problem, np.array([0, 0, 1]), bounds_of(problem), bool)
    assert (bounds.low[0], bounds.high[0], bounds.total) == pytest.approx((13, 21, 8))


def test_a_slot_takes_no_more_early_trucks_than_there_are_docks():
    for docks, ruled_out in ((2, True), (3, False)):
        problem = day([3, 4, 5, 5], 3, release=[0, 0, 0, 2], deadline=[0, 1, 2, 2], docks=docks)
        problem = replace(problem, fixed_load=np.array([[0, 12.0, 7]]))
        assert Patterns(problem, 0, problem.latest).rule_out(0, 12, bool) == ruled_out


def test_an_interrupted_proof_claims_nothing():
    problem = day([10, 11, 13], 2)
    assert not Patterns(problem, 0, problem.latest).rule_out(17, 17, lambda: True)


@settings(max_examples=200)
@given(tiny, st.floats(0, 1))
def test_its_bounds_hold_for_every_plan_that_is_as_good(problem, rank):
    problem = replace(problem, work=problem.work.round(), fixed_load=problem.fixed_load.round())
    plans = plans_of(problem)
    plans = plans[: 1 + int(rank**3 * (len(plans) - 1))]
    bounds = sharpened(problem, plans[-1], bounds_of(problem), bool)
    assert bounds.total <= value(problem, plans[0]) + 1e-6
    for plan in plans:
        loads = problem.loads(plan)
        assert all(loads.min(axis=1) <= bounds.low + 1e-6)
        assert all(loads.max(axis=1) >= bounds.high - 1e-6)
        assert all(problem.zone_values(plan) >= bounds.zone_values - 1e-6)
