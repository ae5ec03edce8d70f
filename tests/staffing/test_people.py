"""Shifts, breaks, floaters and the crew that turned up, on days that can be checked by hand."""

import io
import itertools
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from owbp import InputError, Settings
from owbp.advice import JudgedDays, WhatIf
from owbp.planning import Lateness, balance
from owbp.reports.staffing import lateness_lines, warnings
from owbp.reports.summary import quality_text
from owbp.reports.wall import placed_breaks, wall_table
from owbp.reports.workbooks import plan_workbook
from owbp.shift import Status
from owbp.solver import Floating, Shifts, capacity_of, cheapest_staff
from owbp.staffing import Staffing, least_help, turned_up
from tests.advice.asking import compare
from tests.helpers import random_workday, replan, site, workday_from


def shift(start, end, **more):
    return {"name": start, "start": start, "end": end, **more}


def sets(number, lines, cutoff, departure, zone="A"):
    return [[f"{zone}{cutoff}-{n}", zone, lines, cutoff, departure] for n in range(number)]


def plan_of(rows, **changes):
    return balance(workday_from(rows, **{"goal": "crew", **changes}))


TWO_SHIFTS = [shift("06:00", "10:00"), shift("10:00", "14:00")]


def test_work_goes_to_where_people_are():
    rows = sets(24, 30, "06:00", "14:00")
    assert plan_of(rows, shifts=TWO_SHIFTS, goal="range").paid_hours == 16
    plan = plan_of(rows, shifts=TWO_SHIFTS)
    assert (plan.paid_hours, plan.lower_bound) == (12, 12)
    assert "no plan takes fewer than 12 paid hours" in quality_text(plan)


def test_a_dear_shift_gets_only_what_it_must():
    shifts = [shift("06:00", "10:00", hourly_cost=50), shift("10:00", "14:00")]
    rows = (
        sets(4, 60, "06:00", "10:00")
        + sets(8, 60, "06:00", "14:00", "A")[4:]
        + sets(8, 60, "07:00", "14:00")
    )
    plan = plan_of(rows, shifts=shifts, hourly_cost=20, currency="EUR")
    assert Staffing(plan).needed.tolist() == [[1, 3]]
    assert "no plan costs less than 440 EUR" in quality_text(plan)


def test_work_outside_every_shift_is_named_and_paid():
    rows = [*sets(4, 60, "06:00", "14:00"), ["Late", "A", 120, "12:00", "14:00"]]
    plan = plan_of(rows, shifts=TWO_SHIFTS[:1], hourly_cost=30)
    assert (len(plan.order_sets), plan.paid_hours, plan.pay.cost) == (5, 4 + 2, 180)
    assert any("work for Late." in warning for warning in plan.warnings)


def test_a_what_if_that_pushes_work_outside_the_shifts_keeps_its_hours():
    base = plan_of(sets(8, 60, "06:00", "10:00"), shifts=TWO_SHIFTS[:1])
    later = compare(JudgedDays.of(base.workday), WhatIf.moving(cutoff=240, departure=240))
    assert base.paid_hours == later.means[1].paid_hours == later.effect.outside_hours[0] == 8


def test_a_shift_that_ends_within_a_wave_costs_only_its_minutes():
    rows, short = sets(60, 30, "06:00", "14:00"), [shift("06:00", "13:45")]
    assert Staffing(plan_of(rows, shifts=short)).needed.tolist() == [[4]]
    unfitted = Staffing(plan_of(rows, shifts=short, goal="range"))
    assert "cover only part of 13:00–14:00" in warnings(unfitted)[0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_neither_the_seed_nor_a_dock_more_raises_the_hours(seed):
    workday = random_workday(seed)
    shifts = [shift("06:00", "11:00"), shift("09:00", "14:00")]
    staffed = workday.with_settings(workday.settings.changed({"shifts": shifts}))
    by_hours = staffed.with_settings(staffed.settings.changed({"goal": "crew"}))
    assert len({balance(by_hours, seed=each).paid_hours for each in range(2)}) == 1
    days, docks = JudgedDays.of(by_hours), workday.settings.docks
    trials = [compare(days, WhatIf(docks=docks + more)).trials[0] for more in (1, 2)]
    hours = [plan.paid_hours for plan in (balance(by_hours), *(trial.after for trial in trials))]
    assert hours == sorted(hours, reverse=True)


def test_the_plan_places_a_break_and_a_replan_leaves_it(owbp):
    rows = sets(4, 60, "11:00", "13:00")
    pause = {"start": "12:00", "minutes": 30, "earliest": "11:00", "latest": "13:15"}
    assert plan_of(rows, breaks=[{"start": "12:00", "minutes": 30}]).crew == 3
    plan = plan_of(rows, breaks=[pause])
    assert (plan.crew, plan.is_best_possible) == (2, True)
    assert placed_breaks(plan, site(breaks=[pause])) == [
        "The plan moves the 12:00 break to 13:00–13:30."
    ]

    Path("orders.csv").write_text(
        "\n".join(["Truck,Zone,Lines,Cut-off,Departure", *(",".join(map(str, r)) for r in rows)])
    )
    Path("site.toml").write_text(site(breaks=[pause], goal="crew").to_toml())
    command = "plan", "orders.csv", "--settings", "site.toml", "--json"
    Path("plan.json").write_text(owbp(*command).out)
    again = owbp(*command, "--previous", "plan.json", "--now", "09:00")
    assert again.json["rules"]["break_starts"] == ["13:00"] and "No order set changes" in again.err


@pytest.mark.parametrize("whose", ["site", "shift"])
def test_work_in_a_wave_that_two_breaks_fill_takes_the_whole_wave(whose):
    """120 minutes can only be picked from 07:00 to 08:00, which takes two pickers."""
    first, second = ({"start": start, "minutes": 30} for start in ("07:00", "07:30"))
    sites, own = ([first, second], []) if whose == "site" else ([first], [second])
    shifts = [shift("06:00", "14:00", breaks=own)]
    plan = plan_of(sets(1, 120, "07:00", "08:00"), breaks=sites, shifts=shifts)
    assert plan.zone_crews.tolist() == [2] and plan.pickers.max() == 2


def test_a_staggered_break_is_taken_by_whole_people():
    rows = sets(3, 30, "11:00", "12:00") + sets(3, 30, "12:00", "13:00")
    pause = {"start": "11:30", "minutes": 30, "latest": "12:00"}
    assert plan_of(rows, breaks=[pause]).crew == 3
    plan = plan_of(rows, breaks=[pause | {"staggered": True}])
    assert (plan.crew, plan.paid_hours) == (2, 16)
    assert wall_table(plan).Breaks.tolist() == ["11:30–12:00 (1 of them); 12:00–12:30 (1 of them)"]


@pytest.mark.parametrize(
    ("pause", "message"),
    [
        ({"earliest": "12:30", "latest": "13:00"}, "must lie between"),
        ({"staggered": True}, "give it an earliest"),
    ],
)
def test_a_break_that_cannot_be(pause, message):
    with pytest.raises(InputError, match=message):
        Settings().changed({"breaks": [{"start": "12:00", "minutes": 30, **pause}]})


def test_floaters_follow_the_work_and_move_once():
    rows = sets(4, 45, "06:00", "10:00") + sets(4, 45, "10:00", "14:00", "B")
    assert plan_of(rows).paid_hours == 16
    plan = plan_of(rows, floaters={"pickers": 3, "pace": 0.9, "change_minutes": 10})
    assert (plan.paid_hours, plan.lower_bound) == (8, 8)
    sheet = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))["Crew"]
    assert list(sheet.iter_rows(min_row=5, values_only=True)) == [
        (
            "Whole day, 06:00–14:00",
            "Floaters",
            1,
            None,
            "Start: 1 in A; 10:00: 1 floater from A to B",
        )
    ]
    assert plan_of(rows, floaters={"pickers": 3, "change_minutes": 20}).paid_hours == 16


@pytest.mark.parametrize("seed", range(10))
def test_the_staff_with_floaters_is_the_cheapest(seed):
    work = np.random.default_rng(seed).choice([0.0, 35, 45, 100, 150], (2, 3))
    floating = Floating(2, np.zeros(1, np.int64), np.ones(2, bool), 0.8, 10)
    shifts = Shifts(np.full((3, 1), 60.0), np.full(1, 3.0), np.full(3, 60.0), floating)

    def people(floaters, in_first):
        there = np.array([in_first, [floaters - n for n in in_first]])
        entering = np.hstack([np.zeros((2, 1)), np.diff(there).clip(0)])
        return (
            floaters
            + np.ceil((work - 0.8 * (60 * there - 10 * entering)).clip(0).max(axis=1) / 60).sum()
        )

    best = min(
        people(n, mix) for n in range(3) for mix in itertools.product(range(n + 1), repeat=3)
    )
    staff = cheapest_staff(shifts, work)
    assert staff.heads.sum() == best and (capacity_of(shifts, staff) >= work - 1e-6).all()


def test_a_plan_fits_those_who_are_there_or_says_who_is_late():
    rows = [
        *sets(4, 60, "06:00", "14:00"),
        ["Rush", "A", 60, "08:00", "10:00"],
        ["Big", "A", 90, "08:00", "10:00"],
    ]
    roster = [shift("06:00", "10:00", pickers={"A": 2}), shift("10:00", "14:00", pickers={"A": 0})]
    fits = plan_of(rows, shifts=roster, fit_to_roster=True)
    assert not fits.figures.late and not fits.work[:, 4:].any()
    assert quality_text(fits).startswith("The plan is fitted to the roster, which gets")

    short = Staffing(
        plan_of(rows, shifts=[shift("06:00", "14:00", pickers={"A": 1})], fit_to_roster=True)
    )
    assert [late.minutes for late in short.plan.figures.late] == [pytest.approx(30)]
    assert [
        (each.pickers, each.last - each.first)
        for each in least_help(Lateness.when_planned(short.plan))
    ] == [(1, 0)]
    assert short.plan.paid_hours == 8
    status = Status(short.plan, np.full(6, np.nan), short.plan.workday.day.edges[0] - 1)
    assert list(short.plan.workday.trucks.name[status.at_risk]) == ["Big"]
    assert lateness_lines(short.plan) == [
        "With these pickers, 1 truck will be late: Big (A, by 30 minutes).",
        "The least help that saves them: 1 more picker in A, 08:00–09:00.",
    ]


def test_in_mid_shift_the_rest_of_the_day_fits_those_who_are_left():
    rows = sets(4, 60, "06:00", "08:00") + sets(6, 60, "07:00", "14:00")
    plan = plan_of(rows)
    now = plan.workday.day.moment("08:00")
    fewer = plan.workday.with_settings(turned_up(plan.workday, {"a": 1}, now))
    again = replan(plan, fewer, now).plan
    assert again.work.tolist() == [[120, 120, 60, 60, 60, 60, 60, 60]]
    with pytest.raises(InputError, match="no zone Pallets"):
        turned_up(plan.workday, {"Pallets": 1}, now)


def test_the_command_names_late_trucks_and_the_help(owbp):
    Path("orders.csv").write_text("Truck,Zone,Lines,Departure\nLyon,A,150,08:00\nLyon,B,5,08:00")
    Path("site.toml").write_text(site().to_toml())
    command = "plan", "orders.csv", "--settings", "site.toml", "--json", "--present"
    printed = owbp(*command, "A=1").json
    assert printed["late"] == [{"truck": "Lyon", "zone": "A", "minutes": 30}]
    assert printed["help"] == [{"zone": "A", "pickers": 1, "start": "06:00", "end": "07:00"}]
    assert owbp(*command, "B=0").json["late"] == [{"truck": "Lyon", "zone": "B", "minutes": None}]
    assert owbp(*command, "A=many").status == 2
