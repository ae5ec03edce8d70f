"""The columns of a timetable in a sheet or file, and trucks that are looked up there."""

import datetime as dt

import pytest

from owbp import InputError, Question, Settings
from owbp.clock import HOUR, day_number
from owbp.intake import Source, read_orders
from tests.helpers import site, text, xlsx

ORDERS = "Truck;Zone;Lines|Lyon;A;5|Metz;A;3"
CUSTOMERS = "Order;Customer;Zone|1;C1;A|2;C1;B|3;C2;A|4;C3;A"


def rows(table):
    return [[cell or None for cell in line.split(";")] for line in table.split("|")]


def read(table, orders=ORDERS, *, settings=None, earlier=(), as_file=False, **sheets):
    if as_file:
        files = (text(each.replace("|", "\n")) for each in (orders, table))
    else:
        more = {name: rows(each) for name, each in sheets.items()}
        files = xlsx(Orders=rows(orders), Routes=rows(table), **more), None
    return read_orders(Source.open(*files, None), settings or site(), earlier=earlier)


def column(orders, name):
    return orders.timetable[name].fillna(-1).tolist()


def said(orders):
    return " ".join(orders.notes)


def answer(start, *given, settings=None, **options):
    with pytest.raises(Question) as asked:
        read(*given, settings=settings, **options)
    (changes,) = (c for label, c in asked.value.answers.items() if label.startswith(start))
    assert all(key.startswith(("timetable_columns.", "file.")) for key in changes)
    return Settings.load((settings or site()).changed(changes).to_toml().encode())


@pytest.mark.parametrize("as_file", [False, True])
def test_facts_are_read_and_a_counter_needs_no_departure(as_file):
    orders = read(
        "Truck;Last order;Departure;Valid from;Valid until;Cut-off days before;Pick day before;"
        "Lead days;Loading (min);Dock|Lyon;16:00;05:00;01.04.2026;9999-12-31;1;yes;2;90 min;yes"
        "|Metz;;;;;;;;;no|Bonn;;;;;;;;;",
        as_file=as_file,
    )
    assert orders.timetable.drop(columns="weekdays").fillna(-1).to_dict("list") == {
        "truck": ["Lyon", "Metz"],
        "departure": [5 * HOUR, -1],
        "cutoff": [16 * HOUR, -1],
        "since": [day_number(dt.date(2026, 4, 1)), -1],
        "until": [-1, -1],
        "cutoff_days_before": [1, -1],
        "pick_day_before": [1, -1],
        "lead_days": [2, -1],
        "loading_minutes": [90, -1],
        "dock": [1, 0],
    }
    assert "Last order gives the cut-off" in said(orders)
    assert "not used" not in said(orders)


@pytest.mark.parametrize(
    ("cells", "key", "name", "values"),
    [
        ("Xq;10:00;11:00", "cutoff", "cutoff", [10 * HOUR, 11 * HOUR]),
        ("Xq;1971-01-02;", "from", "since", [366, -1]),
        ("Xq;Ja;Nein", "active", "truck", ["Lyon"]),
        ("Transit;1;2", "lead_days", "lead_days", [1, 2]),
        ("Dock;1;0", "dock", "dock", [1, 0]),
    ],
)
def test_an_unused_column_is_named_with_the_key_that_gives_it_its_role(cells, key, name, values):
    header, *own = cells.split(";")
    table = "Truck;Departure;{}|Lyon;14:00;{}|Metz;16:00;{}".format(header, *own)
    (note,) = (note for note in read(table).notes if f"column {header} is not used" in note)
    assert key in note.partition("[timetable_columns]")[2]
    chosen = read(table, settings=site(**{f"timetable_columns.{key}": header}))
    assert column(chosen, name) == values
    assert "not used" not in said(chosen)


@pytest.mark.parametrize("doors", [("1", "1"), ("7", "12"), ("N", "S"), ("3", "none")])
def test_doors_are_no_yes_or_no(doors):
    orders = read("Truck;Departure;Dock|Lyon;14:00;{}|Metz;16:00;{}".format(*doors))
    assert "dock" not in orders.timetable


@pytest.mark.parametrize("marks", [("yes", "no"), ("x", ""), ("", "no"), ("Active", "Inactive")])
def test_rows_that_are_not_active_are_left_out(marks):
    table = "Truck;Departure;Active|Lyon;14:00;{}|Metz;ended;{}".format(*marks)
    orders = read(table)
    assert column(orders, "truck") == ["Lyon"]
    assert "does not say yes are left out: Metz (row 3)" in said(orders)


def test_facts_beside_a_column_per_weekday():
    orders = read(
        "Truck;Departure;Active;Mon;Tue;Wed;Thu;Fri;Dock|Lyon;14:00;x;x;;;;x;yes"
        "|Metz;;x;x;x;;;;no|Bonn;15:00;;x;x;x;x;x;yes"
    )
    assert column(orders, "truck") == ["Lyon", "Lyon", "Metz"]
    assert column(orders, "weekdays") == [{0}, {4}, set()]
    assert column(orders, "dock") == [1, 1, 0]


@pytest.mark.parametrize(
    ("headers", "cells", "message"),
    [
        ("From;Until", ("2026-01-01;", "2026-04-01;2026-03-01"), "before the one under From"),
        ("Lead days", ("1", "two"), '"two" cannot be the days'),
        ("Loading minutes", ("30", "-5"), "from 0 to 1440"),
        ("Valid from", ("2026-01-01", "Easter"), '"Easter" is not a date'),
        ("Active", ("yes", "maybe"), '"maybe" is neither yes nor no'),
    ],
)
def test_a_fault_names_truck_sheet_and_row(headers, cells, message):
    with pytest.raises(InputError, match=f"Sheet Routes, row 3, .*{message}.*Metz"):
        read("Truck;Departure;{}|Lyon;14:00;{}|Metz;16:00;{}".format(headers, *cells))


def test_dates_that_lie_months_apart_are_no_evidence_of_their_spelling():
    table = "Truck;Departure;From|Lyon;14:00;01/04/2026|Lyon;15:00;01/10/2026"
    orders = read(table, settings=answer("Day first", table))
    assert column(orders, "since") == [day_number(dt.date(2026, m, 1)) for m in (4, 10)]
    assert "dates are not used" in said(read(table, earlier=[("Truck", "Zone", "Lines")]))


def test_answers_about_the_timetable_work():
    table = "Truck;Order deadline;Departure|Lyon;11:00;14:00"
    orders = read(table, settings=answer("Departure", table))
    assert column(orders, "departure") == [14 * HOUR]
    assert "Order deadline is not used. If it gives the cut-off" in said(orders)

    table, options = "Ruta;Cierre;Salida|Lyon;11:00;14:00", {"as_file": True}
    settings = answer("Salida", table, settings=answer("Ruta", table, **options), **options)
    assert column(read(table, settings=settings, **options), "departure") == [14 * HOUR]


def test_a_header_under_columns_still_counts_for_the_timetable():
    orders = read(
        "Ruta;Departure|Lyon;14:00", "Ruta;Zone|Lyon;A", settings=site(columns={"truck": "Ruta"})
    )
    assert column(orders, "truck") == ["Lyon"]


def test_a_named_column_that_is_gone_is_refused():
    with pytest.raises(InputError, match=r'Sheet Routes.*"Close", but the timetable has only'):
        read("Truck;Departure|Lyon;14:00", settings=site(timetable_columns={"cutoff": "Close"}))


def test_a_sheet_is_named_that_the_orders_own_departures_make_unused():
    table, orders = "Truck;Loading minutes|Lyon;90", "Truck;Zone;Departure|Lyon;A;14:00"
    assert "Sheet Routes has Loading minutes for each truck" in said(read(table, orders))
    settings = site(timetable_columns={"loading_minutes": "Loading minutes"})
    assert column(read(table, orders, settings=settings), "loading_minutes") == [90]


def test_groups_name_the_trucks_of_orders_and_timetable():
    settings = site(truck_groups={"South": ["LYON", "metz"]})
    orders = read("Truck;Departure|Lyon;14:00|Metz;14:00", settings=settings)
    assert orders.lines.truck.tolist() == ["South", "South"]
    assert column(orders, "truck") == ["South"]
    with pytest.raises(InputError, match="lyon is in both South and East"):
        site(truck_groups={"South": ["Lyon"], "East": ["lyon"]})


@pytest.mark.parametrize("as_file", [False, True])
@pytest.mark.parametrize("orders", [CUSTOMERS, "Customer;Zone|C1;A|C1;B|C2;A|C3;A"])
def test_the_customer_gives_the_truck(orders, as_file):
    table = "Customer;Truck;Departure|c1;Lyon;14:00|C2;Lyon;14:00|C3;Metz;16:00"
    orders = read(table, orders, as_file=as_file)
    assert orders.lines.truck.tolist() == ["Lyon", "Lyon", "Lyon", "Metz"]
    assert column(orders, "departure") == [14 * HOUR, 16 * HOUR]
    assert "not used" not in said(orders)


def test_customers_and_times_in_two_sheets():
    times = "Truck;Departure|Lyon;14:00|Metz;16:00"
    orders = read("Customer;Route|C1;Lyon|C2;Lyon|C3;Metz", CUSTOMERS, Times=times)
    assert column(orders, "truck") == ["Lyon", "Metz"]
    assert len(orders.lines) == 4


def test_each_customer_keeps_its_own_run():
    orders = read("Customer;Truck;Departure|C1;Lyon;10:00|C2;Lyon;14:00|C3;Metz;16:00", CUSTOMERS)
    assert (orders.lines.departure / HOUR).tolist() == [10, 10, 14, 16]


def test_customers_on_no_truck_or_two_are_faults():
    table = "Customer;Truck;Departure|C1;Lyon;14:00|C2;Lyon;14:00|C2;Metz;16:00"
    orders = read(table, CUSTOMERS)
    assert orders.lines.row.tolist() == [2, 3]
    assert orders.left_out.fault.tolist() == [
        "Customer C2 is on Lyon and Metz in sheet Routes. Keep one truck for it there.",
        "Customer C3 has no truck in sheet Routes. Give it one there.",
    ]


def test_a_route_that_is_not_active_does_not_count_for_a_customer():
    table = "Customer;Truck;Departure;Active|C1;Lyon;14:00;no|C1;Metz;16:00;yes"
    assert read(table, CUSTOMERS).lines.truck.tolist() == ["Metz", "Metz"]


def test_a_shared_column_under_another_header_is_asked_about():
    table = "Kunde;Truck;Departure|C1;Lyon;14:00|C2;Lyon;14:00|C3;Metz;16:00"
    orders = read(table, CUSTOMERS, settings=answer("Customer", table, CUSTOMERS))
    assert orders.lines.truck.tolist() == ["Lyon", "Lyon", "Lyon", "Metz"]


@pytest.mark.parametrize("header", ["Lines", "Shipments", "Orders"])
def test_a_sheet_that_counts_the_rows_is_neither_orders_nor_timetable(header):
    raw = [["Tracking", "Carrier"], *([f"T{n}", "Lyon" if n < 12 else "Metz"] for n in range(20))]
    summary = [["Carrier", header], ["Lyon", 12], ["Metz", 8], ["Total", 20]]
    orders = read_orders(Source.open(xlsx(Summary=summary, Raw=raw), None, None), site())
    assert (orders.sheet, len(orders.lines), len(orders.timetable)) == ("Raw", 20, 0)
