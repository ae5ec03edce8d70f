"""The searches and two general solvers at equal time: `python -m benchmarks.solvers`.

Target: the default search has the smallest mean gap, and that is at most 0.25%.
"""

import pandas as pd
import typer

from benchmarks.instances import CELLS
from benchmarks.markdown import markdown
from benchmarks.runs import KEY, Task, run_all

METHODS = {"ils": "Default search", "paper": "Paper's ILS", "highs": "HiGHS", "cp-sat": "CP-SAT"}


def main(seconds: float = 1.0, replication: int = 0) -> None:
    cells = [cell for cell in CELLS if cell.in_sample]
    runs = pd.DataFrame(run_all([Task(m, c, replication, seconds) for m in METHODS for c in cells]))
    best = runs.groupby(KEY).range.transform("min")
    runs["gap"] = 100 * (runs.range - best) / best
    table = pd.DataFrame(
        {
            "Method": METHODS[method],
            "Plans found": f"{each.range.count()} of {len(each)}",
            "Mean gap (%)": each.gap.mean(),
            "Median gap (%)": each.gap.median(),
            "Best of the four": (each.gap < 1e-6).sum(),
            "Proved optimal": (each.bound >= each.range - 1e-5).sum(),
            "Mean seconds": each.seconds.mean(),
        }
        for method in METHODS
        for each in [runs[runs.method == method]]
    )
    print(markdown(table))
    gaps = table["Mean gap (%)"]
    raise typer.Exit(int(gaps[0] > min(gaps.min(), 0.25)))


if __name__ == "__main__":
    typer.run(main)
