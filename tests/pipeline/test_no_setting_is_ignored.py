"""A setting takes effect, or the plan says why not."""

import random
from pathlib import Path

import pytest

from benchmarks.made_up_sites import Site
from owbp import api
from owbp.forecast import read_history
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.planning import balancing, unheeded_settings
from tests.helpers import FOUR_TRUCKS, text
from tests.long import long_after

ROSTER = [
    {"name": "Early", "start": "06:00", "end": "10:00", "pickers": {"Shelving": 1, "Pallets": 1}},
    {"name": "Late", "start": "10:00", "end": "14:00", "pickers": {"Shelving": 6, "Pallets": 5}},
]
CHOICES = {
    "goal": "crew",
    "method": "paper",
    "shifts": ROSTER,
    "fit_to_roster": True,
    "balance_to_roster": True,
    "floaters": {"pickers": 2, "change_minutes": 0},
    "pick_ahead": True,
    "extra_visit_minutes": 0,
    "split_above": 5,
    "release_share": 0.3,
    "loading_minutes": 30,
    "breaks": [{"start": "10:00", "minutes": 30, "latest": "12:00"}],
}


@pytest.mark.slow
@pytest.mark.parametrize("seed", long_after(2, range(8)))
def test_each_setting_changes_the_plan_or_is_named(seed):
    """Half of the days have a forecast, and half are replans of a plan without these settings."""
    chance, has_history, is_replan = random.Random(seed), seed % 2, seed % 4 >= 2
    made_up = Site("", trucks=8, hours=8, orders=12, order_lines=25, notice=3, seed=seed)
    usual, rows = made_up.settings(docks=None, goal="range"), made_up.day(4)
    history = read_history([("past", made_up.export(range(4)))], usual) if has_history else None

    def planned(changes, now, previous=None):
        at = f"{rows.Departure.min():%F} {now}" if has_history else rows.Entered.max()
        export = rows[rows.Entered <= at].to_csv(index=False).encode()
        workday = api.read_workday(export, usual.changed(changes))
        timing, script = api.timing_of(now, workday.day), StartedWaves.ALL_DONE
        request = PlanRequest(workday, timing, previous, script, history=history)
        return propose(request, effort=0.03).plan

    def outcome(plan):
        return plan.order_sets.to_numpy().tolist(), plan.work.tolist(), plan.figures, plan.method

    previous = PreviousPlan.of(planned({}, "06:00")) if is_replan else None
    chosen = {name: value for name, value in CHOICES.items() if chance.random() < 0.45}
    chosen.update({"pick_ahead": False} if has_history and "pick_ahead" in chosen else {})
    plan = planned(chosen, "07:00", previous)
    for name in chosen:
        without = planned({n: v for n, v in chosen.items() if n != name}, "07:00", previous)
        said = name in unheeded_settings(plan) or any(name in note for note in plan.notes)
        assert said or outcome(plan) != outcome(without), (name, chosen)
    assert set(unheeded_settings(plan).values()) <= set(plan.warnings)


@pytest.fixture
def plan(owbp):
    def run(*flags, settings="", orders=FOUR_TRUCKS):
        Path("orders.csv").write_bytes(text(orders))
        Path("site.toml").write_text(f'day_start = "06:00"\nday_end = "10:00"\n{settings}')
        return owbp("plan", "orders.csv", "--settings", "site.toml", "--json", *flags)

    return run


ONE_SHIFT = '[[shifts]]\nname = "Day"\nstart = "06:00"\nend = "10:00"\npickers = {A = 1}'


@pytest.mark.parametrize(
    ("flags", "settings", "words"),
    [
        (
            ["--goal", "crew"],
            f"balance_to_roster = true\n{ONE_SHIFT}",
            "not balanced to the roster",
        ),
        ([], "fit_to_roster = true", "not fitted to the roster"),
        ([], f'{ONE_SHIFT}\nweekdays = ["Friday"]', "no date, so the shifts of Friday are used"),
        ([], "[floaters]\npickers = 1", "fewer than two of their zones"),
        (["--open-lines-only"], "", "--open-lines-only has no effect without --previous"),
        (["--allow-late"], "", "--allow-late has no effect without --now"),
        (["--busier", "20"], "", "--busier has no effect without --history"),
        (["--history", "orders.csv"], "", "history is not used"),
    ],
)
def test_the_reason_is_among_the_warnings(plan, flags, settings, words):
    assert any(words in warning for warning in plan(*flags, settings=settings).json["warnings"])
    assert plan().json["warnings"] == []


@pytest.mark.parametrize("goal", ["range", "crew"])
def test_a_replan_searches_by_the_method_that_was_asked_for(plan, goal):
    Path("plan.json").write_text(plan("--goal", goal).out)
    flags = "--goal", goal, "--previous", "plan.json", "--now", "07:00", "--method", "exact"
    assert "exact is not used: nothing has changed" in plan(*flags).json["warnings"][0]
    more = plan(*flags, orders=f"{FOUR_TRUCKS}    Riga,A,30,10:00").json
    assert (more["method"], more["warnings"]) == ("exact", [])


def test_the_method_reaches_the_solver(plan, monkeypatch):
    Path("plan.json").write_text(plan().out)
    methods, rebalance = [], balancing.rebalance

    def spy(problem, home, method, **options):
        methods.append(method)
        return rebalance(problem, home, method, **options)

    monkeypatch.setattr(balancing, "rebalance", spy)
    flags = "--previous", "plan.json", "--now", "07:00"
    plan(*flags, settings='method = "paper"', orders=f"{FOUR_TRUCKS}    Riga,A,30,10:00")
    assert methods == ["paper"]


def test_floaters_shape_a_plan_under_a_forecast():
    """Each zone has two hours of work. Apart they take a picker each, and in turn one floater."""

    def day(date, until="24:00"):
        rows = [(z, n, f"0{5 + n}:00") for z in "AB" for n in range(2)]
        return "".join(
            f"{z}{n},{z}{n},{z},55,{date} {at},{date} 10:00\n" for z, n, at in rows if at <= until
        )

    header = "Order,Truck,Zone,Lines,Entered,Departure\n"
    past = header + "".join(day(f"2026-03-{number}") for number in (10, 11, 12, 13, 16))
    settings = b'day_start = "06:00"\nday_end = "10:00"\ngoal = "crew"\n'
    today = (header + day("2026-03-17", "05:45")).encode()
    hours = [
        api.plan(today, settings + more, history=[past.encode()], now="05:45").paid_hours
        for more in (b"", b"[floaters]\npickers = 1\nchange_minutes = 0")
    ]
    assert hours == [8, 4]
