"""Today's pace in each zone, against that of the settings."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.day import LineState, Pace, Paces, Progress, Workday, orders_overlap
from owbp.forecast import SURE, Measured, MeasuredZone, Timed, fitted
from owbp.orders import name_key
from owbp.planning import Plan
from owbp.settings import Settings

FEWEST_LINES = 50  # that were timed by picker
FEWEST_MINUTES = 90  # in which all of a roster had work
WORTH_COUNTING = 0.05


class PaceToday(NamedTuple):
    zone: int
    slowness: float  # the minutes that work has taken, over those of the settings
    error: float  # of that, as a share
    lines: float  # that it rests on
    by_picker: bool  # from each picker's confirmations, and not from the roster

    @property
    def differs(self) -> bool:
        """By more than matters, and than the luck of a few orders explains."""
        return abs(math.log(self.slowness)) >= max(WORTH_COUNTING, SURE * self.error)


def paces_today(plan: Plan, progress: Progress, now: float) -> list[PaceToday]:
    """For each zone in which enough has been picked to tell."""
    timed = _by_picker(plan.workday)
    zones = range(len(plan.workday.zones))
    found = (timed.get(zone) or _while_behind(plan, progress, now, zone) for zone in zones)
    return [pace for pace in found if pace]


def as_measured(paces: list[PaceToday], workday: Workday, site: Settings) -> Measured:
    """Those that differ, as the day's own paces scaled, and held against the `site`'s."""
    zones, then, now = [], workday.paces, Paces(site)
    for pace in (each for each in paces if each.differs):
        for own in then.owners(zone := workday.zones[pace.zone]):
            slowness = pace.slowness * 100 / then.performance(zone, own)
            terms = Pace(*(float(f"{n * slowness:.3g}") for n in then.entered(zone, own)))
            found = MeasuredZone(own, pace.lines, 1, pace=terms)
            if site.columns.minutes:
                found = found._replace(pace=None, performance=round(100 / slowness))
            entered = sum(now.entered(zone, own)) * 100 / now.performance(zone, own)
            zones.append(found._replace(slowness=sum(terms) / entered))
    return Measured(site, tuple(zones), {})


@lru_cache(maxsize=2)  # every refresh of Status asks
def _by_picker(workday: Workday) -> dict[int, PaceToday]:
    if (timings := workday.origin.timings) is None:
        return {}
    position, found = {name_key(zone): at for at, zone in enumerate(workday.zones)}, {}
    timings = timings.assign(zone=timings.zone.map(name_key).map(position)).dropna(subset="zone")
    for zone, own in timings.astype({"zone": int}).groupby("zone"):
        if own.lines.sum() >= FEWEST_LINES and (expected := workday.minutes_of(own)).any():
            more = own.filter(["line_orders", "line_units"]).fillna(0).mul(own.lines, axis=0)
            fit = fitted(Timed.of(own, [expected, *more.to_numpy().T]))  # those explain the gaps
            may_be_shared = orders_overlap(own) and fit.paces[0] < 1  # and so seem fast
            if fit.is_regular and fit.paces[0] > 0 and not may_be_shared:
                found[zone] = PaceToday(zone, fit.paces[0], fit.error, own.lines.sum(), True)
    return found


def _while_behind(plan: Plan, progress: Progress, now: float, zone: int) -> PaceToday | None:
    """The roster's minutes over the work done, while every picker had work.

    That takes an open, released order for each of them, since a while before. At other times some
    may have been waiting, which says nothing about their pace.
    """
    workday, day = plan.workday, plan.workday.day
    if not workday.crews.has_roster[zone] or not progress.started.any():
        return None
    rows = progress.rows_in(*LineState)
    rows = rows[(rows.zone == zone) & (rows.picked.notna() | ~rows.cancelled)]
    is_listed = ~workday.sets.off_list.to_numpy()[rows.order_set]  # the others are only work done
    at = rows.picked.to_numpy()
    orders = rows.assign(
        came=np.where(is_listed, np.fmax(plan.released[rows.order_set], rows.entered), np.inf),
        done=np.nan_to_num(at, nan=np.inf),
        own=np.where(rows.order == "", rows.index, -1),  # a row without a number is an order
    ).groupby(["order_set", "order", "own"])
    ends = orders.done.max()
    came, finished = np.sort(np.fmin(orders.came.min(), ends)), np.sort(ends)
    crew, work = plan.pickers_by_minute[zone], workday.minutes_of(rows)
    moments = day.edges[0] + 60 * np.arange(len(crew))
    queue = came.searchsorted(moments, "right") - finished.searchsorted(moments, "right")
    sizes = np.bincount(order := orders.ngroup().to_numpy(), work)
    warm_up = int(np.clip(sizes @ sizes / max(sizes.sum(), 1e-9), 1, 60))  # minutes: one order
    busy = pd.Series(queue >= np.ceil(crew - 1e-9)).rolling(warm_up + 1).min().to_numpy() == 1
    busy &= moments + 60 <= min(now, np.nanmax(at, initial=-np.inf) + 60)
    minute = np.nan_to_num(np.ceil((at - day.edges[0]) / 60) - 1, nan=-1).clip(-1, len(crew))
    counted = np.append(busy, False)[minute.astype(int)]
    if (busy & (crew > 0)).sum() < FEWEST_MINUTES or not work[counted].any():
        return None
    sizes = np.bincount(order[counted], work[counted])
    lumps = np.bincount(pd.factorize(at[counted])[0], work[counted])  # a tick reports much at once
    stretches = (np.diff(busy, prepend=False) & busy).sum()
    luck = workday.settings.variation.order * np.sqrt(sizes @ sizes)
    error = math.hypot(luck, math.sqrt(stretches) * (lumps @ lumps) / lumps.sum()) / sizes.sum()
    slowness, lines = crew[busy].sum() / sizes.sum(), rows.lines[counted].sum()
    return PaceToday(zone, slowness, error, lines, False)
