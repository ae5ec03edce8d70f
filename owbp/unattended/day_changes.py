"""A change that a supervisor makes to the running day, planned and published in one go."""

from contextlib import suppress

from owbp.advice import Scenario
from owbp.errors import InputError
from owbp.pipeline import propose
from owbp.reports.changes import changes_text
from owbp.store import Database, floor, plans, publishing, site
from owbp.store.next_version import NextVersion, site_to_follow
from owbp.store.plans import Conflict, Published
from owbp.store.publishing import Publisher

ATTEMPTS = 3  # another version may come in between


def change_day(
    database: Database, shown: Published, change: Scenario, by: Publisher
) -> tuple[Published, list[str]]:
    """Change the day's latest version. Returns the new one, and what has changed."""
    for _ in range(ATTEMPTS - 1):
        with suppress(Conflict):
            return _changed(database, shown, change, by)
    return _changed(database, shown, change, by)


def _changed(
    database: Database, shown: Published, change: Scenario, by: Publisher
) -> tuple[Published, list[str]]:
    base = plans.load(database, plans.latest(database, shown.entry.date) or shown.entry)
    if absent := change.absent(base.plan.workday):
        raise InputError(f"{absent[0]} has just been changed by someone else. Look again.")
    status, saved = floor.status(database, base, by.now), site.load_settings(database)
    proposal = propose(
        NextVersion(base, status, site_to_follow(base, saved), change=change).request
    )
    published = publishing.publish_replan(database, base, proposal, by)
    return published, changes_text(proposal)
