"""The command line. Results go to standard output, everything else to standard error."""

import io
import sys
import threading
from collections.abc import Mapping
from typing import Any

import tomli_w
import typer

from owbp.cli import manager, solver, supervisor
from owbp.cli.options import with_option_groups
from owbp.errors import InputError, Question
from owbp.orders import UnusableRows
from owbp.shift import TooLate
from owbp.solver import is_compiling

app = typer.Typer(
    help="Level a warehouse's picking work over the day.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(
    supervisor.dashboard
)
for command in (
    supervisor.plan,
    manager.advise,
    manager.forecast,
    manager.shifts,
    solver.solve,
    supervisor.backup,
):
    app.command()(with_option_groups(command))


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
    if isinstance(error, TooLate):
        return "\nNo new plan was made. Move the departures, or add --allow-late."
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
