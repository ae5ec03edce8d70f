"""What Status, `owbp status` and the handover say of a running day."""

import re

import pytest

from owbp import InputError
from owbp.reports import day_report
from owbp.reports.at_the_docks import dock_changes, dock_notices
from owbp.reports.staffing import lateness_lines
from owbp.reports.status import backlog_text, schedule_texts, stages
from owbp.shift import delay_minutes, usual_delays
from owbp.store import floor
from tests.unattended.site import DATE, HEADER, Site, morning, order, unix, without

LYON = {"SO1": "x", "SO2": "x"}
ONE_PICKER = {
    "shifts": [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 1}}],
    "fit_to_roster": True,
    "timetable": [],
}


@pytest.fixture
def site():
    site = Site()
    site.take("05:45", morning())
    return site


def see_to_all(site):
    for notice in dock_notices(site.published, site.status):
        floor.mark(site.database, DATE, "stray", notice.key, "done")


def test_a_short_crew_is_said_with_its_remedy_until_the_help_is_there():
    """One picker has 180 minutes until 09:00, and there is work for 230."""
    site, rows = Site(**ONE_PICKER), order("SO1", "Lyon", 230)
    site.take("05:45", rows)
    assert [(t.truck, t.minutes) for t in site.published.plan.figures.late] == [(0, 50)]
    (said,) = site.said
    assert "Lyon: about 50 minutes late. To keep it on time: 1 more picker in A, " in said
    assert "1 truck late or at risk" in day_report.headline(site.status)
    tables = day_report.sections(site.published, site.published, site.status)
    assert "1 more picker in A" in tables["What would help"].What.item()

    site.change_settings(shifts=[ONE_PICKER["shifts"][0] | {"pickers": {"A": 2}}])
    site.take("05:50", rows)
    assert site.said == [] and site.truck("Lyon")["minutes_late"] == 0


def test_help_counts_only_from_now():
    """At 08:30 a helper has 30 minutes left, however old the export is. 50 are lacking."""
    site = Site(**ONE_PICKER)
    site.take("05:45", order("SO1", "Lyon", 230))
    site.now = unix("08:30")
    assert site.said[0].endswith("2 more pickers in A, 08:00–09:00.")


def test_an_old_export_invents_no_late_trucks(site):
    site.take("06:30", morning(SO5="x"))
    site.now = unix("12:30")
    assert site.said == [] and not site.status.overdue.any()
    assert schedule_texts(site.status)[0].endswith(" at 06:30")
    site.take("12:30", morning(SO5="x", SO6="x"))
    assert [site.truck(name)["state"] for name in ("Lyon", "Metz")] == ["Late", "Late"]


def test_where_picks_are_ticked_the_clock_counts():
    site, rows = Site(**{"columns.picked": None}), [row.removesuffix(",") for row in morning()]
    site.take("05:45", rows, HEADER.removesuffix(",Confirmed"))
    site.now = unix("09:10")
    assert site.truck("Lyon")["state"] == "Late"


def test_a_backlog_is_still_behind_after_the_next_export():
    site = Site(**ONE_PICKER | {"fit_to_roster": False})
    rows = [row for n in range(8) for row in order(n, f"T{n}", 50, leaves="14:00")]
    site.take("05:45", rows)
    site.take("09:00", [*rows, *order("N", "T7", leaves="14:00")])
    assert site.status.ahead.round().tolist() == [-150]
    assert "3 overdue order sets in A" in backlog_text(site.status)


def test_a_rush_order_reopens_a_ready_truck_until_it_is_picked(site):
    site.take("08:15", morning(**LYON))
    assert site.truck("Lyon")["ready"]
    rows = [*morning(**LYON), *order("SO7", "Lyon", 2, entered="08:18")]
    for clock, more in (("08:20", []), ("08:25", order("SO8", "Metz", entered="08:22"))):
        site.take(clock, [*rows, *more])
        assert site.said == [
            "Lyon was ready, and now has 2 more lines to pick in A. Tell the loaders to wait."
        ]
    site.tick("Lyon")
    assert site.said == [] and site.truck("Lyon")["ready"]


def test_a_truck_is_not_ready_until_cancelled_goods_are_off_its_dock(site):
    site.take("08:15", morning(**LYON))
    site.take("08:20", without(morning(**LYON), "SO2"))
    assert (site.truck("Lyon")["ready"], site.truck("Lyon")["state"]) == (
        False,
        "Lines to move",
    )
    see_to_all(site)
    assert site.truck("Lyon")["ready"] and site.said == []
    assert not any("cancelled" in warning for warning in site.published.plan.warnings)


def test_nothing_is_being_picked_before_the_day_opens():
    site = Site(**ONE_PICKER)
    site.take("05:45", [*morning(), *order("SO7", "Lyon", 230)])
    assert site.status.at_risk.any()
    assert [stage for stage, trucks in stages(site.status).items() if trucks] == ["Waiting"]


def test_a_delayed_trucks_dock_does_not_go_to_the_next_without_a_word():
    site = Site(timetable=[{"truck": "Metz", "cutoff": "09:00"}], docks=1)
    site.take("05:45", [*order(1, "Lyon"), *order(2, "Metz", leaves="10:00")])
    assert site.said == []
    site.delay("Lyon", 20)
    assert site.said == ["Lyon and Metz share dock 1 from 09:00. Keep their lines apart."]
    site.mark("Lyon", "gone")
    assert site.said == []


def test_a_late_truck_keeps_its_dock_to_itself_while_there_is_another():
    timetable = [{"truck": "Metz", "cutoff": "10:00"}, {"truck": "Lyon", "cutoff": "08:00"}]
    site, rows = (
        Site(timetable=timetable, docks=2),
        [*order(1, "Lyon"), *order(2, "Metz", leaves="11:00")],
    )
    site.take("05:45", rows)
    assert site.published.docks == [1, 1]
    site.take("09:50", [*rows, *order(3, "Metz", leaves="11:00")])
    assert site.published.docks == [1, 2]


def test_a_slow_zone_is_named_with_its_real_pace():
    site = Site(**ONE_PICKER)

    def rows(picked):
        times = [f"{6 + n // 30:02}:{n % 30 * 2 + 1:02}" if n < picked else "" for n in range(480)]
        return [f"{n},T{n // 60},A,05:00,{7 + n // 60:02}:00,{at}" for n, at in enumerate(times)]

    site.take("05:45", rows(0))
    site.take("09:00", rows(90))
    assert re.search(r"work has taken (9[89]|10[0-2])% longer in A today", " ".join(site.said))


def test_a_truck_that_gets_another_dock_is_named():
    timetable = [{"truck": "Metz", "cutoff": "10:00"}, {"truck": "Lyon", "cutoff": "08:00"}]
    site = Site(timetable=timetable, docks=2)
    site.take("05:45", [*order(1, "Lyon"), *order(2, "Metz", leaves="11:00")])
    before = site.published
    site.delay("Lyon", 80)
    moved = day_report.sections(site.published, before, site.status)["Departures moved today"]
    assert moved.to_numpy().tolist() == [["Lyon", "09:00", "10:20"]]
    assert dock_changes(before, site.published) == ["Docks change: Metz from dock 1 to 2."]


def test_a_delay_must_bring_a_late_truck_into_the_future(site):
    workday, now = site.published.plan.workday, site.published.moment(unix("10:37"))
    with pytest.raises(InputError, match="09:37 has passed"):
        delay_minutes(workday, 0, "37", now)
    assert usual_delays(workday, 0, now) == {
        "In 15 minutes: 10:55": 115,
        "In 30 minutes: 11:10": 130,
        "In 1 hour: 11:40": 160,
        "In 2 hours: 12:40": 220,
    }
    assert usual_delays(workday, 1, now)["15 minutes later: 12:15"] == 15


def test_help_is_not_said_to_save_a_truck_whose_time_has_passed():
    site = Site(**ONE_PICKER)
    rows = [*order(1, "Lyon", 100), *order(2, "Metz", 150)]
    site.take("05:45", rows)
    site.take("09:30", [*rows, *order(3, "Bonn")])
    assert "To keep 1 of them on time" in site.said[0]
    assert "The least help that saves 1 of them" in lateness_lines(site.published.plan)[1]


@pytest.mark.parametrize(("lines_per_order", "minutes_late"), [(2, 9), (70, 4)])
def test_only_the_order_in_a_pickers_hands_may_be_done_unreported(lines_per_order, minutes_late):
    """At 08:00, 70 minutes of work are open for 09:00. Orders take 2 minutes, or 12 on average."""
    site = Site(**ONE_PICKER)
    rows = [row for n in range(70 // lines_per_order) for row in order(n, "Lyon", lines_per_order)]
    rows += [row for n in range(200) for row in order(f"B{n}", "Bonn", 2)]
    site.take("05:45", rows[:-2])
    site.take("08:00", rows)
    assert site.truck("Lyon")["minutes_late"] == minutes_late


def test_without_shifts_the_help_says_how_many_pickers_are_counted_on():
    site = Site(**{"columns.picked": None})
    site.take("05:45", order("SO1", "Lyon", 100, leaves="09:00"))
    site.now = unix("08:45")
    assert site.said[0].endswith(", beside the 2 of the day's first plan.")
