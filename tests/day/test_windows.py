"""What narrows an order set's waves: its truck's loading, its zone, its door and its own rows."""

import json
from dataclasses import replace

import pytest

from owbp.pipeline import PlanRequest, PrintedPlan, StartedWaves, propose
from tests.helpers import at, replan, workday_of

DATE = "2026-03-10"


def windows(plan):
    columns = ["truck", "zone", "lines", "earliest", "latest"]
    return sorted(plan.order_sets[columns].itertuples(index=False, name=None))


def planned(orders, **changes):
    one_zone = {} if "Zone" in orders else {"columns.zone": ""}
    return propose(PlanRequest(workday_of(orders, **changes | one_zone)), effort=0.05).plan


def said(plan):
    """Its warnings, but for the one that these orders have no zones."""
    return [warning for warning in plan.warnings if "one zone" not in warning]


def test_a_truck_has_its_own_loading_time():
    timetable = [{"truck": "Lyon", "loading_minutes": 120}, {"truck": "Bonn", "loading_minutes": 0}]
    orders = "Truck,Departure\nLyon,16:00\nMetz,16:00\nBonn,16:00"
    day = workday_of(orders, timetable=timetable, loading_minutes=30)
    assert dict(zip(day.trucks.name, day.day.clocks(day.loading), strict=True)) == {
        "Bonn": "16:00",
        "Lyon": "14:00",
        "Metz": "15:30",
    }
    later = day.with_settings(day.settings.changed({"loading_minutes": 60}))
    assert later.day.clocks(later.loading) == ["16:00", "14:00", "15:00"]


def test_an_entry_without_times_holds_for_all_of_a_trucks_runs():
    timetable = [
        {"truck": "Lyon", "departure": "10:00", "loading_minutes": 30},
        {"truck": "Lyon", "departure": "16:00"},
        {"truck": "Lyon", "loading_minutes": 90, "dock": False},
    ]
    day = workday_of("Truck,Departure\nLyon,10:00\nLyon,16:00", timetable=timetable)
    assert day.trucks[["loading", "holds_dock", "counter"]].to_numpy().tolist() == [
        [30, False, False],
        [90, False, False],
    ]


def test_a_counter_is_no_oddity():
    orders = [f"Desk,{hour}:{minute},{hour}:00" for hour in range(7, 20) for minute in (20, 40)]
    plan = planned(
        "\n".join(["Truck,Departure,Entered", *orders, "Courier,15:00,05:00"]),
        timetable=[{"truck": name, "dock": False} for name in ("Desk", "Courier")],
    )
    trucks = plan.workday.trucks
    assert set(trucks.name[trucks.counter]) == {"Desk"} and said(plan) == []


FROZEN = "Truck,Zone,Lines,Entered,Departure\nLyon,Frozen,600,05:00,16:00\nLyon,Dry,60,05:00,16:00"


@pytest.mark.parametrize("changes", [{}, {"pick_ahead": True}, {"goal": "crew", "split_above": 30}])
def test_frozen_goods_are_picked_shortly_before_loading(changes):
    plan = planned(FROZEN, hours_ahead={"frozen": 2}, loading_minutes=60, **changes)
    frozen = plan.order_sets.query("zone == 'Frozen'")
    assert set(frozen.wave) <= {"13:00", "14:00"} and frozen.lines.sum() == 600
    assert min(plan.order_sets.query("zone == 'Dry'").earliest) == "06:00"


def test_hours_ahead_that_leave_no_wave_name_the_truck():
    plan = planned(FROZEN, hours_ahead={"Frozen": 0.5})
    assert ("Lyon", "Frozen", 600, "15:00", "15:00") in windows(plan)
    assert said(plan)[0].startswith(
        "Frozen may be picked at most 30 minutes before loading, which leaves no whole wave for"
        " Lyon."
    )


def test_trucks_at_one_door_take_turns_where_they_can():
    day = workday_of("Truck,Departure\nA,10:00\nB,16:00\nC,16:00\nD,17:00", loading_minutes=30)
    day = replace(day, trucks=day.trucks.assign(door=["7", "07", "7", "8"]))
    assert [day.day.labels[wave] for wave in day.set_earliest] == [
        "06:00",
        "10:00",
        "10:00",
        "06:00",
    ]


def stock(*waiting, numbered=True):
    """Four lines in hand, and one for each time at which more is available."""
    lines = [("05:00", ""), ("05:10", ""), ("05:30", ""), ("05:40", f"{DATE} 05:50")]
    lines += [("05:20", time and f"{DATE} {time}") for time in waiting]
    return "\n".join(
        [
            "Order,Truck,Entered,Departure,Available",
            *(
                f"{'SO1' * numbered},Lyon,{DATE} {entered},{DATE} 17:00,{available}"
                for entered, available in lines
            ),
        ]
    )


WAITS = {"columns": {"not_before": "Available"}}


@pytest.mark.parametrize("changes", [{}, {"split_above": 10}, {"goal": "crew"}])
def test_rows_that_wait_for_stock_are_top_ups(changes):
    plan = planned(stock("13:10", "14:00", "15:00"), **WAITS, **changes)
    assert windows(plan) == [
        ("Lyon", "All", 1, "15:00", "16:00"),
        ("Lyon", "All", 2, "14:00", "16:00"),
        ("Lyon", "All", 4, "06:00", "16:00"),
    ]
    assert sorted(plan.order_sets.part) == [-1, -1, 0]


def test_they_are_not_picked_ahead():
    plan = planned(stock("14:00", "14:00"), pick_ahead=True, extra_visit_minutes=0, **WAITS)
    rows = plan.workday.origin.rows
    starts = plan.workday.day.edges[plan.wave[rows.order_set]]
    assert not (rows.not_before > starts).any() and len(rows) == 6


def test_stock_that_comes_too_late_is_said():
    plan = planned(stock("16:30"), **WAITS)
    assert ("Lyon", "All", 1, "16:00", "16:00") in windows(plan)
    assert "Some lines of Lyon can only be picked once" in said(plan)[0]


@pytest.mark.parametrize("numbered", [True, False])
def test_a_replan_keeps_them_apart_and_moves_nothing(numbered):
    orders = stock("14:00", "14:00", numbered=numbered)
    first, day = planned(orders, **WAITS), workday_of(orders, **WAITS)
    printed = PrintedPlan.read(json.dumps(first.to_dict()).encode()).on(day)
    by_script = propose(PlanRequest(day, at(day, "06:00"), printed, StartedWaves.ALL_DONE)).plan
    for plan in (replan(first, day, "06:00").plan, by_script):
        assert plan.order_sets.to_numpy().tolist() == first.order_sets.to_numpy().tolist()


@pytest.mark.parametrize("numbered", [True, False])
def test_waiting_rows_do_not_take_the_place_of_released_ones(numbered):
    day = workday_of(stock("14:00", numbered=numbered), **WAITS)
    first = propose(PlanRequest(day)).plan.baseline("release")
    newer = workday_of(stock("14:00", "15:00", numbered=numbered), **WAITS)
    assert windows(replan(first, newer, "08:00").plan) == [
        ("Lyon", "All", 1, "14:00", "16:00"),
        ("Lyon", "All", 1, "15:00", "16:00"),
        ("Lyon", "All", 4, "06:00", "16:00"),
    ]


def test_stock_that_comes_sooner_joins_the_rest():
    first = planned(stock("14:00"), **WAITS)
    plan = replan(first, workday_of(stock(""), **WAITS), "06:00").plan
    assert windows(plan) == [("Lyon", "All", 5, "06:00", "16:00")]


def test_different_cut_offs_on_one_truck_get_a_remedy():
    orders = "Truck,Cut-off,Departure\nLyon,08:00,17:00\nLyon,14:00,17:00\nMetz,08:00,17:00"
    plan = planned(orders)
    assert said(plan)[0].startswith("The rows of Lyon have different cut-offs")
    mended = planned(orders, **said(plan)[0].fix.changes)
    assert said(mended) == [] and windows(mended) == [
        ("Lyon", "All", 1, "08:00", "16:00"),
        ("Lyon", "All", 1, "14:00", "16:00"),
        ("Metz", "All", 1, "08:00", "16:00"),
    ]
