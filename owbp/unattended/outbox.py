"""The folder into which each version's release list is written."""

import json
import os
import re
from pathlib import Path
from typing import NamedTuple

from owbp.clock import DAY
from owbp.errors import InputError
from owbp.log import log
from owbp.reports.release import release_csv
from owbp.resources import remove_drafts, save
from owbp.store import Database, deleting, floor, lock, plans
from owbp.store.plans import PlanEntry
from owbp.unattended import troubles

DRIVE_REMEMBERED = 4 * DAY


def outbox_folder() -> Path | None:
    folder = os.environ.get("OWBP_OUTBOX")
    return Path(folder).expanduser().absolute() if folder else None


def is_release_list(name: str) -> bool:
    """So that one folder can be both the inbox and the outbox."""
    return re.fullmatch(r"release-[\d-]{10}-v\d+\.csv", name) is not None


class FolderId(NamedTuple):
    """Which folder the outbox's path leads to. That changes when a drive is mounted or lost."""

    path: str
    mount_point: str
    inode: int

    @classmethod
    def of(cls, folder: Path) -> "FolderId":
        try:
            real = folder.resolve()
            mount_point = next(filter(os.path.ismount, [real, *real.parents]), real.anchor)
            return cls(str(folder), str(mount_point), real.stat().st_ino)
        except OSError as error:
            raise InputError(
                f"Cannot open {folder}: {error.strerror}. Check OWBP_OUTBOX, and that its drive is"
                " mounted."
            ) from None


def hand_back(database: Database, now: float) -> list[str]:
    """Write the latest version of each day that is on the floor, unless this folder has had it.

    The database remembers that, since the warehouse system may take the files away. So a version
    that a full disk, a missing drive or a crash has kept back is written by the next call.
    """
    if not (folder := outbox_folder()):
        return []
    try:
        place, written = FolderId.of(folder), []
        if _due(database, place, now):
            with lock.in_turn(database.path, "outbox"):
                remove_drafts(folder)  # no other process writes here now
                written = [_write(database, e, place, now) for e in _due(database, place, now)]
    except InputError as error:
        said = f"Release lists cannot be written to the outbox. {error}"
        troubles.note(database.path, "outbox", said, now)
        raise
    troubles.note(database.path, "outbox", _lost_drive(database, place, now), now)
    return written


def withdraw(database: Database, *entries: PlanEntry) -> None:
    """Delete versions of one day, and those of their lists that are still in the outbox."""
    with lock.in_turn(database.path, "outbox"):
        deleting.delete(database, *entries)
        folder = outbox_folder()
        for path in [folder / _name(entry) for entry in entries] if folder else []:
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(
                    f"The plan is deleted, but {path} is not: {error.strerror}. Remove that day's"
                    " lists from the outbox yourself."
                ) from None


def _name(entry: PlanEntry) -> str:
    return f"release-{entry.date}-v{entry.version:03}.csv"


def _subject(entry: PlanEntry, place: FolderId) -> str:
    return f"{entry.id} {json.dumps(place)}"


def _due(database: Database, place: FolderId, now: float) -> list[PlanEntry]:
    """The versions still to be written. Earlier releases marked one by its id alone."""
    return [
        entry
        for entry in plans.days(database, now - plans.OVERTIME)
        if not floor.marks(database, entry.date, "handed back").keys()
        & {str(entry.id), _subject(entry, place)}
    ]


def _write(database: Database, entry: PlanEntry, place: FolderId, now: float) -> str:
    name, published = _name(entry), plans.load(database, entry)
    save(Path(place.path, name), release_csv(published.plan, None, entry.version))
    floor.mark(database, entry.date, "handed back", _subject(entry, place), name, now=now)
    log.info("Wrote %s to the outbox", name)
    return name


def _lost_drive(database: Database, place: FolderId, now: float) -> str:
    """A warning if the last days' lists went to a drive that is not mounted now."""
    days = plans.days(database, now - DRIVE_REMEMBERED)
    marked = {
        s.partition(" ")[2] for e in days for s in floor.marks(database, e.date, "handed back")
    }
    for earlier in (FolderId(*json.loads(text)) for text in marked if text):
        if earlier.path == place.path and not os.path.ismount(earlier.mount_point):
            return (
                f"The outbox's drive, {earlier.mount_point}, is not mounted, so release lists may"
                " not reach the warehouse system. Mount it, and the newest list is written again."
            )
    return ""
