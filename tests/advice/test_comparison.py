import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings

from owbp import InputError
from owbp.advice import Move, Scenario, compare, late_lines
from owbp.planning import Plan, balance
from owbp.reports.workbooks import comparison_workbook
from owbp.runner import Cancelled, Runner
from owbp.solver import repaired, solve, with_few_moves
from tests.helpers import LATE_ORDERS, random_workday, workday_of
from tests.solver.oracle import is_valid, medium, seeds


@pytest.fixture(scope="module")
def base():
    return balance(workday_of(LATE_ORDERS, day_end="10:00", docks=4))


def outcome(base, **changes):
    return compare(base, [Scenario(**changes)], Runner()).plans[0]


def test_an_earlier_cutoff_keeps_the_volume_and_levels_the_day(base):
    assert base.work.tolist() == [[60, 0, 60, 120]]
    assert outcome(base, moves=[Move(trucks=["Lyon"], cutoff=-120)]).work.tolist() == [[60] * 4]


def test_volume_productivity_and_breaks(base):
    assert outcome(base, volume=1.5).peak == 180
    assert outcome(base, minutes_per_line={"All": 0.5}).peak == 60
    assert (
        outcome(base, breaks=[{"start": "07:00", "minutes": 30}]).workday.day.break_minutes[1] == 30
    )


def test_splitting_keeps_whole_lines_and_every_row():
    orders = "Truck,Entered,Lines,Departure\nLyon,05:00,60,09:00\nLyon,04:00,40,09:00"
    plan = outcome(balance(workday_of(orders, day_end="09:00")), split_above=40)
    assert list(plan.workday.sets.lines) == [34, 33, 33] and plan.range == 1
    pieces = plan.workday.origin.rows[["row", "lines", "order_set"]].to_numpy().tolist()
    assert pieces == [[3, 34, 0], [3, 6, 1], [2, 27, 1], [2, 33, 2]]


def test_lines_that_miss_the_new_cutoff_are_counted():
    orders = (
        "Truck,Entered,Lines,Departure\nLyon,07:00,70,15:00\nLyon,11:30,30,15:00\nMetz,,5,15:00"
    )
    workday = workday_of(orders)
    changed = Scenario(moves=[Move(cutoff=-60)]).apply(workday)
    assert late_lines(workday, changed).to_numpy().tolist() == [[30, 100]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"docks": 1}, "2 trucks are due at 1 dock"),
        (
            {"moves": [Move(trucks=["Lyon"], cutoff=90)]},
            r"cut-off of Lyon \(10:30\) would be after",
        ),
        ({"moves": [Move(trucks=["Lyon"], departure=-90)]}, "cut-off of Lyon"),
        ({"moves": [Move(trucks=["Bonn"], departure=-30)]}, "before the first wave ends"),
    ],
)
def test_an_impossible_scenario_is_explained_and_leaves_the_base(base, changes, message):
    before = base.to_dict()
    with pytest.raises(InputError, match=message):
        outcome(base, **changes)
    assert Plan(base.workday, base.wave, base.lower_bound, method=base.method).to_dict() == before


@pytest.mark.parametrize("seed", range(4))
def test_a_relaxation_never_looks_worse_and_no_change_never_looks_better(seed):
    base = balance(random_workday(seed), effort=0.001)
    scenarios = [
        Scenario(name="nothing"),
        Scenario(name="docks", docks=base.workday.settings.docks + 1),
        Scenario(name="cut-off", moves=[Move(trucks=base.workday.truck_labels[:2], cutoff=-60)]),
        Scenario(name="split", split_above=150),
    ]
    comparison = compare(base, scenarios, Runner())
    nothing, *relaxed = comparison.plans
    assert nothing.range == pytest.approx(comparison.base.range) and not len(
        comparison.moved(nothing)
    )
    assert all(plan.range <= comparison.base.range + 1e-6 <= base.range + 2e-6 for plan in relaxed)
    assert all(is_valid(plan.problem, plan.wave) for plan in comparison.plans)


def test_cancel_gives_no_half_results(base):
    with pytest.raises(Cancelled):
        compare(base, [Scenario(volume=2)], Runner(cancelled=lambda: True))


def test_the_workbook_has_each_plan_and_what_moved(base):
    scenario = Scenario(name="=Lyon", moves=[Move(trucks=["Lyon"], cutoff=-120)])
    book = openpyxl.load_workbook(
        io.BytesIO(comparison_workbook(compare(base, [scenario], Runner())))
    )
    header, ranges = book["Comparison"].iter_rows(min_row=4, max_row=5, values_only=True)
    assert (header, ranges) == ((None, "Base", "=Lyon"), ("Range (minutes)", 120, 0))
    assert [row[1] for row in book["Moved"].iter_rows(min_row=5, values_only=True)] == ["Lyon"]


@settings(max_examples=60)
@given(medium, seeds)
def test_repair_and_few_moves_keep_the_rules(problem, seed):
    home = np.random.default_rng(seed).integers(problem.slots, size=len(problem.work))
    assert is_valid(problem, repaired(problem, home))
    level = solve(problem, effort=0.01).slot
    assert list(repaired(problem, level)) == list(level)
    tidy = with_few_moves(problem, level, home, 0.2, strict=True)
    assert is_valid(problem, tidy) and is_valid(
        problem, with_few_moves(problem, level, home, 0.2, strict=False)
    )
    assert problem.value(tidy) <= problem.value(level) + 1e-6
    assert (tidy != home).sum() <= (level != home).sum()
