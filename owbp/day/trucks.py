"""From rows to trucks: which rows leave together, when they are complete, and when they load."""

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day.tables import Truck, table_of
from owbp.day.waves import Day
from owbp.orders import natural
from owbp.settings import Settings


def loading_starts(trucks: pd.DataFrame, settings: Settings) -> Moments:
    """For any table with a `departure` and maybe a `loading` time: when picking must have ended."""
    own = np.asarray(trucks.get("loading", np.nan), float)
    return trucks.departure.to_numpy() - 60 * np.nan_to_num(own, nan=settings.loading_minutes)


def trucks_of(
    lines: pd.DataFrame, day: Day, settings: Settings, share: float
) -> tuple[pd.DataFrame, np.ndarray]:
    """The trucks in order of departure, and each row's index among them."""
    latest = day.last_ending_by(loading_starts(lines, settings)).clip(0)
    truck = lines.groupby([lines.truck, latest], observed=True).ngroup().to_numpy()
    trucks = lines.groupby(truck).agg(
        name=("truck", "first"), departure=("departure", "min"), cutoff=("cutoff", "max")
    )
    trucks["name"] = trucks.name.astype(str)
    trucks["release"] = trucks.cutoff.fillna(entered_by(lines, truck, share))
    keys = [(each.departure, natural(each.name), each.name) for each in trucks.itertuples()]
    order = sorted(range(len(trucks)), key=lambda position: keys[position])
    return table_of(Truck, trucks.iloc[order]), np.argsort(order)[truck]


def entered_by(lines: pd.DataFrame, truck: np.ndarray, share: float) -> pd.Series:
    """Per truck, when this share of its lines was in. A line without a time was always there."""
    entries = pd.DataFrame(
        {"truck": truck, "at": lines.entered.to_numpy(), "n": lines.lines.to_numpy()}
    )
    entries = entries.sort_values("at", na_position="first")
    per_truck = entries.groupby("truck").n
    enough = per_truck.cumsum() >= share * per_truck.transform("sum") - 1e-9
    return entries[enough].drop_duplicates("truck").set_index("truck")["at"]
