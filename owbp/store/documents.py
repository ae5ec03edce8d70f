"""A published plan as JSON. Every release must read what earlier ones wrote."""

import datetime as dt
import json
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from owbp.orders import left_out_rows
from owbp.planning.day import Day
from owbp.planning.plan import Plan
from owbp.planning.workday import Origin, Workday
from owbp.settings import Settings
from owbp.store.database import StoreError

T = TypeVar("T")
FORMAT_VERSION = 1
TABLES: dict[str, dict[str, Any]] = {
    "trucks": {"name": "str", "departure": float, "release": float, "dock": int},
    "sets": {
        "key": "str",
        "truck": int,
        "zone": int,
        "lines": float,
        "part": int,
        "pinned": int,
        "by_hand": bool,
        "wave": int,
    },
    "rows": {"row": int, "order": "str", "lines": float, "order_set": int},
}


def opened(text: str, build: Callable[[dict[str, Any]], T]) -> T:
    try:
        document = json.loads(text)
        if document["version"] <= FORMAT_VERSION:
            return build(document)
    except (ValueError, LookupError, TypeError) as error:
        raise StoreError(
            "A saved plan or scenario is damaged. Restore a backup, or delete it."
        ) from error
    raise StoreError("A plan or scenario was saved by a newer owbp. Update owbp.")


def plan_text(plan: Plan, orders_date: dt.date | None) -> str:
    workday = plan.workday
    tables = {
        "trucks": workday.trucks,
        "sets": workday.sets.assign(wave=plan.wave),
        "rows": workday.set_rows,
    }
    document = {
        "version": FORMAT_VERSION,
        "settings": workday.settings.to_toml(),
        "date": workday.day.date,
        "orders_date": orders_date,
        "zones": workday.zones,
        "first_open": workday.first_open,
        "lower_bound": plan.lower_bound,
        "rows_read": workday.origin.rows_read,
        "notes": workday.origin.notes,
        **{
            name: {c: tables[name][c].tolist() for c in columns} for name, columns in TABLES.items()
        },
    }
    return json.dumps(document, default=dt.date.isoformat, separators=(",", ":"))


def plan_from(document: dict[str, Any]) -> tuple[Plan, dt.date | None]:
    """Also the date that the orders had, which a plan may have been published away from."""
    trucks, sets, rows = (
        pd.DataFrame(document[name]).astype(types) for name, types in TABLES.items()
    )
    rows = rows.join(sets[["truck", "zone"]], on="order_set").assign(entered=np.nan)
    settings = Settings.load(document["settings"].encode())
    workday = Workday(
        settings,
        Day.of(dt.date.fromisoformat(document["date"]), settings),
        tuple(document["zones"]),
        trucks,
        sets.drop(columns="wave"),
        Origin(rows, left_out_rows([], ""), document["rows_read"], tuple(document["notes"])),
        document["first_open"],
    )
    orders_date = document["orders_date"] and dt.date.fromisoformat(document["orders_date"])
    return Plan(workday, sets.wave.to_numpy(), document["lower_bound"]), orders_date
