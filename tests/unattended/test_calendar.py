"""The unattended day keeps to the site's calendar and clock."""

import datetime as dt
from zoneinfo import ZoneInfo

from owbp import unattended
from owbp.reports import notices
from owbp.reports.checklist import checklist_of
from owbp.reports.release import release_table
from owbp.store import floor, history, plans
from owbp.store.exports import Export
from tests.forecast.days import export, history_of
from tests.unattended.site import DATE, HEADER, Site, order, unix

WEDNESDAY, THURSDAY = DATE + dt.timedelta(1), DATE + dt.timedelta(2)


def published_dates(site):
    return [entry.date for entry in plans.days(site.database)]


def test_an_empty_export_is_for_the_sites_date():
    site = Site(time_zone="Pacific/Kiritimati")
    history.add(site.database, history_of(export(range(10))).days)
    now = dt.datetime.combine(WEDNESDAY, dt.time(5, 30), ZoneInfo("Pacific/Kiritimati")).timestamp()
    unattended.take(site.database, Export("orders.csv", f"{HEADER}\n".encode(), now), effort=0.05)
    assert published_dates(site) == [WEDNESDAY]


def test_undated_orders_skip_a_holiday():
    site = Site(closed=[WEDNESDAY], timetable=[{"truck": "Lyon", "departure": "09:00"}])
    site.take("15:00", [f"SO1,Lyon,{DATE} 14:30,"], "Order,Truck,Entered,Confirmed")
    assert published_dates(site) == [THURSDAY]


def test_a_truck_that_is_picked_the_day_before_is_not_open_when_it_leaves():
    site = Site(timetable=[{"truck": "Early", "pick_day_before": True}], columns={})
    early = f"SO9,Early,A,{DATE} 05:00,{WEDNESDAY} 07:30,"
    site.take("05:30", [*order("SO1", "Lyon"), early])
    assert list(site.published.plan.workday.trucks.name) == ["Lyon", "Early"]
    site.tick("Early")
    site.take("05:30", [f"SO2,Lyon,A,{DATE} 20:00,{WEDNESDAY} 09:00,", early], days=1)
    site.date = WEDNESDAY
    assert list(site.published.plan.workday.trucks.name) == ["Lyon"]
    assert site.said == [
        "Not for today: 1 line of Early, due to be picked on Tuesday 17 March 2026.",
        "Still to leave, from Tuesday's lists: Early at 07:30 from dock 2.",
    ]


EVE = {"timetable": [{"truck": "Early", "pick_day_before": True}], "columns": {}}


def row(number, truck, leaves, entered=f"{DATE} 05:00", more=""):
    return f"{number},{truck},A,{entered},{leaves},{more}"


def test_the_next_day_names_its_lines_that_were_not_ticked_or_not_listed():
    site, early = Site(**EVE), [row(f"SO{n}", "Early", f"{WEDNESDAY} 07:30") for n in (7, 8, 9)]
    site.take("05:30", [*order("SO1", "Lyon"), *early[:2]])
    site.tick("Lyon")
    site.take("05:30", [row("SO2", "Lyon", f"{WEDNESDAY} 09:00"), *early], days=1)
    site.date = WEDNESDAY
    unticked, unlisted = site.said[0].split("Check its dock. ")
    assert unticked.startswith("Early leaves at 07:30, and 2 of its 2 lines on Tuesday's lists")
    assert unlisted.startswith("Early has 1 line more in the export")
    site.now = unix("07:30", days=1)
    assert not [line for line in site.said if line.startswith(("Early", "Still"))]


def test_it_keeps_its_dock_until_it_leaves():
    site, early = Site(**EVE), row("SO9", "Early", f"{WEDNESDAY} 07:30")
    site.take("05:30", [early])
    assert site.dock("Early") == 1
    top_up = row("SO10", "Early", f"{WEDNESDAY} 07:30", f"{DATE} 20:00")
    site.take("05:30", [row("SO2", "Bonn", f"{WEDNESDAY} 07:00"), early, top_up], days=1)
    site.date = WEDNESDAY
    assert (site.dock("Early"), site.dock("Bonn")) == (1, 2)
    assert not [line for line in site.said if "apart" in line]


def test_another_truck_at_its_door_is_named():
    site, header = Site(**EVE | {"columns": {"dock": "Door"}}), HEADER.replace("Confirmed", "Door")
    site.take("05:30", [row("SO9", "Early", f"{WEDNESDAY} 07:30", more="04")], header)
    site.take("05:30", [row("SO2", "Bonn", f"{WEDNESDAY} 07:00", more="4")], header, days=1)
    site.date = WEDNESDAY
    assert site.said[0].startswith("Early is at dock 04 until 07:30, and Bonn is picked to it from")


def test_a_delay_is_for_one_of_two_days_departures():
    site = Site(**EVE)
    top_up = row("SO8", "Early", f"{DATE} 09:30", f"{DATE} 04:00")
    site.take("05:30", [top_up, row("SO9", "Early", f"{WEDNESDAY} 09:30")])
    labels = site.published.plan.workday.truck_labels
    assert labels == ["Early (Tue 09:30)", "Early (Wed 09:30)"]
    site.delay(labels[0], 60)
    assert site.published.plan.workday.leaves == ["10:30", "Wed 09:30"]


def test_stock_that_comes_too_late_is_named_as_the_cause():
    site, header = Site(columns={"not_before": "Stock"}), HEADER.replace("Confirmed", "Stock")
    late = row("SO2", "Metz", f"{DATE} 12:00", more=f"{DATE} 13:00")
    site.take("05:30", [*order("SO1", "Metz"), late], header)
    assert site.said[0].startswith("In A, 1 line of SO2 cannot be picked until 13:00. That holds")
    assert (
        "cannot be picked until 13:00"
        in checklist_of(site.published.plan, 5, 0, site.status).html()
    )


def test_each_order_at_a_counter_keeps_its_own_time():
    columns = {"order": "Order", "departure": "Departure"}
    site = Site(timetable=[{"truck": "Desk", "dock": False}], release={"columns": columns})
    times = {"SO1": "10:10", "SO2": "10:45", "SO3": "13:00"}
    site.take("05:30", [row(number, "Desk", f"{DATE} {at}") for number, at in times.items()])
    times["SO2"] = "10:50"
    site.take("05:40", [row(number, "Desk", f"{DATE} {at}") for number, at in times.items()])
    plan = site.published.plan
    listed = release_table(plan, site.settings.release, 1)
    assert {order: at[-5:] for order, at in listed[["Order", "Departure"]].to_numpy()} == times
    assert "SO2 (1 line, due 10:50)" in checklist_of(plan, plan.wave[0], 0).html()


def test_status_says_when_work_has_nobody_on_shift():
    site = Site(shifts=[{"name": "Early", "start": "06:00", "end": "10:00"}])
    site.take("05:30", [*order("SO1", "Lyon"), *order("SO2", "Metz")])
    (said,) = site.said
    assert said.startswith("Nobody is on shift during") and "Metz" in said and "Lyon" not in said
    site.tick("Metz")
    assert not [line for line in site.said if "on shift" in line]


def test_it_is_not_ready_while_its_frozen_lines_wait_for_the_morning():
    eve = [{"truck": name, "pick_day_before": True, "cutoff": "06:15"} for name in ("Ice", "Dry")]
    site = Site(timetable=eve, hours_ahead={"F": 2}, columns={})
    ice, dry, frozen = (
        row(f"SO{n}", name, f"{WEDNESDAY} 09:00") for n, name in enumerate(["Ice", "Dry", "Ice"])
    )
    rows = [ice, dry, frozen.replace(",A,", ",F,")]
    site.take("05:30", rows)
    site.tick("Ice")
    site.tick("Dry")
    site.take("06:30", rows[::-1])
    assert (site.truck("Ice")["ready"], site.truck("Dry")["ready"]) == (False, True)


def test_a_delay_of_the_day_before_is_named_until_it_is_entered_again():
    site, early = Site(**EVE), row("SO9", "Early", f"{WEDNESDAY} 07:30")
    site.take("05:30", [early])
    site.delay("Early", 90)
    site.take("05:30", [early, row("SO10", "Early", f"{WEDNESDAY} 07:30", f"{DATE} 20:00")], days=1)
    site.date = WEDNESDAY
    assert site.said[0].startswith(
        "On Tuesday, Early was to leave at 09:00, and today's lists have"
    )
    site.delay("Early", 120)
    assert "On Tuesday" not in site.said[0] and "Early at 09:30" in site.said[-1]


EARLY, TOP_UP = (
    row("SO9", "Early", f"{WEDNESDAY} 07:30"),
    row("SO10", "Early", f"{WEDNESDAY} 07:30", f"{DATE} 20:00"),
)


def test_it_is_not_ready_while_the_export_has_open_lines_of_the_day_before():
    site = Site(timetable=EVE["timetable"])
    site.take("05:30", [EARLY])
    site.take("05:30", [EARLY, TOP_UP], days=1)
    site.date = WEDNESDAY
    site.delay("Early", 30)
    site.take("07:10", [EARLY, f"{TOP_UP}x"], days=1)
    assert site.truck("Early")["state"] == "Lines on another day"
    site.take("07:20", [f"{EARLY}x", f"{TOP_UP}x"], days=1)
    assert site.truck("Early")["ready"]


def test_it_is_not_ready_until_its_unticked_lines_are_seen_to():
    site = Site(**EVE)
    site.take("05:30", [EARLY, *order("SO1", "Lyon")])
    site.tick("Lyon")
    site.take("05:30", [EARLY, TOP_UP], days=1)
    site.date = WEDNESDAY
    site.tick("Early")
    site.take("06:40", [TOP_UP, EARLY], days=1)
    assert not site.truck("Early")["ready"]
    (notice,) = notices.to_see_to(site.published, site.status)
    floor.mark(site.database, WEDNESDAY, "stray", notice.key, "done")
    assert site.truck("Early")["ready"]


def test_a_second_run_is_not_taken_for_the_one_that_is_picked_the_day_before():
    first = {"truck": "Early", "departure": "07:30", "cutoff": "06:15", "pick_day_before": True}
    site = Site(timetable=[first, {"truck": "Early", "departure": "13:00"}], columns={})
    rows = [EARLY, row("SO11", "Early", f"{WEDNESDAY} 13:00")]
    site.take("06:30", rows)
    site.tick("Early")
    assert site.truck("Early")["ready"]
    site.take("05:30", rows, days=1)
    site.date = WEDNESDAY
    assert site.dock("Early") == 2
    assert site.said[1:] == ["Still to leave, from Tuesday's lists: Early at 07:30 from dock 1."]


def test_it_keeps_its_dock_when_the_next_days_export_has_another_departure():
    site = Site(**EVE)
    site.take("05:30", [*order("SO1", "Lyon"), EARLY])
    dock = site.dock("Early")
    site.take("05:30", [each.replace("07:30", "09:00") for each in (EARLY, TOP_UP)], days=1)
    site.date = WEDNESDAY
    assert site.dock("Early") == dock == 2
    assert site.said[1:] == ["Still to leave, from Tuesday's lists: Early at 09:00 from dock 2."]


def test_a_truck_that_a_later_export_adds_keeps_clear_of_its_dock():
    site, lyon = Site(**EVE), row("SO2", "Lyon", f"{WEDNESDAY} 07:00")
    site.take("05:30", [EARLY])
    site.take("05:20", [EARLY, lyon], days=1)
    site.take("05:40", [EARLY, lyon, row("SO3", "Bonn", f"{WEDNESDAY} 07:00")], days=1)
    site.date = WEDNESDAY
    assert (site.dock("Lyon"), site.dock("Bonn")) == (2, 3)
