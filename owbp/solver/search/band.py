"""What the search minimises in place of the range.

The range depends on two slots per zone, so most moves look equal. Instead each zone is given a
band, and costs the load outside it. Each slot has a weight, which grows while it stays outside.
"""

from typing import NamedTuple

from owbp.solver.kernels import State, inner
from owbp.solver.problem import Floats

LOW, HIGH = 0, 1


class Bands(NamedTuple):
    edge: Floats  # per zone: LOW and HIGH
    weight: Floats  # zone by slot
    scale: Floats  # per zone, the mean order set


@inner
def outside(state: State, bands: Bands, zone: int, t: int) -> float:
    load = state.load[zone, t]
    return max(load - bands.edge[zone, HIGH], bands.edge[zone, LOW] - load, 0.0)


@inner
def zone_cost(state: State, bands: Bands, zone: int) -> float:
    total = 0.0
    for t in range(state.load.shape[1]):
        total += bands.weight[zone, t] * outside(state, bands, zone, t)
    return total


@inner
def most_to_move(state: State, bands: Bands, zone: int, a: int, b: int, cost: float) -> float:
    """The most work that can go from slot a to slot b, if the two may then have this cost.

    Their cost is the highest of some straight lines, and each rising line sets a limit.
    """
    low, high = bands.edge[zone, LOW], bands.edge[zone, HIGH]
    load_a, load_b = state.load[zone, a], state.load[zone, b]
    weight_a, weight_b = bands.weight[zone, a], bands.weight[zone, b]
    spare, room = weight_a * (load_a - low), weight_b * (high - load_b)
    most = min((cost + spare) / weight_a, (cost + room) / weight_b)
    most = min(most, (cost + spare + room) / (weight_a + weight_b))
    if weight_a > weight_b:  # both end under the band
        most = min(most, (cost + spare + weight_b * (load_b - low)) / (weight_a - weight_b))
    if weight_b > weight_a:  # both end over it
        most = min(most, (cost + room + weight_a * (high - load_a)) / (weight_b - weight_a))
    return most
