"""Which column plays which role."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from owbp.errors import Fault, InputError, Question
from owbp.intake.headers import CLIMATE, PLAIN_TIME, SAYS_TIME, role_of, squash
from owbp.intake.sheet import is_error, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import count_in, holds, is_times, number_in
from owbp.orders import name_key
from owbp.settings import Columns, TimetableColumns
from owbp.words import listing

Roles = dict[str, tuple[str, ...]]  # role: its header, or its date and time headers
TIME_ROLES = ("departure", "cutoff", "entered")
MEANING = {
    "truck": "the truck or route",
    "zone": "the zone",
    "departure": "the departure",
    "cutoff": "the cut-off time",
    "entered": "the time at which the order was entered",
    "day": "the working day",
    "lines": "the number of lines",
    "items": "the list of items",
    "order": "the order number",
    "bin": "the bin code",
    "zones": "a zone's line counts",
    "picked": "what is picked",
    "picker": "the picker",
    "not_before": "the time from which a row can be picked",
    "dock": "the dock",
    "units": "the number of units",
    "minutes": "the minutes of work",
    "order_count": "the number of orders",
}
_SAP_PAIRS = {"wauhr": "wadat", "lduhr": "lddat", "erzet": "erdat"}


def named_headers(columns: Columns | TimetableColumns) -> Roles:
    """The roles that the settings decide. An empty tuple says that there is no such column."""
    return {
        role: tuple(filter(None, [value] if isinstance(value, str) else value))
        for role, value in columns
        if value is not None and (value or role != "zones")
    }


def fitted(columns: Columns, table: Table) -> Columns:
    """Without the choices of columns that the table lacks. If it has none of them, without any."""
    named = {role: headers for role, headers in named_headers(columns).items() if headers}
    lacking = {role for role, headers in named.items() if not all(map(table.find, headers))}
    if lacking and lacking == named.keys():
        return Columns()
    return Columns.checked({role: chosen for role, chosen in columns if role not in lacking})


def setting_for(headers: tuple[str, ...]) -> Any:
    return headers if len(headers) > 1 else "".join(headers)


def ask_for(table: Table, key: str, text: str, options: Iterable[tuple[str, ...]]) -> Question:
    """Each answer gives the setting `key` one of the options."""
    answers = {
        " + ".join(map(table.told_by, headers)) or "None": {key: setting_for(headers)}
        for headers in options
    }
    return Question(text, answers)


def ask_for_the_unnamed(table: Table, roles: Roles, columns: Columns) -> None:
    """Ask for the truck if no header names it, and in a file without a header for the zone too."""
    taken = {header for headers in roles.values() for header in headers}
    free: list[tuple[str, ...]] = [(header,) for header in table.headers if header not in taken]
    lead = "" if table.has_header else "The file has no header: its first row is like the others. "
    if "truck" not in roles:
        options: list[tuple[str, ...]] = [(header,) for header in table.headers]
        raise ask_for(
            table, "columns.truck", f"{lead}Which column names the truck or route?", options
        )
    if lead and columns.zone is None and not roles.keys() & {"bin", "zones"}:
        names = [option for option in free if not is_times(table.column(*option))]
        if names:
            raise ask_for(table, "columns.zone", "Which column names the zone?", [*names, ()])


def assign_roles(
    table: Table, columns: Columns, *, ask: bool = True, earlier: Collection[Collection[str]] = ()
) -> Roles:
    """The settings decide; the rest is recognised. Without `ask`, open roles stay empty.

    A new column does not contest a role that one had to itself in the `earlier` exports' headers.
    """
    if ask:
        refuse_missing(table, named_headers(columns), MEANING, "the file")
    roles = as_found(table, named_headers(columns))
    if roles.get("not_before") and roles["not_before"] == roles.get("cutoff"):
        roles["cutoff"] = ()  # as a cut-off too, it would hold the truck's other rows back
    if table.zone_columns and not roles.keys() & {"zones", "zone", "bin", "lines"}:
        roles["zones"] = _without_their_sum(table, [table.headers[at] for at in table.zone_columns])
    if roles.get("zones"):
        roles |= dict.fromkeys(("zone", "bin", "lines", "items"), ())
    elif roles.get("bin"):
        roles.setdefault("zone", ())
    if roles.get("items"):
        roles["lines"] = ()
    for role in MEANING:
        if role in roles or (role == "bin" and roles.get("zone")):
            continue
        options = _as_before(candidates(table, role, roles), earlier)
        if len(options) > 1 and role != "order":  # order numbers do not change the plan
            if ask:
                raise which_of(table, f"columns.{role}", options)
        elif options:
            roles[role] = options[0]
    if not roles.keys() & {"zone", "bin"}:
        taken = {header for headers in roles.values() for header in headers}
        climates = [h for h in table.headers if h not in taken and CLIMATE.fullmatch(squash(h))]
        roles["zone"] = tuple(h for h in climates[:1] if table.column(h).filled.any())
    return {role: headers for role, headers in roles.items() if headers}


def as_found(table: Table, named: Roles) -> Roles:
    """The names from the settings as the table spells them, without those that it lacks."""
    return {role: tuple(filter(None, map(table.find, names))) for role, names in named.items()}


def refuse_missing(table: Table, named: Roles, meaning: Mapping[str, str], what: str) -> None:
    if missing := [(role, name) for role in named for name in named[role] if not table.find(name)]:
        raise InputError(
            Fault(
                f'the settings take {meaning[role]} from column "{name}", but {what} has'
                f" {'only' if table.has_header else 'no header, and so only'}"
                f" {listing(table.headers, 30)}. Choose one of those.",
                table.sheet.name,
                int(table.sheet.rows[table.header_index]),
            )
            for role, name in missing
        )


def which_of(table: Table, key: str, options: list[tuple[str, ...]], of: str = "") -> Question:
    """For a role that several columns fit. Two may name a truck together."""
    role = key.partition(".")[2]
    both = [(*options[0], *options[1])] if role == "truck" and len(options) == 2 else []
    text = f"Several columns{of} could be {MEANING[role]}. Which is it?"
    return ask_for(table, key, text, [*options, *both])


def _as_before(
    options: list[tuple[str, ...]], earlier: Collection[Collection[str]]
) -> list[tuple[str, ...]]:
    alone: set[tuple[str, ...]] = set()
    for headers in earlier:
        keys = set(map(name_key, headers))
        there = [option for option in options if keys.issuperset(map(name_key, option))]
        alone.update(there if len(there) == 1 else ())
    return list(alone) if len(alone) == 1 else options


def _without_their_sum(table: Table, headers: list[str]) -> tuple[str, ...]:
    lines = np.nan_to_num([table.column(h).map(lambda c: count_in(c, "."), float) for h in headers])
    is_sum = [len(headers) > 2 and np.allclose(2 * own, lines.sum(axis=0)) for own in lines]
    if sum(is_sum) != 1:
        return tuple(headers)
    return tuple(header for header, total in zip(headers, is_sum, strict=True) if not total)


def candidates(table: Table, role: str, roles: Roles) -> list[tuple[str, ...]]:
    """The columns without one of the `roles` that fit this one, less empty ones and copies."""
    taken = {header for headers in roles.values() for header in headers}
    free = [header for header in table.headers if header not in taken]
    stems: dict[str, str] = {}
    contents: list[np.ndarray] = []
    for header in free:
        if (found := role_of(header)) and found[0] == role:
            codes = table.codes[:, table.headers.index(header)]
            if not any(np.array_equal(codes, other) for other in contents):
                stems[header] = _SAP_PAIRS.get(found[1], found[1])
                contents.append(codes)
    filled = [header for header, codes in zip(stems, contents, strict=True) if codes.any()]
    if not filled and role in ("truck", "lines"):
        filled = list(stems)  # so that each empty cell is reported
    if role not in TIME_ROLES:
        return [(header,) for header in filled]
    filled = [header for header in filled if role == "departure" or not _is_flag(table, header)]
    # Shipping may be a cost. Bare numbers give way to a column that can only be a time.
    sure = [h for h in filled if SAYS_TIME.search(squash(h)) or not _is_amounts(table.column(h))]
    if any("clock" in holds(table.column(header)) for header in sure if len(sure) < len(filled)):
        filled = sure
    plain = [header for header in free if PLAIN_TIME.fullmatch(squash(header))]
    return _pair_up(table, {header: stems[header] for header in filled}, plain, role)


def _is_flag(table: Table, header: str) -> bool:
    """A column called Released may just say yes or no."""
    texts = {text_of(value) for value in table.column(header).sample().values[1:]}
    plain = texts <= {"0", "1"} or not any(map(str.isdigit, "".join(texts)))
    return plain and not any(map(is_error, texts))


def _is_amounts(column: Column) -> bool:
    """Numbers too small for a date, or money."""
    numbers = [number_in(text_of(cell).strip("€$£ ")) for cell in column.sample().values[1:50]]
    return 2 * sum(number is not None and number < 30_000 for number in numbers) > len(numbers)


def _pair_up(
    table: Table, stems: dict[str, str], plain: list[str], role: str
) -> list[tuple[str, ...]]:
    """Join each column of dates with its column of clock times."""
    kinds = {header: holds(table.column(header)) for header in [*stems, *plain] if stems}
    dates = [header for header in stems if kinds[header] == {"date"}]
    clocks = [header for header in stems if kinds[header] == {"clock"}]
    pairs = [(date, clock) for date in dates for clock in clocks if stems[date] == stems[clock]]
    if not pairs and len(dates) == len(clocks) == 1:
        pairs = [(dates[0], clocks[0])]
    for header in stems:  # a column that is just called Time or Date completes its neighbour
        at = table.headers.index(header)
        after, before = table.headers[at + 1 : at + 2], table.headers[:at][-1:]
        if header in dates and not clocks:
            pairs += [(header, h) for h in after if h in plain and kinds[h] == {"clock"}]
        elif header in clocks and not dates:
            near = plain if role == "departure" else before
            pairs += [(h, header) for h in near if h in plain and kinds[h] == {"date"}]
    paired = {header for pair in pairs for header in pair}
    singles = [header for header in stems if header not in paired]
    readable = [header for header in singles if kinds[header]]
    return [*pairs, *((header,) for header in (readable if readable or pairs else singles))]
