"""The paper's factorial experiment: `python -m benchmarks.study`. Run it again to resume."""

import json
from pathlib import Path

import pandas as pd
import typer

from benchmarks.instances import CELLS
from benchmarks.runs import Task, run_all
from benchmarks.study_report import write_report


def main(
    folder: Path = Path("results/study"),
    replications: int = typer.Option(40, help="Instances per cell, for the default search."),
    effort: float = typer.Option(0.2, help="Of the default search."),
    paper_replications: int = typer.Option(1, help="How many of them the paper's ILS solves."),
    mip_seconds: float = typer.Option(10, help="For HiGHS, on a third of the first replication."),
) -> None:
    tasks = [
        *(Task("highs", cell, 0, mip_seconds) for cell in CELLS if cell.in_sample),
        *(Task("paper", cell, r) for r in range(paper_replications) for cell in CELLS),
        *(Task("ils", cell, r, effort=effort) for r in range(replications) for cell in CELLS),
    ]
    folder.mkdir(parents=True, exist_ok=True)
    log = folder / "runs.jsonl"
    lines = log.read_text().splitlines() if log.exists() else []
    done = {row["task"]: row for row in (json.loads(line) for line in lines if line.endswith("}"))}
    with log.open("a") as file:
        for result in run_all([task for task in tasks if repr(task) not in done]):
            done[result["task"]] = result
            print(f"\n{json.dumps(result)}", end="", file=file, flush=True)
    write_report(pd.DataFrame(done[repr(task)] for task in tasks), folder)
    print(f"The tables and figures are in {folder}.")


if __name__ == "__main__":
    typer.run(main)
