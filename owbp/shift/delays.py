"""A truck's delay, as a supervisor chooses or types it."""

import math
import re

import numpy as np

from owbp.day import Workday
from owbp.errors import InputError
from owbp.words import duration

MOST_MINUTES = 12 * 60  # either way, which also tells 14:30 from a number such as 1430
USUAL = (15, 30, 60, 120)


def usual_delays(workday: Workday, truck: int, now: float) -> dict[str, int]:
    """Labels and minutes. Once a truck should have left, they count from the next five minutes."""
    leaves = workday.trucks.departure[truck]
    passed = max(5 * math.ceil((now - leaves) / 300), 0)
    words = "In {}: {}" if passed else "{} later: {}"
    return {
        words.format(duration(m), workday.day.clock(leaves + 60 * (passed + m))): passed + m
        for m in USUAL
    }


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
    if leaves + 60 * minutes < now:
        new = day.clock(leaves + 60 * minutes)
        raise InputError(f"{new} has passed. Give {name} a later time, or mark it as gone.")
    return minutes
