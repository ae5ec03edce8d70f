"""Bytes to cells (`containers`), cells to a table (`table`), and a table to orders (`reader`)."""

from owbp.intake.reader import read_orders
from owbp.intake.source import File, Source

__all__ = ["File", "Source", "read_orders"]
