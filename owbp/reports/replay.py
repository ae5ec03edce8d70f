"""Replayed days as sentences and tables. Only these may claim a saving against practice."""

from collections.abc import Iterable, Sequence
from statistics import mean
from typing import Literal

import numpy as np
import pandas as pd

from owbp.replay import Basis, Hindsight, Outcome, Replayed
from owbp.reports.counters import truck_count
from owbp.settings import Variation
from owbp.words import count, listing

Side = Literal["ours", "rule"]
WAYS: dict[Side, str] = {"ours": "Our plan", "rule": "Next truck first"}
CREWS: dict[Basis, str] = {
    "likely": "The crew forecast that morning",
    "safe": "That morning's crew for a busy day",
    "roster": "The site's roster",
}


LEAST_LEAD = 0.5  # late trucks over all days; a smaller difference is a tie
LUCK = 2  # and so is one within this many standard errors of the drawn days
SHOWN_DAYS = 3  # on which the morning's crew was too low


def outcome(day: Replayed, side: Side) -> Outcome:
    return day.ours if side == "ours" else day.rule


def day_name(day: Replayed) -> str:
    return f"{day.date:%a} {day.date.day} {day.date:%b}"


def trucks(days: Sequence[Replayed]) -> int:
    return sum(truck_count(day.workday) for day in days)


def late(days: Sequence[Replayed], side: Side) -> float:
    """Trucks over all days, as the mean of the drawn paces."""
    return float(sum(outcome(day, side).late_trucks.mean() for day in days))


def late_without_docks(days: Sequence[Replayed]) -> float:
    """The same for next truck first, if every truck had a dock all day."""
    return float(sum(day.rule_without_docks.late_trucks.mean() for day in days))


def late_if_steady(days: Sequence[Replayed], side: Side) -> int:
    return int(sum((outcome(day, side).late_if_steady > 0).sum() for day in days))


def extra_visits(days: Sequence[Replayed], side: Side) -> int:
    return sum(outcome(day, side).visits - day.planned.order_sets for day in days)


def needed(days: Sequence[Replayed], side: Side) -> float:
    """Pickers on an average day, with hindsight."""
    return mean(int(getattr(seen, side).sum()) for _, seen in _with_hindsight(days))


def too_low(days: Sequence[Replayed], basis: Basis) -> list[Replayed]:
    """The days on which some zone needed more pickers than our first plan named."""
    return [day for day, seen in _with_hindsight(days) if (getattr(seen, basis) < seen.ours).any()]


def winner(days: Sequence[Replayed]) -> Side | None:
    """Who leaves fewer trucks late, unless the difference is slight or may be luck of the draws."""
    leads = [day.rule.late_trucks - day.ours.late_trucks for day in days]
    lead = sum(each.mean() for each in leads)
    error = np.sqrt(sum(each.var(ddof=1) / len(each) for each in leads))
    if abs(lead) < max(LEAST_LEAD, LUCK * error):
        return None
    return "ours" if lead > 0 else "rule"


def verdict(days: Sequence[Replayed]) -> str:
    """The answer, in a sentence."""
    ours, rule = _figure(late(days, "ours")), _figure(late(days, "rule"))
    fewest, most = (extreme(int(day.pickers.sum()) for day in days) for extreme in (min, max))
    crew = count(most, "picker") if fewest == most else f"{fewest:,} to {most:,} pickers"
    of = f"of {count(trucks(days), 'truck')} in {count(len(days), 'day')}"
    if (won := winner(days)) == "ours":
        said = f"our plan leaves fewer trucks late than next truck first: {ours} against {rule},"
    elif won == "rule":
        said = f"next truck first leaves fewer trucks late than our plan: {rule} against {ours},"
    elif ours == rule:
        said = f"next truck first does as well as our plan on late trucks: {ours} each,"
    else:
        said = (
            f"next truck first does about as well as our plan on late trucks: {rule} against"
            f" our {ours},"
        )
    return f"With the same {crew}, {said} {of}."


def findings(days: Sequence[Replayed]) -> list[str]:
    """What follows the verdict."""
    ours, rule = late_if_steady(days, "ours"), late_if_steady(days, "rule")
    lines = [
        "Those are averages at a pace that varies. At a steady pace, our plan leaves"
        f" {count(ours, 'truck')} late and next truck first {rule:,}.",
        _visits_text(days),
    ]
    if winner(days) == "ours" and late_without_docks(days) < late(days, "rule"):
        lines[0] += (
            " The docks hold the rule back: with one for every truck, its average would be"
            f" {_figure(late_without_docks(days))}."
        )
    elif winner(days) == "rule":
        lines[0] += " Our idle pickers wait for the next wave, where the rule's work ahead."
    if _with_hindsight(days):
        lines += [_pickers_text(days), _morning_text(days)]
    if rushed := sum(map(_rushed_trucks, days)):
        lines.append(
            f"{count(rushed, 'truck')} got an order after the last wave in time had begun. Either"
            " way picks it at once, and it counts if it is late. The pickers needed do not have to"
            " keep it on time."
        )
    return lines


def crew_text(days: Sequence[Replayed]) -> str:
    """Which crew both ways got."""
    crew = days[0].crew
    if not crew.entered:
        return f"The crew: {CREWS[crew.basis].lower()}."
    entered = listing(f"{pickers:,} in {zone}" for zone, pickers in crew.entered.items())
    if all(zone in crew.entered for day in days for zone in day.workday.zones):
        return f"The crew: {entered}, as entered."
    return f"The crew: {entered}, as entered; elsewhere {CREWS[crew.basis].lower()}."


def _figure(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0")


def _with_hindsight(days: Iterable[Replayed]) -> list[tuple[Replayed, Hindsight]]:
    return [(day, day.hindsight) for day in days if day.hindsight]


def _rushed_trucks(day: Replayed) -> int:
    lots = day.planned.lots
    return len(np.unique(lots.truck[lots.earliest > lots.latest]))


def _comparison(ours: float, rule: float, verb: str) -> str:
    mine, theirs = _figure(ours), _figure(rule)
    if mine == theirs:
        return f"both {verb} {mine}"
    if ours < rule:
        return f"our plan {verb}s fewer, {mine} against {theirs}"
    return f"next truck first {verb}s fewer, {theirs} against our {mine}"


def _visits_text(days: Sequence[Replayed]) -> str:
    visits = _comparison(extra_visits(days, "ours"), extra_visits(days, "rule"), "make")
    return f"Extra visits to a zone for the same truck: {visits}."


def _pickers_text(days: Sequence[Replayed]) -> str:
    pickers = _comparison(needed(days, "ours"), needed(days, "rule"), "need")
    return f"Pickers a day to be on time at a steady pace, with hindsight: {pickers}."


def _morning_text(days: Sequence[Replayed]) -> str:
    if not (low := too_low(days, "likely")):
        when = "that day" if len(days) == 1 else "on every day"
        return f"The crew forecast that morning was enough {when}, at a steady pace."
    shown = [f"{day_name(day)}, {_lacking(day)}" for day in low[:SHOWN_DAYS]]
    if more := len(low) - len(shown):
        shown.append(f"and {count(more, 'more day')}")
    unsafe = too_low(days, "safe")
    safe = f"was too low on {listing(map(day_name, unsafe), 5)}" if unsafe else "was enough"
    return (
        f"The crew forecast that morning was too low on {len(low)} of {count(len(days), 'day')}:"
        f" {'; '.join(shown)}. The crew for a busy day {safe}."
    )


def _lacking(day: Replayed) -> str:
    """`1 short in Pallets and 2 short in Bulky`, or nothing."""
    assert day.hindsight
    short = zip(day.workday.zones, day.hindsight.ours - day.hindsight.likely, strict=True)
    return listing((f"{pickers} short in {zone}" for zone, pickers in short if pickers > 0), 4)


def _usual_delay(days: Sequence[Replayed], side: Side) -> str:
    """The median minutes of a late truck. A day weighs the same, however often it was drawn."""
    drawn = [outcome(day, side).late for day in days]
    minutes = np.concatenate([each[each > 0] for each in drawn])
    if not minutes.size:
        return "–"
    weights = np.concatenate([np.full((each > 0).sum(), 1 / len(each)) for each in drawn])
    order = np.argsort(minutes)
    median = minutes[order][np.searchsorted(weights[order].cumsum(), weights.sum() / 2)]
    return count(median, "minute") if np.isfinite(median) else "Never picked"


def ways_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per way of working."""
    return pd.DataFrame(
        {
            "Way of working": name,
            "Pickers a day": round(mean(float(day.pickers.sum()) for day in days), 1),
            "Late trucks": round(late(days, side), 1),
            "Typically late by": _usual_delay(days, side),
            "Late at a steady pace": late_if_steady(days, side),
            "Extra visits": extra_visits(days, side),
        }
        | ({"Pickers needed": round(needed(days, side), 1)} if _with_hindsight(days) else {})
        for side, name in WAYS.items()
    )


def days_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per day, with the late trucks of each way."""
    return pd.DataFrame(
        {"Day": day_name(day), "Trucks": trucks([day]), "Pickers": int(day.pickers.sum())}
        | {f"Late: {name.lower()}": round(late([day], side), 1) for side, name in WAYS.items()}
        for day in days
    )


def mornings_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per day, with the morning's likely crew and those needed. It is empty on the roster."""
    return pd.DataFrame(
        {"Day": day_name(day), "For our plan": _lacking(day) or "Enough"}
        | {name: int(pickers.sum()) for name, pickers in _crews(seen).items()}
        for day, seen in _with_hindsight(days)
    )


def _crews(seen: Hindsight) -> dict[str, np.ndarray]:
    return {
        "Morning's crew": seen.likely,
        "Needed: our plan": seen.ours,
        "Needed: next truck first": seen.rule,
    }


def zones_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per day and zone."""
    tables = []
    for day in days:
        columns = {"Day": day.date, "Zone": day.workday.zones, "Pickers": day.pickers}
        if day.hindsight:
            columns |= _crews(day.hindsight) | {"Crew for a busy day": day.hindsight.safe}
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def trucks_table(day: Replayed) -> pd.DataFrame:
    """A row per truck that is ever late under either way, the most often late first."""
    listed = day.workday.trucks
    chances = {side: 100 * (outcome(day, side).late > 0).mean(axis=0) for side in WAYS}
    steady = {side: outcome(day, side).late_if_steady for side in WAYS}
    table = pd.DataFrame(
        {"Truck": listed.name, "Leaves": day.workday.day.dated_clocks(listed.departure)}
        | {f"Chance late (%): {name.lower()}": chances[s].round(1) for s, name in WAYS.items()}
        | {
            f"Minutes late at a steady pace: {name.lower()}": [
                int(minutes) if np.isfinite(minutes) else "Never picked" for minutes in steady[s]
            ]
            for s, name in WAYS.items()
        }
    )
    worst = np.maximum(chances["ours"], chances["rule"])
    order = np.argsort(-worst, kind="stable")
    return table.iloc[order[(worst + steady["ours"] + steady["rule"])[order] > 0]]


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """For a page: whole numbers stay whole beside those with a decimal, and a day on one line."""
    if "Day" in table:
        table = table.assign(Day=table.Day.str.replace(" ", "\N{NO-BREAK SPACE}"))
    return table.apply(
        lambda column: column.map("{:,.1f}".format) if column.dtype.kind == "f" else column
    )


def method(variation: Variation) -> tuple[str, ...]:
    """How the two are compared."""
    whose = (
        "assumptions, not measured at your site"
        if variation == Variation()
        else "from your settings"
    )
    return (
        "Both get the same whole pickers in each zone, the same breaks and the same docks."
        " Nobody is called in, and nobody changes zone.",
        "Both meet the same pace. Each day is drawn many times: a zone's pace varies by"
        f" {variation.day:.0%} from day to day, and a job's by {variation.job:.0%}. Those are"
        f" {whose}. A steady pace is that of the settings.",
        "Our plan knows the earlier days, and at the start of each wave the orders so far. It"
        " is made for the fewest pickers, or fitted to the roster if that is the crew. No order"
        " is begun before its wave, even if pickers are idle. One that has missed its last wave"
        " is released at once.",
        "Next truck first is told which trucks run. It begins any order as soon as that is in"
        " and its truck has a dock; if the settings forbid picking ahead, it waits for the"
        " cut-off too. It hands out the docks in whichever of two ways suits the day better.",
        "A truck is late if its picking ends after loading must start. A late truck does not"
        " keep its dock from the next one.",
        "An extra visit is a further wave in which a zone finishes lines for the same truck."
        " Its walk is not counted as work.",
    )
