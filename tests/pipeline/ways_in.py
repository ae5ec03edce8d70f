"""The pages, the command line and the inbox, each given files on a clock that the test sets."""

import datetime as dt
import json
import os
import time
from pathlib import Path

import pytest
import streamlit as st

from owbp import unattended
from owbp.forecast import read_history
from owbp.store import history, plans, site
from owbp.ui.day import publish_view
from owbp.ui.shell import stored
from owbp.ui.shell.access import Visitor
from owbp.ui.shell.session import Session
from owbp.ui.shift import replan_state, replan_view


class Clock:
    def __init__(self, monkeypatch):
        self.now = time.time()
        monkeypatch.setattr(time, "time", lambda: self.now)

    def set(self, wall):
        self.now = dt.datetime.fromisoformat(str(wall)).timestamp()


@pytest.fixture
def clock(monkeypatch):
    for module in (publish_view, replan_state):
        monkeypatch.setattr(module, "visitor", lambda: Visitor("planner"))
    yield Clock(monkeypatch)
    st.session_state.clear()


class Stored:
    """A site with a data folder of its own."""

    def __init__(self, folder, settings, past=None):
        self.folder = Path(folder)
        site.save_settings(self.database, settings)
        if past:
            history.add(self.database, read_history([("past.csv", past)], settings).days)

    @property
    def database(self):
        os.environ["OWBP_DATA_DIR"] = str(self.folder)
        return stored.database()

    @property
    def published(self):
        return plans.load(self.database, plans.current(self.database, time.time()))


class Pages(Stored):
    """What the buttons of Orders, Plan and Replan call."""

    def _finish(self, work):
        work.job.outcome.result()
        work.collect()
        assert not work.complaint, work.complaint

    def new_tab(self):
        assert self.database
        st.session_state["session"] = work = Session()
        work.follow_the_site()
        return work

    def plan(self, content):
        work = self.new_tab()
        work.open_file("orders.csv", content)
        work.start_planning()
        self._finish(work)
        return work

    def publish(self, content):
        work = self.plan(content)
        publish_view._publish(work.plan, work.plan.workday.day.date, None)
        assert not work.complaint, work.complaint

    def replan(self, content=None):
        work = self.new_tab()
        state = work.state(replan_state.Replanning)
        state.follow(self.published)
        if content:
            replan_view.take_upload(state, "orders.csv", content)
        state.start()
        assert not state.error, state.error
        self._finish(work)
        assert state.result, state.error
        state.publish()
        assert not state.error, state.error

    def take(self, content):
        is_published = plans.current(self.database, time.time())
        (self.replan if is_published else self.publish)(content)
        return self.published.plan.to_dict()


class Inbox(Stored):
    def __init__(self, folder, settings, past=None):
        super().__init__(folder, settings, past)
        (self.folder / "in").mkdir()
        self.restart()

    def restart(self):
        self.inbox = unattended.Inbox(self.database, self.folder / "in")

    def look(self):
        """As it does for a minute, until now."""
        return [t.outcome for ago in (60, 0) for t in self.inbox.look(time.time() - ago)]

    def drop(self, content):
        (path := self.folder / "in" / "orders.csv").write_bytes(content)
        os.utime(path, (time.time(), time.time()))
        return self.look()

    def take(self, content):
        assert self.drop(content) == ["taken"]
        return self.published.plan.to_dict()


class Take(Stored):
    """`owbp take`."""

    def __init__(self, owbp, folder, settings, past=None):
        super().__init__(folder, settings, past)
        self.owbp = owbp

    def take(self, content):
        Path("orders.csv").write_bytes(content)
        os.utime("orders.csv", (time.time(), time.time()))
        assert self.database and self.owbp("take", "orders.csv").status == 0
        return self.published.plan.to_dict()


class Script:
    """`owbp plan --now`, and from then on with `--previous`."""

    def __init__(self, owbp, settings, past=None):
        self.owbp, self.flags = owbp, ["--settings", "site.toml", "--json"]
        Path("site.toml").write_text(settings.to_toml())
        if past:
            Path("past.csv").write_bytes(past)
            self.flags += ["--history", "past.csv"]

    def take(self, content):
        Path("orders.csv").write_bytes(content)
        previous = ["--previous", "plan.json"] if Path("plan.json").exists() else []
        now = f"{dt.datetime.fromtimestamp(time.time()):%H:%M}"
        printed = self.owbp("plan", "orders.csv", *self.flags, *previous, "--now", now).json
        Path("plan.json").write_text(json.dumps(printed))
        return printed
