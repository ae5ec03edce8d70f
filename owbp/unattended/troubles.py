"""What keeps the inbox or the outbox from working, noted so that every process can tell.

The notes are small files beside the database, which may be the very thing that fails.
"""

import json
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from owbp.errors import InputError
from owbp.log import NAME
from owbp.resources import save
from owbp.store import Database, exports
from owbp.words import duration, listing, readable

Subject = Literal["watch", "outbox"]
RENEWED_SECONDS = 10  # after which a note is written again, though it says the same
SILENT_SECONDS = 180  # for which the watch may be busy with one export


class TroubleNote(NamedTuple):
    text: str  # a line per trouble
    at: float  # a Unix time


def folder_troubles(database: Database, now: float) -> list[str]:
    """What is wrong with the inbox and the outbox, as sentences with their remedy."""
    watch, outbox = _noted(database.path, "watch"), _noted(database.path, "outbox")
    found = watch.text.splitlines() if watch else []
    if (silent := silent_for(database.path, now)) > SILENT_SECONDS:
        found = [
            f"The inbox and the outbox have not been looked at for {duration(silent / 60)}, so new"
            " orders may not reach the floor. Check that their drives answer and that the dashboard"
            f" runs. The log is {NAME} in the data folder."
        ]
    if outbox and outbox.text and now - outbox.at < exports.WAITS:
        found.append(outbox.text)
    records = exports.recent(database, now)
    if records and (names := records[-1].passed_over):
        found.append(
            f"Passed over in the inbox: {listing(names)}, written at about the same time as"
            f" {records[-1].report.name}. Any lines that are only there are not in the plan. Parts"
            " of one export must be readable, and have the same columns and an order number."
        )
    return found


def note(database: Path, subject: Subject, text: str, now: float) -> None:
    """Replace the note on a subject. An empty text says that all is well."""
    last = _noted(database, subject)
    if not last or last.text != text or abs(now - last.at) >= RENEWED_SECONDS:
        with suppress(InputError):  # then the watch seems silent, and that is said
            save(_file(database, subject), json.dumps(TroubleNote(text, now)).encode())


def note_round(database: Path, troubles: list[str], now: float) -> None:
    """Note that the watch is alive, and what it has run into."""
    note(database, "watch", "\n".join(troubles), now)


def silent_for(database: Path, now: float) -> float:
    """Seconds since the watch was last seen alive, or 0 if there is none."""
    watch = _noted(database, "watch")
    return now - watch.at if watch else 0


def forget_watch(database: Path) -> None:
    with suppress(OSError):
        _file(database, "watch").unlink()


def _file(database: Path, subject: Subject) -> Path:
    return database.with_suffix(f".{subject}.json")


def _noted(database: Path, subject: Subject) -> TroubleNote | None:
    try:
        text, at = json.loads(_file(database, subject).read_bytes())
        return TroubleNote(readable(text), float(at))
    except (OSError, ValueError, TypeError):
        return None
