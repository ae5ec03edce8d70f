"""Shifts and the roster, in minutes per wave."""

from collections.abc import Sequence

import numpy as np

from owbp.clock import Moments, from_wall, seconds_of
from owbp.orders import name_key
from owbp.planning.waves import Day, ahead
from owbp.settings import Settings, Shift
from owbp.solver import Shifts


def shifts_of(day: Day, settings: Settings) -> tuple[Shift, ...]:
    """Without shifts in the settings, one shift works the whole day."""
    whole_day = Shift(name="Whole day", start=day.edge_clocks[0], end=day.edge_clocks[-1])
    return settings.shifts or (whole_day,)


def paid_minutes(day: Day, shift: Shift) -> float:
    """From its start to its end, breaks included."""
    start = day.moment(shift.start)
    end = day.wall(start) + ahead(seconds_of(shift.end), seconds_of(shift.start))
    return float(from_wall(end, day.time_zone)[0] - start) / 60


def available_minutes(day: Day, shifts: Sequence[Shift]) -> Moments:
    """Wave by shift: how long one of its pickers can pick."""
    present = (day.minutes_during(shift.start, paid_minutes(day, shift)) for shift in shifts)
    return np.array([day.per_wave(minutes * (1 - day.paused)) for minutes in present]).T


def shift_numbers(day: Day, settings: Settings) -> Shifts:
    """A picker's price is the shift's paid hours."""
    shifts = shifts_of(day, settings)
    hours = np.array([paid_minutes(day, shift) / 60 for shift in shifts])
    return Shifts(available_minutes(day, shifts), hours, day.working_minutes)


def roster(shifts: Sequence[Shift], zones: Sequence[str]) -> Moments:
    """Zone by shift: the pickers rostered."""
    crews = [{name_key(zone): n for zone, n in shift.pickers.items()} for shift in shifts]
    return np.array([[crew.get(name_key(zone), 0) for crew in crews] for zone in zones], float)


def roster_minutes(day: Day, settings: Settings, zones: Sequence[str]) -> Moments:
    """Zone by wave: the minutes of picking that the roster provides."""
    shifts = shifts_of(day, settings)
    return roster(shifts, zones) @ available_minutes(day, shifts).T
