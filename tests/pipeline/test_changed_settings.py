"""A replan without new orders searches again only if a setting that shaped the plan has changed."""

import json
from pathlib import Path

import pytest

from tests.helpers import text

ORDERS = """
    Truck,Zone,Lines,Departure
    Lyon,A,110,10:00
    Ghent,B,110,10:00
    Metz,C,50,10:00
"""
FLOATERS = "[floaters]\npickers = 1\n"
SHIFT = '[[shifts]]\nname = "Day"\nstart = "06:00"\nend = "10:00"\n'


@pytest.fixture
def searches_again(owbp):
    def plan(settings, *flags):
        Path("site.toml").write_text(f'day_start = "06:00"\nday_end = "10:00"\n{settings}')
        return owbp("plan", "orders.csv", "--settings", "site.toml", "--json", *flags).json

    def run(before, after, goal="range", *, as_released=False):
        Path("orders.csv").write_bytes(text(ORDERS))
        printed = plan(before, "--goal", goal)
        if as_released:
            del printed["rules"]["settings"]
        Path("plan.json").write_text(json.dumps(printed))
        again = plan(after, "--goal", goal, "--previous", "plan.json", "--now", "05:00")
        return again["method"] is not None

    return run


@pytest.mark.parametrize("goal", ["range", "crew"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", FLOATERS),
        (FLOATERS, FLOATERS + 'zones = ["A", "B"]'),
        (FLOATERS, FLOATERS + "pace = 0.5"),
        (FLOATERS, FLOATERS + "change_minutes = 30"),
        ("", SHIFT.replace("06:00", "07:00")),
    ],
)
def test_changed_floaters_and_shifts_are_news(searches_again, before, after, goal):
    assert searches_again(before, after, goal)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (FLOATERS + SHIFT, FLOATERS + SHIFT),
        ("", SHIFT + "pickers = {A = 3}"),
        (SHIFT, 'hourly_cost = 30\ncurrency = "EUR"\n' + SHIFT + "hourly_cost = 40"),
        (SHIFT, SHIFT + SHIFT.replace("06:00", "08:00") + 'weekdays = ["Saturday"]'),
        ("", "[floaters]\npace = 0.5"),
    ],
)
def test_what_has_no_say_today_is_no_news(searches_again, before, after):
    assert not searches_again(before, after)


def test_a_plan_that_an_earlier_release_printed_stays(searches_again):
    assert not searches_again(FLOATERS + SHIFT, FLOATERS + SHIFT, "crew", as_released=True)
