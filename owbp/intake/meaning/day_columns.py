"""A timetable with a column per weekday, which holds that day's time or a mark."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from owbp.errors import InputError, Question
from owbp.intake.headers import role_of
from owbp.intake.meaning.truck_facts import decided_roles
from owbp.intake.tables import Column, Table
from owbp.intake.values import holds, weekdays
from owbp.settings import Settings
from owbp.weekdays import Days, by_initials, is_day_header
from owbp.words import listing

WIDEST = 60  # columns
WEEK = range(5, 8)  # so many columns in a row may be a week's


class DayColumn(NamedTuple):
    column: Column
    text: str  # the part of its header that names the days
    holds: str  # departure, cutoff or marks


def day_columns(table: Table, settings: Settings) -> list[DayColumn]:
    """Those whose headers name weekdays, or failing that a week's worth with unknown headers."""
    ignored = set(map(table.find, settings.file.not_weekdays))
    ignored.update(*decided_roles(table, settings).values())
    titles = {
        header: f"{upper} {lower}".strip()
        for header, (upper, lower) in zip(table.headers[:WIDEST], table.labels, strict=False)
        if header not in ignored and not is_day_header(header)
    }
    groups: dict[str, list[tuple[Column, str]]] = {}
    for header, title in titles.items():
        if split := weekdays.days_and_rest(title, settings):
            groups.setdefault(split[1].casefold(), []).append((table.column(header), split[0]))
    found = {rest: group for rest in groups if (group := _of_a_kind(groups[rest], rest))}
    if len(roles := {rest: (role_of(rest) or [""])[0] for rest in found}) > 1:
        known = {rest: found[rest] for rest, role in roles.items() if role or not rest}
        found = known if any(g[0].holds != "cutoff" for g in known.values()) else found
    named = [each for group in found.values() for each in group]
    return max(named, _unknown_week(table, titles), key=len)


def _of_a_kind(group: Sequence[tuple[Column, str]], rest: str) -> list[DayColumn]:
    """Columns whose headers differ only in their days, if their cells fit a timetable."""
    role = (role_of(rest) or [""])[0]
    shortest = min(len(text) for _, text in group)
    enough = 4 if shortest == 1 else 1 if shortest > 3 or role else 2  # short words mean much else
    if role not in ("", "departure", "cutoff") or len(group) < enough:
        return []
    kind = _kind([column for column, _ in group])
    if not kind or (kind == "marks" and len(group) < 2):
        return []
    return [DayColumn(*each, "cutoff" if role == "cutoff" else kind) for each in group]


def _kind(columns: Sequence[Column]) -> str:
    cells = {cell for column in columns for cell in column.values[1:200]}
    if cells and weekdays.marks_of(cells) is not None:
        return "marks"
    if any(holds(times_only(column)) == {"clock"} for column in columns):
        return "departure"
    return "marks" if len(columns) >= WEEK.start and 0 < len(cells) <= 3 else ""


def times_only(column: Column) -> Column:
    return column.changed(lambda cell: "" if weekdays.says_no_run(cell) else cell)


def _unknown_week(table: Table, titles: dict[str, str]) -> list[DayColumn]:
    def kind(header: str) -> str:
        if header not in titles or role_of(header):
            return ""
        column = table.column(header)
        return _kind([column]) if column.filled.any() else "empty"

    kinds = {header: kind(header) for header in table.headers[:WIDEST]}
    for _, run in groupby(kinds, lambda header: bool(kinds[header])):
        headers = list(run)
        if "departure" in table.roles or len(headers) > WEEK[-1]:
            headers = [header for header in headers if kinds[header] != "departure"]
        columns = list(map(table.column, headers))
        if len(headers) in WEEK and kinds[headers[0]] and (held := _kind(columns)):
            return [DayColumn(column, titles[column.header], held) for column in columns]
    return []


def with_their_days(
    columns: Sequence[DayColumn], settings: Settings, notes: list[str]
) -> Iterator[tuple[DayColumn, Days]]:
    texts = [each.text for each in columns]
    ways = weekdays.ways_to_read(texts, settings)
    place = f"the timetable's headers {listing(dict.fromkeys(texts))}"
    days: list[Days] | None = by_initials(texts)
    if days is None and ways and set(texts) == next(iter(ways.values())).keys():
        read = weekdays.chosen(ways, place, settings, notes)
        days = [read[text] for text in texts]
    headers = [each.column.header for each in columns]
    if days is None:
        names = list(dict.fromkeys(texts))
        answers = weekdays.answers_in_order(names) if len(names) == len(texts) in WEEK else {}
        answers["They are not weekdays"] = weekdays.not_weekdays(headers, settings)
        raise Question(f"What do {place} stand for?", answers)
    leaving = [own for each, own in zip(columns, days, strict=True) if each.holds != "cutoff"]
    if len(leaving) > len(set(leaving)):
        raise InputError(
            f"The timetable has several columns for one weekday: {listing(headers)}. Call them"
            ' like "Departure Monday" and "Cut-off Monday", with a row for each departure.'
        )
    return zip(columns, days, strict=True)


def without(table: Table, columns: Sequence[DayColumn]) -> Table:
    gone = {each.column.header for each in columns}
    kept = [at for at, header in enumerate(table.headers) if header not in gone]
    sheet = table.sheet
    return replace(
        table, sheet=replace(sheet, columns=sheet.columns[kept], codes=sheet.codes[:, kept])
    )


def with_whole_header(table: Table, settings: Settings) -> Table:
    """With the row under or above its header, if the weekdays are in that one."""
    options, below = [table], table.header_index + 1
    if table.header_rows == 1 and below + 1 < len(table.sheet.rows):
        options.append(Table(table.sheet, below, header_rows=2))
    if table.header_rows == 1 and table.header_index:
        options.append(Table(table.sheet, table.header_index, header_rows=2))

    def named_days(option: Table) -> int:
        texts = {each.text for each in day_columns(option, settings)}
        ways = weekdays.ways_to_read(texts, settings)
        known = max((len(read) for way, read in ways.items() if not way.is_numbers), default=0)
        return known if option is table or known > 1 else 0

    return max(options, key=named_days)
