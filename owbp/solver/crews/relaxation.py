"""Lower bounds on pickers, from a day whose order sets may be cut anywhere."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from owbp.solver.bounds import bounds_of, interval_sums, unavoidable_work
from owbp.solver.crews.fitting import StaffedPart, against
from owbp.solver.crews.floaters import StaffColumns
from owbp.solver.crews.shifts import SLACK, Shifts, Staff, cheapest_cover
from owbp.solver.exact import Assignment
from owbp.solver.problem import Floats, Ints, Mask, Problem

NODES = 200  # of HiGHS's search, so that the answer does not depend on the clock
FLOATER_NODES = 20
ROUGHLY = {"mip_max_nodes": 1, "mip_rel_gap": 0.1}
PACKING_NODES = 5000


class CrewModel(Assignment):
    """The assignment, with pickers per zone and shift who cover each slot's work."""

    def __init__(
        self, problem: Problem, shifts: Shifts, *, exact: bool, whole_pickers: bool = True
    ) -> None:
        super().__init__(problem, exact=exact)
        self.pickers = np.array(
            [
                [self.column(0, np.inf, cost=price, whole=whole_pickers) for price in shifts.price]
                for _ in range(problem.zones)
            ]
        )
        for zone, columns in enumerate(self.pickers.tolist()):
            for work, minutes in zip(self.work_terms(zone), shifts.available, strict=True):
                present = {column: -m for column, m in zip(columns, minutes, strict=True) if m}
                self.rows.append((-np.inf, SLACK, work | present))
        self.add_docks()


def binding(work: Floats) -> Mask:
    """Of a table by first and last slot, per interval: it asks more than any shorter one in it."""
    padded = np.pad(np.triu(work), ((0, 1), (1, 0)))
    shorter = np.maximum(padded[1:, 1:], padded[:-1, :-1])
    return np.asarray(work > shorter + SLACK)[np.triu_indices(len(work))]


class Intervals:
    """What each interval of slots asks of a zone's pickers, whatever the plan."""

    def __init__(self, problem: Problem, shifts: Shifts) -> None:
        first, last = np.triu_indices(problem.slots)
        self.supply = interval_sums(shifts.available)
        self.tables = unavoidable_work(problem)
        self.demand = self.tables[:, first, last]
        self.binding = [binding(table) for table in self.tables]
        self.problem, self.shifts = problem, shifts

    def spare(self, zone: int, crews: Ints) -> Floats:
        """Per row of pickers by shift: their minutes over the work, in the tightest interval."""
        asks = self.binding[zone]
        return (crews @ self.supply[asks].T / self.demand[zone, asks]).min(axis=1, initial=np.inf)

    def cheaper(
        self, zone: int, now: Ints, changes: Ints, failed: Iterable[Ints]
    ) -> tuple[Ints, Floats]:
        """The cheaper crews, by these changes to this one, that may do, and the `spare` of each.

        One that has no more minutes in any slot than a crew that `failed` is left out.
        """
        shifts, crews = self.shifts, now + changes
        crews = crews[(crews >= 0).all(axis=1) & ((crews - now) @ shifts.price < -1e-6)]
        for crew in failed:
            crews = crews[(shifts.capacity(crews - crew) > 0).any(axis=1)]
        may_do = (spare := self.spare(zone, crews)) >= 1 - 1e-9
        return crews[may_do], spare[may_do]

    def cheapest(self, *, pack: bool = True) -> Ints:
        """Zone by shift. No plan costs less in any zone."""
        pickers = np.array(
            [
                cheapest_cover(self.supply[asks], demand[asks], self.shifts.price)
                for demand, asks in zip(self.demand, self.binding, strict=True)
            ]
        )
        if pack and len(self.shifts.price) == 1:
            while (short := self.cannot_pack(pickers)).any():
                pickers[short] += 1
        return pickers

    def cannot_pack(self, pickers: Ints) -> Mask:
        """Per zone: it is proved that whole order sets do not fit these pickers."""
        fitted = against(self.problem, self.shifts.capacity(pickers))
        full = fitted.fixed_load[:, -1]
        return bounds_of(fitted, PACKING_NODES).high > full + 1e-6


def least_cost(problem: Problem, shifts: Shifts) -> float:
    """A quick bound on the cost of any plan's pickers."""
    part, staffed = StaffedPart(problem, shifts.staffed), shifts.during(shifts.staffed)
    if part.stranded.all():
        return 0.0
    rest = part.problem
    if shifts.floating:  # as if everyone could be in any zone
        rest = replace(rest, zone=np.zeros_like(rest.zone), fixed_load=rest.fixed_load[:1])
    return staffed.cost(Intervals(rest, staffed).cheapest(pack=shifts.floating is None))


def relaxed_crews(
    problem: Problem, shifts: Shifts, least: Floats, interrupted: Callable[[], bool]
) -> tuple[Ints | None, float]:
    """Pickers who could do the cut-up day within the docks, and a bound on any plan's cost.

    `least` is what each zone is known to cost.
    """
    model = CrewModel(problem, shifts, exact=False)
    for columns, cost in zip(model.pickers.tolist(), least, strict=True):
        model.rows.append((cost - 1e-6, np.inf, dict(zip(columns, shifts.price, strict=True))))
    values, bound = model.minimise(interrupted, mip_max_nodes=NODES)
    return None if values is None else values[model.pickers].round().astype(np.int64), bound


def relaxed_floaters(
    problem: Problem,
    shifts: Shifts,
    margin: float,
    interrupted: Callable[[], bool] = bool,
    *,
    roughly: bool = False,
) -> tuple[Staff | None, float]:
    """Like `relaxed_crews`, with floaters, and with this share of their minutes kept spare."""
    assert shifts.floating
    model = Assignment(problem, exact=False)
    columns = StaffColumns(model, shifts, shifts.floating, problem.zones)
    for zone, capacities in enumerate(columns.capacity):
        for work, capacity in zip(model.work_terms(zone), capacities, strict=True):
            usable = {column: -(1 - margin) * minutes for column, minutes in capacity.items()}
            model.rows.append((-np.inf, SLACK, work | usable))
    model.add_docks()
    limits = ROUGHLY if roughly else {"mip_max_nodes": FLOATER_NODES}
    values, bound = model.minimise(interrupted, mip_abs_gap=columns.tie_breaks, **limits)
    return None if values is None else columns.staff(values), bound - columns.tie_breaks


def least_capacity(problem: Problem, shifts: Shifts) -> Floats:
    """Zone by slot: the minutes of the cheapest pickers that the work's windows leave possible."""
    part, staffed = StaffedPart(problem, shifts.staffed), shifts.during(shifts.staffed)
    if part.stranded.all():
        return np.zeros((problem.zones, problem.slots))
    return shifts.capacity(Intervals(part.problem, staffed).cheapest(pack=False))


def joined(problem: Problem, *alike: Ints) -> Problem:
    """With one order set for all that have the same zone and window, and the same in `alike`."""
    windows = np.column_stack([problem.zone, *alike, problem.earliest, problem.latest])
    _, first, same = np.unique(windows, axis=0, return_index=True, return_inverse=True)
    return replace(problem.only(first), work=np.bincount(same, problem.work).astype(float))


def fractional_limit(
    problem: Problem, minutes: Floats, interrupted: Callable[[], bool] = lambda: False
) -> Floats:
    """Per zone, fractional pickers whose sum no plan can beat."""
    one_shift = Shifts(minutes[:, None], np.ones(1), minutes)
    model = CrewModel(joined(problem, problem.truck), one_shift, exact=False, whole_pickers=False)
    values, _ = model.minimise(interrupted, solver="ipm")  # a third of the simplex's time
    return np.zeros(problem.zones) if values is None else values[model.pickers[:, 0]]
