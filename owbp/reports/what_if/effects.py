"""What a change does to the pay, in words: per week where the days make one."""

from typing import NamedTuple

import numpy as np

from owbp.advice import Days, Effect
from owbp.clock import date_text
from owbp.words import count, duration, money, paid_hours


class Period(NamedTuple):
    """What figures are given per."""

    days: Days

    @property
    def name(self) -> str:
        return "a week" if self.days.week else "a day" if len(self.days) > 1 else "on this day"

    def total(self, per_day: np.ndarray | list[int]) -> float:
        return float(np.mean(per_day)) * max(self.days.week, 1)

    def money(self, effect: Effect) -> str:
        return money(abs(self.total(effect.money)), self.days.settings.currency)

    def amount(self, effect: Effect) -> str:
        """`12 paid hours a week (360 EUR)`, whether it costs or saves that."""
        worth = f" ({self.money(effect)})" if self.days.has_costs else ""
        hours = abs(self.total(effect.hours))
        return f"{paid_hours(hours, decimals=1 + (hours < 10))} {self.name}{worth}"

    def does(self, effect: Effect, *, plural: bool = False) -> str:
        """`costs 12 paid hours a week`, `saves …` or `has no effect on the paid hours`."""
        hours, cash, s = self.total(effect.hours), self.total(effect.money), "" if plural else "s"
        if not effect.days:
            return f"{'have' if plural else 'has'} no effect on the paid hours"
        if hours * cash < 0 or (cash and not round(hours, 6)):
            more = f"{paid_hours(abs(hours))} {'fewer' if hours < 0 else 'more'}"
            verb = "cost" if cash > 0 else "save"
            return f"{verb}{s} {self.money(effect)} {self.name}, with {more} in other shifts"
        if not round(hours, 6):
            return f"cost{s} as many paid hours as {'they save' if plural else 'it saves'}"
        return f"{'cost' if hours > 0 else 'save'}{s} {self.amount(effect)}"

    def how_often(self, effect: Effect) -> str:
        """Empty for a single day."""
        days, up, down = len(self.days), (effect.hours > 0).sum(), (effect.hours < 0).sum()
        if days == 1:
            return ""
        if up and down:
            return f"It costs hours on {count(up, 'day')} of {days}, and saves some on {down}."
        if not effect.days:
            return f"That holds on {'both' if days == 2 else f'all {days}'} days."
        return f"It matters on {count(effect.days, 'day')} of {days}."


def days_text(days: Days) -> str:
    """`20 days, Monday 2 March 2026 to …`, or the one day's date."""
    first, last = (days.workdays[at].day.date for at in (0, -1))
    if len(days) == 1:
        return date_text(first) if first else "the day that is open"
    dates = f", {date_text(first)} to {date_text(last)}" if first and last else ""
    return f"{len(days)} days{dates}"


def basis_text(days: Days) -> str:
    week = f" A week has {count(days.week, 'working day')}." if days.week else ""
    picked = (
        "Lines are picked ahead as they come in, as if the day's orders were known."
        if days.picks_ahead
        else "Each truck is picked once its orders are complete."
    )
    return (
        f"Judged on {days_text(days)}.{week} Each day gets the fewest pickers that it can do with,"
        f" so an hour is only saved if the crew is cut to match. {picked}"
    )


def shift_text(minutes: float) -> str:
    """`1 hour later`, `15 minutes earlier`."""
    return f"{duration(abs(minutes))} {'earlier' if minutes < 0 else 'later'}"
