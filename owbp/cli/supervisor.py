"""The commands for the day's work."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from owbp import api
from owbp.cli.options import (
    CORES,
    AsJson,
    Date,
    GoalOption,
    MethodOption,
    OrdersFile,
    Seed,
    SettingsFile,
    SkipBadRows,
    Threads,
    TimeLimit,
    Timetable,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.reports.summary import summary_text
from owbp.resources import APP_ROOT


def dashboard(context: typer.Context) -> None:
    """Start the app. Further flags, such as --server.port 8600, go to Streamlit."""
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py"), *context.args]
    if os.name == "nt":  # there, exec would return to the prompt while the server runs
        raise typer.Exit(subprocess.call(command))
    os.execv(sys.executable, command)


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
    refuse_to_overwrite(out, orders, settings, timetable)
    result = api.plan(
        orders,
        load_settings(settings),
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
    warn(result.warnings)
    print(json.dumps(result.to_dict()) if as_json else summary_text(result))
