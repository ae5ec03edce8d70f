"""The mixed-integer model, and proofs with HiGHS."""

from owbp.solver.exact.linear import Linear
from owbp.solver.exact.model import Assignment
from owbp.solver.exact.patterns import sharpened
from owbp.solver.exact.proof import prove

__all__ = ["Assignment", "Linear", "prove", "sharpened"]
