import datetime as dt
from pathlib import Path

import pytest

from owbp import InputError
from owbp.forecast import backtest, read_history, typical_day
from owbp.reports.workbooks import typical_workbook
from owbp.runner import Runner
from tests.forecast import days
from tests.helpers import sets_of, site

THURSDAY = 3


def export(*rows):
    """Rows of week number, truck, zone, lines, entry time and departure, all on Thursdays."""
    lines = ["Truck,Zone,Lines,Entered,Departure"]
    for week, truck, zone, size, entered, leaves in rows:
        date = dt.date(2026, 3, 5) + dt.timedelta(weeks=week)
        lines.append(f"{truck},{zone},{size},{date} {entered},{date} {leaves}")
    return "\n".join(lines).encode()


ROWS = [
    (0, "Lyon", "A", 95, "08:00", "15:00"),
    (0, "Lyon", "A", 5, "13:00", "15:00"),
    (1, "Lyon", "A", 50, "09:00", "16:10"),
    (1, "Metz", "B", 10, "07:00", "12:00"),
    (2, "LYON", "A", 30, "13:00", "15:00"),
]
TYPICAL = [
    ("Lyon", "A", 60, "10:00", "14:00"),
    ("Metz", "B", pytest.approx(10 / 3), "07:00", "11:00"),
]


def typical_of(*files, **changes):
    history = read_history([(f"file {n}", file) for n, file in enumerate(files)], site(**changes))
    return sets_of(typical_workbook(typical_day(history, THURSDAY)))


def test_mean_size_with_zeros_mean_release_at_95_percent_and_usual_departure():
    assert typical_of(export(*ROWS)) == TYPICAL


def test_files_may_be_split_repeated_or_overlapping():
    assert typical_of(export(*ROWS[:3]), export(*ROWS[3:])) == TYPICAL
    assert typical_of(export(*ROWS), export(*ROWS)) == TYPICAL
    assert typical_of(export(*ROWS[:4]), export(*ROWS[2:])) == TYPICAL
    assert typical_of(export(ROWS[0]), export(*ROWS[1:]))[0][2] == 60


def test_a_route_that_leaves_twice_stays_two_trucks():
    rows = [
        (week, "Lyon", "A", 10, "07:00", leaves)
        for week, leaves in [(0, "12:00"), (0, "18:00"), (1, "18:00")]
    ]
    assert [(row[2], row[4]) for row in typical_of(export(*rows))] == [(5, "11:00"), (10, "17:00")]


def test_the_command_writes_a_day_that_plans_with_the_same_settings(owbp):
    Path("past.csv").write_bytes(export(*ROWS).replace(b"Truck", b"Shop"))
    Path("site.toml").write_text('day_start = "06:00"\n[columns]\ntruck = "Shop"')
    made = owbp(
        "forecast",
        "past.csv",
        "--weekday",
        "Thursday",
        "--settings",
        "site.toml",
        "--out",
        "day.xlsx",
    )
    assert made.out.startswith("The mean of 3 Thursdays")
    sets = owbp("plan", "day.xlsx", "--settings", "site.toml", "--json").json["order_sets"]
    assert {row["truck"] for row in sets} == {"Lyon", "Metz"}
    refused = owbp(
        "forecast", "past.csv", "--weekday", "monday", "--settings", "site.toml", "--out", "no.xlsx"
    )
    assert refused.status == 2 and "0 Mondays" in refused.err and not Path("no.xlsx").exists()


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (export(ROWS[0]), "1 Thursday; a typical day needs at least 2"),
        (b"Truck,Departure\nLyon,15:00", "File file 0: Some rows have no date"),
        (export((0, "Lyon", "A", -1, "08:00", "15:00")), "File file 0, row 2, column C"),
    ],
)
def test_history_that_will_not_do(file, message):
    with pytest.raises(InputError, match=message):
        typical_of(file)


def test_the_backtest_holds_the_typical_plan_against_an_unseen_week():
    usual = [
        (week, truck, "A", 60, "05:00", "08:00") for week in (0, 1) for truck in ("Lyon", "Metz")
    ]
    last = [
        (2, truck, "A", size, "05:00", "08:00")
        for truck, size in (("Lyon", 90), ("Metz", 90), ("Oslo", 40))
    ]
    history = read_history([("file", export(*usual, *last))], site(day_end="08:00"))
    assert backtest(history, Runner()).to_dict("records") == [
        {
            "date": dt.date(2026, 3, 19), "forecast_lines": 120, "real_lines": 220,
            "set_error": 100,
            "forecast_peak": 60, "met_peak": 130, "replanned_peak": 130, "deadline_peak": 220,
        }
    ]  # fmt: skip


@pytest.mark.parametrize("joins", [20, 45])  # the next Monday, or one after a gap of five weeks
def test_a_single_day_of_a_new_week_leaves_the_backtest_a_whole_week(joins):
    history = days.history_of(days.export([*range(20), joins]))
    tested = backtest(history, Runner(threads=1)).date.tolist()
    assert tested == [days.date_of(number) for number in (16, 17, 18, 19, joins)]
