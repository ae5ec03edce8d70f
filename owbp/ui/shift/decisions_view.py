"""What needs a decision, each with its action beside it."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
import streamlit as st

from owbp.clock import clock_of, to_wall
from owbp.day import site_moment
from owbp.notes import to_check
from owbp.reports import notices
from owbp.reports import status as report
from owbp.reports.counters import overdue_counters
from owbp.settings import Settings
from owbp.shift import Status
from owbp.store import layouts
from owbp.store.exports import Record
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import actions, trucks_view
from owbp.unattended import folder_troubles
from owbp.words import count

TRUCKS_SHOWN = 3  # per cause
NOTICES_SHOWN = 6
VALUES_OFFERED = 3  # of a column, each with a button
WHERE_TO_FILTER = "Upload an export on the Orders page, and untick them there."
ACCEPT = {
    "held": "Accept and publish",
    "older": "Use it anyway",
    "unusable": "Leave out those rows",
}


@contextmanager
def _matter(key: str, title: str, lines: Iterable[str] = ()) -> Iterator[None]:
    """What is put inside stands beside the text."""
    with st.container(horizontal=True, vertical_alignment="center", key=f"matter-{key}"):
        show.notice("warning", title, lines)
        with st.container(horizontal=True, width="content", gap="xsmall"):
            yield


def exports_to_decide(records: list[Record], published: Published | None) -> None:
    settings = (
        published.plan.workday.settings if published else stored.site_settings() or Settings()
    )
    for record in records:
        said = record.report
        at = clock_of(to_wall(site_moment(settings, record.arrived), settings.time_zone)[0])
        export = f"The export of {at} ({said.name})"
        title = {
            "held": f"{export} is not on the floor yet.",
            "question": f"{export} can be read in more than one way.",
        }.get(record.outcome, f"{export} was not used. The plan stays as it is.")
        lines = [*said.lines, *said.proposal]
        with _matter(f"export-{record.id}", title, lines):
            if visitor().may_plan:
                _export_buttons(record)
        if visitor().may_plan:
            for number, (label, changes) in enumerate(said.answers.items()):
                with st.container(horizontal=True, vertical_alignment="center"):
                    key = f"answer-{record.id}-{number}"
                    st.button("Choose", key, on_click=actions.answer, args=[record, changes])
                    st.text(label)


def _export_buttons(record: Record) -> None:
    held, arguments = record.outcome == "held", [record]
    if held or (record.outcome in ACCEPT and record.report.consent):
        kind = "primary" if held else "secondary"
        label, key = ACCEPT[record.outcome], f"accept-{record.id}"
        st.button(label, key, type=kind, on_click=actions.accept, args=arguments)  # type: ignore[arg-type]
    label = "Ignore this export" if held else "Dismiss"
    st.button(label, f"dismiss-{record.id}", on_click=actions.dismiss, args=arguments)


def columns(published: Published) -> int:
    """What is new in the exports' columns. A day that runs on a settings file keeps its filter."""
    found = layouts.unnoted(stored.database(), time.time())
    for news in found:
        first_look = "Is every row to be picked?", [news.text, WHERE_TO_FILTER]
        with _matter(f"columns-{hash(news)}", *((news.text, []) if news.is_change else first_look)):
            if not visitor().may_plan:
                continue
            for value in () if published.overrides.from_a_file else news.values[:VALUES_OFFERED]:
                label = show.label(f"Leave out {value[:30] or 'the empty ones'}")
                key = f"leave-out-{hash(news)}-{value}"
                st.button(label, key, on_click=actions.leave_out, args=[news, value])
            label = "Keep them" if news.values else "Seen to"
            st.button(label, f"news-{hash(news)}", on_click=actions.note_news, args=[news])
    return len(found)


def waiting_settings(waiting: Iterable[str]) -> int:
    """Of the `waiting_lines`, those on changes that need an export to reach the floor."""
    for text in (needing_an_export := to_check(waiting)):
        show.notice("warning", text)
    return len(needing_an_export)


def folders() -> int:
    for trouble in (troubles := folder_troubles(stored.database(), time.time())):
        show.notice("error", trouble)
    return len(troubles)


def late_trucks(published: Published, status: Status) -> int:
    minutes, workday = status.lateness.minutes, status.plan.workday
    found, left = notices.risks(published, status), status.per_truck(status.lines_left)
    for risk in found:
        overdue = np.flatnonzero(status.overdue & (status.plan.problem.zone == risk.zone))
        with _matter(f"zone-{risk.zone}", risk.cause, risk.advice):
            if len(overdue):
                what = f"Overdue in {workday.zones[risk.zone]}"
                st.button(
                    "They are picked: tick them",
                    f"overdue-{published.entry.id}-{risk.zone}-{len(overdue)}",
                    on_click=actions.tick_all,
                    args=[published, overdue, what],
                )
        for truck in risk.trucks[:TRUCKS_SHOWN]:
            lines = f"{count(left[truck], 'line')} to go, {report.late_text(minutes[truck])}"
            with trucks_view.row(published, truck, lines, "late"):
                trucks_view.remedies(published, status, truck, "late")
        if more := risk.trucks[TRUCKS_SHOWN:]:
            worst = report.late_text(minutes[more[0]])
            show.text(
                f"And {count(len(more), 'more truck')}, the worst {worst}. The table below has"
                " them.",
                muted=True,
            )
    return len(found)


def counters(published: Published, status: Status) -> int:
    for counter in (found := overdue_counters(status)):
        with _matter(f"counter-{counter.row}", counter.text):
            st.button(
                "They are picked: tick them",
                f"counter-{published.entry.id}-{counter.row}-{len(counter.overdue)}",
                on_click=actions.tick_all,
                args=[published, counter.overdue, f"Overdue for {counter.name}"],
            )
    return len(found)


def docks_and_shifts(published: Published, status: Status) -> int:
    found = notices.to_see_to(published, status)
    for number, notice in enumerate(found[:NOTICES_SHOWN]):
        with _matter(f"dock-{number}", notice.text):
            if notice.key:
                arguments = published, "stray", notice.key, "done", f"Noted: {notice.done.lower()}."
                key = f"notice-{notice.key}"
                st.button(notice.done, key, on_click=actions.mark, args=arguments)
    if more := found[NOTICES_SHOWN:]:
        with st.expander(f"{len(more)} more to see to"):
            show.notice(
                "warning", "These move up as those above are seen to.", [n.text for n in more]
            )
    return len(found)


def lines_on_no_list(published: Published, status: Status) -> int:
    """They stay on the page for as long as they are open, but need a decision only once."""
    texts = [each.text for each in published.unlisted if not each.is_routine]
    for number, text in enumerate(texts):
        if text in status.seen_to:
            show.text(text, muted=True)
            continue
        with _matter(f"unlisted-{number}", text):
            arguments = published, "stray", text, "done", "Noted."
            st.button("Seen to", f"notice-{text}", on_click=actions.mark, args=arguments)
    return len(set(texts) - status.seen_to)
