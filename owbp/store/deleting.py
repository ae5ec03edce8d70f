"""Deleting versions of a plan: by hand, and automatic ones as they grow old."""

import datetime as dt

from owbp.clock import DAY
from owbp.store import history, plans
from owbp.store.database import Database
from owbp.store.plans import Entry, latest_in

ALL_VERSIONS_DAYS = 3
AUTOMATIC_DAYS = 731


def delete(database: Database, *ids: int) -> None:
    """Ticks go with the last version that has their order set, and marks with the day.

    The history follows the version that is the day's last afterwards.
    """
    with database.writing() as connection:
        query = "SELECT date FROM plans WHERE id = ?"
        dates = {dt.date.fromisoformat(d) for id in ids for (d,) in connection.execute(query, [id])}
        before = {date: latest_in(connection, date) for date in dates}
        connection.executemany("DELETE FROM plans WHERE id = ?", [[id] for id in ids])
        for date in dates:
            connection.execute(
                """DELETE FROM ticks WHERE date = :date AND key NOT IN (
                    SELECT key FROM plan_sets JOIN plans ON plan = id WHERE date = :date)""",
                {"date": str(date)},
            )
            if not (latest := latest_in(connection, date)):
                connection.execute("DELETE FROM marks WHERE date = ?", [str(date)])
            if latest != before[date]:
                history.follow(connection, date, latest and plans.load(database, latest))


def thin_out(database: Database, now: float) -> None:
    """Of the automatic versions, an older day keeps its first and last, and a very old one none.

    What a person has published stays until a person deletes it.
    """
    versions: dict[dt.date, list[Entry]] = {}
    for entry in plans.entries(database):
        versions.setdefault(entry.date, []).append(entry)
    for day in versions.values():
        age = (now - day[0].closes) / DAY
        expired = age > AUTOMATIC_DAYS and all(entry.automatic for entry in day)
        spare = day if expired else day[1:-1] if age > ALL_VERSIONS_DAYS else []
        if ids := [entry.id for entry in spare if entry.automatic]:
            delete(database, *ids)
