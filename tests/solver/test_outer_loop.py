import numpy as np

from owbp.solver import SearchProgress, read_instance, stop
from owbp.solver.outer_loop import Candidate, Pool, iterate


def plan(value):
    return Candidate(value, np.array([value]))


def test_the_pool_keeps_the_two_best_and_the_last_three_others():
    pool = Pool(plan(10), 1e-9)
    assert [pool.add(plan(value)) for value in (8, 9, 20, 21, 22, 23, 8)] == [True] + [False] * 6
    assert (pool.best.value, pool.second.value) == (8, 8)
    assert [candidate.value for candidate in pool.recent] == [23, 22, 21]


class Standstill:
    def descend(self, start, turn):
        return start

    def explore(self, pool, turn):
        return pool.best.slot

    def combine(self, best, found):
        return found


def test_ties_do_not_keep_the_search_alive():
    problem = read_instance(
        {"slots": 2, "release": [0], "deadline": [1], "workload": [[5]]}
    ).problem
    _, progress = iterate(
        problem, Standstill(), problem.latest, SearchProgress(5, 0),
        stop=stop.when_stalled(7), seed=0, lanes=1, threads=1, report=lambda _: None,
    )  # fmt: skip
    assert progress.iterations == 7
