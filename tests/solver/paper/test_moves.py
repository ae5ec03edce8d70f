import numpy as np
import pytest
from hypothesis import given, settings

from owbp.solver import read_instance, solve
from owbp.solver.kernels import extremes, facts_of, state_of
from owbp.solver.paper import moves
from tests.solver.inside import opened
from tests.solver.oracle import assert_consistent, docked, is_valid, medium, seeds, value

extremes, transfer_delta = opened(extremes), opened(moves.transfer_delta)
OPERATORS = [
    moves.order_set_shift,
    moves.time_slot_swap,
    moves.ejection_chain,
    moves.order_set_swap,
]


def shaken(problem, seed):
    facts = facts_of(problem)
    state = state_of(facts, problem.latest, seed)
    moves.perturb(facts, state, 250)
    return facts, state


@pytest.mark.parametrize("operator", OPERATORS, ids=lambda operator: operator.__name__)
@settings(max_examples=60)
@given(medium, seeds)
def test_an_operator_keeps_the_rules_and_reports_truly(operator, problem, seed):
    facts, state = shaken(problem, seed)
    before = value(problem, state.slot)
    improved = operator(facts, state)
    assert_consistent(problem, facts, state)
    assert list(state.docked) == docked(problem, state.slot)
    assert value(problem, state.slot) <= before + 1e-7
    assert improved == (value(problem, state.slot) < before - 1e-7)


@given(medium, seeds)
def test_perturbation_keeps_the_rules(problem, seed):
    facts, state = shaken(problem, seed)
    for _ in range(3):
        moves.perturb(facts, state, 120)
    assert_consistent(problem, facts, state)
    assert list(state.docked) == docked(problem, state.slot)


@settings(max_examples=40)
@given(medium, seeds)
def test_a_shift_delta_equals_full_evaluation(problem, seed):
    facts, state = shaken(problem, seed)
    for i in facts.free[:15]:
        for t in {*range(problem.earliest[i], problem.latest[i] + 1)} - {state.slot[i]}:
            zone, moved = problem.zone[i], np.where(np.arange(len(state.slot)) == i, t, state.slot)
            band = extremes(state, zone)
            delta = transfer_delta(facts, state, zone, band, state.slot[i], t, problem.work[i])
            assert delta == pytest.approx(
                value(problem, moved) - value(problem, state.slot), abs=1e-7
            )


def run(operator, start, release, deadline, work, docks=9):
    slots = max(deadline) + 1
    document = {"slots": slots, "docks": docks, "release": release, "deadline": deadline}
    problem = read_instance({**document, "workload": [work]}).problem
    facts = facts_of(problem)
    state = state_of(facts, np.array(start), 1)
    operator(facts, state)
    assert is_valid(problem, state.slot)
    return list(state.load[0])


def test_time_slot_swap_deals_the_largest_first():
    assert run(moves.time_slot_swap, [1] * 4, [0] * 4, [1] * 4, [3, 7, 4, 6]) == [10, 10]


def test_time_slot_swap_leaves_a_set_whose_window_lacks_the_other_slot():
    assert run(moves.time_slot_swap, [1, 1], [1, 1], [1, 1], [5, 5]) == [0, 10]


def test_ejection_chain_goes_on_until_the_plan_improves():
    windows = [0, 0, 1], [0, 1, 2]
    assert run(moves.ejection_chain, [0, 0, 1], *windows, [5, 5, 5]) == [5, 5, 5]


def test_swap_exchanges_two_sets():
    assert run(moves.order_set_swap, [0, 0, 1, 1], [0] * 4, [1] * 4, [9, 8, 2, 1]) == [10, 10]


@pytest.mark.parametrize(("docks", "expected"), [(1, [1, 20]), (2, [21, 0])])
def test_a_shift_needs_a_free_dock(docks, expected):
    problem = read_instance(
        {"slots": 2, "docks": docks, "release": [0, 0], "deadline": [0, 1],
         "workload": [[1, 20]], "fixed_load": [[0, 30]]}
    ).problem  # fmt: skip
    facts = facts_of(problem)
    state = state_of(facts, problem.latest, 1)
    moves.order_set_shift(facts, state)
    assert list(problem.work_loads(state.slot)[0]) == expected


def test_a_tie_is_taken_about_half_the_time():
    problem = read_instance(
        {"slots": 2, "release": [0], "deadline": [1], "workload": [[5]]}
    ).problem
    facts = facts_of(problem)
    states = [state_of(facts, np.array([0]), seed) for seed in range(400)]
    assert not any(moves.order_set_shift(facts, state) for state in states)
    assert 160 < sum(state.slot[0] for state in states) < 240


def test_swap_takes_the_best_partner_and_not_the_first():
    document = {"slots": 3, "release": [0] * 3, "deadline": [2] * 3, "workload": [[9, 8, 1]]}
    problem = read_instance({**document, "fixed_load": [[11, 8, 11]]}).problem
    facts = facts_of(problem)._replace(free=np.array([0]))
    state = state_of(facts, np.array([0, 1, 2]), 1)
    moves.order_set_swap(facts, state)
    assert list(state.load[0]) == [19, 17, 12]
    facts = facts._replace(fixed_load=np.array([[11.0, 0, 4]]))
    state = state_of(facts, np.array([0, 1, 2]), 1)
    moves.order_set_swap(facts, state)
    assert list(state.load[0]) == [12, 8, 13]  # the first partner would give 19, 9 and 5


@given(medium, seeds)
@settings(max_examples=15)
def test_a_time_limit_only_caps_the_papers_own_rule(problem, seed):
    own, capped = (solve(problem, method="paper", seed=seed, time_limit=t) for t in (None, 600))
    assert list(capped.slot) == list(own.slot)
