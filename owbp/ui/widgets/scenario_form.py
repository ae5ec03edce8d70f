"""The form in which a scenario is made, for a what-if or a replan."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from owbp.advice import Move, Scenario
from owbp.errors import InputError
from owbp.planning import Plan, Workday, roster, shifts_of, with_shifts
from owbp.staffing import Staffing
from owbp.ui.shell import show
from owbp.ui.widgets import editors
from owbp.words import duration

STEPS = (15, 30, 45, 60, 90, 120, 180, 240, 300, 360, 480)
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
    openings: int = 0  # part of the widgets' keys, so that they show what was opened

    def open(self, scenario: Scenario) -> None:
        self.opened, self.more_moves = scenario, 0
        self.openings += 1


class Fields:
    """Draws a form's fields, inside `st.form`, and reads those that it drew on submit."""

    def __init__(self, form: ScenarioForm, workday: Workday) -> None:
        self.form, self.opened, self.workday = form, form.opened, workday
        self._readers: dict[str, Callable[[], object]] = {}

    def _key(self, name: str) -> str:
        return f"{self.form.name}-{name}-{self.form.openings}"

    def _field(self, name: str, convert: Callable[[Any], object] = lambda value: value) -> str:
        """The key for the widget that gives one of the scenario's fields."""
        key = self._key(name)
        self._readers[name] = lambda: convert(st.session_state[key])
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

        self._readers["moves"] = read

    def _move(self, number: int, move: Move, placeholder: str) -> Callable[[], Move]:
        workday = self.workday
        clocks = workday.day.clocks(workday.trucks.departure)
        leaves = dict(zip(workday.truck_labels, clocks, strict=True))
        labels = {t: f"{t} · {leaves.get(t, 'not today')}" for t in [*leaves, *move.trucks]}
        keys = {name: self._key(f"move-{number}-{name}") for name in ("trucks", *TIMES)}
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
            "Docks", self.opened.docks, 1, placeholder=now, key=self._field("docks")
        )

    def volume_and_splitting(self) -> None:
        key = self._field("volume", lambda percent: percent / 100)
        st.number_input("Volume (% of today)", 1, 1000, round(100 * self.opened.volume), 5, key=key)
        editors.split_above(self.opened.split_above, key=self._field("split_above"))

    def picking_ahead(self) -> None:
        """Offered where the export says when its lines came in."""
        now, chosen = self.workday.strategy.picks_ahead, self.opened.pick_ahead
        if self.workday.outlook or self.workday.origin.rows.entered.notna().any():
            st.checkbox(
                "Pick ahead of the cut-offs",
                now if chosen is None else chosen,
                help="Lines are picked as they come in, and the rest follows as a top-up.",
                key=self._field("pick_ahead", lambda on: None if on == now else on),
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
        table = editors.breaks_table(self._key("breaks"), pauses)
        table.draw()
        self._readers["breaks"] = lambda: (
            editors.breaks_in(table.rows()) if table.is_edited else opened
        )

    def _rates(self) -> None:
        zones, opened = self.workday.zones, self.opened.minutes_per_line
        frame = pd.DataFrame(
            {
                "Zone": zones,
                "Now": 60 / self.workday.minutes_per_line,
                PER_HOUR: [60 / opened.get(zone, np.nan) for zone in zones],
                PER_LINE: np.nan,
            }
        )
        number = st.column_config.NumberColumn(min_value=0.001, format="%.4g")
        columns = dict.fromkeys(["Now", PER_HOUR, PER_LINE], number)
        options = {"disabled": ["Zone", "Now"], "column_config": columns}
        table = editors.Table(self._key("rates"), frame, options)
        table.draw()
        self._readers["minutes_per_line"] = lambda: {
            row["Zone"]: _minutes_per_line(row)
            for row in table.rows()
            if row[PER_HOUR] or row[PER_LINE]
        }

    def crew(self, plan: Plan) -> None:
        """It starts from the roster, or in zones without one from the pickers needed."""
        workday, staffing, opened = plan.workday, Staffing(plan), self.opened.crew
        day, zones, settings = workday.day, workday.zones, workday.settings
        shifts = staffing.shifts
        pickers = np.where(staffing.checked[:, None], staffing.rostered, staffing.needed)
        if opened is not None:
            shifts = shifts_of(day, settings.changed({"shifts": opened}))
            pickers = roster(shifts, zones)
        st.caption(
            "Change a number to who is really there. The rest of the day is then fitted to them."
        )
        table = editors.roster_table(self._key("crew"), shifts, zones, pickers)
        table.draw()
        self._readers["crew"] = lambda: (
            with_shifts(day, settings, editors.rostered(shifts, table.rows()))
            if table.is_edited
            else opened
        )

    def name(self) -> None:
        key = self._field("name", lambda name: name.strip() or "Scenario")
        st.text_input("Name", self.opened.name, 60, width=280, key=key)

    def submit_button(self, label: str, take: Callable[[Scenario], object], **options: Any) -> None:
        """Hands the scenario to `take`. If either is at fault, `refusal` says why."""

        def submit() -> None:
            try:
                entered = {name: read() for name, read in self._readers.items()}
                take(Scenario.checked(dict(self.opened) | entered))
            except InputError as error:
                st.session_state[self._key("refused")] = error

        st.form_submit_button(label, on_click=submit, **options)

    def refusal(self, title: str) -> None:
        with st.container():
            if error := st.session_state.pop(self._key("refused"), None):
                show.error(title, error)
