"""Warnings are ranked, and those that ask for nothing are set apart."""

import pickle

import owbp
from owbp.day import current_date
from owbp.notes import Rank, asides, to_check
from owbp.store import Database, plans, publishing
from tests.helpers import text

ORDERS = """
    Truck,Lines,Departure,Lage
    Lyon,60,06:30,Frei
    Metz,60,09:00,Frei
    Metz,60,09:00,Sperre
"""
SITE = {"day_start": "06:00", "day_end": "10:20", "keep": {"Lage": ["Frei"]}}


def test_the_late_truck_comes_first_and_the_users_own_filter_is_no_warning():
    plan = owbp.plan(text(ORDERS), owbp.Settings.checked(SITE))
    database = Database()
    publishing.publish(database, plan, current_date(plan.workday.settings))
    stored = plans.load(database, plans.entries(database)[0])
    for warnings in (plan.warnings, stored.warnings, pickle.loads(pickle.dumps(plan.warnings))):
        first, *_, last = to_check(warnings)
        assert "Lyon" in first and (first.rank, last.rank) == (Rank.URGENT, Rank.MINOR)
        assert "Left out: 1 row (Lage is Sperre)." in asides(warnings)
    assert "Left out: 1 row (Lage is Sperre)." in plan.to_dict()["warnings"]
