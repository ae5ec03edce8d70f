"""The reasons for a zone's peak and trough, with their headings."""

from owbp.planning import Plan, ZoneReasons


def why(plan: Plan, zone: int) -> dict[str, list[str]]:
    reasons, day = ZoneReasons(plan, zone), plan.workday.day
    found = {}
    for name, extreme in (("Busiest", reasons.peak()), ("Quietest", reasons.trough())):
        heading = f"{name} wave, {day.span(extreme.wave)}: a load of {extreme.load:,.0f} minutes"
        found[heading] = [reason.text for reason in extreme.reasons]
    return found
