"""Rows to lines: one per zone, each with its dock."""

import re

import numpy as np
import pandas as pd

from owbp.intake.meaning.companions import Columns
from owbp.intake.sheet import Cell, Mask, text_of
from owbp.intake.tables import Column
from owbp.intake.values import group_namer, read_names, zone_of_bin
from owbp.notes import Rank, Topic, note
from owbp.orders import NO_ZONE, ONE_ZONE, name_key
from owbp.settings import Settings

_NO_DOCK = re.compile(r"(?i)null|none|nan|n/a|false|tb[adc]|[-–—?]+")


def docks_in(column: Column, notes: list[str]) -> np.ndarray:
    """Per row, the dock as a person would write it, or an empty text."""

    def name(cell: Cell) -> str:
        text = re.sub(r"^(\d+)[.,]0+$", r"\1", text_of(cell))
        return "" if _NO_DOCK.fullmatch(text) else text

    return np.array(read_names(column, notes, name), object)


def with_zones(
    rows: pd.DataFrame,
    columns: Columns,
    counts: list[np.ndarray],
    used: Mask,
    settings: Settings,
    notes: list[str],
) -> pd.DataFrame:
    crew = group_namer(settings.zone_groups, NO_ZONE)

    def own(zone: str) -> str:
        return zone if name_key(crew(zone)) != name_key(zone) else ""

    if "zones" in columns:
        per_zone = zip(columns["zones"], counts, strict=True)
        lines = pd.concat(
            rows.assign(zone=crew(c.header), own_zone=own(c.header), lines=n)[n > 0]
            for c, n in per_zone
        )
        return lines.astype({"zone": "category"}).sort_values(
            "row", kind="stable", ignore_index=True
        )
    if named := columns.get("zone") or columns.get("bin"):
        column = named[0].take(used)
        zone_of = str if "zone" in columns else zone_of_bin(column, settings, notes)
        zones = read_names(column, notes, lambda text: crew(zone_of(text)))
        if settings.zone_groups:
            rows = rows.assign(own_zone=read_names(column, [], lambda text: own(zone_of(text))))
    else:
        zones = pd.Categorical.from_codes(np.zeros(len(rows), int), [ONE_ZONE])
        notes.append(
            note(
                f"No column was found for the zone, so all work is in one zone, {ONE_ZONE}.",
                Rank.MINOR,
                Topic.FILE,
            )
        )
    if blank := np.count_nonzero(zones == NO_ZONE):
        notes.append(
            f"Rows without a zone ({blank:,}) are planned as a zone of their own, {NO_ZONE}."
        )
    return rows.assign(zone=zones, lines=counts[0])
