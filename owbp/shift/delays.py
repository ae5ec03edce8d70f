"""A truck's delay, as a supervisor types it."""

import re

import numpy as np

from owbp.errors import InputError
from owbp.planning import Workday

MOST_MINUTES = 12 * 60  # either way, which also tells 14:30 from a number such as 1430


def delay_minutes(workday: Workday, truck: int, typed: str, now: float) -> int:
    """The minutes by which a truck leaves later, from a number or from its new time."""
    day, leaves, name = workday.day, workday.trucks.departure[truck], workday.truck_labels[truck]
    minutes = None
    if clock := re.fullmatch(r"([0-9]{1,2})[:.h]([0-9]{2})", typed.strip()):
        wanted = f"{int(clock[1]) % 24:02}:{clock[2]}" if int(clock[1]) <= 24 else ""
        steps = np.arange(-MOST_MINUTES, MOST_MINUTES + 1)
        fitting = steps[np.array(day.clocks(leaves + 60 * steps)) == wanted].tolist()
        minutes = min(fitting, key=lambda m: (abs(m), -m), default=None)
    elif number := re.fullmatch(r"([+-]?[1-9][0-9]{0,2}) ?(min[a-z]*)?", typed.strip()):
        minutes = int(number[1])
    if minutes is None or abs(minutes) > MOST_MINUTES:
        raise InputError(
            f"For {name}, type the minutes that it leaves later, up to {MOST_MINUTES}, or its new"
            " time, such as 14:30."
        )
    if not minutes:
        raise InputError(f"{name} leaves at {day.clock(leaves)} already.")
    if minutes < 0 and leaves + 60 * minutes < now:
        raise InputError(f"{day.clock(leaves + 60 * minutes)} has passed. Has {name} gone?")
    return minutes
