"""The hours of a crew that is cut to each day's needs: `base` and `scenario`."""

import datetime as dt
from collections import Counter

import pytest

from owbp import InputError
from owbp.advice import IdealCrew, JudgedDays, Route, WhatIf
from owbp.advice.planned_day import PlannedDay
from owbp.forecast import read_history
from owbp.planning import balance
from owbp.reports.what_if.ideal_crew import hours_text
from owbp.runner import Cancelled, Runner
from tests.advice.asking import at, compare, days_of, roster
from tests.advice.oracle import fewest_hours
from tests.helpers import (
    FOUR_TRUCKS,
    LATE_ORDERS,
    random_orders,
    random_workday,
    site,
    text,
    workday_from,
    workday_of,
)
from tests.solver.oracle import is_valid

HEADER = "Truck,Lines,Cut-off,Departure"
ARRIVING = """
    Truck,Lines,Entered,Cut-off,Departure
    Lyon,60,05:00,09:00,10:00
    Lyon,60,06:30,09:00,10:00
    Lyon,60,07:30,09:00,10:00
    Lyon,20,08:30,09:00,10:00
"""


def asked(what_if, orders=LATE_ORDERS, **changes):
    return compare(days_of(orders, **changes), what_if)


def hours(what_if, orders=LATE_ORDERS, **changes):
    return [means.paid_hours for means in asked(what_if, orders, **changes).means]


def test_only_the_last_twenty_days_count_and_today_counts_once():
    dates = [dt.date(2026, 3, 2) + dt.timedelta(days) for days in range(25)]
    rows = [f"A,10,{date} 07:00,{date} 09:00" for date in dates]
    history = read_history([("past", text("\n".join([HEADER, *rows])))], site())
    days = JudgedDays.of(workday_of("\n".join([HEADER, rows[-1].replace(",10,", ",99,")])), history)
    assert [day.day.date for day in days.workdays] == dates[-20:]
    assert (days.workdays[-1].ordered_lines, days.weights.sum()) == (99, pytest.approx(7))


def test_lines_that_are_picked_already_belong_to_the_day():
    orders = "Truck,Lines,Done,Departure\nLyon,120,yes,07:00\nMetz,60,,10:00"
    assert hours(WhatIf(volume=1.5), orders, **{"columns.picked": "Done"}) == [8, 12]


@pytest.mark.parametrize(
    ("change", "after"),
    [
        (WhatIf.moving("Lyon", cutoff=-120), 4),
        (WhatIf.moving("Ghent", cutoff=60, departure=60), 12),
        (at("Lyon", "07:00"), 4),
        (at("Ghent", "09:00", departure="10:00"), 12),
        (WhatIf(volume=1.5), 12),
        (WhatIf(minutes_per_line={"All": 0.5}), 4),
        (WhatIf(breaks=[{"start": "09:00", "minutes": 30}]), 16),
        (WhatIf(dropped=["metz"]), 4),
        (WhatIf(dropped=["Bonn", "Ghent", "Lyon", "Metz"]), 0),
        (WhatIf(route=Route(like="Lyon", cutoff="09:00", departure="10:00")), 12),
        (WhatIf(route=Route(like="Lyon", lines=180, cutoff="07:00", departure="08:00")), 12),
    ],
)
def test_each_kind_of_change_by_hand(change, after):
    assert hours(change) == [8, after]


def test_the_hours_are_said_with_their_money():
    said = hours_text(asked(WhatIf.moving("Lyon", cutoff=-120), hourly_cost=30, currency="EUR"))
    assert (
        "Lyon's cut-off at 07:00 instead of 09:00 saves 4 paid hours on this day (120 EUR)" in said
    )


def test_where_the_site_picks_ahead_a_later_cutoff_makes_every_order_later():
    later = WhatIf.moving("Lyon", cutoff=60)
    orders = ARRIVING.replace("09:00,", "08:00,").replace("08:30", "07:40")
    assert hours(later, orders) == [16, 16]
    assert hours(later, orders, pick_ahead=True) == [4, 8]
    assert hours(WhatIf(pick_ahead=True), orders) == [16, 4]


TWO_ZONES = """
    Truck,Zone,Lines,Cut-off,Departure
    Bonn,A,30,06:00,07:00
    Bonn,B,55,06:00,07:00
    Lyon,A,50,09:00,10:00
"""


def test_with_a_roster_the_hours_are_those_needed_and_the_late_trucks_are_the_rosters():
    comparison = asked(WhatIf(volume=1.4), TWO_ZONES, **roster({"A": 2, "B": 1}))
    assert [(m.paid_hours, m.late_trucks) for m in comparison.means] == [(8, 0), (16, 1)]


def test_a_later_departure_may_cost_a_dock():
    orders = "Truck,Lines,Cut-off,Departure\nA,1,06:00,07:00\nB,60,07:00,09:00\nC,59,07:00,09:00"
    orders += "\nD,1,07:00,08:00"
    assert hours(WhatIf.moving("A", departure=60), orders, docks=2) == [4, 8]


def test_floaters_are_used():
    floaters = {"floaters": {"pickers": 2, "pace": 1, "change_minutes": 0}}
    orders = "Truck,Zone,Lines,Cut-off,Departure\nBonn,A,60,06:00,07:00\nLyon,B,60,06:00,08:00"
    assert hours(WhatIf.moving("Lyon", departure=-60), orders, **floaters) == [4, 8]
    assert hours(WhatIf.moving("Lyon", cutoff=60), orders, **floaters) == [4, 4]
    assert hours(WhatIf(dropped=["Bonn", "Lyon"]), orders, **floaters) == [4, 0]


def test_work_is_moved_so_that_one_floater_does_both_zones():
    """Each zone alone needs a picker, so nothing but the floater is a reason to move anything."""
    floaters = {"floaters": {"pickers": 1, "pace": 1, "change_minutes": 0}}
    orders = "Truck,Zone,Lines,Cut-off,Departure\nBonn,A,50,06:00,08:00\nLyon,B,50,06:00,08:00"
    assert hours(WhatIf.moving("Lyon", departure=60), orders, **floaters) == [4, 4]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (WhatIf(docks=1), "2 trucks are due at 1 dock: Lyon and Metz"),
        (WhatIf.moving("Lyon", cutoff=90), r"cut-off of Lyon \(10:30\) would be after"),
        (WhatIf.moving("Lyon", departure=-90), "cut-off of Lyon"),
        (WhatIf.moving("Bonn", departure=-30), "Bonn would leave at 06:30, before the first wave"),
        (
            WhatIf(route=Route(lines=9, cutoff="08:30", departure="09:00")),
            "last wave starts at 08:00",
        ),
        (WhatIf(route=Route(lines=9, cutoff="09:30", departure="09:00")), "must be by then"),
    ],
)
def test_what_cannot_be_planned_is_explained(change, message):
    with pytest.raises(InputError, match=message):
        asked(change)


def test_a_cutoff_that_is_not_written_down_cannot_pass_the_departure_either():
    with pytest.raises(InputError, match="cut-off of Lyon"):
        asked(WhatIf.moving("Lyon", cutoff=90), LATE_ORDERS.replace("Cut-off", "Entered"))


@pytest.mark.parametrize("seed", range(4))
def test_more_room_never_costs_and_less_never_saves(seed):
    days = JudgedDays.of(workday := random_workday(seed))
    ideal, trucks = IdealCrew(days), [t.label for t in days.trucks.values() if t.later_cutoffs()]
    signs = [
        (WhatIf(docks=workday.settings.docks + 1), -1),
        (WhatIf.moving(*trucks[:3], cutoff=-60), -1),
        (WhatIf(split_above=100), -1),
        (WhatIf(dropped=trucks[:1]), -1),
        (WhatIf.moving(*trucks[:3], cutoff=60), 1),
        (WhatIf(volume=1.03), 1),
    ]
    for change, sign in signs:
        (trial,) = ideal.compare(change, Runner()).trials
        assert sign * trial.gain <= 0 and is_valid(trial.after.problem, trial.after.wave)


def test_a_poor_plan_for_the_unchanged_day_is_not_sold_as_a_saving():
    (day,) = IdealCrew(days_of(FOUR_TRUCKS, docks=4)).planned(Runner())
    poor = balance(day.workday).baseline()
    poor_day = PlannedDay(day.known, day.workday, poor, poor.pay.staff.pickers)
    trial = poor_day.tried(WhatIf(docks=5), Runner())
    assert (poor.paid_hours, trial.before.paid_hours, trial.gain) == (16, 4, 0)


def test_cancel_keeps_no_half_planned_day():
    ideal, answers = IdealCrew(JudgedDays.of(workday_from(random_orders(0)))), iter([False])
    with pytest.raises(Cancelled):
        ideal.compare(WhatIf(volume=2), Runner(cancelled=lambda: next(answers, True)))
    kept, fresh = (each.planned(Runner())[0].plan for each in (ideal, IdealCrew(ideal.days)))
    assert kept.paid_hours == fresh.paid_hours


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_every_price_is_that_of_highs(seed):
    rows = random_orders(seed, trucks=10)
    hours = [[*row[:3], int(row[3][:2]), int(row[4][:2])] for row in rows]
    spans = [(6, 11), (9, 14), (10, 13)] if seed % 2 else [(6, 14)]
    shifts = [{"name": f"S{a}", "start": f"{a}:00", "end": f"{b}:00"} for a, b in spans]
    docks = max(Counter({row[0]: row[4] for row in hours}.values()).values()) + seed % 3
    ideal = IdealCrew(JudgedDays.of(workday_from(rows, shifts=shifts, docks=docks)))
    base = fewest_hours(hours, spans, docks)
    for label, truck in ideal.days.trucks.items():
        for by in (-1, *[1] * (truck.cutoff < truck.last_wave())):
            moved = [[*r[:3], r[3] + by * (r[0] == label), r[4]] for r in hours]
            found = ideal.compare(WhatIf.moving(label, cutoff=60 * by), Runner()).effect.value
            assert found == fewest_hours(moved, spans, docks) - base


def test_a_route_that_leaves_twice_has_two_rows_and_either_can_be_moved():
    orders = (
        "Truck,Lines,Cut-off,Departure\nLyon,60,06:00,08:00\nLyon,60,07:00,10:00\nA,60,07:00,08:00"
    )
    assert list(JudgedDays.of(workday_of(orders)).trucks) == ["A", "Lyon (08:00)", "Lyon (10:00)"]
    assert hours(WhatIf.moving("Lyon (10:00)", cutoff=60), orders) == [4, 4]
    assert hours(WhatIf.moving("Lyon", cutoff=60), orders) == [4, 8]
