"""Workbooks beside twenty simulated tablets: `python -m benchmarks.downloads`.

Target: 20 of 20 downloads in Chromium are workbooks, while the tablets refresh and tick.
"""

import io
import sys
import tempfile
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from playwright.sync_api import Error

import owbp
from benchmarks.tablet import Tablet
from owbp.day import current_date
from owbp.samples import SPARE_PARTS
from owbp.store import Database, publishing
from tests.browser.driver import Server, User, chromium

TABLETS = DOWNLOADS = 20


def gets_a_workbook(user: User) -> bool:
    try:
        return zipfile.is_zipfile(io.BytesIO(user.download("Excel")))
    except Error:
        return False


def main(folder: Path) -> bool:
    plan = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings)
    zones = plan.workday.zones
    publishing.publish(Database(folder / "owbp.sqlite3"), plan, current_date(plan.workday.settings))
    with Server(folder) as server, chromium() as browser, ThreadPoolExecutor(TABLETS) as pool:
        user, end = User(browser, f"{server.url}/published"), threading.Event()
        tablets = [Tablet(server.port, zones[n % len(zones)]) for n in range(TABLETS)]
        working = [pool.submit(tablet.work, n, end) for n, tablet in enumerate(tablets)]
        try:
            good = sum(gets_a_workbook(user) for _ in range(DOWNLOADS))
        finally:
            end.set()
        ticks = sum(len(each.result()) for each in working)
    print(f"{good} of {DOWNLOADS} downloads, beside {TABLETS} tablets that made {ticks} ticks")
    return good == DOWNLOADS


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
