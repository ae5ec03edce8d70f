"""What each setting says that it affects is true."""

import random
import re
from pathlib import Path

import pytest

import owbp.intake
from owbp.pipeline.overrides import Overrides
from owbp.planning import balance
from owbp.settings import Result, Settings, inputs, without_a_say
from owbp.settings.effects import Affects, marked
from tests.helpers import random_orders, workday_from
from tests.long import long_after


def test_every_setting_says_what_it_affects():
    assert list(marked(Settings, Affects)) == list(Settings.model_fields)


@pytest.mark.parametrize("result", Result)
def test_one_that_says_nothing_affects_everything(result):
    class Later(Settings):
        aisles: int = 1

    assert inputs(Later(aisles=2), result) == {"aisles": 2}
    assert inputs(Later(), result) == {}


def test_the_readers_use_only_settings_that_affect_reading():
    source = "".join(p.read_text("utf-8") for p in Path(owbp.intake.__file__).parent.rglob("*.py"))
    used = set(re.findall(r"\bsettings\.(\w+)", source))
    assert "columns" in used
    assert used & set(without_a_say(Settings(), Result.ORDERS)) == set()


def shifts(chance):
    change = chance.choice(["09:00", "10:00"])
    pause = {"start": "07:00", "minutes": 30, "latest": "08:00"}
    return [
        {"name": "Early", "start": "06:00", "end": change, "breaks": chance.choice([[], [pause]])},
        {"name": "Late", "start": change, "end": chance.choice(["13:00", "14:00"])},
    ]


def staffed(chance, hours, key):
    values = {
        "pickers": lambda: {zone: chance.randint(0, 6) for zone in "ABC"},
        "hourly_cost": lambda: chance.choice([None, 20, 20, 90]),
    }
    return [dict(shift) | {key: values[key]()} for shift in hours]


def some_changes(chance, settings):
    """One for each setting that may have no say, and some that have."""
    return [
        {"currency": "EUR"},
        {"release.separator": ";"},
        {"shift_rules.most_shifts": 1},
        {"hourly_cost": chance.choice([5, 200])},
        {"shifts": staffed(chance, settings.shifts, "pickers")},
        {"shifts": staffed(chance, settings.shifts, "hourly_cost")},
        {"shifts": [dict(shift) | {"hourly_cost": 40} for shift in settings.shifts]},
        {"shifts": shifts(chance)},
        {"floaters.pickers": 2},
    ]


@pytest.mark.slow
@pytest.mark.parametrize("seed", long_after(6, range(30)))
def test_a_setting_without_a_say_leaves_a_fresh_plan_as_it_is(seed):
    chance, rows = random.Random(seed), random_orders(seed, trucks=8)
    hours = staffed(chance, shifts(chance), "pickers") if seed % 5 else []
    old = workday_from(
        rows,
        goal=["range", "crew", "peak"][seed % 3],
        shifts=staffed(chance, hours, "hourly_cost") if seed % 2 else hours,
        pick_ahead=chance.random() < 0.3,
        fit_to_roster=chance.random() < 0.2,
        balance_to_roster=chance.random() < 0.2,
    ).settings

    def fresh(settings):
        plan = balance(workday_from(rows, **dict(settings)), effort=0.02)
        return plan.order_sets.to_numpy().tolist(), plan.workday.crews.breaks

    changed = [old.changed(changes) for changes in some_changes(chance, old)]
    idle = [n for n in changed if n != old and inputs(n, Result.PLAN) == inputs(old, Result.PLAN)]
    assert len(idle) >= 3
    expected = fresh(old)
    for new in idle:
        assert fresh(new) == expected, new.changes_from(old)


@pytest.mark.parametrize("table", ["minutes_per_line", "hours_ahead"])
def test_a_running_day_takes_up_the_sites_zone_and_keeps_its_own(table):
    site = Settings.checked({table: {"Dry": 1, "Frozen": 2, "Cold": 3}})
    today = site.changed({f"{table}.Dry": 5})
    later = site.changed({table: {"Dry": 1, "Frozen": 4}, "wave_minutes": 30})
    followed = Overrides(site=site.to_toml()).settings(today, later)
    assert followed == Settings.checked({table: {"Dry": 5, "Frozen": 4}})
