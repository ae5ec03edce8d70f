import pytest

from owbp import InputError
from owbp.intake.headers import role_of
from owbp.planning import doubts_about_orders
from owbp.reports.rows import left_out_table
from tests.helpers import sets_of, text, workday_of, xlsx
from tests.intake.asking import answered, lines_of

HEADERS = {
    "truck": (
        "Route|Load ID|Shipment ID|Vehicle|Carrier|Ladungs-ID|Itinéraire|ID de chargement"
        "|SHIP_VIA|Rit nr.|Truck #"
    ),
    "zone": (
        "Zone ID|Activity Area|Source Storage Type|AKTIVITAETSBEREICH|Von-Lagertyp|VLTYP"
        "|Operations/Zone"
    ),
    "departure": (
        "Scheduled load shipping date and time|Goods Issue Date|Scheduled Date|Geplantes Datum"
        "|Geplande datum|Date prévue|WADAT|Heure de départ"
    ),
    "entered": (
        "Created On|Creation time|Aangemaakt op|Heure de création|ERZET|CREATED_DTTM|Order date"
    ),
    "cutoff": "Cut-off|cutoff time|Annahmeschluss|Heure limite",
    "lines": (
        "Lines|Order lines|Number of items|Nombre de postes|Aantal regels|Anzahl Positionen|# lines"
    ),
    "bin": "Location|Lagerplatz|Locatie|Emplacement",
    None: "Quantity|Line|Line no|Menge|Created by|Time zone|Ship to|Ordered|Position",
}


@pytest.mark.parametrize("role", HEADERS, ids=str)
def test_headers(role):
    headers = HEADERS[role].split("|")
    assert {h: (role_of(h) or [None])[0] for h in headers} == dict.fromkeys(headers, role)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("ERDAT,ERZET,WADAT,WAUHR", "20260304,093000,20260304,150000"),
        ("Created On,Created At,Goods Issue Date,Time", "04.03.2026,9:30,04.03.2026,15:00"),
        (
            "Creation time,Creation Date,Loading Time,Loading Date",
            "9:30,2026-03-04,15:00,2026-03-04 00:00",
        ),
    ],
)
def test_date_and_time_in_two_columns(headers, cells):
    orders = f"Route,{headers}\nLyon,{cells}"
    assert sets_of(orders) == [("Lyon", "All", 1, "10:00", "14:00")]
    assert workday_of(orders).day.date.isoformat() == "2026-03-04"


def test_two_columns_for_one_role_are_asked_about_unless_they_agree():
    assert answered("Route,Carrier,Departure\nLyon,Fast,15:00", "Carrier") == {("Fast", "All"): 1}
    assert answered("Truck,Zone,Zone,Departure\nLyon,A,B,15:00", "Zone (2)") == {("Lyon", "B"): 1}
    assert lines_of("Truck,Zone,Zone,Area,Departure\nLyon,A,A,,15:00") == {("Lyon", "A"): 1}


def test_columns_that_were_not_recognised_are_asked_about():
    assert answered("Shop,Departure\nLyon,15:00", "Shop") == {("Lyon", "All"): 1}
    assert answered("Truck,Promised\nLyon,15:00", "Promised") == {("Lyon", "All"): 1}
    totals = "Truck,A,B,Total,Departure\nLyon,5,-,5,15:00\nMetz,1,2,3,15:00\nTotal,6,2,8,"
    assert answered(totals, "A column per") == {
        ("Lyon", "A"): 5,
        ("Metz", "A"): 1,
        ("Metz", "B"): 2,
    }
    assert answered(totals, "Total") == {("Lyon", "All"): 5, ("Metz", "All"): 3}
    assert (
        "If Closes is a cut-off"
        in doubts_about_orders(workday_of("Truck,Closes,Departure\nLyon,9:00,15:00"))[0]
    )


def test_a_saved_column_that_is_missing_is_named():
    with pytest.raises(
        InputError, match='from column "Tour", but the file has only Truck and Departure'
    ):
        sets_of("Truck,Departure\nLyon,15:00", columns={"truck": "Tour"})


def test_zones_from_bins_and_crews():
    orders = (
        "Truck,Location,Departure\nLyon,A-01-2,15:00\nLyon,B0417,15:00\nLyon,C.9,15:00\nLyon,,15:00"
    )
    assert list(lines_of(orders)) == [("Lyon", zone) for zone in ("(no zone)", "A", "B", "C")]
    assert lines_of(orders, zone_groups={"Hall": ["a", "B"]})["Lyon", "Hall"] == 2
    assert answered("Truck,Bin,Departure\nLyon,010203,15:00", "01 ") == {("Lyon", "01"): 1}


def test_a_filter_is_proposed_for_put_and_cancelled_lines():
    orders = "Truck,Type,Departure\nLyon,Pick,15:00\nLyon,Put,15:00\nLyon,Storniert,never"
    assert answered(orders, "No") == {("Lyon", "All"): 1}
    flagged = "Truck,Cancelled,Departure\nLyon,,15:00\nLyon,X,15:00"
    assert answered(flagged, "No") == {("Lyon", "All"): 1}
    assert answered(flagged, "Yes") == {("Lyon", "All"): 2}


def test_the_right_sheet():
    monday, tuesday = (
        [["Truck", "Zone", "Departure"], [truck, "A", "15:00"]] for truck in ("Lyon", "Metz")
    )
    assert lines_of(xlsx(Notes=[["Read me"]], Data=monday)) == {("Lyon", "A"): 1}
    assert answered(xlsx(Mon=monday, Tue=tuesday), "Tue") == {("Metz", "A"): 1}
    hidden = xlsx(
        New=tuesday, Old=monday, edit=lambda book: setattr(book["Old"], "sheet_state", "hidden")
    )
    assert lines_of(hidden) == {("Metz", "A"): 1}


def test_totals_are_left_out_but_trucks_called_total_are_not():
    orders = """
        Truck,Zone,Lines,Departure
        Total Express,A,5,15:00
        Total Express,B,2,15:00
        Total Express,Subtotal,7,15:00
        Total Express Total,,7,
        Total,A,4,16:00
        ,,4,
        Gesamtergebnis,,11,
    """
    assert lines_of(orders) == {
        ("Total", "A"): 4,
        ("Total Express", "A"): 5,
        ("Total Express", "B"): 2,
    }


def test_merged_cells_cover_their_rows_but_a_count_is_not_repeated():
    rows = [["Truck", "Zone", "Departure"], ["Lyon", "A", "15:00"], [None, None, "15:00"]]
    merged = xlsx(rows, edit=lambda book: [book.active.merge_cells(r) for r in ("A2:A3", "B2:B3")])
    assert lines_of(merged) == {("Lyon", "A"): 2}
    rows = [
        ["Truck", "Zone", "Lines", "Departure"],
        ["Lyon", "A", 9, "15:00"],
        ["Lyon", "B", None, "15:00"],
    ]
    with pytest.raises(InputError, match="row 3, column C"):
        sets_of(xlsx(rows, edit=lambda book: book.active.merge_cells("C2:C3")))


@pytest.mark.parametrize(
    "orders",
    [
        "Vehicle,Departure,Part\nLyon,15:00,bolt\n,,nut\nMetz,16:00,bolt\n,,nut",
        "Vehicle,Departure,Part,Qty\nLyon (2),,,3\nLyon,15:00,bolt,1\n,,nut,2\nMetz (2),,,3"
        "\nMetz,16:00,bolt,1\n,,nut,2",
        "Vehicle,Departure,Zone\nLyon,15:00,\n,,All\n,,All\nMetz,16:00,\n,,All\n,,All",
    ],
)
def test_child_rows_belong_to_the_truck_above(orders):
    assert lines_of(orders) == {("Lyon", "All"): 2, ("Metz", "All"): 2}


def test_child_rows_of_a_cancelled_parent_are_cancelled_too():
    orders = "Truck,Departure,State,Part\nLyon,15:00,Ready,a\n,,,b\nMetz,16:00,Cancelled,a\n,,,b"
    assert answered(orders, "No") == {("Lyon", "All"): 2}


def test_rows_that_have_lost_their_truck_are_not_given_one():
    orders = "Truck,Zone,Departure\n" + "Lyon,A,15:00\n" * 9 + ",A,\n"
    with pytest.raises(InputError, match=r"Row 11, column A .*no truck"):
        sets_of(orders)
    assert answered(orders + ",A,\n" * 4, "Yes") == {("Lyon", "A"): 14}


def test_departures_from_a_second_sheet_or_file():
    lines = [["Truck", "Zone"], ["Lyon", "A"], ["Metz", "A"]]
    timetable = [
        ["Truck", "Cut-off", "Departure"],
        ["LYON", "11:00", "15:00"],
        ["Metz", None, "16:00"],
    ]
    expected = [("Lyon", "A", 1, "11:00", "14:00"), ("Metz", "A", 1, "06:00", "15:00")]
    assert sets_of(xlsx(Times=timetable, Lines=lines)) == expected
    assert sets_of(xlsx(lines), timetable_file=xlsx(timetable)) == expected
    with pytest.raises(InputError, match=r"truck Metz \(1 row\) has no departure time") as caught:
        sets_of(xlsx(Times=timetable[:2], Lines=lines))
    assert caught.value.unscheduled == ("Metz",)


def test_a_task_list_is_joined_to_a_delivery_list():
    tasks = "Delivery,Activity Area\n0080001,A\n0080001,B\n0080002,A"
    deliveries = text("Delivery,Route,Loading time\n80001,Lyon,15:00\n80002,Metz,16:00")
    assert [row[:2] + row[4:] for row in sets_of(tasks, timetable_file=deliveries)] == [
        ("Lyon", "A", "14:00"), ("Lyon", "B", "14:00"), ("Metz", "A", "15:00"),
    ]  # fmt: skip


def test_every_row_left_out_has_its_reason_and_its_cells():
    orders = "Truck,Lines,Departure\nLyon,2,15:00\nLyon,0,15:00\n,-1,15:00\nBonn,1,\nTotal,2,"
    origin = workday_of(orders, skip_bad_rows=True).origin
    assert left_out_table(origin.left_out, origin.cells).iloc[:, :3].to_numpy().tolist() == [
        [3, "no lines", "Lyon"],
        [4, "unusable line count, no truck", ""],
        [5, "no departure", "Bonn"],
        [6, "total", "Total"],
    ]
