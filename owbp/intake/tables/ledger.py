"""The account of every row: still in use, or left out and why."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from owbp.intake.sheet import NOT_CALCULATED, NOT_FOUND, Indices, Mask, is_error, text_of
from owbp.intake.tables.table import Column
from owbp.orders import left_out_rows


class Ledger:
    def __init__(self, rows: Indices) -> None:
        self.rows = rows
        self.work = np.ones(len(rows), bool)  # not set aside as something other than work
        self.sound = np.ones(len(rows), bool)  # without a fault
        self._entries = [left_out_rows([], "")]

    def set_aside(self, rows: Mask, reason: str) -> None:
        self._entries.append(left_out_rows(self.rows[rows & self.work], reason))
        self.work &= ~rows

    def fault(
        self, rows: Mask, reason: str, column: Column | None, explain: Callable[[str], str]
    ) -> None:
        """Work that cannot be placed. `explain` turns the cell's text into cause and remedy."""
        if not (rows := rows & self.work).any():
            return

        def message(text: str) -> str:
            if text == NOT_CALCULATED:
                return "this formula has no saved result. Open the file in Excel and save it."
            if text.startswith(NOT_FOUND):
                return text.removeprefix(NOT_FOUND)
            if is_error(text):
                return f"the cell shows the error {text}. Correct it in the file."
            return explain(text if len(text) <= 60 else f"{text[:60]}…")

        if column is None:
            entry = left_out_rows(self.rows[rows], reason, fault=explain(""))
        else:
            faults = column.take(rows).map(lambda cell: message(text_of(cell)), object)
            entry = left_out_rows(self.rows[rows], reason, column=column.place, fault=faults)
        self._entries.append(entry)
        self.sound &= ~rows

    def left_out(self) -> pd.DataFrame:
        return pd.concat(self._entries, ignore_index=True)
