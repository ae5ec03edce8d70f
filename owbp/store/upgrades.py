"""The document of a plan that an earlier release stored, in today's terms."""

import math
from typing import Any

import numpy as np
import pandas as pd

from owbp.day import Day, work_in
from owbp.words import listing


def upgraded(document: dict[str, Any], day: Day, exported_by: float) -> dict[str, Any]:
    """`exported_by` is the Unix time to take for an export whose time was not stored."""
    if document["version"] < 4:
        document = _as_version_4(document, day, exported_by)
    if document["version"] < 6:
        document = _as_version_6(document)
    return _as_version_7(document) if document["version"] < 7 else document


def _as_version_4(document: dict[str, Any], day: Day, exported_by: float) -> dict[str, Any]:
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


def _as_version_6(document: dict[str, Any]) -> dict[str, Any]:
    """A document of version 4 or 5 in the terms of version 6."""
    sets = {"off_list" if n == "picked_before" else n: v for n, v in document["sets"].items()}
    rows = pd.DataFrame({"picked": np.nan, "cancelled": False} | document["rows"])
    rows = rows.astype({"order_set": int, "lines": float, "picked": float, "cancelled": bool})
    dropped = np.bincount(rows.order_set, rows.lines - work_in(rows), len(sets["lines"]))
    sets["lines"] = np.where(dropped, (sets["lines"] - dropped).round(6), sets["lines"])
    sets["done_early"] = (sets.get("done_early", 0.0) - dropped).clip(0)

    elsewhere = set((document.get("elsewhere") or {}).get("order", ())) - {""}
    rows["put_off"] = rows.cancelled & rows.order.isin(elsewhere)
    rows["ticked"] = rows.picked.notna() & (rows.row == 0)
    notes = list(document["notes"])
    if trucks := document["last_export"].get("unplanned"):
        notes.append(f"New lines for {listing(trucks)} came after the day had closed.")
    return document | {"sets": sets, "rows": rows, "notes": notes}


def _as_version_7(document: dict[str, Any]) -> dict[str, Any]:
    """What was timed in each zone, as one timing that ends with the last pick."""
    sums, picked = document["last_export"].get("pace", {}), pd.Series(document["rows"]["picked"])
    timings = [
        {"zone": zone, "minutes": minutes, "lines": lines, "ended": picked.max(), "row": 0}
        for zone, (minutes, lines) in sums.items()
    ]
    return document | {"timings": timings}
