"""What Floor and Status show of a running day."""

import time
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from owbp.store import floor
from tests.unattended.site import DATE, Site, order, unix

PAGES = Path(__file__).parents[2] / "pages"
ROWS = [r for n in range(3) for r in order(n, f"T{n}", 10, leaves=f"{7 + n:02}:00")]


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setenv("OWBP_OPEN_ACCESS", "yes")

    def draw(page, now):
        monkeypatch.setattr(time, "time", lambda: now)
        app = AppTest.from_file(PAGES / f"{page}.py", default_timeout=120).run()
        assert not app.exception
        return " ".join(element.proto.body for element in app.get("html"))

    return draw


@pytest.mark.parametrize(
    ("docks", "words"), [(3, "Next: 07:00–08:00"), (1, "Waiting for a dock: T1 from 07:00")]
)
def test_a_finished_tablet_shows_what_is_next_within_the_docks(shown, docks, words):
    site = Site(timetable=[], docks=docks)
    site.take("05:45", ROWS)
    site.now = unix("06:10")
    assert "T1" not in shown("floor", site.now)
    site.tick("T0")
    page = shown("floor", site.now)
    assert words in page and ("Next:" in page) == (docks > 1)


def test_the_next_morning_status_has_the_handover_note(shown):
    site = Site(timetable=[])
    site.take("05:45", ROWS)
    floor.mark(site.database, DATE, "note", "handover", "Gate <3> sticks", now=unix("13:50"))
    site.take("05:45", [row.replace("-17", "-18") for row in ROWS], days=1)
    page = shown("status", site.now)
    assert "Note for the next shift (Tuesday)" in page and "13:50: Gate &lt;3&gt; sticks" in page


def test_status_looks_up_the_trucks_of_the_day_before_and_a_tablet_does_not(shown, monkeypatch):
    site = Site(timetable=[])
    site.take("05:45", ROWS)
    asked = []
    monkeypatch.setattr(floor, "earlier_trucks", lambda *day: asked.append(day) or ())
    assert "T0" in shown("floor", unix("06:10")) and not asked
    shown("status", unix("06:10"))
    assert asked


def test_a_past_day_opens_on_what_happened(shown):
    site = Site(timetable=[])
    site.take("05:45", ROWS)
    site.tick("T2")
    page = shown("published", unix("09:00", days=1))
    assert "<strong>10 of 30 lines picked</strong> · <span>2 trucks late</span>" in page
    assert "T0 (07:00): 10 lines not picked." in page and "on time" not in page


def test_a_note_that_is_being_typed_outlasts_someone_elses(shown):
    site = Site(timetable=[])
    site.take("05:45", ROWS)
    shown("status", unix("17:00"))
    page = AppTest.from_file(PAGES / "status.py", default_timeout=120).run()
    box = page.text_area[0].id
    floor.mark(site.database, DATE, "note", "other", "Dock 2 is wet")
    assert page.run().text_area[0].id == box  # or the browser would empty it
    page.text_area[0].set_value("Gate 3 sticks")
    next(button for button in page.button if button.label == "Save the note").click().run()
    notes = floor.marks(site.database, DATE, "note").values()
    assert sorted(text for text, _ in notes) == ["Dock 2 is wet", "Gate 3 sticks"]
