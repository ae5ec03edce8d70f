import datetime as dt

import pytest

from owbp import InputError, Question
from owbp.planning import doubts_about_orders
from tests.helpers import sets_of, workday_of, xlsx


def departures(*cells, **changes):
    rows = [["Truck", "Departure"], *([f"T{n}", cell] for n, cell in enumerate(cells))]
    workday = workday_of(xlsx(rows), **changes)
    return workday.day.clocks(workday.trucks.sort_values("name").departure)


@pytest.mark.parametrize(
    "cell",
    [
        "14:30", "14:30:00", "2:30 PM", "2:30pm", "2.30 p.m.", "14h30", "14 h 30", "14u30", "14.30",
        "14,30", "14:30 Uhr", "1430", "143000", 1430, 143000, 14.3, 0.604166666, "0,6042",
        46085.604166, dt.time(14, 29, 59, 999_000), dt.timedelta(hours=14.5), "14.30.00",
        dt.datetime(1899, 12, 31, 14, 30), "mer. 4 mars 2026 à 14h30", "4. März 2026 14:30",
        "04-MAR-26 02.30.00 PM", "woensdag 4 maart 2026 om 14:30", "202603041430",
    ],
    ids=str,
)  # fmt: skip
def test_half_past_two(cell):
    assert departures(cell) == ["14:30"]


@pytest.mark.parametrize(
    "cell",
    ["00:00", "24:00", "12:00 AM", "2400", 0, 1, dt.timedelta(days=1), dt.datetime(1900, 1, 1)],
    ids=str,
)
def test_midnight(cell):
    assert departures(cell) == ["00:00"]


@pytest.mark.parametrize(
    ("cells", "clocks"),
    [
        ([30, 930, 1430], ["00:30", "09:30", "14:30"]),
        ([3000, 93000, 143000], ["00:30", "09:30", "14:30"]),
        ([9, 14], ["09:00", "14:00"]),
        ([14.5, 15.75], ["14:30", "15:45"]),
        ([14.5, 15.3], ["14:50", "15:30"]),
        (["12:15 PM", "12:15 AM"], ["12:15", "00:15"]),
    ],
)
def test_a_column_tells_what_its_numbers_mean(cells, clocks):
    assert departures(*cells) == clocks


def test_decimal_hours_are_asked_for_where_nothing_tells():
    with pytest.raises(Question, match="after the point"):
        departures(14.5, 16)
    assert departures(14.5, file={"decimal_hours": True}) == ["14:30"]


@pytest.mark.parametrize(
    "cell", ["49:00", "14:75", "13:00 PM", "31/02/2026 10:00", "ASAP", -3, True, 987654], ids=str
)
def test_what_is_no_time_stops_the_plan(cell):
    with pytest.raises(InputError, match=r"row 3, .*is not a date or time"):
        departures("15:00", cell)


def date_of(*dates, **changes):
    rows = "\n".join(f"Lyon,{date} 15:00" for date in dates)
    return workday_of(f"Truck,Departure\n{rows}", **changes).day.date.isoformat()


@pytest.mark.parametrize(
    ("dates", "planned"),
    [
        (["04/03/2026", "04/03/2026", "13/03/2026"], "2026-03-04"),
        (["04/03/2026", "04/03/2026", "04/13/2026"], "2026-04-03"),
        (["04/03/2026", "04/03/2026", "05/03/2026"], "2026-03-04"),
        (["04/03/2026", "04/03/2026", "04/04/2026"], "2026-04-03"),
        (["04.03.26"], "2026-03-04"),
    ],
)
def test_day_or_month_first_is_decided_per_file(dates, planned):
    assert date_of(*dates) == planned


@pytest.mark.parametrize("dates", [["01/02/2026", "03/04/2026"], ["13/01/2026", "01/13/2026"]])
def test_day_or_month_first_is_asked_for_without_evidence(dates):
    with pytest.raises(Question, match="day or the month"):
        date_of(*dates)


def test_dates_without_times_need_a_timetable():
    orders = "Truck,Ship date\nLyon,2026-03-04\nLyon,2026-03-04\nLyon,2026-03-05"
    with pytest.raises(InputError, match="Add it to the timetable"):
        sets_of(orders)
    run = {"truck": "Lyon", "departure": "15:00"}
    assert sets_of(orders, timetable=[run]) == [("Lyon", "All", 2, "06:00", "14:00")]


def lines(*cells, **changes):
    rows = "\n".join(f"T{n};{cell};15:00" for n, cell in enumerate(cells))
    return [row[2] for row in sets_of(f"Truck;Lines;Departure\n{rows}", **changes)]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1.234", "12"], [1234, 12]),
        (["1,234", "12"], [1234, 12]),
        (["1 234", "1'234"], [1234, 1234]),
        (["1.234,00", "1.500"], [1234, 1500]),
        (["2,5", "1,250"], [2.5, 1.25]),
        (["37,000", "8,000", "112,000"], [37, 8, 112]),
    ],
)
def test_decimal_and_thousands_marks(cells, numbers):
    assert lines(*cells) == numbers


def test_an_ambiguous_number_is_asked_for():
    with pytest.raises(Question, match=r"How many lines is 1.250") as caught:
        lines("1.250")
    assert list(caught.value.answers) == ["1250", "1.25"]
    assert lines("1.250", file={"decimal_mark": ","}) == [1250]


@pytest.mark.parametrize("cell", ["-3", "3-", "(3)", "many", "", "inf", "4500100123"])
def test_what_is_no_count_stops_the_plan(cell):
    with pytest.raises(InputError, match=r"Row 3, column B \(Lines\)"):
        lines("5", cell)


def test_names_that_differ_in_case_or_spacing_are_one_with_a_note():
    orders = (
        'Truck,Departure\nLyon 1,15:00\nLyon 1,15:00\nLYON\u00a01,15:00\n"Lyon 1 ",15:00'
        '\n="007",15:00\nLyon-1,15:00'
    )
    assert [(truck, n) for truck, _, n, *_ in sets_of(orders)] == [
        ("007", 1),
        ("Lyon 1", 4),
        ("Lyon-1", 1),
    ]
    case, spaces, alike, _ = doubts_about_orders(workday_of(orders))
    assert "letter case" in case and "outer spaces" in spaces and "Lyon 1 and Lyon-1" in alike


BRUSSELS = {"time_zone": "Europe/Brussels"}


@pytest.mark.parametrize(
    ("header", "cell", "changes"),
    [
        ("Departure", "2026-07-01T13:00:00Z", {}),
        ("Departure", "2026-07-01 09:00-04:00", {}),
        ("Departure (UTC)", "2026-07-01 13:00", {}),
        ("Departure", "2026-07-01 13:00", {"file": {"time_zone": "UTC"}}),
        ("Departure", "2026-07-01 15:00", {}),
    ],
)
def test_other_time_zones_become_local_time(header, cell, changes):
    assert sets_of(f"Truck,{header}\nLyon,{cell}", **BRUSSELS, **changes)[0][4] == "14:00"


def test_utc_without_a_time_zone_is_asked_about():
    with pytest.raises(Question, match="time zone"):
        sets_of("Truck,Departure\nLyon,2026-07-01T13:00:00Z")


NIGHT = {"day_start": "00:00", "day_end": "05:00", **BRUSSELS}


def test_the_short_night_has_no_wave_at_two():
    workday = workday_of("Truck,Departure\nLyon,2026-03-29 03:30", **NIGHT)
    assert workday.day.labels == ["00:00", "01:00", "03:00", "04:00"]
    assert list(workday.latest) == [1]


def test_the_long_night_has_two_waves_at_two():
    orders = "Truck,Departure\nA,2026-10-25T00:30Z\nB,2026-10-25T01:30Z\nC,2026-10-25T02:00Z"
    workday = workday_of(orders, **NIGHT)
    assert workday.day.labels == ["00:00", "01:00", "02:00", "02:00 (2nd)", "03:00", "04:00"]
    assert list(workday.latest) == [1, 2, 3]
