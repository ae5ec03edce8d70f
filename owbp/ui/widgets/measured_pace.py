"""What the site's own picks say of its pace, with the button that takes it up."""

from collections.abc import Callable

import streamlit as st

from owbp.forecast import History, Measured, measured
from owbp.notes import Note
from owbp.reports import pace as report
from owbp.settings import Settings
from owbp.store import layouts
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes, site_history


def _is_timed(history: History | None) -> bool:
    return history is not None and any(day.timings is not None for day in history.days)


def is_there() -> bool:
    """Whether the tab has picks to measure from. Nothing is fitted to find that out."""
    return not session().sample and _is_timed(site_history())


def of(history: History | None, settings: Settings) -> Measured | None:
    """None if nothing is timed. A column of units is proposed only if today's exports have it."""
    if not (history and _is_timed(history)):
        return None
    draft = session().draft
    table = None if draft.made_up else draft.attempt(Draft.table)
    last = stored.if_available(lambda: layouts.seen(stored.database()).layouts[-1:]) or ()
    return measured(history.under(settings), [*last, *([table.headers] if table else [])])


def of_the_tab(settings: Settings) -> Measured | None:
    """A sample has nothing to do with the site's picks."""
    return None if session().sample else of(site_history(), settings)


def of_the_site() -> Measured | None:
    return of(site_history(), stored.site_settings() or Settings())


def drift(found: Measured | None) -> list[Note]:
    return report.drift_notes(found) if found else []


def offer(found: Measured, change: Callable[[Changes], None], *, is_brief: bool = False) -> None:
    """Each zone's measured pace, and the button. Plan's `is_brief`, and only tries it."""
    table = report.measured_table(found)
    show.grid(table[["Zone", "Measured", "Work takes"]] if is_brief else table, text_columns=2)
    if not is_brief and (remarks := report.remarks(found)):
        show.text(" ".join(remarks), muted=True)
    if caution := report.overlap_text(found):
        show.notice("warning", caution)
    if found.told and found.is_in_use:
        show.text("The settings agree with what was measured.")
    elif found.told:
        label = "Try the measured pace" if is_brief else report.USE_IT
        st.button(label, "use-pace", type="primary", on_click=change, args=[found.changes])
