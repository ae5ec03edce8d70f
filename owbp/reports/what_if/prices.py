"""The price list of cut-offs, and of a new route's departures, as sentences and tables."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

import numpy as np
import pandas as pd

from owbp.advice import Days, Departure, Effect, Price, PriceList
from owbp.errors import InputError
from owbp.reports.what_if.effects import Period
from owbp.words import count, listing

FREE, NEXT, COSTS = "Free until", "Then until", "That costs"
SAVES, MISSED = "1 h earlier saves", "Late lines (%)"
MEANING = (
    "A later cut-off is free if it costs nothing on any of the days. Late lines are those that"
    " would miss a cut-off an hour earlier. Each price is for that truck alone: two that are free"
    " may cost hours together. A blank means that the cut-off cannot go further that way."
)
NO_FLOATERS = "Floaters are left out of this list, so a what-if may come to another price."


def unit(days: Days) -> str:
    """What prices are in: `EUR a week`, `paid hours on this day`."""
    what = (days.settings.currency or "money") if days.has_costs else "paid hours"
    return f"{what} {Period(days).name}"


def _in_unit(days: Days, effect: Effect | None) -> float:
    if effect is None:
        return np.nan
    return Period(days).total(effect.money if days.has_costs else effect.hours) + 0.0


def prices_headline(prices: PriceList) -> str:
    free = sum(price.free > 0 for price in prices.prices)
    said = f"{free or 'None'} of {count(len(prices.prices), 'cut-off')} could be later for free."
    saving = [
        (p.earlier_effect, p) for p in prices.prices if p.earlier_effect and p.earlier_effect.saves
    ]
    if not saving:
        return f"{said} No single one saves hours by being an hour earlier."
    effect, best = min(saving, key=lambda each: each[0].value)
    amount = Period(prices.days).amount(effect)
    return f"{said} An hour earlier saves most for {best.truck.label}: {amount}."


def prices_table(prices: PriceList) -> pd.DataFrame:
    """A row per truck, in the order of `prices.prices`. Prices are in the `unit`."""

    def row(price: Price) -> dict[str, object]:
        truck, further = price.truck, price.further_effect
        return {
            "Truck": truck.label,
            "Cut-off": truck.clock(truck.cutoff),
            FREE: truck.clock(truck.cutoff + price.free) if price.free else "",
            NEXT: truck.clock(truck.cutoff + price.further) if further else "",
            COSTS: _in_unit(prices.days, further),
            SAVES: -_in_unit(prices.days, price.earlier_effect) + 0.0,
            MISSED: np.nan if price.missed is None else 100 * price.missed,
            "Mind": "Outside the shifts" if further and further.leaves_the_shifts else "",
        }

    table = pd.DataFrame(map(row, prices.prices))
    unused = [n for n in table.columns[-2:] if not (table[n].notna() & (table[n] != "")).any()]
    return table.drop(columns=unused)


def departures_table(days: Days, departures: Sequence[Departure]) -> pd.DataFrame:
    def row(departure: Departure) -> dict[str, object]:
        route, outcome = departure
        times = {"Departure": route.departure, "Cut-off": route.cutoff}
        if isinstance(outcome, InputError):
            return times | {unit(days): np.nan, "Mind": str(outcome.faults[0])}
        mind = "Outside the shifts" if outcome.leaves_the_shifts else ""
        return times | {unit(days): _in_unit(days, outcome), "Mind": mind}

    table = pd.DataFrame(map(row, departures))
    table = table.rename(columns={unit(days): f"Costs ({unit(days)})"})
    return table if any(table.Mind) else table.drop(columns="Mind")


def departures_headline(days: Days, departures: Sequence[Departure]) -> str:
    effects = [
        outcome if isinstance(outcome, Effect) and not outcome.leaves_the_shifts else None
        for _, outcome in departures
    ]
    if not any(effects):
        return "At no departure can it be picked within the shifts and the docks."
    least, spans = min(filter(None, effects), key=lambda effect: effect.value), []
    is_cheapest = (effect is not None and effect.value <= least.value for effect in effects)
    for cheapest, run in groupby(zip(is_cheapest, departures, strict=True), key=itemgetter(0)):
        first, *more = (departure.route.departure for _, departure in run)
        spans += [f"from {first} to {more[-1]}" if more else f"at {first}"] * cheapest
    return f"It is cheapest leaving {listing(spans)}, where it {Period(days).does(least)}."
