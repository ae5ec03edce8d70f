import threading

import pytest

from owbp.advice import Scenario
from owbp.ui.ahead.what_if_state import WhatIf
from owbp.ui.shell import shelf as limits
from owbp.ui.shell.session import Session
from owbp.ui.shell.shelf import Shelf, Tab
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
def shelf(clock):
    return Shelf(clock)


def opened(shelf, owner):
    shelf.bring_back(tab := Tab(owner, Session()))
    return tab


def uploaded(shelf, owner):
    tab = opened(shelf, owner)
    tab.work.open_file("orders.csv", text(FOUR_TRUCKS))
    shelf.note(tab)
    return tab


def is_kept(shelf, owner):
    return opened(shelf, owner).work.draft.name == "orders.csv"


def test_work_is_kept_for_its_owner_until_long_after_its_last_use(shelf, clock):
    tab = uploaded(shelf, "ann")
    uploaded(shelf, None)
    assert not is_kept(shelf, "bob") and not is_kept(shelf, None)
    clock.now += 11 * HOUR
    shelf.note(tab)
    clock.now += 11 * HOUR
    assert opened(shelf, "ann").brought_back == clock.now - 22 * HOUR
    clock.now += 2 * HOUR
    assert not is_kept(shelf, "ann")


@pytest.mark.parametrize(
    ("limit", "value"),
    [("MOST_OWNERS", 2), ("MOST_BYTES", 2 * len(text(FOUR_TRUCKS)))],
)
def test_the_work_unused_longest_makes_room(shelf, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    first = uploaded(shelf, "a")
    uploaded(shelf, "b")
    shelf.note(first)
    uploaded(shelf, "c")
    assert [owner for owner in "abc" if is_kept(shelf, owner)] == ["a", "c"]


def test_two_tabs_share_nothing_and_the_one_changed_last_is_kept(shelf):
    first = uploaded(shelf, "ann")
    first.work.state(WhatIf).scenarios["Busy"] = Scenario(name="Busy", volume=1.2)
    second = opened(shelf, "ann")
    assert second.work.state(WhatIf).scenarios.pop("Busy")
    assert "Busy" in first.work.state(WhatIf).scenarios

    first.work.change({"docks": 6})
    shelf.note(first)
    shelf.note(second)
    assert second.work.settings.docks is None
    assert opened(shelf, "ann").work.settings.docks == 6


@pytest.mark.parametrize("still_open", [True, False])
def test_a_job_ends_in_its_own_tab_or_else_in_the_next(shelf, still_open):
    first, go = uploaded(shelf, "ann"), threading.Event()
    work = first.work
    work.start(lambda _: go.wait() and 6, lambda docks: work.change({"docks": docks}))
    job, first.is_open = work.job, lambda: still_open
    shelf.note(first)
    second = opened(shelf, "ann")
    go.set()
    job.outcome.result()
    for tab in (first, second):
        tab.work.collect()
    docks = [tab.work.settings.docks for tab in (first, second)]
    assert docks == ([6, None] if still_open else [None, 6])
