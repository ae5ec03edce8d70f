"""The reasons for a zone's peak and trough, with their headings."""

from owbp.planning.plan import Plan
from owbp.planning.reasons import ZoneReasons


def why(plan: Plan, zone: int) -> dict[str, list[str]]:
    reasons = ZoneReasons(plan, zone)
    return {
        f"{name} wave, {plan.workday.day.span(extreme.wave)}: a load of {extreme.load:,.0f} minutes": [
            reason.text for reason in extreme.reasons
        ]
        for name, extreme in (("Busiest", reasons.peak()), ("Quietest", reasons.trough()))
    }
