"""The form in which a scenario is made, for a what-if or a replan."""

import secrets
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from owbp.advice import Move, Scenario
from owbp.day import Workday, roster, shifts_of, with_shifts
from owbp.errors import InputError
from owbp.planning import Plan
from owbp.staffing import Staffing
from owbp.ui.shell import show
from owbp.ui.widgets import editors
from owbp.words import duration

STEPS = (15, 30, 45, 60, 90, 120, 180, 240, 300, 360, 480)
PERFORMANCE, TODAY = "Performance (%)", "Measured today"
TIMES = {"cutoff": "Cut-off", "departure": "Departure"}
PER_HOUR, PER_LINE = "New: lines per hour", "or minutes per line"


def _shift_text(minutes: int) -> str:
    if not minutes:
        return "No change"
    return f"{duration(abs(minutes))} {'earlier' if minutes < 0 else 'later'}"


def _minutes_per_line(row: dict[str, Any]) -> float:
    if row[PER_HOUR] and row[PER_LINE]:
        raise InputError(f"Zone {row['Zone']}: give lines per hour or minutes per line, not both.")
    return row[PER_LINE] or round(60 / row[PER_HOUR], 12)


@dataclass
class ScenarioForm:
    """What the form starts from. What is typed into it is in the widgets alone."""

    name: str
    opened: Scenario = field(default_factory=Scenario)
    more_moves: int = 0  # empty rows that were asked for
    # Part of the widgets' keys, so that they show what was opened. It starts at random, so that
    # what a browser sends for an earlier form fits none.
    openings: int = field(default_factory=lambda: secrets.randbits(40))

    def open(self, scenario: Scenario) -> None:
        self.opened, self.more_moves = scenario, 0
        self.openings += 1


class Fields:
    """Draws a form's fields, inside `st.form`, and reads those that it drew on submit."""

    def __init__(
        self, form: ScenarioForm, workday: Workday, leaves: dict[str, str] | None = None
    ) -> None:
        """`leaves` has the trucks to choose from with their departures, if not the workday's."""
        self.form, self.opened, self.workday = form, form.opened, workday
        own = zip(workday.truck_labels, workday.leaves, strict=True)
        self.leaves = leaves or dict(compress(own, ~workday.trucks.counter))
        self.readers: dict[str, Callable[[], Any]] = {}
        self.slowness: dict[str, float] = {}  # per zone, as it was measured today

    def key(self, name: str) -> str:
        return f"{self.form.name}-{name}-{self.form.openings}"

    def field(self, name: str, convert: Callable[[Any], object] = lambda value: value) -> str:
        """The key for the widget that gives one of the scenario's fields."""
        key = self.key(name)
        self.readers[name] = lambda: convert(st.session_state[key])
        return key

    def moves(self, placeholder: str) -> None:
        """Rows of trucks and their new times. `placeholder` shows where no truck is chosen."""
        moves = [*(self.opened.moves or [Move()]), *[Move()] * self.form.more_moves]
        with st.container():
            readers = [self._move(number, move, placeholder) for number, move in enumerate(moves)]
        st.form_submit_button(
            "Move other trucks differently",
            icon=":material/add:",
            on_click=setattr,
            args=[self.form, "more_moves", self.form.more_moves + 1],
        )

        def read() -> list[Move]:
            return [move for each in readers if (move := each()).cutoff or move.departure]

        self.readers["moves"] = read

    def _move(self, number: int, move: Move, placeholder: str) -> Callable[[], Move]:
        leaves = self.leaves
        labels = {t: f"{t} · {leaves.get(t, 'not today')}" for t in [*leaves, *move.trucks]}
        keys = {name: self.key(f"move-{number}-{name}") for name in ("trucks", *TIMES)}
        trucks, *times = st.columns([2, 1.2, 1.2])
        trucks.multiselect(
            "Trucks",
            list(labels.values()),
            [labels[truck] for truck in move.trucks],
            placeholder=placeholder,
            key=keys["trucks"],
        )
        for cell, (name, label) in zip(times, TIMES.items(), strict=True):
            now = getattr(move, name)
            options = sorted({0, now, *STEPS, *(-step for step in STEPS)})
            cell.selectbox(label, options, options.index(now), _shift_text, key=keys[name])

        def read() -> Move:
            values = {name: st.session_state[key] for name, key in keys.items()}
            # A label still names its truck if a newer export has changed the departure meanwhile.
            names = [label.rpartition(" · ")[0] for label in values["trucks"]]
            return Move.checked(values | {"trucks": names})

        return read

    def docks(self) -> None:
        now = f"As now: {self.workday.settings.docks or 'no limit'}"
        editors.optional_number(
            "Docks", self.opened.docks, 1, placeholder=now, key=self.field("docks")
        )

    def breaks_and_rates(self) -> None:
        row = st.container(horizontal=True)
        left, right = row.container(width=340), row.container(width=520)
        with left:
            st.caption("Breaks")
            self._breaks()
        with right:
            st.caption("Pace per picker")
            self._rates()

    def _breaks(self) -> None:
        opened = self.opened.breaks
        pauses = self.workday.settings.breaks if opened is None else opened
        table = editors.breaks_table(self.key("breaks"), pauses)
        table.draw()
        self.readers["breaks"] = lambda: (
            editors.breaks_in(table.rows()) if table.is_edited else opened
        )

    def _rates(self) -> None:
        if not self.workday.goes_by_lines or self.workday.settings.performance:
            self._performance()
            return
        zones, opened = self.workday.zones, self.opened.minutes_per_line
        frame = pd.DataFrame(
            {
                "Zone": zones,
                "Now": 60 / self.workday.minutes_in_zones(),
                **self._today(zones, 60 / self.workday.minutes_in_zones()),
                PER_HOUR: [60 / opened.get(zone, np.nan) for zone in zones],
                PER_LINE: np.nan,
            }
        )
        number = st.column_config.NumberColumn(min_value=0.001, format="%.4g")
        columns = dict.fromkeys(["Now", TODAY, PER_HOUR, PER_LINE], number)
        options = {"disabled": ["Zone", "Now", TODAY], "column_config": columns}
        table = editors.EditableTable(self.key("rates"), frame, options)
        table.draw()
        self.readers["minutes_per_line"] = lambda: {
            row["Zone"]: _minutes_per_line(row)
            for row in table.rows()
            if row[PER_HOUR] or row[PER_LINE]
        }

    def _today(self, zones: Sequence[str], now: Iterable[float]) -> dict[str, list[float]]:
        """A column with today's speed in the terms of `now`, if any was measured."""
        pairs = zip(zones, now, strict=True)
        speeds = [round(speed / self.slowness.get(zone, np.nan), 1) for zone, speed in pairs]
        return {TODAY: speeds} if self.slowness else {}

    def _performance(self) -> None:
        """Where lines differ in their work, a pace is tried as a share of the usual one."""
        paces, opened = self.workday.paces, self.opened.performance
        owners = {own: zone for zone in self.workday.zones for own in paces.owners(zone)}
        zones, crews = list(owners), list(owners.values())
        frame = pd.DataFrame(
            {
                "Zone": zones,
                "Now (%)": list(map(paces.performance, zones)),
                **self._today(crews, list(map(paces.performance, zones))),
                PERFORMANCE: [opened.get(zone, np.nan) for zone in zones],
            }
        )
        number = st.column_config.NumberColumn(min_value=1, max_value=10_000, format="%.4g")
        options = {"disabled": ["Zone", "Now (%)", TODAY], "column_config": {PERFORMANCE: number}}
        table = editors.EditableTable(self.key("performance"), frame, options)
        table.draw()
        st.caption("At 80%, all work in the zone takes a quarter longer.")
        self.readers["performance"] = lambda: {
            row["Zone"]: row[PERFORMANCE] for row in table.rows() if row[PERFORMANCE]
        }

    def crew(self, plan: Plan) -> None:
        """It starts from the roster, or elsewhere from the pickers that the day counts on."""
        workday, staffing, opened = plan.workday, Staffing(plan), self.opened.crew
        day, zones, settings = workday.day, workday.zones, workday.settings
        shifts = staffing.shifts
        others = first.by_shift(workday.crews) if (first := workday.first_crew) else staffing.needed
        pickers = np.where(staffing.checked[:, None], staffing.rostered, others)
        if opened is not None:
            shifts = shifts_of(day, settings.changed({"shifts": opened}))
            pickers = roster(shifts, zones)
        st.caption(
            "Change a number to who is really there. The rest of the day is then fitted to them."
        )
        table = editors.roster_table(self.key("crew"), shifts, zones, pickers)
        table.draw()
        self.readers["crew"] = lambda: (
            with_shifts(day, settings, editors.rostered(shifts, table.rows()))
            if table.is_edited
            else opened
        )

    def submit_button(self, label: str, take: Callable[[Any], object], **options: Any) -> None:
        """Hands the scenario to `take`. If either is at fault, `refusal` says why."""

        def submit() -> None:
            st.session_state.pop(self.key("refused"), None)
            try:
                entered = {name: read() for name, read in self.readers.items()}
                take(self.opened.checked(dict(self.opened) | entered))
            except InputError as error:
                st.session_state[self.key("refused")] = error

        st.form_submit_button(label, on_click=submit, **options)

    def refusal(self, title: str) -> None:
        with st.container():
            if error := st.session_state.get(self.key("refused")):
                show.error(title, error)
