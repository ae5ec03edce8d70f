"""What a day's shorter search costs, against the full one: `python -m benchmarks.effort`.

Target: the zones' peaks, which set the pickers, are on average at most 0.5% higher.
"""

import pandas as pd
import typer

from benchmarks.instances import CELLS, problem_of
from benchmarks.markdown import markdown
from owbp.planning import enough_effort
from owbp.solver import solve


def main(replication: int = 7) -> None:
    rows = []
    for problem in (problem_of(cell, replication) for cell in CELLS if cell.in_sample):
        short, full = solve(problem, effort=enough_effort(problem)), solve(problem)
        peaks = [problem.loads(each.slot).max(axis=1).sum() for each in (short, full)]
        rows.append(
            {
                "More range (%)": 100 * (short.value / full.value - 1),
                "Higher peaks (%)": 100 * (peaks[0] / peaks[1] - 1),
                "Seconds": short.seconds,
                "Seconds in full": full.seconds,
            }
        )
    table = pd.DataFrame(rows).agg(["mean", "max"])
    print(markdown(table.reset_index(names="Over 81 instances")))
    raise typer.Exit(int(table["Higher peaks (%)"]["mean"] > 0.5))


if __name__ == "__main__":
    typer.run(main)
