"""A tablet on the Floor page, as a client that speaks Streamlit's protocol."""

import random
import re
import threading
import time
from contextlib import ExitStack
from urllib.parse import quote

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Origin

from owbp.ui.shift.floor_view import REFRESH_SECONDS

SECONDS_PER_TICK = 6


class Tablet:
    def __init__(self, port: int, zone: str) -> None:
        self.closing = ExitStack()
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        self.socket = self.closing.enter_context(
            connect(address, origin=Origin(f"http://127.0.0.1:{port}"), proxy=None, max_size=None)
        )
        self.query, self.page, self.fragment = f"zone={quote(zone)}", "", ""
        self.buttons: list[str] = []
        self.versions: dict[int, float] = {}  # when it first showed each
        self.run()

    def run(self, press: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.page_script_hash = "floor", self.page
        state.query_string, state.fragment_id = self.query, self.fragment
        state.is_auto_rerun = bool(self.fragment and not press)
        if press:
            state.widget_states.widgets.add(id=press, trigger_value=True)
        self.socket.send(message.SerializeToString())
        self.buttons = []
        while True:
            reply = ForwardMsg.FromString(self.socket.recv(60, decode=False))
            if reply.HasField("script_finished"):
                if reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return
                self.buttons = []
            element = reply.delta.new_element
            self.page = reply.navigation.page_script_hash or self.page
            self.fragment = reply.auto_rerun.fragment_id or self.fragment
            if "tick-" in element.button.id and not element.button.disabled:
                self.buttons.append(element.button.id)
            if shown := re.search(r"version (\d+), published", element.html.body):
                self.versions.setdefault(int(shown[1]), time.monotonic())

    def work(self, seed: int, end: threading.Event) -> list[float]:
        """Seconds from each tap until the page shows it; infinite if it does not."""
        chance, waits = random.Random(seed), []
        due = time.monotonic() + chance.uniform(0, REFRESH_SECONDS)
        while not end.wait(max(due - time.monotonic(), 0)):
            due += REFRESH_SECONDS
            self.run()
            if self.buttons and chance.random() < REFRESH_SECONDS / SECONDS_PER_TICK:
                pressed, began = chance.choice(self.buttons), time.perf_counter()
                self.run(pressed)
                shown = self.buttons and pressed not in self.buttons
                waits.append(time.perf_counter() - began if shown else np.inf)
        self.closing.close()
        return waits
