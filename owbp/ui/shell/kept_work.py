"""Names a tab's work in its address, and brings it back after a refresh or a restart."""

import secrets
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from weakref import WeakValueDictionary

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from owbp.clock import date_text
from owbp.day import site_clock
from owbp.samples import SAMPLES
from owbp.store import tabs
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import WORK
from owbp.ui.shell.session import Session

GONE = "The work that this address names is no longer kept, or is someone else's."


@dataclass(eq=False)
class Tab:
    """Each file gets a `name` of its own, so that no upload replaces what an address names."""

    owner: str
    work: Session
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    is_open: Callable[[], bool] = lambda: True
    is_handed_on: bool = False  # another tab has its work now
    saved: tabs.Work | None = None
    digests: list[str] | None = None  # of the saved files

    def save(self) -> None:
        """Store the work if it has changed. A tab without any has no name in its address."""
        work, draft = self.work, self.work.draft
        files = [draft.content or b"", draft.timetable or b"", *(file for _, file in draft.more)]
        record = tabs.Work(
            owner=self.owner,
            more=[name for name, _ in draft.more],
            files=files,
            sample_name=work.sample.name if work.sample else "",
            **vars(work),
        )
        if self.saved and self.saved.draft.name and self.saved.draft.uploaded != draft.uploaded:
            _TABS.pop(self.name, None)
            self.name, self.saved = secrets.token_hex(8), None
        if record != self.saved and (self.saved or draft.name or work.trial.steps or work.entries):
            known = self.digests if self.saved and self.saved.files == files else None
            self.saved, _TABS[self.name] = record, self
            if self not in _LATEST:
                _LATEST.append(self)
            self.digests = stored.if_available(partial(tabs.save, self.name, record, known))


_LOCK = threading.Lock()
_TABS: WeakValueDictionary[str, Tab] = WeakValueDictionary()
_LATEST: deque[Tab] = deque(maxlen=10)  # these keep their results after Streamlit forgets them


def this_tab(owner: str) -> Tab:
    """Call it before `session`, which then gives this tab's work."""
    tab, named = st.session_state.get("tab"), st.query_params.get(WORK, "")
    context = get_script_run_ctx()  # at other times, a browser may send an old address again
    if tab is None or (context and context.is_history_navigation and named not in ("", tab.name)):
        tab = _resume(named, owner)
    elif tab.is_handed_on or tab.owner != owner:
        tab = _resume(tab.name, owner)
    tab.work.follow_the_site()
    tab.work.collect()
    tab.save()
    return tab


def go_back_to(name: str) -> None:
    """Leave this tab's work for that of an earlier upload."""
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
    if not (kept := tabs.load(name, owner)):
        return None
    content, timetable, *more = kept.files
    draft = Draft(content=content or None, timetable=timetable or None, **dict(kept.draft))
    work = Session(trial=kept.trial, entries=kept.entries)
    sample = next((each for each in SAMPLES if each.name == kept.sample_name), None)
    work.take(replace(draft, more=tuple(zip(kept.more, more, strict=True))), sample)
    work.opened_with, work.is_another_kind = kept.opened_with, kept.is_another_kind
    return work


def _age_text(work: Session) -> str:
    draft, settings = work.draft, work.settings
    then = site_clock(settings, draft.uploaded).date()
    if draft.made_up or not draft.name or then == site_clock(settings).date():
        return ""
    return f"{draft.name} was uploaded on {date_text(then)}. Upload today's export if you need it."
