"""The same exports, settings and clock give the same lists and figures by every way in."""

import io
import random

import openpyxl
import pandas as pd
import pytest

from benchmarks.made_up_sites import Site
from owbp.advice import JudgedDays, WhatIf
from owbp.pipeline import proposing
from owbp.planning import balance
from owbp.reports import staffing, summary
from owbp.reports.release import release_csv
from owbp.reports.what_if import ideal_crew
from owbp.reports.workbooks import plan_workbook
from owbp.staffing import Staffing
from owbp.store import floor
from tests.advice.asking import compare
from tests.helpers import random_orders, under, workday_from
from tests.long import long_after
from tests.pipeline.ways_in import Inbox, Pages, Script, Take

MOVING = [{"start": "10:00", "minutes": 30, "earliest": "09:00", "latest": "12:00"}]
SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "11:00", "pickers": {"Shelving": 4}},
    {"name": "Late", "start": "10:00", "end": "14:00", "pickers": {"Shelving": 4}},
]
SITES = {
    "most even": (False, {"goal": "range", "breaks": MOVING}),
    "fewest pickers": (False, {"goal": "crew", "breaks": MOVING, "split_above": 20}),
    "a roster": (False, {"shifts": SHIFTS, "fit_to_roster": True}),
    "picking ahead": (False, {"goal": "peak", "pick_ahead": True}),
    "a forecast": (True, {"goal": "crew", "breaks": MOVING}),
    "a forecast and floaters": (True, {"goal": "crew", "floaters": {"pickers": 1}}),
}
FIRST = [("fewest pickers", Script), ("a roster", Take), ("a forecast", Take)]
CASES = sorted(
    ((seed, name, way) for seed, name in enumerate(SITES) for way in (Take, Script)),
    key=lambda case: case[1:] not in FIRST,
)


def to_come(printed, now):
    """The lists from now on, and the figures."""
    names = ("truck", "zone", "wave", "part", "lines", "minutes", "orders")
    lists = [[row[name] for name in names] for row in printed["order_sets"] if row["wave"] >= now]
    figures = {**printed["figures"], **printed["crew"], "before": printed["range_before"]}
    return lists, printed["rules"], {name: round(n or 0, 1) for name, n in figures.items()}


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "name", "third_way"), long_after(len(FIRST), CASES))
def test_the_pages_the_command_line_and_the_inbox_agree(
    owbp, clock, monkeypatch, tmp_path, seed, name, third_way
):
    """A script has no floor to release work to early, and differs in nothing else."""
    if third_way is Script:
        monkeypatch.setattr(proposing, "with_releases", lambda plan: plan)
    (has_history, changes), chance = SITES[name], random.Random(seed)
    made_up = Site("", trucks=8, hours=8, orders=8, order_lines=30, notice=3, seed=seed)
    settings = made_up.settings(**changes).changed({"columns.picked": "Picked"})
    past = made_up.export(range(5)) if has_history else None
    if past:
        past = b"\n".join(line + b",x" for line in past.splitlines()).replace(b",x", b",Picked", 1)
    ways = (
        Pages(tmp_path / "pages", settings, past),
        Inbox(tmp_path / "inbox", settings, past),
        Script(owbp, settings, past)
        if third_way is Script
        else Take(owbp, tmp_path / "take", settings, past),
    )
    rows = made_up.day(5).assign(Picked="")
    midnight = rows.Departure.min().normalize()
    rows.loc[rows.Entered.idxmin(), "Picked"] = "x"  # before there is any plan

    for now in (["05:45", "06:10"][seed % 2], "08:00", "09:00"):
        clock.set(at := midnight + pd.Timedelta(f"{now}:00"))
        export = rows[rows.Entered <= at].to_csv(index=False).encode()
        pages, inbox, script = printed = [way.take(export) for way in ways]
        assert to_come(pages, now)[0], "the test has nothing to compare"
        for other in (inbox, script):
            for ours, theirs in zip(to_come(pages, now), to_come(other, now), strict=True):
                assert ours == theirs, now
        lists = {release_csv(way.published.plan) for way in ways if not isinstance(way, Script)}
        assert len(lists) == 1
        status = floor.status(ways[1].database, ways[1].published)
        assert status.lateness.trucks == ways[1].published.plan.figures.late

        until = "08:00" if now < "08:00" else "09:00"
        for row in printed[0]["order_sets"]:
            if row["wave"] < until:
                own = rows.Order.isin(list(row["orders"])) & (rows.Zone == row["zone"])
                rows.loc[own, "Picked"] = "x"
        waiting = rows.index[(rows.Picked == "") & (rows.Entered <= at)]
        rows = rows.drop(chance.choice(waiting[:-2]))  # a cancellation


def cells(content, sheet):
    rows = openpyxl.load_workbook(io.BytesIO(content))[sheet].iter_rows(values_only=True)
    return [row for row in rows if row[0]]


@pytest.mark.parametrize("seed", range(3))
def test_one_day_has_one_price_on_every_page_and_in_every_file(seed):
    breaks = [{"start": "10:00", "minutes": 30}]
    plan = balance(workday_from(random_orders(seed), breaks=breaks, hourly_cost=30), effort=0.02)
    shown = [
        summary.headline(plan),
        staffing.totals(Staffing(plan)),
        {row[0]: row[2] for row in cells(plan_workbook(plan), "Summary")},
    ]
    pickers = sum(max(-(-zone // plan.workday.day.working_minutes)) for zone in plan.work)
    assert [(each["Pickers at the peak"], each["Paid hours"]) for each in shown] == [
        (pickers, 8 * pickers)
    ] * len(shown)
    assert plan.to_dict()["cost"] == 240 * pickers

    cheapest = balance(under(plan.workday, goal="crew")).figures
    table = ideal_crew.figures_table(compare(JudgedDays.of(plan.workday), WhatIf(volume=1.3)))
    assert table[ideal_crew.NOW].tolist() == [cheapest.pickers, cheapest.paid_hours, cheapest.cost]
