"""On which day a truck is picked, by the site's calendar and the timetable's dates."""

import datetime as dt
import random
import time
from zoneinfo import ZoneInfo

import pytest

from owbp import InputError, Settings
from owbp.api import timing_of
from owbp.clock import EPOCH
from owbp.day import Day, coming_date, current_date, find_departures, site_clock, unlisted
from owbp.intake import Source, read_orders
from tests.helpers import sets_in, site, text, workday_of

MON, TUE, WED, THU, FRI, SAT, SUN, NEXT_MON, NEXT_TUE = (dt.date(2026, 3, n) for n in range(9, 18))
WEEK = {"day_end": "18:00", "working_days": "Mon-Fri", "file.twelve_hour_clock": False}


def run(departure=None, cutoff=None, truck="Lyon", **facts):
    return {"truck": truck, "departure": departure, "cutoff": cutoff, **facts}


def rows(header, *lines):
    return "\n".join([header, *lines])


def stamp(moment):
    return EPOCH + dt.timedelta(seconds=moment)


def placed(orders, *, date=None, history=False, **changes):
    """Per row: the day on which it is picked, its departure and its cut-off."""
    settings = site(**WEEK | changes)
    read = read_orders(Source.open(orders.encode(), None, None), settings)
    lines = find_departures(read, settings, date, history=history).lines

    def shown(moment):
        return f"{stamp(moment):%a %H:%M}" if moment > 0 else ""

    return [
        (stamp(row.day * 86_400).date(), shown(row.departure), shown(row.cutoff))
        for row in lines.itertuples()
    ]


@pytest.mark.parametrize(
    ("leaves", "closed", "picked"),
    [
        (f"{SAT} 10:00", [], FRI),
        (f"{NEXT_MON} 04:30", [], FRI),
        (f"{NEXT_MON} 06:30", [], NEXT_MON),
        (f"{NEXT_MON} 04:30", [FRI], THU),
        (f"{WED} 12:00", [TUE, WED], MON),
        (f"{NEXT_TUE} 05:00", [NEXT_MON], FRI),
    ],
)
def test_a_truck_that_leaves_while_nobody_picks_is_picked_before(leaves, closed, picked):
    day = workday_of(f"Truck,Departure\nLyon,{leaves}", closed=closed, **WEEK)
    assert day.day.date == picked
    assert day.day.labels[day.latest[0]] == ("06:00" if picked == NEXT_MON else "17:00")


def test_a_day_that_is_chosen_is_worked():
    day = workday_of(f"Truck,Departure\nLyon,{SAT} 10:00", date=SAT, closed=[SAT], **WEEK)
    assert sets_in(day) == [("Lyon", "All", 1, "06:00", "09:00")]


def test_no_truck_of_the_timetable_leaves_on_a_closed_date():
    orders = rows("Truck,Ship date", f"Lyon,{WED}", f"Metz,{WED}", f"Bonn,{WED}")
    timetable = [
        run("15:00"),
        run("05:00", truck="Metz"),
        run("15:00", None, "Bonn", weekdays="Wed"),
    ]
    assert placed(orders, timetable=timetable, closed=[WED]) == [
        (THU, "Thu 15:00", ""),
        (TUE, "Thu 05:00", ""),
        (WED + dt.timedelta(7), "Wed 15:00", ""),
    ]


def test_a_truck_that_names_saturday_is_picked_on_friday():
    orders = rows("Truck,Entered", f"Lyon,{FRI} 08:00", f"Metz,{FRI} 08:00")
    timetable = [run("15:00"), run("10:00", "12:00", "Metz", weekdays="Sat")]
    assert placed(orders, timetable=timetable) == [
        (FRI, "Fri 15:00", ""),
        (FRI, "Sat 10:00", "Fri 12:00"),
    ]


EVE = [run("07:30", "16:00", pick_day_before=True), run("15:00", truck="Metz")]


def test_a_truck_that_is_picked_the_day_before_closes_then():
    orders = rows("Truck,Departure", f"Lyon,{WED} 07:30", f"Lyon,{NEXT_MON} 07:30")
    assert placed(orders, timetable=EVE) == [
        (TUE, "Wed 07:30", "Tue 16:00"),
        (FRI, "Mon 07:30", "Fri 16:00"),
    ]


@pytest.mark.parametrize(("late_rows", "is_doubted"), [(1, False), (4, True)])
def test_a_guessed_date_is_doubted_if_orders_came_after_their_truck(late_rows, is_doubted):
    entered = [f"Lyon,{MON} 08:00"] * 30 + [f"Lyon,{MON} 11:30"] * late_rows
    day = workday_of(rows("Truck,Entered", *entered), timetable=[run("11:00")], **WEEK)
    doubts = [note for note in day.origin.notes if "Monday 9 March 2026 is a guess" in note]
    assert day.day.date == MON
    assert [f"{late_rows} rows" in doubt for doubt in doubts] == [True] * is_doubted


def test_one_that_leaves_in_the_night_is_picked_the_day_before_anyway():
    timetable = [run("05:00", "16:00", pick_day_before=True, cutoff_days_before=1)]
    orders = rows("Truck,Departure", f"Lyon,{WED} 05:00", f"Lyon,{NEXT_MON} 05:00")
    assert placed(orders, timetable=timetable) == [
        (TUE, "Wed 05:00", "Tue 16:00"),
        (FRI, "Mon 05:00", "Fri 16:00"),
    ]


def test_it_is_on_one_days_lists_and_not_open_on_the_day_that_it_leaves():
    orders = rows("Truck,Departure", f"Lyon,{WED} 07:30", f"Metz,{WED} 15:00")
    tuesday, wednesday = (workday_of(orders, date=d, timetable=EVE, **WEEK) for d in (TUE, WED))
    assert (list(tuesday.trucks.name), list(wednesday.trucks.name)) == (["Lyon"], ["Metz"])
    assert unlisted(wednesday) == [
        ("Not for today: 1 line of Lyon, due to be picked on Tuesday 10 March 2026.", True)
    ]
    assert "Left out: 1 row (for the lists of Tuesday 10 March 2026)." in wednesday.origin.notes


def test_its_lines_are_named_if_the_export_shows_them_open():
    orders = rows("Truck,Departure,Done", f"Lyon,{WED} 07:30,", f"Metz,{WED} 15:00,")
    day = workday_of(orders, date=WED, timetable=EVE, columns={"picked": "Done"}, **WEEK)
    ((text, is_routine),) = unlisted(day)
    assert "1 line of Lyon that were to be picked on Tuesday" in text and not is_routine


def test_an_order_that_comes_after_that_day_is_picked_before_its_truck_leaves():
    orders = rows("Truck,Entered,Departure", f"Lyon,{TUE} 20:00,{WED} 07:30")
    assert placed(orders, timetable=EVE) == [(WED, "Wed 07:30", "Tue 16:00")]


@pytest.mark.parametrize(
    ("leaves", "zone", "stock", "picked"),
    [
        ("08:30", "Dry", "", FRI),
        ("08:30", "Dry", f"{FRI} 15:00", FRI),
        ("08:30", "Dry", f"{NEXT_MON} 06:00", NEXT_MON),
        ("08:30", "Frozen", "", NEXT_MON),
        ("06:30", "Frozen", "", FRI),  # Monday has no wave for it either
    ],
)
def test_what_cannot_be_picked_the_day_before_waits_for_the_morning(leaves, zone, stock, picked):
    orders = rows("Truck,Zone,Departure,Stock", f"Lyon,{zone},{NEXT_MON} {leaves},{stock}")
    facts = {"hours_ahead": {"Frozen": 2}, "columns.not_before": "Stock"}
    assert placed(orders, timetable=[run(pick_day_before=True)], **facts)[0][0] == picked


@pytest.mark.parametrize("open_only", [False, True])
def test_undated_frozen_rows_are_on_the_lists_of_the_day_that_they_leave(open_only):
    orders = rows("Truck,Zone,Entered", f"Lyon,Frozen,{TUE} 09:00")
    facts = {"hours_ahead": {"Frozen": 2}, "file.open_lines_only": open_only}
    for date in (TUE, WED):
        found = placed(orders, date=date, timetable=EVE, **facts)
        assert found == [(WED, "Wed 07:30", "Tue 16:00")]


def test_undated_rows_of_yesterdays_lists_are_not_listed_again():
    orders = rows("Truck,Entered", f"Lyon,{TUE} 10:00", f"Lyon,{TUE} 20:00", f"Metz,{TUE} 20:00")
    assert placed(orders, timetable=EVE, date=WED) == [
        (TUE, "Wed 07:30", "Tue 16:00"),
        (WED, "Thu 07:30", "Wed 16:00"),
        (WED, "Wed 15:00", ""),
    ]


def test_a_file_without_any_date_has_such_a_truck_in_its_last_waves():
    day = workday_of("Truck,Departure\nLyon,07:30\nMetz,15:00", timetable=EVE, **WEEK)
    assert sets_in(day) == [
        ("Lyon", "All", 1, "16:00", "17:00"),
        ("Metz", "All", 1, "06:00", "14:00"),
    ]


LATE = rows("Truck,Entered", *[f"Lyon,{FRI} 09:00"] * 3, f"Lyon,{FRI} 12:01")


EVE_IN_A_FILE = text("""
    Truck,Departure,Cut-off,Pick day before,Cutoff days before
    Lyon,07:30,15:00,yes,1
    Bonn,09:00,16:00,no,1
    Metz,17:00,09:00,no,0
""")


def test_new_times_in_the_settings_keep_the_facts_of_a_files_timetable():
    orders = rows("Truck,Departure", f"Lyon,{WED}")
    day = workday_of(
        orders, timetable_file=EVE_IN_A_FILE, timetable=[run("08:00", "16:00")], **WEEK
    )
    assert (day.day.date, day.leaves) == (TUE, ["Wed 08:00"])
    assert stamp(day.trucks.cutoff[0]) == dt.datetime.combine(TUE, dt.time(16))


def test_proposed_hours_do_not_reach_back_to_the_day_before():
    orders = rows("Truck,Entered", *(f"{truck},{MON} 08:00" for truck in ("Lyon", "Bonn", "Metz")))
    day = workday_of(orders, timetable_file=EVE_IN_A_FILE, day_start=None, day_end=None)
    assert (day.settings.day_start, day.settings.day_end) == ("08:00", "17:00")


def test_late_orders_wait_for_the_next_truck():
    day = workday_of(LATE, timetable=[run("17:00", "12:00")], late_orders_wait=True, **WEEK)
    assert day.origin.days == {FRI: 3, NEXT_MON: 1}
    assert (
        "1 row came after the cut-off, and will go with the next truck: Lyon." in day.origin.notes
    )


def test_late_orders_are_counted_if_they_do_not_wait():
    day = workday_of(LATE, timetable=[run("17:00", "12:00")], **WEEK)
    assert day.origin.days == {FRI: 4}
    (late,) = (n for n in day.origin.notes if n.startswith("1 row came after the cut-off"))
    assert late.fix.changes == {"late_orders_wait": True}


@pytest.mark.parametrize("more", [f"Departure,{FRI} 17:00", f"Done,{FRI} 13:00"])
def test_a_late_order_stays_if_it_has_its_own_departure_or_is_picked(more):
    column, value = more.split(",")
    orders = rows(f"Truck,Entered,{column}", f"Lyon,{FRI} 12:30,{value}")
    columns = {"picked": "Done"} if column == "Done" else {}
    changes = {"timetable": [run("17:00", "12:00")], "late_orders_wait": True, "columns": columns}
    assert placed(orders, date=FRI, **changes) == [(FRI, "Fri 17:00", "Fri 12:00")]


def test_days_before_a_cut_off_are_working_days():
    timetable = [run("17:00", "16:00", cutoff_days_before=2)]
    orders = rows("Truck,Departure", f"Lyon,{NEXT_MON} 17:00")
    assert placed(orders, timetable=timetable, closed=[THU]) == [
        (NEXT_MON, "Mon 17:00", "Wed 16:00")
    ]


@pytest.mark.parametrize(
    ("entry", "delivery", "expected"),
    [
        (run("14:00", lead_days=2), NEXT_MON, (THU, "Thu 14:00", "")),
        (run("14:00", lead_days=1), SAT, (FRI, "Fri 14:00", "")),
        (run("05:00", lead_days=0), WED, (TUE, "Wed 05:00", "")),
        (run("14:00", lead_days=1, weekdays="Mon, Thu"), THU, (MON, "Mon 14:00", "")),
        (run("14:00"), THU, (THU, "Thu 14:00", "")),
    ],
)
def test_a_truck_leaves_its_lead_days_before_the_delivery(entry, delivery, expected):
    orders = rows("Truck,Delivery", f"Lyon,{delivery}")
    assert placed(orders, timetable=[entry], columns={"day": "Delivery"}) == [expected]


def test_entries_hold_from_and_until_their_dates():
    timetable = [
        run("15:00", "09:00"),
        run("16:00", "10:00", until=WED, **{"from": TUE}),
        run(None, "11:00", **{"from": FRI}),
    ]
    orders = rows("Truck,Ship date", *(f"Lyon,{date}" for date in (MON, TUE, WED, THU, FRI)))
    assert [
        (leaves[4:], closes[4:]) for _, leaves, closes in placed(orders, timetable=timetable)
    ] == [
        ("15:00", "09:00"),
        ("16:00", "10:00"),
        ("16:00", "10:00"),
        ("15:00", "09:00"),
        ("15:00", "11:00"),
    ]


def test_rows_wait_for_a_truck_that_starts_later_but_not_in_a_history():
    orders = rows("Truck,Entered", f"Lyon,{MON} 08:00", f"Metz,{MON} 08:00")
    timetable = [run("15:00", **{"from": THU}), run("15:00", truck="Metz")]
    assert [day for day, *_ in placed(orders, timetable=timetable)] == [THU, MON]
    assert [day for day, *_ in placed(orders, timetable=timetable, history=True)] == [MON, MON]


def test_a_truck_that_has_stopped_is_named():
    with pytest.raises(InputError, match=r"Lyon .*no departure time"):
        workday_of(f"Truck,Entered\nLyon,{WED} 08:00", timetable=[run("15:00", until=MON)])


def test_until_before_from_names_the_truck():
    with pytest.raises(InputError, match="Lyon runs until 2026-03-09, which is before it starts"):
        site(timetable=[run("15:00", until=MON, **{"from": TUE})])


@pytest.mark.parametrize(("other", "leaves"), [("23:59", "Tue 11:00"), ("10:00", "Tue 17:00")])
def test_the_end_of_the_day_on_every_row_is_no_time(other, leaves):
    orders = rows(
        "Truck,Entered,Departure",
        f"Lyon,{MON} 20:00,{TUE} 23:59",
        f"Metz,{MON} 20:00,{TUE} {other}",
    )
    found = placed(orders, timetable=[run("11:00", "07:00"), run("17:00", "13:00")])
    assert [departure for _, departure, _ in found] == [leaves, f"Tue {other}"]


def test_the_sites_date_is_not_the_servers(monkeypatch):
    settings = site(time_zone="Asia/Singapore", closed=[THU], **WEEK)
    for clock, current, coming in [("05:30", WED, WED), ("17:59", WED, WED), ("18:00", THU, FRI)]:
        now = dt.datetime.fromisoformat(f"{WED} {clock}")
        monkeypatch.setattr(time, "time", now.replace(tzinfo=ZoneInfo("Asia/Singapore")).timestamp)
        assert (site_clock(settings), current_date(settings)) == (now, current)
        assert coming_date(settings) == settings.working_day_from(current) == coming


@pytest.mark.parametrize("date", [dt.date(2026, 10, 24), dt.date(2026, 3, 28)])
def test_a_time_before_the_opening_is_that_on_the_eve_of_a_clock_change(date):
    day = Day.of(date, site(time_zone="Europe/Brussels"))
    assert timing_of("05:30", day).now == day.edges[0] - 1800


def next_run(settings, entry, entered):
    """The picking day and departure of an order, by walking through the dates."""
    hours, clock = dt.time(6), dt.time.fromisoformat

    def is_open(date):
        return f"{date:%A}" in settings.working_days and date not in settings.closed

    def back(date, days):
        for _ in range(days):
            date -= dt.timedelta(1)
            while not is_open(date):
                date -= dt.timedelta(1)
        return date

    for date in (entered.date() + dt.timedelta(n) for n in range(60)):
        leaves = dt.datetime.combine(date, clock(entry.departure))
        picked = back(date, int(bool(entry.pick_day_before) or leaves.time() <= hours))
        closes = dt.datetime.combine(back(date, entry.cutoff_days_before), clock(entry.cutoff))
        if is_open(date) and entered <= closes:
            return picked, f"{leaves:%a %H:%M}", f"{closes:%a %H:%M}"
    raise AssertionError("no run")


@pytest.mark.parametrize("seed", range(12))
def test_each_order_of_a_history_takes_the_first_truck_whose_cut_off_it_meets(seed):
    chance = random.Random(seed)
    timetable = [
        run(
            f"{chance.choice([4, 5, 7, 9, 15, 20]):02}:30",
            f"{chance.randint(8, 17):02}:00",
            f"T{number}",
            cutoff_days_before=chance.randint(1, 2),
            pick_day_before=chance.random() < 0.5,
        )
        for number in range(5)
    ]
    changes = {
        "timetable": timetable,
        "working_days": chance.choice(["Mon-Fri", "Tue-Sat", "Mon, Wed, Fri", "Mon-Sun"]),
        "closed": [MON + dt.timedelta(chance.randrange(20)) for _ in range(3)],
        "late_orders_wait": True,
    }
    start = dt.datetime.combine(MON, dt.time())
    orders = [(n % 5, start + dt.timedelta(minutes=chance.randrange(20_000))) for n in range(60)]
    settings = Settings().changed(changes)
    export = rows("Truck,Entered", *(f"T{truck},{entered}" for truck, entered in orders))
    assert placed(export, history=True, **changes) == [
        next_run(settings, settings.timetable[truck], entered) for truck, entered in orders
    ]
