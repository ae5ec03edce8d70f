"""Twenty tablets on loopback, and a replan: `python -m benchmarks.shift`.

Targets: ticks confirmed within a second (95th percentile) while a solve runs, and a replan in
under 2 s.

Twenty browsers would take the cores from the server. So one tablet and the planner are Chromium,
and nineteen tablets speak Streamlit's protocol: they refresh and tick as the page does.
"""

import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

import numpy as np

import owbp
from benchmarks.tablet import Tablet
from owbp.advice import Move, Scenario
from owbp.day import Timing, current_date
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.samples import SPARE_PARTS
from owbp.store import floor, publishing
from owbp.store.database import Database
from tests.browser.driver import TABLET, Server, User, chromium

TABLETS, SECONDS = 20, 40


def ticking(server: Server, zones: tuple[str, ...]) -> tuple[list[float], list[float]]:
    with chromium() as browser, ThreadPoolExecutor(TABLETS) as pool:
        planner = User(browser, server.url)
        planner.click(SPARE_PARTS.title)
        planner.go("Settings")
        planner.fill("Docks", 26)  # a day that HiGHS does not prove soon
        planner.make_plan()
        picker = User(browser, f"{server.url}/floor?zone={quote(zones[0])}", TABLET)
        tablets = [Tablet(server.port, zones[1 + n % (len(zones) - 1)]) for n in range(TABLETS - 1)]
        end, seen = threading.Event(), []
        working = [pool.submit(tablet.work, n, end) for n, tablet in enumerate(tablets)]
        try:
            planner.unfold("Could a better plan exist?")
            planner.button("Search two minutes longer").click()
            deadline = time.monotonic() + SECONDS
            while time.monotonic() < deadline:
                button = picker.main.locator('[class*="st-key-set-"] button').first
                other = "Tick" if "Done" in button.inner_text() else "Done"
                began = time.perf_counter()
                button.dispatch_event("click")
                button.get_by_text(other).wait_for()
                seen.append(time.perf_counter() - began)
                time.sleep(1)
            planner.sees("Searching for a better plan")  # the solve ran throughout
        finally:
            end.set()
        return [wait for each in working for wait in each.result()], seen


def main(folder: Path) -> bool:
    plan = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings)
    workday = plan.workday
    delayed = Scenario(
        docks=32, moves=(Move(trucks=tuple(workday.truck_labels[70:75]), departure=60),)
    )
    began = time.perf_counter()
    timing, previous = Timing(*[workday.day.moment("09:30")] * 2), PreviousPlan.of(plan)
    propose(PlanRequest(workday, timing, previous, StartedWaves.ALL_DONE, change=delayed))
    seconds = time.perf_counter() - began
    print(
        f"A replan at 09:30: {seconds:.1f} s (target 2), as long as"
        f" {seconds / plan.seconds:.1f} plans"
    )

    date = current_date(workday.settings)
    database = Database(folder / "owbp.sqlite3")
    published = publishing.publish(database, plan, date)
    overdue = published.plan.workday.sets.assign(key=published.set_keys)[
        floor.status(database, published).overdue
    ]
    floor.tick(database, date, dict(zip(overdue.key, overdue.lines, strict=True)), done=True, now=1)
    with Server(folder) as server:
        waits, seen = ticking(server, workday.zones)
    for name, times in (("nineteen tablets", waits), ("Chromium", seen)):
        median, slow = np.percentile(times, [50, 95])
        print(
            f"{len(times)} ticks on {name}: median {median:.2f} s, 95th percentile {slow:.2f} s"
            " (target 1)"
        )
    return seconds < 2 and all(np.percentile(times, 95) < 1 for times in (waits, seen))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
