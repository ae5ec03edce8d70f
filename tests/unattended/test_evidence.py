"""What an export proves: what is picked, where each open line is, and when it is believed."""

import random

import pytest

from owbp import unattended
from owbp.planning import strays
from owbp.store import exports, plans
from owbp.store.exports import Export
from tests.long import long_after
from tests.unattended.site import DATE, HEADER, Site, morning, order, unix, without

OPEN_ONLY = {"columns.picked": None, "file.open_lines_only": True}
NO_NUMBERS = HEADER.replace("Order", "Remark")


def figures(site, name):
    truck = site.truck(name)
    return truck["lines"], truck["lines_done"]


def totals(site):
    return site.status.lines.sum(), site.status.lines_left.sum()


def on_day(rows, day):
    """The same rows, with their departure on another day of the month."""
    return [f",2026-03-{day} ".join(row.rsplit(f",{DATE} ", 1)) for row in rows]


def one_by_one(**picked):
    """Twelve orders of two lines for Bonn, entered a minute apart."""
    return [
        row
        for n in range(12)
        for row in order(f"SO{n}", "Bonn", 2, entered=f"05:{n:02}", picked=picked.get(f"SO{n}", ""))
    ]


def said(site):
    return [entry.text for entry in site.published.unlisted]


@pytest.mark.parametrize("header", [HEADER, NO_NUMBERS])
def test_lines_that_are_put_off_are_not_picked_and_keep_no_export_waiting(header):
    site, rows = Site(**OPEN_ONLY), morning()
    site.take("05:45", rows, header)
    assert site.take("06:15", [*rows[5:10], *on_day(rows[10:], 18)], header).outcome == "taken"
    assert (totals(site), figures(site, "Lyon")) == ((10, 5), (10, 5))
    assert said(site) == [
        "Not for today: 20 lines of Metz and Bonn, leaving on Wednesday 18 March 2026."
    ]
    assert site.published.unlisted[0].is_routine


@pytest.mark.parametrize("header", [HEADER, NO_NUMBERS])
def test_an_order_that_always_had_lines_for_tomorrow_is_picked_today(header):
    site, tomorrow = Site(**OPEN_ONLY), on_day(order("SO1", "Lyon", 5), 18)
    site.take("05:45", [*morning(), *tomorrow], header)
    new = on_day(order("SO9", "Lyon", 5, entered="06:05"), 18)
    site.take("07:15", [*without(morning(), "SO1"), *tomorrow, *new], header)
    assert figures(site, "Lyon") == (10, 5)


def test_of_an_order_that_is_partly_put_off_the_rest_is_picked():
    site, rows = Site(**OPEN_ONLY), morning()
    site.take("05:45", rows)
    for clock, more in (("07:15", []), ("07:30", order("SO9", "Bonn", entered="07:20"))):
        site.take(clock, [*rows[5:], *on_day(rows[:2], 18), *more])
        assert figures(site, "Lyon") == (8, 3) and strays(site.published.plan) == []


def test_lines_that_were_gone_and_come_back_for_another_day_were_never_picked():
    site, rows = Site(**OPEN_ONLY), morning()
    site.take("05:45", rows)
    site.take("07:15", rows[5:])
    site.take("07:30", [*rows[5:], *on_day(rows[:5], 18)])
    assert figures(site, "Lyon") == (5, 0) and strays(site.published.plan) == []


def test_ticked_lines_that_are_put_off_have_to_leave_the_dock():
    site, rows = Site(**OPEN_ONLY), morning()
    site.take("05:45", rows)
    site.tick("Lyon")
    site.take("07:15", [*rows[5:], *on_day(rows[:5], 18)])
    (stray,) = strays(site.published.plan)
    assert stray.text.startswith("Order SO1 for Lyon was moved to another day after picking.")


@pytest.mark.parametrize("header", [HEADER, NO_NUMBERS])
def test_lines_that_one_export_lacked_are_open_again_in_the_next(header):
    site, rows = Site(**OPEN_ONLY), one_by_one()
    site.take("05:45", rows, header)
    site.take("06:15", rows[:-4], header)
    assert totals(site) == (24, 20)
    assert site.take("06:16", rows, header).outcome == "taken"
    assert totals(site) == (24, 24)


def test_an_old_list_of_open_work_is_known_by_the_newer_orders_that_it_lacks():
    site, rows = Site(**OPEN_ONLY), one_by_one()
    site.take("05:45", rows)
    site.take("07:15", [*rows[4:], *order("SO20", "Bonn", entered="07:00")])
    assert site.take("07:20", rows[2:]).outcome == "older"


def test_open_lines_under_a_new_number_are_not_picked():
    site, rows = Site(**OPEN_ONLY), one_by_one()
    site.take("05:45", rows)
    site.take("07:15", [rows[1].replace("SO0", "BACK"), *rows[2:]])
    assert totals(site) == (24, 23)


@pytest.mark.parametrize(("at", "entered"), [("x", "05:00"), ("06:10", "06:40")])
def test_picked_lines_under_a_new_number_stay_on_the_dock(at, entered):
    site = Site()
    site.take("05:45", morning())
    site.take("06:30", morning(SO1=at))
    site.take("06:45", [*morning()[5:], *order("BO1", "Lyon", 5, picked=at, entered=entered)])
    assert figures(site, "Lyon") == (10, 5) and strays(site.published.plan) == []


def test_another_picked_order_does_not_hide_a_cancelled_one():
    site = Site()
    site.take("06:30", morning(SO1="06:10"))
    site.take("06:45", [*morning()[5:], *order("SO9", "Lyon", 5, picked="06:44", entered="06:40")])
    assert ["SO1" in stray.text for stray in strays(site.published.plan)] == [True]


@pytest.mark.parametrize("settings", [{}, OPEN_ONLY])
def test_an_export_that_stops_at_a_round_number_says_nothing_of_what_it_lacks(settings):
    site, metz = Site(**settings), order("SO1", "Metz", 150)
    rest, new = order("SO2", "Bonn", 350), order("SO3", "Bonn", 150, entered="05:50")
    site.take("05:45", [*rest, *metz])
    assert site.take("05:55", [*new, *rest]).outcome == "taken"
    assert totals(site) == (650, 650) and "exactly 500 rows" in said(site)[0]
    assert said(site)[0] not in site.published.warnings
    site.delay("Bonn", -15)
    assert totals(site) == (650, 650)
    site.take("05:58", [*new, *rest, *metz[:100]])
    assert totals(site) == (650 if settings else 600, 600) and said(site) == []


def test_earlier_days_open_lines_are_named_until_they_are_gone():
    site = Site()
    old = on_day([*order("SO8", "Metz", 3), *order("SO9", "Metz", 2, picked="x")], 16)
    site.take("05:45", [*morning(), *old])
    site.delay("Bonn", -15)
    plans.load.cache_clear()
    (entry,) = site.published.unlisted
    assert "3 lines of Metz that should have left on Monday 16 March 2026 (order SO8)" in entry.text
    assert not entry.is_routine
    site.take("05:55", morning())
    assert said(site) == []


def test_a_list_of_open_work_that_has_only_yesterdays_lines_left_is_todays():
    site, old = Site(**OPEN_ONLY), on_day(order("SO8", "Metz", 3), 16)
    site.take("05:45", [*morning(), *old])
    assert site.take("13:50", old).outcome == "taken" and totals(site) == (30, 0)


def test_a_row_without_a_departure_is_named_and_not_picked():
    site, rows = Site(**OPEN_ONLY), [*morning(), *order("SO7", "Gent", 2, leaves="13:00")]
    site.take("05:45", rows)
    site.take("06:15", [*rows[:-1], rows[-1].replace(f"{DATE} 13:00", "")])
    unattended.accept(site.database, site.waiting[0], site.by)
    assert figures(site, "Gent") == (1, 0) and "1 row of the export" in said(site)[0]


def test_lines_that_come_after_closing_are_named():
    site = Site()
    site.take("05:45", morning())
    site.take("14:10", [*morning(), *order("SO7", "Bonn", entered="14:05")])
    assert said(site)[0].startswith("On no checklist: 1 line of Bonn that came after the day had")


@pytest.fixture
def site():
    """Its second export lacks Metz's and Bonn's second orders, and waits."""
    site = Site()
    site.take("05:45", morning())
    assert site.take("06:15", without(morning(), "SO4", "SO6")).outcome == "held"
    return site


def test_a_loss_that_the_next_export_confirms_is_believed(site):
    rows = [*without(morning(), "SO4", "SO6"), *order("SO7", "Bonn", entered="06:20")]
    taken = site.take("06:30", rows)
    assert (taken.outcome, site.waiting, totals(site)) == ("taken", [], (21, 21))
    assert any("two exports in a row" in warning for warning in taken.published.warnings)


@pytest.mark.parametrize(
    ("rows", "written"),
    [
        (without(morning(), "SO3", "SO5"), None),
        (morning()[:4], None),
        (without(morning(), "SO4", "SO6"), "06:15"),
    ],
    ids=["other lines", "many more", "the same file"],
)
def test_other_exports_confirm_nothing(site, rows, written):
    assert site.take("06:30", rows, written=written).outcome == "held"


def test_an_empty_list_of_open_work_does_not_confirm_itself():
    site = Site(**OPEN_ONLY)
    site.take("05:30", morning())
    assert [site.take(clock, []).outcome for clock in ("05:40", "05:50")] == ["held", "held"]


def test_a_loss_that_a_person_has_dismissed_is_not_believed(site):
    exports.dismiss(site.database, site.waiting[0])
    for clock, picked in (("06:30", {"SO1": "x"}), ("06:45", {"SO1": "x", "SO2": "x"})):
        assert site.take(clock, without(morning(**picked), "SO4", "SO6")).outcome == "held"


def test_the_good_export_written_anew_ends_the_wait(site):
    assert site.take("06:20", morning(), written="05:45").outcome == "repeat" and site.waiting
    assert site.take("06:30", morning()).outcome == "repeat" and not site.waiting


def test_trucks_that_have_left_may_leave_the_export_without_a_tick():
    site = Site()
    site.take("05:45", morning())
    assert site.take("12:15", morning()[20:]).outcome == "taken"


def test_a_pick_that_was_taken_back_stops_new_orders_only_once():
    site = Site()
    site.take("06:15", morning(SO1="x"))
    rows = [*morning(), *order("SO7", "Bonn")]
    assert [site.take(clock, rows).outcome for clock in ("06:30", "06:45")] == ["older", "older"]
    assert site.take("07:00", [*rows, *order("SO8", "Bonn")]).outcome == "taken"
    assert totals(site) == (32, 32)


@pytest.mark.parametrize(
    ("day_end", "written", "outcome"),
    [
        ("14:00", ("05:45", -6), "older"),
        ("14:00", ("13:00", -1), "older"),
        ("14:00", ("18:00", -1), "taken"),
        ("06:00", ("05:45", 0), "taken"),
    ],
)
def test_a_file_without_dates_is_for_the_day_after_it_was_written(day_end, written, outcome):
    site, content = Site(day_end=day_end), "\n".join([HEADER, *morning()]).replace(f"{DATE} ", "")
    export = Export("orders.csv", content.encode(), unix("06:10"), unix(*written))
    assert unattended.take(site.database, export, effort=0.05).outcome == outcome
    assert bool(plans.entries(site.database)) == (outcome == "taken")


@pytest.mark.slow
@pytest.mark.parametrize("seed", long_after(1, range(4)))
def test_the_open_lines_are_always_those_of_the_export(seed):
    """Lines are picked, put off, brought back, renumbered and added, in any order."""
    chance, open_only = random.Random(seed), seed % 2
    site = Site(timetable=[], **(OPEN_ONLY if open_only else {}))

    def new(n):
        truck, zone = chance.choice(["Metz", "Bonn"]), chance.choice("AB")
        line = {"number": f"SO{n}", "truck": truck, "zone": zone, "entered": f"05:{n:02}"}
        return [{**line, "picked": "", "day": 17} for _ in range(3)]

    lines = [line for n in range(12) for line in new(n)]
    for step in range(7):
        for line in chance.sample([line for line in lines if not line["picked"]], 5 * bool(step)):
            what = chance.choice(["pick", "pick", "move", "renumber"])
            if what == "move" or line["day"] == 18:
                line["day"] = 35 - line["day"]
            else:
                line["picked"] = "x" * (what == "pick")
                line["number"] += "-2" * (what == "renumber" or chance.random() < 0.3)
        lines += new(20 + step)
        rows = [
            on_day(order(**{k: v for k, v in line.items() if k != "day"}), line["day"])[0]
            for line in lines
            if not (open_only and line["picked"])
        ]
        assert site.take(f"{6 + step // 2:02}:{step % 2 * 3}5", rows).outcome == "taken"
        today = [line for line in lines if line["day"] == 17]
        assert totals(site) == (len(today), sum(not line["picked"] for line in today)), step
        assert strays(site.published.plan) == []


def test_months_of_old_rows_are_counted_but_not_stored_one_by_one():
    site, old = Site(), [row for n in range(5001) for row in order(f"OLD{n}", "Metz")]
    site.take("05:45", [*morning(), *on_day(old, 16)])
    assert len(site.published.plan.workday.origin.elsewhere) == 1
    assert "5,001 lines of Metz" in said(site)[0]
