"""The order sets whose wave is settled before the search."""

from dataclasses import replace

import numpy as np

from owbp.day import FREE, Workday, set_name
from owbp.errors import InputError
from owbp.pipeline.request import PlanRequest
from owbp.solver import Ints
from owbp.words import count, listing


class TooLate(InputError):
    """Some trucks have work left and no wave to pick it in."""


def pinned(request: PlanRequest, workday: Workday, was: Ints) -> tuple[Workday, tuple[str, ...]]:
    """Fix the wave of each order set that was pinned by hand, or that has no later wave left.

    The latter is released now. Also returns a note on the pins that no longer fit.
    Raises `TooLate`.
    """
    sets, day, first, before = workday.sets, workday.day, workday.first_open, request.before.sets
    pins = np.where(before.by_hand, before.wave, FREE) if request.pins is None else request.pins
    pin, latest = np.append(pins, FREE)[was], workday.due[sets.truck]
    free = (sets.pinned.to_numpy() == FREE) & workday.ordered
    by_hand = free & (np.maximum(workday.set_earliest, first) <= pin) & (pin <= latest)

    late = free & (latest < request.running)
    if request.running < day.waves:  # a counter's customer waits, where a truck would leave short
        late &= ~workday.trucks.counter.to_numpy()[sets.truck]
    if late.any() and (not request.allow_late or request.running == day.waves):
        labels, leaves = workday.truck_labels, workday.leaves
        raise TooLate(
            f"{labels[truck]} leaves at {leaves[truck]} and has {count(size, 'line')} to pick, but"
            f" the last wave that ends in time for it started at {day.labels[workday.due[truck]]}."
            for truck, size in sets[late].groupby("truck").lines.sum().items()
        )
    lost = sets[free & ~by_hand & (pin >= first)].itertuples()
    names = listing(set_name(workday.truck_labels[each.truck], each.part) for each in lost)
    notes = (f"A pin no longer fits its window and was released: {names}.",) if names else ()
    wave = np.select([~free, by_hand, latest < first], [sets.pinned, pin, request.running], FREE)
    release = sets.release.mask(free & (latest < first), workday.timing and workday.timing.now)
    sets = sets.assign(pinned=wave, by_hand=by_hand, release=release.astype(float))
    return replace(workday, sets=sets), notes
