"""The default search: band annealing, then levelling."""

from owbp.solver.search.runs import AnnealingSearch

__all__ = ["AnnealingSearch"]
