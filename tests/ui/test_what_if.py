"""What-if as a day goes: from the history alone, with any export open, and after a restart."""

import datetime as dt
import io

import openpyxl
import pytest

from owbp.advice import WhatIf
from owbp.store import Database, history, site
from tests.advice.asking import MONDAY, ROOMY, STEADY, dated, history_of, roster
from tests.advice.test_offer import THREE
from tests.helpers import site as settings
from tests.helpers import text
from tests.ui.user import restart

pytestmark = pytest.mark.slow
TODAY = dt.date.today()


def with_history(orders=ROOMY, days=range(5), **changes):
    site.save_settings(Database(), settings(**STEADY | roster() | changes))
    history.add(Database(), history_of(dated(orders, days)).days)


def try_times(user, truck, cutoff, **more):
    user.choose("Find a truck", truck)
    user.fill("Cut-off", cutoff)
    for label, value in more.items():
        user.fill(label, value)
    user.click("Try")


def cutoffs():
    return [(run.truck, run.cutoff) for run in site.load_settings(Database()).timetable]


def test_it_works_from_the_history_alone_and_after_a_restart(dashboard):
    with_history()
    user = dashboard("/what-if")
    user.sees("Your crew of 1 gets 99.9% of trucks away on time, over 5 days")
    try_times(user, "Lyon", "9:00")
    said = (
        "Lyon's cut-off at 09:00 instead of 06:00? No, with your crew: from 99.9% to 66.6% on time"
    )
    user.sees(said)
    restart()
    user.refresh()
    user.sees(said)
    user.unfold("Hours of an ideal crew")
    user.sees("costs 20 paid hours a week")
    user.click("Add to the roster")
    user.sees("Yes, with your crew")
    assert site.load_settings(Database()).shifts[0].pickers == {"All": 2}


def test_the_answer_is_the_same_whichever_export_is_open(dashboard, tmp_path):
    orders = "Truck,Lines,Cut-off,Entered,Departure\nLyon,50,07:00,05:00,10:00"
    orders += "\nMetz,50,09:00,05:00,10:00"
    with_history(orders, range(10))
    user = dashboard("/what-if")
    try_times(user, "Lyon", "09:00")
    user.sees(said := "No, with your crew: from 99.9% to 50% on time")
    user.sees("Nothing is picked ahead")
    user.sees("Picking ahead, the answer would be yes")
    (morning := tmp_path / "morning.csv").write_text(dated(orders, [(TODAY - MONDAY).days]))
    user.go("Orders")
    user.upload(morning)
    user.go("What-if")
    user.sees(said)
    user.go("Staffing")
    user.tab("Typical day")
    user.click("Plan a typical")
    user.go("What-if")
    user.sees(said)
    user.click("Always pick ahead")
    user.sees("Yes, with your crew")


def test_an_accepted_time_is_where_the_next_question_starts(dashboard):
    with_history()
    user, other = dashboard("/what-if"), dashboard("/what-if")
    for each in (user, other):
        try_times(each, "Lyon", "08:00")
    user.click("Accept")
    user.sees("In the timetable, from")
    other.run()
    other.sees("Those times hold already")
    try_times(user, "Lyon", "09:00")
    user.sees("Lyon's cut-off at 09:00 instead of 08:00")
    assert cutoffs() == [("Lyon", "08:00")]


def test_a_time_that_is_tried_on_plan_twice_is_that_time(dashboard, tmp_path):
    site.save_settings(Database(), settings(**STEADY))
    (orders := tmp_path / "orders.csv").write_bytes(text(ROOMY))
    user = dashboard()
    user.upload(orders)
    user.go("What-if")
    user.sees("One day promises little")
    try_times(user, "Lyon", "07:00")
    user.click("Try it on Plan")
    user.go("What-if")
    try_times(user, "Lyon", "07:00")
    user.sees("Those times hold already")
    user.make_plan()
    assert user.work.plan.order_sets.set_index("truck").earliest["Lyon"] == "07:00"
    assert cutoffs() == []


def test_an_offer_is_made_again_with_other_wishes_handed_over_and_accepted(dashboard):
    with_history(THREE)
    user = dashboard("/what-if")
    user.click("Make an offer")
    user.sees("gives 3 of 3 trucks a later cut-off, 6 hours in all")
    user.sees("One more picker would make cut-offs another 2 hours later")
    user.add("Leave out", "Bonn")
    user.click("Make an offer")
    user.sees("gives 2 of 3 trucks a later cut-off, 5 hours in all")
    sheet = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))["Changes"]
    rows = sheet.iter_rows(min_row=5, values_only=True)
    promised = [(truck, f"{new:%H:%M}") for truck, _, new, *_ in rows]
    user.click("Accept")
    assert cutoffs() == promised == [("Lyon", "09:00"), ("Metz", "08:00")]


def test_a_new_route_is_told_when_it_could_leave(dashboard):
    with_history()
    user = dashboard("/what-if")
    user.fill("A new route: lines a day", 50)
    user.click("Try this too")
    user.sees("Your crew can take it, leaving from 08:00 to 09:00")


def test_what_cannot_be_tried_is_said_and_the_rest_stays(dashboard):
    with_history()
    user = dashboard("/what-if")
    try_times(user, "Lyon", "08:00")
    for typed, said in (("half six", "is not a clock time"), ("10:30", "would be after its")):
        try_times(user, "Metz", typed)
        user.sees(said)
        user.sees("Lyon's cut-off at 08:00 instead of 06:00? Yes")
    user.fill("Docks", 1)
    user.click("Try this too")
    user.sees("2 trucks are due at 1 dock: Lyon and Metz")
    user.click("Undo")
    user.sees("Lyon's cut-off at 08:00 instead of 06:00? Yes")


def test_a_question_in_minutes_from_an_earlier_release_becomes_clock_times(dashboard):
    with_history()
    user = dashboard("/what-if")
    old = WhatIf.moving("Lyon", "Oslo", cutoff=60).model_dump_json(exclude={"times"})
    user.work.entries["what-ifs"] = [[old], old]
    user.run()
    restart()
    user.refresh()
    user.sees("Lyon's cut-off at 07:00 instead of 06:00? Yes")
    user.sees("left out: Oslo")
