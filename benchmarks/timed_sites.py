"""Made-up histories with pick times and pickers, from paces that are known."""

import heapq
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp import Settings

FIRST_DAY = pd.Timestamp("2026-02-02 06:00")
MINUTES, LUNCH, COFFEE = 480, (240, 30), (120, 10)
KINDS_OF_ORDER = {"small": (1, 2), "long": (25, 50), "heavy": (4, 160)}  # lines and units


class TimedSite(NamedTuple):
    """Orders are released by the hour, and pickers wait when there are none."""

    paces: dict[str, tuple[float, float, float]]  # minutes per order, line and unit
    pickers: int = 4  # per zone
    load: float = 0.85
    day_spread: float = 0.08
    order_spread: float = 0.3
    stamps_lines: bool = False  # each line has its own time, and not its order's
    whole_minutes: bool = False
    pauses: float = 0.04  # the share of orders after which a picker does something else
    bulk: float = 0.03  # the share of orders that are confirmed at the end of the day
    seed: int = 0

    @classmethod
    def drawn(cls, seed: int) -> "TimedSite":
        """A site of any kind. Some of its zones take no time per order, or none per unit."""
        random = np.random.default_rng([seed, 99])
        lowest, highest = (0.5, 0.2, 0.02), (3, 1.2, 0.12)
        paces = {
            zone: tuple(random.uniform(lowest, highest) * (random.random(3) < (0.8, 1, 0.7)))
            for zone in "ABC"
        }
        by_line, in_minutes = (random.random(2) < 0.5).tolist()
        pauses, bulk = random.uniform(0, 0.08, 2)
        pickers = int(random.integers(2, 7))
        load, day, order = random.uniform((0.7, 0.04, 0.15), (0.98, 0.12, 0.4))
        return cls(paces, pickers, load, day, order, by_line, in_minutes, pauses, bulk, seed)

    def settings(self, **changes: object) -> Settings:
        """They have the lunch, but not the coffee break."""
        columns = {"picked": "Confirmed", "picker": "Picker", "units": "Quantity"}
        hours = {"day_start": "06:00", "day_end": "16:00"}
        lunch = [{"start": "10:00", "minutes": LUNCH[1]}]
        return Settings().changed({**hours, "breaks": lunch, "columns": columns, **changes})

    def export(self, days: range) -> bytes:
        table = pd.concat(self.day(number, zone) for number in days for zone in self.paces)
        return table.to_csv(index=False).encode()

    def day(self, number: int, zone: str) -> pd.DataFrame:
        """A row per line of that working day."""
        random = np.random.default_rng([self.seed, number, list(self.paces).index(zone)])
        per_order, per_line, per_unit = self.paces[zone]
        orders = int(self.load * self.pickers * 440 / (per_order + 5 * (per_line + 7 * per_unit)))
        sizes = np.ceil(random.lognormal(1, 1, orders)).clip(1, 80).astype(int)
        order, first = np.repeat(np.arange(orders), sizes), sizes.cumsum() - sizes
        units = np.ceil(
            random.lognormal(1, 1, orders)[order] * random.lognormal(0, 0.8, len(order))
        )
        takes = per_line + per_unit * units
        takes[first] += per_order
        takes *= (
            _around_one(random, self.day_spread, 1)
            * _around_one(random, self.order_spread, orders)[order]
        )
        released = np.sort(60 * random.integers(0, MINUTES // 60, orders))
        began, picker = self._picking(released, np.bincount(order, takes), random)

        within = pd.Series(takes).groupby(order).transform("cumsum" if self.stamps_lines else "sum")
        done = began[order] + within.to_numpy()
        in_bulk = (random.random(orders) < self.bulk)[order]
        done[in_bulk] = done.max() + 5
        opens = FIRST_DAY + pd.Timedelta(days=7 * (number // 5) + number % 5)
        seconds = 60 * np.floor(done) if self.whole_minutes else np.floor(60 * done)
        leaves = released[order] // 60 + 3
        table = {
            "Order": [f"{zone}{number}-{each}" for each in order],
            "Truck": [f"T{hour}{each % 3}" for hour, each in zip(leaves, order, strict=True)],
            "Zone": zone,
            "Quantity": units.astype(int),
            "Entered": opens - pd.to_timedelta(random.integers(1, 600, orders)[order], "m"),
            "Departure": opens + pd.to_timedelta(leaves, "h"),
            "Confirmed": opens + pd.to_timedelta(seconds, "s"),
            "Picker": [f"Picker {zone}{each}" for each in picker[order]],
        }
        return pd.DataFrame(table)

    def _picking(
        self, released: np.ndarray, takes: np.ndarray, random: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Per order, the minute at which it is begun, and by whom. A break waits for its end."""
        free = [(0.0, picker, [COFFEE, LUNCH]) for picker in range(self.pickers)]
        began, pickers = [], []
        for release, minutes in zip(released, takes, strict=True):
            start, picker, breaks = heapq.heappop(free)
            start = max(start, release)
            if breaks and start >= breaks[0][0]:
                start += breaks.pop(0)[1]
            pause = random.exponential(8) * (random.random() < self.pauses)
            heapq.heappush(free, (start + minutes + pause, picker, breaks))
            began.append(start)
            pickers.append(picker)
        return np.array(began), np.array(pickers)


def _around_one(random: np.random.Generator, spread: float, size: int) -> np.ndarray:
    variance = np.log1p(spread**2)
    return random.lognormal(-variance / 2, np.sqrt(variance), size)
