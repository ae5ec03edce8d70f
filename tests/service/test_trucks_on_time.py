"""A crew's service, the crew for a target, and the plan for a crew."""

import itertools
import math
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest

import owbp
from benchmarks.crews import judged
from benchmarks.made_up_sites import Site
from owbp import InputError
from owbp.planning import balance, break_load
from owbp.reports import crew_curve
from owbp.service import open_orders
from tests.helpers import FOUR_TRUCKS, random_orders, replan, site, text, workday_from, workday_of

STEADY = {"day": 0, "order": 0}
SMALL = Site("", trucks=20, hours=8, orders=25, seed=7)
TWO_SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "10:00"},
    {"name": "Late", "start": "10:00", "end": "14:00", "hourly_cost": 40},
]


def roster(**pickers):
    shift = {"name": "Day", "start": "06:00", "end": "14:00", "pickers": pickers}
    return {"shifts": [shift], "fit_to_roster": True}


def one_order(lines, **settings):
    orders = f"Order,Truck,Lines,Cut-off,Departure\n1,Lyon,{lines},06:00,07:00"
    return balance(workday_of(orders, day_end="14:00", **settings))


def test_one_order_is_late_as_often_as_its_pace_is_too_slow_whatever_the_crew():
    spread = math.hypot(0.07, 0.3)
    in_time = NormalDist(-(spread**2) / 2, spread).cdf(math.log(60 / 50))
    for plan in (one_order(50), one_order(50, **roster(All=5))):
        assert plan.service.on_time == pytest.approx(in_time, abs=0.05)
        assert plan.service.one_more is None


@pytest.mark.parametrize(
    ("orders", "minutes"),
    [
        ("Order,Truck,Lines,Departure\n1,A,30,10:00\n1,A,15,10:00\n2,A,5,10:00", [5, 45]),
        ("Truck,Lines,Departure\nA,25,10:00\nA,5,10:00", [10, 10, 10]),
        ("Truck,Lines,Entered,Departure\nA,25,05:00,10:00\nA,5,05:10,10:00", [5, 25]),
    ],
)
def test_what_one_picker_takes_at_a_time(orders, minutes):
    assert sorted(open_orders(workday_of(orders)).minutes) == minutes


def test_work_after_closing_is_not_on_time():
    orders = "Truck,Lines,Departure\nLyon,600,20:00"
    assert balance(workday_of(orders, day_end="14:00", **roster(All=1))).service.on_time < 0.05


def test_what_is_picked_already_is_no_risk():
    rows = [["Lyon", "A", 60, "06:00", "07:00"], ["Metz", "A", 10, "12:00", "13:00"]]
    plan = balance(workday := workday_from(rows))
    assert plan.service.late_trucks > 0.3
    assert replan(plan, workday, "09:00").plan.service.late_trucks == 0


def test_under_a_forecast_the_volume_varies_too():
    rows, past = SMALL.day(15), SMALL.export(range(15))
    morning = rows[rows.Entered <= f"{rows.Departure.min():%F} 06:00"].to_csv(index=False)
    settings = SMALL.settings(variation=STEADY, docks=None)
    days = owbp.plan(morning.encode(), settings, history=[past], now="06:00").possible_days
    is_expected, workday = days.orders.order_set[days.order] < 0, days.workday
    to_come, in_hand = (days.minutes[:, each].sum(axis=1) for each in (is_expected, ~is_expected))
    assert to_come.mean() == pytest.approx(workday.minutes[~workday.ordered].sum(), rel=0.03)
    assert to_come.std() / to_come.mean() > workday.outlook.doubt > 0.03 and np.ptp(in_hand) == 0


@pytest.mark.parametrize(("target", "goal"), [(98, "crew"), (90, "range")])
def test_whole_pickers_get_the_share_that_is_said(target, goal):
    found = judged(SMALL, 0, target, (0.12, 0.4), goal=goal)
    assert found["Said"] >= target and found["Off"] < 1.2


@pytest.mark.parametrize("seed", range(3))
def test_no_cheaper_crew_nearby_reaches_the_target(seed):
    rows = [row for row in random_orders(seed, 16) if row[1] != "C"]
    plan = balance(workday_from(rows, shifts=TWO_SHIFTS, hourly_cost=30, on_time=95), effort=0.02)
    search, own = plan.crew_search, plan.pay.staff.pickers
    others = (own + np.reshape(step, (2, 2)) for step in itertools.product([-1, 0, 1], repeat=4))
    enough = [each for each in others if each.min() >= 0 and search.on_time(each) >= 0.95]
    assert plan.figures.cost == search.cost(own) <= 1.02 * min(map(search.cost, enough))


def test_the_curve_rises_with_each_picker_and_passes_through_the_plan():
    plan = balance(workday_from(random_orders(1), hourly_cost=30, on_time=95), effort=0.02)
    curve = crew_curve.points(plan)
    assert np.diff([each.pay for each in curve]).tolist() == [240] * (len(curve) - 1)
    assert (np.diff([each.on_time for each in curve]) > 0).all()
    (own,) = (each for each in curve if each.is_the_plans)
    assert (own.pay, own.on_time) == (plan.figures.cost, pytest.approx(plan.service.on_time))


def test_absence_is_on_top_and_that_crew_as_a_roster_has_the_same_service():
    def planned(**more):
        return balance(workday_from(random_orders(2), on_time=95, **more), effort=0.02)

    all_come, plan = planned(), planned(absence=10)
    assert math.ceil(all_come.crew / 0.9) <= plan.crew == all_come.crew + plan.target_crew.stand_ins
    (pickers,) = plan.to_dict()["service"]["pickers"].values()
    assert planned(absence=10, **roster(**pickers)).service.on_time >= plan.service.on_time - 0.01


@pytest.mark.parametrize(
    ("row", "settings", "why"),
    [
        (
            "90,06:00,07:00",
            {},
            "an order of 1 hour 30 minutes in All, for one picker between 06:00",
        ),
        ("5,09:00,09:10", {"loading_minutes": 20}, "cannot be begun before 09:00, and is due at"),
    ],
)
def test_the_trucks_that_no_crew_gets_away_are_named(row, settings, why):
    orders = f"Order,Truck,Lines,Cut-off,Departure\n1,Lyon,{row}\n2,Metz,5,06:00,12:00"
    plan = balance(workday_of(orders, day_end="14:00", on_time=98, **settings))
    (said,) = (each for each in plan.warnings if each.startswith("No crew gets 98%"))
    assert "Lyon has" in said and why in said and "Metz" not in said and plan.crew <= 2


def test_a_long_order_is_released_in_time_for_one_picker():
    orders = "Order,Truck,Lines,Departure\n1,Lyon,80,14:00\n2,Metz,80,08:00\n3,Bonn,80,10:00"
    assert balance(workday_of(orders, day_end="14:00", on_time=95)).target_crew.ceiling > 0.95


def test_a_plan_for_our_crew_leaves_its_slack_at_the_end():
    rows = [[f"T{n}", "A", 30, "06:00", "14:00"] for n in range(16)]
    assert balance(workday_from(rows, **roster(A=2))).work.tolist() == [[120] * 4 + [0] * 4]
    assert balance(workday_from(rows[:3], docks=3, **roster(A=2))).work[0, 0] == 90


@pytest.mark.parametrize("seed", range(4))
def test_pulling_forward_keeps_to_the_docks_and_the_cut_offs_and_loses_no_trucks(seed):
    level = balance(workday_from(random_orders(seed), docks=9, goal="crew"), effort=0.02)
    crew = dict(zip(level.workday.zones, level.zone_crews.tolist(), strict=True))
    plan = balance(workday_from(random_orders(seed), docks=9, **roster(**crew)), effort=0.02)
    problem = plan.problem
    assert plan.dock_use.max() <= 9 and not plan.figures.late
    assert ((problem.earliest <= plan.wave) & (plan.wave <= problem.latest)).all()
    assert plan.service.on_time >= level.service.on_time - 0.005


def test_a_shifts_own_break_counts_as_a_break():
    pause = [{"start": "08:00", "minutes": 30}]
    shift = {"name": "Day", "start": "06:00", "end": "14:00"}
    rows = [[f"T{n}", "A", 10, "06:00", "14:00"] for n in range(45)]
    own, sites = (
        balance(workday_from(rows, **changes))
        for changes in (
            {"shifts": [shift | {"breaks": pause}]},
            {"shifts": [shift], "breaks": pause},
        )
    )
    assert (break_load(own.workday) == break_load(sites.workday)).all()
    assert own.figures == sites.figures and own.crew == 1


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"on_time": 100}, "less than 100%"),
        ({"on_time": 0.98}, "from 50 up"),
        ({"absence": 80}, "0 to 50"),
    ],
)
def test_a_figure_out_of_range_says_what_to_ask_for(setting, words):
    with pytest.raises(InputError, match=words):
        site(**setting)


def test_a_zone_that_the_roster_leaves_empty_or_out_is_named():
    rows = [["Lyon", "A", 20, "06:00", "09:00"], ["Metz", "B", 30, "06:00", "09:00"]]
    (empty,), (left_out,) = (
        balance(workday_from(rows, **roster(**crew))).warnings
        for crew in ({"A": 1, "B": 0}, {"A": 1})
    )
    assert empty.startswith("The roster has nobody in B, which has 30 lines") and "Metz" in empty
    assert left_out.endswith("The plan counts on 1 picker there.")


def test_the_command_names_the_crew_and_its_figures_count_it(owbp):
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS))
    Path("site.toml").write_text(site(day_end="10:00").to_toml())
    command = "plan", "orders.csv", "--settings", "site.toml", "--json"
    tight, safe = owbp(*command).json, owbp(*command, "--on-time", "98").json
    assert tight["service"]["on_time"] < 0.9 and tight["figures"]["pickers"] == 1
    assert safe["service"] == {"on_time": 1, "pickers": {"Whole day": {"A": 2}}}
    assert (safe["figures"]["pickers"], safe["paid_hours"]) == (2, 8)
    refused = owbp(*command, "--on-time", "100")
    assert refused.status == 2 and "less than 100%" in refused.err


@pytest.mark.parametrize("percent", ["100", "0.98", "nan"])
def test_a_bad_target_is_named_as_it_was_given(owbp, percent):
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS))
    Path("site.toml").write_text(f"on_time = {percent}")
    by_flag = owbp("plan", "orders.csv", "--on-time", percent)
    in_file = owbp("plan", "orders.csv", "--settings", "site.toml", "--on-time", "98")
    assert by_flag.status == in_file.status == 2
    assert "--on-time: " in by_flag.err and "Setting" not in by_flag.err
    assert "Setting on_time: " in in_file.err and "--on-time" not in in_file.err


def test_absence_falls_unevenly_and_is_right_on_average():
    present = balance(workday_from(random_orders(2), absence=10), effort=0.02).possible_days.present
    assert present.mean() == pytest.approx(0.9) and present.max() == 1 and present.min() < 0.8


def test_a_target_that_is_out_of_reach_brings_no_crowd_for_a_truck_about_to_leave():
    """Gone's order cannot be in time. Soon's would take over 30 pickers."""
    rows = [[f"T{n}", "A", 10, "06:00", "14:00"] for n in range(20)]
    rows += [["Gone", "A", 10, "07:55", "08:00"], ["Soon", "A", 300, "09:45", "10:00"]]
    plan = balance(workday_from(rows, on_time=98), effort=0.02)
    assert plan.crew <= plan.cover.staff.heads.sum() and plan.service.on_time > 0.9


def test_the_pickers_of_a_roster_are_those_who_are_there_at_one_time():
    crews = {"A": 6, "B": 1}, {"A": 2, "B": 3}
    shifts = [shift | {"pickers": crew} for shift, crew in zip(TWO_SHIFTS, crews, strict=True)]
    rows = [["Lyon", zone, 20, "06:00", "14:00"] for zone in "AB"]
    assert balance(workday_from(rows, shifts=shifts, fit_to_roster=True)).crew == 7


def test_no_crew_is_cheap_by_leaving_a_zones_work_undone():
    rows = [[f"T{n}", "A", 2, "06:00", "14:00"] for n in range(99)]
    plan = balance(workday_from([*rows, ["Big", "B", 1500, "06:00", "14:00"]], on_time=95))
    assert plan.zone_crews.tolist() == [1, 3]


def test_a_crew_that_is_too_small_gets_no_work_where_nobody_is_on_shift():
    early = [TWO_SHIFTS[0] | {"pickers": {"A": 1}}]
    rows = [[f"T{n}", "A", 50, "06:00", "14:00"] for n in range(8)]
    assert not balance(workday_from(rows, shifts=early, fit_to_roster=True)).unattended.any()
