"""The commands that ask what should change."""

import json
import math
import re
from pathlib import Path
from typing import Annotated

import typer

from owbp.advice import MOST_MINUTES, Days, Move, WhatIf, compare, consult, find_savings
from owbp.cli.options import (
    AsJson,
    HistoryFiles,
    OrdersFiles,
    ReadingFlags,
    Searching,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.day import Workday
from owbp.errors import InputError
from owbp.forecast import of_this_site, read_history
from owbp.pipeline import PlanRequest, propose, unsolved
from owbp.planning import dock_error, doubts_about_orders
from owbp.reports.advice import advice_dict, advice_text
from owbp.reports.what_if.savings import savings_dict, savings_text
from owbp.reports.what_if.verdict import verdict_dict, verdict_text
from owbp.reports.workbooks import comparison_workbook, savings_workbook
from owbp.resources import save

TruckMinutes = Annotated[
    list[str] | None,
    typer.Option(
        metavar="TRUCK=MINUTES",
        help="Move it by so many minutes, later if positive. Repeat it, or write all=30.",
    ),
]


def what_if(
    orders: OrdersFiles,
    reading: ReadingFlags,
    history: HistoryFiles = None,
    cutoff: TruckMinutes = None,
    departure: TruckMinutes = None,
    docks: Annotated[int | None, typer.Option(min=1, help="The number of docks.")] = None,
    volume: Annotated[
        float, typer.Option(min=1, max=1000, metavar="PERCENT", help="140 is 40% more lines.")
    ] = 100,
    out: Annotated[Path | None, typer.Option(help="Write a workbook here.")] = None,
    as_json: AsJson = False,
) -> None:
    """Tell what other cut-offs, departures, docks or volumes would cost or save."""
    refuse_to_overwrite(out, *orders, reading.settings, reading.timetable, *history or ())
    if math.isnan(volume):
        raise InputError("--volume: give a percentage, such as 140.")
    request = PlanRequest(reading.workday(orders, load_settings(reading.settings)))
    days = _days(unsolved(request).plan.workday, history or [], reading)
    moves = _moves(days, {"cutoff": cutoff or [], "departure": departure or []})
    asked = WhatIf.checked({"moves": moves, "docks": docks, "volume": volume / 100})
    days.check_trucks(asked)
    comparison = compare(days, asked, Searching().runner)
    if out:
        save(out, comparison_workbook(comparison))
    print(json.dumps(verdict_dict(comparison)) if as_json else verdict_text(comparison))


def _moves(days: Days, flags: dict[str, list[str]]) -> list[Move]:
    """From each flag's entries. `all` is every truck, unless one is called that."""
    minutes: dict[str | None, dict[str, int]] = {}
    for flag, entries in flags.items():
        for entry in entries:
            if not (found := re.fullmatch(r"(.+)=\s*([+-]?\d{1,4})\s*", entry)):
                raise InputError(
                    f"--{flag} {entry}: write a truck and whole minutes, as in R12=60."
                )
            name = usual.label if (usual := days.usual(found[1])) else found[1].strip()
            key = None if name.lower() == "all" and not usual else name
            if flag in minutes.setdefault(key, {}):
                raise InputError(f"--{flag} is given twice for {name}. Keep one.")
            minutes[key][flag] = int(found[2])
    by = {name: (each.get("cutoff", 0), each.get("departure", 0)) for name, each in minutes.items()}
    return Move.grouped(by)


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
    runner = searching.runner
    if workday.settings.goal == "crew":
        if error := dock_error(workday):
            raise error
        days = _days(workday, history or [], reading)
        savings = find_savings(days, runner, most_minutes)
        if out:
            save(out, savings_workbook(days, savings))
        print(json.dumps(savings_dict(days, savings)) if as_json else savings_text(days, savings))
        return
    if history or out:
        raise InputError("--history and --out are for advice in paid hours. Add --goal crew.")
    base = propose(request, **searching.limits).plan
    warn(base.warnings)
    advice = consult(base, runner, most_minutes, package, curves=curves)
    print(json.dumps(advice_dict(advice)) if as_json else advice_text(advice))


def _days(today: Workday, files: list[Path], reading: ReadingFlags) -> Days:
    notes, history = doubts_about_orders(today), None
    if files:
        named = [(str(path), path) for path in files]
        past = read_history(
            named,
            today.settings,
            timetable=reading.timetable,
            skip_bad_rows=reading.skip_bad_rows,
            skip_bad_files=True,
        )
        notes += past.warnings
        history = of_this_site(past, today, notes)
    warn(notes)
    return Days.of(today, history)
