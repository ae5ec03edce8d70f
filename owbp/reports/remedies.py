"""What would save pickers, as sentences and JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

from owbp.day import open_orders_warning
from owbp.pipeline import Prospects, Remedy
from owbp.planning import Plan, whole
from owbp.reports.answer import NOTICEABLE
from owbp.words import count, listing, money, on_time_share, paid_hours

WORTH_A_HINT = 0.75  # of the plan's pay: a bound that is nearer to it says too little


def remedy_text(plan: Plan, remedy: Remedy) -> str:
    """What the remedy would give instead of `plan`, and at what price."""
    was, now = plan.figures, remedy.plan.figures
    takes = []
    if now.pickers < was.pickers:
        peak = "" if plan.pay.has_one_shift else " at the peak"
        takes.append(f"{count(now.pickers, 'picker')}{peak} instead of {was.pickers}")
    if not (takes and plan.pay.has_one_shift):
        takes.append(f"{_pay_value(plan, remedy.plan.pay.value)} instead of {_figure(plan)}")
    price = ""
    if (visits := now.extra_visits - was.extra_visits) > 0:
        price = f", for {count(visits, 'more visit' if was.extra_visits else 'extra visit')}"
    elif "goal" in remedy.changes and now.range > was.range:
        price = ", with less even waves"
    if_so = " for the orders so far" if open_orders_warning(plan.workday) else ""
    if_so = " as forecast" if plan.workday.outlook else if_so
    text, on_time = f"would take {listing(takes)}{if_so}{price}", remedy.plan.service.on_time
    if not plan.workday.strategy.target and on_time < plan.service.on_time - NOTICEABLE:
        text += f". They get {on_time_share(on_time)} of trucks away on time"
    return f"{_doing(plan, remedy.changes)} {text}."


def _pay_value(plan: Plan, value: float) -> str:
    if plan.workday.crews.in_money:
        return f"{money(value, plan.workday.settings.currency)} in pay"
    return paid_hours(value)


def _figure(plan: Plan) -> str:
    """The plan's own pay, without its unit."""
    return _pay_value(plan, plan.pay.value).split()[0]


def _doing(plan: Plan, changes: Mapping[str, Any]) -> str:
    def each() -> Iterator[str]:
        if "day_start" in changes:
            yield f"starting at {changes['day_start']}"
        if "pick_ahead" in changes:
            yield "picking lines as they come in"
        if "split_above" in changes:
            yield f"splitting order sets above {count(changes['split_above'], 'minute')}"
        if "docks" in changes:
            yield f"using {count(changes['docks'] - plan.problem.docks, 'more dock')}"
        if "wave_minutes" in changes:
            yield f"shortening waves to {count(changes['wave_minutes'], 'minute')}"
        if "goal" in changes:
            yield "planning for the fewest pickers"

    return _capital(listing(each()))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def remedy_dict(plan: Plan, remedy: Remedy) -> dict[str, Any]:
    """One of the `remedies` of `owbp plan --json`."""
    return {
        "changes": dict(remedy.changes),
        "text": remedy_text(plan, remedy),
        "figures": remedy.plan.figures.to_dict(),
    }


def remedy_label(remedy: Remedy) -> str:
    """For a button. It holds no text of the user's."""
    names = {
        "day_start": "start at {}",
        "pick_ahead": "pick ahead",
        "split_above": "split large order sets",
        "docks": "use {} docks",
        "wave_minutes": "use {}-minute waves",
        "goal": "plan for fewest pickers",
    }
    changes = remedy.changes
    return _capital(listing(text.format(changes[k]) for k, text in names.items() if k in changes))


def entry_times_text(plan: Plan) -> str | None:
    """What picking ahead might save, if that is much and the export has no entry times to tell."""
    if (least := Prospects(plan, WORTH_A_HINT * plan.pay.value).with_entry_times()) is None:
        return None
    return (
        "If lines come in well before their cut-off, picking them ahead"
        f" {_might_take(plan, least)}. To find out, export the time at which each was entered."
    )


def prospect_text(plan: Plan) -> str | None:
    """The change that might save most, by a bound. It costs nothing on a fairly level day."""
    level = whole(plan.work.sum(axis=1) / plan.workday.day.working_minutes.sum()).sum()
    if plan.figures.pickers < max(2 * level, level + 3):
        return None
    for steps, least in Prospects(plan, WORTH_A_HINT * plan.pay.value).single():
        return f"{_doing(plan, steps[-1])} {_might_take(plan, least)}."
    return None


def _might_take(plan: Plan, least: float) -> str:
    if not plan.pay.has_one_shift:
        return f"might take as little as {_pay_value(plan, least)} instead of {_figure(plan)}"
    pickers = max(round(least / plan.workday.crews.numbers.price[0]), 1)
    return f"might take as few as {count(pickers, 'picker')} instead of {plan.figures.pickers}"
