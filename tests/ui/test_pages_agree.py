import datetime as dt

import pytest

from owbp.store import Database, site
from tests.helpers import site as settings

pytestmark = pytest.mark.slow


def test_next_weeks_crew_does_not_depend_on_which_export_is_open(dashboard, tmp_path):
    """Four hours' work comes from 05:30 and is cut off at 09:00: two pickers, or six who wait.

    Three days say little of the volume, so both have some to spare.
    """

    def day(date):
        times = f"{date} 09:00,{date} 10:00"
        return [f"T{n % 4},{date:%d}-{n},10,{date} 0{5 + n // 8}:30,{times}" for n in range(24)]

    header, first = "Truck,Order,Lines,Entered,Cut-off,Departure", dt.date(2026, 3, 2)
    rows = [row for week in range(3) for row in day(first + dt.timedelta(weeks=week))]
    (tmp_path / "past.csv").write_text("\n".join([header, *rows]))
    today = day(first + dt.timedelta(weeks=3))
    (tmp_path / "whole.csv").write_text("\n".join([header, *today]))
    (tmp_path / "morning.csv").write_text("\n".join([header, *today[:8]]))
    site.save_settings(Database(), settings(day_end="10:00", variation={"day": 0, "order": 0}))
    user = dashboard("/history")
    user.upload(tmp_path / "past.csv")
    user.sees("3 in use")
    user.go("Staffing")
    user.sees("next week takes 2 pickers a day: 8 paid hours in all")

    user.go("Orders")
    user.upload(tmp_path / "whole.csv")  # a day that is over expects no orders, and so waits
    user.make_plan()
    user.go("Staffing")
    user.sees("next week takes 2 pickers a day: 8 paid hours in all")

    user.go("Orders")
    user.upload(tmp_path / "morning.csv")
    user.make_plan()
    user.go("Staffing")
    user.sees("next week takes 2 pickers a day: 8 paid hours in all")
