"""How far a change that has no effect can go before it has one."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from owbp.advice.days import Days
from owbp.advice.effect import Effect
from owbp.advice.prices import later_steps
from owbp.advice.scenario import Move
from owbp.advice.what_if import WhatIf
from owbp.errors import InputError
from owbp.runner import Runner

MOST_STEPS = 16
VOLUME_STEP = 0.05
LINES_STEP = 0.25  # of a new route's


class Reach(NamedTuple):
    free: WhatIf  # the furthest without an effect
    first: WhatIf | None = None  # the next step, if it has one
    effect: Effect | None = None
    is_the_limit: bool = False  # there is no next step that can be planned


def reach_of(days: Days, what_if: WhatIf, runner: Runner) -> Reach | None:
    """None for a change that is of several kinds, or of a kind that has no steps."""
    if (further := _further(days, what_if)) is None:
        return None
    steps, planned = list(islice(further, MOST_STEPS)), days.planned(runner.part(0, 0))

    @cache
    def effect(number: int) -> Effect | None:
        """None if that step cannot be planned."""
        tried = partial(days.trial, what_if=steps[number])
        try:
            return Effect.of(runner.map(tried, planned, "Finding out how far it can go…"))
        except InputError:
            return None

    def is_too_far(number: int) -> bool:
        return (found := effect(number)) is None or found.days > 0

    if any(move.departure for move in what_if.moves):  # it may find a dock at one hour only
        first = next(filter(is_too_far, range(len(steps))), len(steps))
    else:
        first = bisect_left(range(len(steps)), True, key=is_too_far)
    free = steps[first - 1] if first else what_if
    if first < len(steps) and effect(first):
        return Reach(free, steps[first], effect(first))
    return Reach(free, is_the_limit=first < MOST_STEPS)


def _further(days: Days, what_if: WhatIf) -> Iterator[WhatIf] | None:
    """The same change in ever larger steps."""
    kinds, steps = what_if.changed_fields, range(1, MOST_STEPS + 1)
    if kinds == {"moves"} and len(what_if.moves) == 1:
        return (what_if.but(moves=(move,)) for move in _further_moves(days, what_if.moves[0]))
    if kinds == {"volume"}:
        step = VOLUME_STEP if what_if.volume > 1 else -VOLUME_STEP
        volumes = (round(what_if.volume + n * step, 4) for n in steps)
        return (what_if.but(volume=volume) for volume in volumes if volume > 0)
    if kinds == {"docks"} and what_if.docks:
        usual = days.settings.docks
        step = 1 if usual and what_if.docks > usual else -1
        numbers = (what_if.docks + n * step for n in steps)
        return (what_if.but(docks=docks) for docks in numbers if docks > 0)
    if kinds == {"route"} and (route := what_if.route) and route.lines:
        sizes = sorted({round(route.lines * (1 + n * LINES_STEP)) + 0.0 for n in steps} - {0})
        return (what_if.but(route=route.model_copy(update={"lines": n})) for n in sizes)
    return None


def _further_moves(days: Days, move: Move) -> Iterator[Move]:
    """Wave by wave, for as long as that can still change a truck's waves."""
    wave = days.settings.wave_minutes
    trucks = [*filter(None, map(days.usual, move.trucks))] or [*days.timetable.values()]
    day = days.workdays[-1].day.waves * wave
    if move.cutoff > 0 and not move.departure:
        tightest = min(trucks, key=lambda truck: truck.room)
        steps = (step for step in later_steps(tightest, wave) if step > move.cutoff)
        yield from (move.model_copy(update={"cutoff": step}) for step in steps)
        return
    one = trucks[0] if len(trucks) == 1 else None
    ready = one.departure - one.loading if one else 0
    times = {"cutoff": one.cutoff if one else 0, "departure": ready}
    while (
        (move.cutoff < 0 and max(truck.cutoff for truck in trucks) + move.cutoff > 0)
        or (move.departure > 0 and min(truck.departure for truck in trucks) + move.departure < day)
        or move.departure < 0
    ):
        moved = {name: _next_edge(times[name], getattr(move, name), wave) for name in times}
        yield (move := move.model_copy(update=moved))


def _next_edge(time: int, moved: int, wave: int) -> int:
    """The minutes that move a time further the same way, to where a wave starts."""
    if moved > 0:
        return moved + wave - (time + moved) % wave
    return moved and moved - ((time + moved) % wave or wave)
