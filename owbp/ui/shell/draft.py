"""What a user has brought and chosen, and what follows from it. Nothing is computed twice."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from owbp.advice import Scenario
from owbp.errors import InputError
from owbp.forecast import History, PastDay, unusual_size
from owbp.intake import Roles, Source, Table, assign_roles, fitted, read_orders
from owbp.orders import TYPICAL_DAY_SHEET, NoRows, Orders, no_orders
from owbp.planning import NO_HINTS, Hints, Workday, prepare, without_picked
from owbp.settings import Settings, Shift
from owbp.ui.shell.open_day import OpenDay

T = TypeVar("T")
# The settings that intake uses.
READING = {"columns", "keep", "zone_groups", "zone_bins", "file", "time_zone"}


@dataclass(frozen=True)
class Draft:
    settings: Settings = field(default_factory=Settings)
    name: str = ""
    content: bytes | None = field(default=None, repr=False)
    timetable: bytes | None = field(default=None, repr=False)
    more: tuple[tuple[str, bytes], ...] = field(default=(), repr=False)  # files of the same day
    date: dt.date | None = None
    skip_bad_rows: bool = False
    adopted: tuple[Scenario, ...] = ()
    made_up: bool = False  # a sample or a typical day, which must not join the history
    history: History | None = field(default=None, repr=False)
    expects: bool = True  # orders still to come, if the history can tell
    taken_at: str | None = None
    hints: Hints = NO_HINTS
    uploaded: float = field(default_factory=lambda: time.time(), compare=False)
    _known: dict[str, tuple[Any, Any]] = field(default_factory=dict, compare=False, repr=False)

    def _once(self, name: str, inputs: object, compute: Callable[[], T]) -> T:
        """Copies of a draft share their results, errors included, while the inputs are the same."""
        if name not in self._known or self._known[name][0] != inputs:
            try:
                self._known[name] = inputs, compute()
            except InputError as error:
                self._known[name] = inputs, error
        result = self._known[name][1]
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result

    def copy(self) -> "Draft":
        """An equal draft that shares no later results, for use in another thread."""
        return replace(self, _known=dict(self._known))

    def source(self) -> Source:
        content, timetable, encoding = (
            self.content or b"",
            self.timetable,
            self.settings.file.encoding,
        )
        alone = self._once("file", encoding, lambda: Source.open(content, None, encoding))
        for number, (name, file) in enumerate(self.more):
            alone = self._once(
                f"file {number}", (alone, file), partial(alone.with_file, name, file, encoding)
            )
        if timetable is None:
            return alone
        return self._once(
            "both", (alone, timetable), lambda: alone.with_timetable(timetable, encoding)
        )

    def table(self) -> Table:
        inputs = self.source(), self.settings.model_dump(include=READING)
        return self._once("table", inputs, lambda: self.source().order_table(self.settings))

    def roles(self) -> Roles:
        table = self.table()
        return self._once(
            "roles", table, lambda: assign_roles(table, self.settings.columns, ask=False)
        )

    def orders(self) -> Orders:
        if self.forecast_from and isinstance(self.error(Draft.table), NoRows):
            return self._once("orders", None, no_orders)
        settings = self.settings
        inputs = self.table(), bool(settings.timetable), settings.day_start, settings.day_end
        return self._once("orders", inputs, lambda: read_orders(self.source(), self.settings))

    @property
    def forecast_from(self) -> History | None:
        return self.history if self.history and self.expects and self.history.is_enough else None

    def open_day(self, settings: Settings | None = None) -> OpenDay:
        """The export as it stands, perhaps under other settings."""
        settings, history = settings or self.settings, self.forecast_from
        empty_day = None
        if history and history.timed and self.orders().lines.empty:
            empty_day = dt.date.fromtimestamp(self.uploaded)
        inputs = self.orders(), settings, self.date, self.skip_bad_rows, empty_day
        exported = self._once(
            "exported",
            inputs,
            lambda: prepare(
                self.orders(),
                settings,
                self.date,
                skip_bad_rows=self.skip_bad_rows,
                empty_day=empty_day,
            ),
        )
        return OpenDay(exported, self.uploaded, self.taken_at)

    def past_day(self) -> PastDay | None:
        """The export as a day of the history."""
        if self.made_up or self.orders().sheet == TYPICAL_DAY_SHEET:
            return None
        return self.open_day(self.workday().settings if self.forecast_from else None).past_day(
            self.name
        )

    def workday(self) -> Workday:
        inputs = self.orders(), self.settings, self.date, self.skip_bad_rows, self.adopted
        forecast = self.forecast_from, self.taken_at, self.hints
        return self._once("workday", (inputs, forecast), self._prepare)

    def _prepare(self) -> Workday:
        workday = self._expecting() or without_picked(self.open_day().as_it_stands())
        if self.history and not workday.outlook:
            earlier = self.history.before(workday.day.date or dt.date.today())
            workday = workday.noting(*unusual_size(workday, earlier))
        for scenario in self.adopted:
            note = f"Includes the what-if {scenario.name}: {'; '.join(scenario.describe())}."
            workday = scenario.apply(workday).noting(note)
        return workday

    def _expecting(self) -> Workday | None:
        """Hours proposed from half a day's orders would be too short: the history's are taken."""
        if not (history := self.forecast_from) or self.orders().sheet == TYPICAL_DAY_SHEET:
            return None
        settings = history.under(self.settings).settings
        workday = self.open_day(settings).first_workday(history, self.hints)
        return workday if workday.outlook or settings == self.settings else None

    def attempt(self, step: Callable[["Draft"], T]) -> T | None:
        """The result of a step such as `Draft.table`, or None while the input does not allow it."""
        try:
            return None if self.content is None else step(self)
        except InputError:
            return None

    def error(self, step: Callable[["Draft"], object] = workday) -> InputError | None:
        try:
            step(self)
        except InputError as error:
            return error
        return None

    def fitted(self) -> "Draft":
        table = self.attempt(Draft.table)
        return replace(self, settings=fitted(self.settings, table)) if table else self


def beside_the_plan(new: Settings, old: Settings) -> dict[str, object]:
    """Those of the new settings that a plan made with the old ones does not depend on."""

    def without_rosters(settings: Settings) -> list[Shift]:
        return [shift.model_copy(update={"pickers": {}}) for shift in settings.shifts]

    beside: dict[str, object] = {"currency": new.currency, "release": new.release}
    by_hours = new.goal == "crew"
    placed = any(any(p.leeway) and not p.staggered for shift in new.shifts for p in shift.breaks)
    if not by_hours or all(shift.hourly_cost is None for shift in new.shifts):
        beside["hourly_cost"] = new.hourly_cost
    if not by_hours:
        beside["floaters"] = new.floaters
    same_hours = not by_hours or without_rosters(new) == without_rosters(old)
    if same_hours and not (placed or new.balance_to_roster or new.fit_to_roster):
        beside["shifts"] = new.shifts
    return beside
