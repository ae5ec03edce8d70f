"""A real server and a real Chromium, for the browser tests and the benchmarks."""

import copy
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect, sync_playwright

CHROMIUM = (
    os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
)
LAPTOP, TABLET = {"width": 1366, "height": 768}, {"width": 820, "height": 1180}
BUSY = Path(__file__).with_name("busy.js")
expect.set_options(timeout=30_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(url, is_alive):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(2400):
        try:
            return direct.open(url, timeout=5).close()
        except OSError:
            assert is_alive(), "the server stopped"
            time.sleep(0.05)
    raise TimeoutError(url)


class Server:
    """`owbp dashboard`, run in a folder of its own."""

    def __init__(self, folder, *flags, env=None):
        self.port, self.folder, self.flags = free_port(), folder, flags
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = {**os.environ, "OWBP_DATA_DIR": str(folder), **(env or {})}

    @property
    def all_flags(self):
        return ["--server.port", str(self.port), "--server.headless", "true", *self.flags]

    def __enter__(self):
        command = [sys.executable, "-m", "owbp", "dashboard", *self.all_flags]
        self.process = subprocess.Popen(command, cwd=self.folder, env=self.env)
        wait_for(f"{self.url}/_stcore/health", lambda: self.process.poll() is None)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.__exit__()
        self.__enter__()


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        only_here = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        flags = [*quiet, only_here, *flags]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


def new_page(browser, size=LAPTOP, time_zone=None):
    """With cookies and a cache of its own."""
    context = browser.new_context(
        viewport=size, timezone_id=time_zone, has_touch=size == TABLET, reduced_motion="reduce"
    )
    context.add_init_script(path=BUSY)
    return context.new_page()


class User:
    """One person at one browser. Requests to other hosts fail, and are noted in `outside`."""

    def __init__(self, browser, url, size=LAPTOP, time_zone=None, *, page=None):
        self.page = page or new_page(browser, size, time_zone)
        self.outside = []
        self.page.on("request", self._note)
        self.open(url)

    def _note(self, request):
        if re.match(r"https?://(?!127\.0\.0\.1[:/])", request.url):
            self.outside.append(request.url)

    def open(self, url):
        self.page.goto(url)
        self.settle()

    def refresh(self):
        self.page.reload()
        self.settle()

    def leave(self):
        """Give up the page, with nothing of this user left in it."""
        for tab in self.page.context.pages:
            if tab is not self.page:
                tab.close()
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.goto("about:blank")
        self.page.mouse.move(0, 0)
        self.page.context.clear_cookies()
        self.page.remove_listener("request", self._note)
        return self.page

    def new_tab(self, url):
        tab = copy.copy(self)
        tab.page = self.page.context.new_page()
        tab.page.on("request", self._note)
        tab.open(url)
        return tab

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")

    def settle(self):
        """Wait until the script has run to its end and the page stands still.

        A fold that is still opening scrolls its content: a click misses, and an open list closes.
        """
        busy = self.page.evaluate("standsStill(120_000)")
        assert not busy, f"the page is still busy with {busy}"
        expect(self.main).not_to_contain_text("Something went wrong")

    def sees(self, text, timeout=30_000):
        expect(self.main).to_contain_text(text, timeout=timeout)

    def go(self, name):
        self.page.get_by_test_id("stSidebarNavLink").get_by_text(name, exact=True).click()
        expect(self.page.locator("h1")).to_have_text(name)
        self.settle()

    def button(self, label):
        return self.page.get_by_role("button", name=label).locator("visible=true").first

    def click(self, label):
        self.button(label).click()
        self.settle()

    def fill(self, label, value):
        field = self.page.locator(f'input[aria-label="{label}"]')
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        takes_several = box.evaluate("box => !!box.closest('.stMultiSelect')")
        self.page.get_by_role("option", name=option).first.click()
        if takes_several:  # its list stays open; in any other box, Escape would undo the choice
            self.page.keyboard.press("Escape")
        self.settle()

    def type_in_table(self, name, row, value, across=0.5, *, enter=True):
        """Tables are drawn on a canvas, so a cell is found by how far across it lies."""
        table = self.page.locator(f'[class*="st-key-{name}"] [data-testid="stDataFrame"]').first
        table.evaluate("table => table.scrollIntoView({block: 'center'})")
        cell = {"x": table.bounding_box()["width"] * across, "y": 52 + 35 * row}
        field = self.page.locator(".gdg-input")
        self.settle()
        for clicks in range(8):  # a click opens a cell only once the table has it selected
            table.click(position=cell, delay=50, force=clicks > 0)  # the editor may just have come
            self.settle()
            with suppress(BrowserTimeout):  # the first editor's script has to be loaded
                field.wait_for(timeout=1000 if clicks else 1)
            if field.count():
                break
        field.fill(value)
        self.settle()
        if enter:
            field.press("Enter")
            self.settle()

    def upload(self, *paths, number=0):
        with self.page.expect_response(lambda response: response.request.method == "PUT"):
            self.main.locator('input[type="file"]').nth(number).set_input_files(paths)
        self.settle()

    def download(self, label):
        with self.page.expect_download(timeout=60_000) as download:
            self.button(label).click()
        return download.value.path().read_bytes()

    def make_plan(self):
        """Go to Plan, which makes it. That may have to wait for the compiler."""
        if self.page.locator("h1").inner_text() != "Plan":
            self.go("Plan")
        self.sees("Click a bar for its checklist", timeout=240_000)
        expect(self.page.get_by_role("button", name="Cancel")).to_have_count(0, timeout=240_000)
        self.settle()

    def wait_for_what_if(self):
        """Until its picture is drawn, and nothing is being worked out any more."""
        expect(self.main.locator(".st-key-clock .point").first).to_be_attached(timeout=120_000)
        self.settle()
        expect(self.page.get_by_role("button", name="Cancel")).to_have_count(0, timeout=120_000)
        self.settle()

    def publish(self, label="Publish to the floor"):
        self.make_plan()
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Publish").first.click()
        self.click(label)
        self.sees("This is the published plan")

    def tab(self, label):
        self.page.get_by_role("tab", name=label).click()
        self.settle()

    def unfold(self, title):
        self.main.get_by_test_id("stExpander").get_by_text(title).first.click()
        self.settle()

    def bar(self, wave):
        """Where to click for that wave: the room above its stack in the plan's lower chart."""
        return (
            self.main.locator(".st-key-plan-chart .x2y2 .trace").nth(1).locator(".point").nth(wave)
        )
