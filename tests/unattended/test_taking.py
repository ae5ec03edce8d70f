import pytest

from owbp import unattended
from owbp.planning import strays
from owbp.reports import day_report
from owbp.reports.checklist import Box, progress_text
from owbp.reports.notices import risks
from owbp.reports.printing import print_view
from owbp.store import exports, history, publishing
from owbp.store.site import load_settings
from tests.unattended.site import DATE, HEADER, Site, morning, order, unix, without

LYON = {"SO1": "x", "SO2": "x"}


@pytest.fixture
def site():
    site = Site()
    assert site.take("05:45", morning()).outcome == "taken"
    return site


def figures(truck):
    return truck["lines"], truck["lines_done"], truck["ready"]


def test_a_truck_is_not_ready_before_an_export_from_after_its_cutoff(site):
    site.take("06:30", morning(**LYON))
    site.now = unix("08:00")
    assert figures(site.truck("Lyon")) == (10, 10, False)
    assert site.take("08:00", morning(**LYON)).outcome == "repeat"
    assert site.truck("Lyon")["state"] == "More may come"
    site.take("08:15", morning(**LYON, SO5="x"))
    assert figures(site.truck("Lyon")) == (10, 10, True)
    assert figures(site.truck("Bonn")) == (10, 5, False)


def test_without_cutoffs_a_truck_is_open_while_orders_come_in():
    site = Site(timetable=[])
    site.take("06:30", rows := [*morning(SO3="x", SO4="x"), *order("SO7", "Bonn", entered="06:20")])
    assert figures(site.truck("Metz")) == (10, 10, False)
    site.take("11:00", [row.removesuffix("x") + "x" for row in rows])
    assert figures(site.truck("Metz")) == (10, 10, True)


def test_the_same_file_written_again_and_again_shows_that_nothing_has_come(site):
    for clock, ready in (("06:45", False), ("07:00", False), ("07:15", True)):
        site.take(clock, morning(**LYON), written=clock)
        assert site.truck("Lyon")["ready"] is ready


def test_progress_alone_makes_no_new_version(site):
    site.take("05:50", morning(SO5="x"))
    assert (site.published.entry.version, site.truck("Bonn")["lines_done"]) == (1, 5)
    site.take("05:55", [*morning(SO5="x"), *order("SO7", "Metz", entered="05:52")])
    assert (site.published.entry.version, site.truck("Metz")["lines"]) == (2, 11)


@pytest.mark.parametrize(
    ("done", "open_", "settings"),
    [
        ("2026-03-17 05:48", "", {}),
        ("05:48", "00:00:00", {}),
        ("2026-03-17 05:48", "1900-01-01 00:00:00", {}),
        ("TRUE", "FALSE", {}),
        ("3", "0", {"file.picked_values": ["*"]}),
        ("Picked", "Open", {}),
        ("Erledigt", "In Arbeit", {}),
        ("C", "A", {"file.picked_values": ["C"]}),
    ],
)
def test_ways_to_say_picked(done, open_, settings):
    site = Site(**settings)
    site.take(
        "05:50", [*order("SO1", "Lyon", 3, picked=done), *order("SO2", "Lyon", 4, picked=open_)]
    )
    assert figures(site.truck("Lyon")) == (7, 3, False)


def test_a_status_that_is_not_known_is_asked_about_once(site):
    rows = morning(SO1="Open", SO2="Stage 4")
    assert site.take("06:15", rows).outcome == "question"
    (record,) = site.waiting
    taken = unattended.answer(site.database, record, record.report.answers["Yes"], site.by)
    assert (taken.outcome, site.truck("Lyon")["lines_done"], site.waiting) == ("taken", 5, [])
    assert load_settings(site.database).file.picked_values == ("Stage 4",)


def test_totals_with_a_count_of_picked_lines():
    site, header = Site(), "Truck,Zone,Lines,Departure,Confirmed"
    for clock, picked in (("05:45", 0), ("06:15", 15), ("07:15", 40)):
        site.take(clock, [f"Lyon,A,40,09:00,{picked}", "Bonn,A,20,14:00,0"], header)
        assert figures(site.truck("Lyon")) == (40, picked, picked == 40)


@pytest.mark.parametrize("header", [HEADER, HEADER.replace("Order", "Remark")])
def test_rows_that_leave_a_list_of_open_work_are_picked(header):
    site = Site(**{"columns.picked": None, "file.open_lines_only": True})
    site.take("05:45", morning(), header)
    site.take("07:10", without(morning(), "SO1"), header)
    assert figures(site.truck("Lyon")) == (10, 5, False)
    site.take("08:10", without(morning(), "SO1", "SO2"), header)
    assert figures(site.truck("Lyon")) == (10, 10, True)
    site.delay("Bonn", -60)
    assert figures(site.truck("Lyon")) == (10, 10, True)
    assert strays(site.published.plan) == []


def test_the_rest_of_a_partly_picked_order_set_stays_in_its_wave(site):
    (wave,) = site.published.plan.order_sets.query("truck == 'Bonn'").wave
    site.take("13:05", morning(**LYON, SO3="x", SO4="x", SO5="x"))
    plan, status = site.published.plan, site.status
    assert [
        (plan.rows[i].wave, plan.workday.progress.open_orders[i])
        for i in status.to_pick.nonzero()[0]
    ] == [(wave, {"SO6": 5})]


def test_the_checklist_names_cancelled_lines_without_an_order_number():
    site = Site()
    site.take("05:45", [*morning(), *order("", "Lyon", 1)])
    site.take("08:10", without(morning(), "SO1"))
    plan = site.published.plan
    said = " ".join(progress_text(plan, order_set, Box.OPEN) for order_set in range(len(plan.wave)))
    assert "6 lines no longer for this truck: SO1 and lines without an order number." in said


def test_the_checklist_tells_an_order_that_is_gone_from_one_that_has_shrunk(site):
    site.take("06:30", morning())
    site.take("08:10", [*without(morning(), "SO1", "SO2"), *order("SO2", "Lyon", 3)])
    plan = site.published.plan
    assert "Do not pick or load 7 lines no longer for this truck: SO1 and part of SO2." in [
        progress_text(plan, order_set, Box.OPEN) for order_set in range(len(plan.wave))
    ]


def test_picked_lines_that_are_cancelled_or_moved_are_named(site):
    site.take("06:30", morning(**LYON))
    rows = [*without(morning(), "SO1", "SO2"), *order("SO2", "Metz", 5, picked="x")]
    site.take("06:45", rows)
    lyon, metz = site.dock("Lyon"), site.dock("Metz")
    assert site.said == [
        f"Order SO1 for Lyon was cancelled after picking. Take 5 lines from A off dock {lyon}.",
        f"Order SO2 went from Lyon to Metz after picking. Set 5 lines from A aside at dock {metz}."
        f" Do not pick them again.",
    ]
    assert figures(site.truck("Metz")) == (15, 5, False)
    site.take("07:00", [*rows, *order("SO9", "Bonn", entered="06:50")])
    assert len(strays(site.published.plan)) == 2


def test_ticked_lines_that_are_cancelled_are_named_and_others_are_dropped(site):
    site.tick("Lyon")
    site.take("05:55", without(morning(), "SO2"))
    site.take("05:58", without(morning(), "SO2", "SO6"))
    assert ["SO2" in stray.text for stray in strays(site.published.plan)] == [True]
    assert (site.truck("Lyon")["lines"], site.truck("Bonn")["lines"]) == (5, 5)


def test_a_truck_that_has_left_may_leave_the_export(site):
    site.take("08:30", morning(**LYON))
    assert site.take("09:30", without(morning(), "SO1", "SO2")).outcome == "taken"
    assert strays(site.published.plan) == [] and site.truck("Lyon")["ready"]


def test_a_late_truck_is_published_and_said(site):
    site.take("08:30", morning(**LYON))
    before = site.published
    rows = [*morning(**LYON, SO5="x"), *order("SO7", "Lyon", 2, entered="09:01")]
    assert site.take("09:05", rows).outcome == "taken"
    assert site.truck("Lyon")["state"] == "Late" and site.truck("Lyon")["minutes_late"] >= 5
    assert site.published.docks[::2] == before.docks[::2]  # Lyon's and Bonn's
    assert site.said[0].endswith("That holds up 1 truck. Lyon: about 7 minutes late.")
    assert site.take("10:05", [*rows, *order("SO8", "Bonn", entered="10:00")]).outcome == "taken"
    assert site.truck("Lyon")["state"] == "Late"


def test_a_delay_outlasts_the_next_export_unless_that_has_news_of_its_own(site):
    site.delay("Lyon", 30)
    site.delay("Lyon", 30)
    site.take("06:15", morning(SO5="x"))
    assert site.truck("Lyon")["departure"] == "10:00"
    taken = site.take("06:30", [row.replace("09:00", "11:00") for row in morning(SO5="x")])
    assert site.truck("Lyon")["departure"] == "11:00"
    assert any("replaces the 10:00" in warning for warning in taken.published.plan.warnings)


def test_a_dock_too_few_is_published_and_said_and_the_sites_new_settings_count():
    site = Site(docks=1)
    rows = [*morning(), *order("SO7", "Gent", leaves="09:00")]
    assert site.take("05:45", rows).outcome == "taken" and set(site.published.docks) == {1}
    assert site.said == [
        "During 08:00–09:00, 2 trucks need a dock, and there is 1: Gent and Lyon. Gent and Lyon"
        " share dock 1 from 08:00. Keep their lines apart."
    ]
    site.change_settings(docks=2)
    site.take("05:50", [*rows, *order("SO8", "Bonn")])
    assert site.said == []


def test_older_exports_are_refused(site):
    newer = [order(f"SO{n}", "Metz", entered=f"06:{n}0")[0] for n in (1, 2, 3)]
    newer = [row.replace("SO", "N") for row in newer]
    site.take("06:45", [*morning(SO1="x"), *newer])
    assert site.take("07:00", [*morning(SO1="x"), newer[0]]).outcome == "older"
    assert site.take("07:00", [*morning(), *newer]).outcome == "older"
    assert site.take("07:00", [*morning(**LYON), *newer], written="06:40").outcome == "older"
    assert site.take("12:00", morning()).outcome == "repeat"
    assert site.truck("Metz")["lines"] == 13
    assert (
        site.take("07:15", [*morning(SO1="x"), *newer[:2]]).outcome == "taken"
    )  # one is cancelled


def test_an_export_that_has_lost_much_is_asked_about(site):
    assert "cut off" in site.take("06:15", morning()[:12]).report.lines[0]
    assert site.truck("Bonn")["lines"] == 10
    assert site.take("06:30", morning(SO1="x")).outcome == "taken" and site.waiting == []


def test_the_day_ends_and_its_last_export_is_not_taken_for_tomorrow():
    site = Site()

    def undated(**picked):
        return [row.replace(f"{DATE} ", "") for row in morning(**picked)]

    site.take("05:45", undated())
    site.take("14:10", undated(**LYON, SO3="x", SO4="x", SO5="x"))
    assert day_report.carried_over(site.status).to_numpy().tolist() == [["Bonn", "A", "SO6", 5]]
    assert day_report.late_table(site.status).to_numpy().tolist() == [
        ["Bonn", "14:00", "5 lines not picked"]
    ]
    assert site.take("05:45", undated(**LYON), days=1).outcome == "older"
    fresh = [row.replace("SO", "N") for row in undated()]
    assert site.take("05:50", fresh, days=1).published.entry.date.day == 18


def test_yesterdays_orders_make_no_plan():
    taken = Site().take("05:45", morning(), days=1)
    assert taken.outcome == "older" and "none for Wednesday" in taken.report.lines[0]


def test_a_truck_that_has_gone_takes_its_lines_off_the_lists(site):
    site.mark("Lyon", "gone")
    assert site.take("09:05", morning(SO1="x")).outcome == "taken"
    assert day_report.carried_over(site.status).Order.tolist() == ["SO2"]
    assert not site.status.at_risk.any()


def test_two_missed_ticks_are_one_cause_and_few_trucks():
    site = Site(timetable=[])
    rows = [r for n in range(24) for r in order(n, f"T{n}", 20, leaves=f"{11 + n // 6}:00")]
    site.take("05:45", rows)
    site.now, plan = unix("08:00"), site.published.plan
    for order_set in (plan.wave < 2).nonzero()[0][2:]:
        site.tick(plan.rows[order_set].truck)
    (risk,) = risks(site.published, site.status)
    assert risk.cause.startswith("A has 2 overdue order sets with 40 lines.")
    assert list(site.status.lateness.minutes[risk.trucks]) == [30, 10]  # half an order under way


def test_exports_that_stop_are_noticed(site):
    for clock, more in (("06:00", "SO1"), ("06:15", "SO2")):
        site.take(clock, morning(**{"SO1": "x", more: "x"}))
    records = exports.recent(site.database, site.now)
    quiet, silent = (
        unattended.silence_warning(site.published, records, unix(clock), expected=False)
        for clock in ("06:45", "06:55")
    )
    assert quiet is None and "since 06:15, though one usually comes every 15 minutes" in silent


def test_the_real_minutes_per_line_leave_out_pauses():
    site = Site(**{"columns.picker": "By"})
    minutes = [*range(0, 80, 2), *range(140, 220, 2)]
    rows = [f"{n},Bonn,A,05:00,14:00,{6 + n // 60:02}:{n % 60:02},P1" for n in minutes]
    site.take("10:00", rows, f"{HEADER},By")
    (pace,) = site.status.paces
    assert pace.by_picker and pace.slowness == pytest.approx(2, rel=0.01)


def test_with_a_roster_only_waves_with_work_left_tell_the_pace():
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 1}}]
    site = Site(shifts=shifts, timetable=[])

    def rows(picked):
        times = [f"{6 + n // 30:02}:{n % 30 * 2 + 1:02}" if n < picked else "" for n in range(480)]
        return [f"{n},T{n // 60},A,05:00,{7 + n // 60:02}:00,{at}" for n, at in enumerate(times)]

    site.take("05:45", rows(0))
    site.take("09:00", rows(90))
    assert [(p.slowness, p.by_picker) for p in site.status.paces] == [
        (pytest.approx(2, 0.02), False)
    ]


def test_each_pick_keeps_its_own_time(site):
    for clock, times in (("06:30", ["", "06:20"]), ("07:30", ["07:10", "06:20"])):
        rows = [row for at in [*times, "", "", ""] for row in order("SO6", "Bonn", picked=at)]
        site.take(clock, [*without(morning(), "SO6"), *rows])
    assert list(day_report.waves_table(site.status)["Picked during it"]) == [1, 1]


def test_a_truck_that_has_gone_is_marked_on_the_checklists(site):
    site.mark("Lyon", "gone")
    plan, status = site.published.plan, site.status
    assert "has left: do not pick" in print_view(plan, "zone", "", status)


def test_the_next_truck_gets_another_dock_while_one_is_loading():
    site = Site(timetable=[{"truck": "Metz", "cutoff": "09:00"}], docks=2)
    site.take("05:45", [*order(1, "Lyon", leaves="09:30"), *order(2, "Metz", leaves="10:00")])
    assert site.published.docks == [1, 2]


def test_a_fault_in_tomorrows_rows_is_not_hidden_by_yesterdays(site):
    tomorrow = [row.replace("-17", "-18").replace("SO", "N") for row in morning()]
    site.take("05:45", [*morning(**LYON), *tomorrow, "N9,Oslo,A,2026-03-18 05:00,,"], days=1)
    assert [record.outcome for record in site.waiting] == ["unusable"]
    assert site.take("05:50", [*morning(**LYON), *tomorrow], days=1).published.entry.date.day == 18
    assert site.truck("Lyon")["lines_done"] == 10  # of the day before


def test_lines_that_have_left_a_list_of_open_work_keep_their_entry_time_in_the_history():
    site = Site(**{"columns.picked": None, "file.open_lines_only": True})
    site.take("05:45", morning())
    site.take("08:10", without(morning(), "SO1", "SO2"))
    day = history.load(site.database, DATE)
    assert day.lines == 30 and day.entries.entered.notna().all()


@pytest.mark.parametrize("pick_ahead", [False, True])
def test_a_tick_in_between_neither_keeps_an_export_out_nor_changes_other_lists(
    monkeypatch, tmp_path, pick_ahead
):
    rows = [row for n in range(24) for row in order(n, f"T{n}", 20, leaves="14:00")]
    more = [row for n in range(24) for row in order(f"N{n}", f"T{n}", leaves="14:00")]
    publish, lists = publishing.publish_replan, []
    for ticks in (False, True):
        monkeypatch.setenv("OWBP_DATA_DIR", str(tmp_path / str(ticks)))
        site = Site(timetable=[], pick_ahead=pick_ahead)
        site.take("05:45", rows)
        truck = site.published.plan.order_sets.truck.iloc[0]

        def tick_first(*arguments, site=site, truck=truck, **options):
            site.tick(truck)
            return publish(*arguments, **options)

        with monkeypatch.context() as patch:
            patch.setattr(publishing, "publish_replan", tick_first if ticks else publish)
            assert site.take("09:05", [*rows, *more]).outcome == "taken"
        assert (site.status.lines.sum(), site.status.lines_left.sum()) == (504, 504 - 20 * ticks)
        sets = site.published.plan.order_sets
        lists.append(sets[sets.truck != truck].to_numpy().tolist())
    assert lists[0] == lists[1]


def test_a_site_that_ticks_stays_on_the_clock_when_a_ticked_order_is_cancelled():
    site = Site(**{"columns.picked": None})
    site.take("05:45", morning())
    site.tick("Lyon")
    assert site.take("06:30", without(morning(), "SO1")).outcome == "taken"
    site.now = unix("13:59")
    status = site.status
    assert (status.known == status.now).all() and status.overdue.any()
