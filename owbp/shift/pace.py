"""The real minutes per line, where the day's data can tell."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.day import Workday
from owbp.orders import name_key
from owbp.planning import roster_minutes
from owbp.shift.status import Status
from owbp.solver import Mask

FEWEST_LINES = 50
PAUSE = 10  # minutes on top of twice the expected time: a longer gap was not spent picking
WORTH_CHANGING = 0.05


class Pace(NamedTuple):
    zone: str
    setting: float  # minutes per line
    real: float
    lines: float  # that it rests on
    timed: bool  # from each picker's confirmations, and not from the roster

    @property
    def differs(self) -> bool:
        return abs(self.real / self.setting - 1) >= WORTH_CHANGING


def timed(
    lines: pd.DataFrame, workday: Workday, released: pd.Series | None = None
) -> dict[str, tuple[float, float]]:
    """Per zone, the minutes from each picker's confirmation to their next, and the lines in them.

    A gap counts only if its lines were there to be picked when it began, and no break was near.
    `lines` are those of the orders, and `released` has, by their `row`, the moments at which a plan
    gave them to the floor. Other lines are taken to have come with the wave that picked them.
    """
    today = lines[
        (lines.picked >= 0) & (lines.picker > 0) & lines.row.isin(workday.origin.rows.row)
    ]
    edges = workday.day.edges
    came = np.append(-np.inf, edges)[np.searchsorted(edges, today.picked, "right")]
    if released is not None:
        given = released.groupby(level=0).max().reindex(today.row).to_numpy()
        came = np.where(given <= today.picked, given, came)
    picks = (
        today.assign(came=np.fmax(came, today.entered))
        .groupby(["picker", "picked", "zone"], observed=True)
        .agg({"lines": "sum", "came": "min"})
        .reset_index()
        .astype({"zone": str})
    )
    before = picks.groupby("picker").shift()
    picks["minutes"] = (picks.picked - before.picked) / 60
    rates = pd.Series(workday.minutes_in_zones(), workday.zones)
    longest = PAUSE + 2 * picks.lines * rates.reindex(picks.zone).to_numpy()
    # Leaving out only the gaps that did meet a break would leave out slow ones more than fast ones.
    near_a_break = _meets_a_break(workday, before.picked, before.picked + 60 * longest)
    busy = picks[
        (picks.zone == before.zone)
        & (picks.came <= before.picked)
        & ~near_a_break
        & (picks.minutes <= longest)
    ]
    totals = busy.groupby("zone")[["minutes", "lines"]].sum()
    return {zone: (float(minutes), float(n)) for zone, minutes, n in totals.itertuples()}


def _meets_a_break(workday: Workday, starts: pd.Series, ends: pd.Series) -> Mask:
    """Per period: somebody may be on a break during it."""
    day = workday.day
    resting = np.zeros(len(day.paused))
    for pause in workday.crews.breaks:
        resting += day.paused_by(pause)
    minutes, so_far = day.edges[0] + 60 * np.arange(len(resting) + 1), [0, *resting.cumsum()]
    return np.interp(ends, minutes, so_far) > np.interp(starts, minutes, so_far)


def paces(status: Status, by_picker: dict[str, tuple[float, float]]) -> list[Pace]:
    workday, found = status.plan.workday, []
    known = {name_key(zone): figures for zone, figures in by_picker.items()}
    for zone, name in enumerate(workday.zones):
        minutes, lines = known.get(name_key(name)) or _while_behind(status, zone)
        if lines >= FEWEST_LINES and minutes > 0:
            setting = float(workday.minutes_in_zones()[zone])
            real = float(f"{minutes / lines:.3g}")
            found.append(Pace(name, setting, real, lines, name_key(name) in known))
    return found


def _while_behind(status: Status, zone: int) -> tuple[float, float]:
    """The roster's minutes and the lines done, in waves in which every picker always had work.

    That takes an open, released order for each of them, from before the wave until its end. In
    other waves some may have been waiting, which says nothing about their pace.
    """
    workday, day = status.plan.workday, status.plan.workday.day
    if not workday.crews.has_roster[zone]:
        return 0, 0
    rows = status.progress.wanted_rows
    rows = rows[(rows.zone == zone) & status.listed[rows.order_set]]
    at = rows.picked.to_numpy()
    orders = (
        rows.assign(
            came=np.fmax(status.plan.released[rows.order_set], rows.entered),
            done=np.nan_to_num(at, nan=np.inf),
            own=np.where(rows.order == "", rows.index, -1),  # a row without a number is an order
        )
        .groupby(["order_set", "order", "own"])
        .agg({"came": "min", "done": "max"})
    )
    came, finished = np.sort(np.fmin(orders.came, orders.done)), np.sort(orders.done)
    moments = day.edges[:-1, None] + 60 * np.arange(-1, day.wave_minutes)
    queue = came.searchsorted(moments, "right") - finished.searchsorted(moments, "right")
    minutes = roster_minutes(workday)[zone]
    crew = np.ceil(minutes / day.picking_minutes - 1e-9)
    wave = np.where(np.isnan(at), day.waves, day.last_ending_by(at) + 1)
    done = np.bincount(wave, rows.lines, day.waves + 1)[:-1]
    reported = day.edges[1:] <= min(status.now, np.nanmax(at, initial=-np.inf) + 60 * PAUSE)
    busy = (queue.min(axis=1) >= crew) & (done > 0) & reported
    if busy.sum() < 2:
        return 0, 0
    return float(minutes[busy].sum()), float(done[busy].sum())
