"""The sheets that a team leader reads, and how they print."""

import io
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from owbp.planning import Plan, balance
from owbp.reports.checklist import checklist_of
from owbp.reports.printing import print_view
from owbp.reports.workbooks import plan_workbook
from owbp.reports.workbooks.excel_charts import wave_chart
from owbp.shift import Status
from tests.helpers import workday_from, workday_of

# Truck, zone, lines, cut-off, departure and the wave in which it is picked.
DAY = [
    ("Bonn", "A", 50, "06:00", "07:00", 0),
    ("Lyon", "A", 20, "06:00", "09:00", 0),
    ("Metz", "A", 40, "06:00", "09:00", 1),
    ("Lyon", "B", 15, "06:00", "09:00", 2),
]
SITE = {
    "day_end": "09:00",
    "docks": 3,
    "minutes_per_line": {"B": 2},
    "breaks": [{"start": "07:00", "minutes": 30}],
}


def plan_of(rows, **changes):
    workday = workday_from([row[:5] for row in rows], **changes)
    waves = {row[:2]: row[5] for row in rows}
    sets = zip(workday.sets.truck, workday.sets.zone, strict=True)
    return Plan(
        workday, np.array([waves[workday.trucks.name[t], workday.zones[z]] for t, z in sets])
    )


def waves_of(*sizes, zone="A"):
    """That many trucks in each wave, which all leave at 14:00."""
    waves = np.repeat(range(len(sizes)), sizes).tolist()
    return [(f"T{n}", zone, 1, "06:00", "14:00", wave) for n, wave in enumerate(waves)]


def book_of(plan, **options):
    return openpyxl.load_workbook(io.BytesIO(plan_workbook(plan, **options)))


def table(sheet):
    return list(sheet.iter_rows(min_row=4, values_only=True))


def test_it_opens_on_the_answer_and_the_waves_by_zone():
    book = book_of(plan_of(DAY, **SITE, hourly_cost=10, currency="EUR"), stamp="Version 2")
    sheet = book.active
    assert sheet["A2"].value.startswith("3 pickers (2 with everything at its deadline) · 99")
    assert sheet["A2"].value.endswith("2 of 3 docks) · 90 EUR (9 paid hours for the day)")
    assert sheet["A3"].value.startswith("Version 2. ")
    assert [tuple(cell for cell in row if cell is not None) for row in table(sheet)] == [
        ("Wave", "Break", "All zones", "A", "B", "Trucks leaving", "Docks in use"),
        ("Pickers needed",),
        ("06:00–07:00", 0, 2, 2, 0, 1, 2),
        ("07:00–08:00", 30, 2, 2, 0, 0, 2),
        ("08:00–09:00", 0, 1, 0, 1, 2, 2),
        ("Each zone's peak", 3, 2, 1),
        ("Lines",),
        ("06:00–07:00", 70, 70, 0),
        ("07:00–08:00", 40, 40, 0),
        ("08:00–09:00", 15, 0, 15),
        ("Whole day", 125, 110, 15),
        ("Minutes of picking",),
        ("06:00–07:00", 70, 70, 0),
        ("07:00–08:00", 40, 40, 0),
        ("08:00–09:00", 30, 0, 30),
        ("Whole day", 140, 110, 30),
    ]


def test_a_late_truck_is_named_on_the_first_sheet():
    sheet = book_of(plan_of([("Bonn", "A", 50, "06:00", "07:00", 1), *DAY[1:]], **SITE)).active
    assert re.search(r"66\.\d% on time", sheet["A2"].value)
    assert "Expected to be late: Bonn." in sheet["A3"].value


def test_released_sheets_keep_their_names_and_columns_and_the_analysis_is_last():
    book = book_of(plan_of(DAY, **SITE))
    released = {
        "Checklist A": "Wave,Until,Truck,Lines,Minutes,Departure,Done",
        "Docks": "Wave,Before,After,Limit",
        "Staffing": "Zone,Shift,Pickers needed,Utilisation (%),Paid hours",
        "Warnings": "Warning",
        "Wave plan": "Wave,Until,Zone,Truck,Lines,Minutes,Departure,Earliest wave,Latest wave",
        "Workload": "Zone,Wave,Work before,Work after,Break load,Pickers before,Pickers after",
        "Peaks": "Zone,Wave,Reason",
        "Settings": "Setting,For,Value",
    }
    for name, headers in released.items():
        assert ",".join(table(book[name])[0]).startswith(headers)
    assert table(book["Summary"])[1][:3] == ("All zones", "Before", "After")
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert shown[:4] == ["Day at a glance", "Checklist A", "Checklist B", "Charts"]
    assert shown[-4:] == ["Summary", "Workload", "Peaks", "Settings"]


def test_a_checklist_has_each_waves_totals_without_a_row_for_them():
    sheet = book_of(plan_of(DAY, **SITE))["Checklist A"]
    assert [(row[2], *row[7:]) for row in table(sheet)] == [
        ("Truck", "Urgent", "Pickers", "Total lines", "Total minutes"),
        ("Bonn", "cannot wait", 2, 70, 70),
        ("Lyon", None, None, None, None),
        ("Metz", None, 2, 40, 40),
    ]
    assert sheet["A2"].value.endswith("110 lines and 110 minutes in all; 2 pickers at the peak.")


def test_a_published_checklist_is_as_urgent_as_the_one_on_screen():
    """At 08:10 Lyon is ticked in A. Bonn should have left, and Metz is in its last wave."""
    plan = replace(plan_of(DAY, **SITE), dock_numbers=np.array([1, 2, 3]))
    now, names = plan.workday.day.moment("08:10"), plan.order_sets.sort_index().truck
    status = Status(plan, np.where((names == "Lyon") & (plan.wave == 0), now, np.nan), now)
    book = book_of(plan, status=status)
    assert [(row[2], *row[6:9]) for row in table(book["Checklist A"])] == [
        ("Truck", "Dock", "Done", "Urgent"),
        ("Bonn", 1, "☐", "late: pick first"),
        ("Lyon", 2, "☑", None),
        ("Metz", 3, "☐", "cannot wait"),
    ]
    assert "cannot wait" in checklist_of(plan, 1, 0, status).html()
    assert float(re.search(r"([\d.]+)% on time", book.active["A2"].value)[1]) < 70
    assert "Expected to be late: Bonn" in book.active["A3"].value


@pytest.mark.parametrize(
    ("sizes", "breaks"),
    [((20, 20, 25), []), ((30, 30, 30, 30), [60]), ((40, 40, 40), [40, 80]), ((10, 55, 10), [65])],
)
def test_a_checklist_takes_the_fewest_pages_that_keep_its_waves_whole(sizes, breaks):
    sheet = book_of(plan_of(waves_of(*sizes)))["Checklist A"]
    assert [each.id - 4 for each in sheet.row_breaks.brk] == breaks
    assert (sheet.print_title_rows, sheet.page_setup.fitToHeight) == ("$1:$4", 0 if breaks else 1)


def test_a_wave_of_more_than_a_page_runs_on():
    sheet = book_of(plan_of(waves_of(100)))["Checklist A"]
    assert len(sheet.row_breaks.brk) == 1


def test_only_a_long_list_is_left_off_the_printout():
    short, long = (book_of(plan_of(waves_of(size)))["Wave plan"] for size in (20, 100))
    assert not short.print_area and long.print_area.endswith("$A$1:$I$2")
    assert "not printed" in long["A2"].value and len(table(long)) == 101


def test_many_zones_go_on_pages_side_by_side():
    rows = [row for zone in range(50) for row in waves_of(1, zone=f"Aisle {zone}")]
    sheet = book_of(plan_of(rows)).active
    assert (sheet.page_setup.fitToWidth, sheet.print_title_cols) == (2, "$A:$A")


def stacks(book, chart):
    """Per wave, the blocks from the bottom up: their minutes and colour, or None for a break."""
    layers = []
    for series in chart.series:
        name, cells = re.fullmatch(r"'(.*)'!(.*)", series.val.numRef.f).groups()
        fill = series.graphicalProperties.solidFill
        layers.append([(cell.value, fill and fill.srgbClr) for (cell,) in book[name][cells]])
    return [[block for block in wave if block[0]] for wave in zip(*layers, strict=True)]


def test_charts_stack_a_block_per_truck_on_one_scale():
    book = book_of(plan_of(DAY, **SITE))
    before, after, *_ = book["Charts"]._charts
    pause = 30 * 110 / 150
    drawn = [stacks(book, chart) for chart in (before, after)]
    assert [[[minutes for minutes, _ in wave] for wave in each] for each in drawn] == [
        [[50], [pause], [40, 20]],
        [[50, 20], [40, pause], []],
    ]
    assert before.grouping == after.grouping == "stacked"
    assert before.y_axis.scaling.max == after.y_axis.scaling.max >= 70


def test_no_legend_is_drawn_over_its_chart():
    """Excel takes a legend that does not say otherwise to be an overlay."""
    chart = wave_chart(
        book_of(plan_of(DAY, **SITE)).active,
        range(1, 3),
        1,
        {"A": (2, "#000000")},
        title="",
        unit="",
    )
    assert chart.legend.overlay is False


def test_a_stack_of_300_trucks_keeps_its_height_and_its_neighbours_apart():
    book = book_of(plan_of(waves_of(300, 3)))
    for chart, heights in zip(book["Charts"]._charts, ([303], [300, 3]), strict=True):
        waves = [wave for wave in stacks(book, chart) if wave]
        assert len(chart.series) <= 255
        assert [sum(minutes for minutes, _ in wave) for wave in waves] == heights
        assert all(low[1] != high[1] for wave in waves for low, high in pairwise(wave))


def test_only_a_long_printout_is_set_in_two_columns():
    page = print_view(plan_of([*waves_of(5), *waves_of(30, 30, zone="B")]), "zone", "Version 2")
    short, long = page.split("<article>")[1:]
    assert 'class="dense"' in long and 'class="dense"' not in short
    assert "Version 2" in long.partition("</thead>")[0]  # which each of its pages repeats


def test_a_name_in_capitals_gets_more_room():
    """Rows have a fixed height, so what did not fit would be cut off."""
    name = "hamburg warehouse north depot"
    small, capitals = (
        book_of(plan_of([(truck, "A", 1, "06:00", "07:00", 0)]))["Checklist A"]
        for truck in (name, name.upper())
    )
    assert [sheet.row_dimensions[5].height for sheet in (small, capitals)] == [None, 2 * 13]


def test_the_parts_of_a_split_order_set_name_their_orders_on_paper_and_in_the_workbook():
    orders = "Order,Truck,Lines,Departure\nSO1,Lyon,30,10:00\nSO2,Lyon,30,10:00"
    plan = balance(workday_of(orders, split_above=30))
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    for named in ("SO1 (30 lines)", "SO2 (30 lines)"):
        assert print_view(plan, "zone").count(named) == 1 and named in cells
