import itertools

import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks.instances import Cell, problem_of
from owbp import InputError
from owbp.solver import read_instance, solve
from tests.solver.oracle import brute_force, is_valid, loads, medium, random_problem, tiny, value

HARD = problem_of(Cell(150, 3, 10, 50, 3), 0)


def instance(release, deadline, workload, slots=None, goal="range", **more):
    document = {"release": release, "deadline": deadline, "workload": workload, **more}
    return read_instance({"slots": slots or max(deadline) + 1, **document}, goal).problem


EDGE_CASES = {
    "one wave": instance([0, 0], [0, 0], [[3, 4]]),
    "one truck": instance([0], [2], [[3], [5]]),
    "an empty zone": instance([0, 0], [1, 1], [[3, 4], [0, 0]]),
    "no work": instance([0], [1], [[0]], fixed_load=[[0, 2]]),
    "no trucks": instance([], [], [[]], slots=2),
    "no free order set": instance([0, 1, 1], [0, 1, 1], [[3, 4, 5]]),
    "docks exactly full": instance([0] * 4, [0, 0, 1, 1], [[1, 1, 9, 9], [1, 0, 4, 4]], docks=2),
}


@pytest.mark.parametrize("method", ["ils", "paper", "exact"])
@pytest.mark.parametrize("case", EDGE_CASES)
def test_edge_cases(case, method):
    solution = solve(EDGE_CASES[case], method=method)
    assert solution.lower_bound == solution.value == brute_force(EDGE_CASES[case])


@settings(max_examples=250)
@given(tiny)
def test_the_default_search_finds_the_optimum_of_tiny_problems(problem):
    solution, best = solve(problem), brute_force(problem)
    assert is_valid(problem, solution.slot)
    assert solution.lower_bound <= best + 1e-9
    assert solution.value == pytest.approx(value(problem, solution.slot)) == pytest.approx(best)


@settings(max_examples=40)
@given(tiny)
def test_the_papers_search_lies_between_brute_force_and_its_start(problem):
    solution = solve(problem, method="paper")
    assert is_valid(problem, solution.slot)
    assert brute_force(problem) - 1e-9 <= solution.value <= value(problem, problem.latest) + 1e-9


def test_the_papers_search_finds_most_tiny_optima():
    problems = [random_problem(seed, trucks=5, most_sets=7) for seed in range(60)]
    hits = [solve(p, method="paper").value <= brute_force(p) + 1e-9 for p in problems]
    assert sum(hits) >= 58


@settings(max_examples=30)
@given(medium)
def test_no_shift_or_swap_levels_the_final_plan_or_picks_as_level_but_earlier(problem):
    slot = solve(problem, effort=0.02).slot

    def squares(plan):
        return np.square(loads(problem, plan)).sum()

    now = squares(slot)
    for i in np.flatnonzero(problem.zone < 3):
        for t in range(problem.earliest[i], problem.latest[i] + 1):
            for j in [i, *np.flatnonzero((problem.zone == problem.zone[i]) & (slot == t))]:
                other = slot.copy()
                other[j], other[i] = slot[i], t
                change = squares(other) - now
                if change < -1e-6 or (abs(change) < 1e-9 and j == i and t < slot[i]):
                    assert not is_valid(problem, other)


def test_at_equal_loads_the_earlier_deadline_is_picked_first():
    problem = instance([0, 0], [2, 1], [[5, 5]], fixed_load=[[0, 0, 5]])
    assert list(solve(problem, start=np.array([0, 1])).slot) == [1, 0]


@pytest.mark.parametrize(("goal", "expected"), [("range", [11, 4, 6]), ("peak", [2, 10, 9])])
def test_the_two_goals_can_differ(goal, expected):
    problem = instance([0, 0, 1, 1], [2, 0, 2, 1], [[9, 2, 6, 4]], goal=goal)
    assert loads(problem, solve(problem).slot) == [expected]


def test_the_default_stop_gives_one_plan_whatever_the_threads():
    plans = [solve(HARD, effort=0.1, seed=5, threads=threads).slot for threads in (1, 2, 7, 1)]
    assert all(np.array_equal(plans[0], plan) for plan in plans)
    assert not np.array_equal(plans[0], solve(HARD, effort=0.1, seed=6).slot)


def test_pins_hold_and_a_start_is_never_lost():
    good = solve(HARD, effort=0.2)
    assert solve(HARD, start=good.slot, effort=0.001, seed=1).value <= good.value
    pins = {i: HARD.latest[i] for i in range(0, len(HARD.work), 3)}
    pinned = solve(HARD.pin(pins), effort=0.05)
    assert all(pinned.slot[i] == slot for i, slot in pins.items())
    with pytest.raises(InputError, match="trucks at 15 docks"):
        solve(HARD, start=HARD.earliest)


@pytest.mark.parametrize("method", ["ils", "paper", "exact"])
def test_cancel_keeps_the_best_so_far(method):
    seen = []
    solution = solve(
        HARD, method=method, effort=5, on_progress=seen.append, cancelled=lambda: len(seen) >= 3
    )
    assert 3 <= len(seen) < 10
    assert is_valid(HARD, solution.slot)
    assert solution.lower_bound <= solution.value <= seen[-1].best < HARD.value(HARD.latest)
    assert all(a.best >= b.best for a, b in itertools.pairwise(seen))
