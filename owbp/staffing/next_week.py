"""Next week's crew for the target, per day, zone and shift."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from owbp.clock import day_number
from owbp.day import Calendar, Crews, Day, shifts_of
from owbp.errors import InputError
from owbp.forecast import (
    History,
    PastDay,
    TypicalDay,
    WeekVolume,
    days_of,
    odd_days,
    typical_day,
    week_volume,
    weekdays_of,
)
from owbp.orders import name_key, natural
from owbp.planning import Pay
from owbp.runner import Runner
from owbp.service import Obstacle, TargetCrew, VolumeScale, obstacles, target_of
from owbp.settings import Settings
from owbp.solver import Ints
from owbp.staffing.gaps import gaps
from owbp.staffing.standing_crew import PreparedDay, StandingCrew, crew_for_target, pay_of
from owbp.staffing.weekly_shifts import with_weekdays

PATTERNS = 8  # the latest days of a weekday, whose trucks and orders the crew is tried on


class Wishes(NamedTuple):
    """What the manager knows of the week, or wants of its crew."""

    uplift: float = 0.0  # 0.2: a fifth more orders than the history points to
    same_crew: bool = False  # on all days that have the same shifts


@dataclass(frozen=True, eq=False)
class UsualDay:
    """A date of the week, and the latest days of its weekday."""

    date: dt.date
    typical: TypicalDay  # their mean
    past: tuple[PreparedDay, ...]


@dataclass(frozen=True, eq=False)
class UsualWeek:
    """What the history says of a week, whoever works it."""

    history: History
    monday: dt.date
    volume: WeekVolume
    days: tuple[UsualDay, ...]  # those whose weekday has a typical day, closed or not
    odd: tuple[PastDay, ...]  # left out

    @property
    def picks_ahead(self) -> bool:
        return self.history.picks_ahead


@dataclass(frozen=True, eq=False)
class DayCrew:
    date: dt.date
    typical: TypicalDay  # at that week's volume
    crews: Crews
    found: TargetCrew
    on_time: float  # on this weekday, which may share its crew with others
    obstacles: tuple[Obstacle, ...]  # if they take over half of the late trucks allowed

    @property
    def heads(self) -> Ints:
        """Zone by shift."""
        return self.crews.by_shift(self.found.pickers)

    @cached_property
    def pay(self) -> Pay:
        return pay_of(self.crews, self.found.pickers)

    @property
    def gaps(self) -> tuple[str, ...]:
        """The opening hours in which none of this crew is on shift."""
        return gaps(self.crews, self.heads.sum(axis=0) > 0)


@dataclass(frozen=True, eq=False)
class NextWeek:
    usual: UsualWeek
    settings: Settings
    wishes: Wishes
    weekdays: tuple[DayCrew, ...]  # closed or not

    @property
    def target(self) -> float:
        """In percent."""
        return target_of(self.settings)

    @property
    def days(self) -> tuple[DayCrew, ...]:
        """Those on which the site is open."""
        return tuple(day for day in self.weekdays if day.date not in self.closed)

    @property
    def closed(self) -> list[dt.date]:
        is_open = Calendar.of(self.settings).is_open
        return [day.date for day in self.weekdays if not is_open(day_number(day.date))]

    @property
    def on_time(self) -> float:
        """Over the trucks of the open days."""
        trucks = [day.typical.trucks for day in self.days]
        away = sum(n * day.on_time for n, day in zip(trucks, self.days, strict=True))
        return away / sum(trucks) if trucks else 1.0

    def under(self, settings: Settings) -> "NextWeek":
        """With settings that differ only in what changes no crew, such as the hourly cost."""
        prices = {"hourly_cost": settings.hourly_cost}
        crews = (replace(d.crews, settings=d.crews.settings.changed(prices)) for d in self.weekdays)
        days = (replace(day, crews=own) for day, own in zip(self.weekdays, crews, strict=True))
        return replace(self, settings=settings, weekdays=tuple(days))

    def as_roster(self, site: Settings) -> Settings:
        """The site with these crews as its roster, which its plans are then fitted to.

        If the crews count on picking ahead, that becomes the site's rule.
        """
        own = {day.date.weekday(): day.crews.with_roster(day.heads) for day in self.weekdays}
        roster = {"shifts": with_weekdays(site.shifts, own), "fit_to_roster": True}
        return site.changed(roster | ({"pick_ahead": True} if self.usual.picks_ahead else {}))


def usual_week(history: History, monday: dt.date, runner: Runner) -> UsualWeek:
    """The week from this Monday, under the timetable as it will stand on each day."""
    odd = tuple(odd_days(history.on_timetable(monday)))
    is_odd = {day.date for day in odd}.__contains__
    plain = replace(history, days=tuple(day for day in history.days if not is_odd(day.date)))
    dates = [monday + dt.timedelta(weekday) for weekday in range(7)]
    pasts = {date: plain.on_timetable(date) for date in dates}
    if not (dates := [date for date in dates if date.weekday() in weekdays_of(pasts[date])]):
        raise InputError("No working day occurs twice in the history. Add more weeks of orders.")
    settings = history.settings.changed({"pick_ahead": history.picks_ahead})
    latest = {date: days_of(pasts[date], date.weekday())[-PATTERNS:] for date in dates}
    every = [day for days in latest.values() for day in days]
    prepared = runner.map(
        lambda day: PreparedDay.of(day, settings, runner), every, "Going through the last weeks…"
    )
    ready = dict(zip(every, prepared, strict=True))
    days = tuple(
        UsualDay(
            date,
            typical_day(pasts[date], date.weekday(), by_entry=history.picks_ahead),
            tuple(ready[day] for day in latest[date]),
        )
        for date in dates
    )
    return UsualWeek(history, monday, week_volume(pasts[dates[0]], monday), days, odd)


def staff_week(usual: UsualWeek, settings: Settings, wishes: Wishes, runner: Runner) -> NextWeek:
    """On the shifts of the settings, or else on one for the day. Floaters count in a zone."""
    together: dict[object, list[UsualDay]] = {}
    for day in usual.days:
        shifts = _crews(settings, [day]).shifts
        alike = tuple((s.name, s.start, s.end, s.breaks, s.hourly_cost) for s in shifts)
        together.setdefault(alike if wishes.same_crew else day.date, []).append(day)
    found = runner.map(
        lambda days: _day_crews(usual, days, settings, wishes, runner),
        list(together.values()),
        "Working out next week's crew…",
    )
    weekdays = sorted((day for days in found for day in days), key=lambda day: day.date)
    return NextWeek(usual, settings, wishes, tuple(weekdays))


def _crews(settings: Settings, days: Sequence[UsualDay]) -> Crews:
    """Those of the first day, for the zones of all."""
    settings = settings.changed({"time_zone": None, "floaters": {}})
    zones = {name_key(z): z for day in days for past in day.past for z in past.workday.zones}
    zones |= {name_key(zone): zone for day in days for zone in day.typical.sets.zone.unique()}
    day = Day.of(days[0].date, settings)
    return Crews(
        day, settings, tuple(sorted(zones.values(), key=natural)), shifts_of(day, settings)
    )


def _day_crews(
    usual: UsualWeek, days: list[UsualDay], settings: Settings, wishes: Wishes, runner: Runner
) -> list[DayCrew]:
    """One crew for these days. Each earlier day is brought to the week's volume, with its doubt."""
    more, target = 1 + wishes.uplift, target_of(settings)
    pairs = [(day, past) for day in days for past in day.past]
    lines = [usual.volume.counted_on * more * day.typical.lines for day, _ in pairs]
    volumes = [
        VolumeScale(wanted / past.workday.ordered_lines, usual.volume.doubt)
        for wanted, (_, past) in zip(lines, pairs, strict=True)
    ]
    standing = StandingCrew(_crews(settings, days), [past for _, past in pairs], runner, volumes)
    search, crews = standing.search, []
    found = crew_for_target(search, target)
    for day in days:
        own = [drawn for drawn, (of, _) in zip(search.days, pairs, strict=True) if of is day]
        in_the_way = [
            each
            for drawn in (own if 2 * (1 - found.ceiling) > 1 - target / 100 else ())
            for each in obstacles(drawn, standing.crews)
        ]
        crews.append(
            DayCrew(
                day.date,
                day.typical.times(usual.volume.likely * more),
                _crews(settings, [day, *days]),
                found,
                search.on_days(own).on_time(found.pickers) if days[1:] else found.on_time,
                tuple(in_the_way),
            )
        )
    return crews
