"""A day's shifts and its roster, in minutes per wave."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.clock import WEEKDAYS, Moments, from_wall, seconds_of
from owbp.day.waves import Day, ahead
from owbp.orders import name_key
from owbp.settings import Break, Settings, Shift
from owbp.solver import Floating, Floats, Ints, Mask, Shifts, spread_over_breaks

MOST_TEAMS = 8  # of one shift


def shifts_of(day: Day, settings: Settings) -> tuple[Shift, ...]:
    """Those that name the day's weekday, or else those that name none, or else one for the day."""
    weekday = None if day.weekday is None else WEEKDAYS[day.weekday]
    own = tuple(shift for shift in settings.shifts if weekday in shift.weekdays)
    if not weekday and len({shift.weekdays for shift in settings.shifts}) == 1:
        own = settings.shifts
    whole_day = Shift(name="Whole day", start=day.edge_clocks[0], end=day.edge_clocks[-1])
    return own or tuple(shift for shift in settings.shifts if not shift.weekdays) or (whole_day,)


def has_roster(settings: Settings) -> bool:
    return any(shift.pickers for shift in settings.shifts)


def with_shifts(day: Day, settings: Settings, shifts: Sequence[Shift]) -> tuple[Shift, ...]:
    """The site's shifts, with these in place of the day's."""
    today = shifts_of(day, settings)
    return (*(shift for shift in settings.shifts if shift not in today), *shifts)


def paid_minutes(day: Day, shift: Shift) -> float:
    """From its start to its end, breaks included."""
    start = day.moment(shift.start)
    end = day.wall(start) + ahead(seconds_of(shift.end), seconds_of(shift.start))
    return float(from_wall(end, day.time_zone)[0] - start) / 60


def roster(shifts: Sequence[Shift], zones: Sequence[str]) -> Moments:
    """Zone by shift: the pickers rostered."""
    crews = [{name_key(zone): n for zone, n in shift.pickers.items()} for shift in shifts]
    table = [[crew.get(name_key(zone), 0) for crew in crews] for zone in zones]
    return np.array(table, float).reshape(len(zones), len(shifts))


class Team(NamedTuple):
    """Those pickers of a shift who take their breaks together."""

    shift: int
    breaks: tuple[Break, ...]


@dataclass(frozen=True, eq=False)
class Crews:
    """Who can work on a day: its shifts, their teams, and what they cost."""

    day: Day
    settings: Settings
    zones: tuple[str, ...]
    shifts: tuple[Shift, ...]

    @property
    def breaks(self) -> list[Break]:
        """The site's, and then each shift's own."""
        return [*self.settings.breaks, *(pause for shift in self.shifts for pause in shift.breaks)]

    @property
    def present(self) -> float:
        """The share of those rostered who come."""
        return 1 - self.settings.absence / 100

    @cached_property
    def _during_shift(self) -> list[Moments]:
        day = self.day
        return [day.minutes_during(shift.start, paid_minutes(day, shift)) for shift in self.shifts]

    @cached_property
    def attended(self) -> Mask:
        """Per wave: some shift is there, if only on its break."""
        return self.day.per_wave(np.max(self._during_shift, axis=0)) > 0

    @cached_property
    def teams(self) -> tuple[Team, ...]:
        teams = []
        for number, shift in enumerate(self.shifts):
            choices = [
                self._places(number, pause) for pause in (*self.settings.breaks, *shift.breaks)
            ]
            mixes = list(itertools.product(*filter(None, choices)))
            teams += [Team(number, mix) for mix in mixes[:: -(-len(mixes) // MOST_TEAMS)]]
        return tuple(teams)

    def _places(self, shift: int, pause: Break) -> list[Break]:
        """Where the shift's pickers can take the break. None if it is not in their hours."""

        def minutes_off(place: Break) -> float:
            return float(
                self.day.minutes_during(place.start, place.minutes) @ self._during_shift[shift]
            )

        if pause.staggered:
            inside = [
                p for p in self.day.places_of(pause) if minutes_off(p) >= pause.minutes - 1e-9
            ]
            if inside:
                return inside
        return [pause] if minutes_off(pause) else []

    @cached_property
    def shift_of(self) -> Ints:
        """Per team."""
        return np.array([team.shift for team in self.teams])

    def by_shift(self, per_team: np.ndarray) -> np.ndarray:
        return per_team @ np.eye(len(self.shifts), dtype=np.int64)[self.shift_of]

    @cached_property
    def hours(self) -> Floats:
        """Per team, those that one picker is paid for."""
        return np.array([paid_minutes(self.day, shift) / 60 for shift in self.shifts])[
            self.shift_of
        ]

    @cached_property
    def rates(self) -> Floats | None:
        """Per team, the hourly cost. A shift without one gets the site's, or else the highest."""
        own = [shift.hourly_cost for shift in self.shifts]
        usual = self.settings.hourly_cost
        if usual is None:
            usual = max((rate for rate in own if rate is not None), default=None)
        if usual is None:
            return None
        return np.array([usual if rate is None else rate for rate in own], float)[self.shift_of]

    @property
    def in_money(self) -> bool:
        """Where shifts differ in their hourly cost, it is the cost that is minimised."""
        return self.rates is not None and bool(np.ptp(self.rates))

    @cached_property
    def at_work(self) -> Floats:
        """Team by minute of the day: 1 while it is there and not on a break."""
        day, rows = self.day, []
        for team in self.teams:
            off = [day.minutes_during(pause.start, pause.minutes) for pause in team.breaks]
            working = 1 - np.max([np.zeros_like(day.paused), *off], axis=0)
            rows.append(self._during_shift[team.shift] * working)
        return np.array(rows)

    @cached_property
    def on_shift(self) -> Floats:
        """Team by minute of the day: 1 while it is there, if only on its break."""
        return np.array(self._during_shift)[self.shift_of]

    @cached_property
    def break_minutes(self) -> Floats:
        """Per wave: the site's breaks, and on average those of the shifts that are there."""
        if not any(shift.breaks for shift in self.shifts):
            return self.day.break_minutes
        weights = 1 / np.bincount(self.shift_of)[self.shift_of]
        there, working = weights @ self.on_shift, weights @ self.at_work
        paused = np.where(there > 0, 1 - working / np.maximum(there, 1e-9), self.day.paused)
        return self.day.per_wave(paused).round(9)

    @property
    def working_minutes(self) -> Floats:
        """Per wave, what is left after those."""
        return self.day.wave_minutes - self.break_minutes

    @property
    def picking_minutes(self) -> Floats:
        """What a wave's work is divided by. Work in a wave that is all break takes the break."""
        return np.where(self.working_minutes > 0, self.working_minutes, self.day.wave_minutes)

    @cached_property
    def numbers(self) -> Shifts:
        """For the solver, with a column per team."""
        day, available = self.day, list(map(self.day.per_wave, self.at_work))
        price = self.hours * self.rates if self.in_money and self.rates is not None else self.hours
        return Shifts(np.array(available).T, price, day.working_minutes, self._floating())

    def _floating(self) -> Floating | None:
        floaters = self.settings.floaters
        named = set(map(name_key, floaters.zones))
        zones = np.array([not named or name_key(zone) in named for zone in self.zones])
        if not floaters.pickers or zones.sum() < 2:
            return None
        return Floating(
            floaters.pickers, self.shift_of, zones, floaters.pace, floaters.change_minutes
        )

    @cached_property
    def roster(self) -> Floats:
        """Zone by shift."""
        return roster(self.shifts, self.zones)

    @cached_property
    def has_roster(self) -> Mask:
        """Per zone: some shift says how many are there, be it nobody."""
        named = {name_key(zone) for shift in self.shifts for zone in shift.pickers}
        return np.array([name_key(zone) in named for zone in self.zones], bool)

    def dealt(self, heads: Ints) -> Ints:
        """Zone by team: these pickers by zone and shift, shared evenly over each shift's teams."""
        first, teams = np.searchsorted(self.shift_of, self.shift_of), np.bincount(self.shift_of)
        place, size = np.arange(len(self.teams)) - first, teams[self.shift_of]
        return (heads[:, self.shift_of] + size - 1 - place) // size

    def with_one(self, pickers: Ints, zone: int, shift: int, sign: int) -> Ints:
        """Zone by team: a picker joins the shift's smallest team, or with -1 leaves its largest."""
        teams, other = np.flatnonzero(self.shift_of == shift), pickers.copy()
        other[zone, teams[(sign * pickers[zone, teams]).argmin()]] += sign
        return other

    def with_roster(self, heads: Ints) -> tuple[Shift, ...]:
        """The shifts, with these pickers by zone and shift. Those of other zones stay."""
        zones = set(map(name_key, self.zones))
        return tuple(
            shift.model_copy(
                update={
                    "pickers": {z: n for z, n in shift.pickers.items() if name_key(z) not in zones}
                    | dict(zip(self.zones, crew, strict=True))
                }
            )
            for shift, crew in zip(self.shifts, heads.T.tolist(), strict=True)
        )

    def rostered_teams(self, work: Floats, roster: Ints | None = None) -> Ints:
        """Zone by team: the roster, its breaks staggered to suit this work by zone and wave.

        Another `roster`, by zone and shift, may stand in for that of the settings.
        """
        available = self.numbers.available
        heads = self.roster.astype(np.int64) if roster is None else roster
        teams = [
            spread_over_breaks(available, load, self.shift_of, crew)
            for load, crew in zip(work, heads, strict=True)
        ]
        return np.array(teams, np.int64).reshape(len(self.zones), len(self.teams))
