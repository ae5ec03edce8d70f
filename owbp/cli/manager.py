"""The commands that look ahead."""

import json
import sys
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from owbp.advice import MOST_MINUTES, consult
from owbp.cli.options import (
    AsJson,
    OrdersFile,
    Reading,
    Searching,
    SettingsFile,
    SkipBadRows,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.errors import InputError
from owbp.forecast import WEEKDAYS, read_history, typical_day
from owbp.planning import balance
from owbp.reports.advice import advice_dict, advice_text
from owbp.reports.forecast import typical_text
from owbp.reports.workbooks import typical_workbook
from owbp.resources import save
from owbp.runner import Runner


def advise(
    orders: OrdersFile,
    reading: Reading,
    searching: Searching,
    as_json: AsJson = False,
    most_minutes: Annotated[
        int, typer.Option(min=5, max=1440, help="The largest change to ask of a truck.")
    ] = MOST_MINUTES,
    package: Annotated[
        int, typer.Option(min=0, max=10, help="The most changes in the best package.")
    ] = 3,
    curves: Annotated[
        bool, typer.Option("--curves", help="Also vary the docks and all cut-offs.")
    ] = False,
) -> None:
    """Rank the cut-off, departure and dock changes worth negotiating."""
    workday = reading.workday(orders, searching.over(load_settings(reading.settings)))
    base = balance(workday, method="ils", **searching.limits)
    warn(base.warnings)
    tell = cache(lambda status: print(status, file=sys.stderr))
    runner = Runner(searching.threads, searching.time_limit, report=lambda _, status: tell(status))
    advice = consult(base, runner, most_minutes, package, curves=curves)
    print(json.dumps(advice_dict(advice)) if as_json else advice_text(advice))


def forecast(
    history: Annotated[
        list[Path], typer.Argument(metavar="HISTORY...", help="Past order exports.")
    ],
    weekday: Annotated[str, typer.Option(help="For example thursday.")],
    out: Annotated[Path, typer.Option(help="Write the typical day here.")],
    settings: SettingsFile = None,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Build a weekday's typical day from order history, as a workbook that `plan` reads."""
    fits = [
        number for number, name in enumerate(WEEKDAYS) if name.lower().startswith(weekday.lower())
    ]
    if len(fits) != 1:
        raise InputError(f'"{weekday}" is not a weekday. Write it like --weekday thursday.')
    refuse_to_overwrite(out, *history, settings)
    files = [(str(path), path) for path in history]
    past = read_history(files, load_settings(settings), skip_bad_rows=skip_bad_rows)
    typical = typical_day(past, fits[0])
    save(out, typical_workbook(typical))
    warn(past.warnings)
    print(typical_text(typical))
