"""The handover or the day report."""

from collections.abc import Mapping, Sequence

import pandas as pd

from owbp.reports.workbooks.sheets import TOP, add_sheet, as_bytes, new_book, write_table


def report_workbook(title: str, lines: Sequence[str], tables: Mapping[str, pd.DataFrame]) -> bytes:
    """The first line says which day and version it is of."""
    book = new_book()
    write_table(add_sheet(book, title, title, lines[0]), {"In short": lines[1:]}, TOP, main=False)
    for heading, table in tables.items():
        name = heading.rpartition(", ")[2].capitalize()
        write_table(add_sheet(book, name, heading, lines[0]), table, TOP)
    return as_bytes(book)
