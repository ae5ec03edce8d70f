"""A table to orders."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.intake.meaning import departures, layout, unused
from owbp.intake.meaning.roles import TIME_ROLES, ask_for, assign_roles
from owbp.intake.sheet import Indices, Mask, is_error, text_of
from owbp.intake.source import Source
from owbp.intake.tables import Column, Ledger, Table, filtered_out, propose_filter
from owbp.intake.values import (
    NONE,
    bin_start,
    crew_namer,
    holds,
    lines_picked,
    read_counts,
    read_names,
    read_picked,
    read_times,
)
from owbp.orders import NO_ZONE, ONE_ZONE, TYPICAL_DAY_SHEET, Orders
from owbp.settings import Settings
from owbp.words import count

Columns = dict[str, list[Column]]
MOST_LINES = 1_000_000  # in one row; more is a number from another column


def read_orders(source: Source, settings: Settings) -> Orders:
    """Raises `Question` where the file can be read in two ways. Unusable rows are only noted."""
    table = source.order_table(settings)
    if table.sheet.name == TYPICAL_DAY_SHEET:  # owbp wrote it, so the site's mapping is void
        settings = settings.changed({"columns": {}, "keep": {}, "file": {}})
    notes = list(table.sheet.notes)
    columns = {
        role: [table.column(header, unmerge=role not in ("lines", "zones")) for header in headers]
        for role, headers in assign_roles(table, settings.columns).items()
    }
    timetable = _add_departures(source, table, columns, settings, notes)
    if "truck" not in columns:
        options = [(header,) for header in table.headers]
        raise ask_for("truck", "Which column names the truck or route?", options)

    ledger = Ledger(table.rows)
    parent = _set_aside_layout(table, columns, ledger, settings, notes)
    for role in columns.keys() & {"truck", "order", *TIME_ROLES}:
        columns[role] = [column.inheriting(parent) for column in columns[role]]
    _apply_filter(table, parent, columns, ledger, settings)
    columns = {role: [_only(c, ledger.work) for c in cs] for role, cs in columns.items()}
    unused.check_counts(table, columns, ledger.work, settings, notes)
    unused.check_times(table, columns, settings, notes, scheduled=not timetable.empty)
    _check_fields(table, ledger)

    timed = {role: columns[role] for role in TIME_ROLES if role in columns}
    times = read_times(timed, settings, table.sheet.counts_from_1904, notes)
    counts = _line_counts(columns, ledger, settings)
    for read in times.values():
        read.report(ledger)
    _check_names(columns, ledger)

    used = ledger.work & ledger.sound
    rows = pd.DataFrame({"row": table.rows[used]})
    rows["truck"] = read_names(columns["truck"][0].take(used), notes)
    for role in TIME_ROLES:
        rows[role] = times[role].moment[used] if role in times else np.nan
    rows["date"] = times["departure"].date[used] if "departure" in times else np.nan
    rows["order"] = columns["order"][0].map(text_of, object)[used] if "order" in columns else ""
    rows["picked"], rows["picker"] = np.nan, 0
    if "picker" in columns:
        rows["picker"] = columns["picker"][0].codes[used]
    if "picked" in columns:
        picked = columns["picked"][0].take(used)
        rows["picked"] = read_picked(picked, settings, table.sheet.counts_from_1904)
    lines = _with_zones(rows, columns, [c[used] for c in counts], used, settings, notes)
    if columns.keys() >= {"picked", "lines"}:
        lines = _partly_picked(lines, lines_picked(picked, lines.lines.to_numpy()))
    return Orders(
        lines=lines,
        timetable=timetable,
        left_out=ledger.left_out(),
        notes=tuple(dict.fromkeys(notes)),
        sheet=table.sheet.name,
        headers={role: columns[role][-1].place for role in columns},
        rows_read=len(table.rows),
        cells=table.cells,
    )


def _partly_picked(lines: pd.DataFrame, picked: np.ndarray) -> pd.DataFrame:
    """A row of which only some lines are picked is listed twice: with those, and with the rest."""
    partly = lines.picked.notna() & (picked > 0) & (picked < lines.lines)
    rest = lines.assign(lines=lines.lines - picked, picked=np.nan)[partly]
    both = pd.concat([lines.assign(lines=lines.lines.mask(partly, picked)), rest])
    return both.sort_values("row", kind="stable", ignore_index=True)


def _only(column: Column, rows: Mask) -> Column:
    """The column with its other rows emptied, so that titles and totals are no evidence."""
    if rows.all():
        return column
    emptied = replace(column, codes=np.where(rows, column.codes, 0))
    return emptied.take(np.arange(len(rows)))  # which forgets the values that are gone


def _add_departures(
    source: Source, table: Table, columns: Columns, settings: Settings, notes: list[str]
) -> pd.DataFrame:
    """Use a second table where the orders have no departure times, or the user brought one."""
    if not (second := source.departure_table(table, settings)):
        return departures.NO_TIMETABLE
    timed = any("clock" in holds(column) for column in columns.get("departure", ()))
    if timed and not source.second_file:
        return departures.NO_TIMETABLE
    theirs = departures.columns_of(second, settings)
    if "order" in columns and "order" in theirs:
        columns |= departures.by_order(columns["order"][0], theirs)
        notes.append(f"Trucks and departures were looked up by order in sheet {second.sheet.name}.")
        return departures.NO_TIMETABLE
    return departures.read_timetable(second, theirs, settings, notes)


def _set_aside_layout(
    table: Table, columns: Columns, ledger: Ledger, settings: Settings, notes: list[str]
) -> Indices:
    """Returns each row's parent: the row that names its truck."""
    furniture = layout.furniture(table, columns)
    headings = furniture["group heading"] & ~furniture["total"]
    for reason, rows in furniture.items():
        ledger.set_aside(rows, reason)
    parent = layout.parents(columns, ledger.work, headings, settings.file.fill_down)
    if children := int((parent != np.arange(len(parent))).sum()):
        notes.append(f"{count(children, 'row')} without a truck were given the truck above them.")
        ledger.set_aside(layout.parent_only(columns, parent), "group heading")
    return parent


def _apply_filter(
    table: Table, parent: Indices, columns: Columns, ledger: Ledger, settings: Settings
) -> None:
    decided = {column.header for same_role in columns.values() for column in same_role}
    filters = list(filtered_out(table, parent, settings.keep))
    for column, rows in filters:
        for code in np.unique(column.codes[rows & ledger.work]):
            value = text_of(column.values[code]) or "empty"
            ledger.set_aside(rows & (column.codes == code), f"{column.header} is {value}")
    for column, _ in filters:
        ledger.fault(column.map(is_error), "error cell", column, str)
        decided.add(column.header)
    propose_filter(table, parent, decided, ledger.work)


def _check_fields(table: Table, ledger: Ledger) -> None:
    """In delimited text, one separator too many shifts a row, and a cut shortens the last."""
    if table.sheet.fields is None:
        return
    fields = table.sheet.fields[table.header_index + 1 :]
    usual = int(np.median(fields[ledger.work])) if ledger.work.any() else 0
    expected = max(usual, table.sheet.fields[table.header_index])
    beyond = np.count_nonzero(table.codes[:, table.sheet.columns > expected], axis=1) > 0
    ledger.fault(
        beyond,
        "too many cells",
        None,
        lambda _: (
            "the row has more cells than the header, so its values may have shifted."
            " Put quotes around values that contain the separator."
        ),
    )
    if len(fields) > 1 and fields[-1] < fields[:-1][ledger.work[:-1]].min(initial=expected):
        ledger.fault(
            table.rows == table.rows[-1],
            "cut off",
            None,
            lambda _: "the file ends in the middle of this row. Export it again.",
        )


def _check_names(columns: Columns, ledger: Ledger) -> None:
    truck = columns["truck"][0]
    ledger.fault(~truck.filled, "no truck", truck, lambda _: "there is no truck. Fill it in.")
    for role in ("truck", "zone", "bin"):
        for column in columns.get(role, ()):
            ledger.fault(column.map(is_error), "error cell", column, str)


def _line_counts(columns: Columns, ledger: Ledger, settings: Settings) -> list[np.ndarray]:
    counted = columns.get("zones") or columns.get("lines")
    if not counted:
        return [np.ones(len(ledger.rows))]
    counts = read_counts(counted, settings.file.decimal_mark)
    if "zones" in columns:
        for column, numbers in zip(counted, counts, strict=True):
            numbers[column.map(lambda cell: cell in NONE)] = 0
    ledger.set_aside(np.all(np.equal(counts, 0), axis=0), "no lines")

    def explain(text: str) -> str:
        if not text:
            return "the number of lines is missing. Fill it in."
        return f'"{text}" is not a number of lines. Write a number from 0 up.'

    for column, numbers in zip(counted, counts, strict=True):
        wrong = ~((numbers >= 0) & (numbers <= MOST_LINES))
        ledger.fault(wrong, "unusable line count", column, explain)
    return counts


def _with_zones(
    rows: pd.DataFrame,
    columns: Columns,
    counts: list[np.ndarray],
    used: Mask,
    settings: Settings,
    notes: list[str],
) -> pd.DataFrame:
    crew = crew_namer(settings.zone_groups)
    if "zones" in columns:
        per_zone = zip(columns["zones"], counts, strict=True)
        lines = pd.concat(rows.assign(zone=crew(c.header), lines=n)[n > 0] for c, n in per_zone)
        return lines.astype({"zone": "category"}).sort_values(
            "row", kind="stable", ignore_index=True
        )
    if "zone" in columns:
        zones = read_names(columns["zone"][0].take(used), notes, crew)
    elif "bin" in columns:
        bins = columns["bin"][0].take(used)
        start = bin_start(bins, settings.file.bin_characters, notes)
        zones = read_names(bins, notes, lambda code: crew(start(code)))
    else:
        zones = pd.Categorical.from_codes(np.zeros(len(rows), int), [ONE_ZONE])
        notes.append(f"The file has no zone column, so all work is in one zone, {ONE_ZONE}.")
    if blank := np.count_nonzero(zones == NO_ZONE):
        notes.append(
            f"Rows without a zone ({blank:,}) are planned as a zone of their own, {NO_ZONE}."
        )
    return rows.assign(zone=zones, lines=counts[0])
