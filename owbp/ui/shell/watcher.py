"""The inbox and the outbox have a process of their own, so that no export holds up a tick."""

import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from owbp.log import log
from owbp.resources import start_module
from owbp.store import default_path
from owbp.unattended import forget_watch, inbox_folder, note_round, outbox_folder, silent_for

CHECK_SECONDS = 1.0
RESTART_SECONDS = 30
HUNG_SECONDS = 600  # without a sign of life, after which the process is replaced
ENDED = "The watch over the inbox and the outbox has ended, and starts again in half a minute."


@contextmanager
def running() -> Iterator[None]:
    """Keep the process going, if there is a folder to watch. It also ends if this one is killed."""
    stop = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[stop], daemon=True)
    forget_watch(default_path())
    if inbox_folder() or outbox_folder():
        keeper.start()
    try:
        yield
    finally:
        stop.set()
        if keeper.is_alive():
            keeper.join(5)  # a process that waits for a drive may not even die
        forget_watch(default_path())


def _keep_running(stop: threading.Event) -> None:
    while not stop.is_set():
        note_round(default_path(), [], time.time())
        with suppress(OSError), start_module("owbp.unattended", subprocess.PIPE) as process:
            while process.poll() is None and not stop.wait(CHECK_SECONDS):
                if silent_for(default_path(), time.time()) > HUNG_SECONDS:
                    log.error("The watch over the inbox and the outbox hangs")
                    break
            process.kill()  # the database is safe against that, and the export is taken again
        if not stop.is_set():
            log.error("The watch over the inbox and the outbox has ended")
            note_round(default_path(), [ENDED], time.time())
        stop.wait(RESTART_SECONDS)
