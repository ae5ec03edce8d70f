"""The TOML of a settings file, also after an old editor, an e-mail or a word processor had it."""

import json
import re
import tomllib
import unicodedata
from typing import Any

from owbp.text_encodings import encoding_of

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
    return tomllib.loads(_TOKEN.sub(_plain, data.decode(encoding_of(data) or "utf-8")))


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
