import numpy as np
from hypothesis import given, settings

from owbp.solver import repaired, solve, with_few_moves
from tests.solver.oracle import is_valid, medium, seeds


@settings(max_examples=60)
@given(medium, seeds)
def test_repair_and_few_moves_keep_the_rules(problem, seed):
    home = np.random.default_rng(seed).integers(problem.slots, size=len(problem.work))
    assert is_valid(problem, repaired(problem, home))
    level = solve(problem, effort=0.01).slot
    assert list(repaired(problem, level)) == list(level)
    tidy = with_few_moves(problem, level, home, 0.2, strict=True)
    assert is_valid(problem, tidy) and is_valid(
        problem, with_few_moves(problem, level, home, 0.2, strict=False)
    )
    assert problem.value(tidy) <= problem.value(level) + 1e-6
    assert (tidy != home).sum() <= (level != home).sum()
