import datetime as dt
import io
from pathlib import Path

import openpyxl
import pytest

from owbp import InputError
from owbp.advice import Days, Route, WhatIf, compare
from owbp.advice.trial import PlannedDay
from owbp.forecast import read_history
from owbp.planning import balance
from owbp.reports.what_if import tables
from owbp.reports.what_if.page import what_if_page
from owbp.reports.what_if.verdict import headline, sides, verdict, verdict_text
from owbp.reports.workbooks import comparison_workbook
from owbp.runner import Cancelled, Runner
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_workday, site, text, workday_of
from tests.solver.oracle import is_valid

# One picker does it, with B at 10:00. On three days of five, A takes all of 11:00.
WEEK = [
    f"{truck},{lines},2026-03-{day:02} {cutoff},2026-03-{day:02} 12:00"
    for day in range(2, 7)
    for truck, lines, cutoff in [("A", 50 if day < 5 else 5, "11:00"), ("B", 50, "10:00")]
]
HEADER = "Truck,Lines,Cut-off,Departure"
ARRIVING = """
    Truck,Lines,Entered,Cut-off,Departure
    Lyon,60,05:00,09:00,10:00
    Lyon,60,06:30,09:00,10:00
    Lyon,60,07:30,09:00,10:00
    Lyon,20,08:30,09:00,10:00
"""


def asked(what_if, orders=LATE_ORDERS, **changes):
    days = Days.of(workday_of(orders, **{"day_end": "10:00", **changes}))
    return compare(days, what_if, Runner())


def hours(what_if, orders=LATE_ORDERS, **changes):
    return [means.paid_hours for means in asked(what_if, orders, **changes).means]


@pytest.fixture
def what_if(owbp):
    Path("past.csv").write_text("\n".join([HEADER, *WEEK[:-2]]))
    Path("today.csv").write_text("\n".join([HEADER, *WEEK[-2:]]))
    Path("site.toml").write_text(site(day_start="08:00", day_end="12:00").to_toml())
    flags = "today.csv", "--history", "past.csv", "--settings", "site.toml"
    return lambda *more: owbp("what-if", *flags, *more)


def test_the_command_gives_a_verdict_and_means_per_day(what_if):
    printed = what_if("--cutoff", "b=+60", "--json", "--out", "answer.xlsx").json
    assert (printed["days"], printed["verdict"]) == (
        5,
        "B's cut-off at 11:00 instead of 10:00 costs 12 paid hours a week; without those hours,"
        " 3 trucks a week would be late. It matters on 3 days of 5.",
    )
    assert printed["base"] == {"pickers": 1, "paid_hours": 4, "late_trucks": 0, "cost": None}
    assert printed["scenario"] == {
        "pickers": 1.6,
        "paid_hours": 6.4,
        "late_trucks": 0,
        "cost": None,
    }
    book = openpyxl.load_workbook("answer.xlsx")
    assert book["Comparison"]["A2"].value in printed["verdict"]
    assert [row[4] for row in book["Days"].iter_rows(min_row=5, values_only=True)] == [
        4,
        4,
        4,
        0,
        0,
    ]
    said = what_if("--cutoff", "B=60").out
    assert said.count("would be late") == 1 and "The longest delay is 40 minutes." in said


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--cutoff", "C=60"], "No truck is called C. Choose from A and B."),
        (["--cutoff", "B=1h"], "write a truck and whole minutes"),
        (["--cutoff", "B=30", "--cutoff", "b=60"], "given twice for B"),
        (["--cutoff", "all=90"], "The cut-off of A (12:30) would be after its departure (12:00)"),
        (["--docks", "1"], "2 trucks are due at 1 dock: A and B"),
        (["--out", "past.csv"], "one of the input files"),
    ],
)
def test_the_command_names_what_is_wrong(what_if, flags, message):
    result = what_if(*flags)
    assert result.status == 2 and message in result.err


def test_only_the_last_twenty_days_count_and_today_counts_once():
    dates = [dt.date(2026, 3, 2) + dt.timedelta(days) for days in range(25)]
    rows = [f"A,10,{date} 07:00,{date} 09:00" for date in dates]
    history = read_history([("past", text("\n".join([HEADER, *rows])))], site())
    days = Days.of(workday_of("\n".join([HEADER, rows[-1].replace(",10,", ",99,")])), history)
    assert [day.day.date for day in days.workdays] == dates[-20:]
    assert (days.workdays[-1].ordered_lines, days.week) == (99, 7)


def test_lines_that_are_picked_already_belong_to_the_day():
    orders = "Truck,Lines,Done,Departure\nLyon,120,yes,07:00\nMetz,60,,10:00"
    assert hours(WhatIf(volume=1.5), orders, **{"columns.picked": "Done"}) == [8, 12]


@pytest.mark.parametrize(
    ("change", "after"),
    [
        (WhatIf.moving("Lyon", cutoff=-120), 4),
        (WhatIf.moving("Ghent", cutoff=60, departure=60), 12),
        (WhatIf(volume=1.5), 12),
        (WhatIf(minutes_per_line={"All": 0.5}), 4),
        (WhatIf(breaks=[{"start": "09:00", "minutes": 30}]), 16),
        (WhatIf(dropped=["metz"]), 4),
        (WhatIf(dropped=["Bonn", "Ghent", "Lyon", "Metz"]), 0),
        (WhatIf(route=Route(like="Lyon", cutoff="09:00", departure="10:00")), 12),
        (WhatIf(route=Route(like="Lyon", lines=180, cutoff="07:00", departure="08:00")), 12),
    ],
)
def test_each_kind_of_change_by_hand(change, after):
    comparison = asked(change)
    assert [means.paid_hours for means in comparison.means] == [8, after]
    assert comparison_workbook(comparison) and what_if_page(comparison)


def test_one_day_is_called_one_day_and_money_is_named():
    said = verdict(asked(WhatIf.moving("Lyon", cutoff=-120), hourly_cost=30, currency="EUR"))
    assert said.startswith(
        "Lyon's cut-off at 07:00 instead of 09:00 saves 4 paid hours on this day (120 EUR)."
        " That is for one day only"
    )


def test_no_effect_comes_with_its_reason_and_its_reach():
    said = verdict(asked(WhatIf.moving("Lyon", cutoff=-30)))
    assert "a cut-off 30 minutes earlier counts as nothing" in said
    assert said.endswith(
        "Even Lyon's cut-off at 08:00 instead of 09:00 has no effect."
        " Lyon's cut-off at 07:00 instead of 09:00 saves 4 paid hours on this day."
    )
    said = verdict(asked(WhatIf(volume=1.1), FOUR_TRUCKS.replace("60", "50")))
    assert "have the time for it. Even 20% more volume has no effect. 25% more volume costs" in said
    assert "as few as the day's work takes" in verdict(asked(WhatIf(docks=9), FOUR_TRUCKS, docks=4))


def test_rounding_is_said_where_it_makes_the_price():
    orders = "Truck,Lines,Cut-off,Departure\nLyon,60,08:00,10:00\nMetz,60,09:00,10:00"
    said = verdict(asked(WhatIf.moving("Lyon", cutoff=15), orders))
    assert "costs 4 paid hours" in said and "15 minutes later counts as 1 hour" in said
    assert "goes by waves" not in verdict(asked(WhatIf.moving("Lyon", cutoff=60), orders))


def test_a_cutoff_that_leaves_no_wave_is_not_sold_as_free():
    assert "leaves Lyon no whole wave" in verdict(asked(WhatIf.moving("Lyon", cutoff=30)))


def test_the_customers_side():
    earlier = asked(WhatIf.moving("Lyon", cutoff=-120), ARRIVING)
    assert earlier.missed == [("Lyon", 80, 200)]
    assert sides(earlier)["For the customer"].startswith("40% of Lyon's lines come in after")
    unknown = sides(asked(WhatIf.moving("Lyon", cutoff=-60)))
    assert "no entry times" in unknown["For the customer"]


def test_where_the_site_picks_ahead_a_later_cutoff_makes_every_order_later():
    later = WhatIf.moving("Lyon", cutoff=60)
    orders = ARRIVING.replace("09:00,", "08:00,").replace("08:30", "07:40")
    assert hours(later, orders) == [16, 16]
    assert hours(later, orders, pick_ahead=True) == [4, 8]
    assert (
        "every order that much later"
        in sides(asked(later, orders, pick_ahead=True))["For the customer"]
    )
    assert hours(WhatIf(pick_ahead=True), orders) == [16, 4]


TWO_ZONES = """
    Truck,Zone,Lines,Cut-off,Departure
    Bonn,A,30,06:00,07:00
    Bonn,B,55,06:00,07:00
    Lyon,A,50,09:00,10:00
"""


def test_a_busy_day_with_the_same_crew_and_with_the_crew_that_it_takes():
    comparison = asked(WhatIf(volume=1.4), TWO_ZONES)
    assert comparison.lates[0].after == (("Bonn", "07:00", "B", 17), ("Lyon", "10:00", "A", 10))
    said = sides(comparison)
    assert "B falls behind first, with the trucks of 07:00" in said["With the crew as it is"]
    assert said["The crew that it takes"] == "A needs 1 picker more and B needs 1 picker more."
    assert tables.crew_table(comparison).to_numpy().tolist() == [["A", 1, 2, 1], ["B", 1, 2, 1]]


def test_a_zone_whose_pickers_only_change_shift_is_named_too():
    orders = """
        Truck,Zone,Lines,Cut-off,Departure
        Lyon,A,60,06:00,08:00
        Lyon,B,60,06:00,08:00
        Metz,B,60,06:00,08:00
    """
    shifts = [
        {"name": "Early", "start": "06:00", "end": "08:00"},
        {"name": "Late", "start": "08:00", "end": "10:00"},
    ]
    comparison = asked(WhatIf.moving("Lyon", cutoff=120, departure=120), orders, shifts=shifts)
    assert sides(comparison)["The crew that it takes"] == (
        "B needs 1 picker more, counting all shifts. In A, pickers have to change shift."
    )


def test_a_picker_saved_in_one_zone_is_no_help_in_another():
    orders = TWO_ZONES.replace("B,55", "B,110")
    comparison = asked(WhatIf(minutes_per_line={"A": 1.4, "B": 0.5}), orders)
    assert comparison.effect.days == 0 and [late.truck for late in comparison.lates[0].after] == [
        "Lyon"
    ]
    assert "Pickers have to change zone or shift" in verdict(comparison)


def test_with_a_roster_the_hours_are_those_needed_and_the_late_trucks_are_the_rosters():
    shift = {"name": "Day", "start": "06:00", "end": "10:00", "pickers": {"A": 2, "B": 1}}
    comparison = asked(WhatIf(volume=1.4), TWO_ZONES, shifts=[shift], fit_to_roster=True)
    assert [(m.paid_hours, m.late_trucks) for m in comparison.means] == [(8, 0), (16, 1)]
    assert headline(comparison).endswith("; with the roster as it is, 1 truck would be late.")
    assert verdict_text(comparison).count("would be late") == 1


def test_days_without_a_roster_are_held_against_the_crew_that_they_need():
    shift = {"name": "Day", "start": "08:00", "end": "12:00", "pickers": {"All": 2}}
    hours = {"day_start": "08:00", "day_end": "12:00"}
    changes = {**hours, "shifts": [shift | {"weekdays": ["Monday"]}], "fit_to_roster": True}
    history = read_history([("past", text("\n".join([HEADER, *WEEK])))], site(**changes))
    days = Days.of(history.days[-1].workday(history.settings), history)
    comparison = compare(days, WhatIf.moving("B", cutoff=60), Runner())
    assert [len(late.after) for late in comparison.lates] == [0, 1, 1, 0, 0]
    assert comparison.means[1].late_trucks == 0 and "covers 1 of the days" in verdict(comparison)


def test_a_later_departure_may_cost_a_dock():
    orders = "Truck,Lines,Cut-off,Departure\nA,1,06:00,07:00\nB,60,07:00,09:00\nC,59,07:00,09:00"
    orders += "\nD,1,07:00,08:00"
    said = verdict(asked(WhatIf.moving("A", departure=60), orders, docks=2))
    assert "costs 4 paid hours" in said and "takes a dock at an hour when they are full" in said


def test_floaters_are_used():
    floaters = {"floaters": {"pickers": 2, "pace": 1, "change_minutes": 0}}
    orders = "Truck,Zone,Lines,Cut-off,Departure\nBonn,A,60,06:00,07:00\nLyon,B,60,06:00,08:00"
    assert hours(WhatIf.moving("Lyon", departure=-60), orders, **floaters) == [4, 8]
    assert hours(WhatIf.moving("Lyon", cutoff=60), orders, **floaters) == [4, 4]
    assert hours(WhatIf(dropped=["Bonn", "Lyon"]), orders, **floaters) == [4, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (WhatIf(docks=1), "2 trucks are due at 1 dock: Lyon and Metz"),
        (WhatIf.moving("Lyon", cutoff=90), r"cut-off of Lyon \(10:30\) would be after"),
        (WhatIf.moving("Lyon", departure=-90), "cut-off of Lyon"),
        (WhatIf.moving("Bonn", departure=-30), "Bonn would leave at 06:30, before the first wave"),
        (
            WhatIf(route=Route(lines=9, cutoff="08:30", departure="09:00")),
            "last wave starts at 08:00",
        ),
        (WhatIf(route=Route(lines=9, cutoff="09:30", departure="09:00")), "must be by then"),
    ],
)
def test_what_cannot_be_planned_is_explained(change, message):
    with pytest.raises(InputError, match=message):
        asked(change)


def test_a_cutoff_that_is_not_written_down_cannot_pass_the_departure_either():
    with pytest.raises(InputError, match="cut-off of Lyon"):
        asked(WhatIf.moving("Lyon", cutoff=90), LATE_ORDERS.replace("Cut-off", "Entered"))


@pytest.mark.parametrize("seed", range(4))
def test_more_room_never_costs_and_less_never_saves(seed):
    days = Days.of(workday := random_workday(seed))
    trucks = [label for label, truck in days.timetable.items() if truck.room >= 60]
    signs = [
        (WhatIf(docks=workday.settings.docks + 1), -1),
        (WhatIf.moving(*trucks[:3], cutoff=-60), -1),
        (WhatIf(split_above=100), -1),
        (WhatIf(dropped=trucks[:1]), -1),
        (WhatIf.moving(*trucks[:3], cutoff=60), 1),
        (WhatIf(volume=1.03), 1),
    ]
    for change, sign in signs:
        (trial,) = days.trials(change, Runner())
        assert sign * trial.hours >= 0 and is_valid(trial.after.problem, trial.after.wave)


def test_a_poor_plan_for_the_unchanged_day_is_not_sold_as_a_saving():
    (day,) = Days.of(workday_of(FOUR_TRUCKS, day_end="10:00", docks=4)).workdays
    poor = balance(day).baseline()
    trial = PlannedDay(day, poor, poor.pay.staff.pickers).tried(WhatIf(docks=5))
    assert (poor.paid_hours, trial.before.paid_hours, trial.hours) == (16, 4, 0)


def test_cancel_gives_no_half_results():
    with pytest.raises(Cancelled):
        compare(Days.of(workday_of(LATE_ORDERS)), WhatIf(volume=2), Runner(cancelled=lambda: True))


def test_a_name_stays_text_on_paper_and_in_the_workbook():
    name = "=<b>lyon</b>"
    comparison = asked(WhatIf.moving(name, cutoff=-120), LATE_ORDERS.replace("Lyon", name))
    book = openpyxl.load_workbook(io.BytesIO(comparison_workbook(comparison)))
    for cell in (book["Comparison"]["A2"], book["Changes"]["A5"]):
        assert cell.value.startswith(name) and cell.data_type == "s"
    assert "<b>" not in (page := what_if_page(comparison)) and "&lt;b&gt;lyon" in page


def test_a_route_that_leaves_twice_has_two_rows_and_either_can_be_moved():
    orders = (
        "Truck,Lines,Cut-off,Departure\nLyon,60,06:00,08:00\nLyon,60,07:00,10:00\nA,60,07:00,08:00"
    )
    assert list(Days.of(workday_of(orders)).timetable) == ["A", "Lyon (08:00)", "Lyon (10:00)"]
    assert hours(WhatIf.moving("Lyon (10:00)", cutoff=60), orders) == [4, 4]
    assert hours(WhatIf.moving("Lyon", cutoff=60), orders) == [4, 8]
