"""Changes that would save pickers: searched for behind the plan, and offered with a button."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import streamlit as st

from owbp.pipeline import remedies
from owbp.planning import Plan
from owbp.reports.remedies import entry_times_text, remedy_label, remedy_text
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Job
from owbp.ui.shell.session import session
from owbp.words import count


class OfferedRemedy(NamedTuple):
    text: str
    label: str = ""  # none where no setting will do
    changes: Mapping[str, Any] = {}


@dataclass(frozen=True)
class RemedySearch:
    """For one plan's remedies. It runs beside the tab's other work, and `found` grows meanwhile."""

    plan: Plan
    job: Job[None]
    found: list[OfferedRemedy]

    @classmethod
    def start(cls, plan: Plan, draft: Draft) -> "RemedySearch":
        own, now, found = draft.copy(), time.time(), []

        def search(job: Job) -> None:
            def plan_with(changes: Mapping[str, Any]) -> Plan:
                changed = replace(own, settings=own.settings.changed(changes))
                return changed.plan(now, cancelled=job.cancelled)

            for each in remedies(plan, plan_with, job.cancelled):
                found.append(
                    OfferedRemedy(remedy_text(plan, each), remedy_label(each), each.changes)
                )
            if not job.cancelled() and (hint := entry_times_text(plan)):
                found.append(OfferedRemedy(hint))

        return cls(plan, Job(search), found)


@dataclass
class Latest:
    search: RemedySearch | None = None


def stop_if_outdated() -> None:
    """The next plan needs the cores."""
    if session().out_of_date and (search := session().state(Latest).search):
        search.job.cancel()


def offer() -> None:
    work, latest = session(), session().state(Latest)
    if not work.plan or work.out_of_date or work.job:
        return
    search = latest.search
    if not search or search.plan is not work.plan or search.job.cancelled():
        search = latest.search = RemedySearch.start(work.plan, work.draft)
    st.fragment(_offers, run_every=None if search.job.outcome.done() else 1)(search)


def _offers(search: RemedySearch) -> None:
    """They appear without a run of the whole page, which would disturb whoever is using it."""
    if search.job.outcome.done():
        search.job.outcome.result()  # a failure is said and logged, like any other
    if not search.found:
        return
    first, *others = search.found
    with st.container(horizontal=True, vertical_alignment="center", key="remedy"):
        _one(first, "primary")
        if others:
            with st.popover(count(len(others), "other way"), key="other-remedies"):
                for other in others:
                    _one(other, "secondary")


def _one(offer: OfferedRemedy, kind: Literal["primary", "secondary"]) -> None:
    show.notice("good", offer.text)
    if offer.label and st.button(offer.label, type=kind):
        session().try_out(offer.changes)
        st.rerun()
