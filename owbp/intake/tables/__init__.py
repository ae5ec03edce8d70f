"""Cells to a table, and the account of which of its rows are in use."""

from owbp.intake.tables.filters import filtered_out, propose_filter
from owbp.intake.tables.ledger import Ledger
from owbp.intake.tables.table import Column, Table, find_table

__all__ = ["Column", "Ledger", "Table", "filtered_out", "find_table", "propose_filter"]
