"""What does the file say? Bytes become cells (`containers`), cells a table (`tables`), and its
columns get their `values` and their `meaning`. `reader` turns that into orders, and `seen`
tells what is new in them.
"""

from owbp.intake.containers.encoding import ENCODINGS
from owbp.intake.meaning.filters import filter_with, leaving_out, lets_in
from owbp.intake.meaning.roles import (
    TIME_ROLES,
    Roles,
    assign_roles,
    fitted,
    named_headers,
    setting_for,
)
from owbp.intake.meaning.timetable_table import timetable_roles
from owbp.intake.meaning.truck_facts import setting_of
from owbp.intake.reader import read_orders
from owbp.intake.seen import News, Seen
from owbp.intake.sheet import text_of
from owbp.intake.source import File, Source, content_of
from owbp.intake.tables import Table

__all__ = [
    "ENCODINGS",
    "TIME_ROLES",
    "File",
    "News",
    "Roles",
    "Seen",
    "Source",
    "Table",
    "assign_roles",
    "content_of",
    "filter_with",
    "fitted",
    "leaving_out",
    "lets_in",
    "named_headers",
    "read_orders",
    "setting_for",
    "setting_of",
    "text_of",
    "timetable_roles",
]
