"""What a page says about entries: what is being tried, what was saved, and what could not be."""

import streamlit as st

from owbp.reports.running_day import reach_text
from owbp.reports.settings_edits import edits_text, phrases, undone
from owbp.store.site import Clash
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.editors import unsaved_tables
from owbp.words import listing

ALL = 1000  # edits: Keep saves what is listed, so none is left out


def title(name: str, purpose: str, page: str = "") -> None:
    """The head of a page on which the site's settings count."""
    guards.title(name, purpose)
    what_is_tried(page)


def what_is_tried(page: str) -> None:
    """Also what has just been saved, and what is not saved yet."""
    with st.container(gap="xsmall"):
        reminders(page)
        with st.container(horizontal=True, vertical_alignment="center", key="matter-trial"):
            if words := trial_text():
                show.notice("info", words)
            trial_buttons()
    answers()


def trial_text(outcome: str = "") -> str:
    """All that the tab is trying. An `outcome` is that of the settings among it."""
    work = session()
    tried = edits_text(*work.tried, ALL)
    moves = [line for what_if in work.trial.what_ifs for line in what_if.describe()]
    is_kept_apart = any(step.ends_with_the_file for step in work.trial.steps)
    said = {
        "A made-up sample: nothing is saved to your site.": work.sample,
        "This file is unlike the site's exports.": work.is_another_kind and is_kept_apart,
        f"Trying {tried}{outcome and f': {outcome}'}.": tried,
        f"Trying on these orders only: {'; '.join(moves)}.": moves,
    }
    return " ".join(text for text, holds in said.items() if holds)


def trial_buttons(*, may_keep: bool = True) -> None:
    work = session()
    site, tried = work.tried
    if work.trial.steps:
        st.button("Undo", on_click=work.undo, help="One step back.")
    if work.sample:
        st.button("Close the sample", on_click=work.open_sample, args=[None])
    elif tried != site and may_keep:
        about = "Saves the listed settings for everyone."
        about += " A what-if's volume is not saved." * bool(work.trial.what_ifs)
        st.button("Keep for the site", on_click=work.keep, help=about)


def reminders(page: str) -> None:
    """Name the tables on other pages that hold entries which are not saved."""
    for table in unsaved_tables():
        if table.page != page:
            with st.container(horizontal=True, vertical_alignment="center"):
                show.notice("warning", f"Your entries in {table.title} are not saved yet.")
                next_step(table.page, f"Go to {table.title}")


def answers() -> None:
    """Say that a change was saved, or ask whose value is to stay."""
    work = session()
    if work.saved and (words := edits_text(*work.saved, 3)):
        published = stored.if_available(stored.current)
        reach = reach_text(published, *work.saved) if published else ""
        st.toast(show.label(f"Saved: {words}. {reach}"), duration="long" if reach else "short")
    work.saved = None
    if work.clash:
        _ask(work.clash)


@st.dialog("This has been changed since", dismissible=False)
def _ask(clash: Clash) -> None:
    work = session()
    show.text("Nothing is saved yet, since this would replace a later change.")
    show.labelled("The site now has", listing(phrases(undone(clash.clashes), clash.theirs), ALL))
    show.labelled("Yours would be", listing(phrases(clash.clashes, clash.ours), ALL))
    with st.container(horizontal=True):
        mine, theirs = st.button("Replace it"), st.button("Leave it as it is")
    if mine or theirs:
        work.settle(clash, is_ours=mine)
        st.rerun()
