"""The plan as a list for the warehouse system: a row per order and zone."""

import csv
import datetime as dt
import io
import unicodedata
from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from owbp.clock import EPOCH
from owbp.errors import InputError
from owbp.planning import Plan
from owbp.settings import Release
from owbp.shift import dock_numbers


def release_table(plan: Plan, layout: Release, version: int | None) -> pd.DataFrame:
    """The list. An order has the first time that any of its lines had, on whatever truck.

    Of a truck's orders the longest comes first, since nobody can help with it at the end.
    Lines without an order number get a row per order set. Lines that were picked before any plan
    had them are left out, unless they changed trucks.
    """
    workday = plan.workday
    rows = workday.origin.rows  # cancelled ones too: they may have had the order's first time
    moved = (rows.order != "") & rows.order.isin(rows.order[rows.cancelled])
    rows = rows[rows.order_set.isin(plan.rows) | moved]
    rows = rows.assign(
        wave=plan.wave[rows.order_set],
        time=plan.list_times[rows.order_set],
        leaves=np.where(rows.due.isna(), workday.trucks.departure.to_numpy()[rows.truck], rows.due),
        part=rows.order_set.where(rows.order == "", -1),
    )
    same = ["order", "part", "zone"] if "zone" in layout.columns else ["order", "part"]
    rows["time"] = rows.groupby(same).time.transform("min")
    same += ["truck"] if "zone" in layout.columns else []
    firsts = {
        name: "first" for name in ("time", "wave", "leaves", "truck", "zone") if name not in same
    }
    rows = rows[~rows.cancelled].sort_values(["wave", "leaves"], kind="stable")
    rows = rows.assign(shortness=-workday.minutes_of(rows))
    rows = rows.groupby(same, as_index=False).agg(firsts | {"lines": "sum", "shortness": "sum"})
    rows = rows.sort_values(["time", "leaves", "truck", "zone", "shortness"], kind="stable")

    def times(moments: np.ndarray) -> np.ndarray:
        texts = {moment: _time_text(plan, layout, moment) for moment in set(moments.tolist())}
        return np.array([texts[moment] for moment in moments.tolist()], object)

    numbered = replace(plan, dock_numbers=dock_numbers(plan)) if plan.dock_numbers is None else plan
    guard = _as_text if layout.guard_formulas else str
    docks = [guard(dock) if isinstance(dock, str) else dock for dock in numbered.docks]
    table = {
        "order": list(map(guard, rows.order)),
        "zone": [guard(workday.zones[zone]) for zone in rows.zone],
        "wave": rows.wave.to_numpy() + 1,
        "release": times(rows.time.to_numpy()),
        "truck": list(map(guard, workday.trucks.name.to_numpy()[rows.truck])),
        "dock": [docks[truck] for truck in rows.truck],
        "departure": times(rows.leaves.to_numpy()),
        "lines": [f"{lines:.10g}" for lines in rows.lines],
        "version": [version or ""] * len(rows),
    }
    chosen = pd.DataFrame(table)[list(layout.columns)]
    return chosen.set_axis(list(map(guard, layout.columns.values())), axis=1)


def _as_text(text: str) -> str:
    """Spreadsheets in East Asia calculate after the full-width signs too."""
    start = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return f"'{text}" if start in ("=", "+", "-", "@") else text


def _time_text(plan: Plan, layout: Release, moment: float) -> str:
    day, site = plan.workday.day, plan.workday.settings.time_zone
    if not day.date:
        return day.clock(moment)
    if site:
        stamp = dt.datetime.fromtimestamp(moment, ZoneInfo(layout.time_zone or site))
    elif layout.time_zone:
        raise InputError(
            f"To give the release times in {layout.time_zone}, set the site's own time zone too."
        )
    else:
        stamp = EPOCH + dt.timedelta(seconds=moment)
    return stamp.strftime(layout.time_format)


def release_csv(plan: Plan, layout: Release | None = None, version: int | None = None) -> bytes:
    layout = layout or plan.workday.settings.release
    table, text = release_table(plan, layout, version), io.StringIO()
    writer = csv.writer(text, delimiter="\t" if layout.separator == "tab" else layout.separator)
    writer.writerows([table.columns, *table.itertuples(index=False)])
    try:
        return text.getvalue().encode(layout.encoding)
    except UnicodeEncodeError as error:
        raise InputError(
            f"The release list cannot be written in {layout.encoding}, which has no"
            f" {error.object[error.start]}. Choose the encoding utf-8."
        ) from None
