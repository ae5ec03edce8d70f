"""Every shift that the site's rules allow, with the break that it needs."""

import math

from owbp.clock import HOUR
from owbp.day import Day
from owbp.errors import InputError
from owbp.settings import Break, Settings, Shift
from owbp.words import count

SHORTEST_PART = 15  # minutes of a break


def candidates(day: Day, settings: Settings) -> tuple[Shift, ...]:
    """They start and end with a wave: with short waves, about every hour."""
    rules, step = settings.shift_rules, max(round(60 / day.wave_minutes), 1)
    if rules.shortest_hours > rules.longest_hours:
        raise InputError(
            f"The shortest shift ({rules.shortest_hours:g} hours) is longer than the longest"
            f" ({rules.longest_hours:g}). Change one of the two."
        )
    edges = sorted({*day.edges[::step], day.edges[-1]})
    spans = [
        (start, end)
        for start in edges
        for end in edges
        if rules.shortest_hours - 1e-9 <= (end - start) / HOUR <= rules.longest_hours + 1e-9
    ]
    if not spans:
        raise InputError(
            f"No shift of {rules.shortest_hours:g} to {rules.longest_hours:g} hours fits the day"
            f" ({day.span(0, day.waves - 1)}) in waves of {count(day.wave_minutes, 'minute')}."
            " Change"
            " the shortest or the longest shift."
        )
    if not (shifts := tuple(filter(None, (_shift(day, settings, *span) for span in spans)))):
        raise InputError(
            "No shift is long enough to have its break outside its first and last hour. Change the"
            " rule for breaks, or allow longer shifts."
        )
    return shifts


def _shift(day: Day, settings: Settings, start: float, end: float) -> Shift | None:
    """The site's own breaks count towards the rule. The rest is one break, staggered."""
    hours = (end - start) / HOUR
    due = max((r.minutes for r in settings.shift_rules.breaks if hours > r.above_hours), default=0)
    fixed = []
    for pause in settings.breaks:
        sooner, later = (60 * minutes for minutes in pause.leeway)
        begins, ends = (
            day.moment(pause.start) - sooner,
            day.moment(pause.start) + later + 60 * pause.minutes,
        )
        fixed.append((begins, ends))
        if pause.minutes >= SHORTEST_PART and start + HOUR <= begins and ends <= end - HOUR:
            due -= pause.minutes

    own = []
    if due > 0:
        minutes = max(math.ceil(due), SHORTEST_PART)
        # In the middle of the shift, and never on top of one of the site's.
        margin = max(HOUR, (end - start - 4 * HOUR) // (2 * HOUR) * HOUR)
        window = _longest_gap(start + margin, end - margin, fixed)
        if window[1] - window[0] < 60 * minutes:
            return None
        earliest, latest = day.clocks([window[0], window[1] - 60 * minutes])
        own.append(
            Break(start=earliest, minutes=minutes, latest=latest, staggered=earliest != latest)
        )
    opens, closes = day.clocks([start, end])
    return Shift(name=f"{opens}–{closes}", start=opens, end=closes, breaks=tuple(own))


def _longest_gap(start: float, end: float, taken: list[tuple[float, float]]) -> tuple[float, float]:
    gaps = []
    for begins, ends in [*sorted(taken), (end, end)]:
        gaps.append((start, min(begins, end)))
        start = max(start, ends)
    return max(gaps, key=lambda gap: gap[1] - gap[0])
