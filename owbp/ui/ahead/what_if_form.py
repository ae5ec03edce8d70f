"""The form of a what-if: the timetable, and behind it the other things that can be changed."""

from typing import Any

import pandas as pd
import streamlit as st

from owbp.advice import Days, Route, WhatIf
from owbp.errors import InputError
from owbp.reports.what_if.names import title_of
from owbp.ui.ahead.typed_times import departure_of, moves_in, nearest
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import show
from owbp.ui.widgets import editors
from owbp.ui.widgets.scenario_form import Fields, ScenarioForm

# Each tab with the fields that it shows of a what-if that is opened again.
TABS = {
    "Timetable": {"dropped"},
    "Several": {"moves"},
    "New route": {"route"},
    "Volume, docks": {"volume", "docks", "split_above", "pick_ahead"},
    "Breaks, pace": {"breaks", "minutes_per_line", "performance"},
}


def form(state: WhatIfs) -> None:
    fields = _Fields(state.form, state.days)
    changed = fields.opened.changed_fields
    first = next((tab for tab, names in TABS.items() if names & changed), None)
    with st.form(fields.key("form"), enter_to_submit=False, border=False):
        timetable, several, route, site, breaks = st.tabs(
            list(TABS), default=first, key=fields.key("tabs")
        )
        with several:
            fields.moves("All trucks")
        with timetable:
            fields.timetable()
        with route:
            fields.route()
        with site:
            fields.site()
        with breaks:
            fields.breaks_and_rates()
        with st.container():
            if changed:
                show.text(f"You are changing: {title_of(state.days, fields.opened)}.", muted=True)
        with st.container(horizontal=True, vertical_alignment="center"):
            fields.submit_button("What would it cost?", state.submit, type="primary")
            st.form_submit_button(
                "Clear", type="tertiary", on_click=state.form.open, args=[WhatIf()]
            )
        fields.refusal("This cannot be worked out yet.")


class _Fields(Fields):
    opened: WhatIf

    def __init__(self, form: ScenarioForm, days: Days) -> None:
        leaves = {label: truck.clock(truck.departure) for label, truck in days.timetable.items()}
        super().__init__(form, days.today, leaves)
        self.days = days

    def timetable(self) -> None:
        """Its changes come on top of those of `moves`, which is drawn first."""
        trucks, dropped = list(self.days.timetable.values()), self.opened.dropped
        frame = pd.DataFrame(
            {
                "Truck": [truck.label for truck in trucks],
                "Lines": [round(truck.lines) for truck in trucks],
                "Cut-off": [truck.clock(truck.cutoff) for truck in trucks],
                "Departure": [truck.clock(truck.departure) for truck in trucks],
                "Runs": [not truck.is_among(dropped) for truck in trucks],
            }
        )
        columns = {
            "Lines": st.column_config.NumberColumn(help="On a day on which it runs, on average."),
            "Cut-off": editors.clock_column("Cut-off"),
            "Departure": editors.clock_column("Departure"),
            "Runs": st.column_config.CheckboxColumn(help="Untick it to drop the route."),
        }
        height = show.height_of(frame, most_rows=10)
        options = {"disabled": ["Truck", "Lines"], "column_config": columns, "height": height}
        table = editors.Table(self.key("timetable"), frame, options)
        unwritten = "Without a written cut-off, it shows when the orders are usually complete."
        st.caption(
            f"Click a time and type another. {unwritten * any(not t.is_written for t in trucks)}"
        )
        table.draw()
        several = self.readers["moves"]
        self.readers["moves"] = lambda: [*several(), *moves_in(self.days, table.rows())]
        self.readers["dropped"] = lambda: [row["Truck"] for row in table.rows() if not row["Runs"]]

    def route(self) -> None:
        route, keys = (
            self.opened.route,
            {name: self.key(f"route-{name}") for name in Route.model_fields},
        )
        like = [
            *dict.fromkeys([*self.days.timetable, *([route.like] if route and route.like else [])])
        ]
        left, right = st.columns(2)
        with left:
            editors.optional_number(
                "Lines a day",
                route.lines if route else None,
                1.0,
                step=50.0,
                format="%g",
                key=keys["lines"],
            )
        right.selectbox(
            "Or like this truck",
            like,
            like.index(route.like) if route and route.like else None,
            placeholder="None",
            help="It gets that truck's zones, and its lines unless you give others.",
            key=keys["like"],
        )
        left, right = st.columns(2)
        left.text_input(
            "Leaves at",
            route.departure if route else "",
            placeholder="17:00",
            key=keys["departure"],
        )
        right.text_input(
            "Its cut-off",
            route.cutoff if route else "",
            placeholder="As usual here",
            key=keys["cutoff"],
        )
        st.text_input(
            "Its name", route.name if route else "", 60, placeholder="New route", key=keys["name"]
        )
        self.readers["route"] = lambda: self._route(
            {n: st.session_state[k] for n, k in keys.items()}
        )

    def _route(self, given: dict[str, Any]) -> Route | None:
        if not (given := {name: value for name, value in given.items() if value}):
            return None
        like = self.days.timetable.get(given.get("like", ""))
        if not (like or "lines" in given):
            raise InputError("New route: give its lines, or a truck that it is like.")
        if not (like or "departure" in given):
            raise InputError("New route: say when it leaves, such as 17:00.")
        trucks = [like] if like else list(self.days.timetable.values())
        usual = sorted(trucks, key=lambda truck: truck.departure - truck.cutoff)[len(trucks) // 2]
        leaves = departure_of(self.days, usual, given.get("departure"), "New route")
        wave, loading = self.days.settings.wave_minutes, self.days.today.usual_loading // 60
        last_wave = (leaves - loading) // wave * wave - wave
        as_usual = min(leaves - usual.departure + usual.cutoff, last_wave)
        closes = nearest(usual, as_usual, given.get("cutoff"), "New route, cut-off")
        times = {"departure": usual.clock(leaves), "cutoff": usual.clock(closes)}
        return Route.checked(given | times)

    def site(self) -> None:
        left, right = st.columns(2)
        key = self.field("volume", lambda percent: percent / 100)
        volume = round(100 * self.opened.volume)
        left.number_input(
            "Volume (% of now)", 1, 1000, volume, 5, help="140 is 40% more lines.", key=key
        )
        with right:
            self.docks()
        editors.split_above(self.opened.split_above, key=self.field("split_above"))
        now, chosen = self.days.picks_ahead, self.opened.pick_ahead
        if self.days.has_entry_times:
            st.checkbox(
                "Pick ahead of the cut-offs",
                now if chosen is None else chosen,
                help="Lines are picked as they come in, and the rest follows as a top-up.",
                key=self.field("pick_ahead", lambda on: None if on == now else on),
            )
