import numpy as np
from hypothesis import given, settings

from owbp.solver import Floating, Shifts, cheaper_with_floaters, cheapest_staff, recrew
from owbp.solver.adjusting import Squeezer
from tests.solver.oracle import every_plan, is_valid, medium, seeds, tiny


@settings(max_examples=60)
@given(tiny.filter(lambda problem: len(problem.work)))
def test_it_finds_the_crew_that_trying_every_plan_finds(problem):
    minutes = np.full(problem.slots, 10.0)
    shifts = Shifts(minutes[:, None], np.ones(1), minutes)

    def pickers(plan):
        return np.ceil(problem.work_loads(plan).max(axis=1) / 10 - 1e-9).sum()

    found = recrew(problem, shifts, problem.latest)
    assert is_valid(problem, found.slot) and pickers(found.slot) <= found.pickers.sum()
    if not problem.docks_can_bind():  # zones may have to trade docks, which it does not try
        assert found.pickers.sum() == min(map(pickers, map(np.array, every_plan(problem))))


@settings(max_examples=60)
@given(medium.filter(lambda problem: len(problem.work)), seeds)
def test_what_it_fits_is_valid_and_within_the_capacity(problem, seed):
    loads = problem.work_loads(problem.latest)
    capacity = loads + np.random.default_rng(seed).random(loads.shape) * problem.work.max()
    slot = Squeezer(problem).fitted(capacity, problem.earliest, 200_000, seed)
    assert slot is not None and is_valid(problem, slot)
    assert (problem.work_loads(slot) <= capacity + 1e-6).all()
    assert Squeezer(problem).fitted(0.99 * loads, problem.latest, 100) is None


@settings(max_examples=40)
@given(tiny.filter(lambda problem: len(problem.work)))
def test_a_plan_that_is_cheaper_with_floaters_is_valid_and_is_cheaper(problem):
    minutes = np.full(problem.slots, 10.0)
    anywhere = Floating(2, np.zeros(1, np.int64), np.ones(problem.zones, bool), 1.0, 0.0)
    shifts = Shifts(minutes[:, None], np.ones(1), minutes, anywhere)

    def cost(plan):
        return shifts.cost(cheapest_staff(shifts, problem.work_loads(plan)).heads)

    found = cheaper_with_floaters(problem, shifts, problem.latest, cost(problem.latest))
    assert found is None or (is_valid(problem, found) and cost(found) < cost(problem.latest))
