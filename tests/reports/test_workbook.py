import datetime as dt
import io

import openpyxl
import pytest

from owbp.planning import balance
from owbp.reports.workbooks import plan_workbook, table_workbook, template_workbook
from tests.helpers import FOUR_TRUCKS, sets_of, workday_of


def book_of(orders, **changes):
    return openpyxl.load_workbook(io.BytesIO(plan_workbook(balance(workday_of(orders, **changes)))))


def rows(sheet):
    return list(sheet.iter_rows(min_row=5, values_only=True))


def test_sheets_hold_real_times_and_numbers_and_are_set_up_to_print():
    book = book_of(FOUR_TRUCKS, day_end="10:00", docks=4)
    sheet = book["Checklist A"]
    assert [(row[0], row[3], row[5]) for row in rows(sheet)] == [
        (dt.time(hour), 60, dt.time(10)) for hour in (6, 7, 8, 9)
    ]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == (
        "A5",
        "A4:G8",
        "$1:$4",
    )
    assert all(each.sheet_properties.pageSetUpPr.fitToPage for each in book)
    assert [row[1:] for row in rows(book["Docks"])] == [(0, 1, 4), (0, 2, 4), (0, 3, 4), (4, 4, 4)]
    assert [row[2:4] for row in rows(book["Workload"])] == [(0, 60), (0, 60), (0, 60), (240, 60)]
    assert ("Docks", None, 4) in rows(book["Settings"])
    assert ("Search", "seed 0", "Standard") in rows(book["Settings"])
    before, after = book["Charts"]._charts
    assert before.y_axis.scaling.max == after.y_axis.scaling.max >= 240


def test_a_row_is_as_tall_as_its_longest_text():
    table = {"Zone": ["A", "word " * 12, "x" * 5000], "Reason": ["Short", "word " * 27, ""]}
    sheet = openpyxl.load_workbook(io.BytesIO(table_workbook("Peaks", table))).active
    assert [sheet.row_dimensions[row].height for row in (2, 3, 4)] == [None, 3 * 15, 409]


@pytest.mark.parametrize("name", ["=1+1", "+31", "@home", "<b>x</b>", "007", "a/b:[c]'", "x" * 40])
def test_names_stay_text(name):
    book = book_of(f"Truck,Zone,Departure\n{name},{name},15:00\nLyon,{name}2,15:00")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe"]
    assert (name, name) in [row[2:4] for row in rows(book["Wave plan"])]
    assert max(map(len, book.sheetnames)) <= 31


def test_the_template_can_be_planned():
    assert sets_of(template_workbook())[0] == ("Ghent", "Shelving", 80, "14:00", "16:00")
