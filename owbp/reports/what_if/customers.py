"""What a moved cut-off means for the customer."""

from owbp.advice import Comparison
from owbp.words import possessive


def missed_text(comparison: Comparison) -> str:
    moves = comparison.what_if.moves
    if not (missed := comparison.missed):
        unknown = "The orders have no entry times, so it is not known how many would miss the"
        return f"{unknown} earlier cut-off." if any(move.cutoff < 0 for move in moves) else ""
    share = sum(each.late for each in missed) / sum(each.lines for each in missed)
    whose = possessive(missed[0].truck) if len(missed) == 1 else f"these {len(missed)} trucks'"
    if not share:
        return f"None of {whose} lines come in after the earlier cut-off."
    most = f" ({_share(missed[0].share)} for {missed[0].truck})" if len(missed) > 1 else ""
    return (
        f"{_share(share).capitalize()} of {whose} lines{most} come in after the earlier"
        " cut-off. They would go on the next truck, unless they are ordered sooner. The price is"
        " for as many lines as now."
    )


def assumption_text(comparison: Comparison) -> str:
    if not any(move.cutoff > 0 for move in comparison.what_if.moves):
        return ""
    if comparison.picks_ahead:
        return (
            "It is assumed that they order as much as now, and place every order that much later."
        )
    return (
        "It is assumed that they order as much as now, and until the new cut-off, so that none of"
        " it can be picked before."
    )


def _share(share: float) -> str:
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"
