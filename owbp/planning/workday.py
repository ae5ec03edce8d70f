"""One day's trucks and order sets: the problem, in the floor's words."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning.docks import too_many_due, trucks_due
from owbp.planning.origin import Origin
from owbp.planning.outlook import Outlook
from owbp.planning.progress import Progress, orders_per_set
from owbp.planning.rostering import Crews, shifts_of
from owbp.planning.shares import equal_part, share_out
from owbp.planning.tables import (
    FREE,
    NO_DOCK,
    NO_SET,
    WHOLE,
    OrderSet,
    SourceRow,
    Truck,
    whole_sets,
)
from owbp.planning.warnings import doubts_about
from owbp.planning.waves import Day
from owbp.settings import Aim, Settings
from owbp.solver import Ints, Mask, Problem, Shifts

MOST_PARTS = 500_000


@dataclass(frozen=True, eq=False)
class Workday:
    """Everything else follows from the two tables and the settings."""

    settings: Settings
    day: Day
    zones: tuple[str, ...]
    trucks: pd.DataFrame  # of Truck
    sets: pd.DataFrame  # of OrderSet
    origin: Origin
    first_open: int = 0  # earlier waves take pinned order sets only
    as_of: float = math.nan  # when the export was taken, if the day's orders may still be open
    outlook: Outlook | None = None

    def __post_init__(self) -> None:
        tables = (self.trucks, Truck), (self.sets, OrderSet), (self.origin.rows, SourceRow)
        for table, kind in tables:
            assert tuple(table.columns) == kind._fields, f"not a table of {kind.__name__}"

    @property
    def picks_ahead(self) -> bool:
        """Whether lines may be picked before their truck's orders are complete."""
        chosen = self.settings.pick_ahead
        return self.outlook is not None if chosen is None else chosen

    @property
    def is_cut_by_plan(self) -> bool:
        """Whether planning makes the order sets anew, and does not only give them a wave."""
        return self.picks_ahead or self.outlook is not None

    @cached_property
    def ordered(self) -> Mask:
        """Per order set. Expected ones come after all others."""
        return ~self.sets.expected.to_numpy()

    @property
    def ordered_lines(self) -> float:
        return float(self.sets.lines[self.ordered].sum())

    @property
    def expected_lines(self) -> float:
        return float(self.sets.lines[~self.ordered].sum())

    @cached_property
    def windows(self) -> tuple[Ints, Ints]:
        """Per truck, its first and last wave before they are made to fit the day and each other."""
        ready = self.trucks.departure.to_numpy() - 60 * self.settings.loading_minutes
        release = self.trucks.release.fillna(self.day.edges[0]).to_numpy()
        return self.day.first_starting_from(release), self.day.last_ending_by(ready)

    @cached_property
    def due(self) -> Ints:
        """Per truck, its latest wave by its departure."""
        return np.maximum(self.windows[1], 0)

    @cached_property
    def latest(self) -> Ints:
        """Per truck, its last wave at a dock: after `due` only if it is picked late."""
        latest = self.due.copy()
        np.maximum.at(latest, self.sets.truck, self.pinned)
        return latest

    @cached_property
    def earliest(self) -> Ints:
        """Per truck."""
        return np.minimum(self.windows[0], self.due)

    @cached_property
    def set_earliest(self) -> Ints:
        """Per order set: by its own release, if it has one, and else by its truck's."""
        truck, release = self.sets.truck.to_numpy(), self.sets.release.to_numpy()
        own = np.minimum(self.day.first_starting_from(release), self.due[truck])
        return np.where(np.isnan(release), self.earliest[truck], own)

    @property
    def pinned(self) -> Ints:
        return self.sets.pinned.to_numpy()

    @property
    def has_dock_numbers(self) -> bool:
        return bool((self.trucks.dock != NO_DOCK).any())

    @cached_property
    def truck_labels(self) -> list[str]:
        """A truck's name, with its departure if the name is not enough."""
        twice = self.trucks.name.duplicated(keep=False)
        clocks = self.day.clocks(self.trucks.departure)
        return [
            f"{name} ({clock})" if repeated else name
            for name, clock, repeated in zip(self.trucks.name, clocks, twice, strict=True)
        ]

    @cached_property
    def minutes_per_line(self) -> Moments:
        """Per zone."""
        rates = {name_key(zone): rate for zone, rate in self.settings.minutes_per_line.items()}
        return np.array([rates.get(name_key(zone), 1.0) for zone in self.zones])

    @cached_property
    def minutes(self) -> Moments:
        """Per order set."""
        return self.sets.lines.to_numpy() * self.minutes_per_line[self.sets.zone]

    @cached_property
    def fixed_load(self) -> Moments:
        """Zone by wave: what a level crew would have picked during the wave's break.

        When balancing to a roster, it also stands for the pickers that a smaller crew lacks.
        """
        work = np.bincount(self.sets.zone, self.minutes, len(self.zones))[:, None]
        load = work * self.day.break_minutes / self.day.working_minutes.sum()
        if self.fits_roster:
            lacking = self.capacity.max(axis=1, keepdims=True) - self.capacity
            load = np.where(self.crews.has_roster[:, None], lacking, load)
        elif self.settings.balance_to_roster:
            capacity = self.capacity
            total = capacity.sum(axis=1, keepdims=True)
            share = capacity / np.maximum(total, 1e-9)
            load = np.where(total > 0, work * (share.max(axis=1, keepdims=True) - share), load)
        return load

    @cached_property
    def crews(self) -> Crews:
        return Crews(self.day, self.settings, self.zones, shifts_of(self.day, self.settings))

    @property
    def shifts(self) -> Shifts:
        return self.crews.numbers

    @cached_property
    def capacity(self) -> Moments:
        """Zone by wave: the minutes of picking that the roster provides.

        Staggered breaks are taken where the least work would be, if each order set were spread
        over its window.
        """
        truck, waves = self.sets.truck.to_numpy(), np.arange(self.day.waves)
        window = (self.set_earliest[:, None] <= waves) & (waves <= self.latest[truck, None])
        work = np.zeros((len(self.zones), self.day.waves))
        if len(self.crews.teams) > len(self.crews.shifts):
            np.add.at(work, self.sets.zone, window * (self.minutes / window.sum(axis=1))[:, None])
        return self.shifts.capacity(self.crews.rostered_teams(work))

    @property
    def fits_roster(self) -> bool:
        """Whether the plan has to make do with the roster, whatever its goal."""
        return self.settings.fit_to_roster and bool(self.crews.has_roster.any())

    @property
    def goal(self) -> Aim:
        return "peak" if self.fits_roster else self.settings.goal

    @cached_property
    def problem(self) -> Problem:
        truck, pinned = self.sets.truck.to_numpy(), self.pinned
        earliest = np.maximum(self.set_earliest, np.minimum(self.first_open, self.latest[truck]))
        return Problem(
            zone=self.sets.zone.to_numpy(),
            truck=truck,
            work=self.minutes,
            earliest=np.where(pinned == FREE, earliest, pinned),
            latest=np.where(pinned == FREE, self.latest[truck], pinned),
            deadline=self.latest,
            fixed_load=self.fixed_load,
            docks=self.settings.docks or len(self.trucks),
            goal="range" if self.goal == "range" else "peak",
        )

    @property
    def rules(self) -> dict[str, Any]:
        """What shapes a plan besides its order sets and their windows."""
        settings = self.settings
        return {
            "day_start": self.day.edge_clocks[0],
            "day_end": self.day.edge_clocks[-1],
            "wave_minutes": settings.wave_minutes,
            "docks": settings.docks,
            "goal": settings.goal,
            "breaks": self.day.break_minutes.tolist(),
            "roster": (settings.balance_to_roster or self.fits_roster) and self.capacity.tolist(),
            "break_starts": [pause.start for pause in settings.breaks],
            "shifts": settings.goal == "crew"
            and [self.shifts.available.tolist(), self.shifts.price.tolist()],
        }

    def afresh(self, settings: Settings | None = None) -> "Workday":
        """The same orders, not yet planned, perhaps under other settings."""
        settings = settings or self.settings
        day, sets = Day.of(self.day.date, settings), whole_sets(self.sets[self.ordered])
        origin = replace(self.origin, rows=self.origin.rows.assign(order_set=NO_SET))
        return (
            replace(self, settings=settings, day=day, sets=sets, origin=origin).split().expecting()
        )

    def settled(self) -> "Workday":
        """The day as it is expected to end, with each truck picked once its orders are complete."""
        settings = self.settings.changed({"pick_ahead": None})
        origin = replace(self.origin, rows=self.origin.rows.assign(order_set=NO_SET))
        sets = whole_sets(self.sets)
        return Workday(settings, self.day, self.zones, self.trucks, sets, origin).split()

    def noting(self, *notes: str) -> "Workday":
        said = tuple(dict.fromkeys([*self.origin.notes, *notes]))
        return replace(self, origin=replace(self.origin, notes=said))

    def with_settings(self, settings: Settings) -> "Workday":
        """The same order sets, under settings that leave the waves as they are."""
        return replace(self, settings=settings, day=Day.of(self.day.date, settings))

    def expecting(self) -> "Workday":
        """With the outlook's lines as its expected order sets, one per truck and zone."""
        if self.outlook is None:
            return self
        expected = whole_sets(self.outlook.lines).assign(expected=True)
        return replace(self, sets=pd.concat([self.sets[self.ordered], expected], ignore_index=True))

    def split(self) -> "Workday":
        """With each order set above the settings' size cut into equal parts of whole lines."""
        if not (limit := self.settings.split_above):
            return self
        most_lines = np.maximum(np.floor(limit / self.minutes_per_line + 1e-9), 1)[self.sets.zone]
        parts = np.ceil(self.sets.lines.to_numpy() / most_lines).astype(np.int64)
        if parts.sum() > MOST_PARTS:
            raise InputError(
                f"Splitting above {limit:g} minutes makes {parts.sum():,} order sets; the limit is"
                f" {MOST_PARTS:,}. Split at a larger size."
            )
        sets = self.sets.loc[self.sets.index.repeat(parts)]
        number, parts = sets.groupby(level=0).cumcount().to_numpy(), parts.repeat(parts)
        lines = equal_part(sets.lines.to_numpy(), parts, number)
        sets = sets.assign(lines=lines, part=np.where(parts > 1, number + 1, WHOLE))
        return replace(self, sets=sets.reset_index(drop=True))

    @cached_property
    def set_rows(self) -> pd.DataFrame:
        """The source rows with their `order_set`. The parts of a split one are filled in order of
        entry, so a row that counts many lines can be in several.
        """
        rows = self.origin.rows
        if rows.empty or (rows.order_set != NO_SET).any():
            return rows
        rows = rows.sort_values("entered", kind="stable")
        pieces = share_out(rows, self.sets[self.ordered], ["truck", "zone"])
        pieces = pieces[(pieces.row >= 0) & (pieces.quota >= 0)]
        return rows.iloc[pieces.row].assign(
            lines=pieces.lines.to_numpy(), order_set=pieces.quota.to_numpy()
        )

    @cached_property
    def progress(self) -> Progress:
        return Progress.of(self.set_rows, self.sets.lines.to_numpy())

    @cached_property
    def order_numbers(self) -> dict[int, dict[str, float]]:
        """Per order set, the lines of each order, where the export had order numbers."""
        return orders_per_set(self.set_rows[~self.set_rows.cancelled])

    @cached_property
    def open_orders(self) -> dict[int, dict[str, float]]:
        """Like `order_numbers`, without the lines that the export shows as picked."""
        return orders_per_set(self.set_rows[~self.set_rows.cancelled & self.set_rows.picked.isna()])

    @property
    def docks_needed(self) -> int:
        return int(trucks_due(self).max())

    def dock_error(self) -> InputError | None:
        return too_many_due(self)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return (*self.origin.notes, *self.day.warnings, *doubts_about(self))
