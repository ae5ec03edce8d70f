"""The answer to a what-if, and the lists of those that were tried or kept."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from owbp.advice import Comparison, Days, Departure, WhatIf, departure_prices
from owbp.errors import InputError
from owbp.reports.charts import days_chart, workload_chart
from owbp.reports.what_if import prices, tables, verdict
from owbp.reports.what_if.crew import late_clause
from owbp.reports.what_if.effects import Period, basis_text
from owbp.reports.what_if.names import title_of
from owbp.reports.what_if.page import what_if_page
from owbp.reports.workbooks import comparison_workbook
from owbp.store import site
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import show, stored
from owbp.ui.shell.navigation import go_to, next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts
from owbp.ui.widgets.inputs import zone_choice
from owbp.words import count, paid_hours


def answer(state: WhatIfs, what_if: WhatIf) -> None:
    buttons = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    buttons.button("Price list", icon=":material/arrow_back:", on_click=state.show, args=[None])
    buttons.button("Change it", icon=":material/edit:", on_click=state.form.open, args=[what_if])
    with st.container(gap="xsmall", key="verdict"):
        title = st.empty()
        with title:
            show.lead(title_of(state.days, what_if), [])
        if not (comparison := state.comparison(what_if)):
            return
        with title:
            show.lead(verdict.headline(comparison), [])
        for caution in verdict.cautions(comparison):
            show.notice("warning", caution)
        show.text(" ".join(verdict.grounds(comparison)))
    show.grid(tables.figures_as_text(tables.figures_table(comparison)), text_columns=1)
    _beside_the_plan(comparison)
    for heading, text in verdict.sides(comparison).items():
        show.labelled(heading, text)
    departures = _departures(state, what_if) if what_if.route else ()
    with buttons:
        _hand_over(comparison, departures)
    _details(comparison)
    show.text(basis_text(state.days), muted=True)
    what_is_missing(state.days)
    _adopt(state, what_if)


def _beside_the_plan(comparison: Comparison) -> None:
    """Say why one day as it is has other hours here than on Plan."""
    plan, hours = session().plan, comparison.means[0].paid_hours
    if plan and len(comparison.days) == 1 and round(plan.paid_hours - hours, 1):
        show.text(
            f"Your plan takes {paid_hours(plan.paid_hours)}. Here the whole day is planned for the"
            " fewest, both as it is and with the change.",
            muted=True,
        )


def what_is_missing(days: Days) -> None:
    with st.container(horizontal=True):
        if len(days) == 1:
            next_step("history", "Add a history, to judge on up to 20 days")
        if not days.has_costs:
            next_step("staffing", "Set an hourly cost, to see money")


def _departures(state: WhatIfs, what_if: WhatIf) -> Sequence[Departure]:
    work = partial(departure_prices, state.days, what_if)
    with st.container():
        if departures := state.result("other departures", work, what_if):
            show.labelled("Other departures", prices.departures_headline(state.days, departures))
            table = prices.departures_table(state.days, departures)
            show.grid(table, decimals=int(not state.days.has_costs), text_columns=2)
    return departures or ()


def _hand_over(comparison: Comparison, departures: Sequence[Departure]) -> None:
    handouts.download("Excel", lambda: comparison_workbook(comparison, departures), "what-if")
    panel = st.popover("Print", icon=":material/print:", key="print-what-if", on_change="rerun")
    if panel.open:
        panel.iframe(what_if_page(comparison, departures), width=640, height=440)


def _details(comparison: Comparison) -> None:
    if comparison.effect.days and len(comparison.days) > 1:
        show.chart(days_chart(comparison), "what-if-days")
    day = tables.day_name(comparison.levelled[0])
    folded = {
        f"Pickers needed: {day}": tables.crew_table(comparison),
        "Late trucks with the crew as it is": tables.late_table(comparison),
        "Lines after the earlier cut-off": tables.missed_table(comparison),
    }
    for title, table in folded.items():
        if len(table):
            with st.expander(title):
                show.table(table)
    show.labelled("Work per wave", day)
    zone = zone_choice(comparison.levelled[0].workday.zones, "what-if-zone", everything=True)
    plans = dict(zip((tables.NOW, tables.CHANGED), comparison.levelled, strict=True))
    show.chart(workload_chart(plans, zone), "what-if-waves")


def _adopt(state: WhatIfs, what_if: WhatIf) -> None:
    work = session()
    about = "Only in this tab. There you can undo it, publish it, or keep its settings."
    if what_if.route or what_if.dropped or not work.plan:
        return
    if st.button("Try it on Plan", help=about, disabled=work.out_of_date):
        try:
            work.adopt(what_if)
        except InputError as error:
            show.error("It does not fit today's orders.", error)
        else:
            state.remove(what_if)
            go_to("plan")


def others(state: WhatIfs) -> None:
    with st.container(gap="xsmall"):
        if state.asked:
            show.heading("Tried so far")
        for what_if in reversed(state.asked):
            with _row(key := str(hash(what_if.model_dump_json()))):
                show.labelled(title_of(state.days, what_if), _in_short(state, what_if))
                is_shown = what_if == state.shown
                st.button(
                    "Remove",
                    f"remove-{key}",
                    type="tertiary",
                    on_click=state.remove,
                    args=[what_if],
                )
                st.button(
                    "Show", f"show-{key}", on_click=state.show, args=[what_if], disabled=is_shown
                )
    if kept := stored.if_available(lambda: site.load_scenarios(stored.database())):
        with st.expander(f"{count(len(kept), 'what-if')} from before"):
            for name, what_if in kept.items():
                with _row(f"kept-{name.encode().hex()}"):
                    show.labelled(name, "; ".join(what_if.describe()))
                    delete = partial(site.delete_scenario, stored.database(), name)
                    st.button("Delete", f"delete-{name}", type="tertiary", on_click=delete)
                    st.button("Try it", f"again-{name}", on_click=state.show, args=[what_if])


def _row(key: str) -> DeltaGenerator:
    return st.container(
        horizontal=True, vertical_alignment="center", border=True, key=f"what-if-row-{key}"
    )


def _in_short(state: WhatIfs, what_if: WhatIf) -> str:
    known, period = state.known(what_if), Period(state.days)
    if isinstance(known, Comparison):
        said = [
            f"It {period.does(known.effect)}{late_clause(known)}.",
            period.how_often(known.effect),
        ]
        return " ".join([*said, *verdict.cautions(known)])
    return "It cannot be planned." if isinstance(known, InputError) else "Not worked out yet."
