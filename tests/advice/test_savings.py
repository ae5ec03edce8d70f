import datetime as dt
from pathlib import Path

import openpyxl
import pytest

from owbp import InputError
from owbp.advice import Move, Scenario, days_to_try, find_savings
from owbp.planning import balance
from owbp.reports.savings import savings_dict
from owbp.runner import Runner
from owbp.store import plans, publishing
from owbp.store.database import Database
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_workday, site, workday_of


def asks(orders, **changes):
    savings = find_savings(
        days_to_try(workday_of(orders, **{"day_end": "10:00", **changes}), None), Runner()
    )
    printed = savings_dict(savings)
    return [
        (s["truck"], s["change"], s["minutes"], printed["paid_hours"] - s["paid_hours_after"])
        for s in printed["suggestions"]
    ]


def test_only_what_saves_hours_is_listed():
    assert sorted(asks(LATE_ORDERS)) == [("Lyon", "cutoff", -120, 4), ("Metz", "cutoff", -120, 4)]
    assert asks(FOUR_TRUCKS) == []


def test_a_truck_without_a_cutoff_is_not_asked_to_move_one():
    assert asks(LATE_ORDERS.replace("Cut-off", "Entered")) == []


def test_picking_ahead_splitting_and_moving_a_break():
    ahead = "Truck,Lines,Entered,Cut-off,Departure\n" + "\n".join(
        f"T{n},60,05:00,09:00,10:00" for n in range(4)
    )
    assert asks(ahead)[0] == (None, "pick_ahead", 0, 12)
    assert asks("Truck,Lines,Departure\nBig,240,10:00") == [(None, "split", 60, 12)]
    rush = "Truck,Lines,Cut-off,Departure\nLyon,60,07:00,08:00"
    assert (None, "break", -30, 4) in asks(rush, breaks=[{"start": "07:00", "minutes": 30}])


@pytest.mark.slow
def test_over_many_days_per_week_and_in_money(owbp):
    def day(number):
        date = dt.date(2026, 3, 2) + dt.timedelta(weeks=number // 5, days=number % 5)
        rows = [row.strip().split(",") for row in LATE_ORDERS.strip().splitlines()[1:]]
        return [
            f"{t},{n},{date} {c},{date} {d}"
            for t, n, c, d in rows
            if t != "Metz" or number not in (0, 1, 9)
        ]

    header = ["Truck,Lines,Cut-off,Departure"]
    Path("past.csv").write_text("\n".join(header + [row for n in range(9) for row in day(n)]))
    Path("today.csv").write_text("\n".join(header + day(9)))
    Path("site.toml").write_text(site(day_end="10:00", hourly_cost=30, currency="=EUR").to_toml())
    command = "advise", "today.csv", "--settings", "site.toml", "--history", "past.csv"
    printed = owbp(*command, "--goal", "crew", "--json", "--out", "advice.xlsx").json
    assert printed["paid_hours"] == pytest.approx(6.8) and len(printed["days"]) == 10
    assert {s["truck"] for s in printed["suggestions"]} == {"Lyon", "Metz"}
    assert printed["suggestions"][0]["hours_saved"] == [0, 0, 4, 4, 4, 4, 4, 4, 4, 0]
    said = (
        "14 paid hours fewer a week (worth 420 =EUR); from 12 to 20 in single weeks. It helps on 7"
        " of 10 days."
    )
    assert said in owbp(*command, "--goal", "crew").out
    head, best = openpyxl.load_workbook("advice.xlsx")["Advice"].iter_rows(min_row=4, max_row=5)
    assert (head[2].value, head[2].data_type, best[2].value) == ("=EUR saved a week", "s", 420)
    assert owbp(*command).status == 2


@pytest.mark.slow
def test_each_saving_is_there_when_both_days_are_solved_exactly():
    (day,) = days_to_try(random_workday(1), None)
    savings, before = find_savings([day], Runner(), 120), balance(day, method="exact")
    assert savings.found and savings.base[0].paid_hours == before.paid_hours
    for saving in savings.found[:3]:
        after = balance(saving.request.scenario(day).apply(day), method="exact")
        assert after.paid_hours <= saving.plans[0].paid_hours < before.paid_hours


def test_a_kept_scenario_applies_without_a_truck_that_does_not_run():
    workday = workday_of(LATE_ORDERS)
    scenario = Scenario(
        moves=[Move(trucks=["Oslo", "lyon"], cutoff=-60), Move(trucks=["Oslo"], departure=60)]
    )
    changed = scenario.apply(workday)
    assert list(changed.earliest - workday.earliest) == [0, 0, -1, 0]
    assert list(changed.latest) == list(workday.latest) and scenario.absent(workday) == ["Oslo"]


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            Scenario(moves=[Move(trucks=["Lyon"], cutoff=-120)]),
            "60 lines of Lyon would be picked before",
        ),
        (Scenario(volume=1.2), "not today's real lines"),
    ],
)
def test_lines_that_are_not_ordered_never_reach_the_floor(scenario, message):
    plan = balance(
        scenario.apply(workday_of(LATE_ORDERS.replace("Cut-off", "Entered"), day_end="10:00"))
    )
    with pytest.raises(InputError, match=message):
        publishing.publish(Database(), plan, dt.date(2026, 3, 4))
    assert plans.entries(Database()) == []
