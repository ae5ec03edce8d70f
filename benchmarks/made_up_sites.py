"""Made-up sites whose orders arrive through the day, for the benchmarks and the tests."""

import datetime as dt
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp import Settings
from owbp.forecast import History, read_history

FIRST_MONDAY = dt.date(2025, 1, 6)
ZONES = {
    "Small parts": (0.45, 0.6),
    "Shelving": (0.3, 1.0),
    "Pallets": (0.17, 1.8),
    "Bulky": (0.08, 3.0),
}


class Site(NamedTuple):
    name: str
    trucks: int = 70
    opens: int = 6
    hours: int = 16
    orders: float = 20  # per truck and day
    order_lines: float = 7
    day_noise: float = 0.1
    growth: float = 0.0  # per week
    notice: float = 6  # hours by which an order comes before its cut-off, on average
    cutoffs_written: bool = True
    seed: int = 0

    def routes(self) -> pd.DataFrame:
        """Times are hours after the opening. Departures come in bunches, mostly late."""
        random = np.random.default_rng([self.seed, 0])
        hours = np.arange(3, self.hours + 1)
        odds = np.sqrt(hours) * random.choice([1, 4], len(hours))
        leaves = random.choice(hours, self.trucks, p=odds / odds.sum())
        return pd.DataFrame(
            {
                "leaves": leaves,
                "closes": leaves - random.integers(1, 5, self.trucks),
                "size": random.gamma(3, 1 / 3, self.trucks),
                "day_off": random.integers(0, 15, self.trucks),  # a weekday, for a third of them
            },
            index=[f"R{number:03}" for number in range(self.trucks)],
        )

    def clock(self, hours: int) -> str:
        return f"{(self.opens + hours) % 24:02}:00"

    def settings(self, **changes: object) -> Settings:
        routes = self.routes()
        timetable = [
            {"truck": route.Index, "cutoff": self.clock(route.closes)}
            for route in routes.itertuples()
        ]
        return Settings().changed(
            {
                "day_start": self.clock(0),
                "day_end": self.clock(self.hours),
                "docks": max(
                    routes.leaves.value_counts().max() + 2, round(4.5 * self.trucks / self.hours)
                ),
                "goal": "crew",
                "minutes_per_line": {zone: rate for zone, (_, rate) in ZONES.items()},
                "breaks": [{"start": self.clock(self.hours // 3), "minutes": 30}],
                "timetable": timetable if self.cutoffs_written else [],
                **changes,
            }
        )

    def day(self, number: int) -> pd.DataFrame:
        """The export of that working day: a row per order and zone."""
        random, routes = np.random.default_rng([self.seed, number + 1]), self.routes()
        week, weekday = divmod(number, 5)
        start = pd.Timestamp(FIRST_MONDAY) + pd.Timedelta(days=7 * week + weekday, hours=self.opens)
        volume = [1.2, 1.0, 0.9, 1.05, 0.85][weekday] * (1 + self.growth) ** week
        volume *= random.lognormal(0, self.day_noise)
        routes = routes[routes.day_off != weekday]
        orders = routes.loc[
            routes.index.repeat(random.poisson(self.orders * volume * routes["size"]))
        ]
        sizes = np.ceil(random.gamma(1.5, self.order_lines / 1.5, len(orders))).astype(int)
        lines = random.multinomial(sizes, [share for share, _ in ZONES.values()])
        minutes = 60 * (orders.closes.to_numpy() - random.exponential(self.notice, len(orders)))
        order, zone = lines.nonzero()
        table = {
            "Order": [f"SO{number}-{each}" for each in order],
            "Truck": orders.index[order],
            "Zone": np.array(list(ZONES))[zone],
            "Lines": lines[order, zone],
            "Entered": start + pd.to_timedelta(np.floor(minutes[order]), "m"),
            "Departure": start + pd.to_timedelta(orders.leaves.to_numpy()[order], "h"),
        }
        return pd.DataFrame(table).sort_values("Entered", kind="stable")

    def export(self, days: range) -> bytes:
        return pd.concat(map(self.day, days)).to_csv(index=False).encode()

    def history(self, days: int, **changes: object) -> History:
        files = (
            (f"from day {n}", self.export(range(n, min(n + 20, days)))) for n in range(0, days, 20)
        )
        return read_history(files, self.settings(**changes))


SITES = (
    Site("70 routes with cut-offs"),
    Site("No cut-offs written down", 50, hours=14, cutoffs_written=False, notice=8, seed=1),
    Site("Nights, growing 4% a week", 40, opens=20, hours=11, day_noise=0.2, growth=0.04, seed=2),
    Site("Few, large orders", 30, opens=8, hours=12, orders=5, order_lines=25, seed=3),
)
