import itertools
import json
import random
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from owbp import InputError
from owbp.pipeline import TooLate
from owbp.planning import Plan, balance, docks_needed
from owbp.reports.changes import changes_table, changes_text
from owbp.shift import dock_numbers, moved, pins_of
from tests.helpers import FOUR_TRUCKS, random_orders, replan, text, workday_from, workday_of
from tests.solver.oracle import docked


@pytest.fixture(scope="module")
def old():
    """Bonn, Ghent, Lyon and Metz at 06:00, 07:00, 08:00 and 09:00."""
    return Plan(workday_of(FOUR_TRUCKS, day_end="10:00"), np.arange(4))


def again(old, orders, now, done=(), settings=None, **options):
    workday = workday_of(orders, **{"day_end": "10:00", **(settings or {})})
    ticked = old.workday.trucks.name.isin(done).to_numpy()[old.problem.truck]
    return replan(old, workday, now, ticked, **{"allow_late": False} | options)


def changes(result):
    return sorted(changes_table(result).drop(columns="Zone").to_numpy().tolist())


def test_lines_added_to_a_picked_set_are_a_top_up(old):
    result = again(old, FOUR_TRUCKS.replace("Bonn,A,60", "Bonn,A,65"), "07:10", ["Bonn"])
    assert [row[:3] for row in changes(result)] == [["Top-up", "Bonn, top-up", 5]]


def test_lines_added_to_a_waiting_set_just_join_it(old):
    result = again(old, FOUR_TRUCKS.replace("Metz,A,60", "Metz,A,65"), "07:10", ["Bonn"])
    assert changes(result) == [["5 lines more", "Metz", 65, "09:00", "09:00"]]


def test_lines_that_a_running_set_loses_are_a_change_once(old):
    fewer = FOUR_TRUCKS.replace("Ghent,A,60", "Ghent,A,45")
    result = again(old, fewer, "07:10", ["Bonn"])
    assert changes(result) == [["15 lines cancelled", "Ghent", 45, "07:00", "07:00"]]
    assert changes(again(result.plan, fewer, "07:20", ["Bonn"])) == []


def test_unfinished_and_running_work_stay_in_their_waves(old):
    assert changes(again(old, FOUR_TRUCKS, "07:10")) == []


def test_an_export_of_open_lines_loses_nothing(old):
    newer = "Truck,Zone,Lines,Departure\nBonn,A,3,10:00\nLyon,A,60,10:00\nGhent,A,60,10:00"
    result = again(old, newer, "07:10", ["Bonn"], {"file.open_lines_only": True})
    assert [row[:3] for row in changes(result)] == [["Top-up", "Bonn, top-up", 3]]
    printed = [(row["truck"], row["lines"]) for row in result.plan.to_dict()["order_sets"]]
    assert sorted(printed) == [("Bonn", 3), ("Bonn", 60), ("Ghent", 60), ("Lyon", 60)]
    assert result.plan.work.sum() == 183  # Metz has left the list, and so counts as picked


@pytest.mark.parametrize(("now", "missed"), [("09:30", ["Bonn", "Ghent", "Metz"]), ("11:00", [])])
def test_a_day_that_is_all_done_stays_as_it_is(old, now, missed):
    result = again(
        old, "Truck,Zone,Lines,Departure\nLyon,A,1,10:00", now, ["Bonn", "Ghent", "Lyon", "Metz"]
    )
    lost = [["59 lines cancelled", "Lyon"], *(["Cancelled", truck] for truck in missed)]
    assert [row[:2] for row in changes(result)] == lost
    assert result.plan.to_dict()["order_sets"] == old.to_dict()["order_sets"]


def test_a_new_productivity_is_named(old):
    result = again(old, FOUR_TRUCKS, "06:00", settings={"minutes_per_line.A": 2})
    assert changes_text(result)[-1] == "A: 2 minutes per line instead of 1."


def test_more_docks_are_used():
    orders = "Truck,Lines,Departure\nA,1,08:00\nB,1,08:00\nC,60,09:00\nD,60,09:00"
    old = Plan(workday_of(orders, day_end="09:00", docks=2), np.array([1, 1, 2, 2]))
    assert changes(again(old, orders, "06:30", settings={"day_end": "09:00", "docks": 2})) == []
    result = again(old, orders, "06:30", settings={"day_end": "09:00", "docks": 3})
    assert sorted(result.plan.work[0, 1:]) == [60, 62] and len(changes(result)) == 1


def test_order_numbers_tell_new_lines_from_picked_ones():
    header = "Order,Truck,Departure\n"
    old = Plan(workday_of(header + "1,Lyon,10:00\n2,Lyon,10:00", day_end="10:00"), np.array([0]))
    result = again(old, header + "2,Lyon,10:00\n3,Lyon,10:00", "07:10", ["Lyon"])
    assert result.plan.workday.progress.orders == {0: {"2": 1}, 1: {"3": 1}}
    assert any(w.startswith("Order 1 for") and "Take 1 line" in w for w in result.plan.warnings)


def test_a_truck_that_cannot_be_met_is_named(old):
    earlier = FOUR_TRUCKS.replace("Metz,A,60,10:00", "Metz,A,60,07:00")
    with pytest.raises(TooLate, match="Metz leaves at 07:00 and has 60 lines to pick"):
        again(old, earlier, "07:10", ["Bonn"])
    result = again(old, earlier, "07:10", ["Bonn"], allow_late=True)
    assert changes(result)[0] == ["Moved to another wave", "Metz", 60, "09:00", "07:00"]
    assert (
        "Picked too late to leave on time: Metz. Pick them first, or delay them."
        in result.plan.warnings
    )


def test_work_added_to_the_running_wave_is_named(old):
    said = "The running wave, 07:00–08:00, gets {} minutes of extra work that cannot wait."
    hurried = FOUR_TRUCKS.replace("Metz,A,60,10:00", "Metz,A,60,08:00")
    assert said.format(60) in changes_text(again(old, hurried, "07:10", ["Bonn"]))
    topped_up = hurried.replace("Ghent,A,60,10:00", "Ghent,A,65,08:00")
    assert said.format(65) in changes_text(again(old, topped_up, "07:10", ["Bonn"]))
    assert changes_text(again(old, FOUR_TRUCKS, "07:10")) == ["No order set changes."]


def test_docks_held_by_started_trucks_count():
    orders = "Truck,Lines,Departure\nA,9,10:00\nB,9,09:00\nC,9,08:00"
    old = Plan(workday_of(orders, day_end="10:00"), np.array([1, 0, 0]))
    warnings = again(old, orders, "07:30", settings={"docks": 2}).plan.warnings
    assert "During 07:00–08:00, 3 trucks need a dock, and there are 2: C, B and A." in warnings


def test_the_waves_cannot_change_during_the_day(old):
    with pytest.raises(InputError, match="wave length must stay"):
        again(old, FOUR_TRUCKS, "07:10", settings={"wave_minutes": 30})


def test_a_refused_move_names_its_rule_and_a_pin_holds():
    orders = (
        "Truck,Lines,Cut-off,Departure\nA,9,,07:00\nB,9,,08:00\nC,9,,09:00\nD,9,08:00,10:00"
        "\nE,9,,10:00"
    )
    old = Plan(workday_of(orders, day_end="10:00", docks=2), np.array([0, 0, 1, 3, 3]))
    result = again(old, orders, "06:30", ["A"], settings={"docks": 2})
    index = {row.truck: row.Index for row in result.plan.rows.values()}
    for truck, wave, rule in [
        ("A", 1, "already picked"),
        ("B", 1, "being picked now"),
        ("C", 0, "Nothing new goes into the past"),
        ("C", 3, "C leaves at 09:00"),
        ("D", 1, "only complete at 08:00"),
        ("E", 1, "would need a dock during 07:00–08:00, when every dock is taken, by B and C"),
    ]:
        with pytest.raises(InputError, match=rule):
            moved(result, index[truck], wave)
    pinned = moved(result, index["C"], 2)
    assert pinned.plan.work.tolist() == [[18, 0, 9, 18]]
    later = again(
        old, orders.replace("E,9", "E,1"), "06:30", ["A"], {"docks": 2}, pins=pins_of(pinned)
    )
    assert later.plan.rows[index["C"]].wave == "08:00"


def newer(rows, chance):
    """Some order sets grow, shrink or vanish, a truck is delayed and another is added."""
    delayed = chance.choice(rows)[0]
    changed = [
        [
            truck,
            zone,
            max(lines + chance.choice([0] * 12 + [-9, 20]), 1),
            cutoff,
            "14:00" if truck == delayed else leaves,
        ]
        for truck, zone, lines, cutoff, leaves in rows
        if chance.random() > 0.03
    ]
    return [*changed, ["New", "D", 40, "", "14:00"], ["New", "A", 150, "", "14:00"]]


@settings(max_examples=25)
@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_the_replanning_rules(seed):
    chance, rows = random.Random(seed), random_orders(seed, trucks=16)
    docks = docks_needed(workday_from(rows)) + chance.randint(1, 4)
    old = balance(workday_from(rows, docks=docks), effort=0.02)
    hours = chance.choice([-1, 0.5, 2, 2.5, 4.2, 6.9])
    now, first_open, running = (
        old.workday.day.edges[0] + 3600 * hours,
        max(int(np.ceil(hours)), 0),
        int(hours // 1),
    )

    done = old.wave < running
    same = replan(old, workday_from(rows, docks=docks), now, done)
    assert changes_table(same).empty

    done ^= np.array([chance.random() < 0.08 for _ in done])
    rows = newer(rows, chance)
    result = replan(old, workday_from(rows, docks=docks), now, done, allow_late=True, effort=0.02)
    plan, kept = result.plan, Counter()
    by_origin = {was: plan.rows[i] for i, was in enumerate(result.was)}
    for i in np.flatnonzero(done | (old.wave < first_open)):
        before, after = old.rows[i], by_origin[i]
        lost = plan.workday.progress.cancelled[after.Index] * (not done[i])  # no work any more
        assert (after.truck, after.zone, after.lines + lost, after.wave) == (
            before.truck,
            before.zone,
            before.lines,
            before.wave,
        )
        kept[before.truck, before.zone] += before.lines
        del plan.rows[after.Index]
    wanted = {(truck, zone): (lines, cutoff, leaves) for truck, zone, lines, cutoff, leaves in rows}
    opened = Counter()
    for row in plan.rows.values():
        _, cutoff, leaves = wanted[row.truck, row.zone]
        opened[row.truck, row.zone] += row.lines
        last_chance = int(leaves[:2]) - 7 < first_open
        assert (
            plan.wave[row.Index] == running
            if last_chance
            else plan.wave[row.Index] >= first_open and cutoff <= row.wave < leaves
        )
        assert (row.part == -1) == (kept[row.truck, row.zone] > 0)
    assert opened == Counter({cell: lines for cell, (lines, *_) in wanted.items()}) - kept
    use, least = (
        docked(plan.problem, wave)[first_open:] for wave in (plan.wave, plan.problem.latest)
    )
    assert (np.array(use) <= np.maximum(least, docks)).all()
    assert any("need a dock" in text for text in plan.warnings) or max(use, default=0) <= docks
    work = plan.workday.origin.rows.eval("lines = lines * (picked == picked or not cancelled)")
    assert np.allclose(work.groupby("order_set").lines.sum(), plan.workday.sets.lines)

    former = np.append(dock_numbers(old), 0)[result.truck_was]
    numbers, keeps = dock_numbers(plan, former, result.started), result.started & (former > 0)
    assert list(numbers[keeps]) == list(former[keeps])
    assert numbers.max() <= docks
    numbers, first, last = dock_numbers(old), old.docked_from, old.workday.latest
    for a, b in itertools.combinations(np.flatnonzero(first <= last), 2):
        assert numbers[a] != numbers[b] or first[a] > last[b] or first[b] > last[a]


def test_a_small_change_moves_little():
    rows = random_orders(1, trucks=80)
    old = balance(workday_from(rows), effort=0.2)
    workday = workday_from([*rows, ["New", "A", 150, "", "14:00"]])
    result = replan(old, workday, workday.day.moment("07:00"))
    assert (changes_table(result).Change == "Moved to another wave").sum() <= 6


def test_the_command_line_replans_from_its_own_output(owbp):
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS))
    Path("site.toml").write_text('day_start = "06:00"\nday_end = "10:00"')
    plan = ["plan", "orders.csv", "--settings", "site.toml", "--json"]
    first = owbp(*plan).json
    Path("plan.json").write_text(json.dumps(first), "utf-16")
    later = [*plan, "--previous", "plan.json", "--now", "07:30"]
    assert owbp(*later).json["order_sets"] == first["order_sets"]

    picked = first["order_sets"][0]["truck"]
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS.replace(f"{picked},A,60", f"{picked},A,70")))
    keys = ("truck", "zone", "lines", "minutes", "earliest", "latest", "wave")
    Path("plan.json").write_text(
        json.dumps({"order_sets": [{k: row[k] for k in keys} for row in first["order_sets"]]})
    )
    sets = owbp(*later).json["order_sets"]
    assert sets[:2] == first["order_sets"][:2]
    assert [(row["lines"], row["part"]) for row in sets if row["truck"] == picked] == [
        (60, 0),
        (10, -1),
    ]

    for arguments, message in [
        ([*plan, "--previous", "plan.json"], "--now"),
        ([*plan, "--previous", "site.toml", "--now", "07:30"], "cannot be read"),
        ([*later[:-1], "soon"], "not a clock time"),
        ([*later[:-1], "09:30"], f"{picked} leaves at 10:00 and has 10 lines"),
    ]:
        result = owbp(*arguments)
        assert (result.status, result.out) == (2, "") and message in result.err
