"""A span of time in one cell, such as the dock slot 09:00-09:30."""

import re

from owbp.clock import DAY, HOUR
from owbp.intake.sheet import Cell
from owbp.intake.tables import Column
from owbp.intake.values.one_cell import Parts, Spelling, parse

_TIME = r"\d\d?(?:[:.hu]?\d\d(?::\d\d)?|[hu])?(?: ?[ap]\.?m\.?)?"
_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}"
_SLOT = re.compile(
    rf"(?i)(?P<date>(?:.*[ T])?)(?P<start>{_TIME})(?: ?(?:uhr|uur|h))?"
    r"(?P<link> ?[-–—~/] ?| (?:to|till|until|bis|tot|à|a) )"
    rf"(?:{_DATE}[ T])?(?P<end>{_TIME})(?: ?(?:uhr|uur|hrs?|h|u))?(?P<zone> [a-z]{{2,4}})?"
)
LONGEST = 8 * HOUR


def _clock(text: str) -> float:
    parts = parse(text, Spelling())
    return parts.clock if parts else float("nan")


def _start(found: re.Match[str]) -> str:
    """In 2:00-2:30 PM, the start is in the afternoon too."""
    start, half = found["start"], re.search(r"(?i) ?[ap]\.?m\.?$", found["end"])
    if half and not re.search("(?i)m", start):
        both = (f"{start} AM", f"{start} PM")
        return min(both, key=lambda text: (_clock(found["end"]) - _clock(text)) % DAY)
    return start


def _is_slot(found: re.Match[str]) -> bool:
    """And not a time with its offset from UTC, such as 09:00:00-05:00."""
    length = (_clock(found["end"]) - _clock(_start(found))) % DAY
    alike = found["start"].count(":") == found["end"].count(":")
    dated = not found["date"] or (parse(found["date"].strip("T "), Spelling()) or Parts()).day > 0
    return (
        dated
        and length <= DAY / 2
        and (found["link"] != "-" or (length <= LONGEST and (alike or not found["date"])))
    )


def without_slots(column: Column, *, ends: bool = False) -> tuple[Column, str]:
    """With each slot as its start or its end, and one such slot. All of a column's cells decide."""
    texts = [cell for cell in column.values if type(cell) is str and len(cell) < 60]
    if not any(map(_SLOT.fullmatch, texts[:200])) and len(texts) > 2000:
        return column, ""
    found = {text: match for text in texts if (match := _SLOT.fullmatch(text))}
    slots = {text: match for text, match in found.items() if _is_slot(match)}
    one_offset = len(found) > 1 and len({(m["link"], m["end"]) for m in found.values()}) == 1
    if not slots or (one_offset and len(slots) < len(found)) or 2 * len(slots) < len(found):
        return column, ""

    def moment(cell: Cell) -> Cell:
        if not (match := found.get(cell)):  # type: ignore[arg-type]
            return cell
        return f"{match['date']}{match['end'] if ends else _start(match)}{match['zone'] or ''}"

    return column.changed(moment), next(iter(slots))
