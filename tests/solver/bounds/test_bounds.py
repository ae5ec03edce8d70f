import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from owbp.solver import bounds_of, read_instance
from owbp.solver.bounds import unit_of
from tests.solver.oracle import every_plan, loads, tiny, value


@settings(max_examples=600)
@given(tiny, st.sampled_from([0, 4, 20, 10_000]))
def test_no_plan_beats_any_bound(problem, nodes):
    bounds, plans = bounds_of(problem, nodes), list(every_plan(problem))
    every = np.array([loads(problem, plan) for plan in plans])
    assert (every.max(axis=2) >= bounds.high - 1e-9).all()
    assert (every.min(axis=2) <= bounds.low + 1e-9).all()
    assert bounds.total <= min(value(problem, plan) for plan in plans) + 1e-9


def bound(deadline, workload, nodes=0, **more):
    document = {
        "slots": 2,
        "release": [0] * len(deadline),
        "deadline": deadline,
        "workload": workload,
    }
    return bounds_of(read_instance(document | more).problem, nodes).total


def test_docks_count():
    day = [0, 0, 1, 1, 1], [[1, 1, 10, 10, 10]]
    assert bound(*day, fixed_load=[[0, 10]]) == 0
    assert bound(*day, fixed_load=[[0, 10]], docks=3) == 18


def test_zones_that_want_different_trucks_early_share_one_dock():
    day = [0, 1, 1], [[1, 10, 1], [1, 1, 10]]
    assert bound(*day, docks=2, fixed_load=[[0, 10], [0, 10]]) == 18


def test_rounding_follows_the_productivity():
    assert bound([1] * 3, [[0.7] * 3]) == pytest.approx(0.7)
    assert bound([1] * 3, [[0.7] * 3], fixed_load=[[0.6, 0]]) == pytest.approx(0.1)


def test_order_sets_are_packed_whole():
    assert bound([1] * 3, [[10, 11, 13]]) == 0
    assert bound([1] * 3, [[10, 11, 13]], nodes=100) == 8


@pytest.mark.parametrize(
    ("work", "unit"),
    [
        ([6, 10, 15], 1),
        ([1.5, 4.5], 1.5),
        (np.array([14, 21, 3]) * (60 / 77), 60 / 77),
        ([1, np.pi], 0),
        ([1, 2 + 1e-9], 0),
        ([], 0),
    ],
)
def test_unit(work, unit):
    assert unit_of(np.array(work, float)) == pytest.approx(unit)
