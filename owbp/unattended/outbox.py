"""The folder into which each version's release list is written."""

import os
import re
from pathlib import Path

from owbp.log import log
from owbp.reports.release import release_csv
from owbp.resources import save
from owbp.store import Database, floor, plans


def outbox_folder() -> Path | None:
    folder = os.environ.get("OWBP_OUTBOX")
    return Path(folder).expanduser().absolute() if folder else None


def is_release_list(name: str) -> bool:
    """So that one folder can be both the inbox and the outbox."""
    return re.fullmatch(r"release-[\d-]{10}-v\d+\.csv", name) is not None


def hand_back(database: Database, now: float) -> list[str]:
    """Write the latest version of each day that is not over, unless that has been done.

    The database remembers it, since the warehouse system may take the files away. So a version
    that a full disk or a crash has kept back is written by the next call.
    """
    written: list[str] = []
    if not (folder := outbox_folder()):
        return written
    for entry in plans.days(database, now):
        if str(entry.id) not in floor.marks(database, entry.date, "handed back"):
            name = f"release-{entry.date}-v{entry.version:03}.csv"
            published = plans.load(database, entry)
            save(folder / name, release_csv(published.plan, None, entry.version))
            floor.mark(database, entry.date, "handed back", str(entry.id), name, now=now)
            log.info("Wrote %s to the outbox", name)
            written.append(name)
    return written
