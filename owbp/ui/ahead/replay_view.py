"""The tab Replay on History."""

import datetime as dt
from dataclasses import dataclass, field

import streamlit as st

from owbp.clock import date_text
from owbp.day import has_roster
from owbp.errors import InputError
from owbp.forecast import History, PastDay
from owbp.orders import name_key, natural
from owbp.replay import FEWEST_EARLIER, Crew, Replayed, replay_days, replayable
from owbp.reports import replay as report
from owbp.reports.charts import replay_chart
from owbp.reports.workbooks import replay_workbook
from owbp.settings import Settings
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show
from owbp.ui.shell.job import watch
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts
from owbp.ui.widgets.inputs import zone_choice
from owbp.words import count

USUAL_DAYS = 5
MOST_PICKERS = 10_000  # in a zone


@dataclass
class Replays:
    """The last replay, and what the form was last sent with."""

    made_from: tuple[str, Settings] | None = None
    days: list[Replayed] = field(default_factory=list)
    dates: list[dt.date] = field(default_factory=list)
    crew: Crew = field(default_factory=Crew)
    error: InputError | None = None

    def current(self, history: History) -> list[Replayed]:
        return self.days if self.made_from == _inputs(history) else []


def _inputs(history: History) -> tuple[str, Settings]:
    return repr([(day.date, day.lines) for day in history.counted]), history.settings


def tab() -> None:
    if not (history := history_or_ask()):
        return
    if not (days := {day.date: day for day in replayable(history)}):
        needed = count(FEWEST_EARLIER + 1, "whole day")
        show.notice("info", f"A replay needs at least {needed} with entry times in the history.")
        return
    work, state = session(), session().state(Replays)
    replayed = state.current(history)
    with st.container():
        if replayed:
            _verdict(replayed)
        else:
            show.text(
                "How past days would have gone with our plan, and with the next truck always picked"
                " first. Both get the same pickers and the same varying pace."
            )
    _form(history, days, state)
    with st.container():
        if work.job:
            watch(work.job)
        elif state.error:
            show.error("Nothing was replayed.", state.error)
        elif state.days and not replayed:
            show.notice("warning", "The history or the settings have changed. Replay again.")
    if replayed:
        _details(replayed)


def _zones(history: History) -> list[str]:
    names = (zone for day in replayable(history) for zone in day.entries.zone.unique())
    return sorted({name_key(zone): zone for zone in names}.values(), key=natural)


def _form(history: History, days: dict[dt.date, PastDay], state: Replays) -> None:
    work, zones = session(), _zones(history)
    bases = [basis for basis in report.CREWS if basis != "roster" or has_roster(history.settings)]
    form = f"replay-{hash((*days, *zones, *bases))}"

    def start() -> None:
        sent = st.session_state
        pickers = {zone: sent[f"{form}-zone-{number}"] for number, zone in enumerate(zones)}
        state.dates, state.error = sorted(sent[f"{form}-days"]), None
        try:
            if not state.dates:
                raise InputError("Choose at least one day.")
            entered = {zone: number for zone, number in pickers.items() if number is not None}
            state.crew = crew = Crew(sent[f"{form}-crew"], entered)
        except InputError as error:
            state.error = error.with_traceback(None)
            return
        chosen = [days[date] for date in state.dates]
        work.start(lambda job: replay_days(history, chosen, crew, job.runner), keep)

    def keep(replayed: list[Replayed]) -> None:
        state.made_from, state.days = _inputs(history), replayed

    with st.form("replay", enter_to_submit=False):
        st.multiselect(
            "Days",
            list(days)[::-1],
            [date for date in state.dates if date in days] or list(days)[-USUAL_DAYS:],
            lambda date: f"{date:%a} {date.day} {date:%b %Y}",
            key=f"{form}-days",
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.selectbox(
                "The crew for both",
                bases,
                bases.index(state.crew.basis) if state.crew.basis in bases else 0,
                report.CREWS.__getitem__,
                key=f"{form}-crew",
                width=290,
            )
            for number, zone in enumerate(zones):
                # A field that is given a `value` cannot be emptied again.
                st.session_state.setdefault(f"{form}-zone-{number}", state.crew.entered.get(zone))
                st.number_input(
                    show.label(zone),
                    1,
                    MOST_PICKERS,
                    value=None,
                    placeholder="Pickers",
                    key=f"{form}-zone-{number}",
                    width=110,
                )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button(
                "Replay these days", type="primary", on_click=start, disabled=bool(work.job)
            )
            st.caption("Enter a zone's pickers to have those there all day.")


def _verdict(days: list[Replayed]) -> None:
    kinds: dict[report.Side | None, show.Kind] = {"ours": "good", "rule": "warning", None: "info"}
    show.notice(kinds[report.winner(days)], report.verdict(days), report.findings(days))
    made_up = bool(session().sample_history)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text(report.crew_text(days), muted=True)
        handouts.download(
            "Download the replay",
            lambda: replay_workbook(days, made_up=made_up),
            f"replay-{days[0].date}-to-{days[-1].date}",
        )


def _details(days: list[Replayed]) -> None:
    show.grid(report.as_text(report.ways_table(days)), text_columns=1)
    st.header("Day by day")
    show.grid(report.as_text(report.days_table(days)), text_columns=2)
    by_date = {day.date: day for day in days}
    with st.container(horizontal=True):
        day = by_date[st.selectbox("Day", by_date, format_func=date_text, width=280)]
        zone = zone_choice(day.workday.zones, "replay-zone", everything=True)
    show.chart(replay_chart(day, zone), "replay")
    with st.expander("That day's late trucks"):
        if len(late := report.trucks_table(day)):
            show.grid(report.as_text(late), text_columns=2)
        else:
            show.text("No truck is late at any drawn pace.")
    with st.expander("How the two are compared"):
        for line in report.method(days[0].workday.settings.variation):
            show.text(line)
