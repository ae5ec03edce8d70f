"""Planted cases, whose best change is known."""

import itertools
from pathlib import Path

import pytest

from owbp.advice import consult
from owbp.advice.changes import more_docks, truck_ladders, what_if_for
from owbp.planning import balance
from owbp.reports.advice import advice_dict
from owbp.runner import Runner
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_workday, text, workday_from, workday_of
from tests.long import long_after


def advice_for(orders, **changes):
    workday = (
        workday_from(orders, **changes)
        if isinstance(orders, list)
        else workday_of(orders, **changes)
    )
    return advice_dict(consult(balance(workday), Runner(), 240, 3, curves=True))


def asks(entries):
    return [(entry["truck"], entry["change"], entry["minutes"]) for entry in entries]


def test_the_command_ranks_the_smallest_change_that_levels_the_day(owbp):
    Path("orders.csv").write_bytes(text(LATE_ORDERS))
    Path("site.toml").write_text('day_start = "06:00"\nday_end = "10:00"')
    result = owbp("advise", "orders.csv", "--settings", "site.toml", "--json").json
    assert result["range"] == 120
    assert asks(result["suggestions"]) == [("Lyon", "cutoff", -120), ("Metz", "cutoff", -120)]
    assert [(s["range_after"], s["proved"]) for s in result["suggestions"]] == [(0, True)] * 2
    assert (
        "Lyon: cut-off 2 hours earlier, 09:00 → 07:00"
        in owbp("advise", "orders.csv", "--settings", "site.toml").out
    )


def test_a_later_departure():
    orders = "Truck,Lines,Departure\nLyon,60,07:20\nMetz,50,07:00"
    assert asks(advice_for(orders, day_end="08:00")["suggestions"]) == [
        ("Lyon", "departure", 40),
        ("Metz", "departure", 60),
    ]


def test_one_more_dock():
    orders = "Truck,Lines,Departure\nA,1,07:00\nB,1,07:00\nC,60,08:00\nD,60,08:00"
    ranking = advice_for(orders, day_end="08:00", docks=2)
    (only,) = ranking["suggestions"]
    assert (only["change"], only["docks"], only["range_after"]) == ("docks", 3, 2)
    assert [(point["docks"], point["range"]) for point in ranking["curves"]["docks"]] == [
        (2, 118),
        (3, 2),
        (4, 2),
    ]


def test_a_level_day_gets_no_advice():
    ranking = advice_for(FOUR_TRUCKS, day_end="10:00")
    assert (ranking["suggestions"], ranking["package"]) == ([], None)


def test_two_equal_peaks_only_fall_together():
    """Each pair of waves is empty and then doubly full, among many trucks that do not matter."""
    rows = [[f"Peak {h}{x}", "A", 100, f"{h:02}:00", f"{h + 1}:00"] for h in (7, 13) for x in "ab"]
    rows += [[f"Even {h}", "A", 100, f"{h:02}:00", f"{h + 1}:00"] for h in range(8, 12)]
    rows += [
        [f"Small {h}{x}", "B", 10, f"{h:02}:00", f"{h + 1}:00"] for h in range(6, 14) for x in "abc"
    ]
    ranking = advice_for(rows)
    assert (ranking["range"], ranking["suggestions"]) == (200, [])
    assert ranking["package"]["range_after"] == 0
    assert sorted((t[:-1], kind, m) for t, kind, m in asks(ranking["package"]["changes"])) == [
        ("Peak 13", "cutoff", -60), ("Peak 7", "cutoff", -60),
    ]  # fmt: skip


def test_a_poor_base_plan_is_not_sold_as_a_gain():
    rows = [[f"T{n}", "A", 30, "06:00", "14:00"] for n in range(15)] + [
        ["Late", "A", 30, "12:00", "14:00"]
    ]
    advice = consult(balance(workday_from(rows)).baseline(), Runner(), 240, 0, curves=False)
    assert (advice.base.range, advice.suggestions) == (0, [])


@pytest.mark.parametrize("seed", long_after(1, range(2)))
@pytest.mark.slow
def test_the_ranking_finds_what_trying_everything_finds(seed):
    base = balance(random_workday(seed))
    advice = consult(base, Runner(), 120, 2, curves=True)
    day = base.workday
    ladders = [*truck_ladders([day], 120), more_docks(day.settings.docks, len(day.trucks))]
    every = (what_if_for([change], day.settings) for ladder in ladders for change in ladder)
    best = min(balance(what_if.apply(day), effort=0.03).range for what_if in every)
    single, package = (s.trials[0].after.range for s in (advice.suggestions[0], advice.package))
    assert base.range - single >= 0.95 * (base.range - best) > 0
    assert package <= single
    for name, sign in (("docks", 1), ("cutoff_minutes", -1)):
        ranges = [plan.range for plan in advice.curves[name].values()][::sign]
        assert all(a >= b - 1e-6 for a, b in itertools.pairwise(ranges))
