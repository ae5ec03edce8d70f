import io
import re
import struct
import zipfile

import pytest
import xlwt

from owbp.intake.containers import read_sheets
from owbp.intake.sheet import NOT_CALCULATED
from tests.helpers import xlsx
from tests.intake import shapes

ROWS = [["Truck", "Departure"], ["Lyon", "15:00"], ["Metz", "16:00"], ["Bonn", "17:00"]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(content, part, pattern, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part], changes = re.subn(pattern, new, parts[part])
    assert changes
    return shapes.archive(parts)


def hiding_metz():
    def hide(book):
        book.active.row_dimensions[3].hidden = book.active.column_dimensions["B"].hidden = True

    book, xls = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Orders")
    for at, row in enumerate(ROWS):
        sheet.write(at, 0, row[0])
    sheet.row(2).hidden = True
    book.save(xls)
    row = b"\x00\x19" + struct.pack("<I", 2) + bytes(7)
    yield xls.getvalue()
    yield xlsx(ROWS, edit=hide)
    yield edited(xlsx(ROWS, edit=hide), SHEET, rb' r="\w+"', b"")
    yield edited(xlsx(ROWS, edit=hide), SHEET, rb'<row r="2"', b'<row hidden="false" r="2"')
    yield edited(shapes.xlsb(ROWS), "xl/worksheets/sheet1.bin", row + b"\0", row + b"\x10")
    for how in (b"collapse", b"filter"):
        hidden = b'-row table:visibility="' + how + b'"'
        yield edited(shapes.ods(ROWS), "content.xml", rb"-row(?=><[^>]*><text:p>Metz)", hidden)
    yield re.sub(rb"<Row(?=><[^>]*><[^>]*>Metz)", b'<Row ss:Hidden="1"', shapes.xml_2003(ROWS))


@pytest.mark.parametrize("content", list(hiding_metz()), ids=lambda _: "")
def test_hidden_rows_are_read_and_listed(content):
    (sheet,) = read_sheets(content)
    assert (list(sheet.hidden_rows), sheet.cells(2)[0]) == ([3], "Metz")


@pytest.mark.parametrize("write", shapes.WORKBOOKS.values())
def test_no_row_is_hidden_unless_the_file_says_so(write):
    assert not read_sheets(write(ROWS))[0].hidden_rows


@pytest.mark.parametrize(
    ("results", "asks", "expected"),
    [
        (b"00", b"1", [NOT_CALCULATED] * 2),
        (b"00", b"0", [0, 0]),
        (b"05", b"1", [0, 5]),
    ],
)
@pytest.mark.parametrize("formula", [b"<f>C1</f>", b'<f t="shared" si="0"/>'])
def test_zeros_that_stand_in_for_results(results, asks, expected, formula):
    content = xlsx([["Lines", "Cut-off"], [0, "=C1"], [0, "=C1"]])
    stored = (formula + b"<v>%c</v>" % result for result in results)
    content = edited(content, SHEET, rb"<f>C1</f><v ?(/>|></v>)", lambda _: next(stored))
    content = edited(content, "xl/workbook.xml", rb'(?<=fullCalcOnLoad=")1', asks)
    (sheet,) = read_sheets(content)
    assert [sheet.cells(1), sheet.cells(2)] == [[0, value] for value in expected]
