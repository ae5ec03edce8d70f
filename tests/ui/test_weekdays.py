import pytest

from owbp import Settings
from tests.helpers import text

pytestmark = pytest.mark.slow


def test_fridays_orders_go_to_the_next_working_day(dashboard, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes(
        text("Truck,Entered\nLyon,2026-03-20 18:00\nMetz,2026-03-20 18:30")
    )
    user = dashboard()
    user.upload(orders)
    user.sees("has no departure time")
    user.go("Settings")
    user.type_in_table("timetable", 0, "departure", "15:00")
    user.type_in_table("timetable", 1, "departure", "16:30")
    user.go("Orders")
    user.sees("Saturday 21 March 2026 is a guess")

    user.go("Settings")
    user.type_in_table("timetable", 1, "weekdays", "tue-thu")
    (days,) = (each for each in user.app.button_group if each.key.startswith("working_days"))
    days.select("Monday").select("Tuesday")
    user.run()
    user.go("Orders")
    user.sees("Day to plan: Monday 23 March 2026")
    user.sees("Metz (Tuesday, not Monday)")
    user.go("Settings")
    saved = Settings.load(user.download("Download the settings"))
    assert saved.timetable[1].weekdays == ("Tuesday", "Wednesday", "Thursday")
    assert saved.working_days == ("Monday", "Tuesday")
