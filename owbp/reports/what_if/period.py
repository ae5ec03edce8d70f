"""The days that a what-if is judged on, and its pay in words: per week where they make one."""

from typing import NamedTuple

import numpy as np

from owbp.advice import Effect, JudgedDays
from owbp.clock import date_text
from owbp.words import count, money, paid_hours


class PayPeriod(NamedTuple):
    """What figures are given per."""

    days: JudgedDays

    @property
    def name(self) -> str:
        if self.days.make_a_week:
            return "a week"
        return "a day" if len(self.days) > 1 else "on this day"

    def total(self, per_day: np.ndarray | list[float]) -> float:
        return float(self.days.weights @ per_day)

    def money(self, effect: Effect) -> str:
        return money(abs(self.total(effect.money)), self.days.settings.currency)

    def pay(self, hours: float, cost: float) -> str:
        """`12 paid hours a week (360 EUR)`, whether it costs or saves that."""
        worth = f" ({money(abs(cost), self.days.settings.currency)})" * self.days.has_costs
        return f"{paid_hours(abs(hours), decimals=1 + (abs(hours) < 10))} {self.name}{worth}"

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
        return f"{'cost' if hours > 0 else 'save'}{s} {self.pay(hours, cash)}"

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


def days_text(days: JudgedDays) -> str:
    """`20 days, Monday 2 March 2026 to …`, or the one day's date."""
    first, last = (days.workdays[at].day.date for at in (0, -1))
    if len(days) == 1:
        return date_text(first) if first else "the day that is open"
    dates = f", {date_text(first)} to {date_text(last)}" if first and last else ""
    return f"{len(days)} days{dates}"


def basis_text(days: JudgedDays) -> str:
    """The days, and the timetable where that has dates."""
    dated = f", with the timetable of {date_text(days.date)}" * days.timetable.has_dates
    week = f"{days.weights.sum():.1f}".removesuffix(".0")
    has_a_week = f" A week has {week} working day{'s' * (week != '1')}." * days.make_a_week
    return f"Judged on {days_text(days)}{dated}.{has_a_week}"


def picking_text(picks_ahead: bool) -> str:
    if picks_ahead:
        return "Lines are picked ahead of their cut-off, as they come in."
    return "Nothing is picked ahead of its cut-off."
