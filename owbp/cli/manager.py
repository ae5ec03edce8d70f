"""The commands that learn from the history."""

import json
from pathlib import Path
from typing import Annotated

import typer

from owbp.cli.options import (
    AsJson,
    Searching,
    SettingsFile,
    SkipBadRows,
    TimetableFile,
    load_settings,
    refuse_to_overwrite,
    warn,
)
from owbp.clock import WEEKDAYS
from owbp.day import coming_date
from owbp.errors import InputError
from owbp.forecast import measured, read_history, typical_day
from owbp.reports import pace as report
from owbp.reports.forecast import typical_text
from owbp.reports.shift_design import proposal_dict, proposal_text, shifts_table
from owbp.reports.workbooks import typical_workbook
from owbp.resources import save
from owbp.staffing import ShiftDesign

PastExports = Annotated[
    list[Path], typer.Argument(metavar="HISTORY...", help="Past order exports.")
]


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
    timetable: TimetableFile = None,
) -> None:
    """Propose shifts and their crews from order history."""
    number = None if weekday is None else _weekday(weekday)
    refuse_to_overwrite(out, *history, settings, timetable)
    files = [(str(path), path) for path in history]
    site = searching.over(load_settings(settings))
    if allow_gaps:
        site = site.changed({"shift_rules.allow_gaps": True})
    past = read_history(files, site, timetable=timetable, skip_bad_rows=skip_bad_rows)
    proposal = ShiftDesign(past, number).propose(enough / 100, searching.runner)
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
    timetable: TimetableFile = None,
) -> None:
    """Build a weekday's typical day from order history, as a workbook that `plan` reads."""
    number = _weekday(weekday)
    refuse_to_overwrite(out, *history, settings, timetable)
    files = [(str(path), path) for path in history]
    past = read_history(
        files, load_settings(settings), timetable=timetable, skip_bad_rows=skip_bad_rows
    )
    typical = typical_day(past.on_timetable(coming_date(past.settings)), number)
    save(out, typical_workbook(typical))
    warn(past.warnings)
    print(typical_text(typical))


def pace(
    history: PastExports,
    settings: SettingsFile = None,
    out: Annotated[
        Path | None, typer.Option(help="Write the settings with the measured pace here.")
    ] = None,
    as_json: AsJson = False,
    skip_bad_rows: SkipBadRows = False,
    timetable: TimetableFile = None,
) -> None:
    """Measure the minutes per order, line and unit from past exports with pick times."""
    refuse_to_overwrite(out, *history, settings, timetable)
    files, site = [(str(path), path) for path in history], load_settings(settings)
    past = read_history(files, site, timetable=timetable, skip_bad_rows=skip_bad_rows)
    found = measured(past.under(site), headers=None)
    if not found.zones:
        raise InputError(f"{report.NOTHING_TIMED} Name them as picked and picker, under [columns].")
    doubts = [
        f"{zone.name}: {report.DOUBTS[zone.doubt].lower()}." for zone in found.zones if zone.doubt
    ]
    doubts += filter(None, [report.overlap_text(found)])
    if (header := past.days[-1].units_header) and not site.columns.units:
        doubts.append(f"If column {header} has the units, name it as units, under [columns].")
    if out:
        save(out, site.changed(found.changes).to_toml().encode())
    warn([*past.notes, *doubts])
    if as_json:
        print(json.dumps(report.measured_dict(found)))
        warn([] if "day" in found.variation else ["Too few days to measure all of the variation."])
    else:
        print(report.measured_table(found).to_string(index=False), *report.remarks(found), sep="\n")
