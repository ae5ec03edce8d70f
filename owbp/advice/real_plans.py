"""What-ifs on real plans for the site's crew: to confirm the model of the floor, and for charts."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from owbp.advice.site_crew import LateTrucks, SiteCrew
from owbp.advice.what_if import WhatIf
from owbp.planning import Plan, balance
from owbp.runner import Runner
from owbp.service import Service
from owbp.solver import Floats

EFFORT = 0.03  # a fitted plan's waves are settled after its search, so a longer one adds little


def real_plan(crew: SiteCrew, day: int, what_if: WhatIf, runner: Runner) -> Plan:
    """The plan that the floor would get on that day, fitted to the crew and under the docks."""
    known, rota = crew.days.known[day], crew.rota_on(day)
    site = known.workday.settings
    own = [s.model_copy(update={"weekdays": ()}) for s in rota.crews.with_roster(rota.heads)]
    fitted = site.changed({"shifts": own, "fit_to_roster": True, "floaters": {}, "method": "ils"})
    workday = known.changed(what_if, known.workday.with_settings(fitted))
    return balance(workday, effort=EFFORT, place_breaks=False, cancelled=runner.cancelled)


def on_real_plans(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> LateTrucks:
    """How the crew does if it follows each day's release list.

    A site that picks ahead gets a new list with each export, and only the docks stay as planned.
    """

    def tried(day: int) -> tuple[Floats, Floats]:
        plan = real_plan(crew, day, what_if, runner)
        turns = plan.turns(is_replanned=plan.workday.strategy.picks_ahead)
        possible = crew.floors.draws[day].of(plan.workday, plan.orders, turns, 1)
        return Service(possible, plan.pay.paid_by_minute).chances, possible.counted.mean(axis=0)

    if (key := what_if.model_dump_json()) not in crew.confirmed:
        found = crew.days.on_each(tried, runner, "Confirming it with real plans…")
        crew.confirmed[key] = crew.summed(*zip(*found, strict=True))
    return crew.confirmed[key]


class Hit(NamedTuple):
    """The day and the zone in which a what-if tells most, with the plans without and with it."""

    before: Plan
    after: Plan
    zone: int
    trucks: set[str]  # those of the what-if, as the plans label them


def hardest_hit(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> Hit:
    """By the trucks that it makes late, and else by the work that it moves."""
    days, unchanged = crew.days, WhatIf()
    old, new = (crew.floors.under(each, runner) for each in (unchanged, what_if))
    had, has = crew.pickers(unchanged), crew.pickers(what_if)

    def work_moved(day: int) -> np.ndarray:
        """Per zone, or all its work if no truck is moved."""
        known, sets = days.known[day], days.workdays[day].sets
        is_moved = known.chosen(what_if.trucks) if what_if.trucks else np.ones(len(known.usual))
        minutes = known.workday.minutes * (is_moved[sets.truck] + 1e-6)
        return np.bincount(sets.zone, minutes, len(known.workday.zones))

    def later(day: int) -> tuple[float, float]:
        more = new[day].late(what_if, has[day]).sum() - old[day].late(unchanged, had[day]).sum()
        return round(abs(more), 1), work_moved(day).sum()

    day = max(range(len(days)), key=later)
    sides = [(old[day].possible, had[day]), (new[day].under(what_if), has[day])]
    was, becomes = (
        np.array([(each.minutes_late(each.finish(*z)) > 0).mean(0).sum() for z in enumerate(at)])
        for each, at in sides
    )
    zone = int(np.lexsort((work_moved(day), abs(becomes - was).round(1)))[-1])
    before, after = runner.map(
        lambda each: real_plan(crew, day, each, runner), [unchanged, what_if], "Drawing the charts…"
    )
    known = days.known[day]
    is_own = [*known.chosen(what_if.but(route=None).trucks), True]  # a new route comes last
    own = {t for plan in (before, after) for t in compress(plan.workday.truck_labels, is_own)}
    return Hit(before, after, zone, own)
