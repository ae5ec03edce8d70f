import pytest

from owbp.advice import Move, Scenario
from owbp.errors import InputError
from owbp.planning import balance
from owbp.samples import NIGHT_SHIFT
from owbp.settings import Settings
from owbp.store import site as site_store
from owbp.ui.shell import draft, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import Session
from tests.helpers import FOUR_TRUCKS, LATE_ORDERS, site, text


@pytest.fixture
def work():
    work = Session()
    work.open_file("orders.csv", text(FOUR_TRUCKS))
    work.start_planning()
    work.job.outcome.result()
    work.collect()
    return work


def test_a_plan_is_out_of_date_exactly_while_its_inputs_differ(work):
    assert not work.out_of_date
    work.change({"docks": 9})
    assert work.out_of_date
    work.change({"docks": None})
    assert not work.out_of_date


def test_an_unreadable_file_or_setting_changes_nothing(work):
    work.open_file("scan.pdf", b"%PDF-1.7")
    assert "PDF" in str(work.complaint[1])
    work.load_settings(b"docks = -1")
    assert "docks" in str(work.complaint[1])
    assert work.draft.name == "orders.csv" and not work.out_of_date


def test_there_is_a_way_back_from_a_file_with_faults(work):
    work.open_file("bad.csv", b"Truck,Departure\nLyon,soon\n")
    work.open_file("worse.csv", b"Truck,Departure\nLyon,later\n")
    assert work.draft.error() and work.plan
    work.go_back()
    assert work.draft.name == "orders.csv" and not work.out_of_date


def test_a_samples_settings_do_not_outlive_it(work):
    work.change({"docks": 9})
    work.open_sample(NIGHT_SHIFT)
    assert work.settings == NIGHT_SHIFT.settings
    work.open_file("orders.csv", text(FOUR_TRUCKS))
    assert (work.settings.docks, work.settings.breaks) == (9, ())


def planned(work):
    work.keep_planned()
    if work.job:
        work.job.outcome.exception()
        work.collect()
    return work.last_good_plan


def test_of_a_samples_settings_only_the_edits_reach_the_next_file(work):
    work.open_sample(NIGHT_SHIFT)
    work.change({"docks": 11, "minutes_per_line.Frozen": 3})
    work.open_file("orders.csv", text(FOUR_TRUCKS))
    assert work.settings == Settings(docks=11, minutes_per_line={"Frozen": 3})
    assert "11 docks and 20 lines an hour in Frozen" in work.news
    work.go_back()
    assert work.site_settings.breaks == ()


def test_keeping_a_tweak_saves_that_alone_beside_what_others_saved(work):
    work.open_sample(NIGHT_SHIFT)
    work.change({"docks": 11, "minutes_per_line.Frozen": 3, "seed": 5})
    theirs = Settings(loading_minutes=20, minutes_per_line={"A": 2})
    site_store.save_settings(stored.database(), theirs)
    work.keep_for_the_site(["docks", "minutes_per_line"])
    assert stored.site_settings() == theirs.changed({"docks": 11, "minutes_per_line.Frozen": 3})
    assert work.settings.changes_from(work.usual_settings) == {"seed": 5}


def test_keeping_one_columns_filter_leaves_the_sites_other_filters(work):
    work.change({"keep.Status": ["Open"], "keep.Truck": ["Lyon"]})
    site_store.save_settings(stored.database(), Settings(keep={"Site": ["Ghent"]}))
    work.keep_for_the_site(["keep.Status"])
    assert stored.site_settings().keep == {"Site": ("Ghent",), "Status": ("Open",)}


def test_the_plan_follows_the_last_of_several_quick_changes(work):
    first = work.plan
    work.change({"docks": 9})
    work.keep_planned()
    outdated = work.job
    work.change({"docks": 5})
    assert planned(work).workday.settings.docks == 5 and outdated.cancelled()
    assert work.earlier == (first, Settings())


def test_a_value_that_cannot_be_planned_leaves_the_plan_but_another_file_does_not(work):
    good = work.plan
    work.change({"docks": 1})
    assert planned(work) is good and work.obstacle().needed == 4
    work.open_file("other.csv", text(FOUR_TRUCKS.replace("60", "50")))
    assert planned(work) is None


def test_what_the_search_refuses_is_not_tried_again(work, monkeypatch):
    def refuse(*_, **__):
        raise InputError("No.")

    monkeypatch.setattr(draft, "solved", refuse)
    work.change({"docks": 9})
    planned(work)
    work.keep_planned()
    assert str(work.obstacle()) == "No." and not work.job


def test_a_file_is_parsed_once(work, monkeypatch):
    monkeypatch.setattr(draft.Source, "open", None)
    work.change({"columns.zone": ""})
    assert work.draft.workday().zones == ("All",)
    monkeypatch.setattr(draft, "read_orders", None)
    work.change({"wave_minutes": 30})
    assert work.draft.workday().day.wave_minutes == 30


@pytest.mark.parametrize("change", [{"moves": [Move(cutoff=-120)]}, {"volume": 2}])
def test_an_adopted_what_if_remembers_that_its_lines_are_not_real(change):
    work = Session(
        Draft(site(day_end="10:00"), "orders.csv", text(LATE_ORDERS.replace("Cut-off", "Entered")))
    )
    work.take_plan(balance(work.draft.workday()), work.draft)
    scenario = Scenario(**change)
    work.adopt(scenario)
    assert work.out_of_date and balance(work.draft.workday()).not_for_the_floor


def test_new_shifts_outdate_a_plan_under_any_goal():
    """Two hours of work, which may be picked in any of four. The short shift is enough for it."""
    orders = text("Truck,Lines,Departure\nLyon,60,10:00\nMetz,60,10:00")
    work = Session(Draft(site(day_end="10:00"), "orders.csv", orders, made_up=True))
    assert planned(work).paid_hours == 4
    hours = [("Early", "06:00", "08:00"), ("Late", "08:00", "10:00")]
    work.change({"shifts": [{"name": n, "start": a, "end": b} for n, a, b in hours]})
    assert work.out_of_date
    assert planned(work).paid_hours == 2


def test_head_counts_and_money_leave_the_plan_and_its_placed_breaks():
    pause = {"start": "06:00", "minutes": 60, "latest": "09:00"}
    shift = {"name": "Day", "start": "06:00", "end": "10:00", "breaks": [pause]}
    settings = site(day_end="10:00", shifts=[shift], goal="crew")
    work = Session(Draft(settings, "orders.csv", text(LATE_ORDERS), made_up=True))
    wave, (placed,) = planned(work).wave, work.plan.workday.crews.breaks
    assert placed.start != "06:00"
    roster = [shift | {"pickers": {"All": 3}}]
    work.change({"shifts": roster, "hourly_cost": 30, "currency": "EUR"})
    crews = work.plan.workday.crews
    assert not work.out_of_date and work.plan.wave is wave
    assert (crews.breaks, crews.roster.sum(), crews.rates[0]) == ([placed], 3, 30)
    work.change({"balance_to_roster": True, "goal": "range"})
    planned(work)
    work.change({"shifts": [shift | {"pickers": {"All": 4}}]})
    assert work.out_of_date
