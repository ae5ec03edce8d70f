"""Small helpers for names and sentences."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=20_000)
def name_key(name: str) -> str:
    """Names with the same key are the same truck or zone."""
    return " ".join(unicodedata.normalize("NFKC", name).lower().split())


def count(number: float, noun: str) -> str:
    """`1 truck`, `1,200 lines`."""
    return f"{number:,.0f} {noun}{'' if round(number) == 1 else 's'}"


def listing(names: Iterable[object], most: int = 8) -> str:
    """`A, B and C`, or the first few and how many more."""
    shown = [str(name) for name in names]
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def possessive(name: str) -> str:
    """`Lyon's`, `Kiel dealers'`."""
    return f"{name}'" if name.endswith("s") else f"{name}'s"


def readable(text: str) -> str:
    """Text that can be shown and saved, though it holds a file name that is not UTF-8.

    Python keeps such a name's odd bytes as surrogates. They are read as Western European letters.
    """

    def letter(found: re.Match[str]) -> str:
        byte = ord(found[0]) - 0xDC00
        return bytes([byte]).decode("cp1252", "replace") if 0x80 <= byte <= 0xFF else "\ufffd"

    return re.sub("[\ud800-\udfff]", letter, text)


def duration(minutes: float) -> str:
    """`45 minutes`, `2 hours`, `1 hour 30 minutes`."""
    hours, rest = divmod(round(minutes), 60)
    if hours and rest:
        return f"{count(hours, 'hour')} {count(rest, 'minute')}"
    return count(hours, "hour") if hours else count(rest, "minute")


def money(amount: float, currency: str) -> str:
    """`1,200 EUR`, or the number alone at a site that names no currency."""
    return f"{amount:,.0f} {currency}".strip()


def paid_hours(number: float, decimals: int = 1) -> str:
    """`1 paid hour`, `7.5 paid hours`."""
    figure = f"{number:,.{decimals}f}".rstrip("0").removesuffix(".")
    return f"{figure} paid hour{'' if figure == '1' else 's'}"


def on_time_share(share: float) -> str:
    """`98.6%`. It is rounded down, and never promises every truck."""
    return f"{min(math.floor(1000 * share + 1e-6), 999) / 10:g}%"
