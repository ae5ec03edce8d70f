"""A date without a role, a zone beside its bins, and the roles that are only chosen."""

import datetime as dt

import pytest

from owbp import Question
from owbp.clock import DAY, HOUR, day_number
from owbp.forecast import read_history
from owbp.intake import Source, read_orders
from tests.helpers import site, text, workday_of

FRIDAY = day_number(dt.date(2026, 3, 13))


def read(table, columns=None, **options):
    source = Source.open(text(table.replace("|", "\n")), None, None)
    return read_orders(source, site(columns=columns or {}), **options)


def dated(header="Xq", date="2026-03-13"):
    row = f"Lyon,17:00,2026-03-09 09:00,{date}"
    return f"Truck,Departure,Entered,{header}|{row}|{row}"


@pytest.mark.parametrize(
    "table", [dated("Delivery date"), dated(), dated("Fecha", "20260313"), dated("Day", "46094")]
)
def test_a_date_without_a_role_is_asked_about(table):
    with pytest.raises(Question, match="lead_days") as asked:
        read(table)
    yes, no = ({"day": changes["columns.day"]} for changes in asked.value.answers.values())
    assert read(table, yes).lines.for_day.tolist() == [FRIDAY] * 2
    assert read(table, no).lines.for_day.isna().all()


def test_nothing_is_asked_where_the_day_is_no_guess():
    assert workday_of(dated().replace("|", "\n"), date=dt.date(2026, 3, 10)).day.date.day == 10
    read(dated(), history=True)
    read(dated().replace("17:00", "2026-03-10 17:00"))
    read(dated("Ship to", "46094"))


def test_a_running_inbox_is_told_and_not_asked():
    orders = read(dated(), earlier=[("Truck", "Departure", "Entered")])
    assert "Column D (Xq) has 2026-03-13" in " ".join(orders.notes)


@pytest.mark.parametrize("header", ["Source Location Zone", "Bin area", "Lagerplatz Bereich"])
def test_a_zone_beats_the_start_of_the_bin_code(header):
    orders = read(f"Truck,Location,{header},Departure|Lyon,G04-1,Cold,17:00|Lyon,G04-2,Dry,17:00")
    assert orders.lines.zone.tolist() == ["Cold", "Dry"]


def test_another_column_that_may_be_the_bins_zone_is_named():
    orders = read(
        "Truck,Location,Climate zone,Departure|Lyon,G04-1,Cold,17:00|Lyon,G05-1,Dry,17:00"
    )
    assert "If column Climate zone names the zone" in " ".join(orders.notes)


def test_not_before_is_a_moment_a_clock_time_or_a_date():
    cells = ["2026-03-13 14:00", "09:00", "2026-03-13", "", "soon"]
    table = "Truck,Departure,Stock|" + "|".join(f"Lyon,2026-03-13 17:00,{c}" for c in cells)
    orders = read(table, {"not_before": "Stock"})
    midnight = FRIDAY * DAY
    assert orders.lines.not_before.fillna(-1).tolist() == [
        midnight + 14 * HOUR,
        9 * HOUR,
        midnight,
        -1,
    ]
    assert orders.left_out.reason.tolist() == ["unreadable time"]
    assert read(table).lines.not_before.isna().all()


@pytest.mark.parametrize("cutoff", [None, "", "Cut-off"])
def test_the_cut_off_column_may_be_not_before_instead(cutoff):
    orders = read(
        "Truck,Departure,Cut-off|Lyon,17:00,09:00", {"not_before": "Cut-off", "cutoff": cutoff}
    )
    assert orders.lines.not_before.tolist() == [9 * HOUR]
    assert orders.lines.cutoff.isna().all()


def test_a_dock_is_text_and_holds_for_the_rows_under_its_truck():
    orders = read(
        "Truck,Departure,Zone,Door,Stock|Lyon,17:00,A,7.0,09:00|,,B,,|Metz,16:00,A,West 2,|,,B,,"
        "|Bonn,15:00,A,NULL,|,,B,,",
        {"dock": "Door", "not_before": "Stock"},
    )
    assert orders.lines.dock.tolist() == ["7", "7", "West 2", "West 2", "", ""]
    assert orders.lines.not_before.notna().sum() == 1


def test_a_history_may_lack_them():
    settings = site(columns={"dock": "Door", "not_before": ["Stock date", "Stock time"]})
    file = text("Truck,Departure\nLyon,2026-03-13 17:00")
    assert len(read_history([("past.csv", file)], settings).days) == 1
