import datetime as dt
import itertools
from pathlib import Path

import numpy as np
import pytest

from owbp import InputError, Settings
from owbp.forecast import read_history
from owbp.planning import Day, balance, shifts_of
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
    steps = design(*([n] * 4 for n in (1, 1, 2, 1, 1, 2, 5, 1, 2))).steps([0.5, 0.8, 0.9], Runner())
    assert [(step.paid_hours, step.enough_on) for step in steps.values()] == [
        (4, 5),
        (8, 8),
        (20, 9),
    ]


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
