"""The day and its waves."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from owbp.clock import DAY, WEEKDAYS, Moments, clock_of, day_number, from_wall, seconds_of, to_wall
from owbp.errors import InputError
from owbp.settings import Break, Settings
from owbp.solver import Ints, Mask

UNDATED = dt.date(2001, 1, 1)  # stands in where a file has no dates at all


def ahead(clock: ArrayLike, start: ArrayLike) -> Moments:
    """How long after `start` the clocks next show `clock`: more than 0, at most 24 hours."""
    return DAY - np.subtract(start, clock) % DAY


@dataclass(frozen=True, eq=False)
class Day:
    """`edges` are the moments at which the waves start and end; `date` is None if unknown."""

    date: dt.date | None
    edges: Moments
    paused: Moments  # per minute of the day, the share that is a break
    time_zone: str | None
    weekday: int | None  # from 0 for Monday; a typical day has one, though it has no date
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, date: dt.date | None, settings: Settings, weekday: int | None = None) -> "Day":
        assert settings.day_start, "opening hours are proposed before a day is built"
        zone = settings.time_zone
        start = day_number(date or UNDATED) * DAY + seconds_of(settings.day_start)
        end = start + int(ahead(seconds_of(settings.day_end or settings.day_start), start))
        opens, closes = from_wall([start, end], zone)
        waves, rest = divmod(int(closes - opens) // 60, settings.wave_minutes)
        if not waves:
            raise InputError(
                f"The day from {clock_of(start)} to {clock_of(end)} is shorter than one wave of"
                f" {settings.wave_minutes} minutes. Lengthen the day or shorten the waves."
            )
        warnings = []
        if rest:
            warnings.append(
                f"The last {rest} minutes before {clock_of(end)} are less than a wave and get no"
                " work."
            )

        edges = opens + 60 * settings.wave_minutes * np.arange(waves + 1)
        paused = np.zeros(waves * settings.wave_minutes)
        date = None if date == UNDATED else date
        day = cls(date, edges, paused, zone, date.weekday() if date else weekday)
        for pause in settings.breaks:
            during = day.paused_by(pause)
            paused = np.maximum(paused, during)
            if not during.any():
                warnings.append(f"The break at {pause.start} is outside the opening hours.")
        if paused.min() >= 1:
            raise InputError("The breaks fill the whole day. Shorten them or lengthen the day.")
        return replace(day, paused=paused, warnings=tuple(warnings))

    def moment(self, clock: str) -> float:
        """When the clocks show this: in the 24 hours from the day's start."""
        start = self.wall(self.edges[0])[0]
        return from_wall(start + (seconds_of(clock) - start) % DAY, self.time_zone)[0]

    def nearest(self, clock: str) -> float:
        """Like `moment`, but a time shortly before the day opens is not taken for one after it."""
        moment = self.moment(clock)
        before = self.days_later(moment, -1)[0]
        return before if moment - self.edges[-1] > self.edges[0] - before else moment

    def days_later(self, moments: ArrayLike, days: int) -> Moments:
        """The same clock times on another date, also if the clocks change in between."""
        return from_wall(self.wall(moments) + days * DAY, self.time_zone)

    def has_closed(self, moment: float) -> bool:
        return bool(moment >= self.edges[-1])

    def minutes_during(self, start: str, length: float) -> Moments:
        """Per minute of the day, the share that falls in this daily period."""
        today = self.moment(start)
        yesterday = self.days_later(today, -1)[0]
        minute = np.arange(len(self.paused))
        begins = (np.array([[today], [yesterday]]) - self.edges[0]) / 60
        return (np.clip(begins + length - minute, 0, 1) * (minute >= begins)).max(axis=0)

    def paused_by(self, pause: Break) -> Moments:
        """Per minute of the day, the share of a crew that is on this break."""
        if not pause.staggered:
            return self.minutes_during(pause.start, pause.minutes)
        window = sum(pause.leeway) + pause.minutes
        return self.minutes_during(pause.earliest or pause.start, window) * pause.minutes / window

    def places_of(self, pause: Break) -> list[Break]:
        """The break at each start that takes other minutes from the waves, nearest first."""
        sooner, later = pause.leeway
        since_opening = round((self.moment(pause.start) - self.edges[0]) / 60)
        wave, shifts = round(self.wave_minutes), np.arange(-sooner, later + 1)
        on_an_edge = (since_opening + shifts) % wave == 0
        ends_on_one = (since_opening + shifts + round(pause.minutes)) % wave == 0
        places: dict[bytes, Break] = {}
        for shift in sorted(
            {0, -sooner, later, *shifts[on_an_edge | ends_on_one].tolist()}, key=abs
        ):
            place = pause.moved(shift) if shift else pause
            taken = self.per_wave(self.minutes_during(place.start, pause.minutes))
            if not shift or taken.sum() >= pause.minutes - 1e-9:
                places.setdefault(taken.tobytes(), place)
        return list(places.values())

    def per_wave(self, per_minute: Moments) -> Moments:
        return per_minute.reshape(self.waves, -1).sum(axis=1)

    @property
    def break_minutes(self) -> Moments:
        return self.per_wave(self.paused)

    @property
    def waves(self) -> int:
        return len(self.edges) - 1

    @property
    def wave_minutes(self) -> float:
        return float(self.edges[1] - self.edges[0]) / 60

    @property
    def working_minutes(self) -> Moments:
        """Per wave, what is left after its breaks."""
        return self.wave_minutes - self.break_minutes

    @property
    def picking_minutes(self) -> Moments:
        """What a wave's work is divided by. Work in a wave that is all break takes the break."""
        return np.where(self.working_minutes > 0, self.working_minutes, self.wave_minutes)

    def wall(self, moments: ArrayLike) -> Moments:
        return to_wall(moments, self.time_zone)

    def clocks(self, moments: ArrayLike) -> list[str]:
        return [clock_of(wall) for wall in self.wall(moments)]

    def clock(self, moment: float) -> str:
        return self.clocks([moment])[0]

    def is_on_a_later_day(self, moments: ArrayLike) -> Mask:
        """Whether each is more than 24 hours after the opening, by the clocks."""
        return np.asarray(moments, float) > self.days_later(self.edges[0], 1)

    def weekday_clocks(self, moments: ArrayLike) -> list[str]:
        """`Wed 14:30`, or `+1d 14:30` if the day's own weekday is unknown."""
        walls, own = self.wall(moments), self.weekday
        days = (walls // DAY - self.wall(self.edges[0]) // DAY).astype(int).tolist()
        names = (f"{n:+}d" if own is None else WEEKDAYS[(own + n) % 7][:3] for n in days)
        return [f"{name} {clock_of(wall)}" for name, wall in zip(names, walls, strict=True)]

    def dated_clocks(self, moments: ArrayLike) -> list[str]:
        """With the weekday only where the time alone would be taken for one of this day."""
        both = self.weekday_clocks(moments), self.clocks(moments)
        return list(np.where(self.is_on_a_later_day(moments), *both).tolist())

    @cached_property
    def edge_clocks(self) -> list[str]:
        return self.clocks(self.edges)

    @cached_property
    def labels(self) -> list[str]:
        """Waves are named by their start, which repeats on the night when the clocks go back."""
        starts = self.edge_clocks[:-1]
        return [f"{s} (2nd)" if s in starts[:wave] else s for wave, s in enumerate(starts)]

    def span(self, first: int, last: int | None = None) -> str:
        """`14:00–15:00`, for one wave or several."""
        return f"{self.labels[first]}–{self.edge_clocks[(first if last is None else last) + 1]}"

    def last_ending_by(self, moments: Moments) -> Ints:
        """-1 where no wave ends in time."""
        return np.searchsorted(self.edges[1:], moments, "right") - 1

    def first_starting_from(self, moments: Moments) -> Ints:
        """One past the last wave where none starts that late."""
        return np.searchsorted(self.edges[:-1], moments, "left")
