"""Bringing, seeing and deleting the history."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from owbp.errors import InputError, Question
from owbp.forecast import History, PastDay, read_history
from owbp.layout import COLUMNS_SAID, Layout
from owbp.orders import UnusableRows
from owbp.reports import history as report
from owbp.reports.settings_edits import edits_text
from owbp.runner import Cancelled
from owbp.samples import HISTORY, MORNING
from owbp.settings import Settings
from owbp.store import history as kept
from owbp.store import layouts
from owbp.store.database import Database
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import Job, watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import column_choices, measured_pace, warnings
from owbp.ui.widgets.inputs import ask, upload_several
from owbp.words import count

Brought = tuple[tuple[str, ...], kept.Added]  # the notes on the files, and the days kept


@dataclass
class Bringing:
    """The files are kept only while a question about them is open."""

    files: list[tuple[str, bytes]] = field(default_factory=list)
    settings: Settings = field(default_factory=Settings)
    usual: Settings = field(default_factory=Settings)  # the same before the user's answers
    skips_faults: bool = False
    is_confirmed: bool = False  # the columns without a role have been looked at
    error: InputError | None = None
    unseen: Layout | None = None  # what is to be decided about them
    notes: tuple[str, ...] = ()

    def bring(self, files: list[tuple[str, bytes]]) -> None:
        """What was answered about earlier files holds for these too."""
        if session().sample:
            session().open_sample(None)
        usual = session().lasting
        self.settings = usual.with_edits(self.usual, self.settings)
        self.files, self.usual = files, usual
        self.skips_faults = self.is_confirmed = False
        self._read()

    def _read(self) -> None:
        """Only totals are kept, so whatever is not to count must be left out first."""
        self.error, self.unseen, self.notes = None, None, ()
        files, draft = self.files, session().draft
        second_file = None if draft.made_up else draft.timetable

        def work(job: Job) -> Brought | Layout | InputError:
            def one_by_one() -> Iterator[tuple[str, bytes]]:
                for done, file in enumerate(files):
                    if job.cancelled():
                        raise Cancelled
                    job.report(0.8 * done / len(files), f"Reading file {done + 1} of {len(files)}…")
                    yield file

            read = partial(read_history, settings=self.settings, skip_bad_rows=self.skips_faults)
            try:
                try:
                    history = read(one_by_one())
                except InputError:  # they may need the open export's trucks or departures
                    if not second_file:
                        raise
                    history = read(one_by_one(), timetable=second_file)
                if not self.is_confirmed and (unseen := _unseen(history)):
                    return unseen
                job.report(0.8, "Saving the days…")
                return history.notes, kept.add(Database(), history.days)
            except InputError as error:
                return error.with_traceback(None)

        session().start(work, self._keep)

    def _keep(self, result: Brought | Layout | InputError) -> None:
        if isinstance(result, InputError):
            self.error = result
        elif isinstance(result, Layout):
            self.unseen = result
        else:
            self.files = []
            self.notes, added = result
            session().use_history()
            session().news = added.text

    def give_up(self) -> None:
        self.files, self.error, self.unseen, self.settings = [], None, None, self.usual

    def choose(self, changes: Mapping[str, Any]) -> None:
        """For history files only: a value that was not picked then may be today's open work."""
        self.settings = self.settings.changed(changes)

    def answer(self, changes: Mapping[str, Any]) -> None:
        self.choose(changes)
        self._read()

    def skip_faults(self) -> None:
        self.skips_faults = True
        self._read()

    def confirm(self) -> None:
        self.is_confirmed = True
        self._read()


def _unseen(history: History) -> Layout | None:
    """The columns with values that the site has not decided on, and missing times or pickers."""
    layout = history.layout
    unfiltered = tuple(replace(split, keep=None) for split in layout.splits)  # it may lack a value
    news = layouts.seen(Database()).news_in(Layout(splits=unfiltered))
    splits = tuple(s for s in layout.splits if any(s.header in each.headers for each in news))
    return replace(layout, splits=splits) if splits or layout.open_roles.keys() - {"zone"} else None


def tab() -> None:
    _bring()
    if history := _readable():
        _days(history)
    elif session().sample:
        show.text("This sample has no history. Close it to see the site's.")


def _bring() -> None:
    work = session()
    state = work.state(Bringing)
    upload_several(
        "Past order exports with the time at which each order was entered, up to two years",
        "history",
        state.bring,
        disabled=bool(work.job),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Or try a made-up history:", width="content")
        st.button(
            HISTORY.title,
            help=HISTORY.about,
            disabled=bool(work.job),
            on_click=_open_the_sample,
        )
    with st.container():
        if work.job:
            watch(work.job)
        elif state.error:
            _explain(state, state.error)
        elif state.unseen:
            _ask_about_rows(state, state.unseen)
        elif state.notes:
            warnings.with_asides(state.notes, "history")
        if chosen := edits_text(state.usual, state.settings):
            show.text(f"For history files in this tab only: {chosen}.", muted=True)


def _open_the_sample() -> None:
    session().open_sample(MORNING)
    session().is_new = False


def _ask_about_rows(state: Bringing, layout: Layout) -> None:
    chosen, filters = {header for _, header in state.settings.columns}, state.settings.keep
    splits = [split for split in layout.splits if split.header not in chosen]
    with st.container(border=True, gap="xsmall"):
        if splits:
            st.subheader("Was every row picked here?")
            show.text("Untick what was not, such as cancelled orders or another warehouse's.")
        column_choices.ticks(splits[:COLUMNS_SAID], state.choose, filters)
        column_choices.roles(layout, state.choose, state.settings.columns)
        with st.container(horizontal=True):
            st.button("Add to the history", type="primary", on_click=state.confirm)
            st.button("It is the wrong file", on_click=state.give_up)
        column_choices.folded_ticks(splits[COLUMNS_SAID:], state.choose, filters)


def _explain(state: Bringing, error: InputError) -> None:
    if isinstance(error, Question):
        ask(error, state.answer)
        st.button("It is the wrong file", on_click=state.give_up)
        return
    show.error("Nothing was added to the history. Today's orders can still be planned.", error)
    if isinstance(error, UnusableRows):
        st.button("Leave out faulty rows", on_click=state.skip_faults)
    elif state.settings.columns != Settings().columns or state.settings.keep:
        st.button(
            "Guess the columns again",
            on_click=state.answer,
            args=[{"columns": {}, "keep": {}}],
        )


def _readable() -> History | None:
    """A damaged day must not hide the way to delete it."""
    try:
        return session().history()
    except InputError as error:
        show.error("The history cannot be read. Today's orders can still be planned.", error)
        if stored.if_available(stored.database):
            _delete([])
        return None


def history_or_ask() -> History | None:
    """The history, after a line that says whose it is. Without one, the way to bring it."""
    if not (history := session().history()):
        whose = "this sample has none" if session().sample else "the history has none yet"
        show.notice("info", f"This needs earlier days, and {whose}.")
        _bring()
        return None
    _whose(history)
    return history


def _whose(history: History) -> None:
    whose = "A made-up history" if session().sample else "The site's history"
    show.text(f"{whose}: {report.history_text(history)}")


def _days(history: History) -> None:
    work, shown = session(), history.days[::-1]
    key = f"days-{hash(tuple((day.date, day.counts, day.lines) for day in shown))}"

    def choose() -> None:
        for row, cells in st.session_state[key]["edited_rows"].items():
            _set_counts(history, shown[int(row)], cells["Use"])

    _whose(history)
    doubts = [text for text in history.warnings if text not in history.notes]
    warnings.with_asides(doubts, "history", "days")
    if found := measured_pace.of_the_tab(work.site):
        with st.container(horizontal=True, vertical_alignment="center", key="matter-pace"):
            kind: show.Kind = "warning" if (drift := measured_pace.drift(found)) else "info"
            show.notice(kind, drift[0] if drift else "These days have pick times.")
            next_step("pace", "See the measured pace")
    st.caption("Untick a holiday or a sale, so that it is not taken for a usual day.")
    table = report.days_table(history)
    st.data_editor(
        table,
        key=key,
        on_change=choose,
        hide_index=True,
        disabled=list(table.columns[1:]),
        column_config={
            "Lines": st.column_config.NumberColumn(format="%,.0f"),
            "Remark": st.column_config.TextColumn(width=250),
        },
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if work.draft.content:
            next_step("plan", "Go to the plan")
        else:
            next_step("orders", "Upload today's orders")
        if not work.sample_history:
            _delete([day for day in shown if day not in history.counted])


def _set_counts(history: History, day: PastDay, use: bool) -> None:
    """A choice that agrees with what would be done anyway is no longer the user's."""
    work, counts = session(), None if use == (day.date not in history.partial) else use
    if sample := work.sample_history:
        changed = (replace(d, counts=counts) if d.date == day.date else d for d in sample.days)
        work.use_history(replace(sample, days=tuple(changed)))
    else:
        kept.set_counts(stored.database(), day.date, counts)
        work.use_history()


def _delete(unused: list[PastDay]) -> None:
    def remove(dates: list[dt.date]) -> None:
        kept.delete(stored.database(), dates)
        session().use_history()
        session().news = f"Deleted {count(len(dates), 'day')}."

    everything = [day.date for day in kept.listed(stored.database())]
    with st.popover("Delete…", key=f"delete-history-{len(everything)}"):
        st.write("This cannot be undone.")
        if unused:
            label = f"Delete the {count(len(unused), 'day')} not in use"
            st.button(label, on_click=remove, args=[[day.date for day in unused]])
        st.button("Delete the whole history", on_click=remove, args=[everything])
