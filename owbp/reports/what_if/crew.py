"""What a change means for the pickers: who is late without more of them, and how many it takes."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from owbp.advice import Comparison, Late
from owbp.reports.what_if.effects import Period
from owbp.words import count, duration, listing


def late_clause(comparison: Comparison) -> str:
    """`; without those hours, 3 trucks a week would be late`, if the change alters how many."""
    period = Period(comparison.days)
    before, after = zip(*comparison.lates, strict=True)
    was, becomes = _trucks(period, before), _trucks(period, after)
    if was == becomes:
        return ""
    per = f" {period.name}" * (len(comparison.days) > 1)
    instead = f" instead of {was.split()[0]}" * any(before)
    unpaid = "without those hours" if comparison.effect.value > 0 else "with the crew as it is"
    crew = "with the roster as it is" if comparison.has_roster else unpaid
    return f"; {crew}, {becomes}{per} would be late{instead}"


def roster_text(comparison: Comparison) -> str:
    """What the headline leaves unsaid about the roster."""
    if not comparison.has_roster:
        rostered = sum(comparison.days.rostered)
        others = "On the others, the crew as it is means the pickers that the day needs now."
        return f"A roster covers {rostered} of the days. {others}" if rostered else ""
    if late_clause(comparison):
        return ""
    if any(late.after for late in comparison.lates):
        return "With the roster as it is, as many trucks are late as now."
    if comparison.effect.value > 0:
        return "The roster has those hours to spare: no truck is late, and nobody need be added."
    return "With the roster as it is, no truck is late."


def same_crew_text(comparison: Comparison) -> str:
    days = [late.after for late in comparison.lates if len(late.after) > len(late.before)]
    if not days:
        if comparison.has_roster or comparison.effect.value <= 0:
            return ""
        return (
            "Some hourly lists would run on into the next hour, but every truck would still be"
            " ready in time. The price is for keeping to the lists."
        )
    zone = Counter(late[0].zone for late in days).most_common(1)[0][0]
    first = Counter(late[0].leaves for late in days if late[0].zone == zone).most_common(1)[0][0]
    trucks = Counter(each.truck for late in days for each in late)
    worst = max(each.minutes for late in days for each in late)
    by = f" The longest delay is {duration(worst)}." if np.isfinite(worst) else ""
    often = "Most often late" if len(comparison.days) > 1 else "Late"
    mostly = "As a rule, " * (len(days) > 1)
    return (
        f"{mostly}{zone} falls behind first, with the trucks of {first}. {often}:"
        f" {listing((truck for truck, _ in trucks.most_common()), 5)}.{by}"
    )


def crew_needed_text(comparison: Comparison) -> str:
    """The zones that take more hours, with the pickers more. Nothing if the roster has them."""
    if comparison.effect.value <= 0 or (comparison.has_roster and not is_short(comparison)):
        return ""
    more: dict[str, list[int]] = {}
    changing: dict[str, None] = {}  # zones with the same hours or fewer, but more in some shift
    for trial in filter(lambda trial: trial.hours > 0, comparison.trials):
        before, after = (plan.pay.staff.pickers for plan in trial[:2])
        hours = after @ trial.after.workday.crews.hours - before @ trial.before.workday.crews.hours
        for zone in np.flatnonzero(hours > 0):
            heads = int(after[zone].sum() - before[zone].sum())
            more.setdefault(trial.after.workday.zones[zone], []).append(heads)
        if before.shape == after.shape:
            moves = np.flatnonzero((hours <= 0) & (after > before).any(axis=1))
            changing |= dict.fromkeys(trial.after.workday.zones[zone] for zone in moves)

    def need(zone: str) -> str:
        most, days = max(more[zone]), len(more[zone])
        up_to = "up to " * (most > max(min(more[zone]), 1))
        what = f"{up_to}{count(most, 'picker')} more" if most > 0 else "longer shifts"
        return f"{zone} needs {what}" + f" on {count(days, 'day')}" * (len(comparison.days) > 1)

    zones = sorted(more, key=lambda zone: -len(more[zone]))
    has_shifts = any(len(day.crews.shifts) > 1 for day in comparison.days.workdays)
    over = ", counting all shifts" * has_shifts
    also = f" In {listing(changing, 6)}, pickers have to change shift." if changing else ""
    return f"{listing(map(need, zones), 6)}{over}.{also}" if zones else ""


def is_short(comparison: Comparison) -> bool:
    """On some day, more trucks are late with the crew as it is."""
    return any(len(late.after) > len(late.before) for late in comparison.lates)


def _trucks(period: Period, lates: Sequence[tuple[Late, ...]]) -> str:
    number = f"{period.total([len(late) for late in lates]):,.1f}".removesuffix(".0")
    return f"{number} truck{'' if number == '1' else 's'}"
