"""The tab Replay on History."""

from dataclasses import dataclass, field

import streamlit as st

from owbp.clock import date_text
from owbp.forecast import History
from owbp.replay import FEWEST_EARLIER, Replayed, replay_days, replayable
from owbp.reports import replay as report
from owbp.reports.charts import replay_chart
from owbp.settings import Settings
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show
from owbp.ui.shell.job import watch
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import zone_choice
from owbp.words import count


@dataclass
class Replays:
    made_from: tuple[str, Settings] | None = None
    days: list[Replayed] = field(default_factory=list)


def tab() -> None:
    show.text(
        "How past days would have gone with our plan, and with the next truck always picked first."
        " Each wave is planned with only the orders that were in by then.",
        muted=True,
    )
    if (history := history_or_ask()) and (days := _controls(history)):
        _results(days)


def _controls(history: History) -> list[Replayed]:
    work, days = session(), {day.date: day for day in replayable(history)}
    state = work.state(Replays)
    if not days:
        needed = count(FEWEST_EARLIER + 1, "whole day")
        show.notice("info", f"A replay needs at least {needed} with entry times in the history.")
        return []

    inputs = repr([(day.date, day.lines) for day in history.counted]), history.settings
    with st.container():
        chosen = st.multiselect(
            "Days",
            list(days)[::-1],
            list(days)[-5:],
            lambda date: f"{date:%a} {date.day} {date:%b %Y}",
            key=(key := f"replay-{hash(tuple(days))}"),
            persist_state="session",
        )

        def keep(replayed: list[Replayed]) -> None:
            state.made_from, state.days = inputs, replayed

        def start() -> None:
            picked = [days[date] for date in sorted(st.session_state[key])]
            work.start(lambda job: replay_days(history, picked, job.runner), keep)

        st.button(
            "Replay these days",
            type="primary",
            on_click=start,
            disabled=bool(work.job) or not chosen,
        )
    with st.container():
        if work.job:
            watch(work.job)
        elif state.days and state.made_from != inputs:
            show.notice("warning", "The history or the settings have changed. Replay again.")
    return state.days if state.made_from == inputs else []


def _results(days: list[Replayed]) -> None:
    show.notice("info", f"Over {count(len(days), 'day')}", report.verdict(days))
    show.grid(report.ways_table(days), text_columns=1)
    st.caption(
        "Pickers are those of each zone's busiest wave, added up, on an average day. An extra visit"
        " is going back to a zone for the same truck; that walk is not counted in the pickers."
    )
    show.notice("info", "What each was told in advance", report.TOLD)
    st.header("Pickers, day by day")
    show.grid(report.days_table(days), decimals=1)
    by_date = {day.date: day for day in days}
    with st.container(horizontal=True):
        day = by_date[st.selectbox("Day", by_date, format_func=date_text, width=280)]
        zone = zone_choice(day.workday.zones, "replay-zone", everything=True)
    show.chart(replay_chart(day, zone), "replay")
