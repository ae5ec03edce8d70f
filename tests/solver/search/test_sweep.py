import pytest
from hypothesis import given, settings

from owbp.solver import bounds_of
from owbp.solver.search import swept
from tests.solver.oracle import brute_force, is_valid, medium, tiny, value


@settings(max_examples=300)
@given(tiny)
def test_its_bound_holds_and_zones_that_share_no_docks_are_solved(problem):
    slot, bounds = swept(problem, problem.latest, bounds_of(problem), 10**7)
    best = brute_force(problem)
    assert is_valid(problem, slot) and bounds.total <= best + 1e-6
    if problem.zones == 1 or not problem.docks_can_bind():
        assert value(problem, slot) == pytest.approx(best, abs=1e-6)


@given(medium)
def test_a_search_that_is_cut_short_proves_nothing_false(problem):
    short, bounds = swept(problem, problem.latest, bounds_of(problem), 5000)
    long, _ = swept(problem, problem.latest, bounds_of(problem), 10**6)
    assert is_valid(problem, short) and bounds.total <= value(problem, long) + 1e-6
