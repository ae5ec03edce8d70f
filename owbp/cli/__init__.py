"""The command line. Results go to standard output, everything else to standard error."""

import io
import sys
import threading

import typer

from owbp.cli import history, manager, site, solver, supervisor, unattended, what_if
from owbp.cli.options import remedy, with_option_groups
from owbp.errors import InputError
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
    unattended.take,
    unattended.status,
    what_if.what_if,
    what_if.advise,
    manager.forecast,
    manager.shifts,
    manager.pace,
    solver.solve,
    site.backup,
    site.restore,
):
    app.command()(with_option_groups(command))
app.command("compile")(solver.compile_search)
app.add_typer(history.app, name="history")


def _explain_wait() -> None:
    if is_compiling():
        print("Compiling the search. This happens once and takes under a minute.", file=sys.stderr)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write to a file or a pipe in a code page, which lacks most letters.
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace"
            )
    slow = threading.Timer(5, _explain_wait)
    slow.daemon = True
    slow.start()
    try:
        app(prog_name="owbp")
    except InputError as error:
        print(f"{error}{remedy(error)}", file=sys.stderr)
        sys.exit(2)
    finally:
        slow.cancel()
