import datetime as dt
import struct
import tracemalloc

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from owbp import InputError, Question
from owbp.intake import limits
from owbp.planning import doubts_about_orders
from tests.helpers import sets_of, workday_of, xlsx
from tests.intake import shapes

ROWS = [
    ["Truck", "Zone", "Departure"],
    ["Lyon", "A", "15:00"],
    ["Lyon", "B", "15:00"],
    ["Metz", "A", "16:00"],
]
EXPECTED = [
    ("Lyon", "A", 1, "06:00", "14:00"),
    ("Lyon", "B", 1, "06:00", "14:00"),
    ("Metz", "A", 1, "06:00", "15:00"),
]
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize(
    "write", [*shapes.WORKBOOKS.values(), shapes.delimited], ids=lambda w: w.__name__
)
@pytest.mark.parametrize("column", range(3))
def test_an_error_cell_is_never_taken_for_an_empty_one(write, column):
    rows = [list(row) for row in ROWS]
    rows[2][column] = "#N/A"
    with pytest.raises(InputError, match=rf"(?i)row 3, column {'ABC'[column]} .*shows the error #"):
        sets_of(write(rows))


def test_numbers_keep_the_zeros_that_a_workbook_shows():
    names = [shapes.Padded(7), 7, shapes.Padded(1234), "007"]
    rows = [["", "Truck", "Departure"], *(["", name, "15:00"] for name in names)]

    def pad(book):
        book.active["B2"].number_format = book.active["B4"].number_format = "000"

    def pad_and_stray(book):
        pad(book)
        book.active.cell(100_000, 16_384, "x")

    plain = [[int(c) if isinstance(c, int) else c or None for c in row] for row in rows]
    by_column = shapes.xml_2003([["Truck", "Departure"], [7, "15:00"]]).replace(
        b"<Table>", b'<Table><Column ss:StyleID="padded"/>'
    )
    assert sets_of(by_column)[0][0] == "007"
    for content in (
        *(write(rows) for write in (shapes.xls, shapes.xlsb, shapes.ods, shapes.xml_2003)),
        *(xlsx(plain, edit=edit) for edit in (pad, pad_and_stray)),
    ):
        assert [(row[0], row[2]) for row in sets_of(content)] == [("007", 2), ("1234", 1), ("7", 1)]


def test_an_xls_whose_streams_overlap_as_php_libraries_write_them():
    content = bytearray(shapes.xls(ROWS))
    root = content.index("Root Entry".encode("utf-16-le"))
    content[root + 116 : root + 124] = struct.pack("<II", 0, 4096)  # the workbook's own sectors
    assert sets_of(bytes(content)) == EXPECTED


def test_a_formula_without_a_result_is_not_an_empty_cell():
    with pytest.raises(InputError, match=r"row 3, column B .*no saved result"):
        sets_of(xlsx([*ROWS[:2], ["Lyon", "=B2", "15:00"]]))


def test_places_are_right_when_the_table_starts_further_on():
    rows = [[], [], *([None, None, *row] for row in [*ROWS, ["Bonn", "A", "soon"]])]
    with pytest.raises(InputError, match=r'Sheet Orders, row 7, column E \(Departure\): "soon"'):
        sets_of(xlsx(rows))


@pytest.mark.slow
def test_a_stray_cell_far_away_costs_no_memory():
    content = xlsx(ROWS, edit=lambda book: book.active.cell(1_048_576, 16_384, "x"))
    tracemalloc.start()
    assert sets_of(content) == EXPECTED
    assert tracemalloc.get_traced_memory()[1] < 100e6
    tracemalloc.stop()


@pytest.mark.parametrize("formatted", [True, False])
def test_the_1904_date_system(formatted):
    departure = dt.datetime(2026, 3, 4, 15) if formatted else 44623.625
    content = xlsx(
        [["Truck", "Departure"], ["Lyon", departure]],
        edit=lambda b: setattr(b, "epoch", CALENDAR_MAC_1904),
    )
    assert workday_of(content).day.date == dt.date(2026, 3, 4)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Besançon"),
        ("cp850", "Düsseldorf"),
        ("mac_roman", "Liège"),
        ("cp1250", "Łódź"),
        ("cp1251", "Киев"),
    ],
)
def test_code_pages(encoding, name):
    workday = workday_of(f"Truck;Departure\n{name};15:00".encode(encoding))
    assert workday.trucks.name[0] == name
    assert "does not name its encoding" in doubts_about_orders(workday)[0]


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp932", "東京便"), ("gbk", "上海仓库"), ("cp949", "부산항")]
)
def test_an_encoding_that_fits_nothing_is_asked_for(encoding, name):
    content = f"Truck;Departure\n{name};15:00".encode(encoding)
    with pytest.raises(Question, match="encoding") as asked:
        sets_of(content)
    right = next(answer for label, answer in asked.value.answers.items() if name in label)
    assert sets_of(content, **right)[0][0] == name


def test_commas_in_titles_and_decimals_are_not_the_separator():
    content = "Picks, open\nMarch 4, 2026\nTruck;Lines;Departure\nLyon;2,0;15:00\nMetz;3,0;15:00"
    assert [row[2] for row in sets_of(content)] == [2, 3]


def test_a_stray_quote_does_not_swallow_rows():
    content = 'Truck,Part,Departure\nLyon,"3 inch,15:00\nLyon,bolt,15:00\nLyon,"a,b",15:00'
    assert sets_of(content)[0][2] == 3


def test_html_row_spans_and_nothing_is_run():
    page = (
        b"<table><tr><th>Truck<th>Zone<th>Departure<tr><td rowspan=2>Lyon<script>x()</script><td>A"
        b"<td rowspan=2>15:00<tr><td>B<tr><td><img src=x>Metz<td>A&nbsp;<td>16:00</table>"
    )
    assert sets_of(page) == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (xlsx([]), "empty"),
        (b"Truck,Departure\n", "no rows under the header"),
        (xlsx(ROWS)[:-200], "damaged or was cut off"),
        (shapes.xls(ROWS)[:1500], "damaged or was cut off"),
        (shapes.xml_2003(ROWS)[:-60], "damaged or was cut off"),
        (shapes.web_page(ROWS)[:-40], "cut off"),
        (shapes.delimited(ROWS, encoding="utf-16")[:-1], "cut off"),
        (b"Truck,Departure,Lines\nLyon,15:00,4\nLyon,15:00,5\nMetz,1", "ends in the middle"),
        (b"Truck,Lines,Departure\nLyon,4,15:00\nLyon,5,15:00\nMetz,1,5,16:00", "more cells than"),
        ("Truck,Departure\nX\udcff,15:00\nLiège,15:00".encode(errors="surrogateescape"), "line 2"),
        (OLE + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (shapes.ods(ROWS, manifest="<encryption-data/>"), "password"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (bytes(range(256)) * 9, "neither a workbook nor text"),
        (shapes.archive({"orders.csv": "a"}), "unpack it first"),
        (b'[{"truck": "Lyon"}]', "JSON"),
        (b"<html><body>Please sign in</body></html>", "without a table"),
        (b"Dear Sam\nhere is the export\nregards", "no table of orders"),
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Workbook>&b;</Workbook>', "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        sets_of(content)


@pytest.mark.parametrize(
    ("limit", "write", "cause"),
    [
        ("FILE_BYTES", shapes.delimited, "MB; the limit"),
        ("UNPACKED_BYTES", xlsx, "when unpacked"),
        ("ROWS", shapes.delimited, "10 rows"),
        ("ROWS", shapes.ods, "10 rows"),
        ("CELLS", xlsx, "10 filled cells"),
        ("DIFFERENT_VALUES", xlsx, "10 different values"),
    ],
)
def test_limits(monkeypatch, limit, write, cause):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(InputError, match=cause):
        sets_of(write([ROWS[0], *([f"T{n}", "A", "15:00"] for n in range(200))]))


@pytest.mark.parametrize(
    ("row", "cause"), [("T{},A,15:00", "5,001 trucks"), ("T,Z{},15:00", "5,001 zones")]
)
def test_too_many_trucks_or_zones(row, cause):
    with pytest.raises(InputError, match=cause):
        sets_of("\n".join(["Truck,Zone,Departure", *map(row.format, range(5001))]))
