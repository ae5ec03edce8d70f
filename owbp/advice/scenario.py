"""Changes to a workday, for a replan or a what-if."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from owbp.day import Workday, regrouped
from owbp.errors import InputError
from owbp.notes import aside
from owbp.orders import name_key
from owbp.settings import Break, Section, Shift
from owbp.solver import Floats, Mask
from owbp.words import count, duration, listing

Minutes = Annotated[int, Field(ge=-1440, le=1440)]


class Move(Section):
    """Minutes by which some trucks' times move; negative is earlier. No trucks means all."""

    trucks: tuple[str, ...] = ()
    cutoff: Minutes = 0
    departure: Minutes = 0

    @classmethod
    def grouped(cls, minutes: Mapping[str | None, tuple[int, int]]) -> list["Move"]:
        """One for the trucks whose cut-off and departure move alike. None stands for all trucks."""
        alike: dict[tuple[bool, int, int], list[str | None]] = {}
        for truck, by in minutes.items():
            alike.setdefault((truck is None, *by), []).append(truck)
        return [
            cls.checked({"trucks": () if every else trucks, "cutoff": cutoff, "departure": leaves})
            for (every, cutoff, leaves), trucks in alike.items()
            if cutoff or leaves
        ]

    def describe(self) -> str:
        changes = (
            f"{what} {duration(abs(minutes))} {'earlier' if minutes < 0 else 'later'}"
            for what, minutes in (("cut-off", self.cutoff), ("departure", self.departure))
            if minutes
        )
        return f"{listing(self.trucks, 5) or 'All trucks'}: {listing(changes)}"


class Scenario(Section):
    """What is None or empty stays as it is. `volume` multiplies every order set."""

    name: str = Field(default="Scenario", min_length=1, max_length=60)
    moves: tuple[Move, ...] = ()
    volume: float = Field(default=1, gt=0, le=100)
    docks: int | None = Field(default=None, ge=1)
    breaks: tuple[Break, ...] | None = None
    minutes_per_line: dict[str, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)
    performance: dict[str, Annotated[float, Field(ge=1, le=10_000)]] = Field(default_factory=dict)
    split_above: Annotated[float, Field(ge=1)] | None = None
    pick_ahead: bool | None = None
    crew: tuple[Shift, ...] | None = None  # the site's shifts, with the pickers who have turned up

    def setting_changes(self) -> dict[str, Any]:
        changes: dict[str, Any] = {
            "docks": self.docks,
            "breaks": self.breaks,
            "split_above": self.split_above,
            "pick_ahead": self.pick_ahead,
        }
        if self.crew is not None:
            changes |= {"shifts": self.crew, "fit_to_roster": True, "absence": 0}
        rates = {f"minutes_per_line.{zone}": rate for zone, rate in self.minutes_per_line.items()}
        rates |= {f"performance.{zone}": percent for zone, percent in self.performance.items()}
        return {name: value for name, value in changes.items() if value is not None} | rates

    def describe(self) -> list[str]:
        lines = [move.describe() for move in self.moves]
        if self.volume != 1:
            lines.append(f"Volume {self.volume - 1:+.0%}")
        if self.docks:
            lines.append(count(self.docks, "dock"))
        if self.breaks is not None:
            breaks = (f"{pause.start} ({pause.minutes:g} minutes)" for pause in self.breaks)
            lines.append(f"Breaks: {listing(breaks) or 'none'}")
        lines += [
            f"{z}: {60 / rate:.4g} lines per hour" for z, rate in self.minutes_per_line.items()
        ]
        lines += [f"{z}: a performance of {percent:g}%" for z, percent in self.performance.items()]
        if self.split_above:
            lines.append(f"Order sets above {self.split_above:g} minutes may be split")
        if self.pick_ahead is not None:
            lines.append("Pick ahead of the cut-offs" if self.pick_ahead else "No picking ahead")
        if self.crew is not None:
            lines.append("With the pickers who are there")
        return lines

    def as_adopted(self) -> list[str]:
        """The note on a plan that includes it, if it changes anything."""
        changes = "; ".join(self.describe())
        return [aside(f"Includes a what-if: {changes}.")] if changes else []

    def apply(self, workday: Workday) -> Workday:
        """The changed day, with its trucks in the same order. The docks are not checked yet."""
        changed = self.without_regrouping(workday)
        regroups = self.setting_changes() or self.volume != 1 or workday.strategy.cuts_visits
        return regrouped(changed) if regroups else changed

    def without_regrouping(self, workday: Workday) -> Workday:
        """Like `apply`, but the order sets and their rows stay in their places."""
        changed = (
            _in_by_their_cutoffs(workday, self.moved_trucks(workday)) if self.moves else workday
        )
        if self.volume != 1:
            sets, rows = (
                t.assign(lines=t.lines * self.volume) for t in (changed.sets, changed.origin.rows)
            )
            changed = replace(
                changed,
                sets=sets.assign(done_early=sets.done_early * self.volume),
                origin=replace(changed.origin, rows=rows, imagined=True),
                outlook=changed.outlook and changed.outlook.times(self.volume),
            )
        changes = self.setting_changes()
        return changed.with_settings(changed.settings.changed(changes)) if changes else changed

    def absent(self, workday: Workday) -> list[str]:
        """Its trucks that do not run on this day. The rest of it applies without them."""
        trucks = dict.fromkeys(truck for move in self.moves for truck in move.trucks)
        return [truck for truck in trucks if not named(workday, [truck]).any()]

    def seconds_moved(self, workday: Workday) -> Floats:
        """Two rows with an entry per truck: for its cut-off, and for its departure."""
        shift = np.zeros((2, len(workday.trucks)))
        for move in self.moves:
            chosen = named(workday, move.trucks) if move.trucks else ~workday.trucks.counter
            shift += 60 * np.outer([move.cutoff, move.departure], chosen)
        return shift

    def moved_trucks(self, workday: Workday) -> pd.DataFrame:
        return trucks_moved_by(self.seconds_moved(workday), workday)


def trucks_moved_by(shift: Floats, workday: Workday, lenient: Mask | bool = False) -> pd.DataFrame:
    """The day's trucks, with their cut-offs and departures so many seconds later.

    Raises `InputError` if a cut-off passes its departure. A `lenient` one stops there.
    """
    day = workday.day
    before = workday.trucks.release.to_numpy(), workday.trucks.departure.to_numpy()
    release = np.where(np.isnan(before[0]) & (shift[0] > 0), day.edges[0], before[0]) + shift[0]
    departure = before[1] + shift[1]
    release = np.where(lenient & (shift[0] > shift[1]), np.minimum(release, departure), release)

    faults = [
        cutoff_fault(workday.truck_labels[t], *day.clocks([release[t], departure[t]]))
        for t in np.flatnonzero((release > departure) & (shift[0] > shift[1]))
    ] + [
        f"{workday.truck_labels[t]} would leave at {day.clock(departure[t])}, before the first"
        " wave ends. Move it less."
        for t in np.flatnonzero((departure < day.edges[1]) & (shift[1] < 0))
    ]
    if faults:
        raise InputError(faults)
    cutoff = workday.trucks.cutoff + shift[0]
    return workday.trucks.assign(release=release, departure=departure, cutoff=cutoff)


def cutoff_fault(truck: str, cutoff: str, departure: str) -> str:
    return (
        f"The cut-off of {truck} ({cutoff}) would be after its departure ({departure})."
        " Move it less."
    )


def among(labels: Iterable[str], names: list[str], leaves: Callable[[], list[str]]) -> Mask:
    """Per truck. A name stands for each of its departures, and `Lyon (15:00)` for that one.

    `leaves` gives the clock times, which are slow to write and seldom needed.
    """
    wanted, keys = set(map(name_key, labels)), list(map(name_key, names))
    found = np.array([key in wanted for key in keys], bool)
    if not wanted <= set(keys):
        runs = zip(keys, leaves(), strict=True)
        found |= np.array([f"{key} ({clock.casefold()})" in wanted for key, clock in runs], bool)
    return found


def named(workday: Workday, labels: Sequence[str]) -> Mask:
    """Which of the day's trucks are `among` these. A time may have its weekday."""
    names, leaves = workday.trucks.name.tolist(), workday.trucks.departure
    by_clock = among(labels, names, lambda: workday.day.clocks(leaves))
    return by_clock | among(labels, names, lambda: workday.day.weekday_clocks(leaves))


def _in_by_their_cutoffs(workday: Workday, trucks: pd.DataFrame) -> Workday:
    """An earlier cut-off keeps the volume: the same lines arrive sooner."""
    sooner = (trucks.release < workday.trucks.release).to_numpy()
    if not sooner.any() or (workday.origin.rows.empty and not workday.outlook):
        return replace(workday, trucks=trucks)
    by, rows, outlook = (
        np.where(sooner, trucks.release, np.inf),
        workday.origin.rows,
        workday.outlook,
    )
    real = rows.really_entered.fillna(rows.entered.where(rows.entered > by[rows.truck]))
    rows = rows.assign(entered=np.minimum(rows.entered, by[rows.truck]), really_entered=real)
    origin = replace(workday.origin, rows=rows)
    if outlook:
        wave = np.minimum(
            outlook.lines.wave, workday.day.first_starting_from(by)[outlook.lines.truck]
        )
        outlook = replace(outlook, lines=outlook.lines.assign(wave=wave))
    return replace(workday, trucks=trucks, origin=origin, outlook=outlook)
