"""One version of a day's plan with all that is stored beside it, to and from its document."""

import datetime as dt
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from owbp.orders import left_out_rows
from owbp.pipeline import Overrides
from owbp.planning import (
    CELL,
    Day,
    Hints,
    OrderSet,
    Origin,
    Outlook,
    Plan,
    SourceRow,
    Timing,
    Truck,
    Workday,
    elsewhere_table,
    table_of,
)
from owbp.settings import Settings
from owbp.shift import LastExport
from owbp.store.documents import packed

ROW_COLUMNS = ["row", "order", "lines", "entered", "picked", "cancelled", "order_set"]


@dataclass(frozen=True, eq=False)
class Version:
    """Keys stay the same from version to version, so that ticks and marks carry over."""

    plan: Plan  # with a date and dock numbers
    set_keys: tuple[str, ...]  # per ordered set
    truck_keys: tuple[str, ...]
    orders_date: dt.date | None  # the export's own, which the plan may be published away from
    overrides: Overrides
    last_export: LastExport
    replaces: int  # the version that a fresh plan has put aside, or 0

    @property
    def docks(self) -> list[int]:
        """Per truck."""
        assert self.plan.dock_numbers is not None
        return self.plan.dock_numbers.tolist()


def document_of(version: Version) -> bytes:
    plan, workday = version.plan, version.plan.workday
    trucks = workday.trucks.assign(dock=version.docks, key=list(version.truck_keys))
    return packed(
        {
            "overrides": version.overrides.model_dump(),
            "last_export": version.last_export.model_dump(),
            "replaces": version.replaces,
            "settings": workday.settings.to_toml(),
            "date": workday.day.date,
            "orders_date": version.orders_date,
            "zones": workday.zones,
            "timing": workday.timing,
            "outlook": workday.outlook and _outlook_document(workday.outlook),
            "lower_bound": plan.lower_bound,
            "method": plan.method,
            "plan_notes": plan.notes,
            "rows_read": workday.origin.rows_read,
            "notes": workday.origin.notes,
            "elsewhere": workday.origin.elsewhere.to_dict("list"),
            "faulty_rows": workday.origin.faulty_rows,
            "trucks": trucks.to_dict("list"),
            "sets": workday.sets.assign(wave=plan.wave).to_dict("list") | {"key": version.set_keys},
            "rows": {name: workday.origin.rows[name].tolist() for name in ROW_COLUMNS},
        }
    )


def version_from(document: dict[str, Any], exported_by: float) -> Version:
    """`exported_by` is the Unix time to take for an export whose time was not stored."""
    settings = Settings.load(document["settings"].encode())
    day = Day.of(dt.date.fromisoformat(document["date"]), settings)
    if document["version"] < 4:
        document = _upgraded(document, day, exported_by)
    sets = table_of(OrderSet, {name: v for name, v in document["sets"].items() if name != "key"})
    rows = pd.DataFrame(document["rows"]).astype({"order_set": int})
    rows = table_of(SourceRow, rows.join(sets[CELL], on="order_set"))
    workday = Workday(
        settings,
        day,
        tuple(document["zones"]),
        table_of(Truck, document["trucks"]),
        sets,
        Origin(
            rows,
            left_out_rows([], ""),
            document["rows_read"],
            tuple(document["notes"]),
            elsewhere=elsewhere_table(document.get("elsewhere")),
            faulty_rows=document.get("faulty_rows", 0),
        ),
        document["timing"] and Timing(*document["timing"]),
        _outlook_from(document["outlook"]) if document.get("outlook") else None,
    )
    plan = Plan(
        workday,
        np.array(document["sets"]["wave"], np.int64),
        document["lower_bound"],
        method=document.get("method"),
        dock_numbers=np.array(document["trucks"]["dock"], np.int64),
        notes=tuple(document.get("plan_notes", ())),
    )
    return Version(
        plan,
        tuple(document["sets"]["key"][: workday.ordered.sum()]),
        tuple(document["trucks"]["key"]),
        document["orders_date"] and dt.date.fromisoformat(document["orders_date"]),
        Overrides.model_validate(document["overrides"]),
        LastExport.model_validate(document["last_export"]),
        document["replaces"],
    )


def _upgraded(document: dict[str, Any], day: Day, exported_by: float) -> dict[str, Any]:
    """A document of version 1, 2 or 3 in the terms of version 4."""
    course = {"exported_at": exported_by, "replaces": 0} | document.get("course", {})
    first, as_of = document["first_open"], document.get("as_of", math.nan)
    timing = None
    if first or not math.isnan(as_of):
        in_step = not math.isnan(as_of) and day.first_starting_from(np.array(as_of)) == first
        now = as_of if in_step else day.edges[first]
        timing = now, now if math.isnan(as_of) else as_of

    trucks, sets = document["trucks"], document["sets"]
    given = trucks.get("key", [None] * len(trucks["name"]))
    keys = [  # version 3 gave a truck that was only expected the key NaN
        key if isinstance(key, str) else f"{name} {departure:.0f}"
        for key, name, departure in zip(given, trucks["name"], trucks["departure"], strict=True)
    ]
    ticked = [wave < first - 1 for wave in sets["wave"]]  # or else they would have been replanned
    return document | {
        "timing": timing,
        "trucks": trucks | {"key": keys},
        "sets": sets | {"ticked": ticked},
        "overrides": course,
        "last_export": course | {"taken_at": course["exported_at"]},
        "replaces": course["replaces"],
    }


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
