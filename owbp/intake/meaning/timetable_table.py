"""Which tables are a timetable, and which of their columns play which role."""

from collections.abc import Sequence
from dataclasses import replace

from owbp.intake.headers import role_of
from owbp.intake.meaning import day_of_rows
from owbp.intake.meaning.day_columns import WIDEST, day_columns, without
from owbp.intake.meaning.roles import (
    Roles,
    as_found,
    ask_for,
    candidates,
    named_headers,
    refuse_missing,
    which_of,
)
from owbp.intake.meaning.truck_facts import (
    MEANING,
    NUMBERS,
    SWITCHES,
    WHERE,
    decided_roles,
    setting_of,
)
from owbp.intake.tables import Column, Table, stacked
from owbp.intake.values import holds, is_dates, is_numbers, is_times, weekdays
from owbp.settings import TRUCK_FACTS, Settings
from owbp.words import listing

TIMES_OF_A_TRUCK = ("truck", "departure", "cutoff")
LONGEST = 5000  # rows, of a table that only may be a timetable


def as_one(tables: Sequence[Table], settings: Settings) -> Table:
    """Sheets for different weekdays make one timetable. Of others, only the first is used."""
    first, names = tables[0], tuple(table.sheet.name for table in tables)
    if len(tables) == 1:
        return first
    if len(names) - len(day_of_rows.days_in_names(names, settings)) <= 1:
        return stacked(tables, names)
    note = (
        f"Sheets {listing(names)} all have departures, and only the first is used. If they are for"
        " different days, name them after their weekdays."
    )
    return replace(first, sheet=replace(first.sheet, notes=[*first.sheet.notes, note]))


def has_trucks(table: Table, settings: Settings) -> bool:
    return bool(truck_options(table, settings))


def truck_options(table: Table, settings: Settings) -> list[tuple[str, ...]]:
    roles = _settled(table, settings)
    return [roles["truck"]] if roles.get("truck") else candidates(table, "truck", roles)


def _named(settings: Settings) -> Roles:
    """Without the key, which may be in a table of its own."""
    return named_headers(settings.timetable_columns) | {"key": ()}


def is_named(table: Table, settings: Settings) -> bool:
    """Whether the settings name columns of a timetable, and these are they."""
    named = [name for names in _named(settings).values() for name in names]
    return bool(named) and all(map(table.find, named))


def has_departures(table: Table, settings: Settings) -> bool:
    """By a column's header, or by times that stand with weekdays."""
    roles = _settled(table, settings)
    if roles.get("departure") or (
        "departure" not in roles and candidates(table, "departure", roles)
    ):
        return True
    by_day = day_columns(table, settings)
    if any(each.holds == "departure" for each in by_day):
        return True
    rest = without(table, by_day)
    if "departure" in roles or len(clock_columns(rest, roles)) != 1:
        return False
    cells = (day_of_rows.texts_in(c, c.filled)[:20] for c in without_a_role(rest, roles))
    return bool(by_day) or any(weekdays.ways_to_read(texts, settings) for texts in cells)


def may_be_one(table: Table, settings: Settings) -> bool:
    """Whether a table of trucks has clock times, or other things that a timetable says."""
    if "order" in table.roles or len(table.rows) > LONGEST:
        return False
    roles = _settled(table, settings)
    says_more = any(roles.get(role) for role in ("cutoff", *TRUCK_FACTS)) or "cutoff" in table.roles
    return says_more or bool(clock_columns(table, roles))


def passed_over(table: Table, settings: Settings) -> list[str]:
    """A note on a sheet that is not used, if it says more of the trucks than when they leave."""
    roles = timetable_roles(table, settings, ask=False)
    more = [
        header for role in roles.keys() - {"truck", "departure", "key"} for header in roles[role]
    ]
    more += [column.header for column in clock_columns(table, roles)]
    if not more or "order" in table.roles:
        return []
    return [
        f"Sheet {table.sheet.name} has {listing(sorted(more))} for each truck, but is not used,"
        f" since the departures are given elsewhere. To use it instead, choose its columns {WHERE}."
    ]


def clock_columns(table: Table, roles: Roles | None = None) -> list[Column]:
    """The columns of clock times that have no role, and whose headers name none."""
    columns = (c for c in without_a_role(table, roles or {}) if not role_of(c.header))
    return [column for column in columns if holds(column) == {"clock"} and not is_numbers(column)]


def _settled(table: Table, settings: Settings) -> Roles:
    """The roles that need no choice. The orders' headers count where the timetable has them too."""
    shared = {
        role: names
        for role, names in named_headers(settings.columns).items()
        if role in TIMES_OF_A_TRUCK and names and all(map(table.find, names))
    }
    decided = decided_roles(table, settings)
    taken = {header for headers in decided.values() for header in headers}
    return {r: own for r, own in as_found(table, shared).items() if taken.isdisjoint(own)} | decided


def timetable_roles(table: Table, settings: Settings, *, ask: bool = True) -> Roles:
    """The settings decide; the rest is recognised. Without `ask`, open roles stay empty.

    The columns of weekdays have no role here, unless the settings name one.
    """
    if ask:
        refuse_missing(table, _named(settings), MEANING, "the timetable")
    by_day = day_columns(table, settings)
    rest, roles = without(table, by_day), _settled(table, settings)
    timed = any(each.holds == "departure" for each in by_day)
    for role in (role for role in TIMES_OF_A_TRUCK if role not in roles):
        options = candidates(rest, role, roles)
        if role == "departure" and not (options or timed):
            options = [(column.header,) for column in clock_columns(rest, roles)]
            if options and ask and not has_departures(table, settings):
                text = "Which column of the timetable says when the truck leaves?"
                raise ask_for(rest, "timetable_columns.departure", text, [*options, ()])
        if len(options) == 1:
            roles[role] = options[0]
        elif options and ask:
            raise which_of(rest, f"timetable_columns.{role}", options, " of the timetable")
        elif role == "truck" and ask:
            text = "Which column of the timetable names the truck or route?"
            raise ask_for(rest, "timetable_columns.truck", text, [(h,) for h in rest.headers])
    return {role: headers for role, headers in roles.items() if headers}


def without_a_role(table: Table, roles: Roles) -> list[Column]:
    taken = {header for headers in roles.values() for header in headers}
    return [table.column(header) for header in table.headers[:WIDEST] if header not in taken]


def unused_notes(unused: Sequence[Column], roles: Roles, settings: Settings) -> list[str]:
    """Names every column without a role, and the roles that its cells would fit."""
    named = named_headers(settings.timetable_columns)
    by_roles: dict[tuple[str, ...], list[str]] = {}
    for column in unused:
        if column.filled.any():
            fits = tuple(role for role in _fitting(column) if role not in roles | named)
            by_roles.setdefault(fits, []).append(column.header)
    notes = []
    for fits, headers in sorted(by_roles.items(), reverse=True):
        is_one = len(headers) == 1
        said = f"The timetable's column{'' if is_one else 's'} {listing(headers, WIDEST)}"
        said += f" {'is' if is_one else 'are'} not used."
        if fits:
            meant = " or ".join(MEANING[role] for role in fits)
            keys = " or ".join(map(setting_of, fits))
            which = "it" if is_one else "one"
            notes.append(f"{said} If {which} gives {meant}, choose it {WHERE}, as {keys}.")
        else:
            notes.append(f"{said} A column gets its role {WHERE}.")
    return notes


def _fitting(column: Column) -> tuple[str, ...]:
    if is_dates(column):
        return "since", "until"
    if is_times(column):
        return ("cutoff",)
    if weekdays.marks_of(column.values):
        return SWITCHES
    return tuple(NUMBERS) if is_numbers(column) else ()
