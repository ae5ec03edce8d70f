import datetime as dt
from pathlib import Path

import openpyxl
import pytest

from owbp.advice import Adviser, IdealCrew, JudgedDays
from owbp.advice.changes import what_if_for
from owbp.planning import balance
from owbp.reports.what_if.savings import Savings, savings_dict
from owbp.runner import Runner
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_workday, site, workday_of


def savings_of(days, most_minutes=240):
    planned = IdealCrew(days).planned(Runner())
    found = Adviser(planned, days.settings).ranked(Runner(), most_minutes)
    return Savings(days, [day.plan for day in planned], found)


def asks(orders, **changes):
    days = JudgedDays.of(workday_of(orders, **{"day_end": "10:00", **changes}))
    printed = savings_dict(savings_of(days))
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
    assert asks("Truck,Lines,Departure\nBig,240,10:00") == [(None, "split", 30, 12)]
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
        "It saves 14 paid hours a week (420 =EUR). It matters on 7 days of 10. A single week saves"
        " from 12 to 20 hours."
    )
    assert said in owbp(*command, "--goal", "crew").out
    head, best = openpyxl.load_workbook("advice.xlsx")["Advice"].iter_rows(min_row=4, max_row=5)
    assert (head[2].value, head[2].data_type, best[2].value) == ("=EUR saved a week", "s", 420)
    assert owbp(*command).status == 2


@pytest.mark.slow
def test_each_saving_is_there_when_both_days_are_solved_exactly():
    _, (plan,), savings = savings_of(JudgedDays.of(random_workday(1)), 120)
    day, before = plan.workday, balance(plan.workday, method="exact").paid_hours
    assert savings and plan.paid_hours == before
    for saving in savings[:3]:
        after = balance(what_if_for(saving.changes, day.settings).apply(day), method="exact")
        assert after.paid_hours == before + saving.effect.value


def test_the_truck_that_matters_is_found_among_many():
    crowd = "".join(f"\nT{n},1,07:00,08:00" for n in range(150))
    late = "\nLyon,300,09:00,10:00\nMetz,300,09:00,10:00"
    assert {truck for truck, *_ in asks(f"Truck,Lines,Cut-off,Departure{crowd}{late}")} >= {
        "Lyon",
        "Metz",
    }
