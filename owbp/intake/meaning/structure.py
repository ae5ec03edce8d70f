"""Questions about rows that may not be one line of one truck each, whatever their words."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import ARTICLE, squash
from owbp.intake.meaning.companions import Columns
from owbp.intake.meaning.filters import with_few_values
from owbp.intake.sheet import Indices, Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import is_numbers, lists_items
from owbp.layout import FEW_VALUES
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import count, listing

MOST_STEPS = 6
FEWEST_LINES = 4
NEARLY_ALL = 0.85  # of the rows; some lines may have passed a step already
_NO_VALUE = re.compile(
    r"null|none|nil|nan|undefined|blank|empty|n/a|\\n|false|falsch|faux|falso|onwaar"
    r"|[\[(<][^\d\[(<]*[])>]|[0.,]+|[-–—?_*/]+"
)


def ask_about_empty_names(truck: Column, decided: Collection[str], settings: Settings) -> None:
    """Systems write an empty field as NULL, False or 0. That would be planned as a truck."""
    scheduled = {name_key(run.truck) for run in settings.timetable}
    names = {name_key(text): text for text in map(text_of, truck.values[1:])}
    empty = [
        text for key, text in names.items() if _NO_VALUE.fullmatch(key) and key not in scheduled
    ]
    if empty and truck.header not in decided:
        rows = count(truck.map(lambda cell: text_of(cell) in empty).sum(), "row")
        raise Question(
            f"Column {truck.place} says {listing(empty)} in {rows}. Is that a truck's name?",
            {
                "No, those rows have no truck: leave them out": {
                    f"keep.{truck.header}": {"all_except": empty}
                },
                "Yes, it is a truck": {f"keep.{truck.header}": {"all_except": []}},
            },
        )


def ask_about_items(
    table: Table, columns: Columns, free: list[str], work: Mask, settings: Settings
) -> None:
    """A row per order may list its lines in one cell."""
    if columns.keys() & {"lines", "zones", "items"} or settings.columns.items is not None:
        return
    if not work.any():
        return
    keys = [c.codes[work] for role in ("order", "zone") for c in columns.get(role, ())]
    if "order" in columns and pd.MultiIndex.from_arrays(keys).duplicated().mean() > 0.1:
        return
    for header in free:
        column = table.column(header).take(work)
        if example := lists_items(column):
            raise Question(
                f'Column {column.place} lists several things in one cell, such as "{example[:60]}".'
                " Is each of them a line to pick?",
                {
                    "Yes, count each as a line": {"columns.items": header},
                    "No, each row is one line": {"columns.items": ""},
                },
            )


def ask_about_steps(
    table: Table, columns: Columns, free: list[str], parent: Indices, work: Mask
) -> None:
    """Some exports have each line once per step, such as pick, pack and ship."""
    for column in with_few_values(table, parent, work, set(table.headers) - set(free)):
        header, step = column.header, _spelled_alike(column)
        sizes = np.bincount(step.codes)
        is_usual = 2 * sizes >= sizes.max(initial=1)  # a stray value is no step, and hides none
        values = [text_of(step.values[code]) for code in np.flatnonzero(is_usual)]
        if not 2 <= len(values) <= MOST_STEPS:
            continue
        rows = work.copy()
        rows[work] = usual = is_usual[step.codes]
        is_even = sizes[is_usual].min() * len(values) >= NEARLY_ALL * work.sum()
        if is_even and _repeats_the_lines(step.take(usual), table, columns, parent, rows):
            names = [value or "(empty)" for value in values]
            raise Question(
                f"The same lines are there {len(values)} times, once for each value of column"
                f" {step.place}: {listing(names)}. Which rows are to be picked?",
                {
                    **{
                        f"Only {name}": {f"keep.{header}": [value]}
                        for name, value in zip(names, values, strict=True)
                    },
                    "All of them: each row is a line": {f"keep.{header}": {"all_except": []}},
                },
            )


def _spelled_alike(column: Column) -> Column:
    """Values that differ only in case or spacing all have the code of the first."""
    first: dict[str, int] = {}
    codes = [first.setdefault(name_key(text_of(cell)), at) for at, cell in enumerate(column.values)]
    return replace(column, codes=np.array(codes)[column.codes])


def _repeats_the_lines(
    step: Column, table: Table, columns: Columns, parent: Indices, work: Mask
) -> bool:
    """Whether the rows of each step agree in enough columns to be the same lines.

    Steps may have their own reference, place or time. A column that numbers an order's lines can
    look the same, so then a column of articles must agree too, whatever it is called.
    """
    steps = pd.factorize(step.codes)[0]
    key = np.zeros(len(steps), np.int64)
    for column in (
        c for role in ("order", "truck", "lines", "zones") for c in columns.get(role, ())
    ):
        key = _joined(key, column.codes[work])
    if not _is_in_each(key, steps):
        return False
    order, lines = key, len(steps) // (steps.max() + 1)
    with_role = {c.header for role in columns.keys() - {"bin"} for c in columns[role]}
    names_lines = differs = False
    for header in table.headers[:200]:
        if header == step.header:
            continue
        codes = table.column(header).inheriting(parent).take(work).codes
        is_article = bool(ARTICLE.search(squash(header)))
        is_fine = header not in with_role and codes.max() > min(FEW_VALUES, lines / 2)
        if _is_in_each(finer := _joined(key, codes), steps):
            key = finer
            names_lines |= is_fine and (is_article or _joined(order, codes).max() > order.max())
        elif is_article:
            return False
        else:
            differs |= is_fine
    told_apart = key.max() + 1 >= max(FEWEST_LINES, lines / 2)
    may_number_lines = "order" not in columns or is_numbers(step)
    return bool(told_apart and (names_lines or not (differs and may_number_lines)))


def _joined(key: Indices, codes: Indices) -> Indices:
    return pd.factorize(key * (codes.max() + 1) + codes)[0]


def _is_in_each(key: Indices, steps: Indices) -> bool:
    """Whether nearly every row has a twin, with the same key, in each of the other steps."""
    width = steps.max() + 1
    sizes = np.bincount(key * width + steps, minlength=(key.max() + 1) * width).reshape(-1, width)
    return bool(sizes.min(axis=1).sum() * width >= NEARLY_ALL * len(key))
