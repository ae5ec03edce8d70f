"""A site's list of shifts, in which some weekdays get others."""

from collections.abc import Mapping, Sequence

from owbp.clock import WEEKDAYS
from owbp.settings import Shift


def with_weekdays(site: Sequence[Shift], own: Mapping[int, Sequence[Shift]]) -> list[Shift]:
    """The site's shifts, with their `own` for these weekdays, from 0 for Monday.

    Other weekdays keep theirs. If several all get the same, those become the site's usual shifts.
    """
    names, kept = {WEEKDAYS[weekday] for weekday in own}, []
    for shift in site:
        others = tuple(day for day in shift.weekdays if day not in names)
        if others or not shift.weekdays:
            kept.append(shift.model_copy(update={"weekdays": others}))
    alike: list[tuple[list[Shift], list[str]]] = []
    for weekday, shifts in sorted(own.items()):
        plain = [shift.model_copy(update={"weekdays": ()}) for shift in shifts]
        if not (days := next((days for same, days in alike if same == plain), None)):
            alike.append((plain, days := []))
        days.append(WEEKDAYS[weekday])
    if len(alike) == 1 < len(own):
        return [*alike[0][0], *(shift for shift in kept if shift.weekdays)]
    new = (s.model_copy(update={"weekdays": tuple(days)}) for same, days in alike for s in same)
    return [*kept, *new]
