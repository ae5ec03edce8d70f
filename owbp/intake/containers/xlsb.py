"""Binary Excel workbooks. Calamine reads them, after a survey of the records ([MS-XLSB] 2.3)."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from owbp.errors import Fault, InputError
from owbp.intake import limits
from owbp.intake.containers.xlsx import Survey, entry, part_or_nothing, read_surveyed, sheet_parts
from owbp.intake.containers.zeros import width_of
from owbp.intake.sheet import Sheet, column_letter

ROW, PROPERTIES, SHEET, MERGE = 0, 153, 156, 176
FORMAT, STYLE, CELL_STYLES = 44, 47, 617
ROW_IS_HIDDEN = 0x10
FILLED_CELLS, ERROR_CELLS = range(2, 12), (3, 11)


def read(data: bytes, archive: ZipFile) -> list[Sheet]:
    parts = sheet_parts(archive, "xl/_rels/workbook.bin.rels")
    widths = _padded_styles(part_or_nothing(archive, "xl/styles.bin"))
    surveys, from_1904 = {}, False
    for kind, record in _records(archive.read(entry(archive, "xl/workbook.bin"))):
        if kind == PROPERTIES:
            from_1904 = bool(record[0] & 1)
        elif kind == SHEET:
            link, end = _text(record, 8)
            name, _ = _text(record, end)
            if link in parts:
                surveys[name] = _survey(name, archive.read(parts[link]), widths)
    return read_surveyed(data, surveys, from_1904)


def _padded_styles(part: bytes) -> dict[int, int]:
    formats: dict[bytes, str] = {}
    widths: list[int] = []
    for kind, record in _records(part):
        if kind == FORMAT:
            formats[record[:2]], _ = _text(record, 2)
        elif kind == CELL_STYLES:  # the styles before this are named ones, which no cell points at
            widths = []
        elif kind == STYLE:
            widths.append(width_of(formats.get(record[2:4])))
    return {style: width for style, width in enumerate(widths) if width}


def _survey(name: str, part: bytes, widths: dict[int, int]) -> Survey:
    survey, row = Survey(), 0
    for kind, record in _records(part):
        if kind == ROW:
            row = int.from_bytes(record[:4], "little") + 1
            if int.from_bytes(record[11:12]) & ROW_IS_HIDDEN:
                survey.hidden_rows.append(row)
        elif kind in FILLED_CELLS:
            column = int.from_bytes(record[:4], "little") + 1
            survey.height, survey.width = row, max(survey.width, column)
            survey.cells += 1
            if kind in ERROR_CELLS:
                survey.errors[row, column] = "#ERROR!"
            elif widths and (width := widths.get(int.from_bytes(record[4:7], "little"))):
                survey.padding.setdefault(row, []).append((column, width))
            limits.check(survey.cells, limits.CELLS, "filled cells")
        elif kind == MERGE:
            first, last, column = struct.unpack_from("<3I", record)
            survey.merges.append((first + 1, last + 1, column + 1))
    if survey.is_mostly_empty():
        message = (
            f"cells as far out as row {survey.height:,} and column {column_letter(survey.width)}"
            " make this sheet too large to read. Delete them, or save the file as .xlsx."
        )
        raise InputError([Fault(message, name)])
    return survey


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _number(part, at)
        size, at = _number(part, at)
        yield kind, part[at : at + size]
        at += size


def _number(part: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, lowest first; the eighth says that more follow."""
    if part[at] < 128:
        return part[at], at + 1
    rest, end = _number(part, at + 1)
    return part[at] - 128 + (rest << 7), end


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * int.from_bytes(record[at : at + 4], "little")
    return record[at + 4 : end].decode("utf-16-le"), end
