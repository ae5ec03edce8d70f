"""The commands for the solver itself: bare instances, and compiling it."""

import json
from pathlib import Path
from typing import Annotated

import typer

from owbp.cli.options import MethodOption, Searching
from owbp.errors import InputError
from owbp.intake import content_of
from owbp.solver import Goal, Instance, compile_all, read_instance
from owbp.solver import solve as solve_problem


def compile_search() -> None:
    """Compile the search now, so that the first plan is as quick as any other."""
    compile_all()


def solve(
    instances: Annotated[list[Path], typer.Argument(metavar="INSTANCE.json...")],
    searching: Searching,
    method: MethodOption = None,
) -> None:
    """Solve instances given as numbers; print one JSON line for each."""
    if searching.goal == "crew":
        raise InputError(
            "An instance has no minutes to count pickers by. Use --goal range or peak."
        )
    for instance in [_instance(path, searching.goal or "range") for path in instances]:
        solution = solve_problem(
            instance.problem,
            method=method or "ils",
            start=instance.start,
            seed=searching.seed or 0,
            time_limit=searching.time_limit,
            threads=searching.threads,
        )
        print(json.dumps(instance.result(solution)), flush=True)


def _instance(path: Path, goal: Goal) -> Instance:
    content = content_of(path)
    try:
        return read_instance(content, goal)
    except InputError as error:
        raise InputError(f"{path}: {fault}" for fault in error.faults) from None
