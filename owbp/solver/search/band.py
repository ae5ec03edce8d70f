"""What annealing minimises in place of the range.

The range depends on two slots per zone, so most moves look equal. Instead each zone has a band,
and costs the band's width plus `price` times the load outside it. The band follows the loads. At
a low price it presses on many slots at once; at price 1 the cost is the range.
"""

from typing import NamedTuple

from owbp.solver.kernels import State, inner
from owbp.solver.problem import Floats


class Bands(NamedTuple):
    """Per zone. No plan has its lowest load above `low_cap` or its highest under `high_floor`."""

    low: Floats
    high: Floats
    low_cap: Floats
    high_floor: Floats


@inner
def outside(state: State, bands: Bands, zone: int) -> float:
    total = 0.0
    for t in range(state.load.shape[1]):
        load = state.load[zone, t]
        total += max(load - bands.high[zone], 0.0) + max(bands.low[zone] - load, 0.0)
    return total


@inner
def clear_of_edges(state: State, bands: Bands, zone: int, a: int, b: int, margin: float) -> bool:
    """Whether both loads lie well inside the band."""
    low, high = (
        min(state.load[zone, a], state.load[zone, b]),
        max(state.load[zone, a], state.load[zone, b]),
    )
    return bands.low[zone] + margin <= low and high <= bands.high[zone] - margin


@inner
def widest_gap(state: State, bands: Bands, zone: int, a: int, b: int, allowance: float) -> float:
    """How far two loads may lie from their mean if `allowance` more may be outside the band."""
    mean = (state.load[zone, a] + state.load[zone, b]) / 2
    gap = abs(state.load[zone, a] - mean)
    to_low, to_high = abs(mean - bands.low[zone]), abs(bands.high[zone] - mean)
    near, far = min(to_low, to_high), max(to_low, to_high)
    budget = max(gap - near, 0.0) + max(gap - far, 0.0) + allowance
    return min(near + budget, (near + far + budget) / 2)


@inner
def follow(state: State, bands: Bands, zone: int, price: float, step: float) -> None:
    """Move both edges one step downhill."""
    under = over = 0
    for t in range(state.load.shape[1]):
        under += state.load[zone, t] < bands.low[zone]
        over += state.load[zone, t] > bands.high[zone]
    bands.low[zone] = min(bands.low[zone] + step * (1 - price * under), bands.low_cap[zone])
    bands.high[zone] = max(bands.high[zone] - step * (1 - price * over), bands.high_floor[zone])
