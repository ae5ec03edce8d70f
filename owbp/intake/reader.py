"""A table to orders: the steps, in their order."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from owbp.clock import DATED, Moments
from owbp.intake.meaning import (
    amounts,
    days,
    departures,
    faults,
    filters,
    layout,
    past_picks,
    splits,
    statuses,
    structure,
    timetable_table,
    unused,
)
from owbp.intake.meaning.companions import Columns, as_one_each
from owbp.intake.meaning.duplicates import set_aside_duplicates
from owbp.intake.meaning.lines import docks_in, with_zones
from owbp.intake.meaning.progress import with_progress
from owbp.intake.meaning.roles import (
    TIME_ROLES,
    Roles,
    ask_for_the_unnamed,
    assign_roles,
    setting_for,
)
from owbp.intake.sheet import Indices, Mask, text_of
from owbp.intake.source import Source
from owbp.intake.tables import Ledger, Table
from owbp.intake.values import (
    Times,
    group_namer,
    holds,
    is_rounded,
    items_counted,
    read_names,
    read_times,
)
from owbp.notes import aside
from owbp.orders import (
    TYPICAL_DAY_SHEET,
    TYPICAL_DAY_TITLES,
    TYPICAL_DAY_WORK,
    Furniture,
    Orders,
    name_key,
)
from owbp.settings import Settings
from owbp.words import count, listing


def read_orders(
    source: Source,
    settings: Settings,
    *,
    history: bool = False,
    familiar: Collection[str] = (),
    earlier: Collection[Collection[str]] = (),
    has_date: bool = False,
) -> Orders:
    """Raises `Question` where the file can be read in two ways. Unusable rows are only noted.

    A `history` is of days that are over, so it does not matter which rows are picked or shipped.
    A new value in a `familiar` column, given by name key, is no question: nobody stands by.
    Nor is a new column beside those that the `earlier` exports had, or a date without a role.
    With `has_date`, the user has said which day to plan.
    """
    table = source.order_table(settings)
    if table.sheet.name == TYPICAL_DAY_SHEET:  # owbp wrote it, so the site's mapping is void
        own = {} if source.second_file else {"truck": "Truck"}  # its second sheet counts
        work = {role: h for role, h in TYPICAL_DAY_WORK.items() if table.find(h)}
        settings = settings.changed(
            {"columns": work, "timetable_columns": own, "keep": {}, "file": {}}
        )
    notes, ledger = list(table.sheet.notes), Ledger(table.rows)
    roles = assign_roles(table, settings.columns, earlier=earlier)
    ask_for_the_unnamed(table, roles, settings.columns)
    columns = _columns(table, roles)
    timetable = _timetable(source, table, columns, settings, notes, is_unattended=bool(earlier))

    furniture = layout.furniture(table, columns)
    parent = _set_aside_layout(furniture, columns, ledger, settings, notes)
    _set_aside_hidden(table, ledger, settings, notes)
    filtered = _filter(table, roles, parent, ledger, settings, notes, familiar, history=history)

    columns = _inheriting(columns, parent)
    columns = {role: [days.only(c, ledger.work) for c in cs] for role, cs in columns.items()}
    with_a_role = {header for headers in roles.values() for header in headers}
    others = [header for header in table.headers if header not in with_a_role]
    undecided = [header for header in others[:200] if header not in filtered]
    if len(roles["truck"]) == 1:
        structure.ask_about_empty_names(columns["truck"][0], filtered, settings)
    structure.ask_about_steps(table, columns, undecided, parent, ledger.work)
    structure.ask_about_items(table, columns, undecided, ledger.work, settings)
    if "items" in columns:
        columns["lines"] = list(map(items_counted, columns.pop("items")))
    found = past_picks.recognised(table, with_a_role, settings) if history else {}
    known = {role: [column] for role, column in found.items()} | columns
    unused.check_departure(columns, settings, notes)
    unused.check_counts(table, columns, ledger.work, settings, notes)
    unused.check_times(table, known, settings, notes, scheduled=timetable.departure.notna().any())
    unused.check_zone(table, columns, ledger.work, settings, notes)
    days.find_day_column(
        table,
        columns,
        ledger.work,
        settings,
        notes,
        history=history,
        is_known=has_date or bool((timetable.departure >= DATED).any()),
        is_unattended=bool(earlier),
    )

    faults.check_fields(table, ledger)
    times = _times(table, columns, settings, notes)
    counts = faults.line_counts(columns, ledger, settings)
    per_line = amounts.per_line(columns, sum(counts[1:], counts[0]), ledger, settings, notes)
    names = [header for role in ("truck", "zone", "bin") for header in roles.get(role, ())]
    again = furniture[Furniture.HEADER]
    compared = _as_read(columns, times, [*counts, *per_line.values()])
    set_aside_duplicates(table, compared, names, others, again, ledger, settings)
    for read in times.values():
        read.report(ledger)
    faults.check_names(columns, ledger)

    used = ledger.work & ledger.sound
    lines = _lines(table, columns, times, counts, per_line, used, settings, notes)
    if history and ("picked" in columns or found):
        picks = {"picked": columns["picked"][0]} | found if "picked" in columns else found
        lines = past_picks.with_past_picks(lines, table, picks, used, settings)
    elif "picked" in columns:
        counted = columns["lines"][0].header if "lines" in columns else None
        lines = with_progress(
            lines, table, columns["picked"][0], used, settings, notes, counted=counted
        )
    return Orders(
        lines=lines,
        timetable=timetable,
        left_out=ledger.left_out(),
        notes=tuple(dict.fromkeys(notes)),
        sheet=table.sheet.name,
        headers={role: columns[role][-1].place for role in columns},
        units_header=found["units"].header if "units" in found else "".join(roles.get("units", ())),
        cutoff_column=setting_for(roles.get("cutoff", ())),
        rows_read=len(table.rows),
        cells=table.cells,
        parts=table.sheet.parts,
        weekday=_weekday_in_title(table),
        layout=splits.layout_of(
            table,
            columns,
            with_a_role | {column.header for column in found.values()},
            parent,
            ledger.work,
            filtered,
            settings.columns,
            picks_found=found.keys() if history else None,
        ),
    )


def _columns(table: Table, roles: Roles) -> Columns:
    """A merged cell holds for all its rows, unless it is a count."""
    counts = ("lines", "zones", *amounts.AMOUNTS)
    read = {
        role: [table.column(header, unmerge=role not in counts) for header in headers]
        for role, headers in roles.items()
    }
    return as_one_each(table, read)


def _inheriting(columns: Columns, parent: Indices) -> Columns:
    """What a row says of its truck or order holds for its children. A wait may be its own."""
    shared = {"truck", "order", "day", "dock", *TIME_ROLES}
    heads = parent == np.arange(len(parent))
    for column in columns.get("not_before", ())[:1]:
        if column.filled[parent[~heads]].all() and not column.filled[~heads].any():
            shared.add("not_before")
    return {
        role: [column.inheriting(parent) if role in shared else column for column in own]
        for role, own in columns.items()
    }


def _filter(
    table: Table,
    roles: Roles,
    parent: Indices,
    ledger: Ledger,
    settings: Settings,
    notes: list[str],
    familiar: Collection[str],
    *,
    history: bool,
) -> filters.Filtered:
    """Apply the row filter, and ask about rows that look cancelled or done and have passed it."""
    optional = set(map(name_key, settings.keep)) if history else familiar
    filtered = filters.apply_filter(table, parent, ledger, settings, optional)
    if history and (lacking := [name for name in settings.keep if not table.find(name)]):
        notes.append(
            f"The history has no column {listing(lacking)}, so it is not filtered by that."
        )
    in_use = {header for role in roles.keys() - {"picked"} for header in roles[role]}
    in_use |= {header for header in table.headers if name_key(header) in familiar}
    statuses.ask_about_cancelled(table, parent, ledger.work, {*in_use, *filtered})
    if not history:
        statuses.ask_about_done(table, parent, ledger.work, in_use, settings, notes)
    return filtered


def _weekday_in_title(table: Table) -> int | None:
    """Of a typical day that owbp wrote."""
    title = table.sheet.cells(0)[0] if table.sheet.name == TYPICAL_DAY_SHEET else ""
    return TYPICAL_DAY_TITLES.index(title) if title in TYPICAL_DAY_TITLES else None


def _timetable(
    source: Source,
    table: Table,
    columns: Columns,
    settings: Settings,
    notes: list[str],
    *,
    is_unattended: bool,
) -> pd.DataFrame:
    """From a second table, where the orders have no departure times or the user points to it."""
    if not (second := source.timetable(table, settings)):
        return departures.NO_TIMETABLE
    if not (source.second_file or timetable_table.is_named(second, settings)):
        timed = any("clock" in holds(column) for column in columns.get("departure", ()))
        if timed or (settings.timetable and not timetable_table.has_departures(second, settings)):
            notes += timetable_table.passed_over(second, settings)
            return departures.NO_TIMETABLE
    return departures.read_timetable(
        second, table.sheet.looked_up_by, settings, notes, is_unattended=is_unattended
    )


def _set_aside_layout(
    furniture: Mapping[Furniture, Mask],
    columns: Columns,
    ledger: Ledger,
    settings: Settings,
    notes: list[str],
) -> Indices:
    """Returns each row's parent: the row that names its truck."""
    headings = furniture[Furniture.HEADING] & ~furniture[Furniture.TOTAL]
    for reason, rows in furniture.items():
        ledger.set_aside(rows, reason)
    parent = layout.parents(columns, ledger.work, headings, settings.file.fill_down)
    if children := int((parent != np.arange(len(parent))).sum()):
        notes.append(
            aside(f"{count(children, 'row')} without a truck were given the truck above them.")
        )
        ledger.set_aside(layout.parent_only(columns, parent), Furniture.HEADING)
    return parent


def _set_aside_hidden(table: Table, ledger: Ledger, settings: Settings, notes: list[str]) -> None:
    hidden = np.isin(table.rows, table.sheet.hidden_rows) & ledger.work
    if settings.file.hidden_rows is False:
        ledger.set_aside(hidden, "hidden")
    elif settings.file.hidden_rows is None and hidden.any():
        notes.append(
            f"The sheet has {count(hidden.sum(), 'hidden or filtered row')}, planned like the rest."
            " If hidden rows do not count, say so in the file's settings."
        )


def _times(
    table: Table, columns: Columns, settings: Settings, notes: list[str]
) -> dict[str, Times]:
    timed = {role: columns[role] for role in (*TIME_ROLES, "not_before", "day") if role in columns}
    times = read_times(timed, settings, table.sheet.counts_from_1904, notes)
    if "departure" in times:
        days.in_the_afternoon(times, columns["departure"][-1], settings, notes)
    return times


def _as_read(columns: Columns, times: dict[str, Times], counts: list[Moments]) -> pd.DataFrame:
    """What must be equal in two rows, however each file spells it."""
    read = {role: np.fmax(each.moment, each.date) for role, each in times.items()}
    read |= {f"count {number}": lines for number, lines in enumerate(counts)}
    for column in columns.get("order", ()):
        names = np.array([text_of(cell).lstrip("0") for cell in column.values], object)
        read["order"] = pd.factorize(names)[0][column.codes]
    return pd.DataFrame(read)


def _lines(
    table: Table,
    columns: Columns,
    times: dict[str, Times],
    counts: list[Moments],
    per_line: dict[str, Moments],
    used: Mask,
    settings: Settings,
    notes: list[str],
) -> pd.DataFrame:
    rows = pd.DataFrame({"row": table.rows[used], **{n: x[used] for n, x in per_line.items()}})
    truck_of = group_namer(settings.truck_groups)
    rows["truck"] = read_names(columns["truck"][0].take(used), notes, truck_of)
    for role in (*TIME_ROLES, "not_before"):
        rows[role] = times[role].moment[used] if role in times else np.nan
    rows["date"] = times["departure"].date[used] if "departure" in times else np.nan
    rows["for_day"] = times["day"].date[used] if "day" in times else np.nan
    rows["order"], rows["picked"], rows["picker"] = "", np.nan, 0
    rows["dock"] = docks_in(columns["dock"][0].take(used), notes) if "dock" in columns else ""
    for column in columns.get("order", ()):
        if rounded := next(filter(is_rounded, map(text_of, column.values[:1000])), None):
            notes.append(
                f"Excel has rounded order numbers to {rounded} and the like. They are not used."
            )
        else:
            rows["order"] = column.map(text_of, object)[used]
    if "picker" in columns:
        rows["picker"] = columns["picker"][0].codes[used]
    return with_zones(rows, columns, [c[used] for c in counts], used, settings, notes)
