"""Bytes to cells. A file is recognised by its content; nothing in it is fetched or executed."""

import io
import re
import zipfile

from owbp.errors import InputError
from owbp.intake import limits
from owbp.intake.containers import delimited, html, ods, xls, xlsb, xlsx, xml2003
from owbp.intake.containers.encoding import decode
from owbp.intake.sheet import Sheet

EXPORT_AGAIN = "Export the orders as an Excel workbook or as CSV."
NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a text document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"SQLite format": "a database",
    b"PAR1": "a Parquet file",
}


def read_sheets(data: bytes, encoding: str | None = None) -> list[Sheet]:
    """Every sheet that holds anything."""
    limits.check_size(len(data), limits.FILE_BYTES)
    try:
        sheets = [sheet for sheet in _read(data, encoding) if sheet.codes.size]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except MemoryError:
        raise InputError(f"The file does not fit in memory. {limits.SMALLER}") from None
    except BaseException as error:  # each library fails in its own way; calamine even panics
        raise InputError(
            "The file is damaged or was cut off while it was saved or copied. Export it again."
        ) from error
    if not sheets:
        raise InputError("The file is empty. Export the orders again.")
    return sheets


def _read(data: bytes, encoding: str | None) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return _read_archive(data)
    if data.startswith(xls.SIGNATURES):
        return xls.read(data)
    for signature, kind in NOT_TABLES.items():
        if data.startswith(signature):
            raise InputError(f"The file is {kind}, not a table. {EXPORT_AGAIN}")
    if re.search(rb"(?im)^content-type:\s*multipart/related", data[:2000]):
        return html.read_archive(data, encoding)

    text, notes = decode(data, encoding)
    start = text[:4000].lstrip().lower()
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > len(start) / 100:
        raise InputError(f"The file is neither a workbook nor text. {EXPORT_AGAIN}")
    if re.match(r"<(\?xml|!|(\w+:)?(workbook|html|head|body|table|meta|style|div|h\d|p)\b)", start):
        if re.search(r"<(\w+:)?workbook\b", start) and "<html" not in start:
            return xml2003.read(text)
        if re.search(r"(?i)<t[dh][\s>]", text):
            return html.read(text)
        raise InputError(f"The file is a web page or XML without a table. {EXPORT_AGAIN}")
    if re.match(r'(\[\s*)?\{\s*"', start):
        raise InputError(f"The file is JSON, not a table. {EXPORT_AGAIN}")
    return [delimited.read(text, notes)]


def _read_archive(data: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        limits.check_size(unpacked, limits.UNPACKED_BYTES, " when unpacked")
        names = {name.lower().replace("\\", "/") for name in archive.namelist()}
        if "xl/workbook.xml" in names:
            return xlsx.read(data, archive)
        if "xl/workbook.bin" in names:
            return xlsb.read(data, archive)
        if "mimetype" in names and b"spreadsheet" in archive.read("mimetype"):
            return ods.read(archive)
    raise InputError(
        "The file is a zip archive or a document, not a workbook. If the export is inside it,"
        " unpack it first."
    )
