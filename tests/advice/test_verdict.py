"""Yes or no, with the site's own crew."""

import io
from pathlib import Path

import openpyxl
import pytest

from owbp import InputError
from owbp.advice import (
    Answer,
    JudgedDays,
    Route,
    SiteCrew,
    Verdict,
    WhatIf,
    departures,
    doubts_about,
    hardest_hit,
    rooms,
)
from owbp.advice.real_plans import on_real_plans
from owbp.clock import WEEKDAYS
from owbp.reports.what_if.page import what_if_page
from owbp.reports.what_if.verdict import (
    cautions,
    customers_text,
    departures_text,
    grounds,
    headline,
)
from owbp.reports.workbooks import what_if_workbook
from owbp.runner import Runner
from tests.advice.asking import ROOMY, STEADY, at, crew_of, dated, history_of, roster, verdict_on
from tests.helpers import random_orders, site, workday_from

FITS, AT_RISK, NO = Answer
# One picker does it, with B at 10:00. On three days of five, A takes all of 11:00.
WEEK = [
    f"{truck},{lines},2026-03-{day:02} {cutoff},2026-03-{day:02} 12:00"
    for day in range(2, 7)
    for truck, lines, cutoff in [("A", 50 if day < 5 else 5, "11:00"), ("B", 50, "10:00")]
]
HEADER = "Truck,Lines,Cut-off,Departure"
# Picked as they come in, one picker does it. From the cut-off on, it takes four.
ARRIVING = """
    Truck,Lines,Entered,Cut-off,Departure
    Lyon,50,05:00,09:00,10:00
    Lyon,50,06:30,09:00,10:00
    Lyon,50,07:30,09:00,10:00
    Lyon,5,08:30,09:00,10:00
"""


@pytest.fixture
def what_if(owbp):
    Path("past.csv").write_text("\n".join([HEADER, *WEEK[:-2]]))
    Path("today.csv").write_text("\n".join([HEADER, *WEEK[-2:]]))
    Path("week.csv").write_text("\n".join([HEADER, *WEEK]))
    Path("site.toml").write_text(
        site(**STEADY | {"day_start": "08:00", "day_end": "12:00"}).to_toml()
    )
    both = "today.csv", "--history", "past.csv"
    return lambda *more, days=both: owbp("what-if", *days, "--settings", "site.toml", *more)


def test_the_command_gives_the_crews_answer_and_keeps_the_ideal_crews_means(what_if):
    printed = what_if("--cutoff", "b=+60", "--json", "--out", "answer.xlsx").json
    assert printed["crew"] == {
        "answer": "no",
        "on_time": 1,
        "on_time_after": 0.7,
        "pickers": {"Whole day": {"All": 1}},
        "add": {"Whole day": {"All": 1}},
        "hours_a_week": 20,
        "picks_ahead": False,
    }
    assert printed["base"] == {"pickers": 1, "paid_hours": 4, "late_trucks": 0, "cost": None}
    assert list(printed["scenario"].values()) == [1.6, 6.4, None, 0]
    assert printed["days"] == 5 and printed["verdict"].endswith(
        "at 11:00 instead of 10:00 costs 12 paid hours a week. It matters on 3 days of 5."
    )
    book = openpyxl.load_workbook("answer.xlsx")
    assert printed["verdict"].startswith(book["Comparison"]["A2"].value)
    assert [row[4] for row in book["Days"].iter_rows(min_row=5, values_only=True)] == [4] * 3 + [
        0
    ] * 2


def test_a_history_alone_gives_the_same_answer(what_if):
    alone = what_if("--cutoff", "B=60", "--json", days=("--history", "week.csv"))
    assert alone.json == what_if("--cutoff", "B=60", "--json").json
    assert "earlier days with --history" in what_if(days=()).err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--cutoff", "C=60"], "No truck is called C. Choose from A and B."),
        (["--offer", "--favour", "C"], "No truck is called C"),
        (["--leave-out", "A"], "Add --offer"),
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


def test_a_yes_and_a_no_with_the_picker_who_restores_it():
    site = {**roster(), "hourly_cost": 30, "currency": "EUR"}
    assert "Yes, with your crew" in headline(verdict_on(at("Lyon", "08:00"), **site))
    no = verdict_on(at("Lyon", "09:00"), **site)
    assert (no.answer, no.then.on_time, no.more.on_time) == (NO, pytest.approx(2 / 3), 1)
    assert "One more picker restores it, for 4 paid hours on this day (120 EUR)" in headline(no)
    assert no.more.added_to(no.days.settings)[0].pickers == {"All": 2}


def test_the_picker_goes_to_the_zone_and_the_shift_that_lack_one():
    orders = ROOMY.replace("Truck,", "Zone,Truck,").replace("    Bonn", "    A,Bonn")
    orders = orders.replace("    Lyon", "    B,Lyon").replace("    Metz", "    B,Metz")
    hours = {"Early": ("06:00", "08:30"), "Late": ("08:30", "10:00")}
    shifts = [
        roster({"A": 1, "B": 1}, name=n, start=a, end=b)["shifts"][0] for n, (a, b) in hours.items()
    ]
    said = headline(verdict_on(at("Lyon", "09:00"), orders, shifts=shifts))
    assert "One more picker in B on the shift Late restores it, for 1.5 paid hours" in said


def test_without_a_roster_it_names_the_standing_crew_for_the_target():
    verdict = verdict_on(WhatIf(), ROOMY.replace("Metz,50", "Metz,110"), on_time=99)
    assert headline(verdict).startswith("A crew of 2 gets")
    assert "standing crew for 99% on time: 2 in All" in grounds(verdict)
    assert verdict.crew.rotas[0].heads.tolist() == [[2]]


def test_a_truck_that_would_itself_be_late_is_no_yes_however_many_others_there_are():
    crowd = "".join(f"\nT{n},1,06:00,09:00,2026-03-02 01:00" for n in range(500))
    orders = f"Truck,Lines,Cut-off,Departure,Entered\nLyon,100,06:00,10:00,2026-03-02 01:00{crowd}"
    verdict = verdict_on(at("Lyon", "09:00"), orders, **roster(5))
    assert verdict.then.on_time > 0.9975 and verdict.answer is AT_RISK
    assert verdict.at_risk == {"Lyon": 1} and verdict.more is None
    assert "Lyon has an order of 1 hour 40 minutes" in headline(verdict)


def test_a_cutoff_that_leaves_no_time_names_the_truck_and_the_rule():
    verdict = verdict_on(at("Lyon", "08:30"), loading_minutes=20, **roster(9))
    assert verdict.answer is NO
    assert "leaves Lyon no time to pick" in (said := headline(verdict))
    assert "20 minutes of loading, so its last wave starts at 08:00" in said


def test_some_of_a_trucks_lines_may_come_later_than_all_could():
    answers = [verdict_on(at("Lyon", "09:00", lines=n), **roster()).answer for n in (10, 11, 99)]
    assert answers == [FITS, NO, NO]
    with pytest.raises(InputError, match="only a later cut-off"):
        verdict_on(at("Metz", "08:00", lines=10))


def test_each_trucks_room_counts_what_is_being_tried():
    crew = crew_of(ROOMY + "    Oslo,50,06:00,10:00", **roster())
    assert rooms(crew, WhatIf(), Runner())["Oslo"] == {60: FITS, 120: FITS, 180: NO}
    both = rooms(crew, at("Lyon", "08:00"), Runner())
    assert (both["Oslo"], both["Lyon"][120]) == ({60: FITS, 120: NO, 180: NO}, FITS)
    assert "Metz" not in both


@pytest.mark.parametrize("seed", range(3))
def test_every_time_in_the_picture_has_the_answer_that_trying_it_gives(seed, monkeypatch):
    crew = SiteCrew.of(JudgedDays.of(workday_from(random_orders(seed, trucks=30))), Runner())
    found, shown, asked = rooms(crew, WhatIf(), Runner()), [], []
    for label, room in found.items():
        for minutes, answer in room.items():
            what_if = at(label, crew.days.trucks[label].clock(minutes))
            shown.append(answer)
            asked.append(Verdict.on(crew, what_if, Runner()).answer)
    assert shown == asked and len(set(shown)) > 1
    monkeypatch.setattr("owbp.advice.room.DRAWS_FOR_EACH", 0)
    quick = rooms(crew, WhatIf(), Runner())
    agree = sum(
        quick[label][time] is found[label][time] for label in found for time in found[label]
    )
    assert agree >= 0.9 * len(asked)


@pytest.mark.parametrize("seed", range(3))
def test_the_quick_way_to_try_cutoffs_agrees_with_reading_them_from_the_timetable(seed):
    rows, staffed = random_orders(seed), roster(dict.fromkeys("ABC", 5), end="14:00")
    crew = SiteCrew.of(JudgedDays.of(workday_from(rows, **staffed)), Runner())
    later = {t.label: t.clock(t.last_wave()) for t in list(crew.days.trucks.values())[::3]}
    what_if = WhatIf().with_times(*(at(*each).times[0] for each in later.items()))
    timetable = [{"truck": truck, "cutoff": cutoff} for truck, cutoff in later.items()]
    read = SiteCrew.of(JudgedDays.of(workday_from(rows, timetable=timetable, **staffed)), Runner())
    tried = crew.outcome(what_if, Runner())
    assert tried.late.tolist() == read.outcome(WhatIf(), Runner()).late.tolist()
    assert tried.on_time < crew.outcome(WhatIf(), Runner()).on_time
    assert (
        on_real_plans(crew, what_if, Runner()).on_time
        == on_real_plans(read, WhatIf(), Runner()).on_time
    )


def test_a_new_route_needs_no_departure_to_ask_when_it_could_leave():
    crew = crew_of(ROOMY.replace("06:00,10:00", "09:00,10:00"), docks=2, **roster(2))
    found = departures(crew, WhatIf(route=Route(lines=100)), Runner())
    assert [(each.route.cutoff, each.route.departure, each.answer) for each in found] == [
        ("06:00", "07:00", NO),
        ("07:00", "08:00", FITS),
        ("08:00", "09:00", FITS),
        ("09:00", "10:00", None),
    ]
    assert "3 trucks are due at 2 docks" in found[-1].why
    assert "leaving from 08:00 to 09:00" in departures_text(found)


def test_picking_ahead_is_the_sites_setting_and_the_other_way_is_said():
    waiting, ahead = (
        verdict_on(WhatIf(), ARRIVING, **roster(), pick_ahead=way) for way in (None, True)
    )
    assert (waiting.then.on_time, ahead.then.on_time) == (0, 1)
    assert "Nothing is picked ahead" in grounds(waiting) and "are picked ahead" in grounds(ahead)
    assert "Picking ahead, it would be 99.9%." in cautions(waiting, doubts_about(waiting, Runner()))


def test_one_day_promises_little_and_a_week_is_not_warned_of():
    assert cautions(verdict_on(WhatIf()))[0].startswith("One day promises little")
    crew = SiteCrew.of(JudgedDays.of(None, history_of(dated(ROOMY, range(5)))), Runner())
    assert cautions(Verdict.on(crew, WhatIf(), Runner())) == []


def test_one_small_saturday_does_not_inflate_the_week():
    weekdays = dated(ROOMY, [day for day in range(19) if day % 7 < 5])
    saturday = dated("Truck,Lines,Cut-off,Departure\nOslo,5,06:00,08:00", [5])
    crew = SiteCrew.of(JudgedDays.of(None, history_of(weekdays, saturday)), Runner())
    assert crew.days.weights.sum() == pytest.approx(5 + 1 / 3)
    assert Verdict.on(crew, at("Lyon", "09:00"), Runner()).more.hours == pytest.approx(5 * 4)


def test_a_friday_that_was_twice_a_holiday_is_still_part_of_the_week():
    days = JudgedDays.of(
        None, history_of(dated(ROOMY, [day for day in range(19) if day % 7 < 4] + [4]))
    )
    assert days.weights.sum() == pytest.approx(5)


def test_each_weekday_is_judged_with_its_own_roster():
    shifts = roster()["shifts"] + roster(2, weekdays=["Monday", "Tuesday"])["shifts"]
    crew = SiteCrew.of(
        JudgedDays.of(None, history_of(dated(ROOMY, range(5)), shifts=shifts)), Runner()
    )
    verdict = Verdict.on(crew, at("Lyon", "09:00"), Runner())
    assert verdict.then.on_time == pytest.approx(12 / 15)
    assert "One more picker on Wed–Fri restores it, for 12 paid hours a week" in headline(verdict)
    assert [s.pickers["All"] for s in verdict.more.added_to(crew.days.settings)] == [2, 2]


def test_the_weekdays_without_a_roster_are_the_ones_that_are_named():
    unstaffed = {"name": "Day", "start": "06:00", "end": "10:00", "weekdays": ["Friday"]}
    shifts = [*roster(weekdays=WEEKDAYS[:4])["shifts"], unstaffed]
    crew = SiteCrew.of(
        JudgedDays.of(None, history_of(dated(ROOMY, range(5)), shifts=shifts)), Runner()
    )
    assert "1 in All on Fri." in grounds(Verdict.on(crew, WhatIf(), Runner()))


def test_the_customers_side_of_an_earlier_cutoff():
    earlier = verdict_on(at("Lyon", "07:00"), ARRIVING)
    assert earlier.missed == [("Lyon", 55, 155)]
    assert customers_text(earlier).startswith("35% of Lyon's lines come in after")
    assert "no entry times" in customers_text(verdict_on(at("Metz", "08:00")))


def test_the_charts_are_of_the_zone_that_is_hit():
    orders = "Zone,Truck,Lines,Cut-off,Departure\nA,Lyon,200,06:00,10:00\nB,Lyon,70,06:00,10:00"
    crew = crew_of(orders, **roster({"A": 4, "B": 1}))
    hit = hardest_hit(crew, at("Lyon", "09:00"), Runner())
    assert (hit.zone, hit.after.work[1].tolist()) == (1, [0, 0, 0, 70]) and hit.trucks == {"Lyon"}


def test_a_name_stays_text_on_paper_and_in_the_workbook():
    name = "=<b>lyon</b>"
    verdict = verdict_on(at(name, "08:00"), ROOMY.replace("Lyon", name))
    hit = hardest_hit(verdict.crew, verdict.what_if, Runner())
    book = openpyxl.load_workbook(io.BytesIO(what_if_workbook(verdict, hit)))
    for cell in (book["Comparison"]["A2"], book["Changes"]["A5"]):
        assert cell.value.startswith(name) and cell.data_type == "s"
    assert "<b>" not in (page := what_if_page(verdict)) and "&lt;b&gt;lyon" in page
