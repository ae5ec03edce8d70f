import datetime as dt

import pytest

from owbp import InputError, Settings
from owbp.ui.day.timetable_view import _with_dates
from tests.helpers import FOUR_TRUCKS, text

pytestmark = pytest.mark.slow
TIMETABLE = b"""
[[timetable]]
truck = "Lyon"
departure = "09:00"
until = 2030-09-30
dock = true
"""


def saved(user):
    return Settings.load(user.download("Save these settings"))


def columns(user):
    return list(user.app.dataframe[0].value)


def test_rare_columns_unfold_and_those_with_values_stay(dashboard, tmp_path):
    (file := tmp_path / "site.toml").write_bytes(TIMETABLE)
    user = dashboard("settings")
    assert columns(user) == ["truck", "departure", "cutoff", "weekdays"]
    user.upload(file)
    assert columns(user)[4:] == ["until", "dock"]
    user.type_in_table("timetable", 0, "cutoff", "7:30")
    user.click("More columns")
    user.type_in_table("timetable", 0, "from", "2031-01-01")
    user.click("Fewer columns")
    user.sees("Lyon runs until 2030-09-30, which is before it starts on 2031-01-01")
    user.type_in_table("timetable", 0, "from", "1.4.2026")
    user.type_in_table("timetable", 0, "pick_day_before", "Yes")
    user.click("Fewer columns")
    assert columns(user)[4:] == ["from", "until", "pick_day_before", "dock"]
    assert saved(user) == Settings.load(
        TIMETABLE + b'cutoff = "07:30"\nfrom = 2026-04-01\npick_day_before = true'
    )


@pytest.mark.parametrize(
    ("since", "until"),
    [
        ("01/04/2026", "30/09/2026"),
        ("4/1/26", "9/30/26"),
        ("1.4.2026", "2026-09-30"),
        ("1-Apr-26", "30 September 2026"),
    ],
)
def test_dates_are_read_as_a_spreadsheet_shows_them(since, until):
    (row,) = _with_dates([{"truck": "Lyon", "from": since, "until": until}])
    assert (row["from"], row["until"]) == (dt.date(2026, 4, 1), dt.date(2026, 9, 30))


def test_a_date_with_two_meanings_is_refused():
    with pytest.raises(InputError, match=r"Lyon, From: .* Write 2026-01-04 or 2026-04-01"):
        _with_dates([{"truck": "Lyon", "from": "01/04/2026", "until": "2026-09-30"}])


def test_closed_dates_are_added_and_removed(dashboard):
    user, first = dashboard("settings"), dt.date.today() + dt.timedelta(10)
    days = [first + dt.timedelta(n) for n in (0, 1, 2, 7)]
    for chosen in ((days[0], days[2]), (days[3],)):
        user.find("date_input", "Closed on").set_value(chosen)
        user.click("Add as closed")
    listed = user.find("multiselect", "Closed dates")
    assert [option[:3] for option in listed.options] == [f"{day:%a}" for day in days]
    listed.unselect(days[1])
    user.run()
    assert saved(user).closed == (days[0], days[2], days[3])


def test_the_advanced_settings_of_zones_and_trucks(dashboard, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes(text(FOUR_TRUCKS))
    user = dashboard()
    user.upload(orders)
    user.go("Settings")
    user.fill("Hours ahead in A", 2.0)
    user.tick("Late orders wait")
    assert (saved(user).hours_ahead, saved(user).late_orders_wait) == ({"A": 2}, True)
    user.fill("Hours ahead in A", None)
    assert saved(user).hours_ahead == {}
