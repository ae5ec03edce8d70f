"""What warehouses really export. Each habit has one right reading."""

import datetime as dt

import pytest

from owbp import InputError
from tests.helpers import sets_of, text, workday_of, xlsx
from tests.intake.asking import lines_of

NIGHT = {"day_start": "20:00", "day_end": "06:00"}


def leaves(orders, **options):
    workday = workday_of(orders, **options)
    return dict(zip(workday.trucks.name, workday.day.clocks(workday.trucks.departure), strict=True))


@pytest.mark.parametrize(
    ("headers", "lyon", "metz"),
    [
        ("Departure,AM/PM", "9:00,AM", "3:00,PM"),
        ("Meridiem,Departure", "a.m.,9", "p.m.,3"),
        ("Ship date,Ship time,Period", "2026-03-17,09:00,am", "2026-03-17,03:00,pm"),
        ("Departure,A/P,Entered,A/P", "900,A,5:00,A", "300,P,11:00,A"),
        ("Departure,Shift", "09:00,PM", "15:00,AM"),  # a 24-hour clock needs no help
        ("Departure", "09:00-09:30", "15:00-16:00"),
        ("Departure", "9-10", "15-16"),
        ("Departure", "0900 – 0930", "1500 – 1530"),
        ("Departure", "9:00-9:30 AM", "3:00 PM to 3:30 PM"),
        ("Departure", "17.03.2026 09:00 bis 09:30 Uhr", "17.03.2026 15:00 bis 15:30 Uhr"),
        ("Departure", "2026-03-17 09:00 - 2026-03-17 09:30", "2026-03-17 15:00/2026-03-17 15:30"),
        ("Departure", "2026-03-17T09:00:00-10:00", "2026-03-17T15:00:00-10:00"),
        ("Departure", "2026-03-17 09:00 MEZ", "2026-03-17 15:00 (MEZ)"),
        ("Departure", "9:00 AM EST", "3:00 PM EST"),
        ("Dispatch hour", "9", "15"),
        ("Date,Departure hour", "2026-03-17,9.0", "2026-03-17,15.0"),
        ("Shipping,Departure", "12.5,09:00", "4.99,15:00"),
        ("Entered,Departure", "1900-01-01,2026-03-17 09:00", "2026-03-17 06:00,2026-03-17 15:00"),
        ("Entered,Departure", "01.01.0001 00:00,17.03.2026 09:00", "31.12.9999,17.03.2026 15:00"),
    ],
)
def test_nine_and_three(headers, lyon, metz):
    assert leaves(f"Truck,{headers}\nLyon,{lyon}\nMetz,{metz}") == {
        "Lyon": "09:00",
        "Metz": "15:00",
    }


def test_the_sites_own_letters_mean_its_clocks_in_summer_too():
    orders = "Truck,Departure\nLyon,2026-07-17 09:00 CET\nMetz,2026-07-17 09:00 EDT"
    assert leaves(orders, time_zone="Europe/Berlin") == {"Lyon": "09:00", "Metz": "15:00"}


@pytest.mark.parametrize(
    ("headers", "lyon", "metz"),
    [
        ("Departure", "23:00", "26:00"),
        ("Departure", "2300", "2600"),
        ("Departure", "23", "26"),
        ("Departure", "2026-03-17 23:00", "2026-03-17 26:00"),
        ("Order date,Departure", "2026-03-17,23:00", "2026-03-17,02:00"),
        ("Datum,Abfahrt", "17.03.2026,23:00", "17.03.2026,02:00"),
    ],
)
def test_a_night_is_one_day(headers, lyon, metz):
    assert sets_of(f"Truck,{headers}\nLyon,{lyon}\nMetz,{metz}", **NIGHT) == [
        ("Lyon", "All", 1, "20:00", "22:00"),
        ("Metz", "All", 1, "20:00", "01:00"),
    ]


@pytest.mark.parametrize(
    "never", ["9999-12-31", "31/12/2099 00:00", "1900-01-01 00:00", dt.datetime(2999, 1, 1), 0]
)
def test_a_stand_in_is_no_departure(never):
    rows = [["Truck", "Departure"], ["Lyon", "2026-03-17 09:00"], ["Metz", never]]
    with pytest.raises(InputError, match="Metz has no departure"):
        sets_of(xlsx(rows))


CLEAN = {("Lyon", "A"): 3, ("Lyon", "B"): 5, ("Metz", "A"): 2, ("Metz", "B"): 4}
ROWS = "Lyon,A,3,09:00\nLyon,B,5,09:00\nMetz,A,2,15:00\nMetz,B,4,15:00"
HEAD = "Truck,Zone,Lines,Departure"


@pytest.mark.parametrize(
    "orders",
    [
        f"Route,Pick,Order,Departure\nname,zone,lines,time\n{ROWS}",
        f",,Order,Ship\nTruck,Zone,lines,time\n{ROWS}",
        "Truck,Departure,Lines,,\n,,A,B,Summe\nLyon,09:00,3,5,8\nMetz,15:00,2,4,6",
        f"{HEAD}\nLyon,A,3,09:00\nLyon,B,5,09:00\nAbfahrt,Tour,Lagerzone,Positionen"
        "\n15:00,Metz,A,2\n15:00,Metz,B,4",
        f"{HEAD}\n-,-,pcs,hh:mm\n{ROWS}",
        f"{HEAD}\n-----,----,-----,---------\n{ROWS}",
        f"{HEAD}\nRit,Gebied,Regels,Vertrek\n{ROWS}",
        "Truck,Departure,Zone,,\n,,A,B,Total\nLyon,09:00,3,5,8\nMetz,15:00,2,4,6",
        f"{HEAD}\nLyon,A,3,09:00\nidem,B,5,〃\nMetz,A,2,15:00\n'',B,4,Ditto",
        f"{HEAD}\nLyon,A,3,09:00\nLyon,B,5,09:00\nzone,truck,departure,lines,Note\nA,Metz,15:00,2,x\nB,Metz,15:00,4,",
        f"{HEAD}\nLyon,,8,09:00\nLyon,A,3,09:00\nLyon,B,5,09:00\nMetz,,6,15:00\nMetz,A,2,15:00\nMetz,B,4,15:00",
        f"{HEAD}\nLyon,A,3,09:00\nLyon,B,5,09:00\nListe,,,Seite 1 von"
        " 2\nMetz,A,2,15:00\nMetz,B,4,15:00",
    ],
)
def test_layouts(orders):
    assert lines_of(orders) == CLEAN


def test_what_only_looks_like_a_habit_is_kept():
    with pytest.raises(InputError, match="ASAP"):
        sets_of("Truck,Zone,Departure\nLyon,A,ASAP\nMetz,B,15:00")
    assert lines_of(f"{HEAD}\n{ROWS}\nLyon,,7,09:00")["Lyon", "(no zone)"] == 7


def test_columns_on_the_orders_own_sheet():
    items = [["Order", "Article", "Zone"], [1, "bolt", "A"], [1, "nut", "A"], [2, "nut", "B"]]
    orders = [
        ["Order", "Lane", "Lines", "Departure"],
        ["001", "Lyon", 2, "09:00"],
        ["002", "Metz", 1, "15:00"],
    ]
    book = xlsx(Orders=orders, Items=items)
    assert lines_of(book, columns={"truck": "Lane"}, file={"sheet": "Items"}) == {
        ("Lyon", "A"): 2,
        ("Metz", "B"): 1,
    }
    plain = xlsx(
        Orders=[["Order", "Truck", "Departure"], [1, "Lyon", "09:00"], [2, "Metz", "15:00"]],
        Items=[r[:2] for r in items],
    )
    assert lines_of(plain) == {("Lyon", "All"): 2, ("Metz", "All"): 1}


def test_a_plain_date_tells_the_days_apart_under_a_timetable():
    orders = "Date,Truck\n2026-03-16,Lyon\n2026-03-17,Lyon\n2026-03-17,Lyon"
    workday = workday_of(orders, timetable=[{"truck": "Lyon", "departure": "02:00"}], **NIGHT)
    assert (workday.day.date.day, workday.ordered_lines) == (17, 2)


def test_one_day_from_several_files_counts_shared_rows_once():
    first = text("Order,Truck,Zone,Departure\n1,Lyon,A,2026-03-17 09:00\n2,Lyon,B,2026-03-17 09:00")
    at = dt.datetime(2026, 3, 17, 9)
    second = [["Zone", "Route", "Departure", "Order"], ["B", "Lyon", at, 2], ["B", "Lyon", at, 3]]
    assert lines_of([first, xlsx(second)]) == {("Lyon", "A"): 1, ("Lyon", "B"): 2}
    with pytest.raises(InputError, match=r"file 2, Orders, row 4, column"):
        sets_of([first, xlsx([*second, ["B", "Lyon", "soon", 4]])])


@pytest.mark.parametrize(
    ("settings", "zones"),
    [
        ({"file": {"bin_part": 3}}, {"B": 2, "C": 1}),
        ({"file": {"bin_part": 4, "bin_characters": 1}}, {"0": 2, "1": 1}),
        (
            {"zone_bins": {"Cold": ["B-04*"], "Dry": ["wh/stock/b-12-1"]}},
            {"Cold": 1, "Dry": 1, "(no zone)": 1},
        ),
        (
            {"file": {"bin_part": 4}, "zone_bins": {"Front": ["01..09"], "Back": ["12"]}},
            {"Front": 2, "Back": 1},
        ),
    ],
)
def test_a_zone_from_any_part_of_a_bin(settings, zones):
    rows = [f"Lyon,WH/Stock/{code},09:00" for code in ("B-04-2", "B-12-1", "C-01-1")]
    found = lines_of("\n".join(["Truck,Location,Departure", *rows]), **settings)
    assert {zone: lines for (_, zone), lines in found.items()} == zones


def test_a_truck_from_two_columns_and_a_tour_from_its_first_stop():
    orders = "Carrier,Route,Departure\nFast,1,09:00\nFast,1,11:30\nSlow,1,15:00"
    settings = {"columns": {"truck": ["Carrier", "Route"]}, "file": {"first_stop": True}}
    assert leaves(orders, **settings) == {"Fast 1": "09:00", "Slow 1": "15:00"}
    assert lines_of(orders, **settings)["Fast 1", "All"] == 2


@pytest.mark.parametrize(
    ("rule", "trucks"),
    [
        ({"all_except": ["c12", "5"]}, "ACE"),
        ({"starts_with": "c"}, "B"),
        ({"empty": True}, "C"),
        ({"empty": False, "all_except": "5"}, "ABE"),
        ({"greater_than": 0}, "AD"),
        ({"greater_than": -5, "less_than": 3}, "AE"),
    ],
)
def test_filters(rule, trucks):
    rows = [
        f"{truck};{code};09:00"
        for truck, code in zip("ABCDE", ["2,5", "C12", "", "5", "-1"], strict=True)
    ]
    assert (
        "".join(
            leaves(
                "\n".join(["Truck;Code;Departure", *rows]),
                keep={"Code": rule},
                columns={"lines": ""},
            )
        )
        == trucks
    )


def test_a_site_whose_trucks_leave_round_the_clock_never_closes():
    orders = "\n".join(["Truck,Departure hour", *(f"T{hour},{hour}" for hour in range(0, 24, 3))])
    day = workday_of(orders, day_start=None, day_end=None).day
    assert (day.waves, day.labels[0]) == (24, "00:00")


@pytest.mark.parametrize("total", ["Summe,{},", ",{},All zones", ",{} Cumul,"])
def test_a_subtotal_is_known_by_its_sum(total):
    rows = [
        row
        for n, truck in enumerate(["Lyon", "Metz", "Gent"], 1)
        for row in (f"1,{truck},A,{n}", f"2,{truck},B,7", f"{total.format(truck)},{n + 7}")
    ]
    orders = "\n".join([f"Order,{HEAD}", *(f"{row},15:00" for row in rows)])
    assert sum(lines_of(orders).values()) == 27
