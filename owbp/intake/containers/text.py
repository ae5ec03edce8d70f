"""An export's bytes as text, with a note where its encoding is a guess."""

import re

from owbp.errors import InputError
from owbp.text_encodings import RECOGNISED, UNICODE, encoding_of
from owbp.words import listing

SHOWN = 3  # names in the note
_CELL_BEYOND_ASCII = re.compile(
    r'[^\t\r\n;,|<>"\x80-\U0010ffff]{0,30}[^\x00-\x7f][^\t\r\n;,|<>"]{0,30}'
)


def decode(data: bytes, chosen: str | None) -> tuple[str, list[str]]:
    """The text and its notes. The `chosen` encoding counts unless the bytes are Unicode."""
    found = encoding_of(data)
    encoding = found if found in UNICODE else chosen or found
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        raise InputError(_fault(encoding, data.count(b"\n", 0, error.start) + 1)) from None
    if chosen or encoding not in RECOGNISED:
        return text, []
    return text, [
        f"The file does not name its encoding and was read as {RECOGNISED[encoding]}:"
        f" {listing(_names_in(text))}. If that is misspelt, choose another on Orders, under"
        ' "Row filter, more files and formats", or set encoding under [file].'
    ]


def _fault(encoding: str | None, line: int) -> str:
    if encoding is None:
        return "The file is neither a workbook nor text. Export it as an Excel workbook or as CSV."
    if encoding in UNICODE:
        return f"The file is cut off or changes its encoding at line {line:,}. Export it again."
    return (
        f"Line {line:,} of the file is not in the encoding {encoding}. Save it as UTF-8, or choose"
        " another."
    )


def _names_in(text: str) -> list[str]:
    """The first few different cells that have letters beyond ASCII."""
    first = re.search(r"[^\x00-\x7f]", text)
    start = max(first.start() - 30, 0) if first else 0
    cells = _CELL_BEYOND_ASCII.findall(text, start, start + 20_000)
    return list(dict.fromkeys(cell.strip() for cell in cells))[:SHOWN]
