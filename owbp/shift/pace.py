"""The real minutes per line, where the day's data can tell."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.planning import Workday, roster_minutes
from owbp.shift.status import Status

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


def timed(lines: pd.DataFrame, workday: Workday) -> dict[str, tuple[float, float]]:
    """Per zone, the minutes from each picker's confirmation to their next, and the lines in them.

    `lines` are those of the orders.
    """
    today = lines[
        (lines.picked >= 0) & (lines.picker > 0) & lines.row.isin(workday.origin.rows.row)
    ]
    picks = today.groupby(["picker", "picked", "zone"], observed=True).lines.sum().reset_index()
    picks = picks.astype({"zone": str})
    before = picks.groupby("picker").shift()
    picks["minutes"] = (picks.picked - before.picked) / 60
    rates = pd.Series(workday.minutes_per_line, workday.zones)
    expected = picks.lines * rates.reindex(picks.zone).to_numpy()
    busy = picks[(picks.zone == before.zone) & (picks.minutes <= PAUSE + 2 * expected)]
    totals = busy.groupby("zone")[["minutes", "lines"]].sum()
    return {zone: (float(minutes), float(n)) for zone, minutes, n in totals.itertuples()}


def paces(status: Status, by_picker: dict[str, tuple[float, float]]) -> list[Pace]:
    workday, found = status.plan.workday, []
    known = {name_key(zone): figures for zone, figures in by_picker.items()}
    for zone, name in enumerate(workday.zones):
        minutes, lines = known.get(name_key(name)) or _while_behind(status, zone)
        if lines >= FEWEST_LINES and minutes > 0:
            setting = float(workday.minutes_per_line[zone])
            real = float(f"{minutes / lines:.3g}")
            found.append(Pace(name, setting, real, lines, name_key(name) in known))
    return found


def _while_behind(status: Status, zone: int) -> tuple[float, float]:
    """The roster's minutes and the lines done, in waves that ended with work left over.

    In other waves the crew may have been waiting, which says nothing about its pace.
    """
    workday, day = status.plan.workday, status.plan.workday.day
    if not workday.crews.has_roster[zone]:
        return 0, 0
    rows = workday.origin.rows
    rows = rows[(rows.zone == zone) & ~rows.cancelled & status.listed[rows.order_set]]
    at = np.fmin(rows.picked.to_numpy(), status.ticked_at[rows.order_set])
    wave = np.where(np.isnan(at), day.waves, day.last_ending_by(at) + 1)
    done = np.bincount(wave, rows.lines, day.waves + 1)[:-1]
    planned = np.bincount(status.plan.wave[rows.order_set], rows.lines, day.waves)
    busy = (planned.cumsum() > done.cumsum()) & (done > 0) & (day.edges[1:] <= status.now)
    if busy.sum() < 2:
        return 0, 0
    return float(roster_minutes(workday)[zone, busy].sum()), float(done[busy].sum())
