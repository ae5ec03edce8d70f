"""The answer, the risk and a tweak's difference are true for every kind of plan."""

from dataclasses import replace

import numpy as np
import pytest

import owbp
from owbp.planning import balance
from owbp.reports.answer import answer_parts, answer_text, difference_text, risk_text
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


def parts(plan):
    return answer_parts(plan, plan.baseline(), "deadline")


def test_an_ordinary_day():
    plan = planned(docks=5, hourly_cost=300, currency="EUR")
    assert answer_text(plan, plan.baseline(), "deadline") == (
        "1 picker, against 4 with everything at its deadline · 4 paid hours, 1,200 EUR"
        " · all 4 trucks on time · 4 of 5 docks"
    )


def test_with_shifts_the_pickers_are_those_at_the_peak():
    pickers, pay, _, docks = parts(planned(shifts=SHIFTS, hourly_cost=30))
    assert pickers.startswith("1 picker at peak, against 4")
    assert (pay, docks) == ("4 paid hours, cost 120", "4 docks in use")


def test_a_roster_that_is_too_small_and_one_that_has_to_work_ahead():
    short = fitted(HEAD + "Lyon,A,90,06:00,07:00\nMetz,A,10,06:00,10:00", 1)
    assert parts(short)[::2] == ["2 pickers needed at peak, with 1 there", "1 of 2 trucks late"]
    large = HEAD + "Lyon,A,90,06:00,10:00"
    assert parts(fitted(large, 2))[2] == "the truck on time"
    assert parts(fitted(large, 1))[2] == "the truck on time if pickers work ahead"


@pytest.mark.parametrize("times", ["08:30,09:00", "06:00,06:30"])
def test_a_truck_without_a_whole_wave_is_not_called_on_time(times):
    plan = planned(HEAD + f"Lyon,A,10,{times}\nMetz,A,10,06:00,10:00")
    assert parts(plan)[2] == "1 of 2 trucks may be late"
    assert "hardly any other truck" in risk_text(plan)


def test_orders_that_are_still_to_come_are_not_promised():
    plan = owbp.plan(text(HEAD + "Lyon,A,10,08:00,10:00"), site(), now="06:00")
    assert parts(plan)[::2] == [
        "1 picker for the orders so far, with more to come",
        "no truck late so far",
    ]
    assert risk_text(plan).startswith("On the orders so far")


def test_a_forecast_gives_the_likely_crew():
    plan = owbp.plan(MORNING.orders, MORNING.settings, history=[HISTORY.orders], now="06:00")
    likely, high = (int(np.ceil(each - 1e-9).sum()) for each in plan.crew_range)
    pickers, _, trucks, _ = parts(plan)
    assert f"ikely {likely}" in pickers and f"up to {high} on a busy day" in pickers
    assert trucks == "no truck late as forecast"
    assert risk_text(plan).startswith("On the forecast")


def test_a_published_plan_does_not_say_how_the_day_goes():
    plan = replace(planned(), dock_numbers=np.arange(1, 5))
    assert parts(plan)[2] == "all 4 trucks planned on time"


def test_overbooked_docks():
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00", docks=3), overbook=True)
    assert parts(plan)[3] == "4 docks needed, but only 3 there"


def test_the_risk_names_the_zone_and_the_shift():
    orders = HEAD + "Lyon,A,10,06:00,07:00\nMetz,B,60,09:00,10:00"
    said = risk_text(planned(orders, shifts=SHIFTS))
    assert said.startswith("If the pace varies as usual, about 1 truck every 2 days leaves some ")
    assert said.endswith("late. One more picker in B, Late shift, makes that almost none.")


def test_no_risk_and_a_risk_that_one_picker_does_not_lower():
    assert risk_text(planned(HEAD + "Lyon,A,10,06:00,07:00")).endswith("late with this crew.")
    assert risk_text(planned(HEAD + "Lyon,A,6000,06:00,07:00")).endswith("picker hardly helps.")
    assert "1 truck a day is late, for lack of any picker" in risk_text(
        fitted(HEAD + "Lyon,A,10,06:00,07:00", 0)
    )


def test_what_a_tweak_did():
    money = {"hourly_cost": 32, "currency": "EUR"}
    old, slower = planned(**money), planned(**money, minutes_per_line={"A": 2})
    assert difference_text(old, slower) == "1 picker more, 4 paid hours more (128 EUR)"
    assert difference_text(slower, old) == "1 picker fewer, 4 paid hours fewer (128 EUR)"
    assert difference_text(old, planned(**money, docks=9)) == "the same 1 picker"
    dearer = planned(hourly_cost=40, currency="EUR")
    assert difference_text(old, dearer) == "the same 1 picker, 32 EUR more"


def test_a_tweak_that_makes_trucks_late_says_so():
    orders = HEAD + "Lyon,A,90,06:00,07:00\nMetz,A,10,08:00,09:00"
    enough, short = fitted(orders, 2), fitted(orders, 1)
    assert difference_text(enough, short).endswith(", 1 truck late")
    assert difference_text(short, enough).endswith(", no truck late instead of 1")
    orders = HEAD + "Metz,A,10,08:00,09:00"
    loading = difference_text(planned(orders), planned(orders, loading_minutes=30))
    assert loading == "the same 1 picker, 1 truck may be late"
