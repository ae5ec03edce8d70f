"""Remedies on days whose best crews can be worked out by hand, and against the exact method."""

from dataclasses import replace

import pytest

import owbp
from owbp.advice import THOROUGH, fair_trial
from owbp.errors import InputError
from owbp.pipeline import remedies
from owbp.planning import balance
from owbp.reports.remedies import entry_times_text, prospect_text, remedy_label, remedy_text
from owbp.reports.summary import quality_text
from owbp.runner import Runner
from tests.helpers import FOUR_TRUCKS, random_workday, site, text, under
from tests.web_shop import SITE, web_shop

HEAD = "Truck,Lines,Cut-off,Departure\n"
ONE_LARGE = HEAD + "Lyon,240,06:00,10:00"


class Site:
    """Plans as a caller would, and keeps what it was asked to plan."""

    def __init__(self, orders, **settings):
        self.orders = text(orders) if isinstance(orders, str) else orders
        self.settings, self.asked = site(**{"day_end": "10:00", **settings}), []
        self.plan = owbp.plan(self.orders, self.settings)

    def plan_with(self, changes):
        self.asked.append(changes)
        return owbp.plan(self.orders, self.settings.changed(changes))

    def remedies(self):
        return list(remedies(self.plan, self.plan_with))

    def offers(self):
        return [(each.changes, each.plan.crew) for each in self.remedies()]


def test_a_web_shop_is_told_to_pick_ahead():
    shop = Site(web_shop(), **SITE)
    assert shop.plan.crew == shop.plan.baseline().crew == 33
    assert "no splitting or picking ahead" in quality_text(shop.plan)
    (remedy,) = shop.remedies()
    assert (remedy.changes, remedy_label(remedy)) == ({"pick_ahead": True}, "Pick ahead")
    assert remedy_text(shop.plan, remedy) == (
        "Picking lines as they come in would take 6 pickers instead of 33, for"
        f" {len(remedy.plan.order_sets) - 6} extra visits."
    )
    assert "might take as few as 6 pickers instead of 33" in prospect_text(shop.plan)
    assert entry_times_text(shop.plan) is None
    assert Site(web_shop(), **SITE, pick_ahead=True).offers() == []


def test_a_web_shop_whose_day_starts_with_the_first_cut_off_is_offered_a_longer_one():
    shop = Site(web_shop(), day_start=None, day_end=None)
    hours = {"day_start": "06:00", "day_end": "18:00"}
    assert shop.offers()[0] == ({"pick_ahead": True, **hours}, 6)
    assert remedy_label(shop.remedies()[0]) == "Start at 06:00 and pick ahead"


def test_without_entry_times_it_is_told_to_export_them():
    shop = Site(web_shop(entry_times=False), **SITE)
    assert shop.offers() == shop.asked == []
    assert "as few as 6 pickers instead of 33. To find out, export" in entry_times_text(shop.plan)


def test_a_day_that_cannot_be_better_takes_no_search():
    level = Site(FOUR_TRUCKS, docks=4)
    assert level.offers() == level.asked == []
    assert prospect_text(level.plan) is entry_times_text(level.plan) is None


def test_one_large_truck_is_split():
    assert Site(ONE_LARGE).offers() == [({"split_above": 30}, 1)]


def test_the_fewest_docks_that_save_are_offered():
    """Small trucks fill the docks in the first hour. One picker needs half the rest in it."""
    early = HEAD + "A,1,06:00,07:00\nB,1,06:00,07:00\nC,55,06:00,08:00\nD,55,06:00,08:00"
    assert Site(early, docks=2, day_end="08:00").offers() == [({"docks": 3}, 1)]

    pairs = HEAD + "".join(f"S{n},1,06:00,07:00\nL{n},28,06:00,08:00\n" for n in range(4))
    day = Site(pairs, docks=4, day_end="08:00")
    assert day.offers() == [({"docks": 6}, 1)] and {"docks": 5} not in day.asked


def test_shorter_waves_use_the_time_between_the_hours():
    """From 06:30 to 08:30 there is one whole hour, but there are four half hours."""
    orders = HEAD + "".join(f"T{n},30,06:30,08:30\n" for n in range(4))
    day = Site(orders)
    (remedy,) = day.remedies()
    assert (remedy.changes, remedy_label(remedy)) == ({"wave_minutes": 30}, "Use 30-minute waves")
    assert remedy_text(day.plan, remedy).startswith(
        "Shortening waves to 30 minutes would take 1 picker instead of 2. They get"
    )


def test_splitting_and_a_dock_help_only_together():
    """Metz has the only dock until 07:00, and Lyon does not fit in one picker's wave."""
    day = Site(HEAD + "Metz,1,06:00,07:00\nLyon,90,06:00,08:00", docks=1, day_end="08:00")
    (remedy,) = day.remedies()
    assert (remedy.changes, remedy.plan.crew) == ({"split_above": 30, "docks": 2}, 1)
    assert remedy_label(remedy) == "Split large order sets and use 2 docks"


def test_what_the_goal_saves_is_put_down_to_the_goal():
    orders = HEAD + "".join(f"T{n},30,11:00,13:00\n" for n in range(18))
    breaks = [{"start": "12:00", "minutes": 30}]
    day = Site(orders, day_end="22:00", breaks=breaks, goal="peak", docks=18)
    assert day.plan.crew == 9
    assert day.offers() == [({"goal": "crew"}, 6)] and len(day.asked) == 1


def test_on_shifts_paid_hours_count_though_the_peak_stays():
    shifts = [
        {"name": "Early", "start": "06:00", "end": "10:00"},
        {"name": "Late", "start": "10:00", "end": "14:00"},
    ]
    day = Site(ONE_LARGE + "\nMetz,240,13:00,14:00", day_end="14:00", shifts=shifts, goal="crew")
    (remedy,) = day.remedies()
    assert "would take 20 paid hours instead of 32, for 3 extra" in remedy_text(day.plan, remedy)


def test_a_roster_is_paid_in_any_case():
    shifts = [{"name": "Day", "start": "06:00", "end": "10:00", "pickers": {"All": 4}}]
    day = Site(ONE_LARGE, shifts=shifts, fit_to_roster=True)
    assert day.offers() == day.asked == []


def test_a_change_that_cannot_be_planned_is_passed_over():
    def refuse(changes):
        raise InputError("No.")

    assert list(remedies(Site(ONE_LARGE).plan, refuse)) == []


def test_a_search_that_was_cancelled_gives_no_remedy():
    day = Site(ONE_LARGE)
    assert list(remedies(day.plan, day.plan_with, lambda: bool(day.asked))) == []
    assert len(day.asked) == 1


def test_a_change_that_leaves_a_truck_late_is_no_remedy():
    day = Site(HEAD + "Lyon,180,06:00,09:00")

    def with_a_late_truck(changes):
        plan = day.plan_with(changes)
        return replace(plan, wave=plan.wave + 1)

    assert day.offers() and list(remedies(day.plan, with_a_late_truck)) == []


@pytest.mark.parametrize("seed", range(6))
def test_a_poor_search_does_not_pass_for_a_saving(seed):
    """The present settings get no search at all, and every change gets a good one."""
    workday = under(random_workday(seed), goal="crew")
    best = balance(workday, method="exact")
    assert best.is_best_possible and best.baseline().crew > best.crew

    def plan_with(changes):
        return balance(under(workday, **changes), effort=0.3)

    assert all(each.plan.crew < best.crew for each in remedies(best.baseline(), plan_with))
    assert not fair_trial(best.baseline(), best, THOROUGH, Runner()).matters


def test_under_a_target_a_remedy_names_the_crew_for_it():
    shop = Site(web_shop(), **SITE, on_time=90)
    remedy = shop.remedies()[0]
    assert remedy.changes["pick_ahead"] and "on_time" not in remedy.changes
    assert remedy.plan.service.on_time >= 0.9 and remedy.plan.crew < shop.plan.crew
