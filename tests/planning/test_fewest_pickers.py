import pytest

from owbp.planning import balance
from owbp.reports.summary import quality_text
from tests.helpers import random_workday, replan, under, workday_from

BREAK_IN_THE_PEAK = [[f"T{n}", "A", 30, "11:00", "13:00"] for n in range(18)]


def test_a_break_in_the_peak_counts_with_its_real_minutes():
    site = {"day_end": "22:00", "breaks": [{"start": "12:00", "minutes": 30}]}
    peak = balance(workday_from(BREAK_IN_THE_PEAK, **site, goal="peak"))
    crew = balance(workday_from(BREAK_IN_THE_PEAK, **site, goal="crew"))
    assert (peak.crew, crew.crew) == (9, 6)
    assert "pickers" not in quality_text(peak)
    assert quality_text(crew) == (
        "Best possible with 60-minute waves and no splitting or picking ahead: no plan needs fewer"
        " pickers."
    )
    printed = crew.to_dict()
    assert (printed["paid_hours"], printed["lower_bound"]) == (96, 96)
    assert printed["crew"] == {"likely": 6, "high": 6}


def test_a_wave_that_is_all_break_gets_only_what_fits_nowhere_else():
    rows = [*BREAK_IN_THE_PEAK[:4], ["Stuck", "A", 10, "12:00", "13:00"]]
    plan = balance(workday_from(rows, breaks=[{"start": "12:00", "minutes": 60}], goal="crew"))
    assert list(plan.order_sets.truck[plan.order_sets.wave == "12:00"]) == ["Stuck"]
    assert (
        "Work falls in a wave that is all break: 12:00–13:00. Move or shorten the break."
        in plan.warnings
    )


@pytest.mark.parametrize("seed", range(4))
def test_no_other_goal_takes_fewer_pickers_and_a_replan_keeps_them(seed):
    workday = random_workday(seed)
    plans = {
        goal: balance(under(workday, goal=goal), effort=0.3) for goal in ("range", "peak", "crew")
    }
    best = plans["crew"]
    assert best.crew == min(plan.crew for plan in plans.values())

    roomier = under(workday, goal="crew", docks=99)
    again = replan(best, roomier, workday.day.moment("08:00")).plan
    assert again.crew <= best.crew
    assert again.work[:, :2] == pytest.approx(best.work[:, :2])
