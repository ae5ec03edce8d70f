"""A what-if in the manager's words: `R12's cut-off at 16:00 instead of 15:00`."""

from owbp.advice import Days, Move, UsualTruck, WhatIf
from owbp.reports.what_if.effects import shift_text
from owbp.words import count, listing, possessive


def parts_of(days: Days, what_if: WhatIf) -> list[str]:
    """A phrase per change, as it would stand inside a sentence."""
    parts = [_move(days, move) for move in what_if.moves if move.cutoff or move.departure]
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


def title_of(days: Days, what_if: WhatIf) -> str:
    """All of it, as a sentence would begin."""
    text = listing(parts_of(days, what_if)) or "no change"
    usual = [days.usual(move.trucks[0]) for move in what_if.moves[:1] if move.trucks]
    is_a_name = any(truck and text.startswith(possessive(truck.label)) for truck in usual)
    return text if is_a_name else text[0].upper() + text[1:]


def _other_day(truck: UsualTruck, minutes: int, by: int) -> str:
    """Words for the old time, where the new one alone would suggest a change the other way."""
    is_later = truck.clock(minutes + by) > truck.clock(minutes)
    if abs(by) < 6 * 60 or is_later == (by > 0):
        return ""
    return " the day before" if by > 0 else " the day after"


def _move(days: Days, move: Move) -> str:
    times = {"cut-off": move.cutoff, "departure": move.departure}
    if len(move.trucks) == 1 and (truck := days.usual(move.trucks[0])):
        now = {"cut-off": truck.cutoff, "departure": truck.departure}
        about = {"cut-off": "" if truck.is_written else "about ", "departure": ""}
        changes = (
            f"{what} at {about[what]}{truck.clock(now[what] + by)}"
            f" instead of {truck.clock(now[what])}{_other_day(truck, now[what], by)}"
            for what, by in times.items()
            if by
        )
        return f"{possessive(truck.label)} {' with its '.join(changes)}"
    changes = (f"a {what} {shift_text(by)}" for what, by in times.items() if by)
    return f"{' with '.join(changes)} for {listing(move.trucks, 5) or 'all trucks'}"
