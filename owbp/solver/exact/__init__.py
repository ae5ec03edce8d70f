"""The mixed-integer model, and proofs with HiGHS."""

from owbp.solver.exact.proof import prove

__all__ = ["prove"]
