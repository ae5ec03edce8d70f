"""Use the plan screen on the spare-parts sample in Chromium: `python -m benchmarks.dashboard`.

Three users in turn upload it, try docks and targets, open waves and download the workbook.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil

import owbp
from owbp.samples import SPARE_PARTS
from owbp.store import Database, site
from tests.browser.driver import Server, User, chromium

UPLOAD, TWEAK, CLICK = "Upload to charts", "Dock count to new charts", "Bar to its checklist"
TARGET, CHEAPEST = "Target to new charts", "The same, for the fewest pickers"
TARGETS = {UPLOAD: 4.0, TWEAK: 1.5, CLICK: 0.5, TARGET: 2.0, CHEAPEST: 2.0}
MOST_MB = 600
DOCKS = (28, 26, 25, 24, 27, 34)
PERCENTS = (98, 90, 99.5)  # each takes another crew than the one before
WAVES = (9, 3, 14, 6)
READING_SECONDS = 3  # between two actions

CHART = "document.querySelector('.st-key-plan-chart .js-plotly-plot')"
DRAWN = f"{CHART}?.querySelector('.x2y2 .point') && {CHART}.data !== window.drawn"
ANSWER = "document.querySelector('.tiles')?.innerText"
HEADING = "document.querySelector('.checklist h3')?.innerText"


def timed(user: User, action: Callable[[], object], until: str) -> float:
    """The seconds from an action until this JavaScript is true."""
    user.page.wait_for_timeout(1000 * READING_SECONDS)
    user.page.evaluate(f"window.drawn = {CHART}?.data")
    began = time.perf_counter()
    action()
    user.page.wait_for_function(until, polling=20, timeout=60_000)
    return time.perf_counter() - began


def use(user: User, seconds: dict[str, list[float]]) -> None:
    upload = partial(user.main.locator('input[type="file"]').set_input_files, SPARE_PARTS.orders)
    seconds[UPLOAD].append(timed(user, upload, DRAWN))
    field = user.page.locator('input[aria-label="Docks"]')
    for docks in DOCKS:
        field.fill(str(docks))
        until = f"{ANSWER}.includes('of {docks} docks') && {DRAWN}"
        seconds[TWEAK].append(timed(user, partial(field.press, "Enter"), until))
    for wave in WAVES:
        click = partial(user.bar(wave).click, force=True)
        seconds[CLICK].append(timed(user, click, f"{HEADING}.includes('{6 + wave:02}:00–')"))
    user.download("Excel")
    _targets(user, seconds[TARGET])
    user.page.get_by_role("radio", name="Fewest pickers").click()
    user.make_plan()
    _targets(user, seconds[CHEAPEST])


def _targets(user: User, seconds: list[float]) -> None:
    user.page.locator(".st-key-open-target button").click()
    field = user.page.locator('input[aria-label="Trucks on time (%)"]')
    for percent in PERCENTS:
        user.page.evaluate(f"window.answer = {ANSWER}")
        field.fill(str(percent))
        until = f"{ANSWER} !== window.answer && {DRAWN}"
        seconds.append(timed(user, partial(field.press, "Enter"), until))
    user.page.keyboard.press("Escape")


def main() -> bool:
    owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings)  # fills the cache
    seconds: dict[str, list[float]] = {name: [] for name in TARGETS}
    memory = []
    with tempfile.TemporaryDirectory() as folder:
        site.save_settings(Database(Path(folder) / "owbp.sqlite3"), SPARE_PARTS.settings)
        with Server(folder) as server, chromium() as browser:
            for _ in range(3):
                use(User(browser, server.url), seconds)
                memory.append(psutil.Process(server.process.pid).memory_info().rss / 2**20)
    peer = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings, method="paper").seconds
    for name, times in seconds.items():
        median = statistics.median(times)
        print(
            f"{name}: median {median:.2f} s, slowest of {len(times)} {max(times):.2f} s"
            f" (target {TARGETS[name]:g}); {median / peer:.2f} times the peer"
        )
    print(f"The peer, the paper's search alone: {peer:.1f} s")
    print(f"Server with three users: {max(memory):.0f} MB (target {MOST_MB})")
    quick = all(statistics.median(seconds[name]) <= most for name, most in TARGETS.items())
    return quick and max(memory) < MOST_MB


if __name__ == "__main__":
    sys.exit(not main())
