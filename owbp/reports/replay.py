"""Replayed days as sentences and tables. Only these may claim a saving against practice."""

from collections.abc import Sequence
from statistics import mean
from typing import Literal

import numpy as np
import pandas as pd

from owbp.replay import Basis, Outcome, Replayed
from owbp.reports.counters import truck_count
from owbp.reports.staffing import shift_name
from owbp.settings import Variation
from owbp.words import count, listing, on_time_share

Side = Literal["ours", "rule"]
WAYS: dict[Side, str] = {"ours": "Our plan", "rule": "Next truck first"}
CREWS: dict[Basis, str] = {
    "morning": "That morning's crew for the target",
    "roster": "The site's roster",
}


LEAST_LEAD = 0.5  # late trucks over all days; a smaller difference is a tie
LUCK = 2  # and so is one within this many standard errors of the drawn days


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
    return sum(day.late_without_docks for day in days)


def on_time(days: Sequence[Replayed], side: Side) -> float:
    return 1 - late(days, side) / max(trucks(days), 1)


def foreseen(days: Sequence[Replayed]) -> float:
    """The share of trucks on time that the days' first plans expected."""
    return sum(day.foreseen * trucks([day]) for day in days) / max(trucks(days), 1)


def extra_visits(days: Sequence[Replayed], side: Side) -> int:
    return sum(outcome(day, side).extra_visits for day in days)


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
    lines = [
        f"Our plan gets {on_time_share(on_time(days, 'ours'))} of trucks away on time. In the"
        f" morning it expected {on_time_share(foreseen(days))}.",
        _visits_text(days),
    ]
    if winner(days) == "ours" and late_without_docks(days) < late(days, "rule"):
        lines.append(
            "The docks hold the rule back: with one for every truck, it would leave"
            f" {_figure(late_without_docks(days))} late."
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


def _usual_delay(days: Sequence[Replayed], side: Side) -> str:
    """The median minutes of a late truck. A day weighs the same, however often it was drawn."""
    drawn = [outcome(day, side).late for day in days]
    minutes = np.concatenate([each[each > 0] for each in drawn])
    if not minutes.size:
        return "–"
    weights = np.concatenate([np.full((each > 0).sum(), 1 / len(each)) for each in drawn])
    order = np.argsort(minutes)
    median = minutes[order][np.searchsorted(weights[order].cumsum(), weights.sum() / 2)]
    return count(np.ceil(median), "minute") if np.isfinite(median) else "Never picked"


def ways_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per way of working."""
    return pd.DataFrame(
        {
            "Way of working": name,
            "Pickers a day": round(mean(float(day.pickers.sum()) for day in days), 1),
            "Trucks on time": on_time_share(on_time(days, side)),
            "Late trucks": round(late(days, side), 1),
            "Typically late by": _usual_delay(days, side),
            "Extra visits": extra_visits(days, side),
        }
        for side, name in WAYS.items()
    )


def _crew_by_zone(day: Replayed) -> str:
    """`Bulky 2, Pallets 3`, or with shifts `Early: Bulky 2, Pallets 3; Late: Bulky 1, …`."""
    shifts, zones = day.workday.crews.shifts, day.workday.zones
    return "; ".join(
        f"{shift.name}: " * (len(shifts) > 1) + ", ".join(map("{} {}".format, zones, heads))
        for shift, heads in zip(shifts, day.pickers.T.tolist(), strict=True)
    )


def days_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per day, with its crew and the late trucks of each way."""
    return pd.DataFrame(
        {"Day": day_name(day), "Its crew": _crew_by_zone(day), "Pickers": int(day.pickers.sum())}
        | {"Trucks": trucks([day])}
        | {f"Late: {name.lower()}": round(late([day], side), 1) for side, name in WAYS.items()}
        for day in days
    )


def crews_table(days: Sequence[Replayed]) -> pd.DataFrame:
    """A row per day, shift and zone."""
    return pd.DataFrame(
        {"Day": day.date, "Shift": shift_name(shift), "Zone": zone, "Pickers": pickers}
        for day in days
        for shift, heads in zip(day.workday.crews.shifts, day.pickers.T.tolist(), strict=True)
        for zone, pickers in zip(day.workday.zones, heads, strict=True)
    )


def trucks_table(day: Replayed) -> pd.DataFrame:
    """A row per truck that is ever late under either way, the most often late first."""
    listed = day.workday.trucks
    chances = {side: 100 * (outcome(day, side).late > 0).mean(axis=0) for side in WAYS}
    table = pd.DataFrame(
        {"Truck": listed.name, "Leaves": day.workday.day.dated_clocks(listed.departure)}
        | {f"Chance late (%): {name.lower()}": chances[s].round(1) for s, name in WAYS.items()}
    )
    worst = np.maximum(chances["ours"], chances["rule"])
    return table.iloc[np.argsort(-worst, kind="stable")[: (worst > 0).sum()]]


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
        " Each takes one order at a time. Nobody is absent, is called in or changes zone.",
        "Both meet the same pace. Each day is drawn many times: a zone's pace varies by"
        f" {variation.day:.0%} from day to day, and an order's by {variation.order:.0%}."
        f" Those are {whose}.",
        "Our plan is fitted to that crew, and made again at the start of each wave from the"
        " earlier days and from the orders and picks so far. Pickers get what its lists release,"
        " early release included, the most urgent first. The plans see a floor that works at the"
        " pace of the settings. An order that has missed its last wave is released at once.",
        "Next truck first is told which trucks run. It begins any order as soon as that is in"
        " and its truck has a dock; if the settings forbid picking ahead, it waits for the"
        " cut-off too. It hands out the docks in whichever of two ways suits the day better.",
        "A truck is late if its picking ends after loading must start. A late truck does not"
        " keep its dock from the next one.",
        "An extra visit is a further wave in which a zone finishes lines for the same truck."
        " Its walk is not counted as work.",
    )
