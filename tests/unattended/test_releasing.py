"""What the release list gives the floor ahead of its wave, and in which order."""

import pytest

from owbp.reports.release import release_table
from tests.unattended.site import Site, order

TRUCKS = [f"T{n}" for n in range(8)]


def site_with(pickers=1, **changes):
    """Its plans are level. One that is fitted to the crew would have pulled the work forward."""
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": pickers}}]
    usual = {"shifts": shifts, "timetable": []}
    return Site(**usual | {"release.time_format": "%H:%M"} | changes)


def rows(picked=()):
    """T0 leaves at 07:00 and each other truck an hour later. Each has 3 orders of 10 minutes."""
    return [
        row
        for n, truck in enumerate(TRUCKS)
        for part in "abc"
        for row in order(
            truck + part, truck, 10, leaves=f"{7 + n}:00", picked="x" * (truck in picked)
        )
    ]


def listed(site):
    """Each truck's release time, in the order of the list."""
    table = release_table(site.published.plan, site.settings.release, 1)
    return table.groupby("Truck", sort=False).Release.first().to_dict()


def test_a_zone_that_is_ahead_gets_its_next_work_and_keeps_it():
    site = site_with()
    site.take("05:45", rows())
    waves = site.published.plan.wave.tolist()
    assert listed(site) == {truck: f"{6 + n:02}:00" for n, truck in enumerate(TRUCKS)}

    site.take("06:30", rows(picked=["T0"]))
    assert [listed(site)[truck] for truck in TRUCKS[:3]] == ["06:00", "06:30", "08:00"]
    assert site.published.plan.wave.tolist() == waves
    site.delay("T1", 180)
    assert listed(site)["T1"] == "06:30"


def test_a_zone_that_is_behind_gets_nothing_more():
    site = site_with()
    site.take("05:45", rows())
    site.take("06:57", [*rows(), *order("N", "T7", leaves="14:00")])
    assert listed(site)["T1"] == "07:00"


@pytest.mark.parametrize(("docks", "early"), [(1, 0), (2, 1), (3, 2)])
def test_early_work_stays_within_the_docks(docks, early):
    site = site_with(pickers=5, docks=docks)
    site.take("05:45", rows())
    site.take("06:30", rows(picked=["T0"]))
    assert list(listed(site).values()).count("06:30") == early
    assert site.published.plan.dock_use.max() == docks and site.said == []


def test_a_truck_is_not_released_before_its_cutoff():
    site = site_with(timetable=[{"truck": "T1", "cutoff": "07:00"}])
    site.take("05:45", rows())
    site.take("06:30", rows(picked=["T0"]))
    assert (listed(site)["T1"], listed(site)["T2"]) == ("07:00", "06:30")


def test_a_long_order_goes_before_short_ones_that_leave_sooner():
    site = site_with(pickers=3)
    long = order("L", "Long", 150, leaves="12:00")
    site.take("05:45", [*rows(), *long])
    site.take("06:30", [*rows(picked=["T0"]), *long])
    assert listed(site)["Long"] <= "06:30" < listed(site)["T3"]


def test_urgent_work_passes_a_backlog_that_can_wait():
    site = site_with(timetable=[{"truck": "Lyon", "cutoff": "08:00"}])
    early = [row for n in range(8) for row in order(n, f"T{n}", 20, leaves="14:00")]
    site.take("05:45", early)
    before = listed(site)
    site.take("08:10", [*early, *order("SO1", "Lyon", 5, entered="07:55")])
    assert next(iter(listed(site))) == "Lyon"
    assert all(listed(site)[truck] == at for truck, at in before.items() if at < "08:10")
