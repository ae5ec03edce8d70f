"""The menu, the tabs, and the addresses that lead to them."""

import pytest
from playwright.sync_api import expect

import owbp
from owbp.day import current_date
from owbp.store import Database, publishing
from tests.browser.running_day import write_day


def publish(server, folder):
    orders, settings = write_day(folder)
    plan = owbp.plan(orders, owbp.Settings.load(settings))
    date = current_date(plan.workday.settings)
    publishing.publish(Database(server.folder / "owbp.sqlite3"), plan, date)
    return orders


def is_on(user, title, tab):
    expect(user.page.locator("h1")).to_have_text(title)
    if tab:
        expect(user.page.get_by_role("tab", selected=True)).to_have_text(tab)


def test_the_first_address_that_a_server_gets_leads_to_its_place(cold_server, visit, tmp_path):
    """`tests/ui/test_addresses.py` tries all the others."""
    publish(cold_server, tmp_path)
    user = visit(f"{cold_server.url}/replan")
    is_on(user, "Status", "Replan")
    user.open(f"{cold_server.url}/typical-day")
    is_on(user, "Staffing", "Typical day")


def test_the_menu_has_six_pages_until_something_is_published(server, visit, tmp_path):
    user = visit(server.url)
    menu = user.page.get_by_test_id("stSidebarNavLink")
    first, last = ["Orders", "Plan", "Settings"], ["What-if", "Staffing", "History"]
    expect(menu).to_have_count(6)
    expect(menu).to_contain_text([*first, *last])
    user.open(f"{server.url}/replan")
    user.sees("No plan has been published yet")
    publish(server, tmp_path)
    user.go("History")
    expect(menu).to_have_count(9)
    expect(menu).to_contain_text([*first, "Status", "Floor", "Past days", *last])


def test_a_tab_is_in_the_address_and_not_taken_to_other_pages(server, visit, tmp_path):
    publish(server, tmp_path)
    user = visit(f"{server.url}/history")
    user.tab("Replay")
    expect(user.page).to_have_url(f"{server.url}/history?view=Replay")
    user.go("Staffing")
    is_on(user, "Staffing", "Pickers")
    user.main.get_by_role("link", name="Replan").click()
    is_on(user, "Status", "Replan")


@pytest.mark.parametrize("then", ["the other tab", "an upload"])
def test_what_is_typed_for_a_replan_stays(server, visit, tmp_path, then):
    orders = publish(server, tmp_path)
    user = visit(f"{server.url}/replan")
    user.unfold("Change a departure")
    user.choose("Trucks", "Metz")
    user.choose("Departure", "30 minutes later")
    user.fill("Docks", 7)
    user.unfold("Who is there")
    user.type_in_table("replan-crew", 0, "4", across=0.8)
    if then == "an upload":
        orders.write_text(orders.read_text().replace("Bonn,Pallets,30", "Bonn,Pallets,31"))
        user.upload(orders)
    else:
        user.tab("Today")
        visit(f"{server.url}/floor").click("Tick")
        user.sees("Order sets done: 1 of 6")  # its timer has run
        user.tab("Replan")
    user.click("Replan from now")
    user.sees("Metz leaves at")
    user.sees("Docks: 7 instead of no limit")
    user.sees("Who is there: 4 in")
    expect(user.main.locator('input[aria-label="Docks"]')).to_have_value("7")
