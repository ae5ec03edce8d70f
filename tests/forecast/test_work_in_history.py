"""The history keeps what the minutes come from, so forecasts follow a new pace."""

import datetime as dt
from dataclasses import replace

import pytest

from owbp import api
from owbp.advice import JudgedDays
from owbp.forecast import History, read_history, typical_day, with_history
from owbp.reports.workbooks import typical_workbook
from owbp.store import Database, history
from tests.helpers import site

HEADER = "Order,Truck,Zone,Lines,Quantity,Standard,Entered,Departure"
# Order, zone, lines, units, minutes and entry time. Three orders come in the same minute.
DAY = [(1, "A", 2, 20, 7, "05:00"), (1, "B", 1, 10, 2, "05:00")]
DAY += [(number, "A", 1, 10, 3.5, "08:30") for number in (2, 3, 4)] + [(4, "B", 2, 20, 4, "08:30")]
PACE = {
    "minutes_per_order": {"A": 2},
    "minutes_per_line": {"A": 0.5, "B": 4},
    "minutes_per_unit": {"A": 0.1},
}
READ = {"day_end": "12:00", "columns.units": "Quantity"}
# Settings, and the minutes of the whole day and of what comes after 06:00.
CASES = [
    (PACE, 15.5 + 12, 10.5 + 8),
    (PACE | {"zone_groups": {"Floor": ["A", "B"]}}, 15.5 + 12, 10.5 + 8),
    ({"zone_groups": {"Floor": ["A", "B"]}, "minutes_per_order": {"Floor": 3}}, 20, 14),
    ({"columns.minutes": "Standard"}, 23.5, 14.5),
]


def export(days, until="24:00"):
    dates = [dt.date(2026, 2, 2) + dt.timedelta(weeks=n) for n in days]
    rows = [
        f"{date}-{order},Lyon,{zone},{lines},{units},{minutes},{date} {at},{date} 12:00"
        for date in dates
        for order, zone, lines, units, minutes, at in DAY
        if at <= until
    ]
    return "\n".join([HEADER, *rows]).encode()


def stored(changes):
    """Read before the site had a pace, and brought back from the database."""
    reading = {name: value for name, value in changes.items() if "minutes_per" not in name}
    history.add(
        Database(), read_history([("past", export(range(4)))], site(**READ, **reading)).days
    )
    return history.whole(Database()).under(site(**READ, **changes))


def expected_minutes(past):
    today = api.read_workday(export([4], "06:00"), past.settings)
    day = with_history(replace(today, timing=api.timing_of("06:00", today.day)), past)
    return day.minutes[~day.ordered].sum()


@pytest.mark.parametrize(("changes", "whole", "to_come"), CASES)
def test_stored_days_take_a_later_pace_in_forecasts_what_ifs_and_typical_days(
    changes, whole, to_come
):
    past = stored(changes)
    assert expected_minutes(past) == pytest.approx(to_come, rel=0.01)
    days = JudgedDays.of(api.read_workday(export([4]), past.settings), past)
    assert [day.minutes.sum() for day in days.workdays] == pytest.approx([whole] * 5)
    typical = api.read_workday(typical_workbook(typical_day(past, 0)), past.settings)
    assert typical.minutes.sum() == pytest.approx(whole)


def lines_only(day):
    return replace(day, entries=day.entries.drop(columns=day.entries.filter(like="line_").columns))


@pytest.mark.parametrize("old", [2, 4])
def test_days_with_lines_only_are_like_the_others_or_else_like_today(old):
    past = stored({"minutes_per_unit": {"A": 0.1, "B": 0.2}})
    days = (*map(lines_only, past.days[:old]), *past.days[old:])
    mixed = History(days, past.settings)
    assert expected_minutes(mixed) == pytest.approx(5 + 3 + 4, rel=0.01)
    assert any("without its units" in w or "without units" in w for w in mixed.warnings)


def test_a_site_that_counts_lines_gets_the_typical_day_that_it_always_had():
    past = read_history([("past", export(range(4)))], site(day_end="12:00"))
    day = api.read_workday(typical_workbook(typical_day(past, 0)), past.settings)
    assert set(day.origin.headers) == {"truck", "zone", "lines", "cutoff", "departure"}
