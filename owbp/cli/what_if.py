"""The commands that ask what should change."""

import json
import math
import re
from pathlib import Path
from typing import Annotated

import typer

from owbp.advice import (
    MOST_MINUTES,
    Adviser,
    IdealCrew,
    JudgedDays,
    Move,
    OfferWishes,
    SiteCrew,
    Verdict,
    WhatIf,
    consult,
    doubts_about,
    hardest_hit,
    make_offer,
    trades_of,
)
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
from owbp.reports.what_if.offer import offer_dict, offer_texts
from owbp.reports.what_if.savings import Savings, savings_dict, savings_text
from owbp.reports.what_if.tables import times_table
from owbp.reports.what_if.verdict import verdict_dict, verdict_text
from owbp.reports.workbooks import savings_workbook, what_if_workbook
from owbp.resources import save
from owbp.settings import Settings

TruckMinutes = Annotated[
    list[str] | None,
    typer.Option(
        metavar="TRUCK=MINUTES",
        help="Move it by so many minutes, later if positive. Repeat it, or write all=30.",
    ),
]


def what_if(
    reading: ReadingFlags,
    orders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[ORDERS]", help="One day's export. Not needed with a history."),
    ] = None,
    history: HistoryFiles = None,
    cutoff: TruckMinutes = None,
    departure: TruckMinutes = None,
    docks: Annotated[int | None, typer.Option(min=1, help="The number of docks.")] = None,
    volume: Annotated[
        float, typer.Option(min=1, max=1000, metavar="PERCENT", help="140 is 40% more lines.")
    ] = 100,
    offer: Annotated[
        bool, typer.Option("--offer", help="Find later cut-offs that hold all together.")
    ] = False,
    favour: Annotated[
        list[str] | None, typer.Option(metavar="TRUCK", help="In the offer, it goes first.")
    ] = None,
    leave_out: Annotated[
        list[str] | None, typer.Option(metavar="TRUCK", help="In the offer, it gets nothing.")
    ] = None,
    pickers: Annotated[
        bool, typer.Option("--pickers", help="With the offer: try a picker more, and one fewer.")
    ] = False,
    out: Annotated[Path | None, typer.Option(help="Write a workbook here.")] = None,
    as_json: AsJson = False,
) -> None:
    """Tell whether the site's crew can keep other cut-offs, departures, docks or volumes."""
    refuse_to_overwrite(out, *orders or (), reading.settings, reading.timetable, *history or ())
    if math.isnan(volume):
        raise InputError("--volume: give a percentage, such as 140.")
    if not (orders or history):
        raise InputError("Give an order export, or earlier days with --history.")
    if (favour or leave_out or pickers) and not offer:
        raise InputError("--favour, --leave-out and --pickers are for an offer. Add --offer.")
    site, runner = load_settings(reading.settings), Searching().runner
    today = unsolved(PlanRequest(reading.workday(orders, site))).plan.workday if orders else None
    days = _days(today, history or [], reading, site)
    moves = _moves(days, {"cutoff": cutoff or [], "departure": departure or []})
    asked = WhatIf.checked({"moves": moves, "docks": docks, "volume": volume / 100})
    wishes = OfferWishes(tuple(favour or ()), tuple(leave_out or ()))
    days.check_trucks(asked.but(dropped=(*wishes.favoured, *wishes.left_out)))
    days.check_times(asked)

    crew, said, more = SiteCrew.of(days, runner), [], {}
    if offer:
        found = make_offer(crew, asked, wishes, runner)
        trades = trades_of(found, runner) if pickers else None
        said, more = offer_texts(found, trades), offer_dict(found, trades)
        asked = found.what_if
    verdict = Verdict.on(crew, asked, runner)
    doubts, comparison = doubts_about(verdict, runner), IdealCrew(days).compare(asked, runner)
    if out:
        hit = hardest_hit(crew, asked, runner)
        save(out, what_if_workbook(verdict, hit, doubts, comparison, said))
    if as_json:
        print(json.dumps(verdict_dict(verdict, comparison, doubts) | more))
        return
    if offer and len(table := times_table(days, asked)):
        said.insert(1, table.to_string(index=False))
    print(*said, verdict_text(verdict, comparison, doubts), sep="\n\n")


def _moves(days: JudgedDays, flags: dict[str, list[str]]) -> list[Move]:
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
        days = _days(workday, history or [], reading, workday.settings)
        planned = IdealCrew(days).planned(runner)
        found = Adviser(planned, days.settings).ranked(runner, most_minutes)
        savings = Savings(days, [day.plan for day in planned], found)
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


def _days(
    today: Workday | None, files: list[Path], reading: ReadingFlags, site: Settings
) -> JudgedDays:
    notes, history = doubts_about_orders(today) if today else [], None
    if files:
        history = read_history(
            [(str(path), path) for path in files],
            today.settings if today else site,
            timetable=reading.timetable,
            skip_bad_rows=reading.skip_bad_rows,
            skip_bad_files=bool(today),
        )
        notes += history.warnings
        history = of_this_site(history, today, notes) if today else history
    warn(notes)
    return JudgedDays.of(today, history)
