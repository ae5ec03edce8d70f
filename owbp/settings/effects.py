"""Which results a setting affects. Each says so on its field, and all else is derived from that.

A field that says nothing affects every result, or within a table, whatever its table does.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Flag, auto
from functools import cache
from typing import Any, TypeVar

from owbp.settings.sections import Section

T = TypeVar("T")


class Result(Flag):
    ROWS = auto()  # that an export has
    ORDERS = auto()  # what those rows are read as
    PLAN = auto()  # the waves of a fresh plan
    CREWS = auto()  # all that is worked out from the history, such as next week's
    RULES = auto()  # a replan searches again, though its order sets and windows are the same


@dataclass(frozen=True)
class Affects:
    results: Result
    when: Callable[[Any], bool] = lambda settings: True


@dataclass(frozen=True)
class Fixed:
    """It cannot change once a day is published."""

    called: str


class FromTheExport:
    """It is applied to an export's rows, so a published day takes it up only with an export."""


ON_ROWS = FromTheExport()
NOTHING = Affects(Result(0))
PLANS = Affects(Result.PLAN | Result.CREWS)
REPLANS = Affects(PLANS.results | Result.RULES)
TIMES = Affects(PLANS.results | Result.ORDERS)
READING = Affects(TIMES.results | Result.ROWS)


@cache
def marked(section: type[Section], kind: type[T]) -> Mapping[str, list[T]]:
    """The fields that have such markers, with them."""
    fields = section.model_fields.items()
    found = {name: [m for m in field.metadata if isinstance(m, kind)] for name, field in fields}
    return {name: markers for name, markers in found.items() if markers}


def without_a_say(settings: Section, result: Result, within: Section | None = None) -> list[str]:
    """The settings, or the fields of a table `within` them, that the result does not depend on."""
    return [
        name
        for name, markers in marked(type(within or settings), Affects).items()
        if not any(result in each.results and each.when(settings) for each in markers)
    ]


def inputs(settings: Section, result: Result) -> dict[str, Any]:
    """All that the result depends on, as JSON. Defaults are left out, so a new key adds nothing."""

    def left_out(value: object) -> dict[str, Any]:
        if isinstance(value, tuple) and value and isinstance(value[0], Section):
            return {"__all__": left_out(value[0])}
        if not isinstance(value, Section):
            return {}
        inner = {name: parts for name, each in value if (parts := left_out(each))}
        return inner | dict.fromkeys(without_a_say(settings, result, value), True)

    return settings.model_dump(mode="json", exclude=left_out(settings), exclude_defaults=True)
