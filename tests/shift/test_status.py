import datetime as dt

import numpy as np
import pytest

from owbp.day import current_date, on_date
from owbp.planning import Plan
from owbp.reports.printing import print_view
from owbp.shift import Status
from tests.helpers import FOUR_TRUCKS, workday_of


def status(now, done, **changes):
    """Bonn, Ghent, Lyon and Metz take an hour each, in that order, and all leave at 10:00."""
    plan = Plan(workday_of(FOUR_TRUCKS, day_end="10:00", **changes), np.arange(4))
    return Status(plan, np.where(np.arange(4) < done, 0.0, np.nan), plan.workday.day.moment(now))


@pytest.mark.parametrize(
    ("now", "done", "ahead"),
    [("06:00", 0, 0), ("07:00", 1, 0), ("07:30", 1, -30), ("07:30", 3, 90), ("11:00", 3, -60)],
)
def test_ahead_or_behind(now, done, ahead):
    assert status(now, done).ahead == pytest.approx([ahead])


def test_nothing_is_expected_during_a_break():
    assert status("07:30", 1, breaks=[{"start": "07:00", "minutes": 30}]).ahead == pytest.approx(
        [0], abs=1e-4
    )


def test_overdue_at_risk_and_complete():
    on_time, behind = status("08:05", 2), status("08:05", 1)
    assert not on_time.overdue.any() and not on_time.at_risk.any()
    assert list(on_time.complete) == [True, True, False, False]
    assert list(behind.overdue) == [False, True, False, False]
    # Three hours of work are left, less a quarter that may be under way: only the last is late.
    assert list(behind.lateness.minutes) == [0, 0, 0, 50]


@pytest.mark.parametrize(
    ("now", "day"), [("2026-03-04 23:00", 4), ("2026-03-05 03:00", 4), ("2026-03-05 12:00", 5)]
)
def test_a_night_shift_belongs_to_the_date_it_starts_on(now, day):
    workday = workday_of("Truck,Departure\nLyon,02:00", day_start="22:00", day_end="06:00")
    date = current_date(workday.settings, dt.datetime.fromisoformat(now).timestamp())
    assert date == dt.date(2026, 3, day) and list(on_date(workday, date).latest) == [3]


@pytest.mark.parametrize(("per", "pages"), [("wave", 4), ("zone", 1)])
def test_the_print_view_has_a_page_per_wave_or_zone(per, pages):
    page = print_view(status("06:00", 0).plan, per)
    assert (page.count("<article>"), page.count("Ghent")) == (pages, 1)
