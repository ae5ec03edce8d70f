"""An export that nobody stands by: which day it is for, and its work on that day."""

import datetime as dt
from dataclasses import dataclass, field

from owbp.clock import DATED, DAY
from owbp.day import (
    Day,
    Workday,
    coming_date,
    current_date,
    prepare,
    site_clock,
    site_moment,
    work_on,
)
from owbp.forecast import History
from owbp.intake import Seen, Source, read_orders
from owbp.layout import Layout
from owbp.orders import NoRows, Orders, no_orders
from owbp.settings import Settings
from owbp.store.exports import Export
from owbp.store.next_version import NewerExport, for_other_days
from owbp.store.plans import OVERTIME, Published


@dataclass(frozen=True, eq=False)
class ArrivedExport:
    file: Export
    skip_bad_rows: bool = False
    seen: Seen = field(default_factory=Seen)
    _read: dict[str, Orders] = field(default_factory=dict)

    def orders(self, settings: Settings, *, may_be_empty: bool = False) -> Orders:
        if len(self.file.sizes) > 1 and settings.file.duplicates is None:
            settings = settings.changed({"file.duplicates": True})  # an order may span two parts
        if (key := settings.to_toml()) not in self._read:
            try:
                source = Source.open(self.file.files, None, settings.file.encoding)
                self._read[key] = read_orders(
                    source,
                    settings,
                    familiar=self.seen.familiar(settings),
                    earlier=self.seen.layouts,
                )
            except NoRows:
                if not (may_be_empty or settings.file.open_lines_only):
                    raise
                self._read[key] = no_orders()
        return self._read[key]

    @property
    def layout(self) -> Layout:
        """As it was read last."""
        return next((orders.layout for orders in reversed(self._read.values())), Layout())

    def is_dated(self, settings: Settings) -> bool:
        lines = self.orders(settings).lines
        return bool(
            (lines.departure >= DATED).any() or lines[["date", "for_day"]].notna().any(axis=None)
        )

    def workday(self, settings: Settings, date: dt.date) -> Workday:
        """That day's work, which may be none."""
        orders, taken = self.orders(settings), site_moment(settings, self.file.taken_at)
        return work_on(date, orders, settings, taken, skip_bad_rows=self.skip_bad_rows)

    def newer(self, settings: Settings, *, may_be_empty: bool) -> NewerExport:
        orders = self.orders(settings, may_be_empty=may_be_empty)
        return NewerExport(self.file.facts, orders, self.skip_bad_rows)

    def next_day(self, settings: Settings, history: History | None, now: float) -> Workday:
        """The first day in the export that is not over."""
        orders = self.orders(settings, may_be_empty=bool(history and history.timed))
        if orders.lines.empty and not history:
            raise NoRows("The export has no rows to plan yet.")
        empty_day = coming_date(settings, now)
        probe = prepare(orders, settings, skip_bad_rows=self.skip_bad_rows, empty_day=empty_day)
        today = current_date(probe.settings, now)
        if not self.is_dated(settings):
            today = coming_date(probe.settings, now)
            workday = self.workday(settings, today)
            later = [date for date in workday.origin.days if date > today]
            return self.workday(settings, min(later)) if later and workday.sets.empty else workday
        if not (coming := [date for date in probe.origin.days if date >= today]):
            raise for_other_days(probe, today)
        return self.workday(settings, min(coming))

    def is_of(self, closed: Published, settings: Settings, now: float) -> bool:
        """Whether it tells how a day has ended. Without dates, the hour and its orders say so."""
        entry = closed.entry
        just_closed = now < entry.closes + min(OVERTIME, (entry.opens + DAY - entry.closes) / 2)
        if not self.is_dated(settings):
            is_numbered = (self.orders(settings).lines.order != "").any()
            can_tell = is_numbered and not settings.file.open_lines_only
            return just_closed and (not can_tell or self.repeats_orders_of(closed, settings))
        all_picked = just_closed and settings.file.open_lines_only
        return all_picked or len(self.workday(settings, entry.date).sets) > 0

    def made_for_an_earlier_day(self, workday: Workday, now: float) -> dt.date | None:
        """The file's date, if it was written before the previous day closed.

        Where the days join, one from just before the opening is for the new day.
        """
        settings = workday.settings
        day = Day.of(current_date(settings, now), settings)
        made = site_moment(settings, self.file.taken_at)
        if made >= min(day.days_later(day.edges[-1], -1)[0], day.edges[0] - OVERTIME):
            return None
        return site_clock(settings, self.file.taken_at).date()

    def repeats_orders_of(self, closed: Published, settings: Settings) -> bool:
        """Whether it mostly has the orders of an earlier day."""
        orders, rows = self.orders(settings).lines.order, closed.plan.workday.origin.rows
        return bool(orders.isin(rows.order[rows.order != ""].unique()).mean() > 0.5)
