import io

import openpyxl
import pytest
from playwright.sync_api import expect

from owbp import Settings
from tests.helpers import LATE_ORDERS, text


@pytest.fixture
def user(server, visit, tmp_path):
    """With a plan whose range is 120 minutes."""
    (orders := tmp_path / "orders.csv").write_bytes(
        text(LATE_ORDERS.replace("Lyon", "<b>Lyon</b>"))
    )
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    return user


def test_a_what_if_from_edit_to_export(user):
    user.go("What-if")
    user.fill("Docks", 1)
    user.click("Compare with the plan")
    user.sees("2 docks would do")
    user.fill("Docks", 4)
    user.choose("Trucks", "<b>Lyon</b>")
    user.choose("Cut-off", "2 hours earlier")
    user.fill("Name", "*Early* Lyon")
    user.click("Compare with the plan")
    user.sees("What moved: 1 order set")
    user.sees("<b>Lyon</b>: cut-off 2 hours earlier; 4 docks")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Download the comparison")))
    rows = list(book["Comparison"].iter_rows(min_row=4, max_row=5, values_only=True))
    assert rows == [(None, "Base", "*Early* Lyon"), ("Range (minutes)", 120, 0)]


def test_a_scenario_has_all_that_was_typed_into_its_form(user):
    user.go("What-if")
    user.choose("Trucks", "Metz")
    user.choose("Cut-off", "1 hour earlier")
    user.click("Move other trucks differently")
    expect(user.main.get_by_role("combobox", name="Departure")).to_have_count(2)
    user.fill("Docks", 5)
    user.unfold("Breaks and pace")
    user.type_in_table("scenario-rates", 0, "120", across=0.55)
    user.tab("Whom to call")
    user.tab("Scenarios")
    user.type_in_table("scenario-rates", 0, "2", across=0.9, enter=False)
    user.click("Compare with the plan")
    user.sees("lines per hour or minutes per line, not both")
    user.type_in_table("scenario-rates", 0, "", across=0.55, enter=False)
    user.click("Compare with the plan")
    user.sees(changes := "Metz: cut-off 1 hour earlier; 5 docks; All: 30 lines per hour")
    user.sees("Side by side")
    expect(docks := user.main.locator('input[aria-label="Docks"]')).to_have_value("")

    user.click("Edit")
    expect(docks).to_have_value("5")
    docks.fill("6")
    user.click("Compare with the plan")
    user.sees(changes.replace("5 docks", "6 docks"))


def test_a_table_keeps_its_rows_until_they_are_in_use(user):
    def use():
        user.main.locator(".st-key-use-shifts button").click()
        user.settle()

    user.go("Staffing")
    user.type_in_table("shifts", 0, "Early", across=0.2)
    user.type_in_table("shifts", 0, "06:00", across=0.4)
    use()
    user.sees("This table is not in use yet")
    user.type_in_table("shifts", 0, "10:00", across=0.6)
    user.fill("Currency", "CHF")
    user.tab("Typical day")
    user.tab("Pickers")
    use()
    user.unfold("Floaters")
    user.fill("At most, per shift", 2)
    user.click("Use these floaters")
    user.go("Settings")
    saved = Settings.load(user.download("Save these settings"))
    assert [(s.name, s.start, s.end) for s in saved.shifts] == [("Early", "06:00", "10:00")]
    assert (saved.currency, saved.floaters.pickers) == ("CHF", 2)


def test_taking_a_suggestion(user):
    user.go("What-if")
    user.tab("Whom to call")
    user.click("Find the best changes")
    user.sees("1. <b>Lyon</b>: cut-off 2 hours earlier, 09:00 → 07:00")
    user.click("Try it")
    user.sees("Side by side")
    user.click("Make this the plan")
    user.unfold("All figures")
    user.sees("Range (minutes)0before: 120")
    user.click("Undo the what-if")
    user.sees("Range (minutes)120")


def test_a_roster_and_a_typical_day(user):
    user.go("Staffing")
    user.fill("Cost of a picker per hour", 30)
    user.sees("Cost240")
    user.type_in_table("roster", 0, "1", across=0.8, enter=False)
    user.main.locator(".st-key-use-roster button").click()
    user.sees("The roster falls short by 60 minutes")
    user.go("Settings")
    assert Settings.load(user.download("Save these settings")).shifts[0].pickers == {"All": 1}

    user.go("Staffing")
    user.tab("Typical day")
    user.click("Eight weeks")
    user.sees("days that the forecast had not seen", timeout=120_000)
    user.click("Plan a typical Monday")
    user.sees("Click a bar for its checklist")
    user.sees("30 trucks")


def test_from_proposed_shifts_to_the_wall_and_advice_in_hours(server, visit, tmp_path):
    header, *rows = text(LATE_ORDERS).decode().split()
    days = [
        [
            row.replace(",0", f",2026-03-{day:02} 0").replace(",10", f",2026-03-{day:02} 10")
            for row in rows
        ]
        for day in (5, 12, 19)
    ]
    (tmp_path / "past.csv").write_text("\n".join([header, *days[0], *days[1]]))
    (tmp_path / "today.csv").write_text("\n".join([header, *days[2]]))
    user = visit(f"{server.url}/history")
    user.upload(tmp_path / "past.csv")
    user.sees("2 in use")
    user.go("Orders")
    user.upload(tmp_path / "today.csv")
    user.make_plan()
    user.go("Staffing")
    user.main.get_by_text("Propose shifts from the history").click()
    user.click("Propose shifts")
    user.sees("7 paid hours. That was enough on 2 of the history's 2 Thursdays")
    user.click("Use these shifts")
    user.tab("Pickers")
    user.sees("The roster covers every wave")
    user.sees("Paid hours7")
    user.sees("Who works where")
    user.go("What-if")
    user.tab("Whom to call")
    user.click("Find the best changes")
    user.sees("3 paid hours fewer a week")
    assert (
        "Advice"
        in openpyxl.load_workbook(io.BytesIO(user.download("Download the advice"))).sheetnames
    )
