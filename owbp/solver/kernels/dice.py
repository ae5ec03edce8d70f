"""Random numbers inside kernels."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from owbp.solver.kernels.jit import inner


class Seeded(Protocol):
    @property
    def random(self) -> NDArray[np.uint64]:
        """One number: the generator's state."""


@inner
def random_bits(state: Seeded) -> int:
    """32 random bits (SplitMix64)."""
    state.random[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state.random[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z >> np.uint64(32))  # type: ignore[return-value]


@inner
def below(state: Seeded, limit: int) -> int:
    return (random_bits(state) * limit) >> 32


@inner
def chance(state: Seeded) -> float:
    """Uniform between 0 and 1, both excluded."""
    return (random_bits(state) + 0.5) * 2.0**-32
