"""A plan's answer in a sentence, what its crew risks, and what would save pickers."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from owbp.day import open_orders_warning
from owbp.pipeline import Prospects, Remedy
from owbp.planning import BASELINES, Baseline, Plan, Risk, risk_of, trucks_in_doubt, whole
from owbp.reports.counters import truck_count
from owbp.words import count, listing, money, paid_hours

LONGEST_RISK = 170  # characters; a longer text leaves out working ahead
RARE = 0.05  # late trucks a day
WORTH_A_HINT = 0.75  # of the plan's pay: a bound that is nearer to it says too little


def answer_text(plan: Plan, before: Plan, baseline: Baseline) -> str:
    return " · ".join(answer_parts(plan, before, baseline))


def answer_parts(plan: Plan, before: Plan, baseline: Baseline) -> list[str]:
    """Pickers, hours and money, trucks, and docks. `before` is the plan's `baseline`."""
    return [_pickers(plan, before, baseline), _pay(plan), _trucks(plan), _docks(plan)]


def _pickers(plan: Plan, before: Plan, baseline: Baseline) -> str:
    workday, number = plan.workday, plan.figures.pickers
    pickers = count(number, "picker") + ("" if plan.pay.has_one_shift else " at peak")
    if workday.strategy.fits_roster:
        if not workday.crews.has_roster.all():
            return f"{pickers}, fitted to the roster"
        there = whole(plan.pickers_by_minute.max(axis=1)).sum()
        return f"{count(number, 'picker')} needed at peak, with {there} there"
    if workday.outlook:
        likely, high = (whole(each).sum() for each in plan.crew_range)
        if likely == number:
            return f"Likely {pickers}" + (f", up to {high} on a busy day" * bool(high > likely))
        busy = f", up to {high} on a busy day" * bool(high > max(likely, number))
        return f"{pickers} as forecast, likely {likely}{busy}"
    if open_orders_warning(workday):
        return f"{pickers} for the orders so far, with more to come"
    if before.figures.pickers == number:
        return f"{pickers}, the same as with {BASELINES[baseline]}"
    return f"{pickers}, against {before.figures.pickers} with {BASELINES[baseline]}"


def _pay(plan: Plan) -> str:
    hours, cost = paid_hours(plan.figures.paid_hours), plan.figures.cost
    return hours if cost is None else f"{hours}, {_money(plan, cost, 'cost')}"


def _money(plan: Plan, amount: float, word: str) -> str:
    """Without a currency, the word before it says that it is money."""
    currency = plan.workday.settings.currency
    return money(amount, currency) if currency else f"{word} {money(amount, '')}"


def _trucks(plan: Plan) -> str:
    workday, late = plan.workday, {each.truck for each in plan.figures.late}
    trucks, doubtful = truck_count(workday), len({*trucks_in_doubt(workday).tolist()} - late)
    is_published = plan.dock_numbers is not None
    at_risk = f", {doubtful} with too little time" if doubtful else ""
    if late:
        when = " as forecast" if workday.outlook else " when planned" if is_published else ""
        return f"{len(late)} of {count(trucks, 'truck')} late{when}{at_risk}"
    if not trucks:
        return "no trucks"
    if doubtful:
        return f"{doubtful} of {count(trucks, 'truck')} may be late"
    condition = _if_called_in(plan)
    if workday.outlook:
        return f"no truck late as forecast{condition}"
    if open_orders_warning(workday):
        return f"no truck late so far{condition}"
    whom = {1: "the truck", 2: "both trucks"}.get(trucks, f"all {trucks:,} trucks")
    if workday.strategy.fits_roster and _is_overloaded(plan):
        return f"{whom} on time{condition or ' if pickers work ahead'}"
    return f"{whom} {'planned ' * is_published}on time{condition}"


def _if_called_in(plan: Plan) -> str:
    """What being on time rests on, if there is work in a wave with nobody on shift."""
    return " only if someone picks outside the shifts" if plan.unattended.any() else ""


def _is_overloaded(plan: Plan) -> bool:
    """Whether a wave to come has more work than the pickers who are there can do in it."""
    workday = plan.workday
    can = plan.pickers_by_minute.reshape(*plan.work.shape, -1).sum(axis=2)
    return bool((plan.work > can + 1e-6)[:, workday.first_open :].any())


def _docks(plan: Plan) -> str:
    used, docks = plan.figures.docks, plan.workday.settings.docks
    if not docks:
        return f"{count(used, 'dock')} in use"
    if used > docks:
        return f"{used} docks needed, but only {docks} there"
    return f"{used} of {count(docks, 'dock')}"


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
    if now.late_trucks != was.late_trucks:
        late = f"{count(now.late_trucks, 'truck')} late" if now.late else "no truck late"
        parts.append(f"{late} instead of {was.late_trucks}" if was.late else late)
    doubted, doubtful = (len(trucks_in_doubt(plan.workday)) for plan in (old, new))
    if doubtful > doubted:
        parts.append(f"{count(doubtful, 'truck')} may be late")
    return ", ".join(parts)


def _more(difference: float) -> str:
    return "more" if difference > 0 else "fewer"


def risk_text(plan: Plan) -> str:
    """What the plan's crew risks at a pace that varies, and what would lower that."""
    risk, given = risk_of(plan), "If the pace varies as usual"
    if plan.workday.outlook:
        given = "On the forecast, at a varying pace"
    elif open_orders_warning(plan.workday):
        given = "On the orders so far, at a varying pace"
    if risk.late_trucks < RARE:
        others = " other" if len(trucks_in_doubt(plan.workday)) else ""
        outside = ", and someone outside the shifts" if plan.unattended.any() else ""
        return f"{given}, hardly any{others} truck leaves late with this crew{outside}."
    number, days = _rate(risk.late_trucks)
    trucks = f"{count(number, 'truck')} {f'every {days} days' if days > 1 else 'a day'}"
    leave = "leaves" if number == 1 else "leave"
    if math.isinf(risk.minutes):
        late = f"{'is late,' if number == 1 else 'are late, most'} for lack of any picker"
    else:
        minutes = risk.minutes if risk.minutes < 10 else 5 * round(risk.minutes / 5)
        by = count(minutes, "minute") if minutes < 120 else count(minutes / 60, "hour")
        late = f"{leave} {'some ' * (minutes > 1)}{by} late"
    picker, ahead = _ways_out(plan, risk)
    text = f"{given}, about {trucks} {late}. {picker}"
    return f"{text}{ahead}." if len(text + ahead) < LONGEST_RISK else f"{text}."


def _rate(a_day: float) -> tuple[int, int]:
    """So many trucks in so many days, one of which is 1. It is none a day if they are rare."""
    if a_day < RARE:
        return 0, 1
    return (round(a_day), 1) if a_day > 2 / 3 else (1, round(1 / a_day))


def _ways_out(plan: Plan, risk: Risk) -> tuple[str, str]:
    """What one more picker buys, and a clause on working ahead if that helps."""

    def lower(a_day: float) -> str | None:
        """The figure, unless it is only a little lower, or reads as the present one does."""
        (number, days), saved = _rate(a_day), risk.late_trucks - a_day
        if saved < min(0.5, risk.late_trucks / 4) or (number, days) == _rate(risk.late_trucks):
            return None
        return f"1 every {days} days" if days > 1 else f"{number:,}" if number else "almost none"

    extra, ahead, crews = risk.extra_picker, lower(risk.if_working_ahead), plan.workday.crews
    if not (extra and (helped := lower(extra.late_trucks))):
        return "One more picker hardly helps", f"; working ahead makes it {ahead}" if ahead else ""
    where = f" in {crews.zones[extra.zone]}" if len(crews.zones) > 1 else ""
    if len(crews.shifts) > 1:
        name = crews.shifts[extra.shift].name
        where += f", {name}," if "shift" in name.casefold() else f", {name} shift,"
    rest = "; so does working ahead" if ahead == helped else f"; working ahead, {ahead}"
    return f"One more picker{where} makes that {helped}", rest if ahead else ""


def risk_dict(plan: Plan) -> dict[str, Any]:
    """The `risk` of `owbp plan --json`."""
    risk, crews = risk_of(plan), plan.workday.crews
    extra = risk.extra_picker and {
        "zone": crews.zones[risk.extra_picker.zone],
        "shift": crews.shifts[risk.extra_picker.shift].name,
        "late_trucks": risk.extra_picker.late_trucks,
    }
    return {
        "late_trucks": risk.late_trucks,
        "minutes": risk.minutes if risk.minutes < math.inf else None,
        "if_working_ahead": risk.if_working_ahead,
        "one_more_picker": extra,
    }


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
    return f"{_doing(plan, remedy.changes)} would take {listing(takes)}{if_so}{price}."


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
