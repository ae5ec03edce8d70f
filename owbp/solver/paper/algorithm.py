"""The search as published by Vanheusden et al. (2020), with the published parameters."""

from owbp.solver.kernels import State, facts_of, state_of
from owbp.solver.outer_loop import Pool, Turn
from owbp.solver.paper.moves import local_search_round, perturb
from owbp.solver.problem import Ints, Problem
from owbp.solver.stop import when_stalled

PATIENCE = 250  # gamma


class PaperSearch:
    def __init__(self, problem: Problem) -> None:
        self.facts = facts_of(problem)
        self.lanes = 1
        self.stop = when_stalled(PATIENCE)

    def descend(self, start: Ints, turn: Turn) -> Ints:
        return self._local_search(state_of(self.facts, start, turn.seed()), turn)

    def explore(self, pool: Pool, turn: Turn) -> Ints:
        state = state_of(self.facts, pool.pick(turn.random), turn.seed())
        perturb(self.facts, state, turn.stalled)
        return self._local_search(state, turn)

    def combine(self, best: Ints, found: Ints) -> Ints:
        return found

    def finish(self, best: Ints) -> Ints:
        return best

    def _local_search(self, state: State, turn: Turn) -> Ints:
        while local_search_round(self.facts, state) and not turn.interrupted():
            pass
        return state.slot
