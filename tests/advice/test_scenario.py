import datetime as dt

import pytest

from owbp import InputError
from owbp.advice import Move, Scenario
from owbp.planning import balance
from owbp.store import plans, publishing
from owbp.store.database import Database
from tests.helpers import LATE_ORDERS, workday_of


def test_splitting_keeps_whole_lines_and_every_row():
    orders = "Truck,Entered,Lines,Departure\nLyon,05:00,60,09:00\nLyon,04:00,40,09:00"
    plan = balance(Scenario(split_above=40).apply(workday_of(orders, day_end="09:00")))
    assert list(plan.workday.sets.lines) == [34, 33, 33] and plan.range == 1
    pieces = plan.workday.origin.rows[["row", "lines", "order_set"]].to_numpy().tolist()
    assert pieces == [[3, 34, 0], [3, 6, 1], [2, 27, 1], [2, 33, 2]]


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
