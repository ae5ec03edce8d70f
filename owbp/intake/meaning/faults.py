"""Rows that look like work, but lack what it takes to place them."""

import numpy as np

from owbp.intake.meaning.companions import Columns
from owbp.intake.sheet import is_error
from owbp.intake.tables import Ledger, Table
from owbp.intake.values import NONE, read_counts
from owbp.settings import Settings

MOST_LINES = 1_000_000  # in one row; more is a number from another column


def check_fields(table: Table, ledger: Ledger) -> None:
    """In delimited text, one separator too many shifts a row, and a cut shortens the last."""
    if table.sheet.fields is None:
        return
    fields = table.sheet.fields[table.header_index + 1 :]
    usual = int(np.median(fields[ledger.work])) if ledger.work.any() else 0
    expected = max(usual, table.sheet.fields[table.header_index])
    unnamed = (table.sheet.columns > expected) & (table.sheet.codes[table.header_index] == 0)
    beyond = np.count_nonzero(table.codes[:, unnamed], axis=1) > 0
    ledger.fault(
        beyond,
        "too many cells",
        None,
        lambda _: (
            "the row has more cells than the header, so its values may have shifted."
            " Put quotes around values that contain the separator."
        ),
    )
    if len(fields) > 1 and fields[-1] < fields[:-1][ledger.work[:-1]].min(initial=expected):
        ledger.fault(
            table.rows == table.rows[-1],
            "cut off",
            None,
            lambda _: "the file ends in the middle of this row. Export it again.",
        )


def check_names(columns: Columns, ledger: Ledger) -> None:
    truck = columns["truck"][0]
    ledger.fault(~truck.filled, "no truck", truck, lambda _: "there is no truck. Fill it in.")
    for role in ("truck", "zone", "bin", "dock"):
        for column in columns.get(role, ()):
            ledger.fault(column.map(is_error), "error cell", column, str)


def line_counts(columns: Columns, ledger: Ledger, settings: Settings) -> list[np.ndarray]:
    counted = columns.get("zones") or columns.get("lines")
    if not counted:
        return [np.ones(len(ledger.rows))]
    counts = read_counts(counted, settings.file.decimal_mark)
    if "zones" in columns:
        for column, numbers in zip(counted, counts, strict=True):
            numbers[column.map(lambda cell: cell in NONE)] = 0
    ledger.set_aside(np.all(np.equal(counts, 0), axis=0), "no lines")

    def explain(text: str) -> str:
        if not text:
            return "the number of lines is missing. Fill it in."
        return f'"{text}" is not a number of lines. Write a number from 0 up.'

    for column, numbers in zip(counted, counts, strict=True):
        wrong = ~((numbers >= 0) & (numbers <= MOST_LINES))
        ledger.fault(wrong, "unusable line count", column, explain)
    return counts
