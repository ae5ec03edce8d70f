"""Which truck and zone of a new export is which of the previous plan."""

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.planning import Workday
from owbp.shift.previous_plan import PreviousPlan
from owbp.solver import Ints, Mask


def is_numbered(rows: pd.DataFrame, orders: pd.DataFrame) -> bool:
    """Whether order numbers can tell the lines of these two tables apart."""
    return bool((rows.order != "").any() and (orders.order != "").any())


def same_trucks(previous: PreviousPlan, workday: Workday, done: Mask, unlisted: bool) -> Ints:
    """Per previous truck, its index in the workday, or -1.

    A truck is the same if its name is, and among namesakes the nearest in time. One whose order
    sets are all `done` does not turn into a namesake with other orders, nor into any namesake if
    the export leaves what is done `unlisted`: it has left.
    """
    old, rows = previous.trucks, workday.origin.rows
    new = pd.DataFrame({"key": workday.trucks.name.map(name_key), "wave": workday.due})
    pairs = old.assign(key=old.name.map(name_key))[["key", "latest"]].reset_index(names="old")
    pairs = pairs.merge(new.astype({"key": pairs.key.dtype}).reset_index(names="new"))
    pairs["apart"] = (pairs.latest - pairs.wave).abs()

    owner = previous.sets.truck.to_numpy(np.int64)
    finished = pd.Series(done).groupby(owner).all().reindex(pairs.old, fill_value=False).to_numpy()
    strangers = np.full(len(pairs), unlisted)
    if is_numbered(rows, previous.orders) and pairs.apart.any():
        had = previous.orders.assign(old=owner[previous.orders.order_set])[["old", "order"]]
        both = had.drop_duplicates().merge(rows[["truck", "order"]].drop_duplicates())
        shared = set(zip(both.old, both.truck, strict=True))
        strangers = np.array(
            [p not in shared for p in zip(pairs.old, pairs.new, strict=True)], bool
        )

    truck_of, taken = np.full(len(old), -1), set()
    possible = pairs[~((pairs.apart > 0) & finished & strangers)]
    for pair in possible.sort_values("apart", kind="stable").itertuples():
        if truck_of[pair.old] < 0 and pair.new not in taken:
            truck_of[pair.old] = pair.new
            taken.add(pair.new)
    return truck_of
