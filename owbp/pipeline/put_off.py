"""Which of the lines that have left the day are still open in the export, for another day."""

import pandas as pd

from owbp.clock import DAY
from owbp.day import share_out
from owbp.orders import name_key

KEYS = ["order", "zone_key", "truck_key", "time"]


def with_put_off(missing: pd.DataFrame, before: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    """The `missing` rows, split where only some of their lines are `put_off`.

    `before` and `now` are two exports' `Origin.elsewhere`. Only what has been added to that counts,
    since an order may always have had lines for tomorrow. Without an order number, the truck, the
    zone, the time of entry and the number of lines must all be the same.
    """
    if missing.empty or now.empty:
        return missing.assign(put_off=False)
    gone = _keyed(missing.assign(truck=missing.truck_name, zone=missing.zone_name))
    old, new, lost = (
        rows.groupby(KEYS).lines.sum() for rows in (_keyed(before), _keyed(now), gone)
    )
    grown = new - old.reindex(new.index, fill_value=0)
    numbered = grown.index.get_level_values("order") != ""
    same_size = (grown - lost.reindex(grown.index)).abs() < 1e-6
    pieces = share_out(grown[(grown > 0) & (numbered | same_size)].reset_index(), gone, KEYS)
    pieces = pieces[pieces.quota >= 0]
    rows = missing.iloc[pieces.quota].reset_index(drop=True)
    return rows.assign(lines=pieces.lines.to_numpy(), put_off=pieces.row.to_numpy() >= 0)


def _keyed(rows: pd.DataFrame) -> pd.DataFrame:
    """An entry time without a date moves with its departure, so only the clock time counts."""
    by_number = rows.order != ""
    return rows.assign(
        zone_key=rows.zone.map(name_key),
        truck_key=rows.truck.map(name_key).mask(by_number, ""),
        time=(rows.entered % DAY).fillna(-1).mask(by_number, -1),
    )
