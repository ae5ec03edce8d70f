"""The lines that are still to come today, per truck, zone and wave. See docs/orders-to-come.md."""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np
import pandas as pd

from owbp.clock import from_wall
from owbp.day import Hints, Outlook, Truck, Workday, added_up, loading_starts, table_of
from owbp.forecast.habits import Habits
from owbp.forecast.runs import timetabled
from owbp.forecast.volume import Lines, Volume, volume
from owbp.orders import name_key, natural
from owbp.solver import Floats, Ints, Mask

UNLIKELY = 0.03  # a truck without orders that is less likely than this gets no lines and no dock
SAMPLES = 60
MOST_ARRIVALS = 24  # waves with expected lines, per truck


@dataclass(frozen=True, eq=False)
class Forecast:
    workday: Workday
    habits: Habits
    as_of: float
    hints: Hints

    def _offsets(self, moments: object) -> Floats:
        """Seconds after the day's start, as the history counts them."""
        day = self.workday.day
        return day.wall(np.asarray(moments, float)) - day.wall(day.edges[0])

    def _moments(self, offsets: object) -> Floats:
        day = self.workday.day
        return from_wall(np.asarray(offsets, float) + day.wall(day.edges[0]), day.time_zone)

    @cached_property
    def later(self) -> Mask:
        """Per entry of the history: it came in after this time of day."""
        return self.habits.entries.entered.to_numpy() > self._offsets(self.as_of)

    @cached_property
    def run_of(self) -> Ints:
        """Per truck of the export: its run, which is its namesake nearest in time, or -1."""
        runs, trucks = self.habits.runs, self.workday.trucks
        namesakes: dict[str, list[tuple[int, float]]] = {}
        for run, (name, departure) in enumerate(zip(runs.name, runs.departure, strict=True)):
            namesakes.setdefault(name_key(name), []).append((run, departure))
        leaving = zip(trucks.name, self._offsets(trucks.departure), strict=True)
        pairs = sorted(
            (abs(departure - usual), truck, run)
            for truck, (name, departure) in enumerate(leaving)
            for run, usual in namesakes.get(name_key(name), ())
        )
        run_of = np.full(len(trucks), -1)
        for _, truck, run in pairs:
            if run_of[truck] < 0 and run not in run_of:
                run_of[truck] = run
        return run_of

    @cached_property
    def runs(self) -> pd.DataFrame:
        return timetabled(self.habits.runs, self.workday, self.habits.date)

    @property
    def _not_today(self) -> Mask:
        """Per run: the timetable rules it out. Where exports may have departures of their own, it
        only does so for a truck that has never run on this weekday.
        """
        habits, headers = self.habits, self.workday.origin.headers
        has_run = habits.ran[(habits.numbers[-1] - habits.numbers[:-1]) % 7 == 0].any(axis=0)
        return self.runs.off.to_numpy() & (~has_run | bool(headers and "departure" not in headers))

    @cached_property
    def chances(self) -> Floats:
        """By day, with today last, and by run: how likely it was to run, seen at this time."""
        habits = self.habits
        seen = np.vstack([habits.by_day_and_run(~self.later) > 0, np.zeros(len(habits.runs), bool)])
        seen[-1, self.run_of[self.run_of >= 0]] = True
        ran, unseen = (habits.other_days @ each for each in (habits.ran, habits.ran & ~seen[:-1]))
        quiet = (unseen + 0.5) / (ran + 1)  # it runs, but has no order yet
        runs_unseen = habits.chances * quiet
        chances = runs_unseen / (runs_unseen + 1 - habits.chances + 1e-12)
        chances[-1, habits.stopped | self._not_today] = 0
        return np.where(seen, 1.0, chances)

    @cached_property
    def volume(self) -> Volume:
        habits, known = self.habits, self.run_of >= 0
        rows = self.workday.origin.rows
        today = rows.lines[known[rows.truck] & ~(rows.entered > self.as_of)].sum()
        padding = (
            0.02 * habits.entries.lines.sum() / len(habits.days)
        )  # so that few lines say little

        def against_usual(entries: Mask, *more: float) -> Lines:
            lines = habits.by_day_and_run(entries)
            usual = self.chances @ (lines.sum(axis=0) / habits.ran.sum(axis=0))
            real = np.append(lines.sum(axis=1), more)
            return Lines(np.log(real + padding), np.log(usual + padding))

        return volume(habits.numbers, against_usual(~self.later, today), against_usual(self.later))

    @cached_property
    def trucks(self) -> pd.DataFrame:
        """Those of the export, then those that are expected, with `run`, `chance` and `closes`."""
        workday, runs = self.workday, self.runs.drop(columns="off")
        absent = runs[~runs.index.isin(self.run_of) & (self.chances[-1] >= UNLIKELY)]
        absent = absent[~absent.name.map(name_key).isin(map(name_key, self.hints.not_running))]
        absent = absent.assign(
            departure=self._moments(absent.departure), cutoff=self._moments(absent.cutoff)
        )
        trucks = pd.concat(
            [
                workday.trucks.assign(run=self.run_of),
                table_of(Truck, absent).assign(run=absent.index),
            ],
            ignore_index=True,
        )
        known = self.habits.runs.reindex(trucks.run).reset_index(drop=True)
        notice = (known.departure - known.learned).fillna(self._usual_notice)
        closes = trucks.cutoff.fillna(np.fmin(trucks.departure - notice, trucks.departure))
        off = trucks.name.map(name_key).isin(map(name_key, self.hints.not_running))
        trucks = trucks.assign(
            closes=closes,
            release=trucks.cutoff.fillna(
                np.fmax(trucks.release, closes.where(closes > self.as_of))
            ),
            chance=np.append(self.chances[-1], 1.0)[trucks.run] * ~off,
        )
        ready = loading_starts(trucks, workday.settings)
        trucks["latest"] = workday.day.last_ending_by(ready).clip(0)
        wanted = (trucks.index < len(workday.trucks)) | self._is_open(trucks)
        return trucks[wanted].reset_index(drop=True)

    @property
    def _usual_notice(self) -> float:
        """How long before their departure most trucks close."""
        runs = self.habits.runs
        return (runs.departure - runs.cutoff.fillna(runs.learned)).median()

    def _is_open(self, trucks: pd.DataFrame) -> Mask:
        """More may come, and there is a wave left to pick it in."""
        starts = self.workday.day.edges[trucks.latest]
        return (
            (trucks.closes > self.as_of) & (starts >= self.as_of) & (trucks.chance > 0)
        ).to_numpy()

    @cached_property
    def zones(self) -> tuple[str, ...]:
        spelling = {name_key(zone): zone for zone in [*self.habits.zones, *self.workday.zones]}
        return tuple(sorted(spelling.values(), key=natural))

    def zone_position(self, names: tuple[str, ...]) -> Ints:
        position = {name_key(zone): index for index, zone in enumerate(self.zones)}
        return np.array([position[name_key(name)] for name in names], np.int64)

    @cached_property
    def models(self) -> Ints:
        """Per truck, the run that it is forecast from: for a new truck, one of middling size that
        leaves at about the same time.
        """
        runs, models = self.habits.runs, self.trucks.run.to_numpy(np.int64, copy=True)
        size = self.habits.entries.groupby("run").lines.sum() / self.habits.ran.sum(axis=0)
        for truck in np.flatnonzero(models < 0):
            apart = (runs.departure - self._offsets(self.trucks.departure[truck])[0]).abs()
            alike = size[apart.nsmallest(7).index].sort_values()
            models[truck] = alike.index[len(alike) // 2]
        return models

    @cached_property
    def arrivals(self) -> pd.DataFrame:
        """What came in from this time on, for each open `truck`: `day`, `zone`, `wave`, `lines`."""
        trucks, day, entries = self.trucks, self.workday.day, self.habits.entries[self.later]
        links = pd.DataFrame({"truck": trucks.index, "run": self.models})[self._is_open(trucks)]
        rows = links.merge(entries)
        truck = rows.truck.to_numpy()
        entered = np.minimum(self._moments(rows.entered), trucks.closes.to_numpy()[truck])
        step = -(-day.waves // MOST_ARRIVALS)
        wave = -(-day.first_starting_from(entered) // step) * step
        last = np.minimum(day.first_starting_from(trucks.closes.to_numpy()), trucks.latest)
        zone = self.zone_position(self.habits.zones)[rows.zone]
        return rows.assign(zone=zone, wave=np.minimum(wave, last.to_numpy()[truck]))

    def outlook(self, basis: str) -> Outlook:
        """A truck's zones all follow one curve over time, which is steadier than their own."""
        rows, factor = self.arrivals, self.volume.factor * (1 + self.hints.busier)
        days_run = self.habits.ran.sum(axis=0)[self.models]
        scale = factor * self.trucks.chance.to_numpy() / days_run
        sizes = added_up(rows.assign(orders=1), ["truck", "zone"], "orders")
        timing = rows.groupby(["truck", "wave"], as_index=False).lines.sum()
        timing["share"] = timing.pop("lines").pipe(
            lambda n: n / n.groupby(timing.truck).transform("sum")
        )
        lines = sizes.merge(timing)
        weight = lines.pop("share") * scale[lines.truck]
        lines = lines.assign(lines=lines.lines * weight, orders=lines.orders * weight)
        lines = lines[lines.lines > 0].reset_index(drop=True)
        return Outlook(
            lines, self._samples(lines.lines.sum()), self.volume.doubt, basis, self.hints
        )

    def _samples(self, total: float) -> pd.DataFrame:
        """Each is a real earlier day, as far as its trucks ran, scaled to a total that the
        backtest finds as likely as the others.
        """
        ran, random = self.habits.ran[:, self.models], np.random.default_rng(0)
        preference = random.random((SAMPLES, *ran.shape))
        preference[np.arange(SAMPLES), -1 - np.arange(SAMPLES) % len(ran)] = 2
        day = (preference * ran).argmax(axis=1)
        sample, truck = np.nonzero(random.random(day.shape) < self.trucks.chance.to_numpy())
        drawn = pd.DataFrame({"sample": sample, "truck": truck, "day": day[sample, truck]})
        rows = drawn.merge(self.arrivals[["truck", "day", "zone", "wave", "lines"]])
        rows["latest"] = self.trucks.latest.to_numpy()[rows.truck]
        rows = rows.groupby(["sample", "zone", "wave", "latest"], as_index=False).lines.sum()

        doubt = self.volume.doubt
        errors = [NormalDist().inv_cdf((n + 0.5) / SAMPLES) for n in random.permutation(SAMPLES)]
        totals = total * np.exp(doubt * np.array(errors) - doubt**2 / 2)
        share = rows.lines / rows.groupby("sample").lines.transform("sum")
        return rows.assign(lines=share * totals[rows["sample"]])
