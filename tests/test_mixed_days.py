"""Seeded days that mix every feature, from a first plan through a replan to the database."""

import random
from collections import Counter
from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.made_up_sites import Site
from owbp import api
from owbp.forecast import read_history
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.reports.answer import answer_text, risk_dict
from owbp.reports.changes import changes_text
from owbp.reports.printing import print_view, wall_view
from owbp.reports.summary import summary_text
from owbp.reports.workbooks import plan_workbook
from owbp.store import publishing
from owbp.store.database import Database
from tests.long import long_after


def mixed_settings(site, chance):
    def maybe(value, otherwise=None):
        return value if chance.random() < 0.4 else otherwise

    crew = maybe({"Shelving": chance.randint(0, 3), "Pallets": 2}, {})
    shifts = [
        {
            "name": "First",
            "start": site.clock(chance.choice([0, 0, 1])),
            "end": site.clock(5),
            "pickers": crew,
        },
        {
            "name": "Second",
            "start": site.clock(3),
            "end": site.clock(8),
            "hourly_cost": maybe(40),
            "pickers": crew,
        },
    ]
    window = maybe({"latest": site.clock(5), "staggered": maybe(True, False)}, {})
    return site.settings(
        goal=chance.choice(["range", "peak", "crew", "crew"]),
        wave_minutes=chance.choice([60, 60, 30, 20]),
        time_zone=maybe("Europe/Brussels"),
        split_above=maybe(15),
        pick_ahead=chance.choice([None, None, True, False]),
        shifts=maybe(shifts, []),
        breaks=[{"start": site.clock(3), "minutes": chance.choice([20, 30, 60]), **window}],
        floaters=maybe({"pickers": 1, "pace": 0.9}, {}),
        fit_to_roster=maybe(True, False),
        hourly_cost=maybe(30),
        on_time=maybe(95),
        absence=maybe(10, 0),
    )


def lines_in(rows):
    return Counter(rows.groupby(["Truck", "Zone"]).Lines.sum().to_dict())


def assert_sound(plan, rows):
    sets, workday = plan.order_sets, plan.workday
    assert lines_in(sets.rename(columns=str.capitalize)) == lines_in(rows)
    listed = workday.origin.rows
    assert listed.groupby("order_set").lines.sum().to_dict() == sets.lines.to_dict()
    wave = plan.wave[listed.order_set]
    assert not (
        (listed.entered > workday.day.edges[wave]) & (wave < workday.due[listed.truck])
    ).any()
    assert (plan.crew_range.likely <= plan.crew_range.high + 1e-9).all()
    assert plan.lower_bound <= plan.value + 1e-6
    assert summary_text(plan) and wall_view(plan) and print_view(plan, "wave")
    assert answer_text(plan) and risk_dict(plan) and 0 <= plan.to_dict()["service"]["on_time"] <= 1
    return plan


@pytest.mark.slow
@pytest.mark.parametrize("seed", long_after(3, range(8)))
def test_a_mixed_day(seed):
    chance = random.Random(seed)
    site = Site(
        "", 8, chance.choice([6, 21]), 8, 4, 12, notice=3, cutoffs_written=seed % 2 == 0, seed=seed
    )
    settings, rows = mixed_settings(site, chance), site.day(6)
    history = read_history([("past", site.export(range(6)))], settings) if seed % 4 else None
    opening = (rows.Departure.min() - pd.Timedelta(hours=site.opens + 1)).normalize()

    def export(minutes, under):
        at = opening + pd.Timedelta(hours=site.opens, minutes=minutes)
        known = rows[rows.Entered <= at] if history else rows
        workday = api.read_workday(known.to_csv(index=False).encode(), under, history=history)
        timing = api.timing_of(f"{at:%H:%M}", workday.day)
        return known, PlanRequest(workday, timing, None, StartedWaves.ALL_DONE, history=history)

    known, request = export(chance.choice([-30, 0, 25]), settings)
    first = assert_sound(propose(request, effort=0.1).plan, known)
    assert plan_workbook(first, source_rows=True)
    database = Database()
    published = publishing.publish(database, first, first.workday.day.date)
    assert published.plan.to_dict()["order_sets"] == first.to_dict()["order_sets"]
    assert published.plan.figures == first.figures

    known, request = export(chance.choice([60, 75]), settings)
    again = propose(replace(request, previous=PreviousPlan.of(published.plan)), effort=0.1)
    second, past = assert_sound(again.plan, known), slice(again.first_open)
    assert changes_text(again) and (second.dock_use <= settings.docks).all()
    assert second.ordered_work[:, past].sum() == pytest.approx(first.ordered_work[:, past].sum())
    assert second.workday.crews.breaks == first.workday.crews.breaks
