"""Cells to a table, and the account of which of its rows are in use."""

from owbp.intake.tables.assembling import beside, realigned, stacked
from owbp.intake.tables.dittos import without_dittos
from owbp.intake.tables.header import find_table
from owbp.intake.tables.ledger import Ledger
from owbp.intake.tables.table import Column, Table

__all__ = [
    "Column",
    "Ledger",
    "Table",
    "beside",
    "find_table",
    "realigned",
    "stacked",
    "without_dittos",
]
