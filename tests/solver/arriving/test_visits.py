"""The search over visits keeps the rules, and its running cost is the true one."""

import numpy as np
import pytest

from owbp.solver import Arrivals, Problem, cut_into_visits
from owbp.solver.arriving import cutting
from owbp.solver.arriving.moves import anneal
from owbp.solver.arriving.visits import total_cost
from tests.solver.oracle import is_valid


def random_day(seed):
    """LotFacts are listed zone by zone and truck by truck, oldest first."""
    random = np.random.default_rng(seed)
    slots, trucks, size = random.integers(1, 7), 8, 50
    deadline = random.integers(slots, size=trucks)
    zone, truck = np.divmod(np.sort(random.integers(2 * trucks, size=size)), trucks)
    ready = random.integers(deadline[truck] + 1)
    ready = ready[np.lexsort((ready, truck, zone))]
    docks = np.bincount(deadline).max() + random.integers(3)
    work = random.uniform(1, 40, size)
    problem = Problem(
        zone, truck, work, ready, deadline[truck], deadline, np.zeros((2, slots)), docks
    )
    minutes = random.choice([60.0, 60, 30, 0], (2, slots))
    no, home = np.zeros(size, bool), random.integers(-1, slots, size)
    return Arrivals(
        problem, no, ready > 0, np.ones(size), minutes, np.ones(2), 0.1 * (seed % 2), 300, 5, home
    )


@pytest.mark.parametrize("seed", range(40))
def test_windows_docks_and_oldest_first(seed):
    day = random_day(seed)
    slot, problem = cut_into_visits(day, seed=seed, effort=0.05), day.problem
    assert is_valid(problem, slot)
    same_cell = (np.diff(problem.truck) == 0) & (np.diff(problem.zone) == 0)
    assert (np.diff(slot)[same_cell] >= 0).all()
    assert (slot == cut_into_visits(day, seed=seed, effort=0.05)).all()


@pytest.mark.parametrize("seed", range(20))
def test_the_kept_loads_are_true_and_cold_steps_never_cost_more(seed):
    day = random_day(seed)
    problem, free = day.problem, np.arange(len(day.held))
    cell = np.unique(problem.zone * 8 + problem.truck, return_inverse=True)[1]
    lots = cutting._lots(day, free, cell)
    visits = cutting._visits(day, lots, problem.latest, free, cell, seed)
    visits.squarings[0] = 3
    total_cost(lots, visits)
    anneal(lots, visits, 3000, 20.0)
    kept = visits.cost.copy()
    costs = [total_cost(lots, visits)]
    assert kept == pytest.approx(visits.cost)
    for _ in range(300):
        anneal(lots, visits, 1, 0.0)
        costs.append(total_cost(lots, visits))
    assert max(np.diff(costs)) < 1e-6

    number = free - np.searchsorted(cell, cell)
    slot = (visits.picked[cell, 1:] <= number[:, None]).sum(axis=1)
    assert visits.load == pytest.approx(problem.work_loads(slot), abs=1e-6)
    assert (problem.dock_use(slot) <= visits.docked).all() and visits.docked.max() <= problem.docks
