"""Clock times that are typed into the timetable, as minutes after the opening."""

from owbp.advice import Days, Move, UsualTruck
from owbp.clock import DAY, seconds_of
from owbp.errors import InputError
from owbp.settings import as_clock
from owbp.ui.widgets.editors import Rows

MINUTES_A_DAY = DAY // 60


def moves_in(days: Days, rows: Rows) -> list[Move]:
    """From the timetable's rows: one for all the trucks that are moved alike."""
    minutes: dict[str | None, tuple[int, int]] = {}
    for truck, row in zip(days.timetable.values(), rows, strict=True):
        leaves = departure_of(days, truck, row["Departure"], truck.label)
        cutoff = _cutoff(truck, row["Cut-off"], leaves)
        if row["Runs"]:
            minutes[truck.label] = cutoff - truck.cutoff, leaves - truck.departure
    return Move.grouped(minutes)


def departure_of(days: Days, truck: UsualTruck, typed: str | None, name: str) -> int:
    """Within the opening hours if the clock shows that time then, or else the nearest."""
    near = nearest(truck, truck.departure, typed, f"{name}, departure")
    closes = days.today.day.waves * days.settings.wave_minutes
    in_the_day = (near - 1) % MINUTES_A_DAY + 1
    return in_the_day if near != truck.departure and in_the_day <= closes else near


def _cutoff(truck: UsualTruck, typed: str | None, leaves: int) -> int:
    """In the half day before the departure if the clock shows it then, or else the nearest."""
    near = nearest(truck, truck.cutoff, typed, f"{truck.label}, cut-off")
    notice = (leaves - near) % MINUTES_A_DAY
    return leaves - notice if near != truck.cutoff and notice <= MINUTES_A_DAY // 2 else near


def nearest(truck: UsualTruck, now: int, typed: str | None, place: str) -> int:
    """Of the truck's times at which the clock shows what was typed, the nearest to `now`."""
    try:
        seconds = seconds_of(as_clock(typed)) - seconds_of(truck.clock(now)) if typed else 0
    except ValueError:
        raise InputError(f'{place}: "{typed}" is not a clock time. Write it like 14:30.') from None
    return now + ((seconds + DAY // 2) % DAY - DAY // 2) // 60
