import itertools

import numpy as np
import pytest

from owbp.planning import balance
from owbp.reports.staffing import roster_text
from owbp.solver import Shifts
from owbp.staffing import Staffing
from tests.helpers import LATE_ORDERS, workday_from, workday_of


def shift(start, end, **pickers):
    return {"name": start, "start": start, "end": end, "pickers": pickers}


def test_whole_pickers_hours_utilisation_and_cost():
    shifts = [shift("06:00", "08:00"), shift("08:00", "10:00")]
    breaks = [{"start": "09:00", "minutes": 15}]
    staffing = Staffing(
        balance(
            workday_of(LATE_ORDERS, day_end="10:00", shifts=shifts, breaks=breaks, hourly_cost=30)
        )
    )
    assert staffing.needed.tolist() == [[1, 3]]  # 120 minutes of work in 45 minutes
    assert (staffing.plan.figures.paid_hours, staffing.plan.figures.cost) == (8, 240)
    assert staffing.utilisation == pytest.approx(240 / (120 + 3 * 105))


def test_a_short_extra_shift_takes_the_peak_and_a_gap_is_reported():
    plan = balance(
        workday_of(
            LATE_ORDERS, day_end="10:00", shifts=[shift("06:30", "10:00"), shift("09:00", "10:00")]
        )
    )
    assert Staffing(plan).needed.tolist() == [[2, 0]]  # 60 minutes in the half hour to 07:00
    plan = balance(
        workday_of(
            LATE_ORDERS, day_end="10:00", shifts=[shift("07:00", "10:00"), shift("09:00", "10:00")]
        )
    )
    assert (Staffing(plan).needed.tolist(), plan.pay.outside.tolist()) == ([[1, 1]], [[1, 0, 0, 0]])


@pytest.mark.parametrize("seed", range(20))
def test_the_cover_is_the_cheapest(seed):
    random = np.random.default_rng(seed)
    supply, cost = random.choice([0.0, 30, 60], (5, 3)), random.integers(1, 9, 3) * 1.0
    demand = random.integers(200, size=5) * 1.0 * supply.any(axis=1)
    best = min(cost @ x for x in itertools.product(range(8), repeat=3) if all(supply @ x >= demand))
    (found,) = Shifts(supply, cost, np.full(5, 60.0)).cover(demand[None])
    assert all(supply @ found >= demand) and cost @ found == best


def test_balancing_to_the_roster_spares_the_small_night_crew():
    rows = [[f"T{n}", "A", 60, "", "02:00"] for n in range(32)]
    site = {
        "day_start": "22:00",
        "day_end": "02:00",
        "shifts": [shift("22:00", "00:00", A=12), shift("00:00", "02:00", A=4)],
    }
    level, shared = (
        balance(workday_from(rows, **site, balance_to_roster=on, variation={"day": 0, "order": 0}))
        for on in (False, True)
    )
    assert roster_text(level) == "On these waves, the roster gets 75% of trucks away on time."
    assert shared.work.tolist() == [[720, 720, 240, 240]] and "99.9%" in roster_text(shared)
