"""The search as Vanheusden et al. (2020) published it."""

from owbp.solver.paper.algorithm import PaperSearch

__all__ = ["PaperSearch"]
