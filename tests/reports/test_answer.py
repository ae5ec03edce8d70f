"""The answer and a tweak's difference are true for every kind of plan."""

import pytest

import owbp
from owbp.planning import balance
from owbp.reports.answer import difference_text, risk_dict, tiles
from owbp.samples import HISTORY, MORNING
from tests.helpers import FOUR_TRUCKS, site, text, workday_of

HEAD = "Truck,Zone,Lines,Cut-off,Departure\n"
SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "08:00"},
    {"name": "Late", "start": "08:00", "end": "10:00"},
]


def planned(orders=FOUR_TRUCKS, **settings):
    return balance(workday_of(orders, **{"day_end": "10:00", **settings}))


def fitted(orders, pickers):
    shifts = [{"name": "Day", "start": "06:00", "end": "10:00", "pickers": {"A": pickers}}]
    return planned(orders, shifts=shifts, fit_to_roster=True)


def said(plan, tile):
    return " / ".join(tiles(plan)[tile])


STEADY = {"variation": {"day": 0, "order": 0}}


def test_an_ordinary_day():
    plan = planned(docks=5, hourly_cost=300, currency="EUR", **STEADY)
    assert tiles(plan) == [
        ("1 picker", "4 with everything at its deadline"),
        ("99.9% on time", "of 4 trucks; at a pace that varies"),
        ("Done by 10:00", "last truck 10:00; 4 of 5 docks"),
        ("1,200 EUR", "4 paid hours for the day"),
    ]


def test_a_crew_without_a_minute_to_spare_is_not_called_on_time():
    """The last of four trucks is late on about half of the days, and the third on some."""
    share, note = tiles(planned())[1]
    assert 75 < float(share.removesuffix("% on time")) < 89 and "1 more picker: 99.9%" in note


def test_with_shifts_the_pickers_are_those_at_the_peak():
    plan = planned(shifts=SHIFTS, hourly_cost=30)
    assert said(plan, 0).startswith("1 picker at peak / 4 with")
    assert said(plan, 3) == "Cost 120 / 4 paid hours for the day"


def test_a_roster_that_is_too_small():
    short = fitted(HEAD + "Lyon,A,150,06:00,07:00\nMetz,A,10,06:00,10:00", 1)
    assert said(short, 0) == "1 picker / our crew" and said(short, 1).startswith("50% on time")
    assert said(fitted(HEAD + "Lyon,A,10,06:00,07:00", 0), 2).startswith("Not done by 10:00")


@pytest.mark.parametrize("times", ["08:55,09:00", "05:00,06:05"])
def test_a_truck_without_the_time_is_not_called_on_time(times):
    plan = planned(HEAD + f"Lyon,A,20,{times}\nMetz,A,10,06:00,10:00")
    assert said(plan, 1).startswith("50% on time")


def test_orders_that_are_still_to_come_are_not_promised():
    plan = owbp.plan(text(HEAD + "Lyon,A,10,08:00,10:00"), site(), now="06:00")
    assert said(plan, 0) == "1 picker / for the orders so far, with more to come"
    assert said(plan, 1).endswith("for the orders so far")


def test_a_forecast_has_one_crew():
    plan = owbp.plan(MORNING.orders, MORNING.settings, history=[HISTORY.orders], now="06:00")
    assert said(plan, 0) == f"{plan.crew} pickers / with the orders to come"
    assert "of about 30 trucks" in said(plan, 1)


def test_hours_that_are_past_are_not_to_pay():
    settings = site(day_end="10:00", hourly_cost=10, currency="EUR")
    plan = owbp.plan(text(FOUR_TRUCKS), settings, now="08:00")
    assert (plan.paid_hours, said(plan, 3)) == (8, "40 EUR / 4 paid hours from 08:00 on")


def test_overbooked_docks():
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00", docks=3), overbook=True)
    assert said(plan, 2).endswith("4 docks needed, but only 3 there")


def test_the_risk_names_the_zone_and_the_shift_of_one_more_picker():
    risk = risk_dict(planned(HEAD + "Lyon,A,10,06:00,07:00\nMetz,B,60,09:00,10:00", shifts=SHIFTS))
    assert risk["late_trucks"] == pytest.approx(0.47, abs=0.05) and 0 < risk["minutes"] < 10
    assert risk["one_more_picker"] == {"zone": "B", "shift": "Late", "late_trucks": 0}


def test_what_a_tweak_did():
    money = {"hourly_cost": 32, "currency": "EUR", **STEADY}
    old, slower = planned(**money), planned(**money, minutes_per_line={"A": 2})
    assert difference_text(old, slower) == "1 picker more, 4 paid hours more (128 EUR)"
    assert difference_text(slower, old) == "1 picker fewer, 4 paid hours fewer (128 EUR)"
    assert difference_text(old, planned(**money, docks=9)) == "the same 1 picker"
    dearer = planned(**money | {"hourly_cost": 40})
    assert difference_text(old, dearer) == "the same 1 picker, 32 EUR more"


def test_a_tweak_that_makes_trucks_late_says_so():
    orders = HEAD + "Lyon,A,120,06:00,07:00\nMetz,A,10,09:00,10:00"
    enough, short = fitted(orders, 4), fitted(orders, 1)
    assert difference_text(enough, short).endswith(", 50% on time instead of 99.9%")
