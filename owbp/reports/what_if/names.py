"""A what-if in the manager's words: `R12's cut-off at 16:00 instead of 15:00`."""

from owbp.advice import JudgedDays, UsualTruck, WhatIf
from owbp.words import count, listing, possessive

MOST_NAMED = 3  # trucks with new times


def parts_of(days: JudgedDays, what_if: WhatIf) -> list[str]:
    """A phrase per change, as it would stand inside a sentence."""
    moved = days.moved_by(what_if)
    parts = (
        [_times(what_if, *each) for each in moved] if len(moved) <= MOST_NAMED else [_many(moved)]
    )
    if what_if.volume != 1:
        change = what_if.volume - 1
        parts.append(f"{abs(100 * change):.4g}% {'more' if change > 0 else 'less'} volume")
    if what_if.docks:
        parts.append(
            f"having {count(what_if.docks, 'dock')} instead of {days.settings.docks or 'no limit'}"
        )
    if what_if.breaks is not None:
        breaks = listing(f"{pause.start} ({pause.minutes:g} minutes)" for pause in what_if.breaks)
        parts.append(f"taking breaks at {breaks}" if breaks else "taking no breaks")
    rates = what_if.minutes_per_line.items()
    parts += [f"a pace of {60 / rate:.4g} lines an hour in {zone}" for zone, rate in rates]
    parts += [f"a performance of {n:g}% in {zone}" for zone, n in what_if.performance.items()]
    if what_if.split_above:
        parts.append(f"splitting order sets above {what_if.split_above:g} minutes")
    if what_if.pick_ahead is not None:
        parts.append(f"{'' if what_if.pick_ahead else 'not '}picking ahead of the cut-offs")
    if what_if.route:
        parts.append(f"adding {what_if.route.describe()}")
    if what_if.dropped:
        parts.append(f"dropping {listing(what_if.dropped, 5)}")
    return parts


def title_of(days: JudgedDays, what_if: WhatIf) -> str:
    """All of it, as a sentence would begin."""
    text = listing(parts_of(days, what_if)) or "no change"
    is_a_name = 0 < len(days.moved_by(what_if)) <= MOST_NAMED
    return text if is_a_name else text[0].upper() + text[1:]


def _other_day(truck: UsualTruck, minutes: int, by: int) -> str:
    """Words for the new time, where the clock alone would suggest a change the other way."""
    is_later = truck.clock(minutes + by) > truck.clock(minutes)
    if abs(by) < 6 * 60 or is_later == (by > 0):
        return ""
    return " the day after" if by > 0 else " the day before"


def _times(what_if: WhatIf, truck: UsualTruck, cutoff: int, departure: int) -> str:
    lines, is_a_move = what_if.times_of(truck.label).lines, not what_if.times_of(truck.label).cutoff
    about = "" if truck.is_written else "about "
    changes = []
    if cutoff != truck.cutoff:
        part = f" for {lines:,.0f} of its lines" if lines else ""
        day = _other_day(truck, truck.cutoff, cutoff - truck.cutoff)
        old, new = truck.clock(truck.cutoff), about * is_a_move + truck.clock(cutoff) + day
        changes.append(f"cut-off at {new} instead of {about * (not is_a_move)}{old}{part}")
    if departure != truck.departure:
        day = _other_day(truck, truck.departure, departure - truck.departure)
        old = truck.clock(truck.departure)
        changes.append(f"departure at {truck.clock(departure)}{day} instead of {old}")
    return f"{possessive(truck.label)} {' with its '.join(changes)}"


def _many(moved: list[tuple[UsualTruck, int, int]]) -> str:
    """`later cut-offs for 12 trucks`."""
    what = "new times"
    if all(departure == truck.departure for truck, _, departure in moved):
        later = {cutoff > truck.cutoff for truck, cutoff, _ in moved}
        what = (
            "other cut-offs"
            if len(later) > 1
            else f"{'later' if later.pop() else 'earlier'} cut-offs"
        )
    return f"{what} for {count(len(moved), 'truck')}"
