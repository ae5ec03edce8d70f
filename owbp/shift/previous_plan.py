"""The previous plan for the same day, in terms that outlast a change of the orders."""

import datetime as dt
import json
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field, ValidationError

from owbp.errors import InputError
from owbp.planning import JSON_VERSION, Day, Plan, Progress
from owbp.settings import Clock, Settings
from owbp.solver import Mask

SAME_WAVES = "The start of the day and the wave length must stay as they were in the earlier plan."


@dataclass(frozen=True, eq=False)
class PreviousPlan:
    """`trucks` has `name`, `departure`, `release`, `cutoff`, `key`, `earliest` and `latest`.

    `sets` are the ordered ones, with `key`, `truck` (index), `zone` (name), `part`, `lines`,
    `release`, `minutes`, `wave` and `by_hand`.
    `orders` has `order_set`, `order`, `lines`, `entered`, `picked`, `cancelled` and `listed`: false
    where the newest export is known to lack them. `rules` is `Workday.rules`, if known.
    """

    trucks: pd.DataFrame
    sets: pd.DataFrame
    orders: pd.DataFrame
    rules: dict[str, Any] | None
    expected_lines: float

    @classmethod
    def nothing(cls, day: Day) -> "PreviousPlan":
        return PrintedPlan(order_sets=[]).on(day)

    @classmethod
    def of(cls, plan: Plan) -> "PreviousPlan":
        workday = plan.workday
        sets = workday.sets.assign(
            zone=np.array(workday.zones, object)[workday.sets.zone],
            minutes=workday.minutes,
            wave=plan.wave,
        )
        trucks = workday.trucks.assign(earliest=workday.earliest, latest=workday.latest)
        rows = workday.set_rows
        orders = rows[["order_set", "order", "lines", "entered", "picked", "cancelled"]].assign(
            listed=rows.row > 0
        )
        return cls(trucks, sets[workday.ordered], orders, workday.rules, workday.expected_lines)

    @property
    def progress(self) -> Progress:
        return Progress.of(self.orders, self.sets.lines.to_numpy())

    def with_only_picked_lines_in(self, which: Mask) -> "PreviousPlan":
        orders = self.orders[self.orders.picked.notna() | ~which[self.orders.order_set]]
        left = np.bincount(orders.order_set, orders.lines, len(which))
        sets = self.sets.assign(lines=np.where(which, left, self.sets.lines))
        return replace(self, sets=sets, orders=orders)


class _Set(BaseModel):
    truck: str
    zone: str
    lines: float = Field(gt=0, allow_inf_nan=False)
    minutes: float = float("nan")
    earliest: Clock
    latest: Clock
    wave: Clock
    part: int = 0
    departure: Clock | None = None
    wave_number: int = 0
    orders: dict[str, float] = {}


class _Expected(BaseModel):
    lines: float


class PrintedPlan(BaseModel):
    """What `owbp plan --json` printed."""

    version: int = Field(default=1, le=JSON_VERSION)
    date: dt.date | None = None
    rules: dict[str, Any] | None = None
    order_sets: list[_Set]
    expected: list[_Expected] = []

    @classmethod
    def read(cls, content: bytes) -> "PrintedPlan":
        try:
            return cls.model_validate_json(content.decode(json.detect_encoding(content), "replace"))
        except ValidationError as error:
            first = error.errors()[0]
            raise InputError(
                f"The earlier plan cannot be read ({'.'.join(map(str, first['loc'])) or 'file'}:"
                f" {first['msg']}). Give the output of `owbp plan --json`."
            ) from None

    def with_its_hours(self, settings: Settings) -> Settings:
        """Hours that were proposed, and breaks that were placed, stay as they were."""
        starts = (self.rules or {}).get("break_starts", ())
        if len(starts) == len(settings.breaks):
            with suppress(InputError):  # unless their windows have changed since
                pairs = zip(settings.breaks, starts, strict=True)
                placed = [dict(b.moved(0)) | {"start": s} if any(b.leeway) else b for b, s in pairs]
                settings = settings.changed({"breaks": placed})
        if settings.day_start or not self.rules:
            return settings
        return settings.changed({name: self.rules.get(name) for name in ("day_start", "day_end")})

    def on(self, day: Day) -> PreviousPlan:
        starts = day.edge_clocks[:-1]

        def wave(clock: str, number: int = 0) -> int:
            """On the night when a clock time occurs twice, the wave's number tells which."""
            if clock not in starts:
                raise InputError(
                    f"The earlier plan has a wave at {clock}, and this day has none. {SAME_WAVES}"
                )
            return number - 1 if starts[number - 1 : number] == [clock] else starts.index(clock)

        sets = pd.DataFrame(map(dict, self.order_sets), columns=list(_Set.model_fields))
        sets = sets.rename(columns={"truck": "name"})
        sets["wave"] = list(map(wave, sets.wave, sets.wave_number))
        sets["earliest"] = sets.earliest.map(wave)
        sets["latest"] = [day.waves - 1 - starts[::-1].index(starts[wave(c)]) for c in sets.latest]
        sets = sets.astype(
            {"wave": int, "earliest": int, "latest": int, "part": int, "lines": float}
        )
        runs = sets.groupby(["name", "latest"], sort=False)
        trucks = runs.agg(earliest=("earliest", "max"), leaves=("departure", "first")).reset_index()
        trucks = trucks.assign(release=day.edges[trucks.earliest], cutoff=np.nan, key="")
        trucks["departure"] = [
            max(day.moment(leaves), end) if isinstance(leaves, str) else end
            for leaves, end in zip(trucks.leaves, day.edges[trucks.latest + 1], strict=True)
        ]
        sets = sets.assign(
            truck=runs.ngroup(), release=day.edges[sets.earliest], key="", by_hand=False
        )
        expected = sum(each.lines for each in self.expected)
        return PreviousPlan(trucks, sets, self._orders(), self.rules, expected)

    def _orders(self) -> pd.DataFrame:
        rows = []
        for position, each in enumerate(self.order_sets):
            rows += [(position, order, lines) for order, lines in each.orders.items()]
            if (unnumbered := each.lines - sum(each.orders.values())) > 1e-6:
                rows.append((position, "", unnumbered))
        table = pd.DataFrame(rows, columns=["order_set", "order", "lines"])
        table = table.assign(entered=np.nan, picked=np.nan, cancelled=False, listed=True)
        return table.astype({"order_set": int, "lines": float})
