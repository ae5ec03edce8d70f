"""Bytes to text."""

import codecs
import re
from collections import Counter

from owbp.errors import InputError, Question
from owbp.intake.containers.scripts import is_east_asian, is_windows_cyrillic, utf8_share

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüœß"
# General detectors guess badly from a few accented names, so each code page is held against the
# letters that its languages use. On a tie the earlier one wins.
CODE_PAGES = {
    "cp1252": ("Western European (Windows)", WESTERN),
    "cp850": ("Western European (DOS)", WESTERN),
    "mac_roman": ("Western European (Mac)", WESTERN),
    "cp1250": ("Central European", "áäąâăćčçďéęěíîĺľłńňóôöőŕřśšşťţúůüűýźżž"),
    "cp1254": ("Turkish", "âçğıİîöşûü"),
    "cp1251": ("Cyrillic", "".join(map(chr, range(0x430, 0x460)))),
}
# These are never guessed, only offered.
ENCODINGS = {page: name for page, (name, _) in CODE_PAGES.items()} | {
    "cp866": "Cyrillic, DOS 866",
    "koi8-r": "Cyrillic, KOI8-R",
    "cp1253": "Greek",
    "cp1257": "Baltic",
    "gb18030": "Simplified Chinese, GBK",
    "cp950": "Traditional Chinese, Big5",
    "cp932": "Japanese, Shift-JIS",
    "cp949": "Korean",
}
# Files that name one of these use the characters that Windows added to it.
WIDER = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
SIGNS = "€°²³µ×–—‘’“”…\u00a0"  # noqa: RUF001


def decode(data: bytes, chosen: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be inferred. What the file marks comes first."""
    marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    for name, zeros in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if not marked and zeros.count(0) > 0.6 * len(zeros):
            marked = name
    sample = _sample(data)
    try:
        text = data.decode(marked or "utf-8")
        if marked or not sample or utf8_share(sample) >= 0.5 or not is_east_asian(sample):
            return text, []
    except UnicodeDecodeError as error:
        if marked or _is_broken_utf8(data, sample, error):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"The file is cut off or changes its encoding at line {line:,}. Export it again."
            ) from None
    if known := chosen or _declared(data):
        try:
            return data.decode(known), []
        except UnicodeDecodeError:
            raise InputError(
                f"The file is not in the encoding {known}. Save it as UTF-8, or choose another."
            ) from None
    if data[:4000].count(0) > 10:
        return data[:4000].decode("latin-1"), []  # not text at all, which the caller reports
    page = _code_page(sample)
    return data.decode(page, "replace"), [
        f"The file does not name its encoding and was read as {ENCODINGS[page]}."
        " If accented letters look wrong, choose another encoding."
    ]


def _sample(data: bytes) -> bytes:
    """From the first cell beyond ASCII, if there is one."""
    first = None if data.isascii() else re.search(rb"[\x80-\xff]", data)
    if not first:
        return b""
    start = max(first.start() - 100, 0)
    return data[start : start + 200_000]


def _is_broken_utf8(data: bytes, sample: bytes, error: UnicodeDecodeError) -> bool:
    text = data.decode("utf-8", "replace")
    mostly = len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
    cut_off = error.end == len(data)
    return mostly and (cut_off or utf8_share(sample) >= 0.5) and not is_east_asian(sample)


def named(label: str) -> str | None:
    """The encoding that a file means by a label, if it is one that has to be named."""
    try:
        name = codecs.lookup(label).name
        readable = b"<a-1.>".decode(name, "replace") == "<a-1.>"
    except (LookupError, ValueError):
        return None
    return WIDER.get(name, name) if readable and name != "utf-8" else None


def _declared(data: bytes) -> str | None:
    found = re.search(rb"""(?i)<[^>]*(?:charset|encoding)=["']?([\w-]+)""", data[:2000])
    return named(found[1].decode()) if found else None


def _code_page(sample: bytes) -> str:
    found = Counter(re.findall(rb"[A-Za-z\x80-\xff]+", sample))
    words = [word for word in found if not word.isascii()][:500]

    def fit(page: str) -> float:
        letters = CODE_PAGES[page][1]
        fits = [text for w in words if _is_word(text := w.decode(page, "replace"), letters)]
        return sum(1 - 0.1 * text[0].islower() for text in fits) / len(words)  # names have capitals

    best = max(CODE_PAGES, key=fit)
    if len(re.findall(rb"[\x00-\x08]", sample)) > len(sample) / 100:
        return best
    fits = fit(best) >= 0.7 and (best != "cp1251" or is_windows_cyrillic(words))
    if fits and not is_east_asian(sample):
        return best
    names = ENCODINGS | {"utf-8": "Unicode"}
    readings = {page: sample.decode(page, "replace") for page in names}
    raise Question(
        "The file does not name its encoding. Which of these is spelled right?",
        {
            f"{_examples(text)} ({names[page]})": {"file.encoding": page}
            for page, text in readings.items()
            if page == best or "\ufffd" not in text[:-1]
        },
    )


def _examples(text: str) -> str:
    """The first cells beyond ASCII. They are cut after decoding: half a character may be a `|`."""
    cells = (cell.strip(" ") for cell in re.split(r'[\t\r\n;|<>"]|,(?! )', text))
    different = list(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    return ", ".join(cell if len(cell) <= 60 else f"{cell[:60]}…" for cell in different[:3])


def _is_word(word: str, letters: str) -> bool:
    if any(sign in word[1:-1] for sign in SIGNS if sign not in "’–\u00a0×"):
        return False
    word = word.strip(SIGNS)
    foreign = [c for c in word if not c.isascii() and c not in SIGNS]
    latin = letters[0] < "\u0400"
    most = 2 if len(word) == 3 else max(3, len(word) / 2)
    return (
        all(c in letters or c.lower() in letters for c in foreign)
        and (word.replace("ß", "").isupper() or word[1:] == word[1:].lower())
        and (len(foreign) <= most if latin else len(foreign) == len(word))
    )
