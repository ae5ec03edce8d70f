"""The inbox and the outbox have a process of their own, so that no export holds up a tick."""

import json
import subprocess
import threading
from contextlib import suppress

from owbp.log import log
from owbp.resources import start_module
from owbp.unattended import inbox_folder, outbox_folder

RESTART_SECONDS = 30
troubles: dict[str, str] = {}  # what keeps the inbox or the outbox from working


def start() -> threading.Event:
    """The process ends with this one. Setting the event keeps it from being started again."""
    stop = threading.Event()
    if inbox_folder() or outbox_folder():
        threading.Thread(target=_keep_running, args=[stop], daemon=True).start()
    return stop


def _keep_running(stop: threading.Event) -> None:
    global troubles
    while not stop.is_set():
        with suppress(OSError), start_module("owbp.unattended", subprocess.PIPE) as process:
            for line in process.stdout or ():
                with suppress(ValueError):
                    troubles = json.loads(line)
        if not stop.is_set():
            log.error("The watch over the inbox and the outbox has ended")
            troubles = {"inbox": "The watch over it has ended, and starts again in half a minute."}
        stop.wait(RESTART_SECONDS)
