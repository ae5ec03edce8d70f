"""A past day under our plan, made again at the start of every wave."""

from collections.abc import Callable, Iterator
from functools import partial

from owbp.errors import InputError
from owbp.forecast import Habits, History, PastDay, expect
from owbp.planning import Day, Plan
from owbp.settings import Settings
from owbp.shift import PreviousPlan, replan


def hourly_plans(
    past: PastDay, history: History, settings: Settings, cancelled: Callable[[], bool] = bool
) -> Iterator[Plan]:
    """Each knows the days before, and this day's orders up to its own wave."""
    habits, day = Habits.of(history, past.date), Day.of(past.date, settings)
    previous = PreviousPlan.nothing(day)
    for now in day.edges[:-1]:
        expecting = partial(expect, habits=habits, as_of=now)
        for rules in (settings, settings.changed({"docks": None})):
            known = past.workday(rules, until=now)
            try:
                plan = replan(
                    previous, known, now, allow_late=True, expecting=expecting, cancelled=cancelled
                ).plan
                break
            except InputError:  # a surprise has overbooked the docks, and the figures will show it
                if rules.docks is None:
                    raise
        yield plan
        previous = PreviousPlan.of(plan)
