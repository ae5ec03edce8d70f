"""Excel workbooks (.xlsx, .xlsm).

Calamine reads them fast, but it gives error cells as empty ones, hides number formats and allocates
the whole rectangle up to the furthest cell. So each sheet's XML is surveyed first.
"""

import io
import posixpath
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from owbp.intake import limits
from owbp.intake.containers.zeros import padded_rows, width_of
from owbp.intake.sheet import NOT_CALCULATED, Merge, Sheet, build_sheet, is_error

_COLUMN = re.compile(rb"""r=["']([A-Z]{1,3})\d""")
_REFERENCE = re.compile(rb"""r=["']([A-Z]{0,3})(\d+)""")
_IS_ERROR = re.compile(rb"""t=["']e["']""")
_UNCALCULATED = re.compile(
    rb"f(?:>|\s[^<>]*/>)\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
)
_RESULT = re.compile(rb"f(?:>|\s[^<>]*/>)\s*<(?:\w+:)?v>([^<]+)")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)")
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_HIDDEN_ROW = re.compile(rb"row\s[^>]*" + _HIDDEN.pattern)
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>/]*)>(.*?[/:]c>)", re.DOTALL)
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")


@dataclass
class Survey:
    """What calamine does not tell about a sheet."""

    height: int = 0
    width: int = 0
    cells: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    padding: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    results: set[bytes] = field(default_factory=set)  # some of those that its formulas have

    def is_mostly_empty(self) -> bool:
        return self.height * self.width > min(4 * self.cells + 4_000_000, 2 * limits.CELLS)


def read(data: bytes, archive: ZipFile) -> list[Sheet]:
    workbook = fromstring(archive.read(entry(archive, "xl/workbook.xml")))
    parts = sheet_parts(archive, "xl/_rels/workbook.xml.rels")
    widths = _padded_styles(part_or_nothing(archive, "xl/styles.xml"))
    sheets = {
        sheet.get("name"): parts[link]
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link in parts
    }
    surveys = {name: _survey(archive, part, widths) for name, part in sheets.items()}
    # A writer that cannot calculate stores 0 for every result, and asks Excel to do it on opening.
    asks = any(p.get("fullCalcOnLoad") in ("1", "true") for p in workbook.iterfind("{*}calcPr"))
    results = {result for survey in surveys.values() for result in survey.results}
    if asks and results and results <= {b"0", b"0.0"}:
        for name, survey in surveys.items():
            survey.errors |= dict.fromkeys(_formulas(archive, sheets[name]), NOT_CALCULATED)
    from_1904 = any(p.get("date1904") in ("1", "true") for p in workbook.iterfind("{*}workbookPr"))
    return read_surveyed(data, surveys, from_1904)


def read_surveyed(data: bytes, surveys: dict[str, Survey], from_1904: bool) -> list[Sheet]:
    limits.check(sum(survey.cells for survey in surveys.values()), limits.CELLS, "filled cells")
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            survey = surveys[about.name]
            if survey.is_mostly_empty():
                sheet = _read_row_by_row(data, about.name, survey)
            elif (cells := workbook.get_sheet_by_name(about.name, load_merged_cells=False)).start:
                first = cells.start[1] + 1
                rows = padded_rows(cells.iter_rows(), survey.padding, first)
                sheet = build_sheet(about.name, rows, first_column=first, errors=survey.errors)
            else:
                continue
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(
                replace(
                    sheet,
                    merges=survey.merges,
                    hidden=hidden,
                    hidden_rows=survey.hidden_rows,
                    counts_from_1904=from_1904,
                )
            )
    return sheets


def entry(archive: ZipFile, path: str) -> str:
    """The archive's own spelling of a path."""
    return next(n for n in archive.namelist() if n.lower().replace("\\", "/") == path.lower())


def part_or_nothing(archive: ZipFile, path: str) -> bytes:
    try:
        return archive.read(entry(archive, path))
    except StopIteration:
        return b""


def sheet_parts(archive: ZipFile, relations: str) -> dict[str, str]:
    return {
        link.get("Id"): entry(archive, posixpath.normpath(path).lstrip("/"))
        for link in fromstring(archive.read(entry(archive, relations)))
        if link.get("Type", "").endswith("/worksheet")
        and (path := posixpath.join("xl", link.get("Target")))
    }


def _read_row_by_row(data: bytes, name: str, survey: Survey) -> Sheet:
    """Several times slower than calamine, but empty space costs nothing."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        cells = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)[name]
        cells.reset_dimensions()
        rows = padded_rows(cells.iter_rows(values_only=True), survey.padding)
        return build_sheet(name, rows, errors=survey.errors)


def _padded_styles(xml: bytes) -> dict[int, int]:
    styles = fromstring(xml or b"<none/>")
    formats = {f.get("numFmtId"): f.get("formatCode") for f in styles.iterfind("{*}numFmts/*")}
    widths = (width_of(formats.get(xf.get("numFmtId"))) for xf in styles.iterfind("{*}cellXfs/*"))
    return {style: width for style, width in enumerate(widths) if width}


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _whole_rows(archive: ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as xml:
        rest = b""
        while block := xml.read(1 << 22):
            head, end, tail = block.rpartition(b"row>")
            yield rest + head + end
            rest = tail
        yield rest


def _survey(archive: ZipFile, part: str, widths: dict[int, int]) -> Survey:
    survey, hides_rows = Survey(), False
    styles = "|".join(map(str, widths))
    padded = re.compile(rf"""<(?:\w+:)?c(\s(?:[^>]*\s)?s=["']({styles})["'][^>]*)""".encode())
    for xml in _whole_rows(archive, part):
        survey.cells += xml.count(b"c>")
        limits.check(survey.cells, limits.CELLS, "filled cells")
        survey.width = max([survey.width, *map(_column_number, set(_COLUMN.findall(xml)))])
        last_rows = _REFERENCE.findall(xml, max(xml.rfind(b"row r="), 0))
        survey.height = max([survey.height, *(int(row) for _, row in last_rows)])
        if b'"e"' in xml or b"'e'" in xml or _UNCALCULATED.search(xml):
            survey.errors.update(_errors(xml))
        if len(survey.results) < 3:
            survey.results.update(_RESULT.findall(xml))
        hides_rows = hides_rows or bool(b"hidden" in xml and _HIDDEN_ROW.search(xml))
        for attributes, style in padded.findall(xml) if widths else ():
            if place := _REFERENCE.search(attributes):
                cell = _column_number(place[1]), widths[int(style)]
                survey.padding.setdefault(int(place[2]), []).append(cell)
        survey.merges += [
            (int(first), int(last), _column_number(column))
            for column, first, last in _MERGE.findall(xml)
        ]
    if hides_rows:
        survey.hidden_rows = list(_hidden_rows(archive, part))
    return survey


def _hidden_rows(archive: ZipFile, part: str) -> Iterator[int]:
    number = 0
    for xml in _whole_rows(archive, part):
        for attributes in _ROW.findall(xml):
            place = _REFERENCE.search(attributes)
            number = int(place[2]) if place else number + 1
            if _HIDDEN.search(attributes):
                yield number


def _formulas(archive: ZipFile, part: str) -> Iterator[tuple[int, int]]:
    """The row and column of each formula that has a result."""
    for xml in _whole_rows(archive, part):
        for attributes, content in _CELL.findall(xml):
            if _RESULT.search(content) and (place := _REFERENCE.search(attributes)):
                yield int(place[2]), _column_number(place[1])


def _errors(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    for attributes, content in _CELL.findall(xml):
        if _IS_ERROR.search(attributes):
            shown = re.search(rb"v>(#[^<]+)", content)
            text = shown[1].decode() if shown and is_error(shown[1].decode()) else "#ERROR!"
        elif _UNCALCULATED.search(content) and b"str" not in attributes:  # str: it gave ""
            text = NOT_CALCULATED
        else:
            continue
        if place := _REFERENCE.search(attributes):
            yield (int(place[2]), _column_number(place[1])), text
