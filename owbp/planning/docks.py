"""Whether the docks can hold the trucks that are due."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from owbp.errors import InputError
from owbp.solver import Ints
from owbp.words import count, listing

if TYPE_CHECKING:
    from owbp.planning.plan import Plan
    from owbp.planning.workday import Workday


class TooFewDocks(InputError):
    def __init__(self, faults: Iterable[str], needed: int = 0) -> None:
        remedy = [f"{needed} docks would do. Add docks, or move departures."] if needed else []
        super().__init__([*faults, *remedy])
        self.needed = needed


def trucks_due(workday: "Workday") -> Ints:
    """Per wave: the trucks with work whose last wave it is."""
    return np.bincount(workday.latest[workday.sets.truck.unique()], minlength=1)


def too_many_due(workday: "Workday") -> TooFewDocks | None:
    """No plan exists if more trucks are due in one wave than there are docks."""
    docks, due = workday.settings.docks, trucks_due(workday)
    if not docks or due.max() <= docks:
        return None
    faults = [
        f"In the wave {workday.day.span(wave)}, {due[wave]} trucks are due at"
        f" {count(docks, 'dock')}: {listing(workday.trucks.name[workday.latest == wave], 100)}."
        for wave in np.flatnonzero(due > docks).tolist()
    ]
    return TooFewDocks(faults, int(due.max()))


def shared_docks(plan: "Plan") -> dict[tuple[int, int], str]:
    """Pairs of trucks. One that has started keeps its dock, also if the one before it stays on."""
    workday = plan.workday
    if not workday.has_dock_numbers:
        return {}
    stays = workday.trucks.assign(
        label=workday.truck_labels, since=plan.problem.first_slots(plan.wave), until=workday.latest
    )
    stays = stays[stays.until >= np.maximum(stays.since, workday.first_open - 1)]
    pairs = stays.reset_index().merge(stays.reset_index(), on="dock")
    pairs = pairs[(pairs.since_x <= pairs.until_y) & (pairs.since_y <= pairs.until_x)]
    return {
        (pair.index_x, pair.index_y): (
            f"{pair.label_x} and {pair.label_y} share dock {pair.dock}. Keep their lines apart."
        )
        for pair in pairs[pairs.index_x < pairs.index_y].itertuples()
    }
