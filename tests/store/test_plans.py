import datetime as dt
import io
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pytest

from owbp.day import on_date, unix_time
from owbp.planning import Plan, strays
from owbp.reports.at_the_docks import dock_changes
from owbp.reports.status import backlog_text
from owbp.reports.workbooks import plan_workbook
from owbp.store import deleting, floor, plans, publishing
from owbp.store.database import Database
from owbp.store.plans import Conflict
from owbp.store.publishing import Publisher
from tests.helpers import FOUR_TRUCKS, replan, ticks, workday_from, workday_of

DATE = dt.date(2026, 3, 4)


@pytest.fixture
def database():
    return Database()


def published(database, workday=None, date=DATE, **options):
    workday = workday or workday_of(FOUR_TRUCKS, day_end="10:00")
    wave = np.arange(len(workday.sets)) % 4
    return publishing.publish(database, Plan(workday, wave), date, **options)


def tick(database, plan, order_set, done=True):
    sets = plan.plan.workday.sets
    floor.tick(
        database, plan.entry.date, {plan.set_keys[order_set]: sets.lines[order_set]}, done=done
    )


def at(base, clock):
    workday = base.plan.workday
    return Publisher(now=unix_time(workday.settings, workday.day.moment(clock)))


def proposal(database, base, orders, **settings):
    workday = on_date(workday_of(orders, day_end="10:00", **settings), DATE)
    return replan(
        base.plan,
        workday,
        workday.day.moment("07:10"),
        floor.status(database, base).done,
    )


def test_a_plan_comes_back_whole_with_its_rows(database):
    workday = workday_of(
        "Order,Truck,Entered,Departure\n007,=Lyon,05:00,2026-03-04 10:00\n8,Metz,,2026-03-04 10:00"
    )
    plan = published(database, workday).plan
    assert plan.to_dict() == Plan(workday, np.arange(2)).to_dict()
    sheet = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan, source_rows=True)))["Rows"]
    assert list(sheet.iter_rows(min_row=5, values_only=True)) == [
        (2, "007", "=Lyon", "All", dt.datetime(2026, 3, 4, 6), 1),
        (3, "8", "Metz", "All", dt.datetime(2026, 3, 4, 7), 1),
    ]


def test_ticks_and_docks_carry_over_and_a_fresh_plan_cannot_drop_them(database):
    base = published(database)
    tick(database, base, 0)
    with pytest.raises(Conflict, match="Replan it"):
        published(database)
    result = proposal(database, base, FOUR_TRUCKS.replace("Bonn,A,60", "Bonn,A,70"))
    tick(database, base, 1)  # while the supervisor looks at the proposal
    new = publishing.publish_replan(database, base, result, at(base, "07:11"))
    done = floor.status(database, new).done
    assert [(row.truck, row.lines) for row in new.plan.rows.values() if done[row.Index]] == [
        ("Bonn", 60),
        ("Ghent", 60),
    ]
    assert new.docks == base.docks
    with pytest.raises(Conflict, match="another version"):
        publishing.publish_replan(database, base, result, at(base, "07:11"))


def test_a_new_truck_leaves_the_others_the_docks_that_were_announced(database):
    base = published(database)
    result = proposal(database, base, FOUR_TRUCKS + "Aachen,A,20,09:00\n")
    new = publishing.publish_replan(database, base, result, at(base, "07:11"))
    assert (base.docks, new.docks) == ([1, 2, 3, 4], [4, 1, 2, 3, 4])


def test_without_a_limit_a_cancelled_truck_changes_no_other_dock(database):
    base = published(database)
    result = proposal(database, base, FOUR_TRUCKS.replace("Lyon,A,60,10:00", ""))
    assert publishing.publish_replan(database, base, result, at(base, "07:11")).docks == [1, 2, 4]


def test_a_proposal_tells_the_docks_and_the_backlog_that_it_would_bring(database):
    base = published(database)
    result = proposal(database, base, FOUR_TRUCKS.replace("Lyon,A,60,10:00", ""), docks=3)
    now = at(base, "07:11")
    after = publishing.as_if_published(database, base, result, None)
    assert dock_changes(base, after) == ["Docks change: Metz from dock 4 to 3."]
    assert "1 overdue order set in A" in backlog_text(floor.status(database, after, now.now))
    assert plans.entries(database) == [base.entry]
    assert publishing.publish_replan(database, base, result, now).docks == after.docks


def test_a_tick_never_covers_lines_that_the_picker_did_not_see(database):
    base = published(database)
    result = proposal(database, base, FOUR_TRUCKS.replace("Metz,A,60", "Metz,A,70"))
    publishing.publish_replan(database, base, result, at(base, "07:11"))
    with pytest.raises(Conflict, match="has just changed"):
        tick(database, base, 3)


@pytest.mark.parametrize(("ordered", "lines_left"), [(70, 10), (45, 0)])
def test_a_tick_made_since_the_proposal_covers_what_the_picker_saw(database, ordered, lines_left):
    base = published(database)
    result = proposal(database, base, FOUR_TRUCKS.replace("Metz,A,60", f"Metz,A,{ordered}"))
    tick(database, base, 3)
    status = floor.status(
        database, publishing.publish_replan(database, base, result, at(base, "07:11"))
    )
    assert (status.per_truck(status.lines)[3], status.per_truck(status.lines_left)[3]) == (
        ordered,
        lines_left,
    )
    assert ["Take 15 lines" in each.text for each in strays(status.plan)] == [True] * (
        ordered == 45
    )


def test_a_second_supervisor_replaces_only_the_plan_that_they_saw(database):
    first = published(database, by=Publisher("early@example.com"))
    with pytest.raises(Conflict, match=r"early@example\.com has just published"):
        published(database)
    assert published(database, replaces=first.entry).replaces == 1
    with pytest.raises(Conflict, match="has just published"):
        published(database, replaces=first.entry)


@pytest.mark.parametrize(("clock", "why"), [("07:30", "too old"), ("08:01", "Another wave")])
def test_a_proposal_that_time_has_overtaken_is_refused(database, clock, why):
    base = published(database)
    tick(database, base, 0)
    with pytest.raises(Conflict, match=why):
        publishing.publish_replan(
            database, base, proposal(database, base, FOUR_TRUCKS), at(base, clock)
        )


def test_undoing_many_ticks_leaves_those_of_others(database):
    plan = published(database)
    tick(database, plan, 1)
    everything = dict.fromkeys(plan.set_keys, 60)
    floor.tick(database, DATE, floor.tick(database, DATE, everything, done=True), done=False)
    assert list(floor.status(database, plan).done) == [False, True, False, False]


def test_yesterday_is_not_shown_the_next_morning(database):
    entry = published(database).entry
    assert plans.current(database, entry.closes + 3600) == entry  # overtime
    assert plans.current(database, entry.opens + 86_400 - 600) is None


def test_todays_plan_and_deleting(database):
    first = published(database)
    second = published(database, replaces=first.entry)
    tomorrow = published(database, date=DATE + dt.timedelta(1))
    tick(database, second, 0)
    assert plans.current(database, first.entry.opens + 60) == second.entry
    assert plans.current(database, tomorrow.entry.opens - 3600) == tomorrow.entry
    deleting.delete(database, first.entry)
    assert len(ticks(database, DATE)) == 1
    deleting.delete(database, second.entry)
    assert (plans.entries(database), ticks(database, DATE)) == ([tomorrow.entry], {})


def many_sets(trucks):
    return workday_from(
        [[f"T{n}", zone, 1, "", "14:00"] for n in range(trucks) for zone in "ABCDEFGHIJ"]
    )


def test_people_ticking_at_once_lose_nothing(database):
    plan = published(database, many_sets(10))
    with ThreadPoolExecutor(8) as people:
        list(people.map(lambda order_set: tick(database, plan, order_set // 2), range(200)))
    assert floor.status(database, plan).done.all()


WRITER = """
import sys
from owbp.store import floor, plans
from owbp.store.database import Database
database = Database()
date = plans.entries(database)[0].date
for key in sys.stdin.read().split():
    floor.tick(database, date, {key: 1}, done=True)
    print(key, flush=True)
"""


@pytest.mark.slow
def test_every_confirmed_tick_survives_a_killed_writer(database):
    waiting, confirmed = set(published(database, many_sets(2000)).set_keys), set()
    for round in range(4):
        with subprocess.Popen(
            [sys.executable, "-c", WRITER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as writer:
            writer.stdin.write(" ".join(waiting - confirmed))
            writer.stdin.close()
            confirmed.add(writer.stdout.readline().strip())
            time.sleep(random.Random(round).uniform(0, 0.05))
            writer.kill()
            confirmed.update(writer.stdout.read().split())
        assert writer.returncode != 0
        assert confirmed <= set(ticks(Database(), DATE))
