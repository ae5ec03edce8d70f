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
    user.sees("Next week will likely take", timeout=120_000)  # its table moves what is below
    user.unfold("Propose shifts from the history")
    user.click("Propose shifts")
    user.sees("7 paid hours. That was enough on 2 of the history's 2 Thursdays")
    user.settle()
    user.click("Use these shifts")
    expect(user.page.get_by_text("In use for Thursdays")).to_be_visible()
    user.tab("Pickers")
    user.sees("The roster covers every wave")
    user.sees("Paid hours7")
    user.sees("Who works where")
    user.go("What-if")
    user.sees("None of 4 cut-offs could be later for free", timeout=90_000)
    book = openpyxl.load_workbook(io.BytesIO(user.download("Price list in Excel")))
    assert book["Prices"]["A1"].value == "Cut-offs, in paid hours a week"
