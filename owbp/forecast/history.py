"""A site's earlier days, and which of them count."""

import datetime as dt
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from owbp.clock import DAY, date_of, date_text, day_number
from owbp.day import Calendar, Freshness, Runs, Timetable, Workday
from owbp.forecast.past_day import PastDay, joined, weekly
from owbp.forecast.retiming import Rules, retimed
from owbp.forecast.usual_work import completed, lacking_notes
from owbp.layout import Layout, overview
from owbp.notes import Rank, Topic, aside, note
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import count, listing

MOST_DAYS = 731
FEWEST_DAYS = 3
MISSING = 0.1  # of a day's usual lines: an export that cannot have more than this is not whole
COMPARED = 15  # whole days that tell what is usual


@dataclass(frozen=True, eq=False)
class History:
    """`days` are in order of date. `settings` has opening hours."""

    days: tuple[PastDay, ...]
    settings: Settings
    notes: tuple[str, ...] = ()
    layout: Layout = field(default_factory=Layout)  # of the files that it has just been read from
    timetable: Runs = ()  # of a newer export's second sheet or file

    @classmethod
    def of(
        cls, copies: Iterable[PastDay], settings: Settings, notes: Iterable[str] = ()
    ) -> "History":
        """A date may be there several times. Only the last two years are kept."""
        by_date: dict[dt.date, list[PastDay]] = {}
        for copy in copies:
            by_date.setdefault(copy.date, []).append(copy)
        dates, said = sorted(by_date), list(notes)
        kept = [date for date in dates if (dates[-1] - date).days < MOST_DAYS]
        if old := len(dates) - len(kept):
            said.append(f"Only the last two years are used: {count(old, 'day')} left out.")
        days = tuple(joined(by_date[date]) for date in kept)
        return cls(days, settings, tuple(dict.fromkeys(said))).under(settings)

    def under(self, settings: Settings) -> "History":
        """With these settings. If they lack opening hours, those of the history are taken."""
        if self.days and not settings.day_start:
            start, end = max(self.days, key=lambda day: (not day.live, day.date)).hours
            settings = settings.changed({"day_start": start, "day_end": settings.day_end or end})
        return self if settings == self.settings else replace(self, settings=settings)

    def timetable_with(self, today: Workday | None) -> Timetable:
        """That of the settings, over the second sheet or file's of `today` or of its last day."""
        from_file = weekly((today and today.origin.timetable) or self.timetable)
        last = self.days[-1].timetable if self.days else ()
        return Timetable.of(self.settings, from_file or last)

    def on_timetable(self, date: dt.date | None, today: Workday | None = None) -> "History":
        """Its days under the settings' calendar, and under the timetable as it stands on that date.

        Without a date each day takes its own. Days get the work that they lack.
        """
        settings, timetable = self.settings, self.timetable_with(today)
        groups = tuple(
            (name_key(t), g) for g, trucks in settings.truck_groups.items() for t in trucks
        )
        days = self.days
        if timetable.entries or groups or timetable.calendar.has_closed_days:
            timetable = timetable.standing_on(date) if date else timetable
            rules = Rules(timetable, groups, settings.late_orders_wait, Freshness.of(settings))
            days = retimed(days, rules)
        days = completed(days, settings, today)
        return self if days is self.days else _with_days(self, days)

    def before(self, date: dt.date) -> "History":
        days = tuple(day for day in self.days if day.date < date)
        return self if len(days) == len(self.days) else replace(self, days=days)

    @cached_property
    def partial(self) -> frozenset[dt.date]:
        """Days whose export began or ended while their orders were coming in.

        A weekday that was brought several times and ends early each time is a short day.
        """
        whole = _to_the_end(self.days)
        for weekday in sorted(set(range(7)) - {day.date.weekday() for day in whole}):
            own = [day for day in self.days if day.date.weekday() == weekday and not day.live]
            whole += _to_the_end(own) if len(own) > 1 else []
        others = [day for day in whole if day.seen_from < 0][:COMPARED]
        return frozenset(day.date for day in self.days) - {
            day.date for day in whole if not _begins_late(day, others)
        }

    @cached_property
    def counted(self) -> tuple[PastDay, ...]:
        return tuple(
            day
            for day in self.days
            if (day.date not in self.partial if day.counts is None else day.counts)
        )

    @property
    def is_enough(self) -> bool:
        """To forecast from. Days that joined by themselves are used once there are a few."""
        return any(not day.live for day in self.days) or len(self.timed) >= FEWEST_DAYS

    @cached_property
    def timed(self) -> tuple[PastDay, ...]:
        """The days that count and that say when their lines came in."""
        return tuple(day for day in self.counted if day.has_entry_times)

    @property
    def picks_ahead(self) -> bool:
        """Whether the settings say so, and its days tell when their lines came in."""
        return bool(self.settings.pick_ahead and self.timed)

    def next_working_day(self) -> dt.date:
        """The first after its last day. Unless the settings name weekdays, its own days tell."""
        calendar, weekdays = Calendar.of(self.settings), {d.date.weekday() for d in self.counted}
        if not self.settings.working_days:
            weekdays |= set(range(5 if len(self.counted) < 5 else 0))
            calendar = replace(calendar, weekdays=frozenset(weekdays))
        return date_of(calendar.open_from(day_number(self.counted[-1].date) + 1))

    @property
    def warnings(self) -> tuple[str, ...]:
        columns = overview(self.layout.splits, "counted")
        warnings = [*self.notes, *(f"In the history: {text}" for text in columns)]
        brought = (day for day in self.days if day.counts is None and not day.live)
        if half := [day for day in brought if day.date in self.partial]:
            warnings.append(
                aside(f"Left out of the history, as only part of a day: {_dates(half)}.")
            )
        sizes: dict[int, list[float]] = {}
        for day in self.counted:
            sizes.setdefault(day.date.weekday(), []).append(day.lines)
        usual = {weekday: statistics.median(lines) for weekday, lines in sizes.items()}
        if thin := [day for day in self.counted if day.lines < 0.2 * usual[day.date.weekday()]]:
            warnings.append(
                note(
                    f"These days have very few lines and lower the averages: {_dates(thin)}.",
                    Rank.MINOR,
                    Topic.HISTORY,
                )
            )
        return (*warnings, *lacking_notes(self.counted, self.settings))


@lru_cache(maxsize=2)  # so that what is worked out from the result is found again
def _with_days(history: History, days: tuple[PastDay, ...]) -> History:
    return replace(history, days=days)


def _dates(days: list[PastDay]) -> str:
    return listing((date_text(day.date) for day in days), 4)


def _lacks(day: PastDay, others: list[PastDay], since: float, until: float) -> bool:
    """Whether other days get much in a period of which this day's export shows nothing."""
    missing = statistics.median(other.share_between(since, until) for other in others)
    smaller = day.lines < statistics.median(other.lines for other in others)
    return missing > (MISSING if smaller else 2 * MISSING)


def _to_the_end(days: Iterable[PastDay]) -> list[PastDay]:
    """Those whose export does not end early, beside the days that are seen for longer."""
    whole: list[PastDay] = []
    for day in sorted(days, key=lambda day: (day.seen_until, day.date), reverse=True):
        if not _ends_early(day, whole[:COMPARED]):
            whole.append(day)
    return whole


def _ends_early(day: PastDay, whole: list[PastDay]) -> bool:
    if day.seen_until > 2 * DAY:
        return False
    others = [other for other in whole if other.has_entry_times]
    if len(others) >= 2 and day.has_entry_times:
        return _lacks(day, others, day.seen_until, 3 * DAY)
    entries = day.entries
    closes = entries.cutoff.fillna(entries.departure if day.has_entry_times else -DAY)
    return (
        day.live
        and (closes > day.seen_until).groupby(entries.truck, observed=True).any().mean() > MISSING
    )


def _begins_late(day: PastDay, others: list[PastDay]) -> bool:
    return (
        day.seen_from >= 0 and len(others) >= 3 and _lacks(day, others, -365 * DAY, day.seen_from)
    )
