"""Names a tab's work in its address, and brings it back after a refresh or a restart."""

import datetime as dt
import secrets
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from pydantic import BaseModel
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from owbp.clock import date_text
from owbp.day import Hints, site_clock
from owbp.errors import InputError
from owbp.samples import SAMPLES
from owbp.store import tabs
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import WORK, name_in_the_address
from owbp.ui.shell.session import Session
from owbp.ui.shell.trial import AsToml, Trial

GONE = "The work that this address names is no longer kept, or is someone else's."


class Choices(BaseModel, from_attributes=True):
    """What a draft has besides its files, its settings and the history."""

    name: str
    date: dt.date | None
    skip_bad_rows: bool
    made_up: bool
    expects: bool
    taken_at: str | None
    from_now: bool | None
    hints: Hints
    uploaded: float


class Record(BaseModel):
    """A tab's work as it is stored. Its files are the export, the timetable and `more`."""

    draft: Choices
    more: list[str]
    sizes: list[int]
    sample: str | None
    trial: Trial
    opened_with: AsToml
    is_another_kind: bool
    entries: dict[str, Any]

    @classmethod
    def of(cls, work: Session, files: list[bytes]) -> "Record":
        more, sample = [name for name, _ in work.draft.more], work.sample and work.sample.name
        facts = {"more": more, "sizes": list(map(len, files)), "sample": sample}
        return cls.model_validate(vars(work) | facts)

    def session(self, files: list[bytes]) -> Session:
        content, timetable, *more = files
        named = tuple(zip(self.more, more, strict=True))
        draft = Draft(
            content=content or None, timetable=timetable or None, more=named, **dict(self.draft)
        )
        work = Session(trial=self.trial, entries=self.entries)
        work.take(draft, next((s for s in SAMPLES if s.name == self.sample), None))
        work.opened_with, work.is_another_kind = self.opened_with, self.is_another_kind
        return work


@dataclass(eq=False)
class Tab:
    """Each file gets a `name` of its own, so that no upload replaces what an address names."""

    owner: str
    work: Session
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    is_open: Callable[[], bool] = lambda: True
    is_handed_on: bool = False  # another tab has its work now
    saved: Record | None = None

    def save(self) -> None:
        """Store the work if it has changed. A tab without any has no name in its address."""
        work, draft = self.work, self.work.draft
        files = [draft.content or b"", draft.timetable or b"", *(file for _, file in draft.more)]
        record = Record.of(work, files)
        if self.saved and self.saved.draft.name and self.saved.draft.uploaded != draft.uploaded:
            _TABS.pop(self.name, None)
            self.name, self.saved = secrets.token_hex(8), None
        if record != self.saved and (self.saved or draft.name or work.trial.steps or work.entries):
            self.saved, _TABS[self.name] = record, self
            if self not in _LATEST:
                _LATEST.append(self)
            document = record.model_dump(mode="json")
            stored.if_available(lambda: tabs.save(self.name, self.owner, document, files))


_LOCK = threading.Lock()
_TABS: WeakValueDictionary[str, Tab] = WeakValueDictionary()
_LATEST: deque[Tab] = deque(maxlen=10)  # these keep their results after Streamlit forgets them


def this_tab(owner: str) -> Tab:
    """Call it before `session`, which then gives this tab's work."""
    tab, named = st.session_state.get("tab"), st.query_params.get(WORK, "")
    known = st.session_state.setdefault("names", {""})  # a browser may send an old address again
    if tab is None or not (tab.saved or named in known):
        tab = _resume(named, owner)
    elif tab.is_handed_on or tab.owner != owner:
        tab = _resume(tab.name, owner)
    tab.work.follow_the_site()
    tab.work.collect()
    tab.save()
    known |= {named, tab.name}
    name_in_the_address({WORK: tab.name if tab.saved else ""})
    return tab


def go_back_to(name: str) -> None:
    """Leave this tab's work for one of the `earlier_files`."""
    _resume(name, st.session_state["tab"].owner).save()


def _resume(name: str, owner: str) -> Tab:
    """Go on with the work of that name. If another tab has it open, this one gets a copy."""
    with _LOCK:
        other = _TABS.get(name)
        if other and other.owner == owner and not other.is_open():
            tab, other.is_handed_on = Tab(owner, other.work, name), True
        elif not (work := _stored(name, owner)):
            tab = Tab(owner, Session(news=GONE if name else ""))
        elif other:
            work.plan, work.planned = other.work.plan, other.work.planned
            tab = Tab(owner, work)
        else:
            tab = Tab(owner, work, name)
        _TABS[tab.name] = tab
    tab.work.news = tab.work.news or _age_text(tab.work)
    if (context := get_script_run_ctx()) and runtime.exists():
        tab.is_open = partial(runtime.get_instance().is_active_session, context.session_id)
    if left := st.session_state.get("tab"):
        left.is_open = lambda: False
    st.session_state.update(tab=tab, session=tab.work)
    return tab


def _stored(name: str, owner: str) -> Session | None:
    try:
        kept = tabs.load(name, owner)
        return kept and Record.model_validate(kept.work).session(kept.files)
    except (InputError, ValueError):
        return None


def _age_text(work: Session) -> str:
    draft, settings = work.draft, work.settings
    then = site_clock(settings, draft.uploaded).date()
    if draft.made_up or not draft.name or then == site_clock(settings).date():
        return ""
    return f"{draft.name} was uploaded on {date_text(then)}. Upload today's export if you need it."


def earlier_files(most: int) -> dict[str, Choices]:
    """This user's other uploads, by the name of the work on each that was changed last."""
    tab = st.session_state["tab"]
    found: dict[float, tuple[str, Choices] | None] = {tab.work.draft.uploaded: None}
    for kept in tabs.listed(tab.owner):
        if (draft := Choices.model_validate(kept.work["draft"])).name and not draft.made_up:
            found.setdefault(draft.uploaded, (kept.name, draft))
    return dict(list(filter(None, found.values()))[:most])
