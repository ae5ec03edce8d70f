"""Sets of weekdays, as people write them: `Mon-Fri`, `di, do`, `12345--`."""

from owbp.weekdays.names import NUMBERINGS, Language, is_day_header, own_language, plain, words
from owbp.weekdays.reading import ALL_WEEK, Days, by_initials, days_text, readings

__all__ = [
    "ALL_WEEK",
    "NUMBERINGS",
    "Days",
    "Language",
    "by_initials",
    "days_text",
    "is_day_header",
    "own_language",
    "plain",
    "readings",
    "words",
]
