"""Deleting versions of a plan: by hand, and automatic ones as they grow old."""

import datetime as dt
from itertools import pairwise

from owbp.errors import InputError
from owbp.log import log
from owbp.store import history, plans
from owbp.store.database import Database
from owbp.store.floor import mark_in
from owbp.store.plans import PlanEntry, latest_in

# Both count published days, not those of a clock that may be wrong.
ALL_VERSIONS_DAYS = 3
AUTOMATIC_DAYS = 731
LONGEST_PAUSE = dt.timedelta(31)  # a day that comes later than that makes no other day older
STAYS = (
    "A day's latest version has its ticks and its release list, so it goes only with the whole day."
    " To change it, replan."
)


def delete(database: Database, *entries: PlanEntry) -> None:
    """Delete versions of one day. Its latest goes only with all the others.

    Then its ticks, its marks and its place in the history go too.
    """
    date = entries[0].date
    with database.writing() as connection:
        before = latest_in(connection, date)
        connection.executemany("DELETE FROM plans WHERE id = ?", [[each.id] for each in entries])
        after = latest_in(connection, date)
        if after and after != before:
            raise InputError(STAYS)
        if before and not after:
            connection.execute("DELETE FROM ticks WHERE date = ?", [str(date)])
            connection.execute("DELETE FROM marks WHERE date = ?", [str(date)])
            number = {"version": str(before.version)}
            mark_in(connection, date, "deleted", number, before.published_at)
            history.follow(connection, date, None)
    versions = ", ".join(str(number) for number in sorted(each.version for each in entries))
    log.info("Deleted version %s of %s%s", versions, date, "" if after else ", the whole day")


def thin_out(database: Database, now: float) -> None:
    """Of the automatic versions, an older day keeps its first and last, and a very old one none.

    A day's age is the number of published days that have opened after it. What a person has
    published stays until a person deletes it.
    """
    versions: dict[dt.date, list[PlanEntry]] = {}
    for entry in plans.entries(database):
        if entry.opens <= now:
            versions.setdefault(entry.date, []).append(entry)
    age = 0
    for later, date in pairwise(versions):
        age, day = age + (later - date <= LONGEST_PAUSE), versions[date]
        expired = age > AUTOMATIC_DAYS and all(entry.automatic for entry in day)
        spare = day if expired else day[1:-1] if age > ALL_VERSIONS_DAYS else []
        if old := [entry for entry in spare if entry.automatic]:
            delete(database, *old)
