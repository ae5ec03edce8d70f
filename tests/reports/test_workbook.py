import datetime as dt
import io

import openpyxl
import pytest

from owbp.planning import balance
from owbp.reports.workbooks import plan_workbook, table_workbook, template_workbook
from owbp.store import Database, publishing
from owbp.store.documents import opened
from owbp.store.versions import document_of, version_from
from tests.helpers import FOUR_TRUCKS, sets_of, workday_of, xlsx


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
        "A4:K8",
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
    assert [sheet.row_dimensions[row].height for row in (2, 3, 4)] == [None, 3 * 13, 409]


@pytest.mark.parametrize("name", ["=1+1", "+31", "@home", "<b>x</b>", "007", "a/b:[c]'", "x" * 40])
def test_names_stay_text(name):
    book = book_of(f"Truck,Zone,Departure\n{name},{name},15:00\nLyon,{name}2,15:00")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe"]
    assert (name, name) in [row[2:4] for row in rows(book["Wave plan"])]
    assert max(map(len, book.sheetnames)) <= 31


def test_the_template_can_be_planned():
    assert sets_of(template_workbook())[0] == ("Ghent", "Shelving", 80, "14:00", "16:00")


def test_source_cells_look_as_in_the_file():
    header = ["Order", "Truck", "Departure", "Weight", "Printed"]
    orders = [
        [4500012345, "Lyon", "15:00", 0.1234567, dt.time(7, 5, 9)],
        [450001234567890, "Lyon", "15:00", None, dt.time(7, 5)],
        ["X1", "Lyon", "15:00", 2, None],
    ]
    workday = workday_of(xlsx([header, *orders]))
    contents = {
        "Rows": plan_workbook(balance(workday), source_rows=True),
        "Left out": table_workbook("Left out", workday.origin.cells([2, 3, 4])),
    }
    for name, content in contents.items():
        *_, first, second, _ = openpyxl.load_workbook(io.BytesIO(content))[name].iter_rows()
        shown = [first[-5], second[-5], first[-2], first[-1]]
        assert [(cell.value, cell.number_format) for cell in shown] == [
            (4500012345, "0"),
            (450001234567890, "0"),
            (0.1234567, "General"),
            (dt.time(7, 5, 9), "hh:mm:ss"),
        ]
        assert first[-5].parent.column_dimensions[first[-5].column_letter].width > 15


def searches(plan):
    sheet = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))["Settings"]
    return [row[2] for row in rows(sheet) if row[0] == "Search"]


@pytest.mark.parametrize(
    ("setting", "method", "named"),
    [
        ("ils", "exact", "Exact"),
        ("ils", "paper", "As in the 2020 paper (slower)"),
        ("paper", "ils", "Standard"),
    ],
)
def test_the_search_that_ran_is_named(setting, method, named):
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00", method=setting), method=method)
    assert searches(plan) == [named]
    assert searches(plan.baseline()) == []


def test_a_stored_plan_keeps_its_search():
    workday = workday_of(FOUR_TRUCKS.replace("10:00", "2026-03-04 10:00"), day_end="10:00")
    published = publishing.publish(Database(), balance(workday, method="paper"), workday.day.date)
    assert published.plan.method == "paper"
    document = opened(document_of(published), dict)
    del document["method"]
    assert searches(version_from(document, 0).plan) == []


@pytest.mark.parametrize("letter", ["\ufffe", "\uffff", "\ud83d", "\udc80", "\x0b"])
def test_letters_that_xml_forbids_become_spaces(letter):
    name = f"Cold{letter}room"
    sheet = openpyxl.load_workbook(io.BytesIO(table_workbook(name, {name: [name]}))).active
    assert [sheet.title, sheet["A1"].value, sheet["A2"].value] == ["Cold room"] * 3


def test_a_plan_with_such_names_opens_and_its_sheet_names_fit_excel():
    zones = [f"\uffff{'🧊' * 20}{number}" for number in range(3)]
    rows = [f"Ly\ufffeon,{zone},10:00" for zone in zones]
    book = book_of("\n".join(["Truck,Zone,Departure", *rows]), day_end="10:00")
    lists = [name for name in book.sheetnames if name.startswith("Checklist ")]
    assert len(lists) == 3 and all("🧊" in name for name in lists)
    assert max(len(name.encode("utf-16-le")) // 2 for name in book.sheetnames) <= 31
