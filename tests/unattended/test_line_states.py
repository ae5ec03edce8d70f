"""Every line is open, picked, cancelled or put off, and all that is handed out says the same."""

from unittest.mock import patch

import pytest

from owbp.reports import day_report
from owbp.reports.at_the_docks import dock_notices
from owbp.reports.charts import dock_timeline
from owbp.reports.checklist import Box, boxes
from owbp.reports.printing import print_view
from owbp.reports.status import truck_states
from owbp.reports.summary import contents_text
from owbp.store import floor, plans
from owbp.store.plans import Conflict
from owbp.unattended import attempt
from tests.unattended import lines_shown
from tests.unattended.site import DATE, Site, morning, order, unix, without

OSLO = [*order("A", "Oslo", 20, leaves="07:00"), *order("B", "Oslo", 30, leaves="07:00")]
ALL = [*morning(), *OSLO]
NEWS = order("N", "Metz", entered="06:15")


def started(**settings):
    """Oslo's one order set is in the first wave, which is running."""
    site = Site(**settings)
    site.take("05:45", ALL)
    return site


def oslo(site):
    truck = site.truck("Oslo")
    return truck["lines"], truck["lines_done"], truck["ready"]


def see_to_everything(site):
    for notice in dock_notices(site.published, site.status):
        floor.mark(site.database, DATE, "stray", notice.key, "done")


@pytest.mark.parametrize("settings", [{}, {"file.open_lines_only": True}])
def test_a_tick_does_not_cover_an_order_that_was_on_hold(settings):
    site = started(**settings)
    site.take("06:10", without(ALL, "B"))
    site.tick("Oslo")
    site.take("06:20", [*ALL, *NEWS])
    assert oslo(site) == (50, 20, False)
    times = {row["order"]: row["release"] for row in lines_shown.release_rows(site.published)}
    assert times["B"] == f"{DATE} 06:00"
    site.tick("Oslo")
    assert oslo(site)[:2] == (50, 50)


def test_nor_one_that_came_back_while_the_picker_was_away():
    site = started()
    site.take("06:10", without(ALL, "B"))
    seen = {key: lines for key, lines in site.published.sizes.items() if lines == 20}
    site.take("06:20", [*ALL, *NEWS])
    floor.tick(site.database, DATE, seen, done=True)
    assert oslo(site) == (50, 20, False)


def test_nor_an_order_that_took_the_place_of_another_as_large():
    site = started()
    site.take("05:50", [*ALL, *order("C", "Riga", 7, leaves="13:00")])
    seen = {key: lines for key, lines in site.published.sizes.items() if lines == 7}
    site.take("05:55", [*ALL, *order("D", "Riga", 7, entered="05:52", leaves="13:00")])
    with pytest.raises(Conflict, match="has just changed"):
        floor.tick(site.database, DATE, seen, done=True)


@pytest.mark.parametrize(("is_taken_off", "done"), [(False, 50), (True, 20)])
def test_ticked_lines_that_come_back_are_picked_only_if_they_stayed_on_the_dock(is_taken_off, done):
    site = started()
    site.tick("Oslo")
    site.take("06:10", without(ALL, "B"))
    if is_taken_off:
        see_to_everything(site)
    site.take("06:20", [*ALL, *NEWS])
    assert oslo(site)[:2] == (50, done)


def test_also_if_they_are_taken_off_while_the_export_is_being_planned():
    site, propose = started(), attempt.propose
    site.tick("Oslo")
    site.take("06:10", without(ALL, "B"))

    def meanwhile(*request, **options):
        see_to_everything(site)
        return propose(*request, **options)

    with patch.object(attempt, "propose", meanwhile):
        site.take("06:20", [*ALL, *NEWS])
    assert oslo(site)[:2] == (50, 20)


@pytest.mark.parametrize(("rows", "figures"), [(ALL, (50, 20)), (without(ALL, "B"), (20, 20))])
def test_a_tick_made_while_an_export_is_being_planned_covers_no_hold_either(rows, figures):
    site, propose = started(), attempt.propose
    site.take("06:10", without(ALL, "B"))

    def meanwhile(*request, **options):
        site.tick("Oslo")
        return propose(*request, **options)

    with patch.object(attempt, "propose", meanwhile):
        site.take("06:20", [*rows, *NEWS])
    assert oslo(site)[:2] == figures and not site.published.strays


def test_confirmed_lines_that_were_taken_off_are_asked_back():
    site, rows = Site(), morning(SO1="x", SO2="x")
    site.take("06:05", rows)
    site.take("06:10", without(rows, "SO1"))
    see_to_everything(site)
    site.take("06:20", [*rows, *NEWS])
    assert site.said[0] == (
        "Lyon gets 5 lines after all that were taken off its dock (order SO1). Bring them back to"
        f" dock {site.dock('Lyon')}."
    )


def test_moved_lines_are_not_sent_to_a_dock_in_use_without_a_word():
    site = started(docks=1)
    site.tick("Oslo")
    site.take("06:10", [*without(ALL, "B"), *order("B", "Bonn", 30)])
    (text,) = (line for line in site.said if "went from Oslo to Bonn" in line)
    assert "Dock 1 is used by Oslo" in text and text.endswith("so keep their lines apart.")


def test_a_ticked_order_that_changes_trucks_stays_picked_and_is_followed():
    site, rows = started(), [*without(ALL, "B"), *order("B", "Bonn", 30)]
    site.tick("Oslo")
    site.take("06:10", rows)
    see_to_everything(site)
    site.take("06:20", [*rows, *NEWS])
    assert (site.truck("Bonn")["lines"], site.truck("Bonn")["lines_done"]) == (40, 30)
    assert lines_shown.on_paper(site.published, site.status) == {"picked": 20, "open": 31}
    site.take("06:30", [*without(rows, "B"), *NEWS])
    assert [stray.text for stray in site.published.strays.values()] == [
        "Order B for Bonn was cancelled after picking. Take 30 lines from A off dock"
        f" {site.dock('Bonn')}."
    ]


@pytest.mark.parametrize(
    ("rows", "box", "lines"),
    [
        (without(ALL, "B"), Box.OPEN, 50),
        (morning(), Box.CANCELLED, 30),
        ([*morning(), *(row.replace("17 07:00", "18 07:00") for row in OSLO)], Box.PUT_OFF, 30),
    ],
)
def test_lines_that_are_gone_count_nowhere(rows, box, lines):
    site = started()
    assert site.take("06:10", rows).published.entry.version == 2  # so the outbox gets a new list
    published, status = site.published, site.status
    (index,) = (i for i, row in published.plan.rows.items() if row.truck == "Oslo")
    assert boxes(published.plan, status)[index] is box
    assert published.plan.work.sum() == lines
    assert lines_shown.on_tablets(lines_shown.floor_entries(published, status)) == {"open": lines}
    for count in (lines_shown.on_paper, lines_shown.in_the_workbook, lines_shown.in_the_report):
        assert count(published, status) == {"open": lines}
    assert (f"<b>{box}</b>" in print_view(published.plan, "wave", "", status)) == box.is_skipped


def test_the_report_and_its_heading_count_lines_that_were_never_on_a_list():
    site, rows = Site(), morning(SO1="x")
    site.take("05:45", rows)
    for truck in ("Lyon", "Metz", "Bonn"):
        site.tick(truck)
    site.take("14:20", [*rows, *order("L", "Bonn", 4, entered="14:10")])
    assert contents_text(site.published.plan.workday).endswith(
        "34 lines (5 picked already, 4 after closing)"
    )
    assert day_report.headline(site.status) == (
        "30 of 34 lines picked, 1 truck late, 4 lines came after closing."
    )
    assert day_report.carried_over(site.status).to_numpy().tolist() == [["Bonn", "A", "L", 4]]
    assert "L" not in {row["order"] for row in lines_shown.release_rows(site.published)}
    assert site.published.entry.version == 1


def test_a_truck_that_is_delayed_past_closing_is_not_late_before_it_is_due():
    site = Site()
    site.take("05:45", morning())
    site.tick("Lyon")
    site.tick("Metz")
    site.now = unix("13:00")
    site.delay("Bonn", 60)
    site.now = unix("14:10")
    site.take("14:10", [*morning(), *order("P", "Lyon", picked="08:00")])
    assert day_report.late_table(site.status).empty and day_report.carried_over(site.status).empty
    assert day_report.on_the_docks(site.status).Truck.tolist() == ["Bonn"]

    assert "late:" not in print_view(site.published.plan, "zone", "", site.status)

    site.delay("Bonn", 120)
    assert site.truck("Bonn")["departure"] == "17:00"
    assert plans.current(site.database, unix("16:50")) == site.published.entry
    site.now = unix("17:01")
    assert day_report.carried_over(site.status).Lines.sum() == 10


def test_status_says_when_a_newer_export_would_make_a_truck_ready():
    site = Site()
    site.take("06:40", morning(SO1="x", SO2="x"))
    assert site.said == []
    site.now = unix("07:05")  # Lyon's cut-off is at 07:00
    assert site.said[-1].startswith("A newer export would make Lyon ready")
    site.take("07:05", [*morning(SO1="x", SO2="x"), *NEWS])
    assert site.said == [] and truck_states(site.status)[0] == "Ready to load"


def test_a_started_truck_leaves_a_dock_that_is_closed():
    site, names = Site(timetable=[], docks=3), ("Lyon", "Metz", "Bonn")
    rows = [row for name in names for row in order(name, name, 200, leaves="07:00")]
    site.take("05:45", rows)
    (last,) = (name for name in names if site.dock(name) == 3)
    site.change_settings(docks=2)
    site.take("06:10", rows)
    assert max(site.published.docks) == 2
    errand, crowding = (notice.text for notice in dock_notices(site.published, site.status))
    assert errand.startswith(f"{last} has moved from dock 3 to dock {site.dock(last)},")
    assert crowding.startswith("During 06:00–07:00, 3 trucks need a dock, and there are 2: Bonn,")
    bars = [
        (y, w)
        for bar in dock_timeline(site.status).data
        for y, w in zip(bar.y, bar.width, strict=True)
    ]
    assert len(set(bars)) == 3 and sorted(w for _, w in bars) == [0.425, 0.425, 0.85]
    see_to_everything(site)
    assert dock_notices(site.published, site.status) == []
