"""Instances drawn from Tables 3 and 4 of the paper, whose own were never found published.

`python -m benchmarks.instances FOLDER` writes one per cell, for `owbp solve`.
"""

import json
from collections import Counter
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import typer

from owbp.solver import Problem, read_instance

FACTORS = {
    "trucks": (100, 150, 200),
    "zones": (1, 2, 3),
    "docks": (10, 15, 20),  # percent of the trucks
    "spread": (50, 75, 100),  # standard deviation of a truck's lines
    "window": (1, 2, 3),  # mean number of slots from release to deadline
}
SLOTS, MEAN_LINES, SPLIT = 24, 175, 0.05
MINUTES_PER_LINE = {1: [1.0], 2: [0.5, 1.5], 3: [0.5, 1.0, 1.5]}  # more zones repeat those of 3
BREAK_MINUTES = {5: 20, 8: 10, 12: 10, 15: 20, 21: 20, 23: 10}  # by hour, counted from 1


class Cell(NamedTuple):
    trucks: int
    zones: int
    docks: int
    spread: int
    window: int

    @property
    def name(self) -> str:
        return "L{}-K{}-q{}-s{}-w{}".format(*self)

    @property
    def in_sample(self) -> bool:
        """A third of the cells, in which every combination of four factors occurs once."""
        return (
            sum(levels.index(x) for levels, x in zip(FACTORS.values(), self, strict=True)) % 3 == 0
        )


CELLS = [Cell(*levels) for levels in product(*FACTORS.values())]
LARGE = {  # beyond the paper's sizes, each with its number of slots
    Cell(200, 10, 15, 75, 3): 24,
    Cell(600, 6, 8, 75, 6): 48,
    Cell(2000, 10, 15, 75, 3): 24,
}


def draw(cell: Cell, replication: int) -> dict[str, Any]:
    """A truck is drawn again if it lacks a line in some zone, or a dock at its deadline."""
    random = np.random.default_rng([*cell, replication])
    docks, slots = cell.trucks * cell.docks // 100, LARGE.get(cell, SLOTS)
    due: Counter[int] = Counter()
    trucks: list[tuple[int, int, list[int]]] = []
    while len(trucks) < cell.trucks:
        total = round(random.normal(MEAN_LINES, cell.spread))
        shares = 1 / cell.zones + random.uniform(-SPLIT, SPLIT, cell.zones - 1)
        lines = [round(total * share) for share in shares]
        lines.append(total - sum(lines))
        release = int(random.integers(slots))
        window = int(random.integers(max(0, cell.window - 2), cell.window + 3))
        deadline = min(release + window, slots - 1)
        if min(lines) >= 1 and due[deadline] < docks:
            due[deadline] += 1
            trucks.append((release, deadline, lines))

    releases, deadlines, per_truck = zip(*trucks, strict=True)
    by_zone = np.array(per_truck).T
    rates = np.resize(MINUTES_PER_LINE[min(cell.zones, 3)], (cell.zones, 1))
    breaks = np.array([BREAK_MINUTES.get(slot * 24 // slots + 1, 0) for slot in range(slots)])
    artificial_lines = np.outer(by_zone.sum(axis=1), breaks) / (60 * slots - breaks.sum())
    return {
        "slots": slots,
        "docks": docks,
        "release": list(releases),
        "deadline": list(deadlines),
        "workload": (by_zone * rates).tolist(),
        "fixed_load": (artificial_lines.round() * rates).tolist(),
    }


def problem_of(cell: Cell, replication: int) -> Problem:
    return read_instance(draw(cell, replication)).problem


def main(folder: Path, replication: int = 0) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for cell in CELLS:
        (folder / f"{cell.name}.json").write_text(json.dumps(draw(cell, replication)))


if __name__ == "__main__":
    typer.run(main)
