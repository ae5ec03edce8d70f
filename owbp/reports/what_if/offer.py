"""An offer of later cut-offs, and its trades against pickers, as sentences and JSON."""

from collections.abc import Mapping
from typing import Any

from owbp.advice import Offer, Trade, Trades, UsualTruck
from owbp.clock import WEEKDAYS
from owbp.reports.what_if.crew import added_dict, hours_a_week, pay_text, pickers_text
from owbp.reports.what_if.verdict import capital
from owbp.words import count, duration, listing

MOST_NAMED = 6


def offer_text(offer: Offer) -> str:
    days = offer.crew.days
    if not offer.cutoffs:
        return "No later cut-off was found that this crew can keep" + (
            ", on top of what is being tried." if offer.asked.changed_fields else "."
        )
    docks = offer.asked.docks or days.settings.docks
    plans = f"real plans under {count(docks, 'dock')}" if docks else "real plans"
    more = f" Those did not bear out {duration(offer.taken_back)} more, so promise no further time."
    none = f" No later cut-off fits for {listing(truck.label for truck in offer.disappointed)}."
    return (
        f"The offer gives {len(offer.cutoffs)} of {count(len(days.trucks), 'truck')} a later"
        f" cut-off, {duration(offer.minutes)} in all. They hold together, also with {plans}."
        + more * bool(offer.taken_back)
        + none * bool(offer.disappointed)
    )


def more_text(offer: Offer, trade: Trade | None) -> str:
    if not trade:
        return "One more picker would add no later cut-off."
    minutes = sum(
        at - offer.cutoffs.get(truck, truck.cutoff) for truck, at in trade.cutoffs.items()
    )
    return (
        f"{capital(pickers_text(trade.other))} would make cut-offs another"
        f" {duration(minutes)} later in all: {_named(trade.cutoffs)}. That takes"
        f" {pay_text(trade.other)}{_on_all_days(trade)}."
    )


def fewer_text(trade: Trade | None) -> str:
    if not trade:
        return "No cut-offs up to 2 hours earlier were found that would free a picker."
    needs = f"earlier cut-offs for {_named(trade.cutoffs)}" if trade.cutoffs else "today's cut-offs"
    return (
        f"Instead of the offer, you could do with {pickers_text(trade.other)}, with {needs}. That"
        f" saves {pay_text(trade.other)}."
    )


def _on_all_days(trade: Trade) -> str:
    """Where crews differ by weekday, a verdict may ask for the same picker on some of them only."""
    return ", on all working days" * (len(trade.other.places) == len(trade.other.crew.rotas) > 1)


def _named(cutoffs: Mapping[UsualTruck, int]) -> str:
    largest = sorted(cutoffs, key=lambda truck: -truck.lines)
    return listing((f"{t.label} at {t.clock(cutoffs[t])}" for t in largest), MOST_NAMED)


def offer_texts(offer: Offer, trades: Trades | None) -> list[str]:
    others = [more_text(offer, trades.more), fewer_text(trades.fewer)] if trades else []
    return [offer_text(offer), *others]


def offer_dict(offer: Offer, trades: Trades | None) -> dict[str, Any]:
    """What `--offer` adds to the JSON of `owbp what-if`."""

    def entries(cutoffs: Mapping[UsualTruck, int]) -> list[dict[str, Any]]:
        return [
            {
                "truck": truck.name,
                "minutes": cutoff - truck.cutoff,
                "cutoff": truck.clock(cutoff),
                "leaves": truck.clock(truck.departure),
                "weekdays": [WEEKDAYS[day] for day in sorted(truck.weekdays)],
            }
            for truck, cutoff in cutoffs.items()
        ]

    def traded(trade: Trade | None) -> dict[str, Any] | None:
        if not trade:
            return None
        pickers = {"add": added_dict(trade.other), "hours_a_week": hours_a_week(trade.other)}
        return pickers | {"cutoffs": entries(trade.cutoffs)}

    both = (
        {"one_more_picker": traded(trades.more), "one_picker_fewer": traded(trades.fewer)}
        if trades
        else {}
    )
    return {"offer": entries(offer.cutoffs), **both}
