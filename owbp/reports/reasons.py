"""The reasons for a zone's peak and trough, with their headings."""

from owbp.planning import Plan, ZoneReasons
from owbp.words import count


def why(plan: Plan, zone: int) -> dict[str, list[str]]:
    reasons, day = ZoneReasons(plan, zone), plan.workday.day
    found = {}
    for name, extreme in (("Busiest", reasons.peak()), ("Quietest", reasons.trough())):
        minutes = count(extreme.load, "minute")
        breaks = " and breaks" if day.break_minutes[extreme.wave] else ""
        heading = f"{name} wave, {day.span(extreme.wave)}: {minutes} of work{breaks}"
        found[heading] = [reason.text for reason in extreme.reasons]
    return found
