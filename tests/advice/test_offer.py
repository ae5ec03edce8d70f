"""Later cut-offs that hold all together."""

from pathlib import Path

import pytest

from owbp.advice import (
    Answer,
    JudgedDays,
    OfferWishes,
    SiteCrew,
    Verdict,
    WhatIf,
    make_offer,
    trades_of,
)
from owbp.advice.real_plans import on_real_plans
from owbp.reports.what_if.offer import offer_text
from owbp.runner import Cancelled, Runner
from tests.advice.asking import STEADY, at, crew_of, dated, roster
from tests.helpers import random_orders, site, workday_from

# One picker has an hour for each. Any of them can have 09:00, but only one.
THREE = """
    Truck,Lines,Cut-off,Departure
    Bonn,48,06:00,10:00
    Lyon,49,06:00,10:00
    Metz,50,06:00,10:00
"""
NO_WISHES = OfferWishes()


def clocks(cutoffs):
    return {truck.label: truck.clock(cutoff) for truck, cutoff in cutoffs.items()}


def offered(orders=THREE, asked=None, wishes=NO_WISHES, **changes):
    return make_offer(crew_of(orders, **roster() | changes), asked or WhatIf(), wishes, Runner())


def test_each_truck_gets_an_hour_before_any_gets_a_second():
    assert clocks(offered().cutoffs) == {"Bonn": "09:00", "Lyon": "08:00", "Metz": "07:00"}


def test_a_favoured_truck_goes_first_and_one_that_is_left_out_gets_nothing():
    found = offered(wishes=OfferWishes(favoured=("metz",), left_out=("Bonn",)))
    assert clocks(found.cutoffs) == {"Lyon": "08:00", "Metz": "09:00"}


def test_a_favoured_truck_that_gets_nothing_is_named():
    found = offered(f"{THREE}Oslo,1,09:00,10:00", wishes=OfferWishes(favoured=("Oslo", "Metz")))
    assert offer_text(found).endswith("No later cut-off fits for Oslo.") and not found.taken_back


def test_it_comes_on_top_of_what_is_being_tried_and_never_on_top_of_a_no():
    assert clocks(offered(asked=at("Metz", "09:00")).cutoffs) == {"Bonn": "08:00", "Lyon": "07:00"}
    assert offered(asked=WhatIf(minutes_per_line={"All": 2})).cutoffs == {}


@pytest.mark.parametrize(
    ("changes", "cutoff"),
    [({}, "09:00"), ({"wave_minutes": 20}, "09:30"), ({"day_start": "05:50"}, "08:45")],
)
def test_its_times_are_round_and_leave_a_wave(changes, cutoff):
    found = offered("Truck,Lines,Cut-off,Departure\nLyon,5,06:23,10:00", **changes)
    assert clocks(found.cutoffs) == {"Lyon": cutoff}


def test_what_one_more_picker_would_add():
    more = trades_of(offered(), Runner()).more
    assert clocks(more.cutoffs) == {"Lyon": "09:00", "Metz": "08:00"} and more.other.hours == 4


def test_the_earlier_cutoffs_that_would_free_a_picker():
    orders = "Truck,Lines,Cut-off,Departure\nBonn,50,07:00,08:00\nLyon,40,09:00,10:00"
    fewer = trades_of(offered(f"{orders}\nMetz,50,09:00,10:00", **roster(2)), Runner()).fewer
    assert clocks(fewer.cutoffs) == {"Metz": "08:00"} and fewer.other.hours == -4


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("target", [None, 98])
@pytest.mark.slow
def test_service_keeps_within_a_quarter_point_and_above_the_target(seed, target):
    rows = random_orders(seed, trucks=30)
    crew = SiteCrew.of(JudgedDays.of(workday_from(rows, on_time=target, docks=14)), Runner())
    offer = make_offer(crew, WhatIf(), NO_WISHES, Runner())
    assert offer.cutoffs and Verdict.on(crew, offer.what_if, Runner()).answer is Answer.FITS
    for judge in (SiteCrew.outcome, on_real_plans):
        before, after = (judge(crew, each, Runner()).on_time for each in (WhatIf(), offer.what_if))
        least = 0.98 if target and before >= 0.98 else 0
        assert after >= max(before - 0.0025, least) - 1e-9


def test_cancel_gives_no_half_offer():
    crew, answers = crew_of(THREE), iter([False] * 9)
    with pytest.raises(Cancelled):
        make_offer(crew, WhatIf(), NO_WISHES, Runner(cancelled=lambda: next(answers, True)))


def test_the_command_prints_it_and_needs_only_a_history(owbp):
    Path("past.csv").write_text(dated(THREE, range(5)))
    Path("site.toml").write_text(site(**STEADY, **roster()).to_toml())
    command = "what-if", "--history", "past.csv", "--settings", "site.toml", "--offer"
    printed = owbp(*command, "--leave-out", "Bonn", "--pickers", "--json", "--out", "o.xlsx").json
    assert [[each[key] for key in ("truck", "minutes", "cutoff")] for each in printed["offer"]] == [
        ["Lyon", 180, "09:00"],
        ["Metz", 120, "08:00"],
    ]
    assert (printed["crew"]["on_time_after"], printed["crew"]["add"]) == (1, {})
    assert printed["one_more_picker"]["add"] == {"Day": {"All": 1}}
    assert "3 of 3 trucks a later cut-off, 6 hours in all" in owbp(*command).out
