"""Nothing that was uploaded or typed goes missing."""

import datetime as dt

import pytest
from playwright.sync_api import expect

from owbp import Settings
from owbp.store import site
from owbp.store.database import Database
from tests.browser.quick_server import QuickServer
from tests.helpers import FOUR_TRUCKS, text


@pytest.fixture
def orders(tmp_path):
    (path := tmp_path / "monday.csv").write_bytes(text(FOUR_TRUCKS))
    return path


def field(user, label):
    return user.page.locator(f'input[aria-label="{label}"]')


def database(server):
    return Database(server.folder / "owbp.sqlite3")


def test_a_refresh_back_and_a_bookmark_bring_the_file_zone_and_hour(server, visit, tmp_path):
    (orders := tmp_path / "two.csv").write_text(
        "Truck,Zone,Lines,Cut-off,Departure\nLyon,A,60,06:00,10:00\nBonn,B,5,06:00,10:00"
    )
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    user.fill("Docks", 6)
    user.main.locator("[class*='st-key-plan-zone']").get_by_text("B", exact=True).click()
    user.settle()
    user.choose("Wave", "07:00–08:00")

    def is_back():
        user.sees("Trying 6 docks")
        expect(user.main.locator(".checklist h3")).to_have_text("B, 07:00–08:00")

    bookmark = user.page.url
    user.refresh()
    is_back()
    user.go("Settings")
    user.page.go_back()
    is_back()
    other = user.new_tab(bookmark)
    other.fill("Docks", 7)
    other.go("Orders")
    other.click("Night shift")
    user.refresh()
    is_back()
    user.new_tab(f"{server.url}/plan").sees("There are no orders yet")
    user.open(f"{server.url}/settings")
    user.sees("Trying 6 docks")
    user.open(bookmark)
    is_back()


def test_a_tab_that_the_server_forgot_gets_its_work_back(visit, orders, tmp_path):
    with QuickServer(tmp_path, "--server.disconnectedSessionTTL", "0") as server:
        user = visit(server.url)
        user.upload(orders)
        user.make_plan()
        user.page.evaluate("window.old = window.line, window.line.close()")
        user.page.wait_for_function("window.line !== window.old")
        user.settle()
        user.go("Orders")
        user.sees("monday.csv")


def test_a_stale_tab_asks_before_it_replaces_a_newer_value(server, visit):
    user = visit(f"{server.url}/settings")
    site.save_settings(database(server), Settings(docks=9, loading_minutes=10))
    user.fill("Docks", 6)
    expect(user.page.get_by_role("dialog")).to_contain_text("The site now has9 docks")
    assert site.load_settings(database(server)).docks == 9
    user.click("Replace it")
    expect(field(user, "Docks")).to_have_value("6")
    assert site.load_settings(database(server)) == Settings(docks=6, loading_minutes=10)


def test_a_cell_that_is_still_being_typed_in_is_saved_on_leaving_the_page(server, visit):
    user = visit(f"{server.url}/settings")
    user.type_in_table("timetable", 0, "Lyon", across=0.15)
    user.type_in_table("timetable", 0, "1230", across=0.4, enter=False)
    user.go("Orders")
    (run,) = site.load_settings(database(server)).timetable
    assert (run.truck, run.departure) == ("Lyon", "12:30")


def test_a_closed_date_that_was_just_typed_is_saved_on_leaving_the_page(server, visit):
    user, date = visit(f"{server.url}/settings"), dt.date.today() + dt.timedelta(40)
    user.main.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
    user.page.keyboard.type(f"{date:%Y%m%d}")
    user.go("Orders")
    assert site.load_settings(database(server)).closed == (date,)


def test_typing_goes_on_after_someone_else_has_changed_another_row(server, visit):
    def timetable(*departures):
        runs = [{"truck": f"T{n}", "departure": at} for n, at in enumerate(departures)]
        return Settings.checked({"timetable": runs})

    site.save_settings(database(server), timetable("10:00", "10:00", "10:00"))
    user = visit(f"{server.url}/settings")
    site.save_settings(database(server), timetable("10:00", "10:00", "15:00"))
    user.type_in_table("timetable", 0, "1100", across=0.4)
    user.sees("Others have changed this table too")
    user.page.keyboard.press("1")
    expect(user.page.locator(".gdg-input")).to_be_focused()
    user.page.locator(".gdg-input").fill("1200")
    user.settle()
    user.page.keyboard.press("Enter")
    user.sees("T1 (leaving 12:00)")
    assert site.load_settings(database(server)) == timetable("11:00", "12:00", "15:00")


def test_a_decimal_comma_is_a_decimal_point(server, visit, orders):
    shift = {"name": "Day", "start": "06:00", "end": "10:00"}
    site.save_settings(database(server), Settings.checked({"shifts": [shift]}))
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    user.go("Staffing")
    field(user, "Cost of a picker per hour").press_sequentially("28,50\n")
    user.settle()
    user.type_in_table("shifts", 0, "", across=0.9, enter=False)
    user.page.keyboard.type("32,5\n", delay=50)
    user.go("Settings")
    saved = site.load_settings(database(server))
    assert (saved.hourly_cost, saved.shifts[0].hourly_cost) == (28.5, 32.5)


def test_the_docks_show_on_each_page_and_back_brings_the_earlier_file(server, visit, orders):
    site.save_settings(database(server), Settings(docks=6))
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    for page in ("Settings", "Plan"):
        user.go(page)
        expect(field(user, "Docks")).to_have_value("6")
    user.go("Orders")
    user.click("Night shift")
    user.sees("18 trucks")
    user.page.go_back()
    while "/plan" not in user.page.url:
        user.settle()
        user.page.go_back()
    user.sees("4 trucks, 1 zone")


def restart(server, user):
    user.page.evaluate("window.old = window.line")
    server.restart()
    user.page.wait_for_function("window.line !== window.old", timeout=90_000)
    user.settle()


def test_the_first_upload_to_a_cold_server_counts(cold_server, visit, orders):
    server = cold_server
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    user.go("Orders")
    restart(server, user)
    user.upload(orders.rename(orders.with_name("tuesday.csv")))
    user.sees("4 trucks, 1 zone", timeout=240_000)
    user.go("Orders")
    user.sees("tuesday.csv")


def test_after_a_restart_a_tab_shows_what_holds_and_takes_the_first_edit(cold_server, visit):
    server = cold_server
    user = visit(f"{server.url}/settings")
    user.fill("Docks", 6)
    restart(server, user)
    expect(field(user, "Docks")).to_have_value("6")
    user.fill("Loading time (minutes)", 20)
    assert site.load_settings(database(server)) == Settings(docks=6, loading_minutes=20)


def test_a_click_acts_on_what_was_just_typed(server, visit, orders):
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    user.go("Settings")
    pace = user.main.locator('[class*="st-key-pace-Lines"] input')

    def saved():
        return Settings.load(user.download("Download the settings"))

    pace.fill("120")
    assert saved().minutes_per_line == {"A": 0.5}
    field(user, "Docks").fill("6")
    assert saved().docks == 6
    user.main.get_by_test_id("stTimeInput").first.get_by_role("spinbutton").first.click()
    user.page.keyboard.type("0400")
    assert saved().day_start == "04:00"

    pace.fill("240")
    user.click("Add a break")
    assert site.load_settings(database(server)).minutes_per_line == {"A": 0.25}

    pace.fill("30")
    user.make_plan()
    user.go("Settings")
    assert saved().minutes_per_line == {"A": 2}


HOLDING_SOCKET = """window.WebSocket = class extends WebSocket {
  constructor(...given) {
    super(...given);
    this.addEventListener("message", (event) => {
      if (!window.held) return;
      window.held.push(event.data);
      event.stopImmediatePropagation();
    });
  }
}"""
LET_GO = """() => {
  const held = window.held;
  window.held = null;
  for (const data of held) window.line.dispatchEvent(new MessageEvent("message", {data}));
}"""


def test_an_undo_holds_though_the_next_click_comes_before_its_answer(server, visit, orders):
    user = visit(server.url, script=HOLDING_SOCKET)
    user.upload(orders)
    user.make_plan()
    user.fill("Docks", 6)
    user.sees("of 6 docks")
    user.page.evaluate("window.held = []")
    user.button("Undo").click()
    user.settle()  # the server has answered, and so has forgotten the old controls
    user.main.get_by_text("Fewest pickers").click()
    user.page.evaluate(LET_GO)
    user.sees("Fewest pickers")
    user.make_plan()
    user.click("Keep for the site")
    assert site.load_settings(database(server)) == Settings(goal="crew")


@pytest.mark.parametrize("page", ["Plan", "Settings"])
def test_the_cursor_stays_while_a_first_pace_of_three_parts_is_typed(server, visit, orders, page):
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    user.click("Pace: a guess") if page == "Plan" else user.go(page)
    user.page.get_by_text("By order, line and unit").click()
    field(user, "A: per order").click()
    for number in ("2", "0.5", "0.1"):
        user.page.keyboard.press("Control+A")
        user.page.keyboard.type(number)
        user.page.keyboard.press("Tab")
        user.settle()
    for term, number in (("order", "2"), ("line", "0.5"), ("unit", "0.1")):
        expect(field(user, f"A: per {term}")).to_have_value(number)
