"""A past day under our plan, made again at the start of every wave."""

from collections.abc import Callable, Iterator

from owbp.forecast import History, PastDay
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.planning import Day, Plan, Timing, TooFewDocks
from owbp.settings import Settings


def hourly_plans(
    past: PastDay, history: History, settings: Settings, cancelled: Callable[[], bool] = bool
) -> Iterator[Plan]:
    """A plan per wave. Each knows the days before, and this day's orders up to its own wave."""
    earlier, previous = history.under(settings).before(past.date), None

    def planned(now: float, rules: Settings) -> Plan:
        known, timing = past.workday(rules, until=now), Timing(now, now)
        request = PlanRequest(known, timing, previous, StartedWaves.ALL_DONE, history=earlier)
        return propose(request, cancelled=cancelled).plan

    for now in Day.of(past.date, settings).edges[:-1]:
        try:
            plan = planned(now, settings)
        except TooFewDocks:  # a surprise has overbooked them, and the figures will show it
            plan = planned(now, settings.changed({"docks": None}))
        yield plan
        settings = plan.workday.settings.changed({"docks": settings.docks})
        earlier, previous = earlier.under(settings), PreviousPlan.of(plan)
