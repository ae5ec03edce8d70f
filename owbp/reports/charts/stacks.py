"""Each wave's work as a stack of trucks, and colours that keep those trucks apart."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import pandas as pd

from owbp.planning import Plan
from owbp.reports.colours import other_colours
from owbp.reports.counters import as_one


def stacks(plan: Plan, zone: int | None) -> pd.DataFrame:
    """A block per wave and truck, from the top down in the order of that wave's checklist.

    Blocks with the `same` number get one colour: those of a truck, and all of a counter's.
    """
    sets = plan.order_sets
    blocks = pd.DataFrame(
        {
            "wave": plan.wave[sets.index],
            "truck": plan.problem.truck[sets.index],
            "lines": sets.lines.to_numpy(),
            "minutes": sets.minutes.to_numpy(),
        }
    )
    if zone is not None:
        blocks = blocks[plan.problem.zone[sets.index] == zone]
    blocks = blocks.groupby(["wave", "truck"], sort=zone is None, as_index=False).sum()
    blocks = blocks[blocks.minutes > 0].reset_index(drop=True)
    per_wave = blocks.groupby("wave").minutes
    base = per_wave.transform("sum") - per_wave.cumsum()
    return blocks.assign(base=base, same=as_one(plan.workday)[blocks.truck])


def colours_of(charts: Sequence[pd.DataFrame]) -> dict[int, str]:
    """A colour per truck, the same in all these `stacks`, and never that of a neighbour.

    Where colours are left, it is also the only truck with that colour in its waves of the last.
    """
    neighbours: dict[int, set[int]] = defaultdict(set)
    waves: list[list[int]] = []
    for blocks in charts:
        waves = [trucks.tolist() for _, trucks in blocks.groupby("wave").same]
        for trucks in waves:
            neighbours.update({truck: set() for truck in trucks if truck not in neighbours})
            for upper, lower in pairwise(trucks):
                neighbours[upper].add(lower)
                neighbours[lower].add(upper)
    same_wave: dict[int, set[int]] = defaultdict(set)
    for trucks in waves:
        for at, truck in enumerate(trucks):
            same_wave[truck].update(trucks[max(at - 4, 0) : at + 5])

    chosen: dict[int, str] = {}
    for truck in sorted(neighbours):
        taken, near = ({chosen.get(t) for t in group[truck]} for group in (neighbours, same_wave))
        free = other_colours(truck, taken)
        chosen[truck] = next((colour for colour in free if colour not in near), free[0])
    return {b.truck: chosen[b.same] for blocks in charts for b in blocks.itertuples()}


def colours_by_name(
    charts: Sequence[pd.DataFrame], names: Sequence[Sequence[str]]
) -> list[dict[int, str]]:
    """`colours_of` for each chart, where their plans number the trucks differently."""
    number: dict[str, int] = {}
    shared = [[number.setdefault(name, len(number)) for name in each] for each in names]
    pairs = list(zip(charts, shared, strict=False))  # the sum of all zones has no stacks
    colours = colours_of(
        [b.assign(truck=(n := [same[t] for t in b.truck]), same=n) for b, same in pairs]
    )
    return [{truck: colours[same[truck]] for truck in blocks.truck} for blocks, same in pairs]
