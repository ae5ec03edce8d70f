"""The TOML of a settings file, also after an old editor, an e-mail or a word processor had it."""

import codecs
import json
import re
import tomllib
import unicodedata
from typing import Any

_DOUBLE, _SINGLE = "“”„‟«»″", "‘’‚‛‹›′"  # noqa: RUF001
_ENDS_VALUE = r"(?=[\s\u200b-\u200f\u2060\ufeff]*(?:[,\]}#=.]|$))"
_TOKEN = re.compile(
    r"(?P<kept>#[^\r\n]*"
    r'|"""(?:\\[\s\S]|[^\\])*?"{3,5}'
    r"|'''[\s\S]*?'{3,5}"
    r'|"(?:\\.|[^"\\\n])*"'
    r"|'[^'\n]*')"
    rf'|["{_DOUBLE}](?P<double>.*?)["{_DOUBLE}]{_ENDS_VALUE}'
    rf"|['{_SINGLE}](?P<single>.*?)['{_SINGLE}]{_ENDS_VALUE}"
    r"|\r\n|[^\t\n -~]",
    re.MULTILINE,
)


def parsed(data: bytes) -> dict[str, Any]:
    """Raises `tomllib.TOMLDecodeError` or `UnicodeError`. Text within quotes is never changed."""
    return tomllib.loads(_TOKEN.sub(_plain, _decoded(data)))


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines()
    return "\n".join(_decoded_line(line, number) for number, line in enumerate(lines, 1))


def _decoded_line(line: bytes, number: int) -> str:
    """Line by line, because a line from elsewhere may have been added to a UTF-8 file."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        text = line.decode("cp1252", "replace")
    # Windows-1252 lacks five bytes. They show that a name is in some other code page.
    settings = _TOKEN.sub(lambda token: "" if token[0][0] == "#" else token[0], text)
    if "\ufffd" in settings:
        raise UnicodeError(f"line {number} is neither UTF-8 nor Windows-1252")
    return text


def _plain(token: re.Match[str]) -> str:
    if token["kept"]:
        return token[0]
    if token["double"] is not None:
        escaped = re.sub(r'(\\.)|"', lambda found: found[1] or '\\"', token["double"])
        return f'"{escaped}"'
    if token["single"] is not None:
        return json.dumps(token["single"], ensure_ascii=False)
    if token[0] in ("\r\n", "\r", "\x85", "\u2028", "\u2029"):
        return "\n"
    if token[0].isspace():
        return " "
    return "" if unicodedata.category(token[0]) == "Cf" else token[0]
