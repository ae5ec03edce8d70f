import re

from playwright.sync_api import expect

from tests.browser.driver import TABLET
from tests.browser.quick_server import QuickServer
from tests.browser.running_day import write_day


def test_publish_tick_restart_and_replan(browser, visit, tmp_path):
    orders, settings = write_day(tmp_path)
    with QuickServer(tmp_path) as server:
        picker = visit(f"{server.url}/floor?zone=Pallets", TABLET)
        picker.sees("No plan has been published yet")
        lead = visit(server.url)
        lead.upload(orders)
        lead.go("Settings")
        lead.upload(settings)
        lead.publish()
        lead.go("Floor")
        lead.choose("Zone", "Pallets")

        picker.sees("0 of 1 done")
        picker.main.get_by_text("<b>Lyon</b>").click()
        expect(picker.main.get_by_text("SO1 (30 lines)")).to_be_visible()
        row = picker.main.locator('[class*="st-key-set-"]', has_text="<b>Lyon</b>")
        tick = row.get_by_role("button", name="Tick")
        tick.click()
        lead.sees("1 of 1 done")
        lead.button("Done").click()
        picker.sees("0 of 1 done")
        tick.click()
        picker.sees("1 of 1 done")
        expect(picker.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        picker.open(f"{server.url}/plan")
        picker.sees("This is the published plan")  # the other user's draft is not here

    with QuickServer(tmp_path) as server:
        picker = visit(f"{server.url}/floor?zone=Pallets", TABLET)
        picker.sees("1 of 1 done")
        lead = visit(f"{server.url}/status")
        lead.sees("Order sets done: 1 of 6")
        lead.tab("Replan")
        lead.unfold("Change a departure")
        lead.choose("Departure", "30 minutes later")
        lead.click("Replan from now")
        lead.sees("Choose the trucks")
        lead.choose("Departure", "No change")
        lead.click("Replan from now")
        lead.sees("Nothing would change")
        expect(lead.button("Publish these changes")).to_be_disabled()
        lead.choose("Order set", "Metz")
        lead.choose(
            "To wave", lead.page.get_by_role("combobox", name="To wave").input_value()[-5:] + "–"
        )
        lead.click("Move and pin")
        lead.sees("Released work stays")  # its one long order went to the floor a wave early

        leaves = orders.read_text().splitlines()[1][-5:]
        orders.write_text(f"{orders.read_text()}SO9,<b>Lyon</b>,Pallets,4,{leaves}\n")
        lead.upload(orders)
        lead.click("Replan from now")
        lead.sees("Order sets: 1 top-up.")
        picker.sees("1 of 1 done")
        lead.click("Publish these changes")
        picker.sees("<b>Lyon</b>, top-up")
        picker.sees("1 of 2 done")

        lead.upload(orders)
        lead.sees("This is the export of")

        lead.go("Past days")
        lead.click("Print")
        paper = lead.page.frame_locator("iframe").locator("article", has_text="Pallets")
        expect(paper).to_contain_text(
            re.compile(r"Version 2, published at \d\d:\d\d.*copy made at.*Dock", re.DOTALL)
        )
        expect(paper.locator("tr.done")).to_have_count(1)
        lead.page.keyboard.press("Escape")
        lead.click("Delete…")
        lead.click("Delete the whole day and its 1 tick")
        picker.sees("No plan has been published yet")


def test_a_damaged_database_is_explained_and_planning_still_works(browser, visit, tmp_path):
    (tmp_path / "owbp.sqlite3").write_bytes(damaged := b"not a database" * 99)
    with QuickServer(tmp_path) as server:
        user = visit(f"{server.url}/floor")
        user.sees("is damaged")
        user.go("Orders")
        user.click("Night shift")
        user.make_plan()
        user.sees("18 trucks")
    assert (tmp_path / "owbp.sqlite3").read_bytes() == damaged
