"""The answer on What-if, with its charts and the ways to pass it on."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from owbp.advice import Answer, Doubts, Hit, Verdict, departures, hardest_hit
from owbp.reports.charts import hit_chart
from owbp.reports.what_if import verdict as report
from owbp.reports.what_if.names import title_of
from owbp.reports.what_if.offer import offer_text, offer_texts
from owbp.reports.what_if.page import what_if_page
from owbp.reports.workbooks import what_if_workbook
from owbp.runner import Runner
from owbp.ui.ahead import accept_view, offer_view
from owbp.ui.ahead.what_if_state import NOTHING, WhatIfs
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts

# The names of results in the background.
ANSWER, DEPARTURES, DOUBTS, HOURS = "the answer", "the departures", "the checks", "the hours"
KINDS: dict[Answer, show.Kind] = {
    Answer.FITS: "good",
    Answer.AT_RISK: "warning",
    Answer.NO: "error",
}


class Answered(NamedTuple):
    verdict: Verdict
    headline: str  # wording it may take a search
    hit: Hit | None  # unless nothing is changed yet


def as_it_is(state: WhatIfs) -> None:
    show.lead(report.as_it_is_text(Verdict.on(state.crew, NOTHING, Runner())), [])


def verdict(state: WhatIfs) -> Answered | None:
    """None while it is being worked out, or if what is tried cannot be planned."""
    crew, tried = state.crew, state.tried
    lacks_a_departure = tried.route and not tried.route.departure
    is_complete = tried != NOTHING and not lacks_a_departure

    def work(runner: Runner) -> Answered:
        found = Verdict.on(crew, tried, runner.part(0, 0.8))
        hit = hardest_hit(crew, tried, runner.part(0.8, 1)) if is_complete else None
        return Answered(found, report.headline(found), hit)

    said = st.container(gap="xsmall")
    buttons = st.container(horizontal=True, vertical_alignment="center", key="verdict-buttons")
    with said:
        with st.container():
            if state.said:
                show.notice(*state.said)
        answer = state.result(ANSWER, work, tried)
        if answer and lacks_a_departure:
            _when_it_could_leave(state)
        elif answer:
            _say(state, answer)
    with buttons:
        if answer and answer.hit:
            accept_view.buttons(state, answer.verdict)
            _hand_over(state, answer.verdict, answer.hit)
        if tried != NOTHING:
            st.button("Undo", "what-if-undo", on_click=state.undo, help="One step back.")
            st.button("Clear", on_click=state.try_out, args=[NOTHING])
        if answer:
            _remedies(state, answer.verdict)
    return answer


def _say(state: WhatIfs, answer: Answered) -> None:
    verdict, offer = answer.verdict, state.shown_offer
    if state.tried != NOTHING:
        show.notice(KINDS[verdict.answer], answer.headline)
    if offer:
        show.text(offer_text(offer))
    cautions = report.cautions(verdict, state.known(DOUBTS, state.tried))
    show.text(" ".join([*cautions, report.grounds(verdict)]), muted=not cautions)


def _when_it_could_leave(state: WhatIfs) -> None:
    tried = state.tried
    if found := state.result(DEPARTURES, partial(departures, state.crew, tried), tried):
        kind: show.Kind = "good" if any(d.answer is Answer.FITS for d in found) else "warning"
        show.notice(kind, f"{title_of(state.days, tried)}? {report.departures_text(found)}")


def _hand_over(state: WhatIfs, verdict: Verdict, hit: Hit) -> None:
    doubts, hours = (state.known(name, state.tried) for name in (DOUBTS, HOURS))
    offer = state.shown_offer
    more = offer_texts(offer, state.known(offer_view.TRADES, offer)) if offer else []
    panel = st.popover("Print", icon=":material/print:", key="print-what-if", on_change="rerun")
    paper = panel.container(height=450, border=False)  # so that it opens where it has room
    if panel.open:
        paper.iframe(what_if_page(verdict, doubts), width=640, height=440)
    book = partial(what_if_workbook, verdict, hit, doubts, hours, more)
    handouts.download("Excel", book, "offer" if offer else "what-if")


def _remedies(state: WhatIfs, verdict: Verdict) -> None:
    work, days = session(), state.days
    doubts: Doubts | None = state.known(DOUBTS, state.tried)
    if verdict.more and (shifts := verdict.more.added_to(work.site)):
        about = "Saves the further pickers in the site's roster, from now on."
        st.button("Add to the roster", on_click=work.save, args=[{"shifts": shifts}], help=about)
    other = doubts and doubts.other_way
    if other and other.after > verdict.then.on_time and not days.picks_ahead:
        about = "Saves it as the site's rule, for every plan."
        st.button("Always pick ahead", on_click=work.save, args=[{"pick_ahead": True}], help=about)
    if len(days) < report.FEW_DAYS and not work.sample:
        next_step("history", "Add a history")


def charts(answer: Answered) -> None:
    if answer.hit:
        show.chart(hit_chart(answer.hit), "what-if-waves")
        own = "Orange is what you are trying. " * bool(answer.hit.trucks)
        show.text(f"{own}The line is the crew. Work above it runs into the next wave.", muted=True)
