import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import LAPTOP, TABLET
from tests.helpers import LATE_ORDERS, text

ASK = "What would it cost?"
CUTOFF, DEPARTURE = 0.5, 0.7  # how far across the timetable they are


@pytest.fixture
def open_what_if(server, visit, tmp_path):
    """One picker does the day if Lyon or Metz can be picked at 07:00. As it is, it takes two."""
    (orders := tmp_path / "orders.csv").write_bytes(
        text(LATE_ORDERS.replace("Lyon", "<b>Lyon</b>"))
    )

    def opened(size=LAPTOP):
        user = visit(server.url, size)
        user.upload(orders)
        user.make_plan()
        user.open(f"{server.url}/what-if")
        user.sees("could be later for free", timeout=120_000)
        user.settle()
        return user

    return opened


@pytest.mark.parametrize("size", [LAPTOP, TABLET])
def test_from_a_time_in_the_timetable_to_something_to_hand_over(open_what_if, size):
    user = open_what_if(size)
    user.type_in_table("what-if-timetable", 2, "7:00", CUTOFF, enter=False)
    user.click(ASK)
    said = "<b>Lyon</b>'s cut-off at 07:00 instead of 09:00 saves 4 paid hours on this day."
    expect(verdict := user.main.locator(".st-key-verdict .lead")).to_have_text(said)
    expect(verdict).to_be_in_viewport(ratio=1)
    user.sees("That is for one day only")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))
    assert book["Comparison"]["A2"].value == said
    user.page.get_by_test_id("stPopoverButton").filter(has_text="Print").first.click()
    expect(user.page.frame_locator("iframe").last.locator("h2")).to_have_text(said)


def test_what_cannot_be_planned_is_explained_and_the_others_stay(open_what_if):
    user = open_what_if()
    user.type_in_table("what-if-timetable", 3, "half six", DEPARTURE)
    user.click(ASK)
    user.sees('Metz, departure: "half six" is not a clock time')
    user.click("Clear")
    user.tab("Volume, docks")
    user.fill("Volume (% of now)", 150)
    user.click(ASK)
    user.sees("50% more volume costs 4 paid hours")
    user.tab("Volume, docks")
    expect(user.main.locator('input[aria-label="Volume (% of now)"]')).to_have_value("100")
    user.fill("Docks", 1)
    user.click(ASK)
    user.sees("2 trucks are due at 1 dock: <b>Lyon</b> and Metz")
    user.sees("50% more volumeIt costs 4 paid hours")
    user.click("Change it")
    user.fill("Docks", 3)
    user.click(ASK)
    user.sees("Having 3 docks instead of no limit has no effect")


def test_an_answer_has_all_that_was_typed_into_the_form(open_what_if):
    user = open_what_if()
    user.tab("Several")
    user.choose("Trucks", "Metz")
    user.choose("Cut-off", "1 hour earlier")
    user.click("Move other trucks differently")
    expect(user.main.get_by_role("combobox", name="Departure")).to_have_count(2)
    user.tab("Breaks, pace")
    user.type_in_table("what-if-rates", 0, "120", across=0.4)
    user.click(ASK)
    said = "Metz's cut-off at 08:00 instead of 09:00 and a pace of 120 lines an hour in All"
    user.sees(f"{said} together save 4 paid hours")
    user.refresh()
    user.sees(f"{said} together save 4 paid hours")


def test_from_the_price_list_to_the_plan_and_back(open_what_if):
    user = open_what_if()
    user.main.get_by_test_id("stDataFrame").locator("visible=true").last.click(
        position={"x": 16, "y": 52 + 35 * 3}, delay=50
    )
    user.click("Try Metz at 08:00")
    user.sees("Metz's cut-off at 07:00 instead of 09:00 saves 4 paid hours")
    user.click("Change it")
    user.choose("Cut-off", "2 hours earlier")
    user.click(ASK)
    user.sees("That is for one day only")
    user.click("Try it on Plan")
    user.sees("Click a bar for its checklist")
    user.unfold("All figures")
    user.sees("Range (minutes)0before: 120")
    user.click("Undo")
    user.sees("Range (minutes)120")
