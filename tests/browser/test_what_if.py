import pytest
from playwright.sync_api import expect

from tests.advice.asking import ROOMY
from tests.browser.driver import LAPTOP, TABLET
from tests.helpers import text

MANY = "".join(f"\nT{number},1,07:00,08:00" for number in range(12))


@pytest.fixture
def open_what_if(server, visit, tmp_path):
    orders = text(ROOMY.replace("Lyon", "<b>Lyon</b>").replace("50", "30")).decode().strip()
    (file := tmp_path / "orders.csv").write_text(orders + MANY)

    def opened(size=LAPTOP):
        user = visit(server.url, size)
        user.upload(file)
        user.make_plan()
        user.open(f"{server.url}/what-if")
        user.sees("of trucks away on time", timeout=120_000)
        user.wait_for_what_if()
        return user

    return opened


def press_on_arriving(user, bar):
    """As a hand does: the button goes down while the mouse still moves, and stays for a moment."""
    box, mouse = bar.bounding_box(), user.page.mouse
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x - 5, y, steps=5)
    mouse.click(x, y, delay=150)


@pytest.mark.parametrize("size", [LAPTOP, TABLET])
def test_from_a_click_on_the_clock_to_something_to_hand_over(open_what_if, size):
    user = open_what_if(size)
    user.choose("Find a truck", "Lyon")
    user.wait_for_what_if()
    seven = user.main.locator(".st-key-clock .bars .point").nth(2)  # after 04:00 and 05:00
    seven.tap(force=True) if size == TABLET else press_on_arriving(user, seven)
    said = "<b>Lyon</b>'s cut-off at 07:00 instead of 06:00? Yes"
    expect(verdict := user.main.locator(".st-key-verdict .notice")).to_contain_text(said)
    user.wait_for_what_if()
    user.page.get_by_role("button", name="Clear value").click()
    user.wait_for_what_if()
    expect(verdict).to_be_in_viewport(ratio=1)
    expect(user.main.locator(".st-key-what-if-waves")).to_be_in_viewport(ratio=0.95)
    user.page.get_by_test_id("stPopoverButton").filter(has_text="Print").first.click()
    expect(user.page.frame_locator("iframe").last.locator("h2")).to_contain_text(said)


def test_an_answer_has_all_that_was_typed_into_the_form(open_what_if):
    user = open_what_if()
    user.click("More to try")
    user.choose("Trucks", "Metz")
    user.choose("Cut-off", "1 hour earlier")
    user.click("Move other trucks differently")
    expect(user.page.get_by_role("combobox", name="Departure")).to_have_count(2)
    user.tab("Breaks, pace")
    user.type_in_table("what-if-rates", 0, "120", across=0.4)
    user.click("Try this too")
    said = "Metz's cut-off at 08:00 instead of 09:00 and a pace of 120 lines an hour in All? Yes"
    user.sees(said)
    user.refresh()
    user.sees(said)
