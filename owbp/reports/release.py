"""The plan as a list for the warehouse system: a row per order and zone."""

import csv
import datetime as dt
import io
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from owbp.clock import EPOCH
from owbp.errors import InputError
from owbp.planning import Plan
from owbp.settings import Release
from owbp.shift import dock_numbers
from owbp.solver import Mask


def release_table(
    plan: Plan, layout: Release, version: int | None, gone: Mask | None
) -> pd.DataFrame:
    """The list. An order that is picked in several waves has the first with open lines of it.

    Lines without an order number get a row per order set. A truck that is `gone` has none open.
    Lines that were picked before any plan had them are left out, unless they changed trucks.
    """
    workday, day = plan.workday, plan.workday.day
    rows = workday.origin.rows
    moved = (rows.order != "") & rows.order.isin(rows.order[rows.cancelled])
    rows = rows[~rows.cancelled & (rows.order_set.isin(plan.rows) | moved)]
    if gone is not None:
        rows = rows[rows.picked.notna() | ~gone[rows.truck]]
    rows = rows.assign(
        wave=plan.wave[rows.order_set],
        done=rows.picked.notna(),
        part=rows.order_set.where(rows.order == "", -1),
    )
    same = rows.sort_values(["done", "wave"]).groupby(["order", "zone", "truck", "part"])
    rows = same.agg(wave=("wave", "first"), lines=("lines", "sum")).reset_index()
    rows = rows.sort_values(["wave", "truck", "zone"], kind="stable")

    def times(moments: np.ndarray) -> np.ndarray:
        return np.array([_time_text(plan, layout, moment) for moment in moments.tolist()], object)

    docks = dock_numbers(plan) if plan.dock_numbers is None else plan.dock_numbers
    guard = _as_text if layout.guard_formulas else str
    table = {
        "order": list(map(guard, rows.order)),
        "zone": [guard(workday.zones[zone]) for zone in rows.zone],
        "wave": rows.wave.to_numpy() + 1,
        "release": times(day.edges)[rows.wave],
        "truck": list(map(guard, workday.trucks.name.to_numpy()[rows.truck])),
        "dock": docks[rows.truck],
        "departure": times(workday.trucks.departure.to_numpy())[rows.truck],
        "lines": [f"{lines:.10g}" for lines in rows.lines],
        "version": [version or ""] * len(rows),
    }
    chosen = pd.DataFrame(table)[list(layout.columns)]
    return chosen.set_axis(list(map(guard, layout.columns.values())), axis=1)


def _as_text(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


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


def release_csv(
    plan: Plan, layout: Release | None = None, version: int | None = None, gone: Mask | None = None
) -> bytes:
    layout = layout or plan.workday.settings.release
    table, text = release_table(plan, layout, version, gone), io.StringIO()
    writer = csv.writer(text, delimiter="\t" if layout.separator == "tab" else layout.separator)
    writer.writerows([table.columns, *table.itertuples(index=False)])
    try:
        return text.getvalue().encode(layout.encoding)
    except UnicodeEncodeError as error:
        raise InputError(
            f"The release list cannot be written in {layout.encoding}, which has no"
            f" {error.object[error.start]}. Choose the encoding utf-8."
        ) from None
