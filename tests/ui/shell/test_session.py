import pytest

from owbp.errors import InputError
from owbp.planning import balance
from owbp.samples import NIGHT_SHIFT
from owbp.settings import Settings
from owbp.store import StoreError
from owbp.store import site as site_store
from owbp.ui.shell import draft, stored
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
    work.try_out({"docks": 9})
    assert work.out_of_date
    work.try_out({"docks": None})
    assert not work.out_of_date


def test_an_unreadable_file_or_setting_changes_nothing(work):
    work.open_file("scan.pdf", b"%PDF-1.7")
    assert "PDF" in str(work.complaint[1])
    work.save({"docks": -1})
    assert "docks" in str(work.complaint[1])
    assert work.draft.name == "orders.csv" and not work.out_of_date


def opened(settings, orders, **facts):
    site_store.save_settings(stored.database(), settings)
    work = Session()
    work.open_file("orders.csv", orders, **facts)
    return work


def planned(work):
    work.keep_planned()
    if work.job:
        work.job.outcome.exception()
        work.collect()
    return work.last_good_plan


def test_nothing_entered_for_a_sample_reaches_the_site_or_the_next_file(work):
    work.save({"docks": 9})
    work.open_sample(NIGHT_SHIFT)
    assert work.settings == NIGHT_SHIFT.settings
    work.try_out({"docks": 11})
    work.save({"loading_minutes": 10})
    work.keep()
    assert (work.settings.docks, work.settings.loading_minutes) == (11, 10)
    work.open_file("orders.csv", text(FOUR_TRUCKS))
    assert work.settings == stored.site_settings() == Settings(docks=9)


def test_undo_goes_back_step_by_step(work):
    for change in ({"docks": 9}, {"goal": "crew"}, {"docks": 7}):
        work.try_out(change)
    seen = []
    while work.trial.steps:
        work.undo()
        seen.append((work.settings.docks, work.settings.goal))
    assert seen == [(9, "crew"), (9, "range"), (None, "range")]
    assert stored.site_settings() is None


def test_keep_saves_what_is_tried_beside_what_others_saved(work):
    work.try_out({"docks": 11, "minutes_per_line.Frozen": 3})
    theirs = Settings(loading_minutes=20, minutes_per_line={"A": 2})
    site_store.save_settings(stored.database(), theirs)
    work.keep()
    both = theirs.changed({"docks": 11, "minutes_per_line.Frozen": 3})
    assert work.settings == stored.site_settings() == both and not work.trial.steps


@pytest.mark.parametrize("is_ours", [True, False])
def test_keep_asks_about_a_value_that_the_trial_has_hidden(work, is_ours):
    work.try_out({"docks": 11})
    site_store.save_settings(stored.database(), Settings(docks=5))
    work.follow_the_site()
    work.keep()
    assert stored.site_settings().docks == 5
    work.settle(work.clash, is_ours=is_ours)
    assert (stored.site_settings().docks, work.settings.docks) == (11 if is_ours else 5, 11)


def test_a_saved_value_replaces_the_one_that_was_tried_and_leaves_the_rest(work):
    work.try_out({"docks": 11, "goal": "crew"})
    work.save({"docks": 6})
    assert work.tried == (Settings(docks=6), Settings(docks=6, goal="crew"))


def test_without_a_database_an_entry_holds_in_the_tab_and_that_is_said(work, monkeypatch):
    def refuse(*_):
        raise StoreError("The disk is full.")

    monkeypatch.setattr(site_store, "change", refuse)
    work.save({"docks": 6})
    assert work.settings.docks == 6 and work.trial.steps and "not saved" in work.complaint[0]


def test_the_columns_of_another_kind_of_file_leave_the_sites(work):
    site_columns = {"columns.truck": "Truck", "columns.lines": "Lines"}
    work.answer(site_columns)
    work.open_file("other.csv", b"Ruta,Departure\nLyon,15:00\n")
    work.answer({"columns.truck": "Ruta"})
    assert work.draft.workday().trucks.name.tolist() == ["Lyon"]
    work.open_file("orders.csv", text(FOUR_TRUCKS))
    assert work.settings == stored.site_settings() == Settings().changed(site_columns)


def test_a_file_that_lacks_one_chosen_column_keeps_the_other_choices(work):
    work.save({"columns.lines": "Picks to do", "columns.picked": "Done"})
    work.open_file("other.csv", b"Truck,Picks to do,Departure\nLyon,7,15:00\n")
    assert work.draft.workday().ordered_lines == 7


def test_the_plan_follows_the_last_of_several_quick_changes(work):
    first = work.plan
    work.try_out({"docks": 9})
    work.keep_planned()
    outdated = work.job
    work.try_out({"docks": 5})
    assert planned(work).workday.settings.docks == 5 and outdated.cancelled()
    assert work.earlier == (first, Settings())


def test_a_value_that_cannot_be_planned_leaves_the_plan_but_another_file_does_not(work):
    good = work.plan
    work.try_out({"docks": 1})
    assert planned(work) is good and work.obstacle().needed == 4
    work.open_file("other.csv", text(FOUR_TRUCKS.replace("60", "50")))
    assert planned(work) is None


def test_what_the_search_refuses_is_not_tried_again(work, monkeypatch):
    def refuse(*_, **__):
        raise InputError("No.")

    monkeypatch.setattr(draft, "solved", refuse)
    work.try_out({"docks": 9})
    planned(work)
    work.keep_planned()
    assert str(work.obstacle()) == "No." and not work.job


def test_a_file_is_parsed_once(work, monkeypatch):
    monkeypatch.setattr(draft.Source, "open", None)
    work.try_out({"columns.zone": ""})
    assert work.draft.workday().zones == ("All",)
    monkeypatch.setattr(draft, "read_orders", None)
    work.try_out({"wave_minutes": 30})
    assert work.draft.workday().day.wave_minutes == 30


def test_a_volume_that_is_tried_twice_counts_once_and_is_not_for_the_floor():
    work = opened(site(day_end="10:00"), text(LATE_ORDERS))
    work.take_plan(balance(work.draft.workday()), work.draft)
    for _ in range(2):
        work.adopt({"docks": 3}, volume=2)
    assert work.out_of_date and work.draft.workday().ordered_lines == 480
    assert balance(work.draft.workday()).not_for_the_floor


def test_new_shifts_outdate_a_plan_under_any_goal():
    """Two hours of work, which may be picked in any of four. The short shift is enough for it."""
    orders = text("Truck,Lines,Departure\nLyon,60,10:00\nMetz,60,10:00")
    work = opened(site(day_end="10:00"), orders, made_up=True)
    assert planned(work).paid_hours == 4
    hours = [("Early", "06:00", "08:00"), ("Late", "08:00", "10:00")]
    work.try_out({"shifts": [{"name": n, "start": a, "end": b} for n, a, b in hours]})
    assert work.out_of_date
    assert planned(work).paid_hours == 2


def test_head_counts_and_money_leave_the_plan_and_its_placed_breaks():
    pause = {"start": "06:00", "minutes": 60, "latest": "09:00"}
    shift = {"name": "Day", "start": "06:00", "end": "10:00", "breaks": [pause]}
    settings = site(day_end="10:00", shifts=[shift], goal="crew")
    work = opened(settings, text(LATE_ORDERS), made_up=True)
    wave, (placed,) = planned(work).wave, work.plan.workday.crews.breaks
    assert placed.start != "06:00"
    roster = [shift | {"pickers": {"All": 3}}]
    work.try_out({"shifts": roster, "hourly_cost": 30, "currency": "EUR"})
    crews = work.plan.workday.crews
    assert not work.out_of_date and work.plan.wave is wave
    assert (crews.breaks, crews.roster.sum(), crews.rates[0]) == ([placed], 3, 30)
    work.try_out({"balance_to_roster": True, "goal": "range"})
    planned(work)
    work.try_out({"shifts": [shift | {"pickers": {"All": 4}}]})
    assert work.out_of_date
