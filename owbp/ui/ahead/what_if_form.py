"""What can be typed on What-if: one truck's times, and behind a button all other changes."""

from typing import Any

import streamlit as st

from owbp.advice import JudgedDays, NewTimes, Route, WhatIf, leaving_at
from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.settings import as_clock
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import show
from owbp.ui.widgets import editors
from owbp.ui.widgets.scenario_form import Fields, ScenarioForm
from owbp.words import count

FOUND = "what-if-truck"  # the key of the truck that was looked up
TABS = "Several trucks", "Routes", "Volume, docks", "Breaks, pace"


def row(state: WhatIfs) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="what-if-row"):
        st.selectbox(
            "Find a truck",
            list(state.days.trucks),
            None,
            placeholder="Find a truck…",
            label_visibility="collapsed",
            key=FOUND,
            width=230,
        )
        if label := st.session_state[FOUND]:
            _one_truck(state, label)
        else:
            show.text("Click a time to try it, or find a truck and type one.", muted=True)
        with st.popover("More to try", key=f"more-{state.form.openings}"):
            _other_changes(state)


def _clock(typed: str, place: str) -> str | None:
    try:
        return as_clock(typed) if typed.strip() else None
    except ValueError:
        raise InputError(f'{place}: "{typed}" is not a clock time. Write it like 14:30.') from None


def _one_truck(state: WhatIfs, label: str) -> None:
    truck, tried = state.days.trucks[label], state.tried.times_of(label)
    keys = {name: f"times-{name}-{label}-{state.form.openings}" for name in NewTimes.model_fields}

    def submit() -> None:
        with state.refusing("That was not tried."):
            cutoff, departure = (
                _clock(st.session_state[keys[name]], f"{label}, {words}")
                for name, words in (("cutoff", "cut-off"), ("departure", "departure"))
            )
            lines = st.session_state[keys["lines"]]
            if lines and not cutoff:
                raise InputError(f"{label}: type the cut-off that those {lines:g} lines would get.")
            if lines and lines > truck.lines:
                raise InputError(
                    f"{label} has about {count(truck.lines, 'line')}. For all, leave that empty."
                )
            times = NewTimes(truck=label, cutoff=cutoff, departure=departure, lines=lines)
            state.days.check_times(what_if := state.tried.with_times(times))
            state.try_out(what_if)

    with st.form(keys["truck"], border=False), st.container(horizontal=True, wrap=False):
        small: dict[str, Any] = {"label_visibility": "collapsed"}
        st.text_input(
            "Cut-off",
            tried.cutoff or "",
            placeholder=f"Cut-off {truck.clock(truck.cutoff)}",
            key=keys["cutoff"],
            **small,
        )
        editors.optional_number(
            "For so many of its lines",
            tried.lines,
            1.0,
            step=10.0,
            format="%g",
            placeholder="For all its lines",
            width=215,
            key=keys["lines"],
            **small,
        )
        st.text_input(
            "Departure",
            tried.departure or "",
            placeholder=f"Leaves {truck.clock(truck.departure)}",
            key=keys["departure"],
            **small,
        )
        st.form_submit_button("Try", on_click=submit, type="primary")


def _other_changes(state: WhatIfs) -> None:
    fields = _Fields(state.form, state.days)

    def submit(what_if: WhatIf) -> None:
        if what_if.route and state.days.usual(what_if.route.name):
            raise InputError(f"{what_if.route.name} runs already. Give the new route another name.")
        state.days.check_times(what_if)
        state.try_out(what_if)

    with st.form(fields.key("form"), enter_to_submit=False, border=False, width=620):
        several, routes, site, breaks = st.tabs(TABS, key=fields.key("tabs"))
        with several:
            fields.moves("All trucks")
        with routes:
            fields.route()
            fields.dropped()
        with site:
            fields.site()
        with breaks:
            fields.breaks_and_rates()
        fields.submit_button("Try this too", submit, type="primary")
        fields.refusal("That was not tried.")


class _Fields(Fields):
    opened: WhatIf

    def __init__(self, form: ScenarioForm, days: JudgedDays) -> None:
        leaves = {label: truck.clock(truck.departure) for label, truck in days.trucks.items()}
        super().__init__(form, days.workdays[-1].with_settings(days.settings), leaves)
        self.days = days

    def dropped(self) -> None:
        options = list(dict.fromkeys([*self.days.trucks, *self.opened.dropped]))
        key = self.field("dropped")
        st.multiselect("Routes to drop", options, self.opened.dropped, placeholder="None", key=key)

    def route(self) -> None:
        route, keys = (
            self.opened.route,
            {name: self.key(f"route-{name}") for name in Route.model_fields},
        )
        like = [
            *dict.fromkeys([*self.days.trucks, *([route.like] if route and route.like else [])])
        ]
        left, right = st.columns(2)
        with left:
            editors.optional_number(
                "A new route: lines a day",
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
            (route and route.departure) or "",
            placeholder="Tell me when",
            key=keys["departure"],
        )
        right.text_input(
            "Its cut-off",
            (route and route.cutoff) or "",
            placeholder="As usual here",
            key=keys["cutoff"],
        )
        left, right = st.columns(2)
        left.text_input(
            "Its name", route.name if route else "", 60, placeholder="New route", key=keys["name"]
        )
        days = route.weekdays if route else ()
        right.multiselect("Its days", WEEKDAYS, days, placeholder="Every day", key=keys["weekdays"])
        self.readers["route"] = lambda: self._route(
            {n: st.session_state[k] for n, k in keys.items()}
        )

    def _route(self, given: dict[str, Any]) -> Route | None:
        if not (given := {name: value for name, value in given.items() if value}):
            return None
        if not given.keys() & {"like", "lines"}:
            raise InputError("New route: give its lines, or a truck that it is like.")
        for name, words in (("departure", "departure"), ("cutoff", "cut-off")):
            given[name] = _clock(given.get(name, ""), f"New route, {words}")
        route = Route.checked(given)
        return leaving_at(self.days, route, route.departure) if route.departure else route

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
