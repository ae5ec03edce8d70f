import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from owbp.solver import bounds_of, read_instance
from owbp.solver.kernels import facts_of, open_dock, state_of
from owbp.solver.outer_loop import Turn
from owbp.solver.search import runs as search
from owbp.solver.search.band import Bands, outside, widest_gap
from owbp.solver.search.repartition import even_out, new_subsets
from tests.solver.inside import opened
from tests.solver.oracle import assert_consistent, docked, is_valid, medium, seeds, value

even_out, open_dock, outside, widest_gap = map(opened, (even_out, open_dock, outside, widest_gap))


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


@given(*[st.integers(1, 100)] * 5)
def test_the_widest_gap_costs_exactly_the_allowance(a, b, low, width, allowance):
    _, state = two_slots([a, b], [0, 1])
    edges = np.array([low], float), np.array([low + width], float)
    bands = Bands(*edges, *edges)
    before, gap = outside(state, bands, 0), widest_gap(state, bands, 0, 0, 1, float(allowance))
    state.load[0] = (a + b) / 2 - gap, (a + b) / 2 + gap
    assert outside(state, bands, 0) == pytest.approx(before + allowance)


@settings(max_examples=60)
@given(medium, seeds, st.booleans(), st.sampled_from([search.FINE, search.ROUGH]))
def test_annealing_keeps_its_books(problem, seed, one_zone, schedule):
    calls, anneal = [], search.anneal

    def checked(facts, state, subsets, bands, run, *schedule):
        before = run.value.copy()
        anneal(facts, state, subsets, bands, run, *schedule)
        assert_consistent(problem, facts, state)
        reserved = [
            ((state.opens <= t) & (t <= problem.deadline)).sum() for t in range(problem.slots)
        ]
        assert list(state.docked) == reserved and max(reserved) <= problem.docks
        assert all(state.docked >= docked(problem, state.slot))
        assert run.value.sum() == pytest.approx(value(problem, state.slot))
        assert all(
            run.value[~run.active] <= problem.zone_values(problem.latest)[~run.active] + 1e-6
        )
        assert is_valid(problem, run.best_slot)
        assert run.best_value[0] in (np.inf, pytest.approx(value(problem, run.best_slot)))
        calls.append(before)

    annealer = search.AnnealingSearch(problem, bounds_of(problem))
    active = np.arange(problem.zones) < (1 if one_zone else problem.zones)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "anneal", checked)
        annealer._anneal(
            problem.latest,
            active,
            schedule,
            0.0,
            Turn(0, 0, np.random.default_rng(seed), lambda: False),
        )
    assert calls


def test_recombination_takes_each_zone_from_the_plan_that_has_it_better():
    document = {
        "slots": 2,
        "release": [0] * 4,
        "deadline": [1] * 4,
        "workload": [[5, 5, 0, 0], [0, 0, 3, 3]],
    }
    problem = read_instance(document).problem
    merged = search.AnnealingSearch(problem, bounds_of(problem)).combine(
        np.array([0, 1, 1, 1]), np.array([1, 1, 0, 1])
    )
    assert list(merged) == [0, 1, 0, 1]
