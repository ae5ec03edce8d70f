"""The command line. Results go to standard output, everything else to standard error."""

import datetime as dt
import io
import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import tomli_w
import typer

from owbp import api
from owbp.errors import InputError, Question
from owbp.intake.source import content_of
from owbp.orders import UnusableRows
from owbp.reports.summary import summary_text
from owbp.resources import APP_ROOT
from owbp.settings import Settings
from owbp.solver import Method, is_compiling
from owbp.solver import solve as solve_problem
from owbp.solver.instance import Instance, read_instance
from owbp.solver.problem import Goal

app = typer.Typer(
    help="Level a warehouse's picking work over the day.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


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
CORES = os.cpu_count() or 1


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def dashboard(context: typer.Context) -> None:
    """Start the app. Further flags, such as --server.port 8600, go to Streamlit."""
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py"), *context.args]
    if os.name == "nt":  # there, exec would return to the prompt while the server runs
        raise typer.Exit(subprocess.call(command))
    os.execv(sys.executable, command)


@app.command()
def plan(
    orders: OrdersFile,
    settings: SettingsFile = None,
    out: Annotated[Path | None, typer.Option(help="Write the workbook here.")] = None,
    as_json: AsJson = False,
    timetable: Timetable = None,
    date: Date = None,
    skip_bad_rows: SkipBadRows = False,
    method: MethodOption = None,
    goal: GoalOption = None,
    seed: Seed = None,
    time_limit: TimeLimit = None,
    threads: Threads = CORES,
) -> None:
    """Make a wave plan from an order export."""
    _refuse_to_overwrite(out, orders, settings, timetable)
    result = api.plan(
        orders,
        _settings(settings),
        timetable=timetable,
        date=date and date.date(),
        skip_bad_rows=skip_bad_rows,
        method=method,
        goal=goal,
        seed=seed,
        time_limit=time_limit,
        threads=threads,
    )
    if out:
        api.write_workbook(result, out)
    _warn(result.warnings)
    print(json.dumps(result.to_dict()) if as_json else summary_text(result))


@app.command()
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


def _settings(path: Path | None) -> Settings:
    return Settings.load(path) if path else Settings()


def _refuse_to_overwrite(out: Path | None, *inputs: Path | None) -> None:
    if out and out.resolve() in [path.resolve() for path in inputs if path]:
        raise InputError(f"{out} is one of the input files. Choose another name for --out.")


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _as_toml(changes: Mapping[str, Any]) -> str:
    ((key, value),) = changes.items()
    table, dot, entry = key.partition(".")
    line = tomli_w.dumps({entry or key: value}, indent=0).replace(",\n]", "]").replace("\n", "")
    return f"under [{table}]: {line}" if dot else line


def _remedy(error: InputError) -> str:
    if isinstance(error, Question):
        answers = (
            f"  {label}\n    {_as_toml(changes)}" for label, changes in error.answers.items()
        )
        return "\n".join(["\nAnswer in the settings file (--settings):", *answers])
    if isinstance(error, UnusableRows):
        return "\nTo plan without these rows, add --skip-bad-rows."
    return ""


def _explain_wait() -> None:
    if is_compiling():
        print("Compiling the search. This happens once and takes under a minute.", file=sys.stderr)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may not have every letter of a name
    slow = threading.Timer(5, _explain_wait)
    slow.daemon = True
    slow.start()
    try:
        app(prog_name="owbp")
    except InputError as error:
        print(f"{error}{_remedy(error)}", file=sys.stderr)
        sys.exit(2)
    finally:
        slow.cancel()
