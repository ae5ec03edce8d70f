"""Paces that are measured from made-up picks, against those that the picks were made with."""

import io
import tomllib
from functools import cache

import numpy as np
import pandas as pd
import pytest

from benchmarks.timed_sites import KINDS_OF_ORDER, TimedSite
from owbp import Settings
from owbp.forecast import Doubt, measured, read_history
from owbp.reports.pace import drift_notes, overlap_text
from owbp.store import Database, history
from tests.long import long_after

SITE = TimedSite({"A": (1.5, 0.4, 0.05), "B": (0, 0.8, 0)}, pickers=2)
TRUE = {
    "minutes_per_order": {"A": 1.5},
    "minutes_per_line": {"A": 0.4, "B": 0.8},
    "minutes_per_unit": {"A": 0.05},
}


@cache
def two_weeks():
    return pd.read_csv(io.BytesIO(SITE.export(range(10))))


def measure(rows, site=SITE, **changes):
    export = rows if isinstance(rows, bytes) else rows.to_csv(index=False).encode()
    return measured(read_history([("past", export)], site.settings(**changes)))


def assert_near(pace, true):
    """A clock that shows minutes cannot tell a few seconds."""
    for size in KINDS_OF_ORDER.values():
        assert np.dot(pace, (1, *size)) == pytest.approx(np.dot(true, (1, *size)), rel=0.1, abs=0.1)


@pytest.mark.parametrize("seed", long_after(2, range(100, 108)))
def test_waits_breaks_and_bulk_confirmations_do_not_mislead(seed):
    site = TimedSite.drawn(seed)._replace(day_spread=0.05)
    found = measure(site.export(range(15)), site)
    for zone in found.zones:
        assert_near(zone.pace, site.paces[zone.name])
    assert found.variation["order"] == pytest.approx(site.order_spread, abs=0.04)
    assert found.variation["day"] == pytest.approx(0.05, abs=0.03)


def test_a_term_that_predicts_nothing_is_not_fitted():
    a, b = measure(two_weeks()).zones
    assert all(a.pace) and (b.pace.order, b.pace.unit) == (0, 0)


def test_one_day_gives_lines_alone_and_a_few_orders_give_nothing():
    first = two_weeks()[two_weeks().Order.str.match("A0-")]
    (zone,) = (found := measure(first)).zones
    assert (zone.pace.order, zone.pace.unit, list(found.variation)) == (0, 0, ["order"])
    (zone,) = measure(first[first.Order.isin(first.Order.unique()[:30])]).zones
    assert (zone.pace, zone.doubt) == (None, Doubt.TOO_FEW)


@pytest.mark.parametrize("habit", ["a shared login", "confirming at the truck"])
def test_times_that_do_not_follow_the_work_give_no_pace(habit):
    rows = pd.read_csv(io.BytesIO(SITE._replace(pickers=5).export(range(6)))).query("Zone == 'A'")
    if habit == "a shared login":
        rows["Picker"] = "Scanner"
    else:
        rows["Confirmed"] = rows.groupby(["Departure", "Truck"]).Confirmed.transform("max")
    assert [zone.pace for zone in measure(rows).zones] == [None]


def test_the_offer_ends_the_drift_and_is_then_in_use():
    found = measure(two_weeks(), minutes_per_line={"a": 0.5, "B": 0.8, "Attic": 3})
    (note,) = drift_notes(found)
    assert "longer in A" in note and "B" not in note and not found.is_in_use
    taken = found.settings.changed(note.fix.changes)
    assert list(taken.minutes_per_line) == ["Attic", "A", "B"]
    again = measure(two_weeks(), **dict(taken))
    assert again.is_in_use and drift_notes(again) == []
    assert drift_notes(measure(two_weeks(), **TRUE)) == []


def test_after_a_change_of_pace_the_last_days_count():
    before = SITE._replace(paces={"B": (0, 0.8, 0)}, day_spread=0.03)
    after = before._replace(paces={"B": (0, 1.1, 0)})
    (zone,) = measure(
        before.export(range(12)) + after.export(range(12, 17)).split(b"\n", 1)[1]
    ).zones
    assert zone.has_changed and zone.pace.line == pytest.approx(1.1, rel=0.05)


def test_the_exports_own_minutes_get_a_performance():
    rows = two_weeks().query("Zone == 'B'").assign(Standard=0.6)
    found = measure(rows, **{"columns.minutes": "Standard"})
    assert found.changes["performance"] == {"B": pytest.approx(75, rel=0.06)}


def test_a_group_is_measured_as_its_pace_is_kept():
    group = {"zone_groups": {"Floor": ["A", "B"]}}
    assert [zone.name for zone in measure(two_weeks(), **group).zones] == ["Floor"]
    apart = measure(two_weeks(), **group, **TRUE)
    assert [(zone.name, zone.drifts) for zone in apart.zones] == [("A", False), ("B", False)]


def test_a_historys_columns_are_recognised_and_its_units_proposed_if_exports_have_them():
    past = read_history([("past", SITE.export(range(10)))], SITE.settings(columns={}))
    assert measured(past, [["Truck", "quantity"]]).changes["columns.units"] == "Quantity"
    without = measured(past, [["Truck"]])
    assert "columns.units" not in without.changes and not without.zones[0].pace.unit


def test_the_database_keeps_the_pace_and_no_names():
    past = read_history([("past", SITE.export(range(10)))], SITE.settings())
    history.add(database := Database(), past.days)
    kept = history.whole(database).under(past.settings)
    assert measured(kept).changes == measured(past).changes
    for day in kept.days:
        assert set(day.timings) == {"zone", "lines", "minutes", "line_units", "line_orders"}


def test_the_command_prints_settings(owbp, tmp_path):
    (tmp_path / "past.csv").write_bytes(SITE.export(range(10)))
    (tmp_path / "site.toml").write_text(SITE.settings().to_toml())
    printed = owbp(
        "pace", "past.csv", "--settings", "site.toml", "--json", "--out", "new.toml"
    ).json
    assert list(printed) == [*TRUE, "variation"]
    assert_near([printed[name]["A"] for name in TRUE], SITE.paces["A"])
    written = tomllib.loads((tmp_path / "new.toml").read_text())
    assert written["minutes_per_line"] == Settings.checked(printed).minutes_per_line

    two_weeks().drop(columns="Picker").to_csv(tmp_path / "past.csv", index=False)
    refused = owbp("pace", "past.csv")
    assert refused.status == 2 and "picked and picker" in refused.err


def test_units_of_another_column_than_the_sites_are_not_used():
    past = read_history([("past", SITE.export(range(10)))], SITE.settings(columns={}))
    cases = past.under(SITE.settings(**TRUE, **{"columns.units": "Cases"}))
    assert [zone.doubt for zone in measured(cases).zones] == [Doubt.LACKS_AMOUNTS, None]
    assert any("kept without its units" in warning for warning in cases.warnings)


def test_orders_that_overlap_get_a_caution_and_no_button():
    site = SITE._replace(stamps_lines=True, pauses=0, bulk=0, load=0.98)
    rows = pd.read_csv(io.BytesIO(site.export(range(6)))).query("Zone == 'B'")
    assert not overlap_text(measure(rows))
    shared = measure(rows.assign(Picker="Scanner"))
    assert not shared.told or (overlap_text(shared) and not drift_notes(shared)[0].fix)


def test_a_wait_before_half_of_the_orders_is_not_work():
    site = SITE._replace(
        paces={"A": (2, 1, 0.3)}, pauses=0.5, load=0.9, pickers=4, order_spread=0.15
    )
    assert_near(measure(site.export(range(15)), site).zones[0].pace, (2, 1, 0.3))


def test_one_day_keeps_the_entered_terms_and_scales_them():
    (zone,) = measure(two_weeks()[two_weeks().Order.str.match("A0-")], **TRUE).zones
    assert zone.pace == pytest.approx(np.multiply(SITE.paces["A"], zone.slowness), rel=0.01)
