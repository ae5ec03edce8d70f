"""Which lines the `picked` column shows to be picked. What proves nothing is asked about."""

import re
from functools import partial

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.errors import Question
from owbp.intake.headers import QUANTITY, squash
from owbp.intake.sheet import Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import ANY_MARK, Says, count_in, pick_times, what_it_says
from owbp.notes import aside
from owbp.settings import Settings
from owbp.words import listing

FEW_VALUES = 8  # that each get an answer of their own
_COUNTS_LINES = re.compile("lines|regels|zeilen|positionen|lignes")
_NOT_ORDERED = re.compile("open|offen|rest|remain|left|outstanding|stock|available|short")


def with_progress(
    lines: pd.DataFrame,
    table: Table,
    picked: Column,
    used: Mask,
    settings: Settings,
    notes: list[str],
    *,
    counted: str | None,
) -> pd.DataFrame:
    """Fill in `picked`. `counted` is the header of the column with a row's number of lines."""
    column, at = picked.take(used), np.searchsorted(table.rows[used], lines.row)
    says, numbers = what_it_says(column, settings.file), _numbers(column, settings)
    quantities = [
        header
        for header in table.headers
        if QUANTITY.search(squash(header)) and header not in (column.header, counted)
    ]
    done, is_count = says == Says.PICKED, (numbers > 0) & (says != Says.OPEN)
    share = np.ones(len(lines))
    if is_count.any() and not settings.file.picked_values:
        counts, header = np.where(is_count, numbers, 0), squash(column.header)
        counts_up = QUANTITY.search(header) or _COUNTS_LINES.search(header)
        if counts.max() == 1 and not (counts_up or settings.file.ordered_units):  # a plain yes
            is_count[:] = False
        elif units := _units_ordered(table, column, counts, used, quantities, settings):
            done = np.where(is_count, counts >= _numbers(units, settings), done)
            notes.append(
                aside(
                    f"A row counts as picked once column {column.place} has reached {units.place}."
                )
            )
        elif counted and (counts[at] <= lines.lines).all():
            done, share = done | is_count, np.where(is_count[at], counts[at] / lines.lines, 1)
        elif not (done[is_count].all() and counts.max() > 1):  # or else they are clock times
            raise _question(column, is_count | (says == Says.UNKNOWN), quantities, settings)
        says = np.where(is_count, Says.PICKED, says)
    if (says == Says.UNKNOWN).any():
        raise _question(column, says == Says.UNKNOWN, [], settings)
    times = pick_times(column, done, settings, table.sheet.counts_from_1904)
    return _partly_picked(lines.assign(picked=times[at]), (share * lines.lines).round(6))


def _numbers(column: Column, settings: Settings) -> Moments:
    """Per row; NaN where it has no number."""
    usual, other = (
        column.map(partial(count_in, decimal_mark=mark), float)
        for mark in (",." if settings.file.decimal_mark == "," else ".,")
    )
    return other if np.isnan(other).sum() < np.isnan(usual).sum() else usual


def _units_ordered(
    table: Table,
    picked: Column,
    counts: Moments,
    used: Mask,
    quantities: list[str],
    settings: Settings,
) -> Column | None:
    """The column of units that the `picked` column counts up to, if there is no doubt about it."""
    if named := table.find(settings.file.ordered_units or ""):
        return table.column(named).take(used)
    header = squash(picked.header)
    if len(quantities) != 1 or _NOT_ORDERED.search(squash(quantities[0])):
        return None
    units = table.column(quantities[0]).take(used)
    ordered = _numbers(units, settings)
    fits = QUANTITY.search(header) or ((counts <= ordered).all() and (counts == ordered).any())
    return units if fits and not _COUNTS_LINES.search(header) else None


def _question(column: Column, rows: Mask, quantities: list[str], settings: Settings) -> Question:
    values = sorted({text_of(cell) for cell in column.take(rows).values[1:]})
    picked, still_open = list(settings.file.picked_values), list(settings.file.open_values)
    if not still_open:  # naming those seen so far makes a new value stand out
        is_open = what_it_says(column, settings.file) == Says.OPEN
        still_open = sorted(set(map(text_of, column.take(is_open).values[1:]))) or [""]

    def answer(yes: list[str], no: list[str]) -> dict[str, object]:
        both = {"file.picked_values": [*picked, *yes], "file.open_values": [*still_open, *no]}
        return {key: named for key, named in both.items() if named}

    answers: dict[str, dict[str, object]] = {
        f"They are units, out of those in {header}": {"file.ordered_units": header}
        for header in quantities
    }
    if len(values) <= FEW_VALUES:
        answers["Yes"] = answer(values, [])
    if 1 < len(values) <= FEW_VALUES:
        for value in values:
            answers[f"Only {value}"] = answer([value], [v for v in values if v != value])
    answers["Yes, whatever is filled in"] = answer([ANY_MARK], [])
    answers["No, they are still to pick"] = answer([], values)
    return Question(
        f"Column {column.place} says {listing(values)}, which is no time and no plain yes. Are"
        " those rows picked?",
        answers,
    )


def _partly_picked(lines: pd.DataFrame, picked: pd.Series) -> pd.DataFrame:
    """A row of which only some lines are picked is listed twice: with those, and with the rest."""
    partly = lines.picked.notna() & (picked < lines.lines - 1e-6)
    rest = lines.assign(lines=lines.lines - picked, picked=np.nan)[partly]
    both = pd.concat([lines.assign(lines=lines.lines.mask(partly, picked)), rest])
    return both.sort_values("row", kind="stable", ignore_index=True)
