"""What several commands share."""

import datetime as dt
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from owbp.errors import InputError
from owbp.settings import Settings
from owbp.solver import Method
from owbp.solver.problem import Goal


def _finite(seconds: float | None) -> float | None:
    if seconds is not None and not seconds < float("inf"):
        raise typer.BadParameter("give a number of seconds")
    return seconds


OrdersFile = Annotated[Path, typer.Argument(metavar="ORDERS", help="The order export.")]
SettingsFile = Annotated[Path | None, typer.Option(help="A settings file (TOML).")]
Timetable = Annotated[Path | None, typer.Option(help="A second file with the departures.")]
Date = Annotated[
    dt.datetime | None,
    typer.Option(formats=["%Y-%m-%d"], help="The day to plan. Default: that with most lines."),
]
SkipBadRows = Annotated[
    bool, typer.Option("--skip-bad-rows", help="Leave out rows that cannot be placed.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
MethodOption = Annotated[Method | None, typer.Option(help="How to search. Default: ils.")]
GoalOption = Annotated[Goal | None, typer.Option(help="What to minimise. Default: range.")]
Seed = Annotated[int | None, typer.Option(help="The same seed gives the same plan.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(min=0, callback=_finite, help="Seconds of search. Default: a fixed effort."),
]
Threads = Annotated[int, typer.Option(min=1, max=256, help="Cores to search on.")]


def load_settings(path: Path | None) -> Settings:
    return Settings.load(path) if path else Settings()


def refuse_to_overwrite(out: Path | None, *inputs: Path | None) -> None:
    if out and out.resolve() in [path.resolve() for path in inputs if path]:
        raise InputError(f"{out} is one of the input files. Choose another name for --out.")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
