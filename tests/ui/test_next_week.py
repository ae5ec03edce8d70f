import datetime as dt
import io

import openpyxl
import pytest

from owbp.store import Database, site
from tests.helpers import site as settings

pytestmark = pytest.mark.slow


def test_from_a_history_to_next_weeks_crew_and_its_shifts(dashboard, tmp_path):
    """Two pickers' worth is due from 06:00 to 09:00, and one from 11:00 to 14:00."""
    site.save_settings(Database(), settings(day_end="14:00", variation={"day": 0, "order": 0}))
    monday = dt.date.today() + dt.timedelta(7 - dt.date.today().weekday())
    rows = [
        f"T{hour}-{n},<b>A</b>,60,{date} {hour:02}:00,{date} {hour + 1:02}:00"
        for date in (monday - dt.timedelta(weeks=weeks) for weeks in range(2, 7))
        for hour in (6, 7, 8, 11, 12, 13)
        for n in range(2 if hour < 9 else 1)
    ]
    (tmp_path / "past.csv").write_text("\n".join(["Truck,Zone,Lines,Cut-off,Departure", *rows]))
    user = dashboard("/history")
    user.upload(tmp_path / "past.csv")
    user.sees("5 in use")

    user.go("Staffing")
    assert user.open_tab == "Next week"
    user.sees("next week takes 2 pickers a day: 16 paid hours in all")
    user.sees(f"Mon {monday.day} {monday:%b}")
    user.sees("<b>A</b>")
    user.fill("Cost of a picker per hour", 30)
    user.sees("16 paid hours and 480 in all")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Download next week's crew")))
    assert book["List"]["A5"].value.date() == monday
    user.unfold("How would it have done?")
    user.sees("On 2 days that it had not seen, such a crew would have got")

    user.click("Propose shifts")
    user.sees("next week's crew takes 11 paid hours, against 16 on today's")
    user.tick("Allow gaps")
    user.click("Propose shifts")
    user.sees("next week's crew takes 9 paid hours")
    user.click("Use these shifts")
    user.sees("next week takes 3 pickers a day: 9 paid hours and 270 in all")
    user.sees("The crew has nobody on shift: 09:00–11:00 on Monday.")

    user.fill("Uplift (%)", 100)
    user.sees("next week takes 6 pickers a day: 18 paid hours")
    user.tab("What it is worth")
    user.sees("The proposed roster costs the same as ours")
    user.tab("Next week")
    user.click("Make this our roster")
    user.tab("What it is worth")
    user.sees("The proposed roster saves 14,040 a year")  # 9 hours at 30, on 52 Mondays
    user.tab("Next week")
    user.fill("Uplift (%)", 0)
    user.fill("Trucks on time (%)", 100)
    user.sees("ask for less than 100%")

    user.tab("Typical day")
    user.sees("Paid hours 9")
    user.click("Plan a typical Monday")
    user.sees("9 paid hours")
