"""Checked, unchangeable tables of settings, and the kinds of value in them."""

import datetime as dt
import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from owbp.clock import WEEKDAYS
from owbp.errors import Fault, InputError
from owbp.weekdays import Days, readings
from owbp.words import readable

_CLOCK = re.compile(r"(\d\d?)[:.h]?([0-5]\d)(?::00)?(?:\s?([apAP])[mM])?")


def as_clock(value: object) -> str:
    text = f"{value:%H:%M}" if isinstance(value, dt.time) else value
    found = isinstance(text, str) and _CLOCK.fullmatch(text.strip())
    hour, half = (int(found[1]), (found[3] or "").lower()) if found else (0, "")
    if not found or (hour, int(found[2])) > ((12, 59) if half else (24, 0)):
        raise ValueError(f'{value} is not a clock time; write it like "14:30"')
    return f"{hour % 12 + 12 * (half == 'p') if half else hour:02}:{found[2]}"


def _date(value: object) -> dt.date:
    if isinstance(value, dt.datetime):
        return value.date()
    try:
        return value if isinstance(value, dt.date) else dt.date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError(f'{value} is not a date; write it like "2026-12-25"') from None


def _dates(given: object) -> tuple[dt.date, ...]:
    return tuple(sorted(set(map(_date, given if isinstance(given, list | tuple) else [given]))))


def _time_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f'{name} is not a time zone; write it like "Europe/Brussels"') from None
    return name


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise ValueError(f'{name} is not a text encoding; write it like "cp1252"') from None
    return name


def _time_format(pattern: str) -> str:
    if not re.fullmatch(r"(?:[^%]*%[YymdHIMSpzb])+[^%]*", pattern):
        raise ValueError(f'{pattern} is not a time format; write it like "%d/%m/%Y %H:%M"')
    return pattern


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("this must be a number")
    return value


def _weekday(name: str) -> str:
    fits = [day for day in WEEKDAYS if day.lower().startswith(name.lower())]
    if len(fits) != 1:
        raise ValueError(f'{name} is not a weekday; write it like "Thursday"')
    return fits[0]


def _weekdays(given: object) -> tuple[str, ...]:
    """From a text such as `Mon-Fri`, or a list of such. A number could be several days."""
    texts = given if isinstance(given, list | tuple) else [given] if given else []
    if all(text in WEEKDAYS for text in texts):
        return tuple(day for day in WEEKDAYS if day in texts)
    text = ", ".join(map(str, texts))
    ways = readings([text])
    in_english = [read for language, read in ways.items() if language.names[0].startswith("monday")]
    if not in_english and (len(ways) != 1 or next(iter(ways)).is_numbers):
        raise ValueError(f'{text} does not say which weekdays; write it like "Mon-Fri" or "Sat"')
    return tuple(WEEKDAYS[day] for day in sorted(next(iter(ways.values()))[text]))


def day_numbers(names: Iterable[str]) -> Days:
    """The weekdays of a setting, from 0 for Monday."""
    return frozenset(map(WEEKDAYS.index, names))


Clock = Annotated[str, BeforeValidator(as_clock)]
Date = Annotated[dt.date, BeforeValidator(_date)]
Dates = Annotated[tuple[dt.date, ...], BeforeValidator(_dates)]
TimeZone = Annotated[str, AfterValidator(_time_zone)]
TimeFormat = Annotated[str, AfterValidator(_time_format)]
Encoding = Annotated[str, AfterValidator(_encoding)]
Share = Annotated[float, Field(gt=0, le=100), AfterValidator(lambda x: x / 100 if x > 1 else x)]
Whole = Annotated[int, BeforeValidator(_not_a_switch)]
Values = Annotated[tuple[str, ...], BeforeValidator(lambda x: [x] if isinstance(x, str) else x)]
Weekday = Annotated[str, AfterValidator(_weekday)]
Weekdays = Annotated[tuple[str, ...], BeforeValidator(_weekdays)]


class Section(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        populate_by_name=True,
    )

    @classmethod
    def checked(cls, document: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(document)
        except ValidationError as error:
            faults = (
                SettingFault(_explain(each, cls), place=_place(each["loc"], document))
                for each in error.errors()
            )
            raise InputError(dict.fromkeys(faults)) from None


class Entry(NamedTuple):
    """One of a list's tables. That of the timetable is named by its truck too."""

    number: int
    name: str

    def __str__(self) -> str:
        return f"entry {self.number}" + f" ({self.name})" * bool(self.name)


@dataclass(frozen=True)
class SettingFault(Fault):
    place: tuple[str | Entry, ...] = ()

    def __str__(self) -> str:
        return readable(f"Setting {', '.join(map(str, self.place))}: {self.message}")


def _place(path: Iterable[str | int], value: Any) -> tuple[str | Entry, ...]:
    parts: list[str | Entry] = []
    for part in path:
        try:
            value = value[part]
        except (LookupError, TypeError):
            value = None
        if isinstance(part, int):
            name = isinstance(value, Mapping) and (value.get("truck") or value.get("name"))
            parts.append(Entry(part + 1, str(name or "")))
        elif part != "str" and not part.startswith(("tuple[", "[")):
            parts.append(part)
    return tuple(parts)


def _explain(error: Mapping[str, Any], section: type[Section]) -> str:
    if error["type"] == "extra_forbidden":
        sections, path = Section.__subclasses__(), ", ".join(map(str, error["loc"]))
        known = [f.alias or name for each in sections for name, f in each.model_fields.items()]
        close = difflib.get_close_matches(path, section.model_fields, 1, 0.85)
        close = close or difflib.get_close_matches(error["loc"][-1], known, 1)
        if close == [error["loc"][-1]]:
            remedy = "It belongs elsewhere; keys without a table go at the top of the file."
        else:
            remedy = f"Did you mean {close[0]}?" if close else "Remove it."
        return f"there is no such setting. {remedy}"
    if error["type"] == "missing" or error["input"] is None:
        return "this is missing. Fill it in."
    if error["type"] == "bool_parsing":
        return f"{error['input']!r} is neither yes (true) nor no (false)."
    if error["type"] == "value_error":
        return f"{error['ctx']['error']}."
    return f"{error['input']!r} {error['msg'].removeprefix('Input ')}."
