"""How a file spells its dates and times, decided from all of them together."""

import re
from collections.abc import Iterable

from owbp.clock import date_of, date_text
from owbp.errors import Question
from owbp.intake.sheet import Cell, text_of
from owbp.intake.tables import Column
from owbp.intake.values.one_cell import Spelling, number_in, parse, year_last


def day_comes_first(
    columns: Iterable[Column], chosen: bool | None, notes: list[str], *, close: bool = True
) -> bool:
    """Whether 04/03/2026 is in March. Asks only where the answer changes the plan.

    The dates of orders are `close` together, which is evidence. Those of a timetable are not.
    """
    if chosen is not None:
        return chosen
    dates: dict[str, re.Match[str]] = {}
    others: list[Cell] = []
    for column in columns:
        for index, cell in enumerate(column.values):
            if isinstance(cell, str) and (found := year_last(cell)):
                if len(found[4]) == 2 or 1971 <= int(found[4]) < 2099:  # and so no stand-in
                    dates.setdefault(found[0], found)
            elif index < 200:
                others.append(cell)
    first = any(int(d[1]) > 12 >= int(d[3]) for d in dates.values())
    second = any(int(d[3]) > 12 >= int(d[1]) for d in dates.values())
    open_dates = [t for t, d in dates.items() if len({int(d[1]), int(d[3])} & {*range(1, 13)}) == 2]
    if first != second or not (open_dates or first):
        return not second
    if not (close or first) and all(found[2] == "." for found in dates.values()):
        return True

    def days(cells: Iterable[Cell], day_first: bool) -> list[float]:
        parsed = (parse(cell, Spelling(day_first)) for cell in cells)
        return [parts.day for parts in parsed if parts and parts.day > 0]

    def span(day_first: bool) -> float:
        found = days([*dates, *others], day_first)
        return max(found, default=0) - min(found, default=0)

    example = (open_dates or list(dates))[0]
    meaning = {way: [date_text(date_of(d)) for d in days([example], way)] for way in (True, False)}
    # Read the wrong way round, neighbouring days lie a month apart.
    spans = span(True), span(False)
    if close and not first and ((min(spans) <= 12 and max(spans) >= 28) or max(spans) == 0):
        found = dates[example]
        american = found[2] == "/" and re.search(r"(?i)[ap]\.?m", found.string)
        day_first = spans[0] < spans[1] if max(spans) else not american
        notes += [f"The date {example} was read as {text}." for text in meaning[day_first]]
        return day_first
    raise Question(
        f"Does the day or the month come first in dates like {example}?",
        {
            ": ".join([f"{part} first", *meaning[way]]): {"file.day_first": way}
            for part, way in (("Day", True), ("Month", False))
        },
    )


def digits_of(column: Column) -> int:
    """How bare numbers in a column give a clock time; see `Spelling.digits`."""
    numbers = {n: c for c in column.values[:5000] if (n := number_in(c)) is not None and n < 1e6}
    if not numbers or max(numbers) <= 1 or (max(numbers) < 1.5 and len(numbers) > 2):
        return 1
    whole = [int(n) for n in numbers if n.is_integer()]
    if any(n >= 3600 and not 30_000 <= n <= 80_000 for n in whole) and len(whole) == len(numbers):
        fits = [n <= 240_000 and n % 100 < 60 and n // 100 % 100 < 60 for n in whole]
        if sum(fits) > len(fits) / 2:
            return 6
    return 4 if 2 * sum(100 <= n < 3600 for n in whole) >= len(numbers) else 0


def hours_are_decimal(column: Column, chosen: bool | None) -> bool:
    """Whether 14.50 is half past two."""
    if chosen is not None:
        return chosen
    cells = {
        text_of(cell): round(number % 1 * 100, 6)
        for cell in column.values[:5000]
        if (number := number_in(cell)) is not None and 2 <= number < 24 and number % 1
    }
    parts = set(cells.values())
    if not parts or any(re.match(r"0\d", text) for text in cells):
        return False
    as_minutes = all(part < 60 and part.is_integer() for part in parts)
    as_fraction = all(abs(part * 0.6 / 5 - round(part * 0.6 / 5)) < 0.07 for part in parts)
    if as_minutes != as_fraction:
        return as_fraction
    example = next(iter(cells))
    raise Question(
        f"Column {column.place} has times like {example}. What is after the point?",
        {
            "Minutes: 14.50 is ten to three": {"file.decimal_hours": False},
            "Part of an hour: 14.50 is half past two": {"file.decimal_hours": True},
        },
    )
