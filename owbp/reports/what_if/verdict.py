"""The answer to a what-if, in sentences that can be passed on as they are."""

from typing import Any

from owbp.advice import Comparison, Means
from owbp.reports.what_if.crew import crew_needed_text, late_clause, roster_text, same_crew_text
from owbp.reports.what_if.customers import assumption_text, missed_text
from owbp.reports.what_if.effects import Period, basis_text, days_text
from owbp.reports.what_if.names import parts_of, title_of
from owbp.reports.what_if.reasons import full_docks_text, no_effect_text, reach_text, rounding_text
from owbp.words import listing, paid_hours


def headline(comparison: Comparison) -> str:
    days, what_if = comparison.days, comparison.what_if
    if not (parts := parts_of(days, what_if)):
        return "Nothing is changed, so the paid hours stay as they are."
    does = Period(days).does(comparison.effect, plural=len(parts) > 1)
    together = "together " * (len(parts) > 1)
    return f"{title_of(days, what_if)} {together}{does}{late_clause(comparison)}."


def cautions(comparison: Comparison) -> list[str]:
    """What the headline must not be passed on without."""
    said, period, effect = [], Period(comparison.days), comparison.effect
    if squeezed := comparison.without_a_wave:
        said.append(
            f"It leaves {listing(squeezed, 5)} no whole wave between cut-off and departure, so the"
            " last orders may miss the truck. That is not in the price."
        )
    if effect.leaves_the_shifts:
        hours = paid_hours(period.total(effect.outside_hours.clip(0)))
        said.append(
            f"It takes {hours} {period.name} outside every shift, which are counted as if pickers"
            " could be called in for one wave."
        )
    return said


def grounds(comparison: Comparison) -> list[str]:
    """What follows the headline: how often it matters, the roster, and why it has no effect."""
    days, effect = comparison.days, comparison.effect
    often = Period(days).how_often(effect) or f"That is for one day only, {days_text(days)}."
    said = [often, roster_text(comparison)]
    if comparison.what_if.changed_fields:
        is_free = not (effect.days or comparison.without_a_wave)
        said += [rounding_text(comparison), full_docks_text(comparison)]
        said += [no_effect_text(comparison), reach_text(comparison)] if is_free else []
    return list(filter(None, said))


def verdict(comparison: Comparison) -> str:
    return " ".join([headline(comparison), *cautions(comparison), *grounds(comparison)])


def sides(comparison: Comparison) -> dict[str, str]:
    """By heading: what it means for the crew, and for the customers."""
    said = {
        "With the crew as it is": same_crew_text(comparison),
        "The crew that it takes": crew_needed_text(comparison),
        "For the customer": " ".join(
            filter(None, [missed_text(comparison), assumption_text(comparison)])
        ),
    }
    return {heading: text for heading, text in said.items() if text}


def verdict_text(comparison: Comparison) -> str:
    more = (f"{heading}: {text}" for heading, text in sides(comparison).items())
    return "\n\n".join([verdict(comparison), *more, basis_text(comparison.days)])


def verdict_dict(comparison: Comparison) -> dict[str, Any]:
    """What `owbp what-if --json` prints."""

    def figures(means: Means) -> dict[str, float | None]:
        rounded = {name: round(value, 6) for name, value in means._asdict().items()}
        return rounded | ({} if comparison.days.has_costs else {"cost": None})

    base, scenario = map(figures, comparison.means)
    return {
        "days": len(comparison.days),
        "verdict": verdict(comparison),
        "base": base,
        "scenario": scenario,
        "notes": [f"{heading}: {text}" for heading, text in sides(comparison).items()],
    }
