"""The settings that say how an export is read."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag

from owbp.settings.sections import Encoding, Section, TimeZone, Values, Whole
from owbp.words import name_key


class Columns(Section):
    """The file's header for each role: None to recognise it, "" if there is no such column.

    A time may be two headers, its date and its clock time. So may a truck: a carrier and a route.
    """

    truck: str | tuple[str, str] | None = None
    zone: str | None = None
    departure: str | tuple[str, str] | None = None
    cutoff: str | tuple[str, str] | None = None
    entered: str | tuple[str, str] | None = None
    day: str | None = None  # the date on which a row's working day starts
    lines: str | None = None
    items: str | None = None  # instead of `lines`: a cell that lists the row's items
    order: str | None = None
    bin: str | None = None
    zones: Values = ()
    picked: str | None = None  # this and those below are never recognised, only chosen
    picker: str | None = None
    not_before: str | tuple[str, str] | None = None  # from when the row can be picked
    dock: str | None = None
    units: str | None = None
    minutes: str | None = None  # that the row takes, in place of any pace
    order_count: str | None = None  # for a row with the totals of several orders


class Rule(Section):
    """A row is kept if its cell passes every test that is given."""

    all_except: Values = ()
    starts_with: Values = ()
    empty: bool | None = None
    greater_than: float | None = None
    less_than: float | None = None

    def describe(self) -> str:
        tests = {
            f"not {', '.join(self.all_except)}": self.all_except,
            f"starting with {' or '.join(self.starts_with)}": self.starts_with,
            "empty" if self.empty else "not empty": self.empty is not None,
            f"greater than {self.greater_than or 0:g}": self.greater_than is not None,
            f"less than {self.less_than or 0:g}": self.less_than is not None,
        }
        return " and ".join(text for text, given in tests.items() if given) or "any value"


Keep = Annotated[
    Annotated[Values, Tag("[values]")] | Annotated[Rule, Tag("[rule]")],
    Discriminator(lambda given: "[rule]" if isinstance(given, dict | Rule) else "[values]"),
]


def _on_one_truck(groups: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    seen: dict[str, str] = {}
    for group, names in groups.items():
        if not group:
            raise ValueError("a group has no name; give it that of its truck")
        for name in (group, *names):
            if (first := seen.setdefault(name_key(name), group)) != group:
                raise ValueError(
                    f"{name} is in both {first} and {group}, but can leave on only one truck;"
                    " take it out of one"
                )
    return groups


TruckGroups = Annotated[dict[str, Values], AfterValidator(_on_one_truck)]


def _a_week(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(names) not in (0, 5, 6, 7) or not all(names):
        raise ValueError("give five to seven names, from Monday on")
    return names


class FileFormat(Section):
    """Answers to what a file may leave open. None means: decide from the evidence."""

    sheet: str | None = None
    sheets: Values = ()  # several that make up the day together
    encoding: Encoding | None = None
    day_first: bool | None = None
    decimal_mark: Literal[".", ","] | None = None
    decimal_hours: bool | None = None
    twelve_hour_clock: bool | None = None  # 3:00, if that is before the opening, is 15:00
    fill_down: bool | None = None
    hidden_rows: bool | None = None  # whether they count
    duplicates: bool | None = None  # whether a row that is in two exports counts twice
    bin_part: Whole | None = Field(default=None, ge=1, le=20)
    bin_characters: int | None = Field(default=None, ge=1)
    first_stop: bool = False  # the times are of a tour's stops, and it leaves at the first
    time_zone: TimeZone | None = None
    not_weekdays: Values = ()  # a timetable's columns that do not say on which days a truck leaves
    weekday_names: Annotated[Values, AfterValidator(_a_week)] = ()  # a timetable's, from Monday
    weekday_of_shift: bool | None = None  # a timetable's Monday 02:00 is in the night after Monday
    picked_values: Values = ()  # those that mean picked, in a status column; * for any
    open_values: Values = ()  # those that mean still to pick
    ordered_units: str | None = None  # its header, if the picked column counts units
    most_units: Whole | None = Field(default=None, ge=1)  # of a line; more is another measure
    open_lines_only: bool = False  # a line leaves the export once it is picked
