"""What compiled code shares: how it is compiled, and the arrays that it works on."""

from owbp.solver.kernels.dice import below, chance, random_bits
from owbp.solver.kernels.jit import inner, kernel
from owbp.solver.kernels.state import (
    Facts,
    State,
    commit,
    docks_hold,
    extremes,
    facts_of,
    first_slot,
    in_window,
    log,
    member,
    move,
    open_dock,
    place,
    state_of,
    trim_docks,
    undo,
    zone_value,
)

__all__ = [
    "Facts",
    "State",
    "below",
    "chance",
    "commit",
    "docks_hold",
    "extremes",
    "facts_of",
    "first_slot",
    "in_window",
    "inner",
    "kernel",
    "log",
    "member",
    "move",
    "open_dock",
    "place",
    "random_bits",
    "state_of",
    "trim_docks",
    "undo",
    "zone_value",
]
