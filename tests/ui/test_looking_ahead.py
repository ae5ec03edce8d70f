import pytest

from owbp.store import Database, site
from tests.helpers import LATE_ORDERS, text

pytestmark = pytest.mark.slow


def test_from_proposed_shifts_to_the_wall_and_advice_in_hours(dashboard, tmp_path):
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
    user = dashboard("/history")
    user.upload(tmp_path / "past.csv")
    user.sees("2 in use")
    user.go("Orders")
    user.upload(tmp_path / "today.csv")
    user.make_plan()
    user.go("Staffing")
    user.sees("next week takes")
    user.choose("For", "Thursday")
    user.click("Propose shifts")
    user.sees("On these shifts, next week's crew takes")
    user.click("Use these shifts")
    assert {shift.weekdays for shift in site.load_settings(Database()).shifts} == {("Thursday",)}
    user.tab("Pickers")
    user.sees("our crew")
    user.sees("Who works where")
    user.go("What-if")
    user.sees("Your crew of")
    user.sees("over 2 days")


def test_a_typical_day_is_planned_from_a_made_up_history(dashboard, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes(text(LATE_ORDERS))
    user = dashboard()
    user.upload(orders)
    user.go("Staffing")
    user.tab("Typical day")
    user.click("Eight weeks")
    user.sees("days that the forecast had not seen")
    user.click("Plan a typical Monday")
    user.sees("Click a bar for its checklist")
    user.sees("30 trucks")
