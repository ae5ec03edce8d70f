"""A day's open lines as lots, which are never split, and the lots as order sets again."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.day import (
    CELL,
    FREE,
    TOP_UP,
    WHOLE,
    OrderSet,
    SourceRow,
    Workday,
    in_pieces,
    is_in,
    table_of,
)
from owbp.planning.numbers import problem_of
from owbp.solver import Ints, Problem

MOST_LOTS = 24  # of one truck and zone that arrive in one wave; more are joined


@dataclass(frozen=True, eq=False)
class Lots:
    """Pinned order sets stay as they are, and are the first lots of `problem`."""

    workday: Workday

    @cached_property
    def held(self) -> Ints:
        return np.flatnonzero(self.workday.sets.pinned != FREE)

    @cached_property
    def items(self) -> pd.DataFrame:
        """Open source rows and expected lines, oldest first, with their `ready` wave and `lot`."""
        workday = self.workday
        rows = self._open_rows()
        items = pd.concat([rows, *self._expected(len(rows))], ignore_index=True)
        items["minutes"] = workday.minutes_of(items)
        truck = items.truck.to_numpy()
        ready = (
            items.ready
            if workday.strategy.picks_ahead
            else np.maximum(items.ready, workday.earliest[truck])
        )
        ready = np.maximum(ready, workday.first_wave_from(workday.not_before(items), truck))
        ready = np.minimum(np.maximum(ready, workday.first_open), workday.latest[truck])
        together = items.whole
        if not workday.strategy.picks_ahead:  # a truck and zone is one lot, unless it may be split
            together = items.groupby([*CELL, workday.top_up_waves(items)]).ngroup()
            size = items.minutes.groupby(together).transform("sum")
            limit = workday.settings.split_above
            items["whole"] = items.whole.where(size > (limit or np.inf), -1 - together)
        items = items.assign(ready=pd.Series(ready).groupby(together).transform("max"))
        items = items.sort_values([*CELL, "ready", "whole"], kind="stable", ignore_index=True)

        arrival = items.groupby([*CELL, "ready"]).ngroup()
        number = (items.whole.diff() != 0).groupby(arrival).cumsum() - 1
        many = number.groupby(arrival).transform("max") + 1
        joined = number * MOST_LOTS // np.maximum(many, MOST_LOTS)
        return items.assign(lot=np.unique(arrival * MOST_LOTS + joined, return_inverse=True)[1])

    def _open_rows(self) -> pd.DataFrame:
        """The rows that are not pinned. One without an entry time is in hand once exported."""
        workday, rows = self.workday, self.workday.origin.rows
        rows = rows[workday.sets.pinned.to_numpy()[rows.order_set] == FREE]
        rows = rows.sort_values(["order_set", "entered", "row"], ignore_index=True)
        exported = workday.timing.exported if workday.timing else np.inf
        release = workday.trucks.release.to_numpy()[rows.truck]
        known = pd.Series(np.minimum(release, exported))
        alone = np.where(rows.order == "", rows.index, -1)
        units = [rows.order_set, rows.order, alone, rows.not_before.fillna(0)]
        rows = rows.assign(
            entry=rows.entered.fillna(known).fillna(-np.inf),
            unit=rows.groupby(units, sort=False).ngroup(),
        )
        rows = in_pieces(rows, workday)
        entered, order = rows.entry, rows.piece
        last_entry = entered.groupby(order).transform("max")
        return rows.assign(
            ready=workday.day.first_starting_from(entered.to_numpy()),
            whole=rows.groupby([last_entry, order]).ngroup(),  # what stays together, by age
            orders=1.0,
            expected=False,
        )

    def _expected(self, first: int) -> list[pd.DataFrame]:
        """Each wave's expected lines stay together, under a number from `first` on."""
        workday = self.workday
        if workday.outlook is None:
            return []
        lines = workday.outlook.lines
        lines = lines[workday.latest[lines.truck] >= workday.first_open]
        whole = first + lines.groupby([*CELL, "wave"], sort=False).ngroup().to_numpy()
        rows = table_of(SourceRow, lines.assign(order_set=len(workday.sets)))
        return [
            rows.assign(
                ready=lines.wave.to_numpy(),
                whole=whole,
                entry=workday.day.edges[lines.wave],
                orders=lines.orders.to_numpy(),
                expected=True,
            )
        ]

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row per lot that is not held."""
        how = dict.fromkeys([*CELL, "ready"], "first")
        how |= dict.fromkeys(["lines", "minutes", "orders"], "sum")
        return self.items.groupby("lot").agg(how | {"order_set": "first", "expected": "any"})

    @cached_property
    def problem(self) -> Problem:
        workday, lots, held = self.workday, self.table, self.held
        whole, zone, truck = problem_of(workday), lots.zone.to_numpy(), lots.truck.to_numpy()
        return replace(
            whole,
            zone=np.append(whole.zone[held], zone),
            truck=np.append(whole.truck[held], truck),
            work=np.append(whole.work[held], lots.minutes),
            earliest=np.append(whole.earliest[held], lots.ready),
            latest=np.append(whole.latest[held], workday.latest[truck]),
        )

    def as_order_sets(self, wave: Ints) -> tuple[Workday, Ints]:
        """Given a wave per lot: the workday with an order set per visit, and their waves."""
        workday, held = self.workday, self.held
        items = self.items.assign(wave=wave[len(held) + self.items.lot])
        visits = items.groupby(["expected", *CELL, "wave"])
        sets = visits.agg(lines=("lines", "sum"), release=("entry", "max")).reset_index()
        sets["release"] = sets.release.clip(lower=workday.day.edges[0])
        if not workday.strategy.picks_ahead:
            sets["release"] = np.nan

        kept = workday.sets.iloc[held]
        waves = sets.groupby(CELL).wave
        started = is_in(sets, kept[~kept.off_list])
        follows = started | (sets.wave > waves.transform("min"))
        sets["part"] = np.select([follows, sets.wave < waves.transform("max")], [TOP_UP, 1], WHOLE)

        position = np.full(len(workday.sets), -1)
        position[held] = np.arange(len(held))
        rows = workday.origin.rows.assign(order_set=position[workday.origin.rows.order_set])
        cut = items.assign(order_set=len(held) + visits.ngroup())[~items.expected]
        rows = table_of(SourceRow, pd.concat([rows[rows.order_set >= 0], cut]))
        table = pd.concat([kept, table_of(OrderSet, sets)], ignore_index=True)
        planned = replace(workday, sets=table, origin=replace(workday.origin, rows=rows))
        return planned, np.append(wave[: len(held)], sets.wave)


def as_it_arrives(workday: Workday) -> Workday:
    """A known day that picks ahead as an ordinary one, with an order set for each lot.

    Its best plan is what could be done with the day known and visits for free.
    """
    if not workday.strategy.picks_ahead:
        return workday
    lots = Lots(workday)
    entered = lots.items.groupby("lot").entry.max().replace(-np.inf, np.nan)
    sets = table_of(OrderSet, lots.table.assign(release=entered, part=TOP_UP))
    rows = table_of(SourceRow, lots.items.assign(order_set=lots.items.lot))
    ordinary = workday.with_settings(workday.settings.changed({"pick_ahead": None}))
    return replace(ordinary, sets=sets, origin=replace(workday.origin, rows=rows))
