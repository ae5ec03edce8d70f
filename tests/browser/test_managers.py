import io

import openpyxl
import pytest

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
    user.click("Compare with the base")
    user.sees("2 docks would do")
    user.fill("Docks", 4)
    user.choose("Trucks", "<b>Lyon</b>")
    user.choose("Cut-off", "2 hours earlier")
    user.fill("Name", "*Early* Lyon")
    user.click("Compare with the base")
    user.sees("What moved: 1 order set")
    user.sees("<b>Lyon</b>: cut-off 2 hours earlier; 4 docks")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Download the comparison")))
    rows = list(book["Comparison"].iter_rows(min_row=4, max_row=5, values_only=True))
    assert rows == [(None, "Base", "*Early* Lyon"), ("Range (minutes)", 120, 0)]


def test_taking_a_suggestion(user):
    user.sees("can only be picked between 09:00 and 10:00")
    user.go("Whom to call")
    user.click("Find the best changes")
    user.sees("1. <b>Lyon</b>: cut-off 2 hours earlier, 09:00 → 07:00")
    user.click("Try it")
    user.sees("Side by side")
    user.click("Adopt as the plan")
    user.sees("Range (minutes)0before: 120")
    user.click("Undo these changes")
    user.sees("This plan is out of date")


def test_a_roster_and_a_typical_day(user):
    user.go("Staffing")
    user.fill("Cost of a picker per hour", 30)
    user.sees("Cost240")
    user.type_in_table("roster", 0, "1", across=0.8)
    user.sees("The roster falls short by 60 minutes")
    user.go("Settings")
    assert Settings.load(user.download("Save these settings")).shifts[0].pickers == {"All": 1}

    user.go("Typical day")
    user.click("Eight weeks")
    user.sees("days that the forecast had not seen", timeout=120_000)
    user.click("Plan this day")
    user.sees("30 trucks, 4 zones")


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
    user.click("Adopt these shifts")
    user.sees("The roster covers every wave")
    user.sees("Paid hours7")
    user.sees("Who works where")
    user.go("Whom to call")
    user.click("Find the best changes")
    user.sees("3 paid hours fewer a week")
    assert (
        "Advice"
        in openpyxl.load_workbook(io.BytesIO(user.download("Download the advice"))).sheetnames
    )
