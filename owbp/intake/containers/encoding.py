"""Bytes to text."""

import codecs
import re
from collections import Counter

from owbp.errors import InputError, Question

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
    "cp1253": "Greek",
    "cp1257": "Baltic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
SIGNS = "€°²³µ×–—‘’“”…\u00a0"  # noqa: RUF001


def decode(data: bytes, chosen: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be inferred. What the file marks comes first."""
    marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    for name, zeros in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if not marked and zeros.count(0) > 0.6 * len(zeros):
            marked = name
    try:
        return data.decode(marked or "utf-8"), []
    except UnicodeDecodeError as error:
        if marked or _is_mostly_utf8(data):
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
    page = _code_page(data)
    return data.decode(page, "replace"), [
        f"The file does not name its encoding and was read as {ENCODINGS[page]}."
        " If accented letters look wrong, choose another encoding."
    ]


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def _declared(data: bytes) -> str | None:
    found = re.search(rb"""(?i)<[^>]*(?:charset|encoding)=["']?([\w-]+)""", data[:2000])
    try:
        name = codecs.lookup(found[1].decode()).name if found else None
    except LookupError:
        return None
    return {"iso8859-1": "cp1252", "utf-8": None, "utf-16": None}.get(name or "", name)


def _code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[max(first.start() - 20, 0) if first else 0 :][:1_000_000]
    found = Counter(re.findall(rb"[A-Za-z\x80-\xff]+", sample))
    words = [word for word in found if not word.isascii()][:500]

    def fit(page: str) -> float:
        letters = CODE_PAGES[page][1]
        fits = [text for w in words if _is_word(text := w.decode(page, "replace"), letters)]
        return sum(1 - 0.1 * text[0].islower() for text in fits) / len(words)  # names have capitals

    best = max(CODE_PAGES, key=fit)
    if fit(best) >= 0.7 or len(re.findall(rb"[\x00-\x08]", sample)) > len(sample) / 100:
        return best
    examples = {page: ", ".join(w.decode(page, "replace") for w in words[:3]) for page in ENCODINGS}
    raise Question(
        "The file does not name its encoding. Which of these is spelled right?",
        {
            f"{example} ({ENCODINGS[page]})": {"file.encoding": page}
            for page, example in examples.items()
            if page == best or "\ufffd" not in sample.decode(page, "replace")[:-1]
        },
    )


def _is_word(word: str, letters: str) -> bool:
    if any(sign in word[1:-1] for sign in SIGNS if sign not in "’–\u00a0×"):
        return False
    word = word.strip(SIGNS)
    foreign = [c for c in word if not c.isascii() and c not in SIGNS]
    latin = letters[0] < "\u0400"
    return (
        all(c in letters or c.lower() in letters for c in foreign)
        and (word.replace("ß", "").isupper() or word[1:] == word[1:].lower())
        and (len(foreign) <= max(3, len(word) / 2) if latin else len(foreign) == len(word))
    )
