"""What a moved cut-off means for the customer."""

from owbp.advice import Verdict
from owbp.words import possessive


def missed_text(verdict: Verdict) -> str:
    moved = verdict.days.moved_by(verdict.what_if)
    if not (missed := verdict.missed):
        unknown = "The orders have no entry times, so it is not known how many would miss the"
        return f"{unknown} earlier cut-off." if any(at < t.cutoff for t, at, _ in moved) else ""
    share = sum(each.late for each in missed) / sum(each.lines for each in missed)
    whose = possessive(missed[0].truck) if len(missed) == 1 else f"these {len(missed)} trucks'"
    if not share:
        return f"None of {whose} lines come in after the earlier cut-off."
    most = f" ({_share(missed[0].share)} for {missed[0].truck})" if len(missed) > 1 else ""
    return (
        f"{_share(share).capitalize()} of {whose} lines{most} come in after the earlier"
        " cut-off. They would go on the next truck, unless they are ordered sooner. The answer is"
        " for as many lines as now."
    )


def assumption_text(verdict: Verdict) -> str:
    if not any(at > truck.cutoff for truck, at, _ in verdict.days.moved_by(verdict.what_if)):
        return ""
    assumed = "It is assumed that customers order as much as now, and"
    if verdict.picks_ahead:
        return f"{assumed} place every order that much later."
    return f"{assumed} until the new cut-off."


def _share(share: float) -> str:
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"
