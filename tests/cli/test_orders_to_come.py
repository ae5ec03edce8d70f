"""`owbp plan` through a day whose orders keep arriving."""

import json
from collections import Counter
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import owbp as package
from benchmarks.made_up_sites import Site
from tests.forecast.days import HEADER, SITE, export
from tests.helpers import site


@pytest.fixture
def plan(owbp):
    Path("past.csv").write_bytes(export(range(15)))

    def run(orders, *flags, history=("past.csv",), **changes):
        Path("orders.csv").write_bytes(orders)
        Path("site.toml").write_text(site(**SITE | changes).to_toml())
        files = [part for name in history for part in ("--history", name)]
        return owbp("plan", "orders.csv", "--settings", "site.toml", "--json", *files, *flags)

    return run


def test_ordered_and_expected_lines_are_apart(plan):
    printed = plan(export([15], until="06:00"), "--now", "06:00", "--out", "plan.xlsx").json
    assert sum(each["lines"] for each in printed["order_sets"]) == 90
    assert sum(each["lines"] for each in printed["expected"]) == pytest.approx(190, abs=0.1)
    assert printed["crew"]["likely"] == pytest.approx(90 / 60 + 40 / 60, rel=0.1)  # whole orders
    assert printed["crew"]["likely"] <= printed["crew"]["high"]
    book = openpyxl.load_workbook("plan.xlsx")
    assert "Bonn" in [row[0] for row in book["Expected"].iter_rows(values_only=True)]
    assert "Bonn" not in [row[2] for row in book["Checklist A"].iter_rows(values_only=True)]
    same = package.plan("orders.csv", site(**SITE), history=["past.csv"], now="06:00")
    assert same.to_dict() == printed


def test_the_same_export_again_moves_nothing(plan):
    orders = export([15], until="07:45")
    Path("first.json").write_text(plan(orders, "--now", "07:45").out)
    again = plan(orders, "--now", "07:45", "--previous", "first.json", "--seed", 5)
    assert "No order set changes" in again.err and again.json["expected"]


def test_an_export_without_rows_is_fine_with_a_history_only(plan):
    first = plan(HEADER.encode(), "--now", "04:00", "--out", "plan.xlsx")
    assert (first.json["date"], first.json["order_sets"]) == ("2026-02-23", [])
    assert sum(each["lines"] for each in first.json["expected"]) == pytest.approx(280, abs=0.1)
    Path("first.json").write_text(first.out)
    later = plan(export([15], until="07:00"), "--now", "07:00", "--previous", "first.json").json
    assert min(each["wave"] for each in later["order_sets"]) >= "07:00"
    assert plan(HEADER.encode(), "--now", "13:00", "--out", "plan.xlsx").json["expected"] == []
    assert plan(HEADER.encode(), "--now", "04:00", history=()).status == 2


def test_without_picking_ahead_lines_wait_for_the_cutoff(plan):
    printed = plan(export([15], until="06:00"), "--now", "06:00", pick_ahead=False).json
    waves = {each["truck"]: each["wave"] for each in printed["order_sets"]}
    assert waves["Lyon"] >= "08:00" and waves["Metz"] >= "09:00" and printed["expected"]


def test_now_alone_closes_the_earlier_waves_and_says_that_orders_are_open(plan):
    cutoffs = [{"truck": "Lyon", "cutoff": "06:00"}, {"truck": "Metz", "cutoff": "09:00"}]
    printed = plan(
        export([15], until="07:10"), "--now", "07:10", history=(), timetable=cutoffs
    ).json
    assert min(each["wave"] for each in printed["order_sets"]) >= "08:00"
    assert printed["expected"] == [] and "site's history" in printed["warnings"][0]
    too_late = plan(export([15]), "--now", "10:00", history=())
    assert too_late.status == 2 and "Lyon leaves at 10:00" in too_late.err


def test_a_history_that_cannot_be_read_is_named_and_the_rest_is_used(plan):
    Path("scan.pdf").write_bytes(b"%PDF-1.7")
    files = "scan.pdf", "nowhere.csv", "past.csv"
    printed = plan(export([15], until="06:00"), "--now", "06:00", history=files).json
    assert "scan.pdf is not used" in printed["warnings"][0] and "PDF" in printed["warnings"][0]
    assert "nowhere.csv" in printed["warnings"][1] and printed["expected"]


def test_an_export_without_dates_and_one_that_is_later_than_it_claims(plan):
    undated = b"Truck,Zone,Lines,Entered,Departure\nLyon,A,60,09:30,10:00\nMetz,A,30,05:30,12:00"
    printed = plan(undated, "--now", "06:00").json
    assert printed["order_sets"][0]["earliest"] == "06:00"
    assert "forecast as Monday 23 February" in printed["warnings"][0]
    whole = plan(export([15]), "--now", "06:00").json
    assert sum(each["lines"] for each in whole["expected"]) == 0
    assert "cannot be from 06:00" in whole["warnings"][0]


@pytest.mark.parametrize(("goal", "open_only"), [("crew", False), ("range", True)])
@pytest.mark.slow
def test_every_order_is_picked_once_whole_and_in_time(owbp, goal, open_only):
    made_up = Site("", trucks=12, hours=6, orders=6, notice=3, seed=4)
    settings, rows = made_up.settings(goal=goal), made_up.day(12)
    start = rows.Departure.min().normalize() + pd.Timedelta(hours=6)
    Path("past.csv").write_bytes(made_up.export(range(12)))
    Path("site.toml").write_text(settings.to_toml())
    picked, first = {}, {}
    for wave in range(6):
        now = start + pd.Timedelta(hours=wave)
        listed = rows[rows.Entered <= now]
        if open_only:
            listed = listed[
                [key not in picked for key in zip(listed.Order, listed.Zone, strict=True)]
            ]
        listed.to_csv("orders.csv", index=False)
        flags = ["--history", "past.csv", "--settings", "site.toml", "--now", f"{now:%H:%M}"]
        flags += ["--previous", "plan.json"] if wave else []
        flags += ["--open-lines-only"] if open_only else []
        result = owbp("plan", "orders.csv", "--json", *flags)
        Path("plan.json").write_text(json.dumps(result.json))
        for each in result.json["order_sets"]:
            assert sum(each["orders"].values()) == each["lines"]
            if each["wave"] == f"{now:%H:%M}":
                first.setdefault(each["truck"], now)
                for order, lines in each["orders"].items():
                    assert (order, each["zone"]) not in picked
                    picked[order, each["zone"]] = lines, now
    for row in rows.itertuples():
        lines, at = picked[row.Order, row.Zone]
        assert lines == row.Lines and row.Entered <= at < row.Departure
    leaves = rows.groupby("Truck").Departure.first()
    docked = Counter(
        at for truck in first for at in pd.date_range(first[truck], leaves[truck], freq="h")[:-1]
    )
    assert max(docked.values()) <= settings.docks
