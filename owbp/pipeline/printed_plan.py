"""The output of `owbp plan --json`, read back as the previous plan."""

import datetime as dt
import json
from typing import Any

import pandas as pd
from pydantic import BaseModel, Field, ValidationError, field_validator

from owbp.day import TOP_UP, FirstCrew, OrderSet, SourceRow, Workday, table_of
from owbp.errors import InputError
from owbp.pipeline.previous_plan import SAME_WAVES, PreviousPlan
from owbp.planning import JSON_VERSION
from owbp.settings import Clock, Settings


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
    done_early: float = Field(default=0, ge=0, allow_inf_nan=False)


class _Expected(BaseModel):
    lines: float


class PrintedPlan(BaseModel):
    """What `owbp plan --json` printed."""

    version: int = Field(default=1, le=JSON_VERSION)
    date: dt.date | None = None
    rules: dict[str, Any] | None = None
    order_sets: list[_Set]
    expected: list[_Expected] = []
    first_crew: FirstCrew | None = None

    @field_validator("first_crew")
    @classmethod
    def _is_whole(cls, crew: FirstCrew | None) -> FirstCrew | None:
        if crew:
            lengths = {len(crew.minutes), len(crew.paused), *map(len, crew.picking.values())}
            if crew.minutes[:1] != [0] or len(lengths) > 1:
                raise ValueError("it does not cover the day")
        return crew

    @classmethod
    def read(cls, content: bytes) -> "PrintedPlan":
        try:
            return cls.model_validate_json(content.decode(json.detect_encoding(content)))
        except UnicodeDecodeError as error:
            raise InputError(
                f"The earlier plan is damaged at byte {error.start:,}. Give the output of"
                " `owbp plan --json`, as it was written."
            ) from None
        except ValidationError as error:
            first = error.errors()[0]
            raise InputError(
                f"The earlier plan cannot be read ({'.'.join(map(str, first['loc'])) or 'file'}:"
                f" {first['msg']}). Give the output of `owbp plan --json`."
            ) from None

    def with_its_hours(self, settings: Settings) -> Settings:
        """The settings, with this plan's opening hours if they have none."""
        if settings.day_start or not self.rules:
            return settings
        return settings.changed({name: self.rules.get(name) for name in ("day_start", "day_end")})

    def on(self, workday: Workday) -> PreviousPlan:
        """With its clock times as waves of this day."""
        day = workday.day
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
        types = dict.fromkeys(["wave", "earliest", "latest", "part"], int)
        sets = sets.astype(types | dict.fromkeys(["lines", "minutes", "done_early"], float))
        runs = sets.groupby(["name", "latest"], sort=False)
        trucks = runs.agg(earliest=("earliest", "max"), leaves=("departure", "first")).reset_index()
        trucks = trucks.assign(release=day.edges[trucks.earliest], cutoff=float("nan"))
        trucks["departure"] = [
            max(day.moment(leaves), end) if isinstance(leaves, str) else end
            for leaves, end in zip(trucks.leaves, day.edges[trucks.latest + 1], strict=True)
        ]
        sets = sets.assign(truck=runs.ngroup(), release=day.edges[sets.earliest])
        defaults = OrderSet._field_defaults
        sets = sets.assign(**{name: defaults[name] for name in defaults if name not in sets})
        known = sets[["truck"]].assign(not_before=sets.release.where(sets.part == TOP_UP))
        if not workday.goes_by_lines:  # for lines that the newer export no longer has
            standard = sets.minutes * sets.zone.map(workday.paces.performance) / 100
            known["line_minutes"] = (standard / sets.lines).where(sets.done_early == 0)
        rows = table_of(SourceRow, self._rows().join(known, on="order_set"))
        expected = sum(each.lines for each in self.expected)
        facts = trucks, sets, rows, self.rules or {}, expected, day.edges[0]
        return PreviousPlan(*facts, first_crew=self.first_crew)

    def _rows(self) -> pd.DataFrame:
        """A row per order of each order set, and one for its lines without an order number."""
        rows = []
        for position, each in enumerate(self.order_sets):
            rows += [(position, order, lines) for order, lines in each.orders.items()]
            if (unnumbered := each.lines - sum(each.orders.values())) > 1e-6:
                rows.append((position, "", unnumbered))
        table = pd.DataFrame(rows, columns=["order_set", "order", "lines"])
        return table.astype({"order_set": int}).assign(zone=0, row=table.index + 1)
