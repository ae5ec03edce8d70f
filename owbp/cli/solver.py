"""The command for bare instances."""

import json
from pathlib import Path
from typing import Annotated

import typer

from owbp.cli.options import GoalOption, MethodOption, Seed, Threads, TimeLimit
from owbp.errors import InputError
from owbp.intake.source import content_of
from owbp.resources import CORES
from owbp.solver import solve as solve_problem
from owbp.solver.instance import Instance, read_instance
from owbp.solver.problem import Goal


def solve(
    instances: Annotated[list[Path], typer.Argument(metavar="INSTANCE.json...")],
    method: MethodOption = None,
    goal: GoalOption = None,
    seed: Seed = None,
    time_limit: TimeLimit = None,
    threads: Threads = CORES,
) -> None:
    """Solve instances given as numbers; print one JSON line for each."""
    for instance in [_instance(path, goal or "range") for path in instances]:
        solution = solve_problem(
            instance.problem,
            method=method or "ils",
            seed=seed or 0,
            time_limit=time_limit,
            threads=threads,
            start=instance.start,
        )
        print(json.dumps(instance.result(solution)), flush=True)


def _instance(path: Path, goal: Goal) -> Instance:
    content = content_of(path)
    try:
        return read_instance(content, goal)
    except InputError as error:
        raise InputError(f"{path}: {fault}" for fault in error.faults) from None
