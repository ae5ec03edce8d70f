"""An export that nobody stands by: which day it is for, and its work on that day."""

import datetime as dt
from dataclasses import dataclass, field

from owbp.clock import DATED, DAY, date_text
from owbp.errors import InputError
from owbp.forecast import History
from owbp.intake import Source, read_orders
from owbp.orders import NoRows, Orders, no_orders
from owbp.planning import Workday, entered_before, prepare
from owbp.settings import Settings
from owbp.shift import current_date, on_date, site_moment
from owbp.store.exports import Export
from owbp.store.plans import OVERTIME, Published
from owbp.words import listing

STRAY_SECONDS = 300  # by which the clocks of two systems may differ


class Older(InputError):
    """The export is from before what the plan already has."""


@dataclass(frozen=True, eq=False)
class Reading:
    export: Export
    skip_bad_rows: bool = False
    _read: dict[str, Orders] = field(default_factory=dict)

    def orders(self, settings: Settings, *, may_be_empty: bool = False) -> Orders:
        if (key := settings.to_toml()) not in self._read:
            try:
                source = Source.open(self.export.content, None, settings.file.encoding)
                self._read[key] = read_orders(source, settings)
            except NoRows:
                if not (may_be_empty or settings.file.open_lines_only):
                    raise
                self._read[key] = no_orders()
        return self._read[key]

    def is_dated(self, settings: Settings) -> bool:
        lines = self.orders(settings).lines
        return bool(
            (lines.departure >= DATED).any() or lines[["date", "for_day"]].notna().any(axis=None)
        )

    def workday(self, settings: Settings, date: dt.date) -> Workday:
        """That day's work, which may be none."""
        orders = self.orders(settings)
        workday = prepare(orders, settings, date, skip_bad_rows=self.skip_bad_rows, empty_day=date)
        if (orders.lines.entered < DATED).any():
            taken = site_moment(settings, self.export.taken_at)
            workday = entered_before(workday, taken + STRAY_SECONDS)
        return workday

    def for_plan(self, base: Published, settings: Settings) -> Workday:
        """The work of a day that is published, perhaps away from its orders' own date."""
        date, own = base.entry.date, base.orders_date
        workday = self.workday(settings, date)
        days = workday.origin.days
        if own and date not in days and own in days:
            return on_date(self.workday(settings, own), date)
        all_picked = settings.file.open_lines_only and not (days and max(days) < date)
        if workday.sets.empty and not all_picked:
            raise _for_other_days(workday, date)
        return workday

    def next_day(self, settings: Settings, history: History | None, now: float) -> Workday:
        """The first day in the export that is not over."""
        orders = self.orders(settings, may_be_empty=bool(history and history.timed))
        if orders.lines.empty and not history:
            raise NoRows("The export has no rows to plan yet.")
        empty_day = dt.date.fromtimestamp(now)
        probe = prepare(orders, settings, skip_bad_rows=self.skip_bad_rows, empty_day=empty_day)
        today = current_date(probe.day, site_moment(settings, now))
        if not self.is_dated(settings):
            return self.workday(settings, today)
        if not (coming := [date for date in probe.origin.days if date >= today]):
            raise _for_other_days(probe, today)
        return self.workday(settings, min(coming))

    def is_of(self, closed: Published, settings: Settings, now: float) -> bool:
        """Whether it tells how a day has ended. Without dates, only the hour can say so."""
        entry = closed.entry
        just_closed = now < entry.closes + min(OVERTIME, (entry.opens + DAY - entry.closes) / 2)
        if not self.is_dated(settings):
            return just_closed
        all_picked = just_closed and settings.file.open_lines_only
        return all_picked or len(self.workday(settings, entry.date).sets) > 0

    def repeats_orders_of(self, closed: Published, settings: Settings) -> bool:
        """Whether an export without dates mostly has the orders that an earlier day has picked."""
        orders, rows = self.orders(settings).lines.order, closed.plan.workday.set_rows
        known = orders.isin(rows.order[rows.order != ""].unique())
        return not self.is_dated(settings) and known.mean() > 0.5


def _for_other_days(workday: Workday, wanted: dt.date) -> InputError:
    if not (days := workday.origin.days):
        return InputError("No row is left to plan. Check the columns and the row filter.")
    kind = Older if max(days) < wanted else InputError
    return kind(
        f"It has the orders of {listing(map(date_text, days), 3)}, and none for"
        f" {date_text(wanted)}. Export that day's orders."
    )
