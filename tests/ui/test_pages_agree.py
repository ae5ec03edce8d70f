import datetime as dt

import pytest

from owbp.store import Database, site
from tests.helpers import site as settings

pytestmark = pytest.mark.slow


def test_staffing_picks_ahead_where_the_open_day_does(dashboard, tmp_path):
    """Four hours' work comes from 05:30 and is cut off at 09:00: two pickers, or four who wait.

    With the day known, one picker would just do.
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
    site.save_settings(Database(), settings(day_end="10:00"))
    user = dashboard("/history")
    user.upload(tmp_path / "past.csv")
    user.sees("3 in use")
    user.go("Staffing")
    user.sees("will likely take 2 pickers a day: 8 paid hours in all")
    user.sees("Waiting for each cut-off would likely take 16 paid hours.")

    user.go("Orders")
    user.upload(tmp_path / "whole.csv")  # a day that is over expects no orders, and so waits
    user.make_plan()
    user.go("Staffing")
    user.sees("will likely take 4 pickers a day: 16 paid hours in all")

    user.go("Orders")
    user.upload(tmp_path / "morning.csv")
    user.make_plan()
    user.go("Staffing")
    user.sees("will likely take 2 pickers a day: 8 paid hours in all")
    user.sees("What-if starts from 4 paid hours a week.")
