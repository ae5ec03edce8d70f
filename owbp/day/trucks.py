"""From rows to trucks: which rows leave together, when they are complete, and when they load."""

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day.tables import Truck, table_of
from owbp.day.waves import Day
from owbp.orders import name_key, natural
from owbp.settings import Settings

NO_DOCK = 0


def door_number(door: str) -> int:
    """7 for the door `7` or `07`, and `NO_DOCK` for one with any other name."""
    return int(door) if door.isdecimal() and len(door) < 10 else NO_DOCK


def dock_key(dock: int | str) -> str:
    """What is equal for two ways of writing one dock."""
    return str(door_number(str(dock)) or name_key(str(dock)))


def loading_starts(trucks: pd.DataFrame, settings: Settings) -> Moments:
    """For any table with a `departure` and maybe a `loading` time: when picking must have ended."""
    own = np.asarray(trucks.get("loading", np.nan), float)
    return trucks.departure.to_numpy() - 60 * np.nan_to_num(own, nan=settings.loading_minutes)


def trucks_of(
    lines: pd.DataFrame, day: Day, settings: Settings, share: float
) -> tuple[pd.DataFrame, np.ndarray]:
    """The trucks in order of departure, and each row's index among them.

    Rows that can only be picked from a later time do not hold their truck's release back.
    """
    latest = day.last_ending_by(loading_starts(lines, settings)).clip(0)
    truck = lines.groupby([lines.truck, latest], observed=True).ngroup().to_numpy()
    first = lines.departure.reset_index(drop=True).groupby(truck).idxmin()
    trucks = lines.iloc[first].reset_index(drop=True)
    trucks["name"] = trucks.truck.astype(str)
    waits = lines.get("not_before", np.nan) > np.fmax(lines.entered, day.edges[0])
    cutoff = lines.cutoff.mask(waits).groupby(truck).max()
    trucks["cutoff"] = cutoff.fillna(lines.cutoff.groupby(truck).min()) if waits.any() else cutoff
    in_hand = lines.assign(entered=lines.entered.mask(waits))
    trucks["release"] = trucks.cutoff.fillna(entered_by(in_hand, truck, share))
    if "dock" in lines and (given := lines.dock != "").any():
        doors = lines.dock[given].astype(str).groupby(truck[given]).last()
        trucks["door"] = doors.reindex(trucks.index, fill_value="")
    if "counter" in lines and trucks.counter.any():  # a courier has one departure
        times = lines.groupby("truck", observed=True).departure.nunique()
        trucks["counter"] &= times[trucks.truck].to_numpy() > 1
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
