"""Is picking on schedule? A plan, what is done, and the time."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.day import Progress
from owbp.planning import Lateness, Plan, deadlines, exports_report_picks, whole
from owbp.service import PossibleDays, Service, open_orders
from owbp.shift.earlier_trucks import EarlierTruck
from owbp.shift.pace import PaceToday, paces_today
from owbp.solver import Floats, Ints, Mask

Mark = Literal["loaded", "gone"]


def orders_close(plan: Plan, growing: bool) -> Moments:
    """Per truck: from when an export shows that no more lines can come for it.

    Without a written cut-off that is when its last wave starts, unless nothing shows that orders
    come in during the day. While lines are expected for it, that is never.
    """
    workday, day = plan.workday, plan.workday.day
    last_entry, cutoff = workday.origin.rows.entered.max(), workday.trucks.cutoff.to_numpy()
    arriving = growing or last_entry > day.edges[0] or workday.outlook is not None
    closes = np.where(np.isnan(cutoff), day.edges[workday.due] if arriving else -np.inf, cutoff)
    expected = np.isin(np.arange(len(cutoff)), workday.sets.truck[~workday.ordered])
    return np.select([expected & np.isnan(cutoff), closes <= last_entry], [np.inf, -np.inf], closes)


@dataclass(frozen=True, eq=False)
class Status:
    """What is said per order set is about the ordered ones."""

    with_forecast: Plan
    ticked_at: Moments  # per order set: a moment, or NaN
    now: float
    orders_close: Moments | float = -np.inf  # per truck, from the function of that name
    marks: dict[int, tuple[Mark, float]] = field(default_factory=dict)  # per truck, and since when
    exported: float = np.inf  # when the newest export was taken
    to_clear: tuple[int, ...] = ()  # the trucks with picked lines that are on the wrong dock
    taken_off: tuple[int, ...] = ()  # the rows of such lines that have been seen to
    reopened: tuple[int, ...] = ()  # the trucks that got more lines once they were ready
    seen_to: frozenset[str] = frozenset()  # the keys of the notices that someone has dealt with
    errands: dict[str, str] = field(default_factory=dict)  # at the docks, by their key
    open_on_other_days: Mask | bool = False  # per truck: the export has such lines for it
    find_earlier_trucks: Callable[[], tuple[EarlierTruck, ...]] = tuple

    @property
    def plan(self) -> Plan:
        return self.with_forecast.without_expected()

    @property
    def listed(self) -> Mask:
        """Per order set: it is on a checklist."""
        return ~self.plan.workday.sets.off_list.to_numpy()

    @property
    def ticked(self) -> Mask:
        return ~np.isnan(self.ticked_at)

    @cached_property
    def progress(self) -> Progress:
        """The state of every line, by the exports and the ticks."""
        return replace(self.plan.workday.progress, ticked_at=self.ticked_at)

    @property
    def lines_left(self) -> Floats:
        """Per order set."""
        return self.progress.open

    @property
    def lines(self) -> Floats:
        """Per order set, without those that are cancelled or put off."""
        return self.progress.wanted

    @property
    def done(self) -> Mask:
        """Per order set: no line of it is open."""
        return self.lines_left == 0

    @cached_property
    def gone(self) -> Mask:
        """Per truck."""
        left = [truck for truck, (mark, _) in self.marks.items() if mark == "gone"]
        return np.isin(np.arange(len(self.plan.workday.trucks)), left)

    @property
    def to_pick(self) -> Mask:
        """Per order set. What has no list or no truck any more is not today's work."""
        return self.listed & ~self.done & ~self.gone[self.plan.problem.truck]

    @property
    def wave(self) -> int:
        """The wave that is running, or the first or last outside opening hours."""
        day = self.plan.workday.day
        return min(int(day.last_ending_by(np.array(self.now))) + 1, day.waves - 1)

    @cached_property
    def _minutes(self) -> Moments:
        day = self.plan.workday.day
        return day.edges[0] + 60 * np.arange(len(day.paused) + 1)

    @cached_property
    def _planned(self) -> Floats:
        """Zone by minute of the day: the work that is planned in it. Breaks have none."""
        plan, day, listed = self.plan, self.plan.workday.day, self.listed
        begins = np.tile(day.edges[1:], (len(plan.work), 1))
        np.minimum.at(begins, (plan.problem.zone[listed], plan.wave[listed]), plan.starts[listed])
        ends = self._minutes[1:].reshape(day.waves, -1)
        picking = (1 - day.paused).reshape(ends.shape) * (ends > begins[..., None]) + 1e-9
        share = picking / picking.sum(axis=2, keepdims=True)
        return (self._per_wave(self.lines * listed)[..., None] * share).reshape(
            len(share), day.paused.size
        )

    def _per_wave(self, lines: Floats) -> Floats:
        table, zone = np.zeros_like(self.plan.work), self.plan.problem.zone
        np.add.at(table, (zone, self.plan.wave), self.plan.workday.minutes_in_sets(lines))
        return table

    def planned_by(self, moments: ArrayLike) -> Floats:
        """Zone by moment: the minutes of work that should be done."""
        at = np.asarray(moments, float)
        return np.array([np.interp(at, self._minutes, [0, *z.cumsum()]) for z in self._planned])

    @property
    def minutes_left(self) -> Floats:
        """Per zone."""
        return self._per_wave(self.lines_left * self.to_pick).sum(axis=1)

    def _pickers_in(self, wave: int) -> Ints:
        """Per zone: those that lateness counts on in this wave, or the next with picking."""
        day, by_minute = self.plan.workday.day, self.with_forecast.pickers_by_minute
        wave += int((day.working_minutes[wave:] > 0).argmax())
        return whole(np.split(by_minute, day.waves, axis=1)[wave].max(axis=1))

    @cached_property
    def pickers(self) -> Ints:
        """Per zone, in the running wave."""
        return self._pickers_in(self.wave)

    def is_deserted(self, zone: int) -> bool:
        """Whether nobody is there for the zone's next work: now, or when it is released."""
        plan = self.with_forecast
        if not (left := (self.lateness.lines_left > 0) & (plan.problem.zone == zone)).any():
            return False
        wave = int(plan.workday.day.last_ending_by(plan.released[left].min())) + 1
        return not self._pickers_in(max(wave, self.wave))[zone]

    @cached_property
    def known(self) -> Moments:
        """Per zone: up to when its picks are known. That is now, unless they come by export."""
        workday = self.plan.workday
        since = self.exported if exports_report_picks(workday) else self.now
        known = np.full(len(workday.zones), since)
        np.fmax.at(known, self.plan.problem.zone, self.ticked_at)
        return np.minimum(known, self.now)

    @cached_property
    def ahead(self) -> Floats:
        """Per zone, in minutes of work, when its picks were last known. Negative is behind."""
        planned = self.planned_by(self.known).reshape(2 * self.known.shape).diagonal()
        return self._planned.sum(axis=1) - planned - self.minutes_left

    @property
    def overdue(self) -> Mask:
        """Per order set: it is known to have been open when its wave had ended."""
        ends = self.plan.workday.day.edges[self.plan.wave + 1]
        return self.to_pick & (ends <= self.known[self.plan.problem.zone])

    @property
    def begun(self) -> Mask:
        """Per truck: some of its lines are picked or released."""
        released = self.listed & (self.plan.released <= self.now)
        return self.per_truck(released | (self.progress.picked > 0)) > 0

    @property
    def at_the_site(self) -> Mask:
        """Per truck: it has not left, as far as is known."""
        leaves = self.plan.workday.trucks.departure.to_numpy()
        return ~self.gone & ((leaves > self.now) | ~self.picked)

    @cached_property
    def before_it_at_its_dock(self) -> Mask:
        """Truck by truck: the second is at the first's dock, or is due there before it."""
        plan = self.with_forecast
        sooner = plan.docked_from < plan.docked_from[:, None]
        return plan.same_dock & self.at_the_site & (self.begun | sooner)

    @property
    def dock_is_taken(self) -> Mask:
        """Per truck: it is not begun, and must wait for another truck to leave its dock."""
        return ~self.begun & self.before_it_at_its_dock.any(axis=1)

    def per_truck(self, values: ArrayLike) -> Floats:
        trucks = len(self.plan.workday.trucks)
        return np.bincount(self.plan.problem.truck, np.asarray(values, float), trucks).astype(float)

    @property
    def has_lines(self) -> Mask:
        """Per truck: some that are neither cancelled nor put off."""
        return self.per_truck(self.lines) > 0

    @property
    def is_counter(self) -> Mask:
        """Per truck. Such a row is never ready, late or gone."""
        return self.plan.workday.trucks.counter.to_numpy()

    @property
    def picked(self) -> Mask:
        """Per truck: all that it has ordered so far."""
        return self.per_truck(~self.done) == 0

    @property
    def awaited(self) -> Mask:
        """Per truck: more lines can come for it than the newest export has."""
        return np.broadcast_to(self.orders_close > min(self.exported, self.now), len(self.gone))

    @cached_property
    def earlier_trucks(self) -> tuple[EarlierTruck, ...]:
        """Those of the day before that are still there. A tablet's refresh does not need them."""
        return self.find_earlier_trucks()

    @cached_property
    def lacks_other_days(self) -> Mask:
        """Per truck: lines of it on another day's lists are open, or nobody has checked them."""
        doubted = [t.today for t in self.earlier_trucks if t.doubt and t.doubt not in self.seen_to]
        return self.plan.workday.trucks.index.isin(doubted) | self.open_on_other_days

    @property
    def _all_on_its_dock(self) -> Mask:
        """Per truck: it has lines, all are picked, and none must be moved."""
        to_clear = np.isin(np.arange(len(self.picked)), self.to_clear)
        return self.picked & self.has_lines & ~(to_clear | self.lacks_other_days | self.is_counter)

    @property
    def complete(self) -> Mask:
        """Per truck: all its lines are on its dock, and no more can come."""
        return self._all_on_its_dock & ~self.awaited

    @property
    def needs_an_export(self) -> Mask:
        """Per truck: an export of this moment without new lines would make it complete."""
        return self._all_on_its_dock & self.awaited & (self.orders_close <= self.now) & ~self.gone

    @property
    def is_past_saving(self) -> Mask:
        """Per truck: it has gone, or both the day and its departure are over."""
        workday = self.plan.workday
        due = np.maximum(workday.trucks.departure.to_numpy(), workday.day.edges[-1])
        return self.gone | (due <= self.now)

    def leaving_after(self, moment: float, listed: Moments) -> tuple[EarlierTruck, ...]:
        """The trucks with lines that are still there then. `listed` is as in `EarlierTruck`."""
        plan, date = self.plan, self.plan.workday.day.date
        assert date
        trucks, unlisted = plan.workday.trucks, self.per_truck(self.lines_left * ~self.listed)
        lines = self.per_truck(self.lines) - unlisted
        left = self.per_truck(self.lines_left * self.listed) * self.progress.started.any()
        here = (trucks.departure > moment) & self.has_lines & ~self.gone & ~self.is_counter
        names, leaves, docks = trucks.name, trucks.departure, plan.docks
        return tuple(
            EarlierTruck(names[t], leaves[t], listed[t], docks[t], date, lines[t], left[t])
            for t in np.flatnonzero(here).tolist()
        )

    @property
    def deadline(self) -> Moments:
        """Per truck: when loading must start."""
        return deadlines(self.plan.workday)

    @cached_property
    def paces(self) -> list[PaceToday]:
        """Of the zones in which enough has been picked to tell."""
        return paces_today(self.with_forecast, self.progress, self.now)

    @cached_property
    def lateness(self) -> Lateness:
        """Expected lines count as work until their wave has ended. Today's pace will last."""
        workday, wave = self.with_forecast.workday, self.with_forecast.wave
        awaited = (workday.day.edges[wave + 1] > self.now) & ~self.gone[workday.sets.truck]
        left = workday.sets.lines.to_numpy() * awaited
        left[workday.ordered] = self.lines_left * self.to_pick
        slowness = np.full(len(workday.zones), np.nan)
        for pace in self.paces:
            slowness[pace.zone] = pace.slowness if pace.differs else 1
        return Lateness(self.with_forecast, left, self.now, self.known, slowness)

    @cached_property
    def service(self) -> Service:
        """How the rest of the day goes for the pickers counted on, if today's pace varies."""
        plan, workday = self.with_forecast, self.with_forecast.workday
        orders = open_orders(workday, self.lateness.work.minutes)
        days = PossibleDays.drawn(workday, orders, plan.turns(orders), since=self.known)
        return Service(days, plan.pickers_by_minute)

    @property
    def at_risk(self) -> Mask:
        return self.lateness.minutes > 0
