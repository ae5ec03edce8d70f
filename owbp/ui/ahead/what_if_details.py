"""What stands a level down on What-if: late trucks, the ideal crew's hours, earlier questions."""

from functools import partial

import streamlit as st

from owbp.advice import WhatIf, doubts_about
from owbp.reports.what_if import ideal_crew, tables
from owbp.reports.what_if.crew import crew_table
from owbp.reports.what_if.period import basis_text
from owbp.reports.what_if.verdict import customers_text
from owbp.store import site
from owbp.ui.ahead.verdict_view import DOUBTS, HOURS, Answered
from owbp.ui.ahead.what_if_state import NOTHING, WhatIfs
from owbp.ui.shell import show, stored
from owbp.ui.shell.navigation import next_step
from owbp.words import count, listing


def below(state: WhatIfs, answer: Answered, *, may_search: bool) -> None:
    """The checks of the answer wait until the picture is complete, and `may_search` then."""
    verdict, tried = answer.verdict, state.tried
    with st.container():
        if may_search and (answer.hit or tried == NOTHING):
            was_known = state.known(DOUBTS, tried)
            doubts = state.result(DOUBTS, partial(doubts_about, verdict), tried)
            if doubts and any(doubts) and not was_known:
                st.rerun()  # they stand with the answer, above
        else:
            state.stop(DOUBTS)
    show.text(" ".join(filter(None, [customers_text(verdict), basis_text(state.days)])), muted=True)
    folded = {
        "The new times": tables.times_table(state.days, tried),
        "Trucks that are late more or less often": tables.late_table(verdict),
        "Lines after the earlier cut-off": tables.missed_table(verdict),
        "The crew": crew_table(state.crew),
    }
    if verdict.more:
        folded["The crew that restores it"] = crew_table(verdict.more.crew)
    for title, table in folded.items():
        if len(table):
            with st.expander(title):
                show.table(table)
    if answer.hit:
        with show.fold("Hours of an ideal crew that changes daily") as is_open:
            if is_open:
                _ideal_crew(state)
    if not state.days.has_costs:
        next_step("staffing", "Set an hourly cost, to see money")


def _ideal_crew(state: WhatIfs) -> None:
    tried = state.tried
    if comparison := state.result(HOURS, partial(state.ideal.compare, tried), tried):
        show.text(f"{ideal_crew.hours_text(comparison)} {ideal_crew.MEANING}")
        show.grid(ideal_crew.figures_table(comparison), decimals=1, text_columns=1)


def earlier_questions(state: WhatIfs) -> None:
    """Those of this tab, and those that an earlier release kept for the site."""
    asked = [each for each in reversed(state.asked) if each != state.tried]
    kept = stored.if_available(lambda: site.load_scenarios(stored.database())) or {}
    if not (asked or kept):
        return
    with st.expander(f"{count(len(asked) + len(kept), 'what-if')} from before"):
        for number, what_if in enumerate(asked):
            _row(state, "", what_if, str(number), partial(state.forget, what_if))
        for name, what_if in kept.items():
            delete = partial(site.delete_scenario, stored.database(), name)
            _row(state, name, what_if, f"kept-{name.encode().hex()}", delete)


def _row(state: WhatIfs, name: str, what_if: WhatIf, key: str, delete: partial[None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"change-{key}"):
        show.text(": ".join(filter(None, [name, listing(what_if.describe(), 4)])))
        st.button("Delete", f"delete-{key}", type="tertiary", on_click=delete)
        st.button("Try it again", f"again-{key}", on_click=state.try_out, args=[what_if])
