import pytest

from owbp.planning import ZoneReasons, balance
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_workday, workday_of
from tests.solver.oracle import docked


def reasons(orders, **changes):
    why = ZoneReasons(balance(workday_of(orders, **changes)), 0)
    return [{r.kind: r.text for r in extreme.reasons} for extreme in (why.peak(), why.trough())]


def test_windows():
    peak, trough = reasons(LATE_ORDERS, day_end="10:00")
    assert peak["window"].startswith(
        "2 trucks (Lyon and Metz) can only be picked between 09:00 and 10:00."
    )
    assert trough["little released"].startswith("Nothing can be picked between 07:00 and 08:00.")


def test_one_large_order_set_and_nothing_released():
    peak, trough = reasons("Truck,Lines,Cut-off,Departure\nLyon,90,07:00,09:00", day_end="09:00")
    assert "Lyon alone takes 90 minutes here, and the average wave has 30" in peak["too large"]
    assert trough == {
        "not released": ("No truck's orders are complete yet. Picking can start at 07:00.")
    }


def test_full_docks():
    orders = "Truck,Lines,Departure\nA,1,07:00\nB,1,07:00\nC,60,08:00\nD,60,08:00"
    peak, trough = reasons(orders, day_end="08:00", docks=2)
    assert list(peak) == list(trough) == ["docks"]
    assert peak["docks"].startswith("The docks are full at 06:00 (2 in use), so 2 trucks (C and D)")


def test_a_level_zone_and_a_plan_that_is_not_levelled():
    assert [list(found) for found in reasons(FOUR_TRUCKS, day_end="10:00")] == [["level"]] * 2
    unplanned = balance(workday_of(FOUR_TRUCKS, day_end="10:00")).baseline()
    assert [reason.kind for reason in ZoneReasons(unplanned, 0).peak().reasons] == ["movable"]


@pytest.mark.parametrize("seed", range(12))
def test_every_statement_is_true(seed):
    plan = balance(random_workday(seed), effort=0.02)
    problem = plan.problem
    for zone in range(problem.zones):
        why, mine = ZoneReasons(plan, zone), (problem.zone == zone).nonzero()[0]
        for kind, _, (first, last), sets, minutes in why.peak().reasons + why.trough().reasons:
            touching = {
                i for i in mine if problem.earliest[i] <= last and problem.latest[i] >= first
            }
            loads = plan.loads[zone, first : last + 1]
            if kind == "window":
                assert all(first <= problem.earliest[i] and problem.latest[i] <= last for i in sets)
                assert loads.max() >= minutes - 1e-9 > why.mean
            elif kind in ("little released", "not released", "all gone"):
                assert set(sets) == touching
            elif kind == "docks":
                assert docked(problem, plan.wave)[first] == problem.docks
                for i in sets:
                    assert (
                        problem.earliest[i]
                        <= first
                        < plan.wave[problem.truck == problem.truck[i]].min()
                    )
            elif kind == "too large":
                assert (
                    problem.work[sets[0]] > plan.loads[zone].mean() and plan.wave[sets[0]] == first
                )
            else:
                assert kind in ("level", "whole sets")
