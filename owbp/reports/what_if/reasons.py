"""Why a change costs what it does, or nothing."""

import math

from owbp.advice import Comparison, Trial, WhatIf
from owbp.reports.what_if.crew import is_short
from owbp.reports.what_if.effects import Period, shift_text
from owbp.reports.what_if.names import parts_of, title_of
from owbp.words import count, duration

ONLY_SPREAD = {"moves", "docks", "split_above", "pick_ahead"}  # these change no minutes of work


def rounding_text(comparison: Comparison) -> str:
    """Says so if a move counts for another time than it is, because waves are whole."""
    said, wave = [], comparison.days.settings.wave_minutes
    for row, what in enumerate(("cut-off", "departure")):
        if what == "cut-off" and comparison.picks_ahead:
            continue
        pairs = {pair for trial in comparison.trials for pair in _counted(comparison, trial, row)}
        for asked in sorted({asked for asked, counts in pairs if asked != counts})[:2]:
            counts = sorted(abs(counts) for each, counts in pairs if each == asked)
            *others, most = (duration(each) if each else "nothing" for each in counts)
            some = "".join(f" for some trucks and as {each} for others" for each in others[:1])
            said.append(f"a {what} {shift_text(asked)} counts as {most}{some}")
    return f"Picking goes by waves of {duration(wave)}, so {'; '.join(said)}." if said else ""


def _counted(comparison: Comparison, trial: Trial, row: int) -> set[tuple[int, int]]:
    """The minutes by which cut-offs or departures are moved, with those that the waves move."""
    before, after = trial.before.workday, trial.after.workday
    asked = comparison.what_if.seconds_moved(before)[row] / 60
    old, new = before.windows[row], after.windows[row][: len(asked)]
    wave = before.day.wave_minutes
    pairs = zip(asked.tolist(), ((new - old) * wave).tolist(), strict=True)
    return {
        (round(by), round(counts)) for by, counts in pairs if by % wave and abs(counts - by) < wave
    }


def full_docks_text(comparison: Comparison) -> str:
    """Why a later departure may cost hours, though it gives more time."""
    what_if, effect = comparison.what_if, comparison.effect
    gives_time = all(move.cutoff <= 0 <= move.departure for move in what_if.moves)
    if what_if.changed_fields == {"moves"} and gives_time and (effect.hours > 0).any():
        return "" if effect.leaves_the_shifts else "It takes a dock at an hour when they are full."
    return ""


def no_effect_text(comparison: Comparison) -> str:
    what_if = comparison.what_if
    if not comparison.has_roster and is_short(comparison):
        return "Pickers have to change zone or shift for it, or trucks are late."
    if what_if.changed_fields == {"moves"} and all(t.keeps_its_waves for t in comparison.trials):
        return (
            ""
            if rounding_text(comparison)
            else "Every line can be picked in the same waves as now."
        )
    is_harder = (
        what_if.volume > 1
        or what_if.route
        or what_if.pick_ahead is False
        or (what_if.docks or math.inf) < (comparison.days.settings.docks or math.inf)
        or any(move.cutoff > 0 or move.departure < 0 for move in what_if.moves)
    )
    if not is_harder and what_if.changed_fields <= ONLY_SPREAD and comparison.is_level:
        return "The pickers are already as few as the day's work takes, however it is spread."
    if what_if.changed_fields == {"docks"}:
        return "The pickers are set by when the work comes in and is due, and not by these docks."
    if is_harder:
        return "The pickers who are needed anyway have the time for it."
    return "It does not ease the tightest hours of any zone by enough to do without a whole picker."


def reach_text(comparison: Comparison) -> str:
    if not (reach := comparison.reach):
        return ""
    days, said = comparison.days, []

    def name(step: WhatIf) -> str:
        if step.route and step.route.lines:
            return f"a route of {count(step.route.lines, 'line')}"
        return parts_of(days, step)[0]

    if reach.free != comparison.what_if:
        said.append(f"Even {name(reach.free)} has no effect")
    if reach.first and reach.effect:
        first = name(reach.first).capitalize() if reach.first.route else title_of(days, reach.first)
        said.append(f"{first} {Period(days).does(reach.effect)}")
    elif reach.is_the_limit:
        said = [f"{said[0]}, and that is as far as it can go" if said else "It can go no further"]
    return " ".join(f"{sentence}." for sentence in said)
