"""A finished day with entry times."""

import io

import openpyxl

from owbp.advice import JudgedDays, WhatIf
from owbp.planning import balance
from owbp.reports.checklist import checklist_of
from owbp.reports.release import release_table
from owbp.reports.workbooks import plan_workbook
from owbp.settings import Release
from tests.advice.asking import compare
from tests.helpers import workday_of

# Everything is due at 10:00 and closes at 09:00. Picked as it comes in, each wave has 60 lines.
ORDERS = """
    Order,Truck,Lines,Entered,Cut-off,Departure
    D,Lyon,60,08:50,09:00,10:00
    B,Lyon,20,06:10,09:00,10:00
    A,Lyon,60,05:00,09:00,10:00
    C,Lyon,60,07:30,09:00,10:00
    B,Lyon,40,06:40,09:00,10:00
"""


def plan_of(orders=ORDERS, **changes):
    return balance(workday_of(orders, **{"day_end": "10:00", "pick_ahead": True, **changes}))


def test_whole_orders_oldest_first_and_never_before_they_are_in():
    plan = plan_of()
    sets = plan.to_dict()["order_sets"]
    assert [(each["wave"], each["part"], each["orders"]) for each in sets] == [
        ("06:00", 1, {"A": 60}),
        ("07:00", -1, {"B": 60}),
        ("08:00", -1, {"C": 60}),
        ("09:00", -1, {"D": 60}),
    ]
    assert (plan.crew, plan.extra_visits, plan.baseline().crew) == (1, 3, 4)
    assert plan.is_best_possible


def test_a_large_order_runs_on_and_is_released_once():
    plan = plan_of("Order,Truck,Lines,Entered,Departure\nA,Lyon,240,05:00,10:00")
    assert [each["orders"] for each in plan.to_dict()["order_sets"]] == [{"A": 60}] * 4
    assert plan.crew == 1
    (row,) = release_table(plan, Release(), None).to_dict("records")
    assert (row["Order"], row["Release"]) == ("A", "06:00")


def test_each_checklist_names_its_orders():
    plan = plan_of()
    assert "Lyon, top-up<small>B (60 lines)</small>" in checklist_of(plan, 1, 0).html()
    sheet = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))["Checklist All"]
    assert [row[6] for row in sheet.iter_rows(min_row=4, max_row=5, values_only=True)] == [
        "Orders",
        "A (60 lines)",
    ]


def test_a_visit_that_costs_more_than_it_saves_is_not_made():
    assert plan_of(extra_visit_minutes=1440, goal="crew").extra_visits == 0


def test_a_started_truck_holds_its_dock():
    with_metz = ORDERS + "    E,Metz,5,05:00,07:00,08:00"
    plan = plan_of(with_metz, docks=1)
    assert plan.order_sets.wave[plan.order_sets.truck == "Lyon"].min() == "08:00"


def test_without_entry_times_nothing_is_picked_ahead():
    plan = plan_of(
        "Order,Truck,Lines,Cut-off,Departure\nA,Lyon,9,09:00,10:00\nB,Lyon,9,09:00,10:00"
    )
    assert list(plan.order_sets.wave) == ["09:00"]
    assert any("Nothing can be picked ahead" in warning for warning in plan.warnings)


def test_as_a_what_if_in_both_directions():
    waiting, ahead = plan_of(pick_ahead=None), plan_of()
    for plan, change, crew in ((waiting, True, 1), (ahead, False, 4)):
        comparison = compare(JudgedDays.of(plan.workday), WhatIf(pick_ahead=change))
        assert [means.pickers for means in comparison.means] == [plan.crew, crew]
