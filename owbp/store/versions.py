"""One version of a day's plan with all that is stored beside it, to and from its document."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from owbp.day import (
    CELL,
    WORK,
    Day,
    FirstCrew,
    Hints,
    OrderSet,
    Origin,
    Outlook,
    SourceRow,
    Timing,
    Truck,
    Workday,
    elsewhere_table,
    known_work,
    table_of,
)
from owbp.notes import Note, Rank, Topic, note
from owbp.orders import left_out_rows
from owbp.pipeline import Overrides
from owbp.planning import Plan, Stray, strays
from owbp.settings import Settings
from owbp.shift import LastExport
from owbp.store.documents import packed, table_document
from owbp.store.upgrades import upgraded

ROW_COLUMNS = [name for name in SourceRow._fields if name not in (*CELL, "really_entered", *WORK)]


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
    def docks(self) -> list[int | str]:
        """Per truck, as in `Schedule.docks`."""
        return self.plan.docks

    @property
    def to_pick(self) -> Plan:
        return self.plan.without_expected()

    @cached_property
    def strays(self) -> dict[str, Stray]:
        """Lines to take off a dock, each under the key by which it is marked as done."""
        return {f"{self.truck_keys[s.trucks[0]]}/{s.matter}": s for s in strays(self.plan)}


def document_of(version: Version) -> bytes:
    plan, workday, rows = version.plan, version.plan.workday, version.plan.workday.origin.rows
    trucks = workday.trucks.assign(dock=plan.dock_numbers, key=list(version.truck_keys))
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
            "ranks": _ranks([*workday.origin.notes, *plan.notes]),
            "elsewhere": workday.origin.elsewhere.to_dict("list"),
            "faulty_rows": workday.origin.faulty_rows,
            "faulty_end": workday.origin.faulty_end,
            "breaks_off": workday.origin.breaks_off,
            "first_crew": workday.first_crew,
            "trucks": trucks.to_dict("list"),
            "sets": workday.sets.assign(wave=plan.wave).to_dict("list") | {"key": version.set_keys},
            "rows": {name: rows[name].tolist() for name in (*ROW_COLUMNS, *known_work(rows))},
            "timings": table_document(workday.origin.timings),
        }
    )


def version_from(document: dict[str, Any], exported_by: float) -> Version:
    """`exported_by` is the Unix time to take for an export whose time was not stored."""
    settings = Settings.load(document["settings"].encode())
    day = Day.of(dt.date.fromisoformat(document["date"]), settings)
    document = upgraded(document, day, exported_by)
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
            _ranked(document["notes"], document),
            elsewhere=elsewhere_table(document.get("elsewhere")),
            faulty_rows=document.get("faulty_rows", 0),
            faulty_end=document.get("faulty_end", ""),
            breaks_off=document.get("breaks_off", False),
            timings=pd.DataFrame(document["timings"]) if document["timings"] else None,
        ),
        document["timing"] and Timing(*document["timing"]),
        _outlook_from(document["outlook"]) if document.get("outlook") else None,
        FirstCrew(*document["first_crew"]) if document.get("first_crew") else None,
    )
    plan = Plan(
        workday,
        np.array(document["sets"]["wave"], np.int64),
        document["lower_bound"],
        method=document.get("method"),
        dock_numbers=np.array(document["trucks"]["dock"], np.int64),
        notes=_ranked(document.get("plan_notes", ()), document),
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


def _ranks(notes: list[str]) -> dict[str, tuple[Rank, Topic]]:
    return {each: (each.rank, each.topic) for each in notes if isinstance(each, Note)}


def _ranked(texts: list[str], document: dict[str, Any]) -> tuple[str, ...]:
    """Earlier releases stored no ranks."""
    ranks = document.get("ranks", {})
    return tuple(
        note(text, Rank(ranks[text][0]), Topic(ranks[text][1])) if text in ranks else text
        for text in texts
    )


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
