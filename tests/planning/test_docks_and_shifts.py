"""Docks are held while trucks load, and nobody picks outside the shifts."""

import itertools
import json
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from owbp.advice.changes import truck_ladders
from owbp.errors import InputError
from owbp.pipeline import PlanRequest, PreviousPlan, PrintedPlan, StartedWaves, propose
from owbp.planning import Plan, TooFewDocks, ZoneReasons, balance, docks_needed, quick_bound
from owbp.reports.answer import answer_text
from owbp.shift import moved
from tests.helpers import (
    FOUR_TRUCKS,
    at,
    random_orders,
    replan,
    under,
    with_trucks,
    workday_from,
    workday_of,
)

# Lyon is picked by 08:00 and loads until 10:00. Metz is picked by 11:00.
TWO = "Truck,Zone,Lines,Departure\nLyon,A,60,10:00\nMetz,A,60,13:00\nMetz,B,60,13:00"
WAYS = [
    {},
    {"goal": "peak"},
    {"goal": "crew"},
    {"method": "paper"},
    {"pick_ahead": True},
    {"pick_ahead": True, "goal": "crew"},
]


def loading(orders=TWO, **settings):
    return workday_of(orders, **{"day_end": "14:00", "docks": 1, "loading_minutes": 120} | settings)


def shift(start, end, **pickers):
    return {"name": start, "start": start, "end": end, "pickers": pickers}


def waves_of(plan, truck):
    return set(plan.order_sets.wave[plan.order_sets.truck == truck])


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_the_next_truck_waits_until_the_first_has_left(way):
    plan = balance(loading(**way))
    assert waves_of(plan, "Metz") == {"10:00"}
    assert plan.dock_use.tolist()[1:] == [1, 1, 1, 1, 1, 1, 0]


def test_trucks_that_must_share_while_loading_are_planned_and_named():
    workday = loading(TWO.replace("13:00", "11:00"))
    plan = balance(workday)
    assert docks_needed(workday) == 1 and waves_of(plan, "Metz") == {"08:00"}
    assert plan.figures.docks == 2
    assert plan.warnings == (
        "During 08:00–10:00, up to 2 trucks need a dock, and there is 1: Lyon and Metz.",
    )


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_a_courier_takes_no_dock(way):
    workday = workday_of(FOUR_TRUCKS, day_end="10:00", docks=1, **way)
    with pytest.raises(TooFewDocks):
        balance(workday)
    plan = balance(with_trucks(workday, holds_dock=dict.fromkeys(["Bonn", "Ghent", "Metz"], False)))
    assert plan.work.tolist() == [[60, 60, 60, 60]] and plan.figures.docks == 1


def test_a_cancelled_truck_frees_its_dock():
    first = Plan(loading(), np.array([0, 4, 4]))
    later = loading("Truck,Zone,Lines,Departure\nMetz,A,60,13:00\nMetz,B,60,13:00")
    plan = replan(first, later, "06:10", np.zeros(3, bool)).plan
    assert "Lyon" in plan.workday.truck_labels
    assert not plan.at_a_dock[plan.workday.truck_labels.index("Lyon")].any()


def test_neither_a_hand_nor_early_release_takes_the_dock_of_a_loading_truck():
    workday = loading()
    result = replan(Plan(workday, np.array([0, 4, 4])), workday, "08:00", np.arange(3) == 0)
    assert result.plan.workday.sets.given.isna().all()
    with pytest.raises(InputError, match="09:00–10:00, when every dock is taken, by Lyon"):
        moved(result, 1, 3)


def test_work_that_is_held_is_not_released_moved_or_counted_on_before_its_time():
    orders = "Truck,Zone,Lines,Departure\nLyon,Dry,30,10:00\nLyon,Frozen,90,10:00"
    shifts = [shift("06:00", "10:00", Dry=1, Frozen=1)]
    workday = workday_of(orders, day_end="10:00", hours_ahead={"Frozen": 1}, shifts=shifts)
    workday = under(workday, fit_to_roster=True)
    result = replan(Plan(workday, np.array([3, 3])), workday, "08:10", np.zeros(2, bool))
    assert result.plan.workday.sets.given.notna().tolist() == [True, False]
    assert [late.minutes for late in result.plan.figures.late] == [30]
    result = replan(Plan(workday, np.array([3, 3])), workday, "06:00")
    with pytest.raises(InputError, match="may not be picked before 09:00"):
        moved(result, 1, 2)


def test_no_later_departure_is_advised_that_would_share_a_dock():
    """Lyon leaves at 10:00, when Metz is due at the only dock."""
    found = [change for ladder in truck_ladders([loading()], 120) for change in ladder]
    assert [c[1:] for c in found if c.kind == "departure"] == [("Metz", 60), ("Metz", 120)]


def test_two_trucks_at_one_door_are_named():
    workday = with_trucks(loading(docks=None), door={"Lyon": "West 2", "Metz": "west 2"})
    assert not Plan(workday, np.array([0, 4, 4])).warnings
    assert Plan(workday, np.array([0, 3, 4])).warnings == (
        "Trucks share a dock, so keep their lines apart: Lyon and Metz at West 2 from 09:00.",
    )


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_no_work_lies_between_or_after_the_shifts(way):
    orders = FOUR_TRUCKS.replace("10:00", "14:00")
    shifts = [shift("06:00", "08:00"), shift("10:00", "12:00")]
    plan = balance(workday_of(orders, day_end="14:00", shifts=shifts, **way))
    assert not plan.work[0, [2, 3, 6, 7]].any() and plan.lower_bound <= plan.value
    if plan.goal != "crew":
        assert plan.work.tolist() == [[60, 60, 0, 0, 60, 60, 0, 0]] and plan.is_best_possible
        assert ZoneReasons(plan, 0).trough().reasons[0].text == "Nobody is on shift then."


def test_work_that_has_no_other_wave_is_levelled_there_and_said():
    orders = "Truck,Lines,Cut-off,Departure\nA,60,08:00,10:00\nB,60,08:00,10:00\nC,60,06:00,10:00"
    plan = balance(workday_of(orders, day_end="10:00", shifts=[shift("06:00", "07:00")]))
    assert plan.work.tolist() == [[60, 0, 60, 60]]
    said = answer_text(plan)
    assert "of 3 trucks; only if someone picks outside the shifts" in said


def test_picking_ahead_is_used_to_stay_within_the_shifts():
    orders = "Truck,Lines,Entered,Cut-off,Departure\nA,60,05:00,08:00,10:00\nB,60,05:00,09:00,10:00"
    settings = {"day_end": "10:00", "shifts": [shift("06:00", "07:00")], "pick_ahead": True}
    assert balance(workday_of(orders, **settings)).work.tolist() == [[120, 0, 0, 0]]


def test_nothing_is_moved_by_hand_to_where_nobody_is():
    result = propose(
        PlanRequest(workday_of(FOUR_TRUCKS, day_end="10:00", shifts=[shift("06:00", "08:00")]))
    )
    with pytest.raises(InputError, match="Nobody is on shift during 09:00–10:00"):
        moved(result, 0, 3)


@pytest.mark.parametrize("way", [{}, {"goal": "crew"}], ids=str)
@pytest.mark.parametrize("printed", [False, True])
def test_a_replan_without_news_leaves_a_plan_of_an_earlier_release(way, printed):
    """Metz has Lyon's dock during loading, and a wave after the shift."""
    workday = loading(shifts=[shift("06:00", "10:00")], **way)
    old = Plan(workday, np.array([1, 2, 4]))
    previous = PreviousPlan.of(old)
    if printed:
        previous = PrintedPlan.read(json.dumps(old.to_dict()).encode()).on(workday)
    request = PlanRequest(workday, at(workday, "06:00"), previous, StartedWaves.ALL_DONE)
    assert propose(request).plan.wave.tolist() == [1, 2, 4]


def random_day(seed, trucks):
    """With loading times, couriers, few docks, and maybe waves without a shift."""
    chance = random.Random(seed)
    hours = chance.choice([[(6, 14)], [(6, 11)], [(6, 8), (10, 14)], [(7, 9), (10, 12)]])
    shifts = [shift(f"{start:02}:00", f"{end}:00".zfill(5), A=2, B=2, C=2) for start, end in hours]
    workday = workday_from(random_orders(seed, trucks), shifts=shifts)
    names = workday.trucks.name
    workday = with_trucks(
        workday,
        loading={name: chance.choice([0, 0, 30, 60, 120]) for name in names},
        holds_dock={name: chance.random() < 0.8 for name in names},
    )
    docks = docks_needed(workday) + chance.choice([0, 1, 2])
    on_shift = {hour - 6 for start, end in hours for hour in range(start, end)}
    return workday.with_settings(workday.settings.changed({"docks": docks})), on_shift


def counted(workday, waves):
    """Per wave, the trucks at a dock and those that have to be, from the clock times alone."""
    there, due = Counter(), Counter()
    for number, truck in enumerate(workday.trucks.itertuples()):
        leaves = round((truck.departure - workday.day.edges[0]) / 60)
        last = max(int(leaves - truck.loading) // 60 - 1, 0)
        own = [wave for wave, of in zip(waves, workday.sets.truck, strict=True) if of == number]
        if truck.holds_dock:
            there.update(range(min(own), leaves // 60))
            due.update(range(last, leaves // 60))
    return [there[wave] for wave in range(8)], [due[wave] for wave in range(8)]


def keeps_to_the_docks(workday, waves):
    pairs = zip(*counted(workday, waves), strict=True)
    return all(there <= max(due, workday.settings.docks) for there, due in pairs)


@pytest.mark.parametrize("seed", range(24))
def test_random_days_keep_to_the_docks_and_the_shifts(seed):
    workday, on_shift = random_day(seed, 12)
    way = [*WAYS, {"fit_to_roster": True}, {"balance_to_roster": True}][seed % 8]
    workday = under(workday, **way)
    first = balance(workday, effort=0.1)
    slower = workday.with_settings(workday.settings.changed({"minutes_per_line": {"A": 2}}))
    for plan in (first, replan(first, slower, "07:00", effort=0.1, allow_late=True).plan):
        assert plan.dock_use.tolist() == counted(plan.workday, plan.wave)[0]
        assert keeps_to_the_docks(plan.workday, plan.wave)
        for i in np.flatnonzero(plan.unattended):
            for wave in on_shift & {*range(plan.problem.earliest[i], plan.problem.latest[i] + 1)}:
                trial = np.where(np.arange(len(plan.wave)) == i, wave, plan.wave)
                assert not keeps_to_the_docks(plan.workday, trial)


@pytest.mark.parametrize("seed", range(30))
def test_no_plan_within_the_docks_and_shifts_beats_the_bound(seed):
    workday, on_shift = random_day(seed, 3)
    plan = balance(workday, method="exact" if seed % 2 else "ils")
    windows = [
        {*range(a, b + 1)} for a, b in zip(plan.problem.earliest, plan.problem.latest, strict=True)
    ]
    choices = [
        w if outside else w & on_shift for w, outside in zip(windows, plan.unattended, strict=True)
    ]
    plans = sorted(
        itertools.product(*choices), key=lambda waves: plan.problem.value(np.array(waves))
    )
    best = next(waves for waves in plans if keeps_to_the_docks(workday, waves))
    value = replace(plan, wave=np.array(best)).value
    assert max(plan.lower_bound, quick_bound(workday)) <= value + 1e-6 <= plan.value + 2e-6
