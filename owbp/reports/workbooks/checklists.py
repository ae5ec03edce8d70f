"""What to pick: a checklist per zone, and all of them as one list.

Programs read these sheets by position. So every row under the header is an order set, and new
columns go to the right.
"""

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.worksheet.worksheet import Worksheet

from owbp.day import WHOLE, set_name
from owbp.planning import Plan
from owbp.reports.checklist import Box, boxes, entries, orders_text, progress_text, urgency
from owbp.reports.colours import ALERT
from owbp.reports.workbooks.paper import WIDEST, fit_to_pages, print_if_short
from owbp.reports.workbooks.sheets import (
    BOLD,
    FACE,
    POINTS,
    TOP,
    add_sheet,
    restyle,
    rule_groups,
    text_width,
    times,
    wrap_lines,
    write_table,
)
from owbp.shift import Status
from owbp.words import count

OPEN, TICKED = "☐", "☑"
_SIGNS = {Box.OPEN: OPEN, Box.DONE: TICKED}
_TOTALS = {"Pickers": 9, "Total lines": 8, "Total minutes": 10, "Minutes to come": 10}
_WIDTHS = {
    "Wave": 7.5,
    "Until": 7.5,
    "Lines": 8,
    "Units": 8,
    "Minutes": 9.5,
    "Departure": 11.5,
    "Dock": 7,
    **_TOTALS,
}
_WIDEST_NAME, _NARROWEST_TEXT = 32, 28
_HEADER_POINTS = 40  # two lines, with the filter buttons below them
_URGENT = Font(FACE, POINTS, b=True, color=ALERT[1:])


def sets_table(plan: Plan) -> pd.DataFrame:
    """A row per order set, in the order of the checklists."""
    workday, sets = plan.workday, entries(plan)
    day, wave, truck = workday.day, plan.wave[sets.index], plan.problem.truck[sets.index]
    table = pd.DataFrame(
        {
            "Wave": times(day, day.edges[wave]),
            "Until": times(day, day.edges[wave + 1]),
            "Zone": sets.zone,
            "Truck": list(map(set_name, sets.truck, sets.part)),
            "Lines": sets.lines,
            "Minutes": sets.minutes,
            "Departure": times(day, workday.trucks.departure.to_numpy()[truck]),
            "Dock": pd.Series([plan.docks[each] or None for each in truck], sets.index, object),
            "Earliest wave": times(day, day.edges[workday.set_earliest[sets.index]]),
            "Latest wave": times(day, day.edges[workday.latest[truck]]),
        },
        index=sets.index,
    )
    if "units" in sets:
        table["Units"] = sets.units
    return table if any(plan.docks) else table.drop(columns="Dock")


def add_wave_plan(book: Workbook, plan: Plan, subtitle: str, status: Status | None) -> None:
    sheet = add_sheet(book, "Wave plan", "All checklists in one list, to filter", subtitle)
    table, states = sets_table(plan), boxes(plan, status)
    if status:
        table["Done"] = _signs(states[table.index])
    if "Units" in table:
        table["Units"] = table.pop("Units")
    write_table(sheet, table, TOP)
    _show_weekdays(sheet, table, plan)
    rule_groups(sheet, TOP, plan.wave[table.index])
    print_if_short(sheet, plan.wave[table.index])


def _signs(states: np.ndarray) -> list[str]:
    return [_SIGNS.get(box, str(box)) for box in states]


def add_checklists(book: Workbook, plan: Plan, subtitle: str, status: Status | None) -> None:
    table = sets_table(plan)
    for zone, name in enumerate(plan.workday.zones):
        checklist = _checklist(plan, table[plan.problem.zone[table.index] == zone], zone, status)
        title, about = f"Checklist: {name}", f"{subtitle}. {_day_totals(plan, checklist, zone)}"
        sheet = add_sheet(book, f"Checklist {name}", title, about)
        _write(sheet, checklist, plan.wave[checklist.index])
        _show_weekdays(sheet, checklist, plan)


def _show_weekdays(sheet: Worksheet, table: pd.DataFrame, plan: Plan) -> None:
    """Give a departure its weekday if that is a later one. It stays a date and time."""
    day, column = plan.workday.day, 1 + table.columns.get_loc("Departure")
    leaves = plan.workday.trucks.departure.to_numpy()[plan.problem.truck[table.index]]
    for row in np.flatnonzero(day.is_on_a_later_day(leaves)).tolist() if day.date else ():
        sheet.cell(TOP + 1 + row, column).number_format = "ddd hh:mm"


def _checklist(plan: Plan, sets: pd.DataFrame, zone: int, status: Status | None) -> pd.DataFrame:
    workday, at, states = plan.workday, sets.index, boxes(plan, status)
    own = {order_set: states[order_set] for order_set in at}
    checklist = sets.filter(["Wave", "Until", "Truck", "Lines", "Minutes", "Departure", "Dock"])
    in_parts = workday.strategy.cuts_visits or (workday.sets.part != WHOLE).any()
    if (in_parts or workday.trucks.counter.any()) and workday.progress.orders:
        checklist["Orders"] = [orders_text(plan, *each) for each in own.items()]
    if any(news := [progress_text(plan, *each) for each in own.items()]):
        checklist["Note"] = news
    moments = np.maximum(status.known[zone] if status else -np.inf, workday.day.edges[plan.wave])
    urgent = [
        urgency(plan, order_set, moments[order_set]) or None if box is Box.OPEN else None
        for order_set, box in own.items()
    ]
    return checklist.assign(
        Done=pd.Series(_signs(states[at]), at, object),
        Urgent=pd.Series(urgent, at, object),
        **_wave_totals(plan, sets, zone),
        **sets.filter(["Units"]),
    )


def _wave_totals(plan: Plan, sets: pd.DataFrame, zone: int) -> dict[str, pd.Series]:
    """Columns that are filled on each wave's first row only, so that they can be added up."""
    wave, waves = plan.wave[sets.index], plan.workday.day.waves
    totals = {
        "Pickers": plan.wave_crews[zone],
        "Total lines": np.bincount(wave, sets.Lines, waves),
        "Total minutes": np.bincount(wave, sets.Minutes, waves),
    }
    if plan.workday.outlook:
        totals["Minutes to come"] = plan.expected_work[zone]
    first = np.diff(wave, prepend=-1) != 0
    return {
        name: pd.Series(values[wave], sets.index, object).where(first, None)
        for name, values in totals.items()
    }


def _day_totals(plan: Plan, checklist: pd.DataFrame, zone: int) -> str:
    lines, minutes = count(checklist.Lines.sum(), "line"), count(checklist.Minutes.sum(), "minute")
    text = f"{lines} and {minutes} in all"
    if expected := round(plan.expected_work[zone].sum()):
        text = f"{lines} and {minutes} so far, and about {count(expected, 'minute')} to come"
    return f"{text}; {count(plan.zone_crews[zone], 'picker')} at the peak."


def _widths(checklist: pd.DataFrame) -> dict[str, float]:
    """Columns as narrow as can be. Orders and notes share what is left of a page on its side."""
    widths = {
        header: _WIDTHS.get(header) or max(map(text_width, [f"{header} ", *values.dropna()])) + 2
        for header, values in checklist.items()
    }
    widths["Truck"] = min(widths["Truck"], _WIDEST_NAME)
    wordy = {header: widths.pop(header) for header in ("Orders", "Note") if header in widths}
    room = max((WIDEST - sum(widths.values())) // max(len(wordy), 1), _NARROWEST_TEXT)
    return widths | {header: min(width, room) for header, width in wordy.items()}


def _write(sheet: Worksheet, checklist: pd.DataFrame, waves: np.ndarray) -> None:
    write_table(sheet, checklist, TOP, widths=_widths(checklist))
    sheet.row_dimensions[TOP - 1].height, sheet.row_dimensions[TOP].height = 3, _HEADER_POINTS
    for column, (header, values) in enumerate(checklist.items(), 1):
        if header == "Urgent" or header in _TOTALS:
            rows = (TOP + 1 + np.flatnonzero(values.notna())).tolist()
            cells = [sheet.cell(row, column) for row in rows]
            restyle(cells, font=_URGENT if header == "Urgent" else BOLD)
            for cell in cells:
                cell.number_format = "#,##0"
    rule_groups(sheet, TOP, waves)
    wrap_lines(sheet, [1, 2])
    fit_to_pages(sheet, waves)
