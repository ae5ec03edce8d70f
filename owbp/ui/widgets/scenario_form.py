"""The inputs with which a scenario is made, for a what-if or a replan."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from owbp.advice import Move, Scenario
from owbp.errors import InputError
from owbp.planning import Plan, Workday, roster, shifts_of, with_shifts
from owbp.settings import Shift
from owbp.staffing import Staffing
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors
from owbp.ui.widgets.inputs import bound
from owbp.words import duration

STEPS = (15, 30, 45, 60, 90, 120, 180, 240, 300, 360, 480)
TIMES = {"cutoff": "Cut-off", "departure": "Departure"}


def _shift_text(minutes: int) -> str:
    if not minutes:
        return "No change"
    return f"{duration(abs(minutes))} {'earlier' if minutes < 0 else 'later'}"


@dataclass
class ScenarioForm:
    key: str
    all_trucks: bool = True  # are meant where none is chosen
    editing: Scenario = field(default_factory=lambda: Scenario(name="Scenario 1", moves=(Move(),)))

    def open(self, scenario: Scenario) -> None:
        self.editing = scenario.model_copy(update={"moves": scenario.moves or (Move(),)})
        session().revision += 1

    def scenario(self) -> Scenario:
        moves = tuple(move for move in self.editing.moves if move.cutoff or move.departure)
        return self.editing.model_copy(update={"moves": moves})

    def _edit(self, **changes: Any) -> None:
        self.editing = Scenario.checked({**dict(self.editing), **changes})

    def _field(self, name: str, convert: Callable[[Any], object] = lambda x: x) -> dict[str, Any]:
        def apply(value: Any) -> None:
            try:
                self._edit(**{name: convert(value)})
            except InputError as error:
                session().complaint = "That change was not made.", error

        return bound(f"{self.key}-{name}", apply)

    def _move_field(self, number: int, name: str) -> dict[str, Any]:
        return bound(f"{self.key}-move-{number}-{name}", partial(self._edit_move, number, name))

    def _edit_move(self, number: int, name: str, value: object) -> None:
        moves = list(self.editing.moves)
        moves[number] = Move.checked({**dict(moves[number]), name: value})
        self._edit(moves=moves)

    def moves(self, workday: Workday) -> None:
        clocks = workday.day.clocks(workday.trucks.departure)
        leaves = dict(zip(workday.truck_labels, clocks, strict=True))
        with st.container():
            for number, move in enumerate(self.editing.moves):
                trucks, *times = st.columns([2, 1.2, 1.2])
                trucks.multiselect(
                    "Trucks",
                    dict.fromkeys([*leaves, *move.trucks]),
                    move.trucks,
                    lambda truck: f"{truck} · {leaves.get(truck, 'not today')}",
                    placeholder="All trucks" if self.all_trucks else "Choose trucks",
                    **self._move_field(number, "trucks"),
                )
                for cell, (name, label) in zip(times, TIMES.items(), strict=True):
                    now = getattr(move, name)
                    options = sorted({0, now, *STEPS, *(-step for step in STEPS)})
                    cell.selectbox(
                        label,
                        options,
                        options.index(now),
                        _shift_text,
                        **self._move_field(number, name),
                    )
        st.button(
            "Move other trucks differently",
            type="tertiary",
            on_click=lambda: self._edit(moves=[*self.editing.moves, Move()]),
        )

    def docks(self, workday: Workday) -> None:
        now = f"As now: {workday.settings.docks or 'no limit'}"
        editors.optional_number(
            "Docks", self.editing.docks, 1, placeholder=now, **self._field("docks")
        )

    def volume_and_splitting(self) -> None:
        percent = round(100 * self.editing.volume)
        st.number_input(
            "Volume (% of today)", 1, 1000, percent, 5, **self._field("volume", lambda p: p / 100)
        )
        editors.split_above(self.editing.split_above, **self._field("split_above"))

    def picking_ahead(self, workday: Workday) -> None:
        """Offered where the export says when its lines came in."""
        now, chosen = workday.strategy.picks_ahead, self.editing.pick_ahead
        if workday.outlook or workday.origin.rows.entered.notna().any():
            st.checkbox(
                "Pick ahead of the cut-offs",
                now if chosen is None else chosen,
                help="Lines are picked as they come in, and the rest follows as a top-up.",
                **self._field("pick_ahead", lambda on: None if on == now else on),
            )

    def breaks_and_rates(self, workday: Workday) -> None:
        now = dict(zip(workday.zones, workday.minutes_per_line.tolist(), strict=True))
        rates = {zone: self.editing.minutes_per_line.get(zone, rate) for zone, rate in now.items()}
        breaks = workday.settings.breaks if self.editing.breaks is None else self.editing.breaks

        def set_rates(rates: dict[str, float]) -> None:
            self._edit(minutes_per_line={z: r for z, r in rates.items() if abs(r - now[z]) > 1e-9})

        left, right = st.columns(2)
        with left:
            st.caption("Breaks")
            editors.breaks(f"{self.key}-breaks", breaks, lambda rows: self._edit(breaks=rows))
        with right:
            editors.rates(f"{self.key}-rates", rates, set_rates)

    def crew(self, plan: Plan) -> None:
        """It starts from the roster, or in zones without one from the pickers needed."""
        workday, staffing = plan.workday, Staffing(plan)
        day, zones, settings = workday.day, workday.zones, workday.settings
        shifts, pickers = (
            staffing.shifts,
            np.where(staffing.checked[:, None], staffing.rostered, staffing.needed),
        )
        if self.editing.crew is not None:
            shifts = shifts_of(day, settings.changed({"shifts": self.editing.crew}))
            pickers = roster(shifts, zones)

        def apply(edited: list[Shift]) -> None:
            self._edit(crew=with_shifts(day, settings, edited))

        st.caption(
            "Change a number to who is really there. The rest of the day is then fitted to them."
        )
        editors.roster(f"{self.key}-crew", shifts, zones, pickers, apply)

    def name(self) -> None:
        named = self._field("name", lambda name: name.strip() or "Scenario")
        st.text_input("Name", self.editing.name, 60, width=280, **named)
