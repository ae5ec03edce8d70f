import numpy as np
from hypothesis import given

from owbp.solver import broken_rules
from tests.solver.oracle import docked, is_valid, medium, seeds, value


@given(medium, seeds)
def test_the_verifier_and_the_scores_agree_with_the_oracle(problem, seed):
    random = np.random.default_rng(seed)
    slot = random.integers(problem.earliest, problem.latest + 1)
    assert list(problem.dock_use(slot)) == docked(problem, slot)
    assert np.isclose(problem.value(slot), value(problem, slot))
    slot[:1] += random.integers(-1, 2)
    assert (not broken_rules(problem, slot)) == is_valid(problem, slot)
