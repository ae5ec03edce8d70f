import io
from collections import Counter

import openpyxl
import pytest

from owbp.advice import Days, Route, WhatIf, compare, departure_prices, price_list
from owbp.reports.what_if import prices as report
from owbp.reports.workbooks import prices_workbook
from owbp.runner import Cancelled, Runner
from tests.advice.oracle import fewest_hours
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, random_orders, workday_from, workday_of

# One picker does it, with Lyon at 07:00 or 08:00. At 09:00 it meets Metz.
ROOMY = """
    Truck,Lines,Cut-off,Departure
    Bonn,60,06:00,07:00
    =Lyon,60,06:20,10:00
    Metz,60,09:00,10:00
"""


def prices_of(orders, **changes):
    return price_list(Days.of(workday_of(orders, day_end="10:00", **changes)), Runner())


def test_how_much_later_is_free_and_what_the_next_hour_costs():
    prices = prices_of(ROOMY, hourly_cost=30, currency="EUR")
    assert report.prices_table(prices).astype(object).fillna("").to_numpy().tolist() == [
        ["Bonn", "06:00", "", "", "", ""],
        ["=Lyon", "06:20", "08:00", "09:00", 120, 0],
        ["Metz", "09:00", "", "", "", 0],
    ]
    assert report.prices_headline(prices).startswith("1 of 3 cut-offs could be later for free.")
    sheet = openpyxl.load_workbook(io.BytesIO(prices_workbook(prices)))["Prices"]
    assert sheet["A1"].value == "Cut-offs, in EUR on this day"
    assert (sheet["A6"].data_type, f"{sheet['C6'].value:%H:%M}", sheet["E6"].value) == (
        "s",
        "08:00",
        120,
    )


def test_what_an_hour_earlier_saves():
    prices = prices_of(LATE_ORDERS.replace("Ghent,60,08:00,09:00", "Ghent,60,07:00,08:00"))
    assert report.prices_table(prices)[report.SAVES].fillna(-1).tolist() == [-1, 0, 4, 4]
    assert "saves most for Lyon: 4 paid hours on this day" in report.prices_headline(prices)


def test_a_change_at_the_site_is_listed_only_if_it_saves():
    assert prices_of(FOUR_TRUCKS, docks=4).site_savings == ()
    (saving,) = prices_of("Truck,Lines,Departure\nBig,240,10:00").site_savings
    assert (saving.request, saving.effect.value) == (("split", "", 60), -12)


def test_a_cutoff_that_leaves_the_shifts_is_never_free():
    prices = prices_of(
        "Truck,Lines,Cut-off,Departure\nLyon,60,06:00,10:00",
        shifts=[{"name": "Early", "start": "06:00", "end": "08:00"}],
    )
    (row,) = report.prices_table(prices).to_dict("records")
    assert (row[report.FREE], row[report.NEXT], row["Mind"]) == (
        "07:00",
        "08:00",
        "Outside the shifts",
    )


def test_a_new_route_is_priced_at_each_departure():
    days = Days.of(workday_of(LATE_ORDERS, day_end="10:00", docks=2))
    what_if = WhatIf(route=Route(lines=120, cutoff="08:00", departure="09:00"))
    departures = departure_prices(days, what_if, Runner())
    table = report.departures_table(days, departures)
    assert table.Departure.tolist() == ["07:00", "08:00", "09:00", "10:00"]
    assert table.iloc[:, 2].fillna(-1).tolist() == [4, 0, 4, -1]
    assert "3 trucks are due at 2 docks: Lyon, Metz and New route" in table.Mind[3]
    assert report.departures_headline(days, departures).startswith(
        "It is cheapest leaving at 08:00"
    )


def test_cancel_keeps_no_half_planned_day():
    days, answers = Days.of(workday_from(random_orders(0))), iter([False])
    with pytest.raises(Cancelled):
        price_list(days, Runner(cancelled=lambda: next(answers, True)))
    fresh = Days.of(workday_from(random_orders(0)))
    assert days.planned(Runner())[0].plan.paid_hours == fresh.planned(Runner())[0].plan.paid_hours


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_every_price_is_that_of_highs_and_of_the_what_if(seed):
    rows = random_orders(seed, trucks=10)
    hours = [[*row[:3], int(row[3][:2]), int(row[4][:2])] for row in rows]
    spans = [(6, 11), (9, 14), (10, 13)] if seed % 2 else [(6, 14)]
    shifts = [{"name": f"S{a}", "start": f"{a}:00", "end": f"{b}:00"} for a, b in spans]
    docks = max(Counter({row[0]: row[4] for row in hours}.values()).values()) + seed % 3
    days = Days.of(workday_from(rows, shifts=shifts, docks=docks))
    base = fewest_hours(hours, spans, docks)

    def exact(truck, minutes):
        moved = [[*r[:3], r[3] + minutes // 60 * (r[0] == truck), r[4]] for r in hours]
        return fewest_hours(moved, spans, docks) - base

    prices = price_list(days, Runner()).prices
    for price in prices:
        truck = price.truck.label
        assert not price.free or exact(truck, price.free) == 0
        for minutes, effect in ((price.further, price.further_effect), (-60, price.earlier_effect)):
            if effect:
                asked = compare(days, WhatIf.moving(truck, cutoff=minutes), Runner())
                assert effect.value == exact(truck, minutes) == asked.effect.value
        assert not price.further_effect or price.further_effect.value > 0
    assert any(price.free or price.further_effect for price in prices)
