"""Whether bytes read as real names in an encoding, where several encodings accept them."""

import re
import unicodedata

# Per encoding with two bytes a character: the first bytes of its everyday characters.
DOUBLE_BYTE = {
    "gb18030": {0xA1, 0xA3, *range(0xB0, 0xD8)},
    "cp950": set(range(0xA1, 0xC7)),
    "cp932": {*range(0x81, 0x84), *range(0x88, 0x99)},
    "cp949": set(range(0xB0, 0xC9)),
}
_COMMON_CYRILLIC = "оеаиінтсрвлкмдпуябг"


def is_east_asian(sample: bytes) -> bool:
    return any(_has_everyday_characters(sample, page) for page in DOUBLE_BYTE)


def _has_everyday_characters(sample: bytes, page: str) -> bool:
    text = sample.decode(page, "replace")
    if "\ufffd" in text[:-1]:
        return False
    everyday = total = 0
    for before, run, after in set(re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)([A-Za-z]?)", text)):
        total += len(run)
        after_capital = before.isupper() and min(run.encode(page, "replace")) > 127
        # A single character within a word is more likely a Latin letter with an accent.
        if len(run) > 1 or (not after and (after_capital or not before)):
            codes = (character.encode(page, "replace") for character in run)
            everyday += sum(
                code[0] in DOUBLE_BYTE[page] and (page != "gb18030" or code[1] > 0xA0)
                for code in codes
                if len(code) == 2
            )
    return everyday > 0.6 * total


def utf8_share(sample: bytes) -> float:
    """Of the different stretches beyond ASCII, the share that is UTF-8 and not so by chance."""
    runs = set(re.findall(rb"[\x80-\xff]+", sample))
    return sum(_is_writing(run.decode("utf-8", "replace")) for run in runs) / max(len(runs), 1)


def _is_writing(run: str) -> bool:
    """Double-byte text that happens to be valid UTF-8 comes out as a jumble of alphabets."""
    if "\ufffd" in run:
        return False
    if len(run) == 1 or max(run) >= "\u0800":
        return True
    letters = [c for c in run if c > "\u00bf" and unicodedata.category(c)[0] in "LC"]
    alphabets = {unicodedata.name(letter, "none").split()[0] for letter in letters}
    accent_first = unicodedata.category(run[0]) == "Mn"
    return len(alphabets) + accent_first <= 1


def is_windows_cyrillic(words: list[bytes]) -> bool:
    """KOI8-R has its letters on the same bytes, so only their frequency tells the two apart."""
    letters = bytes(byte for word in words for byte in word if byte > 127)
    windows, koi8 = (
        sum(letter in _COMMON_CYRILLIC for letter in letters.decode(page, "replace").lower())
        for page in ("cp1251", "koi8-r")
    )
    if windows == koi8:
        return letters.decode("cp1251", "replace")[0].isupper()
    has_capitals = any(word.decode("cp1251", "replace").istitle() for word in words)
    return has_capitals or windows > max(koi8, 0.6 * len(letters))
