"""Columns of cells to names, counts and moments."""

from owbp.intake.values.counts import NONE, count_in, looks_like_counts, read_counts
from owbp.intake.values.names import bin_start, crew_namer, read_names
from owbp.intake.values.one_cell import number_in
from owbp.intake.values.picked import lines_picked, read_picked
from owbp.intake.values.times import holds, read_times

__all__ = [
    "NONE",
    "bin_start",
    "count_in",
    "crew_namer",
    "holds",
    "lines_picked",
    "looks_like_counts",
    "number_in",
    "read_counts",
    "read_names",
    "read_picked",
    "read_times",
]
