"""Whole pickers who work through a made-up day, one order at a time and at a pace that varies."""

import numpy as np
import pandas as pd

from owbp.clock import EPOCH
from owbp.day import Workday

MINUTE = pd.Timedelta(minutes=1)
DAY_SPREAD, ORDER_SPREAD = 0.07, 0.3


class Pickers:
    """A task is one order's lines in one zone. Times are minutes after the opening."""

    def __init__(
        self,
        rows: pd.DataFrame,
        day: Workday,
        crew: dict[str, int],
        random: np.random.Generator,
        slowest: float = 1,
    ) -> None:
        """Work in the first zone takes `slowest` times as long as it otherwise would."""
        self.rows, self.minutes = rows.reset_index(drop=True), len(day.day.paused)
        self.opens = pd.Timestamp(EPOCH) + pd.Timedelta(seconds=day.day.edges[0])
        self.working = np.append(1 - day.day.paused, np.ones(24 * 60))
        self.free = {zone: np.zeros(pickers) for zone, pickers in crew.items()}
        today = day.minutes_in_zones() * random.lognormal(0, DAY_SPREAD, len(day.zones))
        today[0] *= slowest
        luck = random.lognormal(-(ORDER_SPREAD**2) / 2, ORDER_SPREAD, len(rows))
        self.tasks = self.rows.assign(
            entered=(self.rows.Entered - self.opens) / MINUTE,
            leaves=(self.rows.Departure - self.opens) / MINUTE,
            takes=self.rows.Lines * self.rows.Zone.map(pd.Series(today, day.zones)) * luck,
            began=np.inf,
            ended=np.inf,
            picker="",
        )

    def pick(self, queue: pd.Series, since: int, until: int) -> None:
        """A free picker takes the first open task whose time in the `queue` has come."""
        tasks, worked = self.tasks, np.append(0, self.working.cumsum())
        queue = queue[tasks.began[queue.index] == np.inf]
        for zone, waiting in queue.groupby(tasks.Zone):
            free = self.free[zone]
            while len(waiting):
                minute = max(since, free.min(), waiting.min())
                if minute < until and not self.working[int(minute)]:
                    minute = int(minute) + self.working[int(minute) :].argmax()
                if minute >= until:
                    break
                task = (waiting <= minute).idxmax()
                done = np.interp(minute, range(len(worked)), worked) + tasks.takes[task]
                last = worked.searchsorted(done) - 1
                free[picker := free.argmin()] = ended = last + done - worked[last]
                tasks.loc[task, ["began", "ended", "picker"]] = minute, ended, f"{zone} {picker}"
                waiting = waiting.drop(task)

    def export(self, minute: int) -> bytes:
        """The orders so far, with their confirmations."""
        ended = self.tasks.ended.where(self.tasks.ended <= minute) // 1
        rows = self.rows.assign(Confirmed=self.opens + pd.to_timedelta(ended, "m"))
        rows["Picker"] = self.tasks.picker.where(ended.notna())
        return rows[self.tasks.entered <= minute].to_csv(index=False).encode()

    @property
    def lateness(self) -> pd.Series:
        """Per truck, in minutes."""
        return (self.tasks.ended - self.tasks.leaves).groupby(self.tasks.Truck).max()

    def figures(self) -> dict[str, float]:
        """A visit is an hour in which some of a truck's lines were begun in a zone."""
        begun = self.tasks[self.tasks.began < self.tasks.leaves]
        visits = (begun.began // 60).groupby([begun.Truck, begun.Zone]).nunique()
        return {
            "Late (%)": 100 * (self.lateness > 0).mean(),
            "Extra visits (%)": 100 * (visits.mean() - 1),
        }
