"""Replayed days as sentences and tables. Only these may claim a saving against practice."""

from collections.abc import Sequence
from statistics import mean

import pandas as pd

from owbp.planning import whole
from owbp.replay import Replayed, Way
from owbp.words import count

WAYS: dict[Way, str] = {
    "plan": "Our plan",
    "rule with our crew": "Next truck first, with our morning's crew",
    "rule with hindsight": "Next truck first, crew known in advance",
}
LIMIT = "The fewest possible"
TOLD = (
    f"{WAYS['plan']}: knows the earlier days, and at the start of each wave the orders so far.",
    f"{WAYS['rule with our crew']}: picks whatever is in hand for the truck that leaves soonest,"
    " within the docks. It is told which trucks run, and gets the likely crew of our first plan, in"
    " whole pickers.",
    f"{WAYS['rule with hindsight']}: the same rule, given the smallest crew that keeps that very"
    " day's trucks on time. Nobody knows that in the morning.",
    f"{LIMIT}: knows every order in advance and may split any order between waves. No way of"
    " working takes fewer pickers and keeps the trucks on time.",
)
TIE = 0.02  # crews closer than this count as the same


def crew(days: Sequence[Replayed], way: Way) -> float:
    return mean(day.outcomes[way].crew for day in days)


def whole_crew(days: Sequence[Replayed], way: Way) -> float:
    return mean(float(whole(day.outcomes[way].pickers.max(axis=1)).sum()) for day in days)


def extra_visits(days: Sequence[Replayed], way: Way) -> float:
    return sum(day.outcomes[way].visits for day in days) / sum(day.order_sets for day in days) - 1


def late(days: Sequence[Replayed], way: Way) -> int:
    return sum(day.outcomes[way].late for day in days)


def late_if_pace_varies(days: Sequence[Replayed], way: Way) -> float:
    return sum(day.outcomes[way].late_if_pace_varies for day in days)


def enough(days: Sequence[Replayed]) -> int:
    """On how many days the morning's high crew was."""
    return sum(day.outcomes["plan"].crew <= day.foreseen.high.sum() + 1e-9 for day in days)


def ways_table(days: Sequence[Replayed]) -> pd.DataFrame:
    limit = mean(day.limit.sum() for day in days)
    rows = [
        {
            "Way of working": name,
            "Pickers": f"{crew(days, way):.1f}",
            "Rounded up per zone": f"{whole_crew(days, way):.1f}",
            "Most docks": str(max(day.outcomes[way].docks for day in days)),
            "Extra visits": f"{max(extra_visits(days, way), 0):.0%}",
            "Late trucks": str(late(days, way)),
            "Late if the pace varies": f"{late_if_pace_varies(days, way):.0f}",
        }
        for way, name in WAYS.items()
    ]
    return pd.DataFrame([*rows, {"Way of working": LIMIT, "Pickers": f"{limit:.1f}"}])


def days_table(days: Sequence[Replayed]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Day": f"{day.date:%a} {day.date.day} {day.date:%b}",
            "Expected in the morning": day.foreseen.likely.sum(),
            "To be safe on 9 days in 10": day.foreseen.high.sum(),
            "Our plan took": day.outcomes["plan"].crew,
            WAYS["rule with hindsight"]: day.outcomes["rule with hindsight"].crew,
            LIMIT: day.limit.sum(),
        }
        for day in days
    )


def verdict(days: Sequence[Replayed]) -> list[str]:
    ours, rule = crew(days, "plan"), crew(days, "rule with hindsight")
    known = "when it is told each day's crew in advance"
    if ours < (1 - TIE) * rule:
        saved = f"{rule - ours:.1f} a day ({1 - ours / rule:.0%})"
        pickers = f"our plan saves {saved} against next truck first, even {known}"
    elif rule < (1 - TIE) * ours:
        pickers = (
            f"next truck first wins by {ours - rule:.1f} a day ({1 - rule / ours:.0%}), {known}"
        )
    else:
        pickers = f"about the same as next truck first takes {known}"
    visits = max(extra_visits(days, "plan"), 0), max(extra_visits(days, "rule with hindsight"), 0)
    wins = ", which wins here" if visits[1] < visits[0] else ""
    return [
        f"Pickers: {pickers}.",
        f"Extra visits: {visits[0]:.0%} with our plan, {visits[1]:.0%} with next truck"
        f" first{wins}.",
        f"Late trucks: {late(days, 'plan')} with our plan, which asks for more pickers when a day"
        f" turns out busy. {late(days, 'rule with our crew')} with next truck first, if it keeps"
        " the morning's crew.",
        f"The crew that should do on nine days of ten was enough on {enough(days)} of"
        f" {count(len(days), 'day')}.",
    ]
