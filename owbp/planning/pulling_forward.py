"""Waves for a crew that is known: work is pulled forward, so that the slack is at the end."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.day import CELL, Workday
from owbp.planning.docks import docked_trucks
from owbp.planning.plan import Plan
from owbp.service import CrewSearch, PossibleDays, by_the_list, last_safe_waves, with_spare_docks
from owbp.solver import Floats, Ints, Mask, Problem

# The shares of its pickers' minutes that a wave is tried with, besides all of them.
FULLER, EMPTIER = 1.15, 0.8
FULLEST, LARGE_SET = 1.6, 0.3  # the former only where a usual order set takes so much of a wave
MOST_TRIED = 16  # stretches of waves; fewer on a very large day
FEWEST_DAYS, DRAWN_DAYS = 24, 100
MOST_DRAWS = 250_000  # days times orders
NEAR_MISS = 3  # minutes: a truck with about so few to spare counts as partly late
WORTH_A_CHANGE = 1e-4  # of the trucks, that a zone must save
WORTH_A_NEW_LIST = 0.005  # the same, where the floor has been told another


def for_its_crew(plan: Plan, *, is_replan: bool, cancelled: Callable[[], bool]) -> Plan:
    """The plan rearranged for its roster, or under the goal `crew` for its target's crew.

    Any other plan stays as it is.
    """
    workday, strategy = plan.workday, plan.workday.strategy
    if not plan.work[:, workday.first_open :].any():
        return plan
    if strategy.fits_roster:
        pickers, zones = plan.pay.paid_by_minute, workday.crews.has_roster
    elif strategy.target and strategy.goal == "crew":
        pickers, zones = _crew_in_reach(plan, strategy.target), np.ones(len(workday.zones), bool)
    else:
        return plan
    wave = _Rearranging(plan, pickers, is_replan, cancelled).best()
    return replace(plan, wave=np.where(zones[plan.problem.zone], wave, plan.wave))


def with_long_orders_sooner(plan: Plan) -> Problem:
    """Its problem, in which an order set ends in time for its longest order.

    That takes a dock that is free, and somebody on shift.
    """
    problem, latest = plan.problem, plan.problem.latest.copy()
    safe = np.maximum(last_safe_waves(plan.workday, plan.orders, wait=0), problem.earliest)
    safe = np.where(_last_attended(plan.workday, safe) >= problem.earliest, safe, latest)
    held = _holding_docks(plan.workday, latest)
    use, docked = problem.dock_use(held), problem.first_slots(held)
    for each in np.flatnonzero(safe < latest).tolist():
        truck = problem.truck[each]
        if (use[(sooner := slice(safe[each], docked[truck]))] < problem.docks).all():
            use[sooner] += 1
            docked[truck], latest[each] = min(docked[truck], safe[each]), safe[each]
    return replace(problem, latest=latest)


def _last_attended(workday: Workday, wave: Ints) -> Ints:
    """The last wave up to each of these in which a shift is there, or -1."""
    attended = workday.crews.attended
    return np.maximum.accumulate(np.where(attended, np.arange(len(attended)), -1))[wave]


def _holding_docks(workday: Workday, wave: Ints) -> Ints:
    """The waves as the docks see them: a truck that is begun has its dock from now on."""
    is_docked = np.isin(workday.sets.truck, docked_trucks(workday))
    return np.where(is_docked, np.minimum(wave, workday.first_open), wave)


def _trial_days(plan: Plan) -> PossibleDays:
    """Not those that the plan's service is counted on, which would then flatter it."""
    days = min(max(MOST_DRAWS // max(len(plan.orders.zone), 1), FEWEST_DAYS), DRAWN_DAYS)
    return PossibleDays.drawn(plan.workday, plan.orders, plan.turns(), days=days, seed=1)


def _crew_in_reach(plan: Plan, target: float) -> Floats:
    """Zone by minute: the crew that would do for the target if urgent work always went first."""
    if plan.workday.first_crew:
        return plan.pickers_by_minute
    days = _trial_days(plan).in_turn(plan.turns(is_replanned=True))
    crews, others = plan.workday.crews, plan.cover.others_by_minute
    search = CrewSearch((days,), crews, others)
    return search.for_target(plan.cover.staff.pickers, target).pickers @ crews.at_work + others


@dataclass(frozen=True, eq=False)
class _Rearranging:
    """Each truck's time at its dock is settled first, so that the zones are independent."""

    plan: Plan
    pickers: Floats  # zone by minute of the day
    is_replan: bool
    cancelled: Callable[[], bool]

    def best(self) -> Ints:
        """Per order set. Visits keep their order, and so are only pulled from where they are."""
        problem, usual = self.problem, np.ones_like(self.capacity)
        best = self._pulled(self.plan.wave, usual)
        if self.plan.workday.strategy.cuts_visits:
            return best
        lateness = self._lateness(best)

        def take_if_better(wave: Ints, least: float) -> Mask:
            nonlocal best, lateness
            if not (wave != best).any():
                return np.zeros(problem.zones, bool)
            is_better = (theirs := self._lateness(wave)) < lateness - least
            best = np.where(is_better[problem.zone], wave, best)
            lateness = np.where(is_better, theirs, lateness)
            return is_better

        for wave in self._afresh():
            take_if_better(wave, WORTH_A_NEW_LIST if self.is_replan else 0)
        for waves, fill in () if self.is_replan else self._fills():
            if lateness.max() < WORTH_A_CHANGE or self.cancelled():
                break
            other = usual.copy()
            other[:, waves] = fill
            zones = take_if_better(self._pulled(problem.latest, other), WORTH_A_CHANGE)
            usual[zones] = other[zones]
        return best

    def _afresh(self) -> Iterator[Ints]:
        """The most urgent first: as far as it fits, and where not all can fit, in any case."""
        usual, problem = np.ones_like(self.capacity), self.problem
        most = self._excess(self.plan.wave) + 1e-6
        fitting = self._pulled(problem.latest, usual)
        yield np.where((self._excess(fitting) <= most)[problem.zone], fitting, self.plan.wave)
        running_over = self._pulled(problem.latest, usual, may_run_over=True)
        yield np.where((most > 1e-5)[problem.zone], running_over, self.plan.wave)

    def _fills(self) -> Iterator[tuple[Ints, float]]:
        """A little more keeps pickers busy through a wave's end. Less lets a slow day catch up."""
        problem = self.problem
        total, weighted = (
            np.bincount(problem.zone, problem.work**n, problem.zones) for n in (1, 2)
        )
        usual_set = weighted / np.maximum(total * self.capacity.max(axis=1), 1e-9)  # of a wave
        fills = [FULLER, EMPTIER, *([FULLEST] if usual_set.max() > LARGE_SET else [])]
        waves = np.arange(self.plan.workday.first_open, self.problem.slots - 1)
        stretches = MOST_TRIED * MOST_DRAWS // max(self._days.minutes.size, MOST_DRAWS)
        for stretch in np.array_split(waves, stretches)[: len(waves)] if stretches else ():
            yield from ((stretch, fill) for fill in fills)

    def _excess(self, wave: Ints) -> Floats:
        """Per zone, the minutes by which its waves are over their capacity."""
        return (self.problem.work_loads(wave) - self.capacity).clip(0).sum(axis=1)

    @cached_property
    def capacity(self) -> Floats:
        workday = self.plan.workday
        return workday.strategy.present * np.array(list(map(workday.day.per_wave, self.pickers)))

    @cached_property
    def problem(self) -> Problem:
        """The plan's, in which an order set's waves are those with a dock and with a shift."""
        plan, problem, first = self.plan, self.plan.problem, self.plan.workday.first_open
        held = _holding_docks(plan.workday, plan.wave)
        wanted = np.maximum(problem.first_slots(problem.earliest), first)
        docked = with_spare_docks(problem, held, wanted)[problem.truck]
        earliest = np.minimum(np.maximum(problem.earliest, docked), plan.wave)
        latest = np.maximum(_last_attended(plan.workday, problem.latest), plan.wave)
        return replace(problem, earliest=earliest, latest=latest)

    @cached_property
    def _visits(self) -> tuple[Ints, Ints]:
        """Per order set the visit that it is in, and per visit the one that it follows, or -1."""
        sets = self.plan.workday.sets
        if not self.plan.workday.strategy.cuts_visits:
            return np.arange(len(sets)), np.full(len(sets), -1)
        visits = sets.assign(wave=self.plan.wave).groupby([*CELL, "wave"])
        follows = visits.size().reset_index().duplicated(CELL).to_numpy()
        return visits.ngroup().to_numpy(), np.where(follows, np.arange(len(follows)) - 1, -1)

    @cached_property
    def _urgency(self) -> Ints:
        return last_safe_waves(self.plan.workday, self.plan.orders)

    def _pulled(self, start: Ints, fill: Floats, *, may_run_over: bool = False) -> Ints:
        """Wave after wave takes the most urgent of the later visits, up to its `fill`."""
        problem, (visit, follows) = self.problem, self._visits
        work = np.bincount(visit, problem.work)
        wave, zone, earliest, latest, urgency = (np.zeros(len(work), np.int64) for _ in range(5))
        wave[visit], zone[visit], latest[visit] = start, problem.zone, problem.latest
        np.maximum.at(earliest, visit, problem.earliest)
        np.minimum.at(urgency, visit, self._urgency - problem.slots)
        queue, room = np.lexsort((-work, latest, urgency)), np.zeros(problem.zones)
        for now in range(self.plan.workday.first_open, problem.slots):
            room = np.minimum(room, 0) * may_run_over + (self.capacity * fill)[:, now]
            room -= np.bincount(zone, work * (wave == now), problem.zones)
            is_next = np.append(wave, -1)[follows] < now
            may_go = (wave > now) & (earliest <= now) & is_next & (work > 0)
            needs = np.full(len(work), 1e-6) if may_run_over else work - 1e-6
            for each in queue[(may_go & (needs <= room[zone]))[queue]].tolist():
                if needs[each] <= room[zone[each]]:
                    room[zone[each]] -= work[each]
                    wave[each] = now
        return wave[visit]

    @cached_property
    def _days(self) -> PossibleDays:
        return _trial_days(self.plan)

    def _lateness(self, wave: Ints) -> Floats:
        """Per zone, the share of the trucks that it makes late."""
        plan, days = self.plan, self._days
        times = np.where(wave == plan.wave, plan.list_times, plan.workday.day.edges[wave])
        days = days.in_turn(by_the_list(plan.workday, days.orders, times, times))
        shares = []
        for zone, pickers in enumerate(self.pickers):
            finish = days.finish(zone, pickers)
            late = 0.5 + 0.5 * np.tanh((finish - days.due) / (2 * NEAR_MISS))
            shares.append((late * (finish > 0) * self._days.counted).mean())
        return np.array(shares)
