"""Edits to settings, entry by entry, so that edits to different entries all stay."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from owbp.settings.reading import Rule
from owbp.settings.sections import Section
from owbp.words import name_key

Place = tuple[Any, ...]  # such as ("docks",), ("keep", "Status") or ("timetable", "lyon")


class Edit(NamedTuple):
    """A value is None where a table has no such entry."""

    place: Place
    before: Any
    after: Any


def edits(old: Any, new: Any, place: Place = ()) -> Iterator[Edit]:
    """The entries in which two settings differ."""
    if old == new:
        return
    if not (tables := _tables(place, old, new)):
        yield Edit(place, old, new)
        return
    before, after = tables
    for key in after | before:
        yield from edits(before.get(key), after.get(key), (*place, key))


def merged(current: Any, old: Any, new: Any, clashes: list[Edit], place: Place = ()) -> Any:
    """`current` with the edits that turned `old` into `new`, not yet checked.

    Where `current` has an edit of its own, the new value replaces it, and `clashes` gets that.
    """
    if current == old:
        return new
    if new in (old, current):
        return current
    if not (tables := _tables(place, current, old, new)):
        clashes.append(Edit(place, current, new))
        return new
    own, before, after = tables
    entries = {
        key: merged(own.get(key), before.get(key), after.get(key), clashes, (*place, key))
        for key in own | after
    }
    if isinstance(new, Section):
        return entries
    entries = {key: value for key, value in entries.items() if value is not None}
    if place == ("timetable",):
        return [run for runs in entries.values() for run in runs]
    return entries if isinstance(new, dict) else list(entries.values())


def _tables(place: Place, *values: Any) -> list[dict] | None:
    """Each value by its entries, or None if they change only as a whole."""
    if place == ("timetable",):
        return [_by_truck(runs) for runs in values]
    if place == ("closed",):
        return [{date: date for date in dates} for dates in values]
    if place == ("shifts",):  # a shift that is added or renamed changes what the others mean
        tables = [{(shift.name, shift.weekdays): shift for shift in each} for each in values]
        return tables if all(table.keys() == tables[0].keys() for table in tables) else None
    is_ordered = place == ("release", "columns")
    are_tables = all(isinstance(v, dict | Section) and not isinstance(v, Rule) for v in values)
    return list(map(dict, values)) if are_tables and not is_ordered else None


def _by_truck(runs: tuple[Any, ...]) -> dict[str, list]:
    table: dict[str, list] = {}
    for run in runs:
        table.setdefault(name_key(run.truck), []).append(run)
    return table
