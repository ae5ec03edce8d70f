"""One day's trucks and order sets, and the waves in which each may be picked."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import HOUR, Moments
from owbp.day.first_crew import FirstCrew
from owbp.day.freshness import Freshness
from owbp.day.origin import Origin
from owbp.day.outlook import Outlook
from owbp.day.progress import LineState, Progress, work_in
from owbp.day.rostering import Crews, shifts_of
from owbp.day.strategy import Strategy
from owbp.day.tables import CELL, OrderSet, SourceRow, Truck
from owbp.day.timetable import Timetable
from owbp.day.trucks import dock_key, loading_starts
from owbp.day.waves import Day
from owbp.day.work import Paces
from owbp.settings import Settings
from owbp.solver import Floats, Ints, Mask


class Timing(NamedTuple):
    """The two moments of a plan that is made by the clock."""

    now: float  # waves that start earlier take no new work
    exported: float  # when its orders were exported


@dataclass(frozen=True, eq=False)
class Workday:
    """The work of one day. A `Plan` gives it waves, and a `Published` one docks and keys."""

    settings: Settings
    day: Day
    zones: tuple[str, ...]
    trucks: pd.DataFrame  # of Truck
    sets: pd.DataFrame  # of OrderSet
    origin: Origin
    timing: Timing | None = None  # None: the whole day is planned, whatever the time
    outlook: Outlook | None = None  # None: no more orders are expected
    first_crew: FirstCrew | None = None  # None until the day is published or replanned

    def __post_init__(self) -> None:
        tables = (self.trucks, Truck), (self.sets, OrderSet), (self.origin.rows, SourceRow)
        for table, kind in tables:
            assert tuple(table.columns) == kind._fields, f"not a table of {kind.__name__}"

    @cached_property
    def crews(self) -> Crews:
        return Crews(self.day, self.settings, self.zones, shifts_of(self.day, self.settings))

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable.of(self.settings, self.origin.timetable)

    @cached_property
    def strategy(self) -> Strategy:
        return Strategy.of(self.crews, has_forecast=self.outlook is not None)

    @property
    def has_crew_entered(self) -> Mask:
        """Per zone. A roster of nobody counts only if the plan is fitted to it."""
        crews = self.crews
        return crews.has_roster if self.strategy.fits_roster else crews.roster.sum(axis=1) > 0

    @cached_property
    def progress(self) -> Progress:
        return Progress(self.origin.rows, self.sets.lines.to_numpy())

    @cached_property
    def ordered(self) -> Mask:
        """Per order set: it is not merely expected. Expected ones come after all others."""
        return ~self.sets.expected.to_numpy()

    @property
    def ordered_lines(self) -> float:
        """Those to plan: lines that were picked before any plan had them are not counted."""
        return float(self.sets.lines[self.ordered & ~self.sets.off_list].sum())

    @property
    def rows_used(self) -> int:
        """How many of the export's rows those come from."""
        rows = self.origin.rows
        return rows.row[~self.sets.off_list.to_numpy()[rows.order_set]].nunique()

    @property
    def expected_lines(self) -> float:
        return float(self.sets.lines[~self.ordered].sum())

    @cached_property
    def paces(self) -> Paces:
        return Paces(self.settings)

    @cached_property
    def goes_by_lines(self) -> bool:
        """Whether all lines of a zone take the same time."""
        return self.paces.go_by_lines and self.origin.rows.line_minutes.isna().all()

    def paces_of(self, rows: pd.DataFrame) -> Floats:
        """Per row of any table with a `zone`, and with what is known of its `WORK`."""
        return self.paces.of_lines(rows, self.zones) if len(rows) else np.zeros(0)

    def minutes_of(self, rows: pd.DataFrame) -> Floats:
        """How long each takes to pick, for source rows or expected lines."""
        return rows.lines.to_numpy() * self.paces_of(rows)

    def _mean_pace(self, rows: pd.DataFrame, group: ArrayLike, otherwise: Floats) -> Floats:
        """Per group of these rows, in minutes per line."""
        group, size = np.asarray(group, np.int64), len(otherwise)
        minutes, lines = (np.bincount(group, n, size) for n in (self.minutes_of(rows), rows.lines))
        return np.divide(minutes, lines, out=otherwise.copy(), where=lines > 0)

    @cached_property
    def _zone_paces(self) -> Floats:
        paces = self.paces.of_plain_lines(self.zones)
        if not self.goes_by_lines:
            for rows in [self.origin.rows, *([self.outlook.lines] if self.outlook else [])]:
                paces = self._mean_pace(rows, rows.zone, paces)
        return paces

    @cached_property
    def _set_paces(self) -> Floats:
        sets, rows = self.sets, self.origin.rows
        paces = self._zone_paces[sets.zone]
        if self.goes_by_lines:
            return paces
        if self.outlook:
            cells, zones = self.outlook.lines, len(self.zones)
            usual = np.tile(self._zone_paces, len(self.trucks))
            usual = self._mean_pace(cells, cells.truck * zones + cells.zone, usual)
            paces = usual[sets.truck * zones + sets.zone]
        return self._mean_pace(rows.assign(lines=work_in(rows)), rows.order_set, paces)

    def minutes_in_sets(self, lines: ArrayLike, *states: LineState) -> Floats:
        """Per order set: how long that many of its lines take, or of those in these states.

        One that has no rows in those states goes by all of its lines.
        """
        if self.goes_by_lines:
            return np.multiply(lines, self._set_paces)
        rows = self.progress.rows_in(*states)
        return np.multiply(lines, self._mean_pace(rows, rows.order_set, self._set_paces)).round(6)

    def minutes_in_zones(self, lines: ArrayLike = 1) -> Floats:
        """Per zone: how long that many lines take, of those expected or else of the day's."""
        return np.multiply(lines, self._zone_paces)

    @cached_property
    def minutes(self) -> Floats:
        """Per order set: the work that it puts in its wave."""
        lines, early = self.sets.lines.to_numpy(), self.sets.done_early.to_numpy()
        minutes = self.minutes_in_sets(lines - early)
        if self.goes_by_lines or not early.any():
            return minutes
        rest = self.minutes_in_sets(lines) - self.minutes_in_sets(early, LineState.PICKED)
        return np.where((early > 0) & (early < lines), rest.round(6).clip(0), minutes)

    @cached_property
    def wanted_minutes(self) -> Floats:
        """Per order set: those of its open and picked lines, as a checklist gives them."""
        return self.minutes_in_sets(self.progress.wanted, LineState.OPEN, LineState.PICKED)

    @cached_property
    def first_open(self) -> int:
        """The first wave that has not started."""
        return int(self.day.first_starting_from(np.array(self.timing.now))) if self.timing else 0

    @cached_property
    def loading(self) -> Moments:
        """Per truck: when loading starts."""
        return loading_starts(self.trucks, self.settings)

    @cached_property
    def leaves(self) -> list[str]:
        """Per truck: its departure as people read it, with the weekday if that is a later one."""
        return self.day.dated_clocks(self.trucks.departure)

    @property
    def usual_loading(self) -> int:
        """The seconds that a truck loads for, unless the timetable says otherwise."""
        return 60 * self.settings.loading_minutes

    @cached_property
    def windows(self) -> tuple[Ints, Ints]:
        """Per truck, its first and last wave before they are made to fit the day and each other."""
        release = self.trucks.release.fillna(self.day.edges[0]).to_numpy()
        return self.day.first_starting_from(release), self.day.last_ending_by(self.loading)

    @cached_property
    def due(self) -> Ints:
        """Per truck, its latest wave by its departure."""
        return np.maximum(self.windows[1], 0)

    @cached_property
    def latest(self) -> Ints:
        """Per truck, its last wave with picking: after `due` only if it is picked late."""
        latest = self.due.copy()
        listed = self.sets[~self.sets.off_list]
        np.maximum.at(latest, listed.truck, listed.pinned.to_numpy())
        return latest

    @cached_property
    def dock_until(self) -> Ints:
        """Per truck, its last wave at a dock: the last that ends by its departure, or `latest`."""
        return np.maximum(self.day.last_ending_by(self.trucks.departure.to_numpy()), self.latest)

    @cached_property
    def earliest(self) -> Ints:
        """Per truck, its first wave if nothing is picked ahead."""
        return np.minimum(self.windows[0], self.due)

    @cached_property
    def _turns(self) -> Moments:
        """Per truck: when its door is free of the earlier trucks that it can wait for."""
        turns, doors = np.full(len(self.trucks), -np.inf), self.trucks.door.to_numpy()
        if not doors.any():
            return turns
        has_door = (doors != "") & self.trucks.holds_dock & self.trucks.index.isin(self.sets.truck)
        for trucks in self.trucks[has_door].groupby(self.trucks.door.map(dock_key)).groups.values():
            free = np.append(0, np.sort(self.dock_until[trucks] + 1))
            wave = free[np.searchsorted(free, self.due[trucks], "right") - 1]
            turns[trucks] = np.where(wave > 0, self.day.edges[wave], -np.inf)
        return turns

    @cached_property
    def hours_ahead(self) -> Floats:
        """Per zone: how long before loading it may be picked."""
        return Freshness.of(self.settings).hours_in(self.zones)

    def not_before(self, rows: pd.DataFrame) -> Moments:
        """For any table with a `truck` and `zone`: from when each may be picked, whatever is
        picked ahead. It goes by the zone's `hours_ahead`, the truck's door and the row's own time.
        """
        truck, zone = rows.truck.to_numpy(), rows.zone.to_numpy()
        fresh = self.loading[truck] - HOUR * self.hours_ahead[zone]
        own = rows.not_before.to_numpy() if "not_before" in rows else np.nan
        return np.fmax(np.maximum(fresh, self._turns[truck]), own)

    def first_wave_from(self, moments: Moments, truck: ArrayLike) -> Ints:
        """The first wave that starts by each moment, but no later than that truck's last."""
        return np.minimum(self.day.first_starting_from(moments), self.due[np.asarray(truck)])

    @cached_property
    def has_waiting_rows(self) -> bool:
        return bool((self.origin.rows.not_before.to_numpy() > self.day.edges[0]).any())

    def top_up_waves(self, rows: pd.DataFrame) -> Ints:
        """Per source row: its first wave, if its truck and zone can begin sooner, or else 0."""
        if rows.not_before.isna().all():
            return np.zeros(len(rows), np.int64)
        own, usual = (
            self.first_wave_from(self.not_before(table), rows.truck) for table in (rows, rows[CELL])
        )
        is_later = own > np.maximum(usual, self.earliest[rows.truck])
        return np.where(is_later & ~rows.cancelled, own, 0)

    @cached_property
    def held_until(self) -> Moments:
        """Per order set: the `not_before` of the last of its open rows."""
        held = self.not_before(self.sets)
        if self.has_waiting_rows:
            rows = self.progress.rows_in(LineState.OPEN)
            np.fmax.at(held, rows.order_set.to_numpy(), rows.not_before.to_numpy())
        return held

    @cached_property
    def set_earliest(self) -> Ints:
        """Per order set, its first wave: by its own release or its truck's, unless it is held."""
        truck, release = self.sets.truck.to_numpy(), self.sets.release.to_numpy()
        own = np.where(
            np.isnan(release), self.earliest[truck], self.first_wave_from(release, truck)
        )
        return np.maximum(own, self.first_wave_from(self.held_until, truck))

    @cached_property
    def truck_labels(self) -> list[str]:
        """A truck's name, with its departure if the name is not enough."""
        twice = self.trucks.name.duplicated(keep=False)
        return [
            timed if repeated else name
            for name, timed, repeated in zip(
                self.trucks.name, self.timed_labels(), twice, strict=True
            )
        ]

    def timed_labels(self, minutes_later: int = 0) -> list[str]:
        """`Lyon (15:00)`, or `Lyon (Wed 15:00)` if it leaves at that time on two days."""
        leaves, names = self.trucks.departure.to_numpy() + 60 * minutes_later, self.trucks.name
        clocks, dated = self.day.clocks(leaves), self.day.weekday_clocks(leaves)
        times = np.where(pd.Index(zip(names, clocks, strict=True)).duplicated(False), dated, clocks)
        return [f"{name} ({time})" for name, time in zip(names, times, strict=True)]

    @cached_property
    def shown_names(self) -> np.ndarray:
        """Per truck: its label, or its counter's name."""
        return np.where(self.trucks.counter, self.trucks.name, self.truck_labels)

    def noting(self, *notes: str) -> "Workday":
        """With these remarks among its warnings."""
        said = tuple(dict.fromkeys([*self.origin.notes, *notes]))
        return replace(self, origin=replace(self.origin, notes=said))

    def with_settings(self, settings: Settings) -> "Workday":
        """The same order sets under other settings, whose day starts at the same time."""
        day = Day.of(self.day.date, settings, self.day.weekday)
        return replace(self, settings=settings, day=day)
