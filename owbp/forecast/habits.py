"""What each truck usually does: on which days it runs, when it closes, and how its lines arrive."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from owbp.clock import day_number
from owbp.day import Paces, known_work
from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay
from owbp.forecast.runs import stacked, usual_departures
from owbp.solver import Floats, Ints, Mask

RECENT_DAYS = 40  # working days that are learned from
OTHER_WEEKDAYS = 0.1  # all of them together weigh as much as this many of the same weekday
STOPPED = 0.01  # an absence that chance would give less often than this
CLOSED_BY = 0.95  # the share of days whose last order a learned cut-off covers


@dataclass(frozen=True, eq=False)
class Habits:
    """Of the days before `date`. A *run* is one usual departure of a truck.

    `entries` has the position of its `day`, `run` and `zone`, and `entered`, `lines` and `WORK`.
    `runs` has `name`, `departure`, `cutoff` and `learned`. Times are seconds after the day's start.
    """

    date: dt.date
    days: tuple[PastDay, ...]
    zones: tuple[str, ...]
    runs: pd.DataFrame
    entries: pd.DataFrame

    @classmethod
    @lru_cache(maxsize=4)  # a replayed day asks in every wave
    def of(cls, history: History, date: dt.date) -> "Habits":
        days = history.before(date).timed[-RECENT_DAYS:]
        rows = stacked(days, history.settings)
        trip = rows.groupby(["day", "truck", "wave"], observed=True)
        trips = trip.agg(
            departure=("departure", "min"), cutoff=("cutoff", "max"), last=("entered", "max")
        ).reset_index()
        trips["usual"] = usual_departures(trips)
        trips["run"] = trips.groupby(["truck", "usual"], observed=True).ngroup()

        group_of = Paces(history.settings).group_of
        names = pd.Categorical(list(map(group_of, rows.zone.cat.categories)))
        entries = pd.DataFrame(
            {
                "day": np.unique(rows.day, return_inverse=True)[1],
                "run": trips.run.to_numpy()[trip.ngroup()],
                "zone": names.codes[rows.zone.cat.codes].astype(np.int64),
                "entered": rows.entered.fillna(-np.inf),
                "lines": rows.lines,
                **rows[known_work(rows)],
            }
        )
        if (is_grouped := names != rows.zone.cat.categories.to_numpy()).any():  # since it was kept
            own = rows.zone.astype(str).where(
                is_grouped[rows.zone.cat.codes], rows.get("own_zone", "")
            )
            entries["own_zone"] = own
        return cls(date, days, tuple(names.categories), _runs(trips, date), entries)

    @cached_property
    def numbers(self) -> Ints:
        """Of the days, and last of `date`."""
        return np.array([day_number(day.date) for day in self.days] + [day_number(self.date)])

    def by_day_and_run(self, rows: Mask) -> Floats:
        """The lines of these entries."""
        entries, shape = self.entries, (len(self.days), len(self.runs))
        cell = entries.day.to_numpy() * shape[1] + entries.run.to_numpy()
        lines = np.bincount(cell, np.where(rows, entries.lines, 0), np.prod(shape))
        return lines.reshape(shape).astype(float)

    @cached_property
    def ran(self) -> Mask:
        """Day by run."""
        return self.by_day_and_run(np.ones(len(self.entries), bool)) > 0

    @cached_property
    def chances(self) -> Floats:
        """By day, with `date` last, and by run: how likely it is to run, by its weekday."""
        begun = self.ran.cumsum(axis=0) > 0
        # A first appearance only marks a start if the truck has run on most days since.
        return self._by_weekday(
            begun | (self.ran.sum(axis=0) < np.maximum(0.6 * begun.sum(axis=0), 3))
        )

    @cached_property
    def other_days(self) -> Floats:
        """By day, with `date` last: 1 for each day that it may learn from, which is not itself."""
        return 1 - np.eye(len(self.numbers), len(self.days))

    def _by_weekday(self, counted: Mask) -> Floats:
        same = self.other_days * ((self.numbers[:, None] - self.numbers[:-1]) % 7 == 0)
        ran, days = self.other_days @ self.ran, self.other_days @ counted
        overall = np.divide(ran, days, out=np.ones_like(ran), where=days > 0)
        return (same @ self.ran + OTHER_WEEKDAYS * overall) / (same @ counted + OTHER_WEEKDAYS)

    @cached_property
    def stopped(self) -> Mask:
        """Per run: it has been away for too long to be chance."""
        away = self.ran[::-1].cumsum(axis=0)[::-1] == 0
        usual = np.minimum(self._by_weekday(~away)[:-1], 0.8)
        return np.asarray(np.where(away, 1 - usual, 1).prod(axis=0) < STOPPED)


def _runs(trips: pd.DataFrame, date: dt.date) -> pd.DataFrame:
    """A run leaves as it mostly did of late: on this weekday, if it has run on one."""
    same = (day_number(date) - trips.day) % 7 == 0
    lately = trips[same | ~same.groupby(trips.run).transform("any")].groupby("run").tail(3)
    runs = lately.groupby("run").agg(name=("truck", "last"), cutoff=("cutoff", "last"))
    runs["departure"] = lately.groupby("run").departure.quantile(0.5, interpolation="lower")
    notice = (trips.departure - trips["last"]).groupby(trips.run)
    learned = runs.departure - notice.quantile(1 - CLOSED_BY, interpolation="lower")
    return runs.assign(name=runs.name.astype(str), learned=np.ceil(learned / 900) * 900)
