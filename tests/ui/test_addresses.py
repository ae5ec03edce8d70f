import json
from pathlib import Path

import pytest

import owbp
from owbp.day import current_date
from owbp.store import Database, publishing
from owbp.ui.shell.navigation import PAGES
from tests.browser.running_day import write_day

pytestmark = pytest.mark.slow

LEADS_TO = {
    "/replan": ("Status", "Replan"),
    "/advice": ("What-if", None),
    "/typical-day": ("Staffing", "Typical day"),
    "/replay": ("History", "Replay"),
    "/pace": ("History", "Pace"),
    "/pickers": ("Staffing", "Pickers"),
    "/worth": ("Staffing", "What it is worth"),
    "/checklists": ("Plan", None),
    "/export": ("Plan", None),
    "/orders": ("Orders", None),
    "/plan": ("Plan", None),
    "/settings": ("Settings", None),
    "/status": ("Status", "Today"),
    "/floor": ("Floor", None),
    "/published": ("Past days", None),
    "/what-if": ("What-if", None),
    "/staffing": ("Staffing", "Pickers"),
    "/history": ("History", "Days"),
}


def test_every_released_address_leads_to_its_place(dashboard, tmp_path):
    surfaces = (Path(__file__).parents[1] / "released").glob("*/surface.json")
    assert {page for s in surfaces for page in json.loads(s.read_text())["pages"]} <= {*LEADS_TO}
    orders, settings = write_day(tmp_path)
    plan = owbp.plan(orders, owbp.Settings.load(settings))
    date = current_date(plan.workday.settings)
    publishing.publish(Database(), plan, date)
    user = dashboard()
    user.click("Night shift")
    user.make_plan()
    for address, (title, tab) in LEADS_TO.items():
        user.open(address)
        assert user.title == title
        assert not tab or user.open_tab == tab


@pytest.mark.parametrize("name", PAGES)
def test_every_page_opened_first_says_what_to_do(dashboard, name):
    user = dashboard(name.replace("_", "-"))
    assert user.title == PAGES[name][0]
    assert user.app.get("page_link") or user.app.file_uploader
