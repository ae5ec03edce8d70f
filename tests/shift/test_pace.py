"""The measured minutes per line are those of picking, without waiting or breaks."""

import zlib

import pytest

from owbp.shift import PaceToday, as_measured
from owbp.store import history
from tests.shift.picking_day import HEADER, Order, run_day
from tests.unattended.site import Site


def minutes_and_lines(site, now, orders):
    site.take(f"{now // 60:02}:{now % 60:02}", [order.row(now) for order in orders], HEADER)
    timings = site.published.plan.workday.origin.timings
    return None if timings is None else (timings.minutes.sum(), timings.lines.sum())


def picked_at(*minutes, leaves=14 * 60, entered=0):
    """Orders of five lines that one picker confirms at these minutes after 06:00."""
    return [Order(f"SO{m}", leaves, 5, 360 + entered, 0, 360 + m, 1) for m in minutes]


def a_site(**changes):
    return Site(**{"columns.picker": "By", "timetable": [], **changes})


def test_the_wait_for_the_next_wave_is_left_out():
    site, orders = a_site(), [*picked_at(45, 50, leaves=7 * 60), *picked_at(65, 70, leaves=8 * 60)]
    site.change_settings(timetable=[{"truck": "T480", "cutoff": "06:30"}], pick_ahead=False)
    minutes_and_lines(site, 360, orders)
    assert list(site.published.plan.wave) == [0, 1]
    assert minutes_and_lines(site, 480, orders) == (10, 10)


def test_the_wait_for_an_order_to_be_entered_is_left_out():
    orders = [*picked_at(5, 10), *picked_at(25, 30, entered=20)]
    assert minutes_and_lines(a_site(), 480, orders) == (10, 10)


def test_picking_on_through_the_start_of_a_wave_counts():
    site, orders = a_site(), picked_at(50, 55, 62, leaves=7 * 60)
    minutes_and_lines(site, 360, orders)
    assert minutes_and_lines(site, 425, orders) == (12, 10)


@pytest.mark.parametrize("whose", ["site", "shift"])
def test_a_short_break_is_left_out(whose):
    breaks = [{"start": "06:30", "minutes": 10}]
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "breaks": breaks}]
    site = a_site(breaks=breaks) if whose == "site" else a_site(shifts=shifts)
    assert minutes_and_lines(site, 480, picked_at(28, 43, 48, 53)) == (10, 10)


def with_a_roster(pickers, orders):
    """The site after an export at 09:00."""
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": pickers}]
    site = a_site(shifts=shifts, **{"columns.picker": ""})
    minutes_and_lines(site, 360, orders)
    minutes_and_lines(site, 540, orders)
    return site


def test_the_roster_says_nothing_while_some_pickers_have_no_order():
    small = picked_at(*range(10, 180, 10), leaves=7 * 60)
    for order in small:
        order.entered = int(order.done) - 5
    site = with_a_roster({"A": 3}, [Order("Large", 7 * 60, 400, 300, 0), *small])
    assert site.status.paces == []


def test_the_roster_leaves_out_the_time_since_the_last_export():
    site = with_a_roster({"A": 1}, picked_at(*range(5, 400, 10), leaves=7 * 60))
    minutes_and_lines(site, 560, picked_at(*range(5, 400, 10), leaves=7 * 60))
    site.now += 3600
    assert [pace.slowness for pace in site.status.paces] == [pytest.approx(2, rel=0.06)]


@pytest.mark.slow
def test_pickers_who_wait_between_waves_are_measured_at_their_own_pace():
    site, real = run_day(0, pace=1, load=0.7, most_lines=15)
    (pace,) = site.status.paces
    assert pace.slowness == pytest.approx(real, rel=0.025)


@pytest.mark.parametrize(("minutes_per_order", "late"), [(7, 40), (5, 0)])
def test_status_foresees_a_late_truck_at_todays_pace(minutes_per_order, late):
    """Forty orders of five lines are due at 10:00. At 08:00 the settings still find time."""
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 1}}]
    site = a_site(shifts=shifts, split_above=60)
    orders = picked_at(*(n * minutes_per_order for n in range(1, 41)), leaves=10 * 60, entered=-60)
    for now in (360, 420, 480):
        minutes_and_lines(site, now, orders)
    assert site.truck("T600")["minutes_late"] == pytest.approx(late, rel=0.15)
    assert any("work has taken 40% longer in A today" in line for line in site.said) == bool(late)


def test_timings_stay_when_their_rows_leave_the_export_and_join_the_history():
    site = a_site()
    gone, later = picked_at(5, 10, 15, leaves=7 * 60), picked_at(70, 76, leaves=8 * 60)
    minutes_and_lines(site, 380, [*gone, *later])
    assert minutes_and_lines(site, 440, later) == (16, 15)
    assert history.load(site.database, site.date).timings.minutes.sum() == 16


@pytest.mark.parametrize("is_chosen", [True, False])
def test_no_pickers_name_is_stored(is_chosen):
    site = Site(timetable=[], **{"columns.picker": "Picker" if is_chosen else None})
    rows = [order.row(480).replace("P1", "Xq7") for order in picked_at(5, 10, 15, 200)]
    site.take("08:00", rows, HEADER.replace("By", "Picker"))
    assert (site.published.plan.workday.origin.timings is not None) == is_chosen
    with site.database.reading() as connection:
        tables = connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall()
        cells = [
            c for (t,) in tables for row in connection.execute(f"SELECT * FROM {t}") for c in row
        ]
    texts = [zlib.decompress(c).decode() if isinstance(c, bytes) else str(c) for c in cells]
    assert "SO5" in "".join(texts) and "xq7" not in "".join(texts).lower()


def test_trucks_that_are_picked_side_by_side_are_late_together():
    """One picker is a fifth short for two trucks of 10:00, whose orders alternate."""
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 1}}]
    site = a_site(shifts=shifts, wave_minutes=240)
    orders = picked_at(*range(7, 287, 7), leaves=10 * 60, entered=-60)
    for now in (360, 480):
        rows = [order.row(now).replace("T600", f"T{n % 2}") for n, order in enumerate(orders)]
        site.take(f"{now // 60:02}:00", rows, HEADER)
    assert [site.truck(name)["minutes_late"] > 30 for name in ("T0", "T1")] == [True, True]


@pytest.mark.slow
@pytest.mark.parametrize("pace", [1, 1.5])
def test_without_names_the_roster_tells_a_slow_day_from_a_usual_one(pace):
    site, real = run_day(1, pace=pace, load=0.95, most_lines=15, picker="")
    (found,) = site.status.paces
    assert not found.by_picker and found.differs == (pace > 1)
    assert found.slowness == pytest.approx(real, rel=0.06)


def test_orders_that_came_and_were_picked_between_two_exports_are_work_done():
    orders = picked_at(*range(5, 400, 5), leaves=7 * 60)
    for order in orders[::2]:
        order.entered = int(order.done) - 5
    shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 1}}]
    site = a_site(shifts=shifts, **{"columns.picker": ""})
    for now in (359, 560):
        minutes_and_lines(site, now, [o for o in orders if o.entered <= max(now, 360)])
    assert [pace.slowness for pace in site.status.paces] == [pytest.approx(1, rel=0.05)]


def test_a_slow_day_is_offered_as_its_own_paces_scaled():
    """That is all there is to offer where the exports name no pickers."""
    site = a_site(minutes_per_line={"A": 1.0}, minutes_per_order={"A": 2.0})
    minutes_and_lines(site, 360, picked_at(5))
    slow = PaceToday(zone=0, slowness=1.5, error=0.01, lines=200, by_picker=False)
    found = as_measured([slow], site.published.plan.workday, site.settings)
    taken = site.settings.changed(found.changes)
    assert (taken.minutes_per_order, taken.minutes_per_line) == ({"A": 3}, {"A": 1.5})
    assert not as_measured([slow._replace(error=0.5)], site.published.plan.workday, taken).zones
