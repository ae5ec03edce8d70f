"""The encodings of text files: those that are recognised, and those that a user can choose."""

import chardet

UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
RECOGNISED = {
    "cp1252": "Western European (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
}
# The others are never guessed: with them, short files in the usual ones are misread more often.
ENCODINGS = RECOGNISED | {
    "cp866": "Cyrillic, DOS 866",
    "koi8-r": "Cyrillic, KOI8-R",
    "cp1253": "Greek",
    "cp1257": "Baltic",
    "gb18030": "Simplified Chinese, GBK",
    "cp950": "Traditional Chinese, Big5",
    "cp932": "Japanese, Shift-JIS",
    "cp949": "Korean",
}


def encoding_of(data: bytes) -> str | None:
    """One of `UNICODE` or `RECOGNISED`, or None if the bytes do not look like text."""
    found = chardet.detect(
        data, max_bytes=len(data) + 1, compat_names=False, include_encodings=[*UNICODE, *RECOGNISED]
    )
    return found["encoding"] and found["encoding"].replace("mac-roman", "mac_roman")
