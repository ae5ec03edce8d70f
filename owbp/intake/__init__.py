"""What does the file say? Bytes become cells (`containers`), cells a table (`tables`), and its
columns get their `values` and their `meaning`. `reader` turns that into orders.
"""

from owbp.intake.containers.encoding import ENCODINGS
from owbp.intake.meaning.roles import TIME_ROLES, Roles, assign_roles, fitted, setting_for
from owbp.intake.reader import read_orders
from owbp.intake.sheet import text_of
from owbp.intake.source import File, Source, content_of
from owbp.intake.tables import Table

__all__ = [
    "ENCODINGS",
    "TIME_ROLES",
    "File",
    "Roles",
    "Source",
    "Table",
    "assign_roles",
    "content_of",
    "fitted",
    "read_orders",
    "setting_for",
    "text_of",
]
