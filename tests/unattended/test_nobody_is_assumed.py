"""Lateness counts on the pickers who were entered, or else on those of the day's first plan."""

import pytest

from owbp import InputError, unattended
from owbp.advice import Scenario
from owbp.reports.status import crew_text, zones_table
from tests.unattended.site import Site, order, unix

CALM = order("SO1", "Bonn", 40)


def rush(zone="A"):
    """150 minutes for a truck that leaves at 09:00."""
    return order(f"R{zone}", "Lyon", 150, zone=zone, entered="08:05")


def crew(**pickers):
    return [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": pickers}]


def test_a_rush_order_brings_no_pickers():
    site = Site(timetable=[])
    site.take("05:45", CALM)
    site.tick("Bonn")
    site.take("08:10", [*CALM, *rush()])
    assert site.published.plan.crew > 1
    assert site.truck("Lyon")["minutes_late"] == 100
    assert [late.minutes for late in site.published.plan.figures.late] == [100]
    assert site.said[0].endswith(
        "on time: 2 more pickers in A, 08:00–09:00, beside the 1 of the day's first plan."
    )
    assert crew_text(site.published, site.status).startswith(
        "Status counts on the 1 picker of the day's first plan. At a pace that varies, expect 50%"
    )


def test_the_first_crew_takes_a_break_that_is_added_later():
    site = Site(timetable=[], breaks=[{"start": "07:00", "minutes": 30}])
    site.take("05:45", CALM)
    site.change_settings(breaks=[{"start": "09:00", "minutes": 20}])
    site.take("06:30", CALM)
    (pickers,) = site.published.plan.pickers_by_minute
    assert pickers.tolist() == [1] * 180 + [0] * 20 + [1] * 280


@pytest.mark.parametrize("is_fitted", [True, False])
def test_pickers_who_are_entered_count_whatever_the_plan_asks_for(is_fitted):
    site = Site(timetable=[], shifts=crew(A=2), fit_to_roster=is_fitted)
    site.take("05:45", CALM)
    site.tick("Bonn")
    site.take("08:10", [*CALM, *rush()])
    assert site.truck("Lyon")["minutes_late"] == 25
    assert crew_text(site.published, site.status).startswith(
        "Status counts on the 2 pickers entered."
    )
    assert zones_table(site.status)["Pickers now"].tolist() == [2]


def test_a_zone_with_nobody_is_called_that():
    site = Site(timetable=[], shifts=crew(A=1, B=0), fit_to_roster=True)
    site.take("05:45", [*CALM, *order("B", "Lyon", 30, zone="B", leaves="07:00")])
    site.now = unix("06:08")
    assert site.said[0].startswith("Nobody is in B. That holds up 1 truck.")
    assert zones_table(site.status).Schedule[1] == "Nobody is there"


def test_the_remedy_names_every_zone_that_the_truck_needs():
    site = Site(timetable=[], shifts=crew(A=1, B=2), fit_to_roster=True)
    site.take("08:10", [*rush("A"), *rush("B")])
    assert site.said[0].endswith(
        "To keep it on time: 2 more pickers in A, 08:00–09:00, and 1 more picker in B, 08:00–09:00."
    )


def test_a_replan_that_changes_nothing_is_not_published():
    site = Site()
    site.take("05:45", CALM)
    with pytest.raises(InputError, match="changes nothing"):
        unattended.change_day(site.database, site.published, Scenario(), site.by)
    assert site.published.entry.version == 1
