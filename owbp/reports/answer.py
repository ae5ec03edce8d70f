"""A plan's answer: its pickers, its trucks on time, when it is done and what it costs."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from owbp.day import open_orders_warning
from owbp.planning import BASELINES, Baseline, Plan, whole
from owbp.service import Service
from owbp.shift import Status
from owbp.words import count, money, on_time_share, paid_hours

LONGEST_NOTE = 36  # characters
OVERTIME = 3600  # seconds after closing, beyond which nobody is taken to stay on
NOTICEABLE = 0.002  # of the trucks


class Tile(NamedTuple):
    figure: str
    note: str


def tiles(plan: Plan, baseline: Baseline = "deadline", status: Status | None = None) -> list[Tile]:
    """With the `status` of a running day, they are about what is left of it."""
    day, timing = plan.workday.day, plan.workday.timing
    is_running = status is not None and day.edges[0] < status.now < day.edges[-1]
    service = status.service if status and is_running else plan.service
    now = status.now if status and is_running else timing.now if timing else day.edges[0]
    return [
        _pickers(plan, service, baseline),
        _trucks(plan, service, now),
        _done_by(plan, service),
        _pay(plan, now if now < day.edges[-1] else day.edges[0]),
    ]


def answer_text(plan: Plan, baseline: Baseline = "deadline", status: Status | None = None) -> str:
    return " · ".join(f"{tile.figure} ({tile.note})" for tile in tiles(plan, baseline, status))


def crew_and_pay(plan: Plan) -> str:
    """For the whole day."""
    cost = "" if plan.figures.cost is None else f", {_money(plan, plan.figures.cost, 'cost')}"
    return f"{_heads(plan)} · {paid_hours(plan.paid_hours)}{cost}"


def _heads(plan: Plan) -> str:
    return count(plan.figures.pickers, "picker") + ("" if plan.pay.has_one_shift else " at peak")


def _pickers(plan: Plan, service: Service, baseline: Baseline) -> Tile:
    workday, number, pickers = plan.workday, plan.figures.pickers, _heads(plan)
    if workday.strategy.fits_roster:
        whose = "our crew" if workday.crews.has_roster.all() else "partly our crew"
        return Tile(pickers, whose + _by_shift(plan))
    there, paid = (whole(n.sum(axis=0)).max() for n in (service.pickers, plan.pay.paid_by_minute))
    if there not in (paid, number):
        return Tile(pickers, f"for these waves; the day counts on {there}")
    if workday.strategy.target and not workday.first_crew and (n := plan.target_crew.stand_ins):
        return Tile(pickers, f"with {count(n, 'stand-in')} for absence")
    if workday.outlook:
        return Tile(pickers, "with the orders to come")
    if open_orders_warning(workday):
        return Tile(pickers, "for the orders so far, with more to come")
    return Tile(pickers, f"{plan.baseline(baseline).figures.pickers} with {BASELINES[baseline]}")


def _by_shift(plan: Plan) -> str:
    """`: Early 10, Late 7`, unless there is one shift or too many to read."""
    crews = plan.workday.crews
    heads = zip(crews.shifts, crews.by_shift(plan.pay.staff.heads), strict=True)
    said = ", ".join(f"{shift.name} {pickers}" for shift, pickers in heads)
    return f": {said}" if len(crews.shifts) > 1 and len(said) < LONGEST_NOTE else ""


def _trucks(plan: Plan, service: Service, now: float) -> Tile:
    """The note has what that rests on, or else what one more picker would buy."""
    workday, target = plan.workday, plan.workday.settings.on_time
    if not service.trucks:
        return Tile("No trucks", "none is left to pick for" if workday.sets.size else "no orders")
    if plan.unattended.any() and not workday.strategy.fits_roster:
        note = "only if someone picks outside the shifts"
    elif open_orders_warning(workday):
        note = "for the orders so far"
    elif target and service.on_time < target / 100:
        note = f"below the target of {target:g}%"
    elif (more := service.one_more) and more.on_time > service.on_time + NOTICEABLE:
        pickers = count(more.pickers.sum(), "more picker")
        note = f"{pickers}: {on_time_share(more.on_time)}"
    else:
        note = "at a pace that varies"
    left = " to go" * bool(now > workday.day.edges[0])
    of = f"of {'about ' * bool(workday.outlook)}{count(service.trucks, 'truck')}{left}"
    return Tile(f"{on_time_share(service.on_time)} on time", f"{of}; {note}")


def _done_by(plan: Plan, service: Service) -> Tile:
    workday, done = plan.workday, service.done_by
    leaving = workday.trucks.departure[~workday.trucks.counter]
    last = f"last truck {workday.day.dated_clocks([leaving.max()])[0]}; " if len(leaving) else ""
    if done is None:
        figure = "Nothing left to pick"
    elif done > workday.day.edges[-1] + OVERTIME:
        figure = f"Not done by {workday.day.edge_clocks[-1]}"
    else:
        figure = f"Done by {workday.day.clock(done)}"
    return Tile(figure, f"{last}{_docks(plan)}")


def _docks(plan: Plan) -> str:
    used, docks = plan.figures.docks, plan.workday.settings.docks
    if not docks:
        return f"{count(used, 'dock')} in use"
    if used > docks:
        return f"{used} docks needed, but only {docks} there"
    return f"{used} of {count(docks, 'dock')}"


def _pay(plan: Plan, now: float) -> Tile:
    """Hours that are past are left out."""
    day, (hours, cost) = plan.workday.day, plan.pay.after(now)
    when = f"from {day.clock(now)} on" if now > day.edges[0] else "for the day"
    if cost is None:
        return Tile(paid_hours(hours), when)
    return Tile(_money(plan, cost, "Cost"), f"{paid_hours(hours)} {when}")


def _money(plan: Plan, amount: float, word: str) -> str:
    """Without a currency, the word before it says that it is money."""
    currency = plan.workday.settings.currency
    return money(amount, currency) if currency else f"{word} {money(amount, '')}"


def difference_text(old: Plan, new: Plan) -> str:
    """What a tweak did to a plan of the same orders, to follow the tweak's name."""
    was, now = old.figures, new.figures
    pickers = now.pickers - was.pickers
    parts = [f"{count(abs(pickers), 'picker')} {_more(pickers)}"] if pickers else []
    hours = round(now.paid_hours - was.paid_hours, 1)
    cost = 0 if now.cost is None or was.cost is None else round(now.cost) - round(was.cost)
    if hours and cost * hours > 0:
        parts.append(f"{paid_hours(abs(hours))} {_more(hours)} ({_money(new, abs(cost), 'worth')})")
    else:
        parts += [f"{paid_hours(abs(hours))} {_more(hours)}"] if hours else []
        if cost:
            parts.append(f"{_money(new, abs(cost), 'costs')} {'more' if cost > 0 else 'less'}")
    if not pickers:
        same = f"the same {count(now.pickers, 'picker')}"
        parts.insert(0, f"{same} at the peak" if parts and not new.pay.has_one_shift else same)
    if abs(new.service.on_time - old.service.on_time) > NOTICEABLE:
        before, after = (on_time_share(plan.service.on_time) for plan in (old, new))
        parts.append(f"{after} on time instead of {before}")
    return ", ".join(parts)


def _more(difference: float) -> str:
    return "more" if difference > 0 else "fewer"


def risk_dict(plan: Plan) -> dict[str, Any]:
    """The `risk` of `owbp plan --json`, which says in trucks what `service` says as a share."""
    service, crews = plan.service, plan.workday.crews
    ahead = replace(service, days=service.days.in_turn(plan.turns(is_replanned=True)))
    extra = service.one_more and {
        "zone": crews.zones[service.one_more.zone],
        "shift": crews.shifts[service.one_more.shift].name,
        "late_trucks": (1 - service.one_more.on_time) * service.trucks,
    }
    return {
        "late_trucks": service.late_trucks,
        "minutes": math.ceil(service.usual_delay) if service.usual_delay < math.inf else None,
        "if_working_ahead": ahead.late_trucks,
        "one_more_picker": extra,
    }
