import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import Cell, problem_of
from owbp.solver import bounds_of, read_instance
from owbp.solver.kernels import facts_of, open_dock, state_of
from owbp.solver.outer_loop import Turn
from owbp.solver.search import runs as search
from owbp.solver.search.band import Bands, most_to_move, zone_cost
from owbp.solver.search.repartition import even_out, new_subsets
from tests.solver.inside import opened
from tests.solver.oracle import assert_consistent, docked, is_valid, medium, seeds, value

even_out, open_dock, most_to_move, zone_cost = map(
    opened, (even_out, open_dock, most_to_move, zone_cost)
)


def two_slots(work, start):
    size = len(work)
    document = {"slots": 2, "release": [0] * size, "deadline": [1] * size, "workload": [work]}
    facts = facts_of(read_instance(document).problem)
    state = state_of(facts, np.array(start), 1)
    for truck in range(size):
        open_dock(state, truck, 0)
    return facts, state


@given(st.lists(st.integers(1, 500), min_size=1, max_size=10))
def test_two_slots_are_shared_as_evenly_as_any_subset_allows(work):
    facts, state = two_slots(work, [i % 2 for i in range(len(work))])
    even_out(facts, state, new_subsets(), 0, 0, 1)
    signs = itertools.product((1, -1), repeat=len(work))
    assert np.ptp(state.load) == min(abs(np.dot(sign, work)) for sign in signs)


@given(*[st.integers(1, 100)] * 5, st.tuples(*[st.integers(1, 9)] * 2))
def test_the_most_that_may_move_costs_exactly_the_allowance(a, b, low, width, allowance, weights):
    _, state = two_slots([a, b], [0, 1])
    bands = Bands(np.array([[low, low + width]], float), np.array([weights], float), np.ones(1))

    def cost(moved):
        loads = np.array([a - moved, b + moved])
        return np.dot(weights, np.abs(loads - loads.clip(low, low + width)))

    assert zone_cost(state, bands, 0) == cost(0)
    most = most_to_move(state, bands, 0, 0, 1, float(cost(0) + allowance))
    assert most > 0 and cost(most) == pytest.approx(cost(0) + allowance)


@settings(max_examples=60)
@given(medium, seeds)
def test_a_run_keeps_its_books(problem, seed):
    calls, press = [], search.press

    def checked(facts, state, bands, mover, rounds, heat):
        done = press(facts, state, bands, mover, rounds, heat)
        assert_consistent(problem, facts, state)
        docking = ~np.isin(np.arange(len(problem.deadline)), problem.dockless)
        reserved = [
            (docking & (state.opens <= t) & (t <= problem.deadline)).sum() + sum(problem.taken == t)
            for t in range(problem.slots)
        ]
        assert list(state.docked) == reserved and max(reserved) <= problem.docks
        assert all(state.docked >= docked(problem, state.slot))
        assert is_valid(problem, rounds.slot)
        assert heat or rounds.value[0] == pytest.approx(value(problem, rounds.slot), abs=1e-6)
        calls.append(heat > 0)
        return done

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "press", checked)
        search.BandSearch(problem, bounds_of(problem), 0.1).descend(
            problem.latest, Turn(0, 0, np.random.default_rng(seed), lambda: False)
        )
    assert set(calls) == {True, False}


def test_a_run_that_is_stopped_while_it_settles_keeps_what_it_has_gained():
    problem = problem_of(Cell(200, 3, 10, 75, 3), 0)
    looks = itertools.count()

    def reached(interrupted):
        turn = Turn(0, 0, np.random.default_rng(0), interrupted)
        return value(
            problem, search.BandSearch(problem, bounds_of(problem)).descend(problem.latest, turn)
        )

    assert reached(lambda: next(looks) > 0) < reached(lambda: True)


def test_recombination_takes_each_zone_from_the_plan_that_has_it_better():
    document = {
        "slots": 2,
        "release": [0] * 4,
        "deadline": [1] * 4,
        "workload": [[5, 5, 0, 0], [0, 0, 3, 3]],
    }
    problem = read_instance(document).problem
    merged = search.BandSearch(problem, bounds_of(problem)).combine(
        np.array([0, 1, 1, 1]), np.array([1, 1, 0, 1])
    )
    assert list(merged) == [0, 1, 0, 1]
