"""The commands that look ahead."""

import json
import sys
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from owbp.advice import MOST_MINUTES, Savings, consult, days_to_try, find_savings
from owbp.cli.options import (
    AsJson,
    HistoryFiles,
    OrdersFiles,
    ReadingFlags,
    Searching,
    SettingsFile,
    SkipBadRows,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.forecast import of_this_site, read_history, typical_day
from owbp.pipeline import PlanRequest, propose, unsolved
from owbp.planning import Workday, dock_error, doubts_about_orders
from owbp.reports.advice import advice_dict, advice_text
from owbp.reports.forecast import typical_text
from owbp.reports.savings import savings_dict, savings_text
from owbp.reports.shift_design import proposal_dict, proposal_text, shifts_table
from owbp.reports.workbooks import savings_workbook, typical_workbook
from owbp.resources import save
from owbp.runner import Runner
from owbp.staffing import ShiftDesign

PastExports = Annotated[
    list[Path], typer.Argument(metavar="HISTORY...", help="Past order exports.")
]


def advise(
    orders: OrdersFiles,
    reading: ReadingFlags,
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
    history: HistoryFiles = None,
    out: Annotated[
        Path | None, typer.Option(help="With --goal crew: write a workbook here.")
    ] = None,
) -> None:
    """Rank the cut-off, departure and dock changes worth negotiating."""
    refuse_to_overwrite(out, *orders, reading.settings, reading.timetable, *history or ())
    request = PlanRequest(reading.workday(orders, searching.over(load_settings(reading.settings))))
    workday = unsolved(request).plan.workday
    runner = _runner(searching)
    if workday.settings.goal == "crew":
        savings = _savings(workday, history or [], reading, runner, most_minutes)
        if out:
            save(out, savings_workbook(savings))
        print(json.dumps(savings_dict(savings)) if as_json else savings_text(savings))
        return
    if history or out:
        raise InputError("--history and --out are for advice in paid hours. Add --goal crew.")
    base = propose(request, **searching.limits).plan
    warn(base.warnings)
    advice = consult(base, runner, most_minutes, package, curves=curves)
    print(json.dumps(advice_dict(advice)) if as_json else advice_text(advice))


def _runner(searching: Searching) -> Runner:
    tell = cache(lambda status: print(status, file=sys.stderr))
    return Runner(searching.threads, searching.time_limit, report=lambda _, status: tell(status))


def _savings(
    today: Workday, files: list[Path], reading: ReadingFlags, runner: Runner, most_minutes: int
) -> Savings:
    if error := dock_error(today):
        raise error
    notes, history = doubts_about_orders(today), None
    if files:
        named = [(str(path), path) for path in files]
        past = read_history(
            named, today.settings, skip_bad_rows=reading.skip_bad_rows, skip_bad_files=True
        )
        notes += past.warnings
        history = of_this_site(past, today, notes)
    warn(notes)
    return find_savings(days_to_try(today, history), runner, most_minutes)


def _weekday(name: str) -> int:
    fits = [number for number, day in enumerate(WEEKDAYS) if day.lower().startswith(name.lower())]
    if len(fits) != 1:
        raise InputError(f'"{name}" is not a weekday. Write it like --weekday thursday.')
    return fits[0]


def shifts(
    history: PastExports,
    searching: Searching,
    weekday: Annotated[str | None, typer.Option(help="Default: one proposal for all days.")] = None,
    enough: Annotated[
        int,
        typer.Option(min=1, max=100, metavar="PERCENT", help="Of days on which the crew must do."),
    ] = 90,
    allow_gaps: Annotated[
        bool, typer.Option("--allow-gaps", help="Opening hours may have nobody on shift.")
    ] = False,
    settings: SettingsFile = None,
    out: Annotated[
        Path | None, typer.Option(help="Write the settings with these shifts here.")
    ] = None,
    as_json: AsJson = False,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Propose shifts and their crews from order history."""
    number = None if weekday is None else _weekday(weekday)
    refuse_to_overwrite(out, *history, settings)
    files = [(str(path), path) for path in history]
    site = searching.over(load_settings(settings))
    if allow_gaps:
        site = site.changed({"shift_rules.allow_gaps": True})
    past = read_history(files, site, skip_bad_rows=skip_bad_rows)
    proposal = ShiftDesign(past, number).propose(enough / 100, _runner(searching))
    if out:
        save(out, proposal.adopted(past.settings).to_toml().encode())
    warn(past.warnings)
    if as_json:
        print(json.dumps(proposal_dict(proposal)))
    else:
        print(shifts_table(proposal).to_string(index=False), proposal_text(proposal), sep="\n\n")


def forecast(
    history: PastExports,
    weekday: Annotated[str, typer.Option(help="For example thursday.")],
    out: Annotated[Path, typer.Option(help="Write the typical day here.")],
    settings: SettingsFile = None,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Build a weekday's typical day from order history, as a workbook that `plan` reads."""
    number = _weekday(weekday)
    refuse_to_overwrite(out, *history, settings)
    files = [(str(path), path) for path in history]
    past = read_history(files, load_settings(settings), skip_bad_rows=skip_bad_rows)
    typical = typical_day(past, number)
    save(out, typical_workbook(typical))
    warn(past.warnings)
    print(typical_text(typical))
