"""The server's own thread: it takes exports from the inbox, and fills the outbox."""

import threading
import time
from collections.abc import Callable

from owbp.errors import InputError
from owbp.log import NAME, log
from owbp.ui.shell import stored
from owbp.unattended import Inbox, hand_back, inbox_folder, outbox_folder

SECONDS = 1
troubles: dict[str, str] = {}  # what keeps the inbox or the outbox from working


def start() -> threading.Event:
    """Setting the event stops it."""
    stop = threading.Event()
    if inbox_folder() or outbox_folder():
        threading.Thread(target=_watch, args=[stop], daemon=True).start()
    return stop


def _watch(stop: threading.Event) -> None:
    inboxes: list[Inbox] = []

    def look() -> bool:
        if folder := inbox_folder():
            inboxes[:] = inboxes or [Inbox(stored.database(), folder)]
            return bool(inboxes[0].look(time.time()))
        return False

    while not stop.wait(SECONDS):
        _guarded("inbox", look)
        _guarded("outbox", lambda: hand_back(stored.database(), time.time()))


def _guarded(name: str, step: Callable[[], object]) -> None:
    """A fault must not end the thread. One of our own stays in view until a step has done work."""
    try:
        if step():
            troubles.pop(f"{name} failed", None)
        if troubles.pop(name, None):
            log.info("The %s works again", name)
    except InputError as error:
        if troubles.get(name) != str(error):
            log.exception("The %s does not work", name)
        troubles[name] = str(error)
    except Exception:
        if f"{name} failed" not in troubles:
            log.exception("The %s failed", name)
        troubles[f"{name} failed"] = (
            f"Something went wrong with a file in the {name}. The published plan stays. The details"
            f" are in the log, {NAME} in the data folder."
        )
