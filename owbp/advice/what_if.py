"""A manager's question: a scenario that may also add and drop routes, and the day that it makes."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from owbp.advice.scenario import Move, Scenario, named
from owbp.clock import HOUR, seconds_of
from owbp.day import (
    SourceRow,
    Truck,
    Workday,
    added_up,
    ahead,
    as_order_sets,
    table_of,
)
from owbp.errors import InputError
from owbp.settings import Clock, Section
from owbp.words import count, listing

NEW_ROUTE = "New route"
LONGEST_NOTICE = 20 * HOUR  # a cut-off longer before its departure is taken to be after it
ENTRY_STEP = 900  # seconds to which the entry times of a new route are rounded


class Route(Section):
    """A new truck. Its zones and entry times are those of the truck it is `like`, or of all.

    Without `lines` it has as many as that truck, and runs on the same days.
    """

    name: str = Field(default=NEW_ROUTE, min_length=1, max_length=60)
    departure: Clock
    cutoff: Clock
    like: str = ""
    lines: Annotated[float, Field(gt=0, le=1e6)] | None = None

    @property
    def notice(self) -> float:
        """The seconds from its cut-off to its departure."""
        return float(ahead(seconds_of(self.departure), seconds_of(self.cutoff)))

    def describe(self) -> str:
        size = [count(self.lines, "line")] if self.lines else []
        like = [f"like {self.like}"] if self.like else []
        times = f"cut-off {self.cutoff}, leaving at {self.departure}"
        name = "a new route" if self.name == NEW_ROUTE else self.name
        return f"{name} ({', '.join([*size, *like, times])})"


class WhatIf(Scenario):
    route: Route | None = None
    dropped: tuple[str, ...] = ()

    @classmethod
    def moving(cls, *trucks: str, **minutes: int) -> "WhatIf":
        return cls(moves=(Move.checked({"trucks": trucks, **minutes}),))

    def but(self, **changes: Any) -> "WhatIf":
        return self.model_copy(update=changes)

    def describe(self) -> list[str]:
        added = [f"Adding {self.route.describe()}"] if self.route else []
        dropped = [f"Dropping {listing(self.dropped, 5)}"] if self.dropped else []
        return [*super().describe(), *added, *dropped]

    @property
    def changed_fields(self) -> set[str]:
        return set(self.model_dump(exclude_defaults=True)) - {"name"}

    @property
    def trucks(self) -> list[str]:
        """Those that it names."""
        like = [self.route.like] if self.route and self.route.like else []
        return [*(truck for move in self.moves for truck in move.trucks), *self.dropped, *like]

    def reshaped(self, workday: Workday) -> Workday:
        """A known day with all of this but the moves."""
        rest = self.but(moves=())
        day = rest.apply(workday) if rest.setting_changes() or self.volume != 1 else workday
        if self.route:
            day = _with_route(day, self.route, workday)
        if self.dropped:
            rows = day.origin.rows
            day = _with_rows(day, rows[~named(day, self.dropped)[rows.truck]])
        return day

    def moved(self, workday: Workday) -> Workday:
        """A known day with its trucks' times moved. Raises `InputError` if one cannot be.

        After a later cut-off, all of the truck's orders come that much later. After an earlier one,
        those that came after it come just in time. A truck without a written cut-off is complete
        at another time each day, so it is never moved past its departure.
        """
        if not self.moves:
            return workday
        trucks = self.moved_trucks(workday, lenient=workday.trucks.cutoff.isna().to_numpy())
        sets, release = workday.sets, workday.sets.release.to_numpy()
        if not np.isnan(release).all():
            old, new = (each.release.to_numpy()[sets.truck] for each in (workday.trucks, trucks))
            later = np.where(new > old, release + new - old, release)
            sets = sets.assign(release=np.where(new < old, np.minimum(release, new), later))
        return replace(workday, trucks=trucks, sets=sets)


def _with_rows(workday: Workday, rows: pd.DataFrame) -> Workday:
    sets, rows = as_order_sets(rows, workday)
    return replace(workday, sets=sets, origin=replace(workday.origin, rows=rows))


def _with_route(workday: Workday, route: Route, pattern: Workday) -> Workday:
    """With the new truck last. Its lines are made from those of the `pattern`."""
    day, rows = workday.day, pattern.origin.rows
    departure = day.moment(route.departure)
    if departure == day.edges[0]:
        departure = day.days_later(departure, 1)[0]
    _check(route, workday, departure)
    if route.like and (own := named(pattern, [route.like])).any():
        rows = rows[own[rows.truck]]
    elif not route.lines:
        return workday

    cutoff = departure - route.notice
    early = (pattern.trucks.release.to_numpy()[rows.truck] - rows.entered).clip(lower=0)
    new = rows.assign(entered=cutoff - early // ENTRY_STEP * ENTRY_STEP)
    new = added_up(new, ["zone", "entered"])
    scale = route.lines / new.lines.sum() if route.lines else 1
    new = new.assign(truck=len(workday.trucks), lines=new.lines * scale, order_set=0)
    truck = pd.DataFrame([Truck(route.name, departure, cutoff, cutoff)])
    trucks = table_of(Truck, pd.concat([workday.trucks, truck]))
    rows = pd.concat([workday.origin.rows, table_of(SourceRow, new)], ignore_index=True)
    return _with_rows(replace(workday, trucks=trucks), rows)


def _check(route: Route, workday: Workday, departure: float) -> None:
    day = workday.day
    if not (route.like or route.lines):
        raise InputError(f"Give {route.name} its lines, or a truck that it is like.")
    last = int(day.last_ending_by(np.array(departure - workday.usual_loading)))
    if last < 0:
        raise InputError(
            f"{route.name} would leave at {route.departure}, before the first wave ends. Let it"
            " leave later."
        )
    if departure - route.notice >= day.edges[-1]:
        raise InputError(
            f"The cut-off of {route.name} ({route.cutoff}) is outside the opening hours,"
            f" {day.span(0, day.waves - 1)}. Choose other times."
        )
    if route.notice > LONGEST_NOTICE or departure - route.notice > day.edges[last]:
        raise InputError(
            f"{route.name} leaves at {route.departure}, so its last wave starts at"
            f" {day.labels[last]}. Its cut-off ({route.cutoff}) must be by then."
        )
