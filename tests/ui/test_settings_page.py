import datetime as dt

import pytest

from owbp import InputError, Settings
from owbp.ui.day.timetable_view import _with_dates
from tests.helpers import FOUR_TRUCKS, text, xlsx

pytestmark = pytest.mark.slow
TIMETABLE = b"""
[[timetable]]
truck = "Lyon"
departure = "09:00"
until = 2030-09-30
dock = true
"""


def saved(user):
    return Settings.load(user.download("Download the settings"))


def columns(user):
    return list(user.app.dataframe[0].value)


def test_rare_columns_unfold_and_those_with_values_stay(dashboard, tmp_path):
    (file := tmp_path / "site.toml").write_bytes(TIMETABLE)
    user = dashboard("settings")
    assert columns(user) == ["truck", "departure", "cutoff", "weekdays"]
    user.upload(file)
    assert columns(user)[4:] == ["until", "dock"]
    user.type_in_table("timetable", 0, "cutoff", "7:30")
    user.find("toggle", "More columns").set_value(True)
    user.run()
    user.type_in_table("timetable", 0, "from", "2031-01-01")
    user.sees("Lyon runs until 2030-09-30, which is before it starts on 2031-01-01")
    user.type_in_table("timetable", 0, "from", "1.4.2026")
    user.type_in_table("timetable", 0, "pick_day_before", "Yes")
    user.find("toggle", "More columns").set_value(False)
    user.run()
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
    for label, day in (("Closed on", days[0]), ("And from", days[2]), ("Closed on", days[3])):
        user.find("date_input", label).set_value(day)
        user.run()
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


def opened(dashboard, folder, orders, settings):
    (folder / "orders.csv").write_bytes(text(orders))
    (folder / "site.toml").write_bytes(b'day_start = "06:00"\nday_end = "10:00"\n' + settings)
    user = dashboard("settings")
    user.upload(folder / "site.toml")
    user.go("Orders")
    user.upload(folder / "orders.csv")
    return user


def test_late_orders_can_be_told_to_wait(dashboard, tmp_path):
    orders = "Truck,Lines,Entered\nLyon,60,2020-03-17 06:00\nLyon,20,2020-03-17 08:00"
    user = opened(dashboard, tmp_path, orders, TIMETABLE + b'cutoff = "07:00"')
    user.make_plan()
    user.sees("1 row came after the cut-off")
    user.click("Let late orders wait for the next truck")
    user.sees("60 lines")
    assert "Let late orders wait" not in user.text
    user.go("Settings")
    assert saved(user).late_orders_wait


@pytest.mark.parametrize("page", ["Orders", "Plan"])
def test_different_cutoffs_of_one_truck_can_become_top_ups(dashboard, tmp_path, page):
    orders = """
        Truck,Lines,Cut-off date,Cut-off time,Departure
        Lyon,60,2020-03-17,06:00,2020-03-17 10:00
        Lyon,20,2020-03-17,09:00,2020-03-17 10:00
    """
    user = opened(dashboard, tmp_path, orders, b"")
    user.go(page)
    user.click("Pick each row from its own cut-off")
    user.make_plan()
    plan = user.app.session_state["session"].plan
    assert plan.workday.settings.columns.not_before == ("Cut-off date", "Cut-off time")
    assert plan.order_sets.earliest.tolist() == ["06:00", "09:00"]
    assert "its own cut-off" not in user.text


def test_the_files_timetable_is_shown_with_its_rare_columns(dashboard, tmp_path):
    runs = [
        ["Truck", "Departure", "Valid from", "Loading minutes"],
        ["Lyon", "15:00", "2020-01-01", 90],
        ["Metz", "16:00", None, None],
    ]
    rows = [["Truck", "Lines"], ["Lyon", 60], ["Metz", 30]]
    (orders := tmp_path / "orders.xlsx").write_bytes(xlsx(Orders=rows, Timetable=runs))
    user = dashboard()
    user.upload(orders)
    user.go("Settings")
    shown = user.app.dataframe[1].value.fillna("")
    assert shown[["Truck", "Departure", "From", "Loading"]].to_numpy().tolist() == [
        ["Lyon", "15:00", "2020-01-01", "90"],
        ["Metz", "16:00", "", ""],
    ]
    assert "Until" not in shown
