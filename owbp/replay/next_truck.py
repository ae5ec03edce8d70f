"""The rule "next truck first": pick what is in hand for the truck that leaves soonest."""

from dataclasses import dataclass

import numpy as np

from owbp.solver import Floats, Ints, Problem

PRECISION = 0.01  # of the smallest crew
MOST_STEPS = 150


@dataclass(frozen=True, eq=False)
class NextTruckFirst:
    """`lots` are a day's orders, oldest first. The rule knows which trucks run and when they leave.

    A truck is started only if that leaves a dock for every truck that must be picked before it.
    If docks go `in_turn`, they are also kept for trucks that leave sooner and have no order yet.
    """

    lots: Problem
    minutes: Floats  # per wave, outside breaks
    in_turn: bool = False

    def waves(self, crew: Floats) -> Ints:
        """Per lot, with this many pickers per zone. Past the last wave if it is never picked."""
        lots = self.lots
        wave = np.full(len(lots.work), lots.slots)
        docked, opens = lots.dock_use(lots.latest), lots.first_slots(lots.latest)
        queue = np.lexsort((lots.truck, lots.deadline[lots.truck]))
        zone, truck, work = lots.zone.tolist(), lots.truck.tolist(), lots.work.tolist()
        for t in range(lots.slots):
            for own in np.argsort(lots.deadline, kind="stable").tolist() if self.in_turn else ():
                if opens[own] > t and docked[t : opens[own]].max() >= lots.docks:
                    break
                docked[t : opens[own]] += 1
                opens[own] = min(opens[own], t)
            full = (crew * self.minutes[t]).tolist()
            room, passed = list(full), set()
            for lot in queue[(wave[queue] == lots.slots) & (lots.earliest[queue] <= t)].tolist():
                z, own = zone[lot], truck[lot]
                too_large = work[lot] > room[z] + 1e-9 and not 0 < full[z] == room[z]
                if too_large or (own, z) in passed:
                    passed.add((own, z))
                elif opens[own] <= t or docked[t : opens[own]].max() < lots.docks:
                    docked[t : opens[own]] += 1
                    opens[own], wave[lot] = min(opens[own], t), t
                    room[z] -= work[lot]
        return wave

    def smallest_crew(self, least: Floats) -> Floats:
        """With hindsight: pickers per zone who leave no truck late that could be on time."""

        def late_zones(crew: Floats) -> Ints:
            late = self.waves(crew) > np.maximum(self.lots.latest, self.lots.earliest)
            return np.unique(self.lots.zone[late])

        crew = np.maximum(least, 0.01)
        for _ in range(MOST_STEPS):
            if not (zones := late_zones(crew)).size:
                break
            crew[zones] *= 1 + 4 * PRECISION
        for zone in np.flatnonzero(crew > least):
            fewer = np.where(np.arange(len(crew)) == zone, 1 / (1 + PRECISION), 1)
            while (
                crew[zone] * fewer[zone] >= max(least[zone], 0.01)
                and not late_zones(crew * fewer).size
            ):
                crew *= fewer
        return crew
