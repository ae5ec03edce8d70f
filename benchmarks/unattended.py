"""A site that has run from its inbox for a year: `python -m benchmarks.unattended`.

Targets: an export of 20,000 rows is on all 20 tablets within 15 s, while their ticks are confirmed
within a second (95th percentile); the year slows no page by half; the database is under 1 GB.

The year is made of copies of today's version, as many as are kept of 64 exports a day, each day
with a tick on every order set and one of 20 made-up days as its history.
"""

import datetime as dt
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import cycle, product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.made_up_sites import ZONES, Site
from benchmarks.tablet import Tablet
from owbp import unattended
from owbp.planning import Plan
from owbp.store import Database, deleting, history, plans, site
from owbp.store.exports import Export
from tests.browser.driver import Server, User, chromium

ROWS, TABLETS, EXPORTS, DAYS, VERSIONS = 20_000, 20, 4, 365, 64
OPENED = dt.datetime.now().replace(minute=0, second=0, microsecond=0) - dt.timedelta(hours=2)
SITE = Site("150 routes", 150, opens=OPENED.hour, orders=24)


def export(rows: int, plan: Plan | None = None) -> bytes:
    """A row per line. What the plan has in the two waves that have ended is picked."""
    day = SITE.day(DAYS)
    lines = day.loc[day.index.repeat(day.Lines)].drop(columns="Lines").head(rows)
    assert len(lines) == rows
    shift = pd.Timestamp(OPENED.date()) - (
        day.Departure.min() - pd.Timedelta(hours=SITE.opens)
    ).floor("D")
    lines = lines.assign(Departure=lines.Departure + shift, Entered=lines.Entered + shift)
    lines["Entered"] = lines.Entered.clip(upper=pd.Timestamp(OPENED) - pd.Timedelta(minutes=15))
    ended = {
        (order, plan.rows[order_set].zone)
        for order_set, orders in (plan.workday.progress.orders if plan else {}).items()
        for order in orders
        if plan and plan.wave[order_set] < 2
    }
    lines["Confirmed"] = [
        "x" * (cell in ended) for cell in zip(lines.Order, lines.Zone, strict=True)
    ]
    return lines.to_csv(index=False).encode()


def add_a_year(database: Database) -> None:
    today = plans.entries(database)[0]
    keys = plans.load(database, today).set_keys
    for back in range(1, DAYS + 1):
        date, seconds = str(today.date - dt.timedelta(back)), back * 86_400
        with database.writing() as connection:
            for version in range(VERSIONS if back <= deleting.ALL_VERSIONS_DAYS + 1 else 2):
                connection.execute(
                    """INSERT INTO plans SELECT NULL, ?, ?, opens - ?, closes - ?, published_at - ?,
                    '', document, 0, 1 FROM plans WHERE id = ?""",
                    [date, version + 1, seconds, seconds, seconds, today.id],
                )
            connection.executemany("INSERT INTO ticks VALUES (?, ?, 1, '')", product([date], keys))


def page_seconds(folder: Path) -> dict[str, float]:
    """The median of three visits to each page, after one to warm up."""
    with Server(folder) as server, chromium() as browser:
        user, seconds = User(browser, server.url), {}
        for page in ("floor", "status", "replan", "published"):
            visits = []
            for _ in range(4):
                began = time.perf_counter()
                user.open(f"{server.url}/{page}")
                visits.append(time.perf_counter() - began)
            seconds[page] = statistics.median(visits[1:])
        return seconds


def arrivals(folder: Path, plan: Plan) -> tuple[list[float], list[float]]:
    """Seconds from each export to the last tablet, and for each tick."""
    (inbox := folder / "in").mkdir()
    files, took = [export(ROWS - 300 * (EXPORTS - n), plan) for n in range(1, EXPORTS + 1)], []
    with (
        Server(folder, env={"OWBP_INBOX": str(inbox)}) as server,
        ThreadPoolExecutor(TABLETS) as pool,
    ):
        tablets = [Tablet(server.port, list(ZONES)[n % len(ZONES)]) for n in range(TABLETS)]
        end = threading.Event()
        working = [pool.submit(tablet.work, n, end) for n, tablet in enumerate(tablets)]
        try:
            for content in files:
                time.sleep(6)
                version, began = max(tablets[0].versions) + 1, time.monotonic()
                (inbox / "orders.csv").write_bytes(content)
                while time.monotonic() < began + 45 and any(
                    version not in t.versions for t in tablets
                ):
                    time.sleep(0.2)
                took.append(max(t.versions.get(version, np.inf) for t in tablets) - began)
        finally:
            end.set()
        return took, [wait for each in working for wait in each.result()]


def main(folder: Path) -> bool:
    database = Database(folder / "owbp.sqlite3")
    site.save_settings(database, SITE.settings(**{"columns.picked": "Confirmed", "docks": None}))
    dates = (OPENED.date() - dt.timedelta(back) for back in range(DAYS, 0, -1))
    days = zip(cycle(SITE.history(20).days), dates)
    history.add(database, (replace(day, date=date) for day, date in days))
    morning = Export("first", export(ROWS - 300 * EXPORTS), OPENED.timestamp() - 600)
    first = unattended.take(database, morning)
    assert first.published, first.report
    young = page_seconds(folder)
    add_a_year(database)
    old = page_seconds(folder)
    slowed = max(old[page] / young[page] for page in old)
    print("Seconds per page:", {page: f"{young[page]:.2f}, then {old[page]:.2f}" for page in old})
    megabytes = sum(file.stat().st_size for file in folder.glob("owbp.sqlite3*")) / 1e6
    print(
        f"After a year: {megabytes:.0f} MB (target 1,000), a page at most {slowed:.2f} times as"
        " slow"
    )

    took, waits = arrivals(folder, first.published.plan)
    slow = np.quantile(waits, 0.95, method="higher")
    print(
        f"From the export to the last tablet: {', '.join(f'{s:.1f}' for s in took)} s (target 15)"
    )
    print(
        f"{len(waits)} ticks: median {np.median(waits):.2f} s, 95th percentile {slow:.2f} s"
        " (target 1)"
    )
    print(f"{np.isinf(waits).sum()} of them were refused or not shown")
    return bool(max(took) < 15 and slow < 1 and megabytes < 1000 and slowed < 1.5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
