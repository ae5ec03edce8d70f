"""The units, minutes and orders of each row, where the export has columns for them."""

from functools import partial
from typing import NamedTuple

import numpy as np

from owbp.clock import Moments
from owbp.intake.meaning.companions import Columns
from owbp.intake.tables import Ledger
from owbp.intake.values import read_counts
from owbp.notes import aside
from owbp.orders import MOST_UNITS
from owbp.settings import Settings
from owbp.words import count


class Amount(NamedTuple):
    noun: str
    most: float  # per line; more is a number from another column


AMOUNTS = {
    "units": Amount("units", MOST_UNITS),
    "minutes": Amount("minutes", 480),
    "order_count": Amount("orders", 100),
}


def per_line(
    columns: Columns, lines: Moments, ledger: Ledger, settings: Settings, notes: list[str]
) -> dict[str, Moments]:
    """The amounts of rows with so many lines, under the names that `Orders.lines` has for them."""
    found = {}
    for role, amount in AMOUNTS.items():
        for column in columns.get(role, ()):
            (numbers,) = read_counts([column], settings.file.decimal_mark, amount.noun)
            each = numbers / np.where(lines > 0, lines, 1)
            ledger.fault(~(each >= 0), f"unusable {amount.noun}", column, partial(_none, amount))
            too_many = partial(_too_many, amount)
            ledger.fault(each > amount.most, f"too many {amount.noun}", column, too_many)
            found[f"line_{amount.noun}"] = each
    if "line_units" in found and (most := settings.file.most_units):
        is_other = (found["line_units"] > most) & ledger.work & ledger.sound
        found["line_units"] = np.where(is_other, 1.0, found["line_units"])
        if is_other.any():
            rows = count(is_other.sum(), "row")
            notes.append(aside(f"Counted as one unit a line, being over {most:,.0f}: {rows}."))
    return found


def _none(amount: Amount, text: str) -> str:
    if not text:
        return f"the number of {amount.noun} is missing. Fill it in."
    return f'"{text}" is not a number of {amount.noun}. Write a plain number from 0 up.'


def _too_many(amount: Amount, text: str) -> str:
    return (
        f"{text} is over {amount.most:,} {amount.noun} a line. Correct it, or choose the column"
        f" that has the {amount.noun}."
    )
