"""What a user has brought and chosen, and what follows from it. Nothing is computed twice."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from owbp.advice import Scenario
from owbp.errors import InputError
from owbp.intake import Roles, Source, Table, assign_roles, fitted, read_orders
from owbp.orders import Orders
from owbp.planning import Workday, prepare
from owbp.settings import Settings

T = TypeVar("T")
READING = {"columns", "keep", "zone_groups", "file", "time_zone"}  # the settings that intake uses


@dataclass(frozen=True)
class Draft:
    settings: Settings = field(default_factory=Settings)
    name: str = ""
    content: bytes | None = field(default=None, repr=False)
    timetable: bytes | None = field(default=None, repr=False)
    date: dt.date | None = None
    skip_bad_rows: bool = False
    adopted: tuple[Scenario, ...] = ()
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

    def source(self) -> Source:
        content, timetable, encoding = (
            self.content or b"",
            self.timetable,
            self.settings.file.encoding,
        )
        alone = self._once("file", encoding, lambda: Source.open(content, None, encoding))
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
        inputs = self.table(), bool(self.settings.timetable)
        return self._once("orders", inputs, lambda: read_orders(self.source(), self.settings))

    def workday(self) -> Workday:
        inputs = self.orders(), self.settings, self.date, self.skip_bad_rows, self.adopted
        return self._once("workday", inputs, self._prepare)

    def _prepare(self) -> Workday:
        workday = prepare(self.orders(), self.settings, self.date, skip_bad_rows=self.skip_bad_rows)
        for scenario in self.adopted:
            note = f"Includes the what-if {scenario.name}: {'; '.join(scenario.describe())}."
            origin = replace(workday.origin, notes=(*workday.origin.notes, note))
            workday = replace(scenario.apply(workday), origin=origin)
        return workday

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
