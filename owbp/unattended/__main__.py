"""Watching the inbox and filling the outbox, for the dashboard, until standard input closes."""

import os
import signal
import threading
import time
from collections.abc import Callable
from functools import cache

from owbp.errors import InputError
from owbp.log import NAME, log, logging_to
from owbp.solver import warm_up
from owbp.store import Database, default_path
from owbp.unattended import Inbox, hand_back, inbox_folder, note_round

SECONDS = 0.5
refused: dict[str, str] = {}  # per folder, what keeps it from working
failed: dict[str, str] = {}  # likewise, where the fault is our own
database = cache(Database)


@cache
def _inbox() -> Inbox | None:
    folder = inbox_folder()
    return Inbox(database(), folder) if folder else None


def _look() -> bool:
    return bool((inbox := _inbox()) and inbox.look(time.time()))


def _guarded(name: str, step: Callable[[], object]) -> None:
    """A fault must not end the watch. One of our own stays in view until a step has done work."""
    try:
        if step():
            failed.pop(name, None)
        if refused.pop(name, None):
            log.info("The %s works again", name)
    except InputError as error:
        if refused.get(name) != str(error):
            log.exception("The %s does not work", name)
        refused[name] = str(error)
    except Exception:
        if name not in failed:
            log.exception("The %s failed", name)
        failed[name] = (
            f"Something went wrong with a file in the {name}. The published plan stays. The details"
            f" are in the log, {NAME} in the data folder."
        )


def _pipe_from_the_dashboard() -> int:
    """Standard input under another number.

    On Windows, loading BLAS waits for any read of standard input to end (numpy issue 24290).
    """
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    return pipe


def _end_with_the_dashboard(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(0)  # at once: the database is safe against that, and the export is taken again


def watch() -> None:
    pipe = _pipe_from_the_dashboard()
    threading.Thread(target=_end_with_the_dashboard, args=[pipe], daemon=True).start()
    if inbox_folder():
        threading.Thread(target=warm_up, daemon=True).start()
    while True:
        _guarded("inbox", _look)
        _guarded("outbox", lambda: hand_back(database(), time.time()))
        said = [*filter(None, [refused.get("inbox")]), *failed.values()]  # the outbox notes its own
        note_round(default_path(), said, time.time())
        time.sleep(SECONDS)


if __name__ == "__main__":
    for request in (signal.SIGINT, signal.SIGTERM):  # those are for the dashboard, which ends this
        signal.signal(request, signal.SIG_IGN)
    with logging_to(default_path().parent, errors_on_console=True):
        watch()
