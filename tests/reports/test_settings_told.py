"""How the workbook and the Plan page tell the settings of the calendar and the trucks."""

import pytest

from owbp.planning import Plan
from owbp.reports.settings_edits import edits_text
from owbp.reports.workbooks.settings import settings_table
from owbp.settings import Settings
from tests.helpers import FOUR_TRUCKS, workday_of
from tests.settings.test_site import CALENDAR_AND_TRUCKS


def test_the_workbook_lists_them():
    day = workday_of(FOUR_TRUCKS, day_end="10:00")
    given = Settings.load(CALENDAR_AND_TRUCKS).changes_from(Settings())
    plan = Plan(day.with_settings(day.settings.changed(given)), day.latest)
    lyon = "Lyon (from 2026-04-01, until 2026-09-30)"
    assert set(zip(*settings_table(plan).values(), strict=True)) >= {
        ("Closed", "", "Friday 25 December 2026"),
        ("Hours before loading, at most", "Frozen", 2),
        ("Loading time (minutes)", lyon, 0),
        ("Working days to delivery", lyon, 2),
        ("Needs a dock", lyon, "No"),
        ("Late orders wait for the next truck", "", "Yes"),
        ("Column", "not_before", "Available"),
        ("Timetable's column", "from", "Valid from"),
        ("On one truck", "Parcels", "National, Locker"),
    }


@pytest.mark.parametrize(
    ("change", "done", "undone"),
    [
        (
            {"closed": ["2026-12-25"]},
            "closed on Friday 25 December 2026",
            "open on Friday 25 December 2026",
        ),
        (
            {"hours_ahead.Frozen": 2},
            "Frozen at most 2 h before loading",
            "Frozen any time before loading",
        ),
        (
            {"late_orders_wait": True},
            "late orders for the next truck",
            "late orders for the same truck",
        ),
    ],
)
def test_a_change_is_said_in_a_few_words(change, done, undone):
    new = Settings().changed(change)
    assert (edits_text(Settings(), new), edits_text(new, Settings())) == (done, undone)
