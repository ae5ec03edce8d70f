"""The days that what-ifs are judged on."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property

from owbp.advice.scenario import cutoff_fault, named
from owbp.advice.timetable import UsualTruck, timetable_of
from owbp.advice.trial import PlannedDay, Trial
from owbp.advice.what_if import WhatIf
from owbp.clock import date_text
from owbp.day import Workday, as_a_known_day, coming_date
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import name_key
from owbp.planning import docks_needed
from owbp.runner import Cancelled, Runner
from owbp.settings import Settings
from owbp.words import listing

MOST_DAYS = 20
WORKING_WEEK = 5  # fewer days make a week only if a weekday comes twice


@dataclass(frozen=True, eq=False)
class Days:
    """Whole days, oldest first. Each is planned once, when it is first needed."""

    workdays: tuple[Workday, ...]
    today: Workday  # with the site's settings, which every day gets
    _planned: dict[int, PlannedDay] = field(default_factory=dict)

    @classmethod
    def of(cls, today: Workday, history: History | None = None) -> "Days":
        """The history's last days, and today unless it is a typical day or its orders are open.

        They get today's timetable, and where today is picked ahead, so are they.
        """
        date = today.day.date or coming_date(today.settings)
        past = history.under(today.settings).on_timetable(date, today).counted if history else ()
        settings = today.settings.changed({"pick_ahead": today.strategy.picks_ahead})
        days = []
        is_typical = today.day.date is None and today.day.weekday is not None
        if not (past and (today.outlook or is_typical)):
            whole = as_a_known_day(replace(today, sets=today.sets.assign(off_list=False)))
            days = [whole if today.outlook else whole.with_settings(settings)]
        others = [day for day in past if day.date != today.day.date or not days]
        days += [day.workday(settings) for day in others[len(days) - MOST_DAYS :]]
        days.sort(key=lambda day: str(day.day.date))
        return cls(tuple(map(_for_hours, days)), today)

    def __len__(self) -> int:
        return len(self.workdays)

    @property
    def settings(self) -> Settings:
        return self.today.settings

    @property
    def has_entry_times(self) -> bool:
        return any(day.origin.rows.entered.notna().any() for day in self.workdays)

    @property
    def picks_ahead(self) -> bool:
        return self.workdays[-1].strategy.picks_ahead

    @property
    def has_costs(self) -> bool:
        return all(day.crews.rates is not None for day in self.workdays)

    @property
    def has_floaters(self) -> bool:
        return any(day.crews.numbers.floating for day in self.workdays)

    @cached_property
    def rostered(self) -> list[bool]:
        """Per day: the plan is fitted to a roster, and that day has one."""
        fits = self.settings.fit_to_roster
        return [fits and bool(day.crews.has_roster.any()) for day in self.workdays]

    def without_floaters(self) -> "Days":
        if not self.has_floaters:
            return self
        none = {"floaters": {"pickers": 0}}
        days = (day.with_settings(day.settings.changed(none)) for day in self.workdays)
        return Days(tuple(days), self.today)

    @cached_property
    def week(self) -> int:
        """The working days in a week, or 0 if these days are too few to tell."""
        weekdays = {day.day.weekday for day in self.workdays}
        return len(weekdays) if len(self) >= WORKING_WEEK or len(weekdays) < len(self) else 0

    @cached_property
    def timetable(self) -> dict[str, UsualTruck]:
        """Where the times differ by weekday, they are those of today's."""
        timetable = self.today.timetable
        own = [self.today.day.weekday] if timetable.varies(timetable.entries) else []
        return timetable_of(sorted(self.workdays, key=lambda day: day.day.weekday in own))

    def usual(self, name: str) -> UsualTruck | None:
        """The truck of that name, if there is just one."""
        same = (each for each in self.timetable.values() if name_key(each.label) == name_key(name))
        return next(same, None)

    def absent(self, what_if: WhatIf) -> list[str]:
        """The trucks that it names and that run on none of the days."""
        known = set(map(name_key, self.timetable))
        return [
            truck
            for truck in dict.fromkeys(what_if.trucks)
            if name_key(truck) not in known
            and not any(named(day, [truck]).any() for day in self.workdays)
        ]

    def check_trucks(self, what_if: WhatIf) -> None:
        """Raises `InputError` if it names a truck that does not run."""
        faults = []
        for truck in self.absent(what_if):
            near = get_close_matches(truck, self.timetable) or self.timetable
            faults.append(f"No truck is called {truck}. Choose from {listing(near)}.")
        if faults:
            raise InputError(faults)

    def planned(self, runner: Runner) -> list[PlannedDay]:
        def plan(number: int) -> PlannedDay:
            if number not in self._planned:
                day = PlannedDay.of(self.workdays[number], runner)
                if runner.cancelled():  # a search that was cut short must not be kept
                    raise Cancelled
                self._planned.setdefault(number, day)
            return self._planned[number]

        return runner.map(plan, range(len(self)), "Planning each day as it is…")

    def trial(self, day: PlannedDay, what_if: WhatIf) -> Trial:
        """A day that had more trucks due than docks keeps its docks, unless it is to have fewer."""
        usual, had = self.settings.docks, day.workday.settings.docks
        if what_if.docks and usual and had and what_if.docks >= usual:
            what_if = what_if.but(docks=max(what_if.docks, had))
        return day.tried(what_if)

    def trials(self, what_if: WhatIf, runner: Runner) -> list[Trial]:
        """Per day. Raises `InputError`, with the newest day's faults, if one cannot be planned."""

        def attempt(day: PlannedDay) -> Trial | InputError:
            try:
                return self.trial(day, what_if)
            except InputError as error:
                return error

        self._check_times(what_if)
        days = self.planned(runner.part(0, 0.6))
        found = runner.part(0.6, 1).map(attempt, days, "Trying the change on each day…")
        refused = [(d, e) for d, e in zip(days, found, strict=True) if isinstance(e, InputError)]
        if refused:
            raise self._refusal(refused)
        return [trial for trial in found if isinstance(trial, Trial)]

    def _check_times(self, what_if: WhatIf) -> None:
        """On the usual timetable, as a single day never refuses a cut-off that is not written."""
        faults = []
        for truck in self.timetable.values():
            later, leaves = truck.moved_by(what_if)
            cutoff, departure = truck.cutoff + later, truck.departure + leaves
            if later > leaves and cutoff > departure and not truck.is_among(what_if.dropped):
                faults.append(cutoff_fault(truck.label, *map(truck.clock, (cutoff, departure))))
        if faults:
            raise InputError(faults)

    def _refusal(self, refused: Sequence[tuple[PlannedDay, InputError]]) -> InputError:
        day, error = max(reversed(refused), key=lambda each: getattr(each[1], "needed", 0))
        if len(self) == 1 or not (date := day.workday.day.date):
            return error
        when = f"This is on {date_text(date)}; it fails on {len(refused)} of {len(self)} days."
        return InputError([*error.faults, when])


def _for_hours(day: Workday) -> Workday:
    docks = day.settings.docks and max(day.settings.docks, docks_needed(day))
    changes = {"goal": "crew", "fit_to_roster": False, "on_time": None, "docks": docks}
    return day.with_settings(day.settings.changed(changes))
