"""The settings of a site, and the TOML file that holds them."""

import datetime as dt
import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import tomli_w
from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from owbp.clock import DAY, WEEKDAYS, clock_of, seconds_of
from owbp.errors import InputError
from owbp.settings.edits import merged
from owbp.settings.effects import (
    NOTHING,
    ON_ROWS,
    PLANS,
    READING,
    REPLANS,
    TIMES,
    Affects,
    Fixed,
    FromTheExport,
    Result,
    marked,
)
from owbp.settings.reading import Columns, FileFormat, Keep, TruckGroups
from owbp.settings.sections import (
    Clock,
    Dates,
    Encoding,
    Section,
    Share,
    TimeFormat,
    TimeZone,
    Values,
    Weekday,
    Weekdays,
    Whole,
)
from owbp.settings.timetable import Run, TimetableColumns
from owbp.settings.toml_text import parsed
from owbp.words import name_key

FORMAT_VERSION = 1


Aim = Literal["range", "peak", "crew"]
Cost = Annotated[float, Field(ge=0)]
Pace = Annotated[float, Field(ge=0, le=10_000)]
Percent = Annotated[float, Field(ge=1, le=10_000)]
Hours = Annotated[float, Field(gt=0, le=240)]


class Break(Section):
    """With `earliest` or `latest`, it may start anywhere from the one to the other."""

    start: Clock
    minutes: float = Field(gt=0, le=1440)
    earliest: Clock | None = None
    latest: Clock | None = None
    staggered: bool = False  # not everyone has to take it at the same time

    @property
    def leeway(self) -> tuple[int, int]:
        """The minutes by which it may start sooner, and later."""
        start = seconds_of(self.start)
        sooner = start - seconds_of(self.earliest or self.start)
        later = seconds_of(self.latest or self.start) - start
        return sooner % DAY // 60, later % DAY // 60

    @property
    def window(self) -> tuple[str, str]:
        """Its earliest and latest start."""
        return self.earliest or self.start, self.latest or self.start

    @model_validator(mode="after")
    def _in_its_window(self) -> Self:
        if sum(self.leeway) >= 1440:
            raise ValueError(
                f"the break at {self.start} must lie between its earliest and latest start"
            )
        if self.staggered and not any(self.leeway):
            raise ValueError(
                f"to stagger the break at {self.start}, give it an earliest or latest start"
            )
        return self

    def moved(self, minutes: int) -> "Break":
        """With another start in the same window."""
        window = dict(zip(("earliest", "latest"), self.window, strict=True))
        return self.model_copy(
            update={"start": clock_of(seconds_of(self.start) + 60 * minutes), **window}
        )


def _follows_the_roster(settings: "Settings") -> bool:
    return settings.balance_to_roster or settings.fit_to_roster


def _costs_differ(settings: "Settings") -> bool:
    """Only then does a plan prefer one shift to another for its cost."""
    own = {shift.hourly_cost for shift in settings.shifts}
    return len({settings.hourly_cost if cost is None else cost for cost in own}) > 1


def _only_some_have_a_cost(settings: "Settings") -> bool:
    return len({shift.hourly_cost is None for shift in settings.shifts}) > 1


class Shift(Section):
    """`pickers` is the roster: how many work in each zone on this shift."""

    name: Annotated[str, PLANS] = Field(min_length=1)
    start: Clock
    end: Clock
    pickers: Annotated[
        dict[str, Annotated[Whole, Field(ge=0, le=100_000)]],
        Affects(Result.CREWS),
        Affects(Result.PLAN, when=_follows_the_roster),
    ] = {}
    hourly_cost: Annotated[
        Cost | None, Affects(Result.CREWS), Affects(REPLANS.results, when=_costs_differ)
    ] = None
    weekdays: Annotated[tuple[Weekday, ...], PLANS] = ()  # on these, it replaces shifts without any
    breaks: Annotated[tuple[Break, ...], PLANS] = ()  # its own, besides the site's


class Floaters(Section):
    """Pickers who can change zone at the start of a wave. The plan uses up to `pickers` a shift."""

    pickers: Whole = Field(default=0, ge=0, le=1000)
    zones: Values = ()  # none means all
    pace: float = Field(default=1, gt=0, le=1)
    change_minutes: float = Field(default=5, ge=0, le=240)


class Variation(Section):
    """Standard deviations, as shares: of a zone's pace from day to day, and of one order's."""

    day: float = Field(default=0.07, ge=0, le=1)
    order: float = Field(default=0.3, ge=0, le=2)


class BreakRule(Section):
    above_hours: float = Field(ge=0, le=24)
    minutes: float = Field(gt=0, le=480)


class ShiftRules(Section):
    """What proposed shifts keep to. The defaults fit common European rules."""

    shortest_hours: float = Field(default=3, gt=0, le=24)
    longest_hours: float = Field(default=8, gt=0, le=24)
    most_shifts: Whole = Field(default=3, ge=1, le=8)
    allow_gaps: bool = False  # opening hours in which nobody at all is on shift
    breaks: tuple[BreakRule, ...] = (
        BreakRule(above_hours=5.5, minutes=30),
        BreakRule(above_hours=9, minutes=45),
    )


ReleaseField = Literal[
    "order", "zone", "wave", "release", "truck", "dock", "departure", "lines", "version"
]


class Release(Section):
    """The list for the warehouse system. `columns` gives each one's header, in their order."""

    columns: dict[ReleaseField, Annotated[str, Field(min_length=1)]] = Field(
        default={
            name: name.capitalize()
            for name in ("order", "zone", "wave", "release", "truck", "dock")
        },
        min_length=1,
    )
    separator: Literal[",", ";", "|", "tab"] = ","
    time_format: TimeFormat = "%Y-%m-%d %H:%M"
    time_zone: TimeZone | None = None  # if not the site's
    encoding: Encoding = "utf-8"
    guard_formulas: bool = True  # an apostrophe before text that a spreadsheet would calculate


def _named_once(shifts: tuple[Shift, ...]) -> tuple[Shift, ...]:
    names = [(shift.name, day) for shift in shifts for day in set(shift.weekdays) or [""]]
    if len(set(names)) < len(names):
        raise ValueError("two shifts have the same name; rename one")
    return shifts


def _reachable(percent: float | None) -> float | None:
    if percent is not None and percent >= 100:
        raise ValueError(
            "no crew gets every truck away on time on every day, since the pace varies; ask for"
            " less than 100%, such as 98 or 99.5"
        )
    if percent is not None and percent < 50:
        raise ValueError(
            f"a target of {percent:g}% leaves most trucks late; give a percentage from 50 up, such"
            " as 98"
        )
    return percent


def _some_come(percent: float) -> float:
    if not 0 <= percent <= 50:
        raise ValueError("give the percentage of pickers who do not come, from 0 to 50, such as 8")
    return percent


class Settings(Section):
    """Everything about a site that is not in the order export. See docs/settings.md.

    Each field says what it affects, with the markers of `effects.py`.
    """

    day_start: Annotated[Clock | None, TIMES, Fixed("start of the day")] = None
    day_end: Annotated[Clock | None, TIMES] = None
    working_days: Annotated[Weekdays, PLANS, ON_ROWS] = ()  # none means all
    closed: Annotated[Dates, PLANS, ON_ROWS] = ()
    wave_minutes: Annotated[Whole, PLANS, Fixed("wave length")] = Field(default=60, ge=5, le=1440)
    loading_minutes: Annotated[Whole, PLANS] = Field(default=0, ge=0, le=1440)
    docks: Annotated[Whole | None, PLANS] = Field(default=None, ge=1, le=100_000)
    release_share: Annotated[Share | None, PLANS, ON_ROWS] = None
    time_zone: Annotated[TimeZone | None, READING, Fixed("time zone")] = None
    goal: Annotated[Aim, PLANS] = "range"
    method: Annotated[Literal["ils", "paper"], PLANS] = "ils"
    seed: Annotated[Whole, PLANS] = 0
    minutes_per_order: Annotated[dict[str, Pace], PLANS] = {}
    minutes_per_unit: Annotated[dict[str, Pace], PLANS] = {}
    minutes_per_line: Annotated[dict[str, Pace], PLANS] = {}
    performance: Annotated[dict[str, Percent], PLANS] = {}  # at 80, work takes a quarter longer
    variation: Annotated[Variation, PLANS] = Variation()
    split_above: Annotated[float | None, PLANS, ON_ROWS] = Field(default=None, ge=1)
    pick_ahead: Annotated[bool | None, PLANS] = None  # None: only while orders are expected
    extra_visit_minutes: Annotated[float, PLANS] = Field(default=8, ge=0, le=1440)
    hourly_cost: Annotated[Cost | None, Affects(REPLANS.results, _only_some_have_a_cost)] = None
    currency: Annotated[str, NOTHING] = Field(default="", max_length=12)
    on_time: Annotated[float | None, AfterValidator(_reachable), PLANS] = None  # percent of trucks
    absence: Annotated[float, AfterValidator(_some_come), PLANS] = 0  # percent of those rostered
    balance_to_roster: Annotated[bool, PLANS] = False
    fit_to_roster: Annotated[bool, PLANS] = False  # the roster is all there is
    shifts: Annotated[tuple[Shift, ...], AfterValidator(_named_once), REPLANS] = ()
    floaters: Annotated[Floaters, REPLANS] = Floaters()
    shift_rules: Annotated[ShiftRules, NOTHING] = ShiftRules()
    breaks: Annotated[tuple[Break, ...], PLANS] = ()
    timetable: Annotated[tuple[Run, ...], TIMES, ON_ROWS] = ()
    late_orders_wait: Annotated[bool, PLANS, ON_ROWS] = False  # for the next truck
    hours_ahead: Annotated[dict[str, Hours], REPLANS] = {}  # of loading, per zone
    columns: Annotated[Columns, READING, ON_ROWS] = Columns()
    timetable_columns: Annotated[TimetableColumns, READING, ON_ROWS] = TimetableColumns()
    truck_groups: Annotated[TruckGroups, READING, ON_ROWS] = {}
    keep: Annotated[dict[str, Keep], READING, ON_ROWS] = {}
    zone_groups: Annotated[dict[str, Values], READING, ON_ROWS] = {}
    zone_bins: Annotated[dict[str, Values], READING, ON_ROWS] = {}
    file: Annotated[FileFormat, READING, ON_ROWS] = FileFormat()
    release: Annotated[Release, NOTHING] = Release()

    @field_validator("minutes_per_line")
    @classmethod
    def _takes_some_time(cls, paces: dict[str, float], info: ValidationInfo) -> dict[str, float]:
        others = (info.data.get(f"minutes_per_{what}", {}).items() for what in ("order", "unit"))
        timed = {name_key(zone) for table in others for zone, minutes in table if minutes}
        if free := [z for z, minutes in paces.items() if not (minutes or name_key(z) in timed)]:
            raise ValueError(
                f"picking in {free[0]} would take no time; give a number greater than 0, or minutes"
                " per order or per unit"
            )
        return paces

    @classmethod
    def load(cls, source: str | PathLike[str] | bytes) -> Self:
        """Read a settings file, given its path or its content."""
        try:
            document = parsed(source if isinstance(source, bytes) else Path(source).read_bytes())
        except OSError as error:
            raise InputError(f"Cannot open {source!s}: {error.strerror}. Check the path.") from None
        except (tomllib.TOMLDecodeError, UnicodeError) as error:
            raise InputError(
                f"The settings file is not valid TOML: {error}. Correct that line, or save the"
                " file again from the Settings page."
            ) from None
        version = document.pop("version", FORMAT_VERSION)
        if version not in range(1, FORMAT_VERSION + 1):
            raise InputError(
                f"The settings file has format version {version}, and this owbp reads up to"
                f" {FORMAT_VERSION}. Update owbp."
            )
        return cls().changed(document)

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A checked copy. A key like `columns.truck` changes one entry of a table."""
        document = self.model_dump(by_alias=True)
        for key, value in changes.items():
            table, dot, entry = key.partition(".")
            if dot and isinstance(document.get(table), dict):
                document[table] = {**document[table], entry: value}
            else:
                document[key] = value
        return self.checked(document)

    def value_of(self, key: str) -> Any:
        """Of a setting, or with a key like `keep.Status` of one entry of a table."""
        table, dot, entry = key.partition(".")
        return dict(getattr(self, table))[entry] if dot else getattr(self, key)

    def working_day_from(self, date: dt.date) -> dt.date:
        """That date, or the next on which the site is open. For programs: owbp has a `Calendar`."""
        while date in self.closed or WEEKDAYS[date.weekday()] not in (
            self.working_days or WEEKDAYS
        ):
            date += dt.timedelta(1)
        return date

    def changes_from(self, old: Self) -> dict[str, Any]:
        """The settings that differ from the `old` ones, with their values here."""
        return {name: value for name, value in self if value != getattr(old, name)}

    def with_edits(self, old: Self, new: Self) -> Self:
        """A copy with the edits that turned `old` into `new`. A table's other entries stay."""
        return self.checked(dict(merged(self, old, new, [])))

    def to_toml(self) -> str:
        document = self.model_dump(mode="json", exclude_defaults=True, by_alias=True)
        if list(self.release.columns) != list(Release().columns):  # if only in their order
            document.setdefault("release", {})["columns"] = self.release.columns
        return tomli_w.dumps({"version": FORMAT_VERSION, **document})


# What cannot change once a day is published, and what the floor calls it.
FIXED = {name: fixed.called for name, (fixed,) in marked(Settings, Fixed).items()}
WITH_AN_EXPORT = tuple(marked(Settings, FromTheExport))
HOW_TO_READ = tuple(
    name
    for name, says in marked(Settings, Affects).items()
    if READING in says and name not in FIXED
)
