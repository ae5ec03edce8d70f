from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from benchmarks.instances import CELLS, Cell, draw
from benchmarks.study_report import anova


def test_a_drawn_instance_follows_tables_3_and_4():
    instance = draw(Cell(200, 3, 10, 50, 3), 0)
    assert instance == draw(Cell(200, 3, 10, 50, 3), 0) != draw(Cell(200, 3, 10, 50, 3), 1)
    lines = np.array(instance["workload"]) / [[0.5], [1], [1.5]]
    assert lines.sum(axis=0).mean() == pytest.approx(175, abs=12)
    assert lines.sum(axis=0).std() == pytest.approx(50, abs=8)
    assert set(np.subtract(instance["deadline"], instance["release"])) == set(range(6))
    assert max(Counter(instance["deadline"]).values()) <= instance["docks"] == 20
    assert list(np.flatnonzero(instance["fixed_load"][0]) + 1) == [5, 8, 12, 15, 21, 23]


def test_the_sample_is_balanced():
    sample = [cell for cell in CELLS if cell.in_sample]
    for factors in combinations(range(5), 4):
        assert len({tuple(cell[f] for f in factors) for cell in sample}) == len(sample) == 81


def test_the_anova_finds_planted_effects_only():
    runs = pd.DataFrame(CELLS * 2)
    runs["range"] = 5 * runs.window + (runs.zones - 2) * (runs.docks - 15) + np.repeat([1, -1], 243)
    squares = anova(runs).set_index("Effect").SS.round(6)
    assert squares[squares > 0].to_dict() == {
        "window": 8100,
        "zones × docks": 5400,
        "residual": 486,
    }
