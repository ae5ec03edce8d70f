"""The dashboard without a browser or a server, which takes a fraction of the time.

It serves for what the pages say and do. Layout, charts, table editors, scripts, timers and input
that has not been sent yet need `tests/browser`.
"""

import html
import json
import re
from concurrent import futures

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.state.common import TESTING_KEY
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from owbp.ui.shell import job, kept_work
from owbp.ui.shell.navigation import PAGES, TAB, WORK
from owbp.ui.shell.server import ROUTER

MARKDOWN = ("markdown", "caption", "title", "header", "subheader", "error", "warning", "info")


def plain(markdown):
    return re.sub(r"\\(.)|\u2060", r"\1", markdown)


def words_of(element):
    if element.type == "html":
        tags = r"(?s)<(style|script).*?</\1>|<[^>]*>"
        return html.unescape(re.sub(tags, "", element.proto.body))
    if element.type in ("text", "toast"):
        return element.value
    if element.type == "plotly_chart":
        return element.proto.spec
    if element.type in MARKDOWN:
        return plain(element.value)
    label = plain(getattr(element, "label", ""))
    return label + element.value if element.type == "metric" else label


class User:
    """One person, with the verbs of the browser tests' user. Each waits for the page's jobs."""

    def __init__(self, jobs, downloads, address, query=None):
        self._jobs, self._downloads, self._edits = jobs, downloads, {}
        self._start(address, query or {})

    def _start(self, address, query):
        self.app = AppTest.from_file(ROUTER, default_timeout=240)
        self.app._page_hash = calc_hash(address.strip("/"))
        self.app.query_params.update(query)
        self.run()

    @property
    def address(self):
        """The page, and the rest of the address."""
        (name,) = (name for name, about in PAGES.items() if about[0] == self.title)
        return name.replace("_", "-"), dict(self.app.query_params) | self._lasting()

    @property
    def work(self):
        return self.app.session_state["session"]

    def refresh(self):
        address = self.address
        self.app.session_state["tab"].is_open = lambda: False
        self._start(*address)

    def open(self, address):
        """Refresh, but at another page."""
        self.app.session_state["tab"].is_open = lambda: False
        self._start(address, self._lasting())

    def duplicate(self):
        """A second tab with the same address."""
        self.app.session_state["tab"].is_open = lambda: True
        return User(self._jobs, self._downloads, *self.address)

    def _lasting(self):
        """The work that a script of the page would write into the address."""
        scripts = " ".join(each.proto.body for each in self.app.get("html"))
        return dict(re.findall(rf'owbpName\("({WORK})=(\w+)', scripts))

    def go(self, title):
        (name,) = (name for name, about in PAGES.items() if about[0] == title)
        self._switch(name.replace("_", "-"))
        assert self.title == title

    def _switch(self, path):
        self.app._page_hash = calc_hash(path)  # `switch_page` finds only pages that are files
        self.app.query_params.clear()
        self.run()

    def run(self):
        """Send what was entered. A progress bar's timer would run the page again, so this does."""
        drawn = {each.proto.id for each in self.app.dataframe}
        self._edits = {table: rows for table, rows in self._edits.items() if table in drawn}
        states = self.app._tree.get_widget_states()
        for table, rows in self._edits.items():
            edits = {"edited_rows": rows, "added_rows": [], "deleted_rows": []}
            states.widgets.add(id=table, string_value=json.dumps(edits))
        self.app._run(states)
        while not self.app.exception and self.app.get("progress") and self._buttons("Cancel"):
            futures.wait([each.outcome for each in self._jobs])
            self.app.run()
        assert not self.app.exception, self.app.exception

    @property
    def title(self):
        return self.app.title[0].value

    @property
    def open_tab(self):
        for block in self.app.main:
            if block.type == "tab_container":
                return block[block.proto.tab_container.default_tab_index].label
        return None

    @property
    def text(self):
        parts = [*self.app.main, *self.app._tree[2]]  # toasts and dialogs are apart
        return " ".join(" ".join(map(words_of, parts)).split())

    @property
    def dialog(self):
        return " ".join(
            each.proto.dialog.title for each in self.app._tree[2] if each.type == "dialog"
        )

    def sees(self, text):
        assert text in self.text, self.text

    def find(self, kind, label):
        found = [each for each in self.app.get(kind) if label in plain(each.label)]
        assert found, f"no {kind} {label!r} in: {self.text}"
        return min(found, key=lambda each: plain(each.label) != label)

    def _buttons(self, label):
        return [each for each in self.app.button if each.label == label]

    def _enter(self, widget, value):
        widget.set_value(value)
        if not widget.form_id:
            self.run()

    def click(self, label):
        self.find("button", label).click()
        self.run()

    def follow(self, label):
        self._switch(self.find("page_link", label).proto.page)

    def answer(self, words):
        """Press Choose beside these words."""
        rows = (each for each in self.app.main if each.type == "flex_container")
        *_, row = (r for r in rows if any(words in t.value for t in r.text) and len(r.button) == 1)
        row.button[0].click()
        self.run()

    def fill(self, label, value):
        kind = "text_input" if isinstance(value, str) else "number_input"
        self._enter(self.find(kind, label), value)

    def choose(self, label, option):
        box = self.find("selectbox", label)
        shown = next(each for each in box.options if option in each)
        self.app.session_state[TESTING_KEY][box.id] = str  # it is sent as it is shown
        self._enter(box, shown)

    def add(self, label, option):
        box = self.find("multiselect", label)
        self._enter(box, [*box.value, option])

    def tick(self, label):
        box = self.find("checkbox", label)
        assert not box.value
        self._enter(box, True)

    def untick(self, label):
        box = self.find("checkbox", label)
        assert box.value
        self._enter(box, False)

    def type_in_table(self, name, row, column, value):
        """In a form, the next click sends it."""
        (table,) = (each.proto for each in self.app.dataframe if f"-{name}-" in each.proto.id)
        self._edits.setdefault(table.id, {}).setdefault(row, {})[column] = value
        if not table.form_id:
            self.run()

    def tab(self, label):
        self.app.query_params[TAB] = self.app.session_state[TAB] = self.find("tab", label).label
        self.run()
        assert self.open_tab == label

    def unfold(self, title):
        """Only a `show.fold` needs it: what other folds and popovers hold is always there."""
        self.app.session_state[f"fold-{self.find('expander', title).label}"] = True
        self.run()

    def upload(self, path, number=0):
        self.app.file_uploader[number].upload(path.name, path.read_bytes())
        self.run()

    def download(self, label):
        button = self.find("download_button", label)
        assert not button.disabled
        content = self._downloads[button.proto.deferred_file_id]()
        return content.encode() if isinstance(content, str) else content

    def make_plan(self):
        if self.title != "Plan":
            self.go("Plan")
        self.sees("Click a bar for its checklist")

    def publish(self):
        self.make_plan()
        self.click("Publish to the floor")
        self.sees("This is the published plan")


def restart():
    """The server forgets all that it has in memory. Each tab then has to `refresh`."""
    kept_work._TABS.clear()
    kept_work._LATEST.clear()


@pytest.fixture
def dashboard(monkeypatch):
    """Opens an address as a new user. No job of theirs outlives the test."""
    jobs, downloads = [], {}
    start, offer = job.Job.__init__, MediaFileManager.add_deferred

    def note_job(self, work):
        start(self, work)
        jobs.append(self)

    def note_download(self, make, *given, **named):
        downloads[file := offer(self, make, *given, **named)] = make
        return file

    monkeypatch.setenv("OWBP_OPEN_ACCESS", "yes")
    monkeypatch.setattr(job.Job, "__init__", note_job)
    monkeypatch.setattr(MediaFileManager, "add_deferred", note_download)
    yield lambda address="", query=None: User(jobs, downloads, address, query)
    for each in jobs:
        each.cancel()
    futures.wait([each.outcome for each in jobs])
