"""A change that a supervisor makes to the running day, planned and published in one go."""

from contextlib import suppress

from owbp.advice import Scenario
from owbp.errors import InputError
from owbp.reports.changes import changes_text
from owbp.shift import PreviousPlan, as_exported, replan
from owbp.store import Database, floor, plans, publishing
from owbp.store.plans import Conflict, Published
from owbp.store.publishing import Publisher
from owbp.unattended.doubts import newly_late

ATTEMPTS = 3


def change_day(
    database: Database, shown: Published, change: Scenario, by: Publisher
) -> tuple[Published, list[str]]:
    """On the day's latest version. Returns the new one, and what has changed."""
    for _ in range(ATTEMPTS - 1):
        with suppress(Conflict):
            return _changed(database, shown, change, by)
    return _changed(database, shown, change, by)


def _changed(
    database: Database, shown: Published, change: Scenario, by: Publisher
) -> tuple[Published, list[str]]:
    base = plans.load(database, plans.latest(database, shown.entry.date) or shown.entry)
    status, before = floor.status(database, base, by.now), as_exported(base.plan)
    if absent := change.absent(before):
        raise InputError(f"{absent[0]} has just been changed by someone else. Look again.")
    after = change.apply(before)
    result = replan(PreviousPlan.of(base.plan), after, status.now, status.settled, allow_late=True)
    course = base.course.after_moving(before.trucks, after.trucks)
    published = publishing.publish_replan(database, base, result, by, course=course)
    late = [
        doubt.text.replace("The proposal", "The plan")
        for doubt in newly_late(result, base.plan, status)
    ]
    return published, [*changes_text(result), *late]
