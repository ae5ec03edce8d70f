"""Short searches, large days and proofs, on one thread: `python -m benchmarks.gaps`.

A gap is to the better plan of that run and a long one: the exact method for the paper's sizes, and
a search four times as long beyond them. Replications 101 to 103 were used for tuning.

Targets: at 0.1 s a mean gap of 0.4% and a worst of 5%; on large days at 5 s a mean gap of 0.5%; and
90% proved by the exact method in 10 s.
"""

import pandas as pd
import typer

from benchmarks.instances import CELLS, LARGE, Cell, problem_of
from benchmarks.markdown import markdown
from owbp.solver import Method, solve


def compared(cell: Cell, replication: int, short: float, method: Method, long: float) -> pd.Series:
    problem = problem_of(cell, replication)
    quick = solve(problem, time_limit=short)
    slow = solve(problem, method=method, time_limit=long, seed=1)
    best = min(quick.value, slow.value)
    gap, proved = 100 * (quick.value / best - 1), slow.lower_bound >= slow.value
    return pd.Series({"best": best, "gap": gap, "proved": 100.0 * proved}, name=cell.name)


def main(replication: int = 201) -> None:
    cells = [cell for cell in CELLS if cell.in_sample]
    usual = pd.DataFrame([compared(cell, replication, 0.1, "exact", 10) for cell in cells])
    large = pd.DataFrame([compared(cell, replication, 5, "ils", 20) for cell in LARGE])
    table = pd.DataFrame(
        [
            ("Mean gap at 0.1 s", usual.gap.mean(), 0.4),
            ("Worst gap at 0.1 s", usual.gap.max(), 5),
            ("Mean gap on large days at 5 s", large.gap.mean(), 0.5),
            ("Not proved in 10 s", 100 - usual.proved.mean(), 10),
        ],
        columns=["Measure", "Reached (%)", "Target (%)"],
    )
    print(markdown(table))
    raise typer.Exit(int((table["Reached (%)"] > table["Target (%)"]).any()))


if __name__ == "__main__":
    typer.run(main)
