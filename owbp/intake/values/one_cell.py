"""One cell to a date, a clock time or both."""

import datetime as dt
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from owbp.clock import DAY, day_number
from owbp.intake.sheet import Cell

NONE = math.nan


class Parts(NamedTuple):
    """What a cell says: a day number, seconds since midnight, and seconds ahead of UTC."""

    day: float = NONE
    clock: float = NONE
    offset: float = NONE
    lettered: bool = False  # the offset is that of letters such as CET, which people use all year


@dataclass(frozen=True)
class Spelling:
    """What one cell cannot tell about itself, and its column or file can."""

    day_first: bool = True
    decimal_hours: bool = False  # 14.50 is half past two
    digits: int = 0  # 1 where 0.5 is noon, 4 where 30 is 00:30, and 6 where 93000 is 09:30:00
    counts_from_1904: bool = False


MONTHS = [
    "january januari januar janvier janner",
    "february februari februar fevrier",
    "march maart mrt marz mrz maerz mars",
    "april avril",
    "may mei mai",
    "june juni juin",
    "july juli juillet",
    "august augustus aout",
    "september septembre",
    "october oktober octobre",
    "november novembre",
    "december dezember decembre",
]
_NOTHING = re.compile(r"null|none|nan|nat|n/?a|tb[adc]|-+|0{8}|00[./]00[./]0000|0000-00-00.*|")
_YEAR = re.compile(
    r"(\d{4})(?:[-/.]\d\d?[-/.]\d|[01]\d[0-3]\d(?:\d{4}|\d{6})?$)|\d\d?[-/. ]\w+[-/. ](\d{4})"
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_WEEKDAY = re.compile(
    r"^(?:mon?|tue?s?|wed?|thu?r?s?|fri?|sat?|sun?|ma|di|wo|do|vr|za|zo|mi|so|lun|mer|jeu|ven|sam"
    r"|dim|mar(?=\.? \d+(?:[/.-]| [a-z]))|[a-z]+(?:day|dag|tag|di|woch|manche))\b[.,]*\s*"
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d:./-])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d:])")
_NAMED = re.compile(r"(\d\d?)(?:st|nd|rd|th|er)?[-./ ]*([a-z]{3,})[-./, ]*(\d{4}|\d\d(?![\d:]))")
_NAME_FIRST = re.compile(r"([a-z]{3,})\.? +(\d\d?)(?:st|nd|rd|th)?,? +(\d{4})")
# Hours ahead of UTC. Letters that stand for several zones are taken for the site's own.
_ZONES = {
    letters: 3600 * hours
    for hours, names in {
        0: "z utc gmt wet wez",
        1: "cet mez met hec hnec west wesz bst wat",
        2: "cest mesz mest mezt haec eet oez sast",
        3: "eest oesz msk",
        8: "sgt hkt awst",
        9: "jst kst",
        10: "aest",
        11: "aedt",
        12: "nzst",
        13: "nzdt",
        -3: "brt",
        -4: "edt",
        -5: "est cdt",
        -6: "mdt",
        -7: "mst pdt",
        -8: "pst",
        NONE: "cst ist ast et ct mt pt lt local",
    }.items()
    for letters in names.split()
}
_CLOCK = re.compile(
    r"(?:(\d\d?)(?: ?[:.hu] ?(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?|(\d\d?)(\d\d)(\d\d)?)"
    r" ?(?:([ap])\.? ?m?\.?|(uhr|uur|hrs?|h|u))?"
    rf" ?\(?({'|'.join(_ZONES)})?\)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: ?\[?[a-z]+/[a-z_/]+\]?)?"
)


def number_in(cell: Cell) -> float | None:
    if isinstance(cell, str):
        return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_stand_in(cell: Cell) -> bool:
    """What a system writes for an unknown moment, such as 1753-01-01, 1900-01-01 or 9999-12-31."""
    if isinstance(cell, dt.date):
        return not 1971 <= cell.year < 2099
    if (number := number_in(cell)) in (73050, 401768, 2958465):  # the ends of 2099, 2999 and 9999
        return True
    found = _YEAR.match(f"{number:.0f}" if number and not isinstance(cell, str) else str(cell))
    return found is not None and not 1971 <= int(found[1] or found[2]) < 2099


def says_nothing(cell: Cell) -> bool:
    """A stand-in that carries a time of day is a spreadsheet's way to write that time."""
    if isinstance(cell, str) and _NOTHING.fullmatch(cell.lower()):
        return True
    parts = parse(cell, Spelling())
    return is_stand_in(cell) and not (parts and parts.clock > 0 and math.isnan(parts.day))


def parse(cell: Cell, spelling: Spelling) -> Parts | None:
    """None if the cell is not a date or time; all parts missing if it says that there is none."""
    try:
        match cell:
            case dt.datetime():
                offset = cell.utcoffset()
                return _dated(
                    cell, _seconds(cell), NONE if offset is None else offset.total_seconds()
                )
            case dt.date():
                return _dated(cell, NONE)
            case dt.time():
                return Parts(clock=_seconds(cell))
            case dt.timedelta():
                return _serial(cell.total_seconds() / DAY, 12, spelling)
            case bool():
                return None
            case str():
                return _text(cell, spelling)
        return _number(f"{cell:.10f}".rstrip("0").rstrip("."), spelling) if cell >= 0 else None
    except (ValueError, OverflowError):
        return None


def _seconds(time: dt.time | dt.datetime) -> int:
    return time.hour * 3600 + time.minute * 60 + time.second + (time.microsecond >= 500_000)


def _dated(date: dt.date, clock: float, offset: float = NONE) -> Parts:
    if 1971 <= date.year <= 2200:
        return Parts(day_number(date), clock, offset)
    # Spreadsheets hang a bare clock time on their day zero, and 24:00 on the day after.
    if date.year in (1899, 1900, 1904, 1970) and (date.month, date.day) in (
        (12, 30), (12, 31), (1, 1), (1, 2),
    ):  # fmt: skip
        return Parts(clock=0 if math.isnan(clock) else clock)
    raise ValueError(date)


def _serial(days: float, decimals: int, spelling: Spelling) -> Parts | None:
    """Days since the spreadsheet's day zero, snapped to a minute that rounding may have hidden."""
    minute = round(days * 1440) * 60
    close = decimals >= 3 and abs(days * DAY - minute) <= DAY / 10**decimals
    seconds = minute if close else round(days * DAY)
    if 0 <= days < 2:
        return Parts(clock=seconds)
    if not 30_000 <= days <= 80_000:
        return None
    zero = dt.date(1904, 1, 1) if spelling.counts_from_1904 else dt.date(1899, 12, 30)
    return Parts(day_number(zero) + seconds // DAY, seconds % DAY or NONE)


def _number(text: str, spelling: Spelling) -> Parts | None:
    whole, _, decimals = text.replace(",", ".").partition(".")
    value = float(f"{whole}.{decimals}")
    if value.is_integer():
        if len(whole) in (8, 12, 14):
            return _text(f"{whole[:4]}-{whole[4:6]}-{whole[6:8]} {whole[8:]}", spelling)
        if spelling.digits == 6 or len(whole) == 6:
            return _clock(whole.zfill(6))
        if len(whole) in (3, 4) or (spelling.digits == 4 and len(whole) < 3):
            return _clock(whole.zfill(4))
    if value >= 36 or spelling.digits == 1 or (value < 2 and len(decimals) > 2):
        return _serial(value, len(decimals), spelling)
    if spelling.decimal_hours:
        return Parts(clock=round(value * 60) * 60)
    return _clock(f"{whole}:{decimals.ljust(2, '0')}")


def _text(cell: str, spelling: Spelling) -> Parts | None:
    plain = cell if cell.isascii() else unicodedata.normalize("NFKD", cell.replace("−", "-"))
    text = " ".join(re.sub("[\u0300-\u036f]", "", plain).lower().lstrip("'").split())
    if _NOTHING.fullmatch(text):
        return Parts()
    if _NUMBER.fullmatch(text):
        return _number(text, spelling)
    if text in ("noon", "midnight"):
        return Parts(clock=DAY // 2 if text == "noon" else 0)
    date, rest = _date(_WEEKDAY.sub("", text), spelling.day_first)
    if date is None:
        return _clock(text)
    if not (rest := re.sub(r"^(?:[-,:t_ ]|at |um |om |a )+", "", rest).strip()):
        return _dated(date, NONE)
    clock = _clock(rest)
    return clock and _dated(date, clock.clock, clock.offset)._replace(lettered=clock.lettered)


def _date(text: str, day_first: bool) -> tuple[dt.date | None, str]:
    """The date in a text, and what is left of the text."""
    if found := _YEAR_FIRST.match(text):
        year, month, day = int(found[1]), int(found[3]), int(found[4])
    elif (found := _NAMED.match(text)) and (month := _month(found[2])):
        year, day = int(found[3]), int(found[1])
    elif (found := _NAME_FIRST.match(text)) and (month := _month(found[1])):
        year, day = int(found[3]), int(found[2])
    elif found := year_last(text):
        year, month, day = int(found[4]), int(found[3]), int(found[1])
        month, day = (month, day) if day_first else (day, month)
    else:
        return None, text
    rest = text[: found.start()] + text[found.end() :]
    return dt.date(year + 2000 if year < 100 else year, month, day), rest


def year_last(text: str) -> re.Match[str] | None:
    """A date like 04/03/2026, at the start or after a time. 14.30.00 is a time."""
    found = _YEAR_LAST.search(text)
    after_date = found and found.start() and found[2] == "." and len(found[4]) == 2
    return None if after_date or (found and found[0].endswith(".00")) else found


def _month(word: str) -> int:
    fits = [
        n for n, names in enumerate(MONTHS, 1) if any(m.startswith(word) for m in names.split())
    ]
    return fits[0] if len(fits) == 1 else 0


def _clock(text: str) -> Parts | None:
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hours, minutes = int(found[1] or found[4]), int(found[2] or found[5] or 0)
    seconds = float((found[3] or found[6] or "0").replace(",", "."))
    half, zone, sign = found[7], found[9], found[10]
    if minutes > 59 or seconds >= 60 or hours >= 36 or (half and hours > 12):
        return None
    if half:
        hours = hours % 12 + 12 * (half == "p")
    offset, lettered = _ZONES.get(zone, NONE), zone not in (None, "z", "utc", "gmt") and not sign
    if sign:
        offset = int(f"{sign}1") * (int(found[11]) * 3600 + int(found[12] or 0) * 60)
    return Parts(NONE, hours * 3600 + minutes * 60 + round(seconds), offset, lettered)
