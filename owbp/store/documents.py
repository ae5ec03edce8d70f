"""A published plan as JSON. Every release must read what earlier ones wrote."""

import datetime as dt
import json
import math
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from owbp.orders import left_out_rows
from owbp.planning import (
    Day,
    Hints,
    OrderSet,
    Origin,
    Outlook,
    Plan,
    SourceRow,
    Truck,
    Workday,
    table_of,
)
from owbp.settings import Settings
from owbp.shift import Course
from owbp.store.database import StoreError

T = TypeVar("T")
# 1 has no cut-offs, entry times, own releases or expected lines. 2 has no picked lines, truck keys
# or course, and is not compressed.
FORMAT_VERSION = 3
STORED_COLUMNS = {
    "trucks": ("name", "departure", "release", "cutoff", "dock", "key"),
    "sets": (
        "key",
        "truck",
        "zone",
        "lines",
        "part",
        "release",
        "expected",
        "pinned",
        "by_hand",
        "wave",
    ),
    "rows": ("row", "order", "lines", "entered", "picked", "cancelled", "order_set"),
}


def opened(
    text: str | bytes, build: Callable[[dict[str, Any]], T], what: str = "A saved plan or scenario"
) -> T:
    try:
        document = json.loads(zlib.decompress(text) if isinstance(text, bytes) else text)
        if document["version"] <= FORMAT_VERSION:
            return build(document)
    except (ValueError, LookupError, TypeError, zlib.error) as error:
        raise StoreError(f"{what} is damaged. Restore a backup, or delete it.") from error
    raise StoreError(f"{what} was saved by a newer owbp. Update owbp.")


def packed(fields: dict[str, Any]) -> bytes:
    document = {"version": FORMAT_VERSION, **fields}
    return zlib.compress(
        json.dumps(document, default=dt.date.isoformat, separators=(",", ":")).encode()
    )


def plan_document(plan: Plan, orders_date: dt.date | None, course: Course) -> bytes:
    workday = plan.workday
    tables = {
        "trucks": workday.trucks,
        "sets": workday.sets.assign(wave=plan.wave),
        "rows": workday.set_rows,
    }
    document = {
        "course": course.model_dump(),
        "settings": workday.settings.to_toml(),
        "date": workday.day.date,
        "orders_date": orders_date,
        "zones": workday.zones,
        "first_open": workday.first_open,
        "as_of": workday.as_of,
        "outlook": workday.outlook and _outlook_document(workday.outlook),
        "lower_bound": plan.lower_bound,
        "method": plan.method,
        "rows_read": workday.origin.rows_read,
        "notes": workday.origin.notes,
        **{
            name: {c: tables[name][c].tolist() for c in columns}
            for name, columns in STORED_COLUMNS.items()
        },
    }
    return packed(document)


def plan_from(document: dict[str, Any]) -> tuple[Plan, dt.date | None, Course | None]:
    """Also the date that the orders had, which a plan may have been published away from."""
    sets = table_of(OrderSet, document["sets"])
    rows = pd.DataFrame(document["rows"]).astype({"order_set": int})
    rows = table_of(SourceRow, rows.join(sets[["truck", "zone"]], on="order_set"))
    settings = Settings.load(document["settings"].encode())
    trucks = table_of(Truck, document["trucks"])
    if "key" not in document["trucks"]:
        trucks["key"] = [f"{t.name} {t.departure:.0f}" for t in trucks.itertuples()]
    workday = Workday(
        settings,
        Day.of(dt.date.fromisoformat(document["date"]), settings),
        tuple(document["zones"]),
        trucks,
        sets,
        Origin(rows, left_out_rows([], ""), document["rows_read"], tuple(document["notes"])),
        document["first_open"],
        document.get("as_of", math.nan),
        _outlook_from(document["outlook"]) if document.get("outlook") else None,
    )
    orders_date = document["orders_date"] and dt.date.fromisoformat(document["orders_date"])
    course = Course.model_validate(document["course"]) if "course" in document else None
    wave = np.array(document["sets"]["wave"], np.int64)
    plan = Plan(workday, wave, document["lower_bound"], method=document.get("method"))
    return plan, orders_date, course


def _outlook_document(outlook: Outlook) -> dict[str, Any]:
    return {
        "lines": outlook.lines.to_dict("list"),
        "samples": outlook.samples.round(2).to_dict("list"),
        "doubt": outlook.doubt,
        "basis": outlook.basis,
        **outlook.hints._asdict(),
    }


def _outlook_from(document: dict[str, Any]) -> Outlook:
    lines = pd.DataFrame(document["lines"]).astype(dict.fromkeys(["truck", "zone", "wave"], int))
    samples = pd.DataFrame(document["samples"])
    samples = samples.astype(dict.fromkeys(["sample", "zone", "wave", "latest"], int))
    hints = Hints(document["busier"], tuple(document["not_running"]))
    return Outlook(lines, samples, document["doubt"], document["basis"], hints)
