"""One day's trucks and order sets: the problem, in the floor's words."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning.day import Day
from owbp.planning.shifts import roster_minutes
from owbp.settings import Settings
from owbp.solver.problem import Ints, Problem
from owbp.words import count, listing

MOST_PARTS = 500_000


@dataclass(frozen=True, eq=False)
class Origin:
    """How the export's rows became order sets.

    `rows` has `row`, `order`, `lines`, `entered` and the index of the `truck` and the `zone`.
    """

    rows: pd.DataFrame
    left_out: pd.DataFrame
    rows_read: int
    notes: tuple[str, ...]
    days: Mapping[dt.date, float] = field(default_factory=dict)  # the export's lines per day
    cells: Callable[[ArrayLike], pd.DataFrame] | None = field(default=None, repr=False)

    @property
    def rows_used(self) -> int:
        return self.rows.row.nunique()


@dataclass(frozen=True, eq=False)
class Workday:
    """`trucks` has `name`, `departure` and `release` (moments; NaN for no release).

    `sets` has a row per order set: the index of its `truck`, of its `zone`, its `lines`, and its
    `part`: 0 for a whole one, and from 1 up where it is split. Everything else follows from these
    and the settings.
    """

    settings: Settings
    day: Day
    zones: tuple[str, ...]
    trucks: pd.DataFrame
    sets: pd.DataFrame
    origin: Origin

    @cached_property
    def _unclipped(self) -> tuple[Ints, Ints]:
        ready = self.trucks.departure.to_numpy() - 60 * self.settings.loading_minutes
        release = self.trucks.release.fillna(self.day.edges[0]).to_numpy()
        return self.day.first_starting_from(release), self.day.last_ending_by(ready)

    @cached_property
    def latest(self) -> Ints:
        """Per truck."""
        return np.maximum(self._unclipped[1], 0)

    @cached_property
    def earliest(self) -> Ints:
        """Per truck."""
        return np.minimum(self._unclipped[0], self.latest)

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
        if self.settings.balance_to_roster:
            capacity = roster_minutes(self.day, self.settings, self.zones)
            total = capacity.sum(axis=1, keepdims=True)
            share = capacity / np.maximum(total, 1e-9)
            load = np.where(total > 0, work * (share.max(axis=1, keepdims=True) - share), load)
        return load

    @cached_property
    def problem(self) -> Problem:
        truck = self.sets.truck.to_numpy()
        return Problem(
            zone=self.sets.zone.to_numpy(),
            truck=truck,
            work=self.minutes,
            earliest=self.earliest[truck],
            latest=self.latest[truck],
            deadline=self.latest,
            fixed_load=self.fixed_load,
            docks=self.settings.docks or len(self.trucks),
            goal=self.settings.goal,
        )

    def with_settings(self, settings: Settings) -> "Workday":
        """The same orders under other breaks, productivities, docks or splitting."""
        day = Day.of(self.day.date, settings)
        whole = self.sets.groupby(["truck", "zone"], as_index=False).lines.sum().assign(part=0)
        return replace(self, settings=settings, day=day, sets=whole).split()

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
        share, rest = np.divmod(sets.lines.to_numpy(), parts)
        lines = share + np.clip(rest - number, 0, 1)
        sets = sets.assign(lines=lines, part=np.where(parts > 1, number + 1, 0))
        return replace(self, sets=sets.reset_index(drop=True))

    def set_of_rows(self) -> Ints:
        """Per source row, its order set. The parts of a split one are filled in order of entry."""
        rows = self.origin.rows.reset_index(drop=True).sort_values(
            ["truck", "zone", "entered"], kind="stable"
        )
        cell = self.sets.truck * len(self.zones) + self.sets.zone

        def share_before(table: pd.DataFrame) -> pd.Series:
            lines = table.groupby(["truck", "zone"]).lines
            return (lines.cumsum() - table.lines) / lines.transform("sum")

        begins = (cell + share_before(self.sets)).sort_values()
        at = rows.truck * len(self.zones) + rows.zone + share_before(rows)
        return begins.index.to_numpy()[np.searchsorted(begins, at.sort_index() + 1e-9) - 1]

    @property
    def docks_needed(self) -> int:
        return int(np.bincount(self.latest).max())

    def dock_error(self) -> InputError | None:
        """No plan exists if more trucks are due in one wave than there are docks."""
        docks, due = self.settings.docks, np.bincount(self.latest)
        if not docks or due.max() <= docks:
            return None
        faults = [
            f"In the wave {self.day.span(wave)}, {due[wave]} trucks are due at"
            f" {count(docks, 'dock')}: {listing(self.trucks.name[self.latest == wave], 100)}."
            for wave in np.flatnonzero(due > docks).tolist()
        ]
        return InputError([*faults, f"{due.max()} docks would do. Add docks, or move departures."])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        earliest, latest = self._unclipped
        labels = np.array(self.truck_labels, object)
        warnings = [*self.origin.notes, *self.day.warnings]
        if (early := latest < 0).any():
            warnings.append(
                f"No wave ends in time for {count(early.sum(), 'truck')}, planned in the first wave"
                f" instead: {listing(labels[early], 12)}."
            )
        if (late := earliest > self.latest).any():
            warnings.append(
                f"For {count(late.sum(), 'truck')} the orders are complete only after the last"
                f" possible wave has started; they are planned in it: {listing(labels[late], 12)}."
            )
        zones = set(map(name_key, self.zones))
        if unknown := [z for z in self.settings.minutes_per_line if name_key(z) not in zones]:
            warnings.append(f"A productivity is set for zones without orders: {listing(unknown)}.")
        return tuple(warnings)
