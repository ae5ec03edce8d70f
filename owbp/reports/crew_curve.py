"""What each further picker buys: a plan's crew beside smaller and larger ones."""

from typing import NamedTuple

import pandas as pd

from owbp.planning import Plan
from owbp.reports.staffing import place_text
from owbp.service import CrewStep, obstacles, obstacles_text
from owbp.words import count, listing, money, on_time_share, paid_hours


class Point(NamedTuple):
    pay: float  # money, or paid hours at a site without an hourly cost
    on_time: float
    change: str  # against the crew before it
    is_the_plans: bool


def points(plan: Plan) -> list[Point]:
    """The cheapest first."""
    own, steps = plan.pay.staff.pickers, plan.crew_search.curve(plan.pay.staff.pickers)

    def change(step: CrewStep, before: CrewStep) -> str:
        more = count(step.pickers.sum() - before.pickers.sum(), "more picker")
        return f"{more}{place_text(plan, step.zone, step.shift)}"

    return [
        Point(
            _pay(plan, step),
            step.on_time,
            change(step, steps[at - 1]) if at else "",
            bool((step.pickers == own).all()),
        )
        for at, step in enumerate(steps)
    ]


def _pay(plan: Plan, step: CrewStep) -> float:
    pay = plan.pay.with_pickers(step.pickers)
    return pay.hours if pay.cost is None else pay.cost


def pay_name(plan: Plan) -> str:
    currency = plan.workday.settings.currency
    return "Paid hours" if plan.pay.cost is None else f"Cost ({currency})" if currency else "Cost"


def curve_table(plan: Plan, curve: list[Point]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Against the row above": each.change,
            "Trucks on time": on_time_share(each.on_time),
            pay_name(plan): each.pay,
            "": "This plan" * each.is_the_plans,
        }
        for each in curve
    )


def target_text(plan: Plan) -> str:
    """How a roster differs from the crew for the target. It is empty without either."""
    workday, crews = plan.workday, plan.workday.crews
    if not (workday.strategy.fits_roster and (percent := workday.settings.on_time)):
        return ""
    found, pay = plan.target_crew, plan.pay
    other, heads = (
        pay.with_pickers(found.pickers),
        crews.by_shift(found.pickers - pay.staff.pickers),
    )
    if found.ceiling < percent / 100:
        why = obstacles_text(obstacles(plan.possible_days, crews))
        return f"No crew gets {percent:g}% of trucks away on time. {why}"
    if plan.service.on_time >= percent / 100 and other.value >= pay.value:
        stand_ins = ", with stand-ins" * bool(found.stand_ins)
        return (
            f"Your crew meets the target of {percent:g}%. None was found to cost less{stand_ins}."
        )
    changes = listing(
        f"{abs(heads[place])} {'more' if heads[place] > 0 else 'fewer'}{place_text(plan, *place)}"
        for place in zip(*heads.nonzero(), strict=True)
    )
    takes = f"{paid_hours(other.hours)} instead of {pay.hours:,g}"
    if other.cost is not None and pay.cost is not None:
        takes = f"{money(other.cost, workday.settings.currency)} instead of {pay.cost:,.0f}"
    return (
        f"Pickers for {percent:g}% on these waves, against your crew: {changes}. That is {takes}."
    )
