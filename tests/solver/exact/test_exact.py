import math

import pytest
from hypothesis import given, settings

from owbp.solver import bounds_of
from owbp.solver.exact import prove
from owbp.solver.exact.model import Model
from owbp.solver.exact.proof import run_highs
from tests.solver.oracle import brute_force, is_valid, tiny, value


@settings(max_examples=80)
@given(tiny)
def test_the_bare_model_has_the_same_optimum_as_brute_force(problem):
    slot, bound = run_highs(Model(problem), None, math.inf)
    assert is_valid(problem, slot)
    assert value(problem, slot) == pytest.approx(brute_force(problem), abs=1e-5) == bound


@settings(max_examples=150)
@given(tiny)
def test_from_the_deadlines_the_optimum_is_found_and_proved(problem):
    slot, bound = prove(
        problem,
        problem.latest,
        bounds_of(problem),
        seed=0,
        until=math.inf,
        stopped=lambda *_: False,
    )
    assert is_valid(problem, slot)
    assert value(problem, slot) == pytest.approx(brute_force(problem), abs=1e-5) == bound
