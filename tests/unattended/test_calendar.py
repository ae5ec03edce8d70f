"""The unattended day keeps to the site's calendar and clock."""

import datetime as dt
from zoneinfo import ZoneInfo

from owbp import unattended
from owbp.store import history, plans
from owbp.store.exports import Export
from tests.forecast.days import export, history_of
from tests.unattended.site import DATE, HEADER, Site, order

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
    assert not [line for line in site.said if "Early" in line and "Not for today" not in line]
