"""A server for the tests that are not about starting one."""

import multiprocessing
import socket
import sys
from collections import deque
from contextlib import suppress
from importlib import import_module
from types import ModuleType

import pytest

from tests.browser.driver import Server, wait_for

PRELOADED = "tests.browser.preloaded"
CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()


def _serve(*given):
    import_module(PRELOADED).serve(*given)


class QuickServer(Server):
    """It is forked from a process that has imported the packages and loaded the kernels."""

    ports_used, ports_to_reuse = deque(), deque()

    def __init__(self, *given, **named):
        super().__init__(*given, **named)
        with suppress(IndexError, OSError):  # browsers have an old address's scripts in their cache
            port = self.ports_to_reuse.popleft()
            socket.create_server(("127.0.0.1", port)).close()
            self.port, self.url = port, f"http://127.0.0.1:{port}"

    @classmethod
    def reuse_ports(cls):
        """Once no tab is left that would connect to the next server."""
        cls.ports_to_reuse.extendleft(reversed(cls.ports_used))
        cls.ports_used.clear()

    def __enter__(self):
        context = multiprocessing.get_context("forkserver" if CAN_FORK else "spawn")
        context.set_forkserver_preload([PRELOADED])
        self.process = context.Process(target=_serve, args=[self.folder, self.env, self.all_flags])
        # A new process first runs the main module again, and an AppTest leaves its page as that.
        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(sys.modules, "__main__", ModuleType("__main__"))
            self.process.start()
        wait_for(f"{self.url}/_stcore/health", self.process.is_alive)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.join()
        self.ports_used.append(self.port)
