import io

import openpyxl
from playwright.sync_api import expect

from owbp import Settings
from owbp.samples import NIGHT_SHIFT


def test_an_upload_leads_to_its_plan_and_one_more_click_to_the_workbook(server, visit):
    user = visit(server.url)
    user.upload(NIGHT_SHIFT.orders)
    user.sees("of 18 trucks", timeout=240_000)
    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))
    assert "Checklist Chilled" in book.sheetnames
    user.go("Orders")
    user.sees("Trucks18")
    expect(user.page.get_by_role("combobox", name="Zone")).to_be_hidden()


def test_missing_departures_are_asked_for_and_edits_survive(server, visit, tmp_path):
    (orders := tmp_path / "orders.csv").write_text("Truck,Lines\nLyon,60\nMetz,30\n")
    user = visit(server.url)
    user.upload(orders)
    user.sees("truck Lyon (1 row) has no departure time")
    user.go("Settings")
    user.type_in_table("timetable", 0, "15:00", 0.35)
    user.type_in_table("timetable", 1, "16:30", 0.35)
    user.main.locator('[class*="st-key-pace-Lines"] input').fill("120")
    user.sees("Go to the plan")
    user.go("Orders")
    user.go("Settings")
    saved = Settings.load(user.download("Download the settings"))
    assert [(run.truck, run.departure) for run in saved.timetable] == [
        ("Lyon", "15:00"),
        ("Metz", "16:30"),
    ]
    assert saved.minutes_per_line == {"All": 0.5}


def test_escape_in_an_answer_leaves_the_question(server, visit, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes("Truck;Departure\n上海;15:00".encode("gbk"))
    user = visit(server.url)
    user.upload(orders)
    user.sees("Which of these is spelled right?")
    box = user.page.get_by_role("combobox", name="Your answer")
    box.click()
    box.fill("GBK")
    for _ in range(3):
        user.page.keyboard.press("Escape")
    user.settle()
    expect(user.page.get_by_test_id("stException")).to_have_count(0)
    user.choose("Your answer", "上海")
    user.sees("1 truck, 1 zone", timeout=240_000)
    expect(user.page.get_by_test_id("stException")).to_have_count(0)


def test_a_timetable_is_pasted_from_a_spreadsheet(server, visit):
    user = visit(server.url)
    user.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    user.go("Settings")
    user.main.get_by_text("More columns").click()
    user.settle()
    rows = "Lyon\t7:30\t6:00\tMon-Fri\t01/04/2026\t30/09/2026\r\n007\t3:00 PM\r\nMetz\t16:30:00\r\n"
    user.page.evaluate("rows => navigator.clipboard.writeText(rows)", rows)
    table = user.main.locator('[class*="st-key-timetable"] [data-testid="stDataFrame"]').first
    table.click(position={"x": 70, "y": 52}, delay=50)
    user.settle()
    user.page.keyboard.press("Control+V")
    expect(table.locator("td", has_text="Metz")).to_be_attached()
    user.settle()
    runs = Settings.load(user.download("Download the settings")).timetable
    assert [(run.truck, run.departure, str(run.since)) for run in runs] == [
        ("Lyon", "07:30", "2026-04-01"),
        ("007", "15:00", "None"),
        ("Metz", "16:30", "None"),
    ]
