import threading

import pytest

from owbp.advice import WhatIf
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import session_cache as limits
from owbp.ui.shell.session import Session
from owbp.ui.shell.session_cache import SessionCache, Tab
from tests.helpers import FOUR_TRUCKS, text

HOUR = 3600


class Clock:
    now = 1e9

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def sessions(clock):
    return SessionCache(clock)


def opened(sessions, owner):
    sessions.bring_back(tab := Tab(owner, Session()))
    return tab


def uploaded(sessions, owner):
    tab = opened(sessions, owner)
    tab.work.open_file("orders.csv", text(FOUR_TRUCKS))
    sessions.note(tab)
    return tab


def is_kept(sessions, owner):
    return opened(sessions, owner).work.draft.name == "orders.csv"


def test_work_is_kept_for_its_owner_until_long_after_its_last_use(sessions, clock):
    tab = uploaded(sessions, "ann")
    uploaded(sessions, None)
    assert not is_kept(sessions, "bob") and not is_kept(sessions, None)
    clock.now += 11 * HOUR
    sessions.note(tab)
    clock.now += 11 * HOUR
    assert opened(sessions, "ann").brought_back == clock.now - 22 * HOUR
    clock.now += 2 * HOUR
    assert not is_kept(sessions, "ann")


@pytest.mark.parametrize(
    ("limit", "value"),
    [("MOST_OWNERS", 2), ("MOST_BYTES", 2 * len(text(FOUR_TRUCKS)))],
)
def test_the_work_unused_longest_makes_room(sessions, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    first = uploaded(sessions, "a")
    uploaded(sessions, "b")
    sessions.note(first)
    uploaded(sessions, "c")
    assert [owner for owner in "abc" if is_kept(sessions, owner)] == ["a", "c"]


def test_two_tabs_share_nothing_and_the_one_changed_last_is_kept(sessions):
    first = uploaded(sessions, "ann")
    first.work.state(WhatIfs).show(busy := WhatIf(volume=1.2))
    second = opened(sessions, "ann")
    assert second.work.state(WhatIfs).asked.pop() == busy
    assert first.work.state(WhatIfs).asked == [busy]

    first.work.change({"docks": 6})
    sessions.note(first)
    sessions.note(second)
    assert second.work.settings.docks is None
    assert opened(sessions, "ann").work.settings.docks == 6


@pytest.mark.parametrize("still_open", [True, False])
def test_a_job_ends_in_its_own_tab_or_else_in_the_next(sessions, still_open):
    first, go = uploaded(sessions, "ann"), threading.Event()
    work = first.work
    work.start(lambda _: go.wait() and 6, lambda docks: work.change({"docks": docks}))
    job, first.is_open = work.job, lambda: still_open
    sessions.note(first)
    second = opened(sessions, "ann")
    go.set()
    job.outcome.result()
    for tab in (first, second):
        tab.work.collect()
    docks = [tab.work.settings.docks for tab in (first, second)]
    assert docks == ([6, None] if still_open else [None, 6])
