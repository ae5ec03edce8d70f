"""The commands for the day's work."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from owbp import api
from owbp.cli.options import (
    AsJson,
    Forecasting,
    MethodOption,
    OrdersFiles,
    ReadingFlags,
    ReleaseFile,
    Searching,
    as_toml,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.day import open_orders_warning
from owbp.errors import InputError
from owbp.intake import content_of
from owbp.pipeline import (
    PlanRequest,
    PrintedPlan,
    Proposal,
    Remedy,
    StartedWaves,
    propose,
    remedies,
)
from owbp.planning import Plan
from owbp.reports import answer
from owbp.reports import remedies as ways
from owbp.reports.changes import changes_text
from owbp.reports.release import release_csv
from owbp.reports.staffing import crew_by_shift, turnout_dict
from owbp.reports.summary import quality_text, summary_text
from owbp.resources import APP_ROOT, check_writable, save
from owbp.settings import Settings
from owbp.staffing import turned_up

MANY_TRUCKS = 200  # under a forecast, each remedy for more takes seconds to try


def dashboard(context: typer.Context) -> None:
    """Start the app. Further flags, such as --server.port 8600, go to Streamlit."""
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py"), *context.args]
    if os.name == "nt":  # there, exec would return to the prompt while the server runs
        raise typer.Exit(subprocess.call(command))
    # With a pool of memory for each thread, glibc holds on to a fifth more than the server uses.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    os.execv(sys.executable, command)


def plan(
    orders: OrdersFiles,
    reading: ReadingFlags,
    forecasting: Forecasting,
    searching: Searching,
    out: Annotated[Path | None, typer.Option(help="Write the workbook here.")] = None,
    release: ReleaseFile = None,
    as_json: AsJson = False,
    source_rows: Annotated[
        bool, typer.Option("--source-rows", help="List each row with its wave in the workbook.")
    ] = False,
    previous: Annotated[
        Path | None, typer.Option(help="Replan this earlier output of --json.")
    ] = None,
    now: Annotated[
        str | None,
        typer.Option(
            metavar="HH:MM", help="When the export was taken. Waves before it get no new work."
        ),
    ] = None,
    open_lines_only: Annotated[
        bool, typer.Option("--open-lines-only", help="The export leaves out what is picked.")
    ] = False,
    allow_late: Annotated[
        bool, typer.Option("--allow-late", help="Replan work that has missed its last wave.")
    ] = False,
    present: Annotated[
        list[str] | None,
        typer.Option(metavar="ZONE=PICKERS", help="Who is there, in the shifts that are running."),
    ] = None,
    on_time: Annotated[
        float | None,
        typer.Option(metavar="PERCENT", help="Name the cheapest crew for so many trucks on time."),
    ] = None,
    method: MethodOption = None,
    seek_remedies: Annotated[
        bool | None,
        typer.Option(
            "--remedies/--no-remedies",
            help="Search for settings that save pickers. Default: yes, unless with --json,"
            " --previous, --time-limit, floaters, another method, or a forecast for over"
            f" {MANY_TRUCKS} trucks.",
        ),
    ] = None,
) -> None:
    """Make a wave plan from an order export, or replan the rest of the day."""
    files = forecasting.history or []
    refuse_to_overwrite(out, *orders, reading.settings, reading.timetable, previous, *files)
    refuse_to_overwrite(
        release, out, *orders, reading.settings, reading.timetable, previous, *files
    )
    if release:
        check_writable(release)
    if previous and not now:
        raise InputError("To replan, give both --previous and --now.")
    site, date = _with_target(searching.over(load_settings(reading.settings)), on_time), None
    if printed := previous and PrintedPlan.read(content_of(previous)):
        site, date = printed.with_its_hours(site), printed.date
    if open_lines_only:
        site = site.changed({"file.open_lines_only": True})

    def proposed(site: Settings) -> Proposal:
        history = api.history_in(
            files, site, now, timetable=reading.timetable, skip_bad_rows=reading.skip_bad_rows
        )
        workday = reading.workday(orders, site, date, history)
        timing = api.timing_of(now, workday.day)
        if present:
            workday = workday.with_settings(
                turned_up(workday, _numbers(present), timing and timing.now)
            )
        request = PlanRequest(
            workday,
            timing,
            printed.on(workday) if printed else None,
            StartedWaves.ALL_DONE,
            history=history,
            hints=forecasting.hints,
            allow_late=allow_late,
            notes=notes,
        )
        return propose(request, method=method, **searching.limits)

    needs = {
        ("--open-lines-only", "--previous"): site.file.open_lines_only and not previous,
        ("--allow-late", "--now"): allow_late and not now,
        ("--busier", "--history and --now"): forecasting.busier and not (files and now),
        ("--not-running", "--history and --now"): forecasting.not_running and not (files and now),
    }
    notes = tuple(f"{a} has no effect without {b}." for (a, b), lacks in needs.items() if lacks)
    proposal = proposed(site)
    result = proposal.plan
    if printed:
        print(*changes_text(proposal), sep="\n", file=sys.stderr)
    listed = release_csv(result) if release else b""
    if out:
        api.write_workbook(result, out, source_rows=source_rows)
    if release:
        save(release, listed)
    warn(result.warnings)
    if open_orders_warning(result.workday):
        print("To add history, give --history FILE and --now HH:MM.", file=sys.stderr)
    if as_json and result.workday.strategy.fits_roster:
        print(quality_text(result), file=sys.stderr)
    is_slow = (method or site.method) != "ils" or result.workday.crews.numbers.floating
    is_large = result.workday.outlook and len(result.workday.trucks) > MANY_TRUCKS
    is_hurried = as_json or previous or searching.time_limit is not None
    found = None
    if seek_remedies or (seek_remedies is None and not (is_hurried or is_slow or is_large)):
        found = remedies(result, lambda changes: proposed(site.changed(changes)).plan)
    elif seek_remedies is None and not previous and (hint := ways.prospect_text(result)):
        print(f"{hint} To find out, add --remedies.", file=sys.stderr)
    if as_json:
        print(json.dumps(_as_dict(result, found)))
    else:
        _print_answer(result, found or (), goal_is_given=searching.goal is not None)


def _as_dict(result: Plan, found: Iterable[Remedy] | None) -> dict[str, Any]:
    document = result.to_dict() | turnout_dict(result)
    if found is None:
        return document
    offers = [ways.remedy_dict(result, remedy) for remedy in found]
    return document | {"risk": answer.risk_dict(result), "remedies": offers}


def _print_answer(result: Plan, found: Iterable[Remedy], *, goal_is_given: bool) -> None:
    """The answer does not wait for the remedies, each of which takes a search."""
    print(answer.answer_text(result), flush=True)
    if result.workday.strategy.target:
        print(f"\n{crew_by_shift(result).to_string(index=False)}", flush=True)
    for remedy in found:
        flag = ", and without --goal" if goal_is_given and "goal" in remedy.changes else ""
        print(f"\n{ways.remedy_text(result, remedy)}")
        print(
            f"  At the top of the settings file{flag}:\n    {as_toml(remedy.changes)}", flush=True
        )
    if hint := ways.entry_times_text(result):
        print(f"\n{hint}")
    print(f"\n{summary_text(result)}")


def _with_target(site: Settings, on_time: float | None) -> Settings:
    """The settings with the target of `--on-time`. A refusal names the flag."""
    try:
        return api.overridden(site, on_time=on_time)
    except InputError as error:
        raise InputError(f"--on-time: {fault.message}" for fault in error.faults) from None


def _numbers(present: list[str]) -> dict[str, int]:
    pairs = [entry.rpartition("=") for entry in present]
    for entry, (zone, _, number) in zip(present, pairs, strict=True):
        if not (zone and number.strip().isdecimal()):
            raise InputError(
                f'--present: "{entry}" is not a zone and a number. Write it like Pallets=4.'
            )
    return {zone: int(number) for zone, _, number in pairs}
