"""One of the days that what-ifs are judged on, and the day that a what-if makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.advice.scenario import named, trucks_moved_by
from owbp.advice.timetable import A_DAY, UsualTruck, minutes_after_opening
from owbp.advice.what_if import Route, WhatIf
from owbp.clock import HOUR
from owbp.day import SourceRow, Truck, Workday, added_up, as_order_sets, entries_after, table_of
from owbp.errors import InputError
from owbp.solver import Floats, Mask

LONGEST_NOTICE = 20 * HOUR  # a cut-off longer before its departure is taken to be after it
ENTRY_STEP = 900  # seconds to which the entry times of a new route are rounded


@dataclass(frozen=True, eq=False)
class KnownDay:
    """A day whose orders are all known."""

    workday: Workday
    usual: Sequence[UsualTruck | None]  # per truck
    site_docks: int | None  # the day has more if it had more trucks due

    def changed(self, what_if: WhatIf, workday: Workday | None = None) -> Workday:
        """The day with all of the what-if. Raises `InputError` if a truck cannot be moved so.

        Here and below, a `workday` is this one under other settings.
        """
        return self.moved(what_if, self.reshaped(what_if, workday))

    def reshaped(self, what_if: WhatIf, workday: Workday | None = None) -> Workday:
        """The day with all of the what-if but the times of whole trucks."""
        day, rest = workday or self.workday, what_if.but(moves=())
        if rest.docks and self.site_docks and rest.docks >= self.site_docks:
            rest = rest.but(docks=max(rest.docks, self.workday.settings.docks or 0))
        if rest.setting_changes() or rest.volume != 1:
            day = rest.apply(day)
        for times in what_if.times:
            if times.lines and (truck := self.position.get(times.truck)) is not None:
                cutoff = self._usual(truck).under(what_if)[0]
                day = _with_late_lines(day, truck, times.lines, self._moment(cutoff))
        if (route := what_if.route) and route.departure and route.runs_on(day.day.weekday):
            day = self._with_route(day, route)
        if what_if.dropped:
            rows, is_dropped = day.origin.rows, np.append(self.chosen(what_if.dropped), False)
            day = _with_rows(day, rows[~is_dropped[rows.truck]])
        return day

    def moved(self, what_if: WhatIf, workday: Workday) -> Workday:
        """The day with its trucks' times moved, and with their orders following the cut-offs.

        A truck's times are checked on the usual timetable. On a day on which it has others, its
        cut-off stops at its departure.
        """
        shift = self.seconds_moved(what_if)
        if not shift.any():
            return workday
        shift = np.pad(shift, ((0, 0), (0, len(workday.trucks) - shift.shape[1])))
        trucks = trucks_moved_by(shift, workday, lenient=True)
        old, new = (each.release.to_numpy() for each in (workday.trucks, trucks))
        sets, rows = workday.sets, workday.origin.rows
        sets = sets.assign(release=entries_after(sets.release, old[sets.truck], new[sets.truck]))
        rows = rows.assign(entered=entries_after(rows.entered, old[rows.truck], new[rows.truck]))
        return replace(workday, trucks=trucks, sets=sets, origin=replace(workday.origin, rows=rows))

    def seconds_moved(self, what_if: WhatIf) -> Floats:
        """Two rows with an entry per truck: for the cut-off of all its lines, and its departure."""
        shift = np.zeros((2, len(self.usual)))
        for times in what_if.times:
            if (truck := self.position.get(times.truck)) is not None:
                usual = self._usual(truck)
                departure = usual.departure_at(times.departure)
                if times.departure:
                    shift[1, truck] = 60 * (departure - self._minutes[1][truck])
                if times.cutoff and not times.lines:
                    shift[0, truck] = self._later_by(
                        truck, usual.cutoff_at(times.cutoff, departure)
                    )
        for move in what_if.moves:
            chosen = self.chosen(move.trucks) if move.trucks else ~self.workday.trucks.counter
            shift += 60 * np.outer([move.cutoff, move.departure], chosen)
        return shift

    def _later_by(self, truck: int, cutoff: int) -> float:
        """The seconds from the truck's cut-off on this day to a new one for all days."""
        usual, own = self._usual(truck), self._minutes[0][truck]
        if not usual.is_written:  # a later one than usual makes no order come sooner
            return 60 * (max(cutoff - own, 0) if cutoff > usual.cutoff else cutoff - own)
        dates = [(usual.opens // 60 + time) // A_DAY for time in (usual.cutoff, cutoff)]
        closed_days = round((usual.cutoff - own) / A_DAY) * (dates[0] == dates[1])
        return 60 * (cutoff - own - A_DAY * closed_days)

    def chosen(self, labels: Sequence[str]) -> Mask:
        """Per truck: it has one of these names or labels."""
        has_label = [bool(usual and usual.label in labels) for usual in self.usual]
        return named(self.workday, labels) | np.array(has_label, bool)

    @cached_property
    def position(self) -> dict[str, int]:
        """Of the usual trucks that run on this day, by label."""
        return {usual.label: truck for truck, usual in enumerate(self.usual) if usual}

    def _usual(self, truck: int) -> UsualTruck:
        usual = self.usual[truck]
        assert usual
        return usual

    @cached_property
    def _minutes(self) -> list[list[float]]:
        """Per truck: when it is complete, and when it leaves."""
        workday, trucks = self.workday, self.workday.trucks
        times = trucks.release.fillna(workday.day.edges[0]), trucks.departure
        return [minutes_after_opening(workday, each).tolist() for each in times]

    def _moment(self, minutes: int) -> float:
        return float(self.workday.day.edges[0] + 60 * minutes)

    def _with_route(self, workday: Workday, route: Route) -> Workday:
        """With the new truck last. Its lines are made from those of the unchanged day."""
        assert route.departure
        day, rows = workday.day, self.workday.origin.rows
        departure = day.moment(route.departure)
        if departure == day.edges[0]:
            departure = day.days_later(departure, 1)[0]
        _check(route, workday, departure)
        if route.like and (own := self.chosen([route.like])).any():
            rows = rows[own[rows.truck]]
        elif not route.lines:
            return workday

        cutoff = departure - route.notice
        early = (self.workday.trucks.release.to_numpy()[rows.truck] - rows.entered).clip(lower=0)
        new = rows.assign(entered=cutoff - early // ENTRY_STEP * ENTRY_STEP)
        new = added_up(new, ["zone", "entered"])
        scale = route.lines / new.lines.sum() if route.lines else 1
        new = new.assign(truck=len(workday.trucks), lines=new.lines * scale, order_set=0)
        truck = pd.DataFrame([Truck(route.name, departure, cutoff, cutoff)])
        trucks = table_of(Truck, pd.concat([workday.trucks, truck]))
        rows = pd.concat([workday.origin.rows, table_of(SourceRow, new)], ignore_index=True)
        return _with_rows(replace(workday, trucks=trucks), rows)


def _with_rows(workday: Workday, rows: pd.DataFrame) -> Workday:
    sets, rows = as_order_sets(rows, workday)
    return replace(workday, sets=sets, origin=replace(workday.origin, rows=rows))


def _with_late_lines(workday: Workday, truck: int, lines: float, moment: float) -> Workday:
    """The truck's last lines as a top-up from that moment. Those that came together share it."""
    rows = workday.origin.rows
    own, came = rows.truck == truck, rows.entered.fillna(-np.inf)
    sizes = rows.lines[own].groupby(came[own]).sum().sort_index(ascending=False)
    shares = ((lines - sizes.cumsum() + sizes) / sizes).clip(0, 1)
    share = came.map(shares).where(own).fillna(0)
    late = rows.assign(lines=rows.lines * share, not_before=np.fmax(rows.not_before, moment))
    parts = rows.assign(lines=rows.lines * (1 - share))[share < 1], late[share > 0]
    return _with_rows(workday, pd.concat(parts, ignore_index=True))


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
