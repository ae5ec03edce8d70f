"""On a day that runs from the inbox, the planning pages show the published plan."""

import re
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import Session
from tests.unattended.site import HEADER, Site, morning, order

PAGES = Path(__file__).parents[2] / "pages"
SHOWING = ["plan", "staffing"]


@pytest.fixture(autouse=True)
def without_links(monkeypatch):
    """A page that runs alone has no menu to link into."""
    monkeypatch.setattr(st, "page_link", lambda *_, **__: None)


@pytest.fixture
def site(monkeypatch):
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 2}}]
    site = Site(shifts=shifts)
    site.take("05:45", morning())
    site.take("08:10", [*morning(SO1="x", SO2="x"), *order("SO7", "Metz", 70, entered="08:00")])
    monkeypatch.setattr("time.time", lambda: site.now)
    return site


def drawn(name, session=None):
    page = AppTest.from_file(PAGES / f"{name}.py", default_timeout=120)
    if session:
        page.session_state["session"] = session
    assert not page.run().exception
    return page


def text(page):
    return " ".join(element.proto.body for element in page.get("html"))


def figures(page):
    return {metric.label: metric.value for metric in page.metric}


@pytest.mark.parametrize("name", SHOWING)
def test_the_page_names_the_version_and_offers_no_change_to_it(site, name):
    page = drawn(name)
    assert "This is the published plan" in text(page)
    assert "version 2, published automatically at 08:10" in text(page)
    assert "no orders" not in text(page)
    assert not [b.label for b in page.button if "plan" in b.label.lower() or "prove" in b.label]


def test_the_figures_are_those_of_past_days_without_the_hours_that_are_over(site):
    assert "This version planned: 2 pickers · 16 paid hours<" in text(drawn("published"))
    plan, staffing = (
        re.findall("<strong>(.*?)<", text(drawn(page))) for page in ("plan", "staffing")
    )
    assert plan[0] == "2 pickers" and plan[:4] == staffing[:4]
    assert 0 < float(plan[3].removesuffix(" paid hours")) < 16


def test_the_next_version_takes_its_place(site):
    page = drawn("plan")
    site.delay("Metz", 60)
    assert "version 3, published by lead" in text(page.run())


@pytest.mark.parametrize("name", SHOWING)
def test_orders_of_ones_own_come_first(site, name):
    content = "\n".join([HEADER, *morning()]).encode()
    page = drawn(name, Session(Draft(site.settings, "mine.csv", content)))
    assert "This is the published plan" not in text(page)


@pytest.mark.parametrize("name", SHOWING)
def test_with_nothing_published_the_page_asks_for_orders(name):
    assert "There are no orders yet" in text(drawn(name))


def test_a_page_that_needs_other_orders_does_not_deny_the_published_orders(site):
    said = text(drawn("what_if"))
    assert "needs earlier days" in said and "There is a published plan" in said
