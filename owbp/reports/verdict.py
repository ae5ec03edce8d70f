"""The answer to a what-if, in sentences that can be passed on as they are."""

import math
from collections import Counter
from typing import Any

import numpy as np

from owbp.advice import Comparison, Late, Means, Trial, WhatIf
from owbp.reports.effects import Period, basis_text, days_text, shift_text
from owbp.reports.what_if_names import parts_of, title_of
from owbp.words import count, duration, listing, paid_hours, possessive

ONLY_SPREAD = {"moves", "docks", "split_above", "pick_ahead"}  # these change no minutes of work


def headline(comparison: Comparison) -> str:
    days, what_if = comparison.days, comparison.what_if
    if not (parts := parts_of(days, what_if)):
        return "Nothing is changed, so the paid hours stay as they are."
    does = Period(days).does(comparison.effect, plural=len(parts) > 1)
    return f"{title_of(days, what_if)} {'together ' if len(parts) > 1 else ''}{does}."


def cautions(comparison: Comparison) -> list[str]:
    """What the headline must not be passed on without."""
    said, period, effect = [], Period(comparison.days), comparison.effect
    if squeezed := comparison.without_a_wave:
        said.append(
            f"It leaves {listing(squeezed, 5)} no whole wave between cut-off and departure, so the"
            " last orders may miss the truck. That is not in the price."
        )
    if effect.leaves_the_shifts:
        hours = paid_hours(period.total(effect.outside_hours.clip(0)))
        said.append(
            f"It takes {hours} {period.name} outside every shift, which are counted as if pickers"
            " could be called in for one wave."
        )
    return said


def grounds(comparison: Comparison) -> list[str]:
    """What follows the headline: how often it matters, the roster, and why it has no effect."""
    days, effect = comparison.days, comparison.effect
    often = Period(days).how_often(effect) or f"That is for one day only, {days_text(days)}."
    said = [often, _with_the_roster(comparison)]
    if comparison.what_if.changed_fields:
        said += [_rounding(comparison), _full_docks(comparison)]
        said += [] if effect.days else [_no_effect(comparison), _reach(comparison)]
    return list(filter(None, said))


def verdict(comparison: Comparison) -> str:
    return " ".join([headline(comparison), *cautions(comparison), *grounds(comparison)])


def sides(comparison: Comparison) -> dict[str, str]:
    """By heading: what it means for the crew, and for the customers."""
    said = {
        "With the crew as it is": _with_the_same_crew(comparison),
        "The crew that it takes": _crew_needed(comparison),
        "For the customer": " ".join(filter(None, [_missed(comparison), _later(comparison)])),
    }
    return {heading: text for heading, text in said.items() if text}


def verdict_text(comparison: Comparison) -> str:
    more = (f"{heading}: {text}" for heading, text in sides(comparison).items())
    return "\n\n".join([verdict(comparison), *more, basis_text(comparison.days)])


def verdict_dict(comparison: Comparison) -> dict[str, Any]:
    """What `owbp what-if --json` prints."""

    def figures(means: Means) -> dict[str, float | None]:
        rounded = {name: round(value, 6) for name, value in means._asdict().items()}
        return rounded | ({} if comparison.days.has_costs else {"cost": None})

    base, scenario = map(figures, comparison.means)
    return {
        "days": len(comparison.days),
        "verdict": verdict(comparison),
        "base": base,
        "scenario": scenario,
        "notes": [f"{heading}: {text}" for heading, text in sides(comparison).items()],
    }


def _trucks(period: Period, lates: list[tuple[Late, ...]]) -> str:
    number = f"{period.total([len(late) for late in lates]):,.1f}".removesuffix(".0")
    return f"{number} truck{'' if number == '1' else 's'}"


def _late(comparison: Comparison) -> str:
    """`3 trucks a week would be late instead of 1`, or nothing if as many are."""
    period, (before, after) = (
        Period(comparison.days),
        map(list, zip(*comparison.lates, strict=True)),
    )
    was, becomes = _trucks(period, before), _trucks(period, after)
    if was == becomes:
        return ""
    instead = f" instead of {was.split()[0]}" if any(before) else ""
    return f"{becomes} {period.name} would be late{instead}".replace(" on this day", "")


def _is_short(comparison: Comparison) -> bool:
    """On some day, more trucks are late with the crew as it is."""
    return any(len(late.after) > len(late.before) for late in comparison.lates)


def _with_the_roster(comparison: Comparison) -> str:
    if not comparison.has_roster:
        rostered = sum(comparison.days.rostered)
        others = "On the others, the crew as it is means the pickers that the day needs now."
        return f"A roster covers {rostered} of the days. {others}" if rostered else ""
    if late := _late(comparison):
        return f"With the roster as it is, {late}."
    if any(late.after for late in comparison.lates):
        return "With the roster as it is, as many trucks are late as now."
    if comparison.effect.value > 0:
        return "The roster has those hours to spare: no truck is late, and nobody need be added."
    return "With the roster as it is, no truck is late."


def _with_the_same_crew(comparison: Comparison) -> str:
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
    by = f", by up to {duration(worst)}" if np.isfinite(worst) else ""
    often = "Most often late" if len(comparison.days) > 1 else "Late"
    late = _late(comparison) or "Other trucks would be late"
    return (
        f"{late}{by}. {zone} falls behind first, with the trucks of {first}. {often}:"
        f" {listing((truck for truck, _ in trucks.most_common()), 5)}."
    )


def _crew_needed(comparison: Comparison) -> str:
    """The zones that take more hours, with the pickers more. Nothing if the roster has them."""
    if comparison.effect.value <= 0 or (comparison.has_roster and not _is_short(comparison)):
        return ""
    more: dict[str, list[int]] = {}
    for trial in filter(lambda trial: trial.hours > 0, comparison.trials):
        before, after = (plan.pay.staff.pickers for plan in trial[:2])
        hours = after @ trial.after.workday.crews.hours - before @ trial.before.workday.crews.hours
        for zone in np.flatnonzero(hours > 0):
            heads = int(after[zone].sum() - before[zone].sum())
            more.setdefault(trial.after.workday.zones[zone], []).append(heads)

    def need(zone: str) -> str:
        most, days = max(more[zone]), len(more[zone])
        up_to = "up to " * (most > max(min(more[zone]), 1))
        what = f"{up_to}{count(most, 'picker')} more" if most > 0 else "longer shifts"
        return f"{zone} needs {what}" + f" on {count(days, 'day')}" * (len(comparison.days) > 1)

    zones = sorted(more, key=lambda zone: -len(more[zone]))
    has_shifts = any(len(day.crews.shifts) > 1 for day in comparison.days.workdays)
    over = ", counting all shifts" * has_shifts
    return f"{listing(map(need, zones), 6)}{over}." if zones else ""


def _missed(comparison: Comparison) -> str:
    moves = comparison.what_if.moves
    if not (missed := comparison.missed):
        unknown = "The orders have no entry times, so it is not known how many would miss the"
        return f"{unknown} earlier cut-off." if any(move.cutoff < 0 for move in moves) else ""
    share = sum(each.late for each in missed) / sum(each.lines for each in missed)
    whose = possessive(missed[0].truck) if len(missed) == 1 else f"these {len(missed)} trucks'"
    if not share:
        return f"None of {whose} lines come in after the earlier cut-off."
    most = f" ({share_text(missed[0].share)} for {missed[0].truck})" if len(missed) > 1 else ""
    return (
        f"{share_text(share).capitalize()} of {whose} lines{most} come in after the earlier"
        " cut-off. They would go on the next truck, unless they are ordered sooner. The price is"
        " for as many lines as now."
    )


def share_text(share: float) -> str:
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def _later(comparison: Comparison) -> str:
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


def _rounding(comparison: Comparison) -> str:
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
    inside = (asked % wave != 0) & (np.abs((new - old) * wave - asked) < wave)
    return set(
        zip(
            asked[inside].astype(int).tolist(),
            ((new - old)[inside] * wave).astype(int).tolist(),
            strict=True,
        )
    )


def _full_docks(comparison: Comparison) -> str:
    """Why a later departure may cost hours, though it gives more time."""
    what_if, effect = comparison.what_if, comparison.effect
    gives_time = all(move.cutoff <= 0 <= move.departure for move in what_if.moves)
    if what_if.changed_fields == {"moves"} and gives_time and (effect.hours > 0).any():
        return "" if effect.leaves_the_shifts else "It takes a dock at an hour when they are full."
    return ""


def _no_effect(comparison: Comparison) -> str:
    what_if = comparison.what_if
    if not comparison.has_roster and _is_short(comparison):
        return "Pickers have to change zone or shift for it, or trucks are late."
    if what_if.changed_fields == {"moves"} and all(t.keeps_its_waves for t in comparison.trials):
        return "" if _rounding(comparison) else "Every line can be picked in the same waves as now."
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


def _reach(comparison: Comparison) -> str:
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
