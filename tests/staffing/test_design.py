import datetime as dt
import itertools
from pathlib import Path

import numpy as np
import pytest

from owbp import InputError, Settings
from owbp.day import Day, shifts_of
from owbp.forecast import read_history
from owbp.planning import balance
from owbp.runner import Runner
from owbp.staffing import ShiftDesign
from owbp.staffing.candidates import candidates
from tests.helpers import site

THURSDAY = dt.date(2026, 3, 5)


def export(*weeks):
    """Per week, the pickers' worth of work that must be done in each hour from 06:00."""
    rows = [
        f"T{hour}-{n},A,60,{date} {6 + hour:02}:00,{date} {7 + hour:02}:00"
        for week, hours in enumerate(weeks)
        for date in [THURSDAY + dt.timedelta(weeks=week)]
        for hour, pickers in enumerate(hours)
        for n in range(pickers)
    ]
    return "\n".join(["Truck,Zone,Lines,Cut-off,Departure", *rows]).encode()


def design(*weeks, **changes):
    settings = site(**{"day_end": f"{6 + len(weeks[0]):02}:00", **changes})
    return ShiftDesign(read_history([("past", export(*weeks))], settings), 3)


def test_the_command_proposes_shifts_that_plan(owbp):
    Path("past.csv").write_bytes(export(*[[3, 3, 3, 3, 1, 1, 1, 1]] * 2))
    Path("site.toml").write_text(site(day_end="14:00").to_toml())
    printed = owbp(
        "shifts",
        "past.csv",
        "--weekday",
        "thu",
        "--settings",
        "site.toml",
        "--out",
        "new.toml",
        "--json",
    ).json
    assert (printed["paid_hours"], printed["lower_bound"], printed["enough_on"]) == (16, 16, 2)
    assert [(s["name"], s["pickers"]) for s in printed["shifts"]] == [
        ("06:00–10:00", {"A": 3}),
        ("10:00–14:00", {"A": 1}),
    ]
    assert owbp("plan", "past.csv", "--settings", "new.toml", "--json").json["paid_hours"] == 16
    assert "no Monday" in owbp("shifts", "past.csv", "--weekday", "monday").err


@pytest.mark.parametrize("seed", range(6))
def test_against_trying_every_pair_of_shifts(seed):
    needs = np.random.default_rng(seed).integers(1, 4, 7)
    spans = [(a, b) for a in range(7) for b in range(a + 3, min(a + 5, 7) + 1)]
    hours = np.arange(7)
    best = min(
        m * (b - a) + n * (d - c)
        for (a, b), (c, d) in itertools.combinations(spans, 2)
        for m, n in itertools.product(range(4), repeat=2)
        if (m * ((a <= hours) & (hours < b)) + n * ((c <= hours) & (hours < d)) >= needs).all()
    )
    proposal = design(needs, shift_rules={"most_shifts": 2, "longest_hours": 5}).propose(
        0.9, Runner()
    )
    assert proposal.paid_hours == proposal.lower_bound == best and len(proposal.shifts) <= 2


def test_each_step_of_safety_has_its_price():
    days = design(*([n] * 4 for n in (1, 1, 2, 1, 1, 2, 5, 1, 2)))
    steps = (days.propose(share, Runner()) for share in (0.5, 0.8, 0.9))
    assert [(step.paid_hours, step.enough_on) for step in steps] == [(4, 5), (8, 8), (20, 9)]


def test_whole_order_sets_are_really_fitted():
    rows = [f"T{n},A,40,{THURSDAY} 06:00,{THURSDAY} 10:00" for n in range(6)]
    file = "\n".join(["Truck,Zone,Lines,Cut-off,Departure", *rows]).encode()
    history = read_history([("past", file)], site(day_end="10:00"))
    proposal = ShiftDesign(history, None).propose(0.9, Runner())
    assert proposal.lower_bound == 4 < proposal.paid_hours
    assert (
        balance(history.days[0].workday(proposal.adopted(history.settings))).paid_hours
        <= proposal.paid_hours
    )


def test_a_long_shift_has_its_break_unless_the_site_has_one():
    def breaks(**changes):
        settings = site(day_end="14:00", **changes)
        return {s.name: s.breaks for s in candidates(Day.of(None, settings), settings)}

    (pause,) = breaks()["06:00–14:00"]
    assert (pause.minutes, pause.start, pause.latest, pause.staggered) == (
        30,
        "08:00",
        "11:30",
        True,
    )
    assert breaks()["06:00–11:00"] == ()
    with_lunch = breaks(breaks=[{"start": "12:00", "minutes": 30}])
    assert with_lunch["06:00–14:00"] == () and with_lunch["06:00–13:00"][0].minutes == 30


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"shortest_hours": 6, "longest_hours": 4}, "shortest shift .* is longer than the longest"),
        ({"shortest_hours": 9, "longest_hours": 10}, "No shift of 9 to 10 hours fits the day"),
        ({"most_shifts": 1, "longest_hours": 5}, "1 different shift of at most 5 hours"),
        ({"breaks": [{"above_hours": 1, "minutes": 400}]}, "rule for breaks"),
    ],
)
def test_rules_that_no_roster_can_meet_are_named(rules, message):
    with pytest.raises(InputError, match=message):
        design([1] * 8, shift_rules=rules).propose(0.9, Runner())


def test_adopting_one_weekday_leaves_the_others():
    usual = site(shifts=[{"name": "Usual", "start": "06:00", "end": "14:00"}])
    proposal = design([1] * 4).propose(0.9, Runner())
    adopted = Settings.load(proposal.adopted(proposal.adopted(usual)).to_toml().encode())
    names = [
        [s.name for s in shifts_of(Day.of(THURSDAY + dt.timedelta(n), adopted), adopted)]
        for n in (0, 1)
    ]
    assert names == [["06:00–10:00"], ["Usual"]]


def test_the_command_leaves_a_gap_only_if_it_may(owbp):
    Path("past.csv").write_bytes(export(*[[2, 2, 2, 0, 0, 1, 1, 1, 0]] * 2))
    Path("site.toml").write_text(site(day_end="15:00").to_toml())
    command = "shifts", "past.csv", "--settings", "site.toml"
    closed, gappy = (owbp(*command, "--json", *flag).json for flag in ([], ["--allow-gaps"]))
    assert (closed["paid_hours"], closed["lower_bound"], closed["gaps"]) == (12, 12, [])
    assert (gappy["paid_hours"], gappy["lower_bound"]) == (9, 9)
    assert gappy["gaps"] == ["09:00–11:00", "14:00–15:00"]
    said = owbp(*command, "--allow-gaps", "--out", "new.toml").out
    assert "Nobody is on shift during 09:00–11:00 and 14:00–15:00" in said
    assert Settings.load(Path("new.toml").read_bytes()).shift_rules.allow_gaps


def two_zones(needs, **rules):
    """`needs` is zone by hour, in pickers."""
    rows = [
        f"T{hour}-{n},{'AB'[zone]},60,{THURSDAY} {6 + hour:02}:00,{THURSDAY} {7 + hour:02}:00"
        for (zone, hour), pickers in np.ndenumerate(needs)
        for n in range(pickers)
    ]
    file = "\n".join(["Truck,Zone,Lines,Cut-off,Departure", *rows]).encode()
    settings = site(day_end=f"{6 + needs.shape[1]:02}:00", shift_rules=rules)
    return ShiftDesign(read_history([("past", file)], settings), None).propose(0.9, Runner())


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("allow_gaps", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_gaps_against_trying_every_crew_on_every_three_shifts(
    seed, allow_gaps, listed, monkeypatch
):
    """Where the choices are too many to be `listed`, only the bound is promised."""
    if not listed:
        monkeypatch.setattr("owbp.solver.crews.design.MOST_LISTED", 30)
    random, hours = np.random.default_rng(seed), np.arange(9)
    needs = random.integers(1, 3, (2, 9)) * (random.random((2, 9)) < 0.25)
    needs[[0, 1], random.integers(0, 9, 2)] = 1
    spans = [(a <= hours) & (hours < a + n) for n in (2, 3, 4) for a in range(10 - n)]
    crews, best = np.array([*itertools.product(range(3), repeat=3)]), np.inf
    for three in itertools.combinations(spans, 3):
        there = crews @ np.array(three)
        first, second = (there[(there >= zone).all(axis=1)] for zone in needs)
        both = (first[:, None] + second).reshape(-1, 9)
        best = min([best, *both[allow_gaps | both.all(axis=1)].sum(axis=1)])

    proposal = two_zones(needs, shortest_hours=2, longest_hours=4, allow_gaps=allow_gaps)
    there = np.zeros((2, 9), int)
    for shift in proposal.shifts:
        start, end = (int(clock[:2]) - 6 for clock in (shift.start, shift.end))
        there[:, start:end] += [[shift.pickers["A"]], [shift.pickers["B"]]]
    assert (there >= needs).all() and there.sum() == proposal.paid_hours
    assert bool(proposal.gaps) == (not there.any(axis=0).all()) and (
        allow_gaps or not proposal.gaps
    )
    assert proposal.lower_bound <= best <= proposal.paid_hours and len(proposal.shifts) <= 3
    assert not listed or proposal.lower_bound == proposal.paid_hours


def test_opening_hours_that_the_shifts_cannot_span_are_named():
    needs, rules = [1, 1, 1, 0, 0, 0, 0, 0], {"most_shifts": 1, "longest_hours": 5}
    with pytest.raises(InputError, match=r"opening hours \(06:00–14:00\) .* or allow gaps"):
        design(needs, shift_rules=rules).propose(0.9, Runner())
    allowed = design(needs, shift_rules=rules | {"allow_gaps": True}).propose(0.9, Runner())
    assert (allowed.paid_hours, allowed.gaps) == (3, ("09:00–14:00",))
