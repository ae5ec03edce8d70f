"""Columns of cells to names, counts and moments."""

from owbp.intake.values.bins import zone_of_bin
from owbp.intake.values.counts import NONE, count_in, looks_like_counts, read_counts
from owbp.intake.values.items import items_counted, lists_items
from owbp.intake.values.names import group_namer, is_rounded, read_names
from owbp.intake.values.one_cell import number_in, says_nothing
from owbp.intake.values.picked import ANY_MARK, DONE, Says, is_marked, pick_times, what_it_says
from owbp.intake.values.times import (
    Times,
    holds,
    is_dates,
    is_numbers,
    is_times,
    latest_hour,
    read_dates,
    read_times,
)

__all__ = [
    "ANY_MARK",
    "DONE",
    "NONE",
    "Says",
    "Times",
    "count_in",
    "group_namer",
    "holds",
    "is_dates",
    "is_marked",
    "is_numbers",
    "is_rounded",
    "is_times",
    "items_counted",
    "latest_hour",
    "lists_items",
    "looks_like_counts",
    "number_in",
    "pick_times",
    "read_counts",
    "read_dates",
    "read_names",
    "read_times",
    "says_nothing",
    "what_it_says",
    "zone_of_bin",
]
