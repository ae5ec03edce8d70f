"""Excel 97-2003 workbooks, through xlrd: unlike calamine it tells error cells from empty ones."""

import io
from dataclasses import replace

import xlrd

from owbp.errors import InputError
from owbp.intake.containers.zeros import padded, width_of
from owbp.intake.sheet import Cell, Sheet, build_sheet

SIGNATURES = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x04\x06\x00", b"\x09\x02\x06\x00")
PROTECTED = "The file is protected by a password. Open it, remove the password and save it again."


def read(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:  # a protected .xlsx comes in this wrapper
        raise InputError(PROTECTED)
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,  # a slip of some export libraries; Excel allows it too
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(PROTECTED) from None
        if "Can't find workbook" in str(error):
            raise InputError(
                "The file is an Office document or an e-mail, not a workbook. Choose the export."
            ) from None
        raise

    formats = {key: found.format_str for key, found in book.format_map.items()}
    widths = {style.xf_index: width_of(formats.get(style.format_key)) for style in book.xf_list}

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_000_000:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return padded(cell.value, widths.get(cell.xf_index, 0))

    return [
        replace(
            build_sheet(sheet.name, ([value(cell) for cell in row] for row in sheet.get_rows())),
            merges=[(top + 1, bottom, left + 1) for top, bottom, left, _ in sheet.merged_cells],
            hidden=sheet.visibility != 0,
            hidden_rows=sorted(at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden),
            counts_from_1904=book.datemode == 1,
        )
        for sheet in book.sheets()
    ]
