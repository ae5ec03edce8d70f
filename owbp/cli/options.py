"""What several commands share."""

import datetime as dt
import inspect
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, is_dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import tomli_w
import typer

from owbp.api import overridden, read_workday
from owbp.day import Hints, Workday
from owbp.errors import InputError, Question
from owbp.forecast import History
from owbp.orders import UnusableRows
from owbp.pipeline import TooLate
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.settings import Aim, Settings
from owbp.solver import Method, Options
from owbp.words import count


def _finite(seconds: float | None) -> float | None:
    if seconds is not None and not seconds < float("inf"):
        raise typer.BadParameter("give a number of seconds")
    return seconds


OrdersFiles = Annotated[
    list[Path], typer.Argument(metavar="ORDERS", help="The order export, or several of one day.")
]
SettingsFile = Annotated[Path | None, typer.Option(help="A settings file (TOML).")]
TimetableFile = Annotated[Path | None, typer.Option(help="A second file with the departures.")]
SkipBadRows = Annotated[
    bool, typer.Option("--skip-bad-rows", help="Leave out rows that cannot be placed.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
HistoryFiles = Annotated[
    list[Path] | None, typer.Option(help="An export of earlier days. Repeat it for more.")
]
ReleaseFile = Annotated[
    Path | None, typer.Option(help="Write the list for the warehouse system here, as CSV.")
]
MethodOption = Annotated[Method | None, typer.Option(help="How to search. Default: ils.")]


@dataclass(frozen=True)
class ReadingFlags:
    """How an export becomes one day's work."""

    settings: SettingsFile = None
    timetable: TimetableFile = None
    date: Annotated[
        dt.datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="The day to plan. Default: that with most lines."),
    ] = None
    skip_bad_rows: SkipBadRows = False

    def workday(
        self,
        orders: list[Path],
        site: Settings,
        date: dt.date | None = None,
        history: History | None = None,
    ) -> Workday:
        """`date` counts unless the command line names one."""
        return read_workday(
            orders,
            site,
            timetable=self.timetable,
            date=self.date.date() if self.date else date,
            skip_bad_rows=self.skip_bad_rows,
            history=history,
            is_replan=bool(date and not self.date),
        )


@dataclass(frozen=True)
class Searching:
    """What every command that solves takes."""

    goal: Annotated[Aim | None, typer.Option(help="What to minimise. Default: range.")] = None
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same plan.")] = None
    time_limit: Annotated[
        float | None,
        typer.Option(min=0, callback=_finite, help="Seconds of search. Default: a fixed effort."),
    ] = None
    threads: Annotated[int, typer.Option(min=1, max=256, help="Cores to search on.")] = CORES

    def over(self, settings: Settings) -> Settings:
        return overridden(settings, goal=self.goal, seed=self.seed)

    @property
    def limits(self) -> Options:
        return {"time_limit": self.time_limit, "threads": self.threads}

    @property
    def runner(self) -> Runner:
        """It says each step once, on standard error."""
        tell = cache(lambda status: print(status, file=sys.stderr))
        return Runner(self.threads, self.time_limit, report=lambda _, status: tell(status))


@dataclass(frozen=True)
class Forecasting:
    """What tells which lines are still to come."""

    history: HistoryFiles = None
    busier: Annotated[
        float,
        typer.Option(
            min=-100, max=900, metavar="PERCENT", help="More lines to come than forecast, or fewer."
        ),
    ] = 0
    not_running: Annotated[
        list[str] | None, typer.Option(metavar="TRUCK", help="Expect no lines for this truck.")
    ] = None

    @property
    def hints(self) -> Hints:
        if math.isnan(self.busier):
            raise InputError("--busier: give a percentage, such as 20.")
        return Hints(self.busier / 100, tuple(self.not_running or ()))


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Typer knows no groups of options. This turns a dataclass argument into a flag per field."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    flags = {name: inspect.signature(group).parameters for name, group in groups.items()}

    def run(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{flag: given.pop(flag) for flag in flags[name]})
        command(**given)

    spread = [
        flag.replace(kind=flag.KEYWORD_ONLY)
        for name, each in own.items()
        for flag in (flags[name].values() if name in groups else [each])
    ]
    run.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    run.__annotations__ = {flag.name: flag.annotation for flag in spread}
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    return run


def load_settings(path: Path | None) -> Settings:
    return Settings.load(path) if path else Settings()


def refuse_to_overwrite(out: Path | None, *inputs: Path | None) -> None:
    if out and out.resolve() in [path.resolve() for path in inputs if path]:
        raise InputError(f"{out} is one of the input files. Choose another name to write to.")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def as_toml(changes: Mapping[str, Any]) -> str:
    """The lines for a settings file, indented to stand under a sentence."""
    document: dict[str, Any] = {}
    for key, value in changes.items():
        table, dot, entry = key.partition(".")
        (document.setdefault(table, {}) if dot else document)[entry or key] = value
    return "\n    ".join(filter(None, tomli_w.dumps(document).splitlines()))


def remedy(error: InputError) -> str:
    if isinstance(error, Question):
        answers = (f"  {label}\n    {as_toml(changes)}" for label, changes in error.answers.items())
        return "\n".join(
            ["\nAnswer in the settings file (--settings), using each [heading] once:", *answers]
        )
    if isinstance(error, UnusableRows):
        rows = count(error.rows.row.nunique(), "row")
        return f"\nTo plan without {rows} that cannot be placed, add --skip-bad-rows."
    if isinstance(error, TooLate):
        return "\nNo new plan was made. Move the departures, or add --allow-late."
    return ""
