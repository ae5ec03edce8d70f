"""What a user has brought and chosen, and what follows from it. Nothing is computed twice."""

import datetime as dt
import hashlib
import json
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar, Unpack

from owbp.advice import Scenario
from owbp.day import (
    NO_HINTS,
    PACE_TABLES,
    Hints,
    Workday,
    as_exported_at,
    coming_date,
    current_date,
    prepare,
    proposed_hours_warning,
    site_moment,
    work_on,
)
from owbp.errors import InputError
from owbp.forecast import History, unusual_size, with_history
from owbp.intake import Roles, Source, Table, assign_roles, fitted, read_orders
from owbp.orders import TYPICAL_DAY_SHEET, NoRows, Orders, name_key, natural, no_orders
from owbp.pipeline import PlanRequest, Proposal, solved, unsolved
from owbp.planning import Plan, TooFewDocks, check_docks
from owbp.settings import Result, Settings, inputs
from owbp.solver import Options
from owbp.ui.shell.upload_time import UploadTime

T = TypeVar("T")
NEARLY_ALL = 0.1  # of a day's lines, at most, are still to come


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
    from_now: bool | None = None  # the user's word on whether started waves are left out
    hints: Hints = NO_HINTS
    uploaded: float = field(default_factory=lambda: time.time(), compare=False)
    _known: dict[str, tuple[Any, Any]] = field(default_factory=dict, compare=False, repr=False)

    def _once(self, name: str, given: object, compute: Callable[[], T]) -> T:
        """Copies of a draft share their results, errors included, while the inputs are the same."""
        if name not in self._known or self._known[name][0] != given:
            try:
                self._known[name] = given, compute()
            except InputError as error:
                self._known[name] = given, error
        result = self._known[name][1]
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result

    def copy(self) -> "Draft":
        """An equal draft that shares no later results, for use in another thread."""
        return replace(self, _known=dict(self._known))

    @property
    def reading(self) -> object:
        """All that decides which rows the export has."""
        files = self.content, self.more, self.timetable
        return files, inputs(self.settings, Result.ROWS), self.skip_bad_rows

    @property
    def fingerprint(self) -> str:
        """The same for drafts of one upload that ask for the same plan, also after a restart."""
        choices = self.date, self.skip_bad_rows, self.expects, self.taken_at, self.from_now
        files = self.uploaded, [name for name, _ in self.more], bool(self.timetable)
        moves = [what_if.describe() for what_if in self.adopted]
        given = files, choices, self.hints, moves, inputs(self.settings, Result.PLAN)
        return hashlib.sha256(json.dumps(given, sort_keys=True, default=str).encode()).hexdigest()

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
        given = self.source(), inputs(self.settings, Result.ROWS)
        return self._once("table", given, lambda: self.source().order_table(self.settings))

    def roles(self) -> Roles:
        table = self.table()
        return self._once(
            "roles", table, lambda: assign_roles(table, self.settings.columns, ask=False)
        )

    def orders(self) -> Orders:
        may_be_empty = self.forecast_from or self.settings.file.open_lines_only
        if may_be_empty and isinstance(self.error(Draft.table), NoRows):
            return self._once("orders", None, no_orders)
        settings, table = self.settings, self.table()
        absent = {name_key(header) for header in settings.keep if not table.find(header)}
        given = table, inputs(settings, Result.ORDERS)
        return self._once(
            "orders", given, lambda: read_orders(self.source(), settings, familiar=absent)
        )

    def zones(self) -> list[str]:
        """The export's, or without one those that have a pace."""
        if workday := self.attempt(Draft.workday):
            return list(workday.zones)
        orders = self.attempt(Draft.orders)
        paced = {zone for table in PACE_TABLES for zone in self.settings.value_of(table)}
        names = orders.lines.zone.cat.categories if orders else paced
        return sorted(names, key=natural)

    @property
    def forecast_from(self) -> History | None:
        return self.history if self.history and self.expects and self.history.is_enough else None

    def _prepared(
        self, settings: Settings, date: dt.date | None, empty_day: dt.date | None
    ) -> Workday:
        orders, skip = self.orders(), self.skip_bad_rows
        docks, rest = {"docks": settings.docks}, settings.model_copy(update={"docks": None})
        day = self._once(  # the docks have no say in this, and are the most tried setting
            "exported",
            (orders, rest, date, skip, empty_day),
            lambda: prepare(orders, rest, date, skip_bad_rows=skip, empty_day=empty_day),
        )
        return self._once(
            "docked", (day, docks), lambda: day.with_settings(day.settings.changed(docks))
        )

    def _as_read(self) -> Workday:
        """The export's day. With a history, that gives the hours: half a day would give too few."""
        history = self.forecast_from
        if not (history and history.timed) or self.orders().sheet == TYPICAL_DAY_SHEET:
            return self._prepared(self.settings, self.date, None)
        settings = history.under(self.settings).settings
        empty_day = coming_date(settings, self.uploaded) if self.orders().lines.empty else None
        return self._prepared(settings, self.date, empty_day)

    def upload_time(self, now: float) -> UploadTime:
        """An export without a date is taken to be of the day that is running, or opens next."""
        workday = self._as_read()
        orders, settings, skip = self.orders(), workday.settings, self.skip_bad_rows
        moment = site_moment(settings, self.uploaded)
        if workday.day.date and workday.origin.lacks_dates and not self.date:
            workday = self._once("today", workday, lambda: as_exported_at(moment, workday, orders))
        elif not workday.day.date:
            today = coming_date(settings, self.uploaded)
            proposed = proposed_hours_warning(self.settings, settings)
            dated = partial(work_on, today, orders, settings, moment, skip_bad_rows=skip)
            workday = self._once("today", workday, lambda: dated().noting(*proposed))
        return UploadTime(workday, self.uploaded, now, self.taken_at)

    def can_begin_now(self, now: float) -> bool:
        """Whether these may be the orders of a day that is running."""
        is_real = not self.made_up and self.orders().sheet != TYPICAL_DAY_SHEET
        return is_real and self.upload_time(now).is_running

    def begins_now(self, now: float) -> bool:
        """Whether the plan leaves out the waves that have started."""
        if self.from_now is not None or not self.can_begin_now(now):
            return bool(self.from_now) and self.can_begin_now(now)
        return bool(self.forecast_from) or self.upload_time(now).fits_the_clock(self._as_read())

    def request(self, now: float) -> PlanRequest:
        """What to plan at this Unix time."""
        as_read, history = self._as_read(), self.forecast_from
        whole_day = PlanRequest(self._with_its_size(as_read), what_ifs=self.adopted)
        if self.orders().sheet == TYPICAL_DAY_SHEET or (self.made_up and not history):
            return whole_day
        upload, from_now = self.upload_time(now), self.begins_now(now)
        if not history and (upload.is_over or not (as_read.day.date or from_now)):
            return whole_day
        request = PlanRequest(
            upload.exported if history else self._with_its_size(upload.exported),
            upload.timing(from_now=from_now or upload.is_over),
            what_ifs=self.adopted,
            history=history,
            hints=self.hints,
        )
        is_as_uploaded = not self.taken_at and self.hints == NO_HINTS
        if upload.is_over and is_as_uploaded and self._is_complete(request):
            return whole_day
        return request

    def _with_its_size(self, workday: Workday) -> Workday:
        date = workday.day.date or current_date(workday.settings)
        earlier = self.history and self.history.before(date)
        return workday.noting(*unusual_size(workday, earlier)) if earlier else workday

    def _is_complete(self, request: PlanRequest) -> bool:
        """Whether the history shows an earlier day's export to have nearly all of that day."""
        export, history = request.export, request.history
        assert history

        def judged() -> bool:
            day = with_history(replace(export, timing=request.timing), history)
            return len(export.sets) > 0 and day.expected_lines < NEARLY_ALL * day.sets.lines.sum()

        return self._once("complete", (export, history), judged)

    def _as_uploaded(self) -> Proposal:
        given = (
            self._as_read(),
            self.adopted,
            self.history,
            self.expects,
            self.taken_at,
            self.hints,
            self.from_now,
        )
        return self._once("unsolved", given, lambda: unsolved(self.request(self.uploaded)))

    def workday(self) -> Workday:
        """The day as it was to be planned when it was uploaded."""
        return self._as_uploaded().plan.workday

    def plan(self, now: float, **options: Unpack[Options]) -> Plan:
        """Search for the plan at this Unix time. Another thread does so on a `copy`."""
        request, ready = self.request(now), self._as_uploaded()
        is_the_same = not (request.timing or ready.request.timing)
        return solved(ready if is_the_same else unsolved(request), **options).plan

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

    def dock_error(self) -> InputError | None:
        try:
            check_docks(self.workday())
        except TooFewDocks as error:
            return error
        return None

    def fitted_to(self, settings: Settings) -> "Draft":
        """Under these settings, but for their choices of columns that the file lacks."""
        draft = replace(self, settings=settings).copy()
        table = draft.attempt(Draft.table)
        if not table or table.sheet.name == TYPICAL_DAY_SHEET:  # which is read without them
            return draft
        if (columns := fitted(settings.columns, table)) == settings.columns:
            return draft
        return replace(self, settings=settings.changed({"columns": columns}))
