import pytest

from owbp import InputError, Settings

VERSION_1 = """
version = 1
day_start = "6:00"
day_end = 22:00:00
docks = 12
[minutes_per_line]
"Étage 2" = 0.5
[[breaks]]
start = "12:00"
minutes = 30
[columns]
truck = "Route"
departure = ["Date", "Time"]
zones = ["A", "B"]
[keep]
"Work type" = ["Pick"]
[[timetable]]
truck = "007"
departure = "15:00"
cutoff = "11:00"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_opens_however_it_was_saved_and_saves_again(encoding):
    settings = Settings.load(VERSION_1.encode(encoding))
    assert (settings.day_start, settings.day_end, settings.docks) == ("06:00", "22:00", 12)
    assert settings.minutes_per_line == {"Étage 2": 0.5}
    assert settings.timetable[0].truck == "007"
    assert Settings.load(settings.to_toml().encode()) == settings


def test_every_problem_is_listed():
    document = (
        b'dock = 3\nday_start = "25:00"\n[[breaks]]\nminutes = 0\n[minutes_per_line]\nA = nan'
    )
    with pytest.raises(InputError) as caught:
        Settings.load(document)
    message = str(caught.value)
    assert len(caught.value.faults) == 5
    assert "Did you mean docks?" in message
    assert "25:00 is not a clock time" in message
    assert "breaks, entry 1, start: this is missing" in message


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (b"version = 99", "Update owbp"),
        (b"docks = = 3", "line 1"),
        (b"docks = true", "docks"),
        (b'time_zone = "Brussels"', "not a time zone"),
        (b"[columns]\ndocks = 3", "top of the file"),
    ],
)
def test_refusals(document, message):
    with pytest.raises(InputError, match=message):
        Settings.load(document)


CALENDAR_AND_TRUCKS = b"""
closed = [2026-12-25, "2026-12-24"]
late_orders_wait = true
hours_ahead = { Frozen = 2 }
truck_groups = { Parcels = ["National", "Locker"] }
columns = { not_before = "Available", dock = "Door" }
timetable_columns = { cutoff = "Last order", from = "Valid from", active = "Active" }
[[timetable]]
truck = "Lyon"
departure = "5:00 PM"
cutoff = "12:15 am"
from = 2026-04-01
until = "2026-09-30"
cutoff_days_before = 0
pick_day_before = false
lead_days = 2
loading_minutes = 0
dock = false
"""


def test_the_calendar_and_the_trucks_are_saved_as_they_were_loaded():
    settings = Settings.load(CALENDAR_AND_TRUCKS)
    (run,) = settings.timetable
    assert list(map(str, settings.closed)) == ["2026-12-24", "2026-12-25"]
    assert (run.departure, run.cutoff, str(run.since)) == ("17:00", "00:15", "2026-04-01")
    assert Settings.load(settings.to_toml().encode()) == settings
    assert settings.changed({"seed": 1}).changed({"seed": 0}) == settings


@pytest.mark.parametrize("fault", [{"cutoff": "13:00 PM"}, {"dock": "perhaps"}, {"lead_days": -1}])
def test_a_fault_in_the_timetable_names_the_truck(fault):
    with pytest.raises(InputError, match=rf"timetable, entry 2 \(Metz\), {next(iter(fault))}: "):
        Settings.checked({"timetable": [{"truck": "Lyon"}, {"truck": "Metz", **fault}]})
