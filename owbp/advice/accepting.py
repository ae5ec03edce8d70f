"""A yes that sticks: a what-if's clock times as entries of the site's timetable."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from owbp.advice.days import JudgedDays
from owbp.advice.timetable import A_DAY, UsualTruck
from owbp.advice.what_if import WhatIf
from owbp.clock import DAY, WEEKDAYS, clock_of, date_of, date_text, day_number, seconds_of
from owbp.day import Leaving, Runs, Timetable, turning_days
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.settings import Run, Settings, day_numbers

Week = list[Runs]  # a truck's runs on each weekday, from Monday


class Period(NamedTuple):
    since: dt.date
    until: dt.date | None = None


def for_the_timetable(what_if: WhatIf) -> WhatIf:
    """The part of a what-if in clock times that a timetable can hold.

    It has one cut-off for all of a truck's lines. And a truck runs for as long as it has orders.
    """
    whole = (
        t.model_copy(update={"cutoff": None, "lines": None}) if t.lines else t
        for t in what_if.times
    )
    route = what_if.route if what_if.route and what_if.route.departure else None
    return WhatIf(route=route).with_times(*whole)


def accepted(
    days: JudgedDays, what_if: WhatIf, period: Period, settings: Settings
) -> tuple[Run, ...]:
    """The timetable of these settings, in which the trucks have their new times in that period."""
    if period.until and period.until < period.since:
        raise InputError(
            f"It would end on {date_text(period.until)}, before it begins. Choose a later end."
        )
    promised = for_the_timetable(days.in_clock_times(what_if))
    days.check_times(promised)
    entries = list(settings.timetable)
    for name in dict.fromkeys(truck.name for truck, *_ in days.moved_by(promised)):
        own = [run for run in entries if name_key(run.truck) == name_key(name)]
        place = entries.index(own[0]) if own else len(entries)
        entries = [run for run in entries if run not in own]
        entries[place:place] = _Rewriting(days, promised, name, settings).entries(own, period)
    if route := promised.route:
        usual = days.weekdays_for(route)
        weekdays = day_numbers(route.weekdays) or (usual if usual < days.weekdays else ())
        times = {"departure": route.departure, "cutoff": route.cutoff}
        entries.append(_run(route.name, period, weekdays=sorted(weekdays), **times))
    return tuple(entries)


def _run(truck: str, period: Period, weekdays: Sequence[int], **more: object) -> Run:
    names = [WEEKDAYS[day] for day in weekdays]
    dates = {"from": period.since, "until": period.until}
    return Run.checked({"truck": truck, "weekdays": names, **dates, **more})


class _Rewriting(NamedTuple):
    """One truck's entries."""

    days: JudgedDays
    what_if: WhatIf
    name: str
    settings: Settings

    def entries(self, old: list[Run], period: Period) -> list[Run]:
        """Those that began earlier stay. From then on, each stretch of dates gets what it lacks."""
        entries = [run for run in old if not run.since or run.since < period.since]
        first, last = day_number(period.since), period.until and day_number(period.until)
        turns = turning_days(self._timetable(old).entries.get(name_key(self.name), ()))
        starts = sorted(
            {first, *(int(day) for day in turns if day > first), *([last + 1] if last else [])}
        )
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            stretch = Period(date_of(start), date_of(end - 1) if end else None)
            wanted = self._week(old, start)
            if not last or start <= last:
                wanted = [self._with_new_times(runs, day) for day, runs in enumerate(wanted)]
            # Where the departures stay, cut-offs alone will do and leave them to their source.
            for more in (
                [],
                self._written(wanted, stretch, cutoffs_only=True),
                self._written(wanted, stretch),
            ):
                if _times(self._week([*entries, *more], start)) == _times(wanted):
                    break
            entries += more
        return entries

    def _timetable(self, entries: Sequence[Run]) -> Timetable:
        settings = self.settings.model_copy(update={"timetable": tuple(entries)})
        return Timetable.of(settings, self.days.timetable.from_file)

    def _week(self, entries: Sequence[Run], day: int) -> Week:
        timetable, monday = (
            replace(self._timetable(entries), as_of=day),
            day - date_of(day).weekday(),
        )
        return [timetable.runs(name_key(self.name), monday + weekday) for weekday in range(7)]

    def _with_new_times(self, runs: Runs, weekday: int) -> Runs:
        """Where the exports give the departures, a truck that leaves twice needs them written."""
        rows = [t for t in self.days.trucks.values() if name_key(t.name) == name_key(self.name)]
        own = [t for t in rows if weekday in t.weekdays or not t.weekdays]
        if any(run.departure is not None for run in runs):
            return tuple(self._changed(run, _leaving_with(run, own or rows)) for run in runs)
        run = runs[0] if runs else Leaving(name_key(self.name))
        if len(rows) == 1:
            own = rows
        if len(own) > 1:
            written = (run._replace(departure=_seconds(t, t.departure)) for t in own)
            return tuple(map(self._changed, written, own))
        changed = tuple(self._changed(run, truck) for truck in own)
        return changed if changed and changed[0].has_a_time else runs

    def _changed(self, run: Leaving, truck: UsualTruck | None) -> Leaving:
        if not truck:
            return run
        cutoff, departure = truck.under(self.what_if)
        if departure != truck.departure:
            run = run._replace(departure=_seconds(truck, departure))
        if cutoff != truck.cutoff:
            run = run._replace(cutoff=_seconds(truck, cutoff))
        if run.cutoff_days_before:
            dates = [(truck.opens // 60 + time) // A_DAY for time in (truck.cutoff, cutoff)]
            run = run._replace(
                cutoff_days_before=max(run.cutoff_days_before + dates[0] - dates[1], 0)
            )
        return run

    def _written(self, week: Week, stretch: Period, *, cutoffs_only: bool = False) -> list[Run]:
        """The week as entries. The most usual runs name no weekdays, if every weekday has some."""
        groups: dict[Runs, list[int]] = {}
        for weekday, runs in enumerate(week):
            groups.setdefault(runs, []).append(weekday)
        plain = [runs for runs in groups if not any(run.weekdays for run in runs)]
        usual = max(plain, key=lambda runs: len(groups[runs]), default=None) if all(week) else None

        def written(run: Leaving, weekdays: Sequence[int]) -> Iterator[Run]:
            times = {"departure": None if cutoffs_only else run.departure, "cutoff": run.cutoff}
            clocks = {name: clock_of(time) for name, time in times.items() if time is not None}
            facts = {
                name: bool(value) if name in ("pick_day_before", "dock") else int(value)
                for name, value in run.facts.items()
                if not cutoffs_only or name == "cutoff_days_before"
            }
            if clocks or facts:
                yield _run(self.name, stretch, weekdays, **clocks, **facts)

        return [
            entry
            for runs, weekdays in groups.items()
            for run in runs
            for entry in written(run, () if runs == usual else weekdays)
        ]


def _seconds(truck: UsualTruck, minutes: int) -> int:
    return seconds_of(truck.clock(minutes))


def _leaving_with(run: Leaving, trucks: Sequence[UsualTruck]) -> UsualTruck | None:
    """The row that has the run's departure. A run of another season may have none."""
    leaves = (run.departure or 0) % DAY
    return next((truck for truck in trucks if _seconds(truck, truck.departure) == leaves), None)


def _times(week: Week) -> list[set[Leaving]]:
    """What the runs say, whichever entries they come from."""
    plain: dict[str, Any] = {"weekdays": frozenset(), "since": None, "until": None}
    return [{run._replace(**plain) for run in runs} for runs in week]
