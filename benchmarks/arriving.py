"""Days whose orders are still arriving: `python -m benchmarks.arriving [DAYS PER SITE]`.

Each made-up site is replayed after five weeks of history. Then a replan with a year of history and
a replayed week are timed. With 0 days, only those two are run.
"""

import datetime as dt
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
import psutil

import owbp
from benchmarks.made_up_sites import FIRST_MONDAY, SITES, Site
from benchmarks.markdown import markdown
from owbp.forecast import read_history
from owbp.planning import problem_of
from owbp.replay import replay_days
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.samples import SPARE_PARTS
from owbp.solver import warm_up, warm_up_visits
from owbp.store import history, site
from owbp.store.database import Database
from tests.browser.driver import Server, User, chromium

EARLIER_DAYS = 25
TARGETS = {
    "Over the limit (%)": 12,
    "Extra visits (%)": 30,
    "Moves (%)": 15,
    "Morning off by (%)": 12,
}
ENOUGH = "High crew enough (%)"


def lived_through(made_up: Site, days: int) -> pd.DataFrame:
    past, rows = made_up.history(EARLIER_DAYS + days), []
    for day in replay_days(past, past.days[EARLIER_DAYS:], Runner(threads=1)):
        ours, rule, limit = (
            day.outcomes["plan"],
            day.outcomes["rule with hindsight"],
            day.limit.sum(),
        )
        shares = (
            ours.crew / limit - 1,
            ours.visits / day.order_sets - 1,
            day.put_off / day.announced,
            abs(day.foreseen.likely.sum() / ours.crew - 1),
            ours.crew <= day.foreseen.high.sum(),
            rule.crew / limit - 1,
            rule.visits / day.order_sets - 1,
        )
        names = [*TARGETS, ENOUGH, "Rule: over (%)", "Rule: visits (%)"]
        valid = ours.late == 0 and ours.docks <= problem_of(day.workday).docks
        figures = {name: 100.0 * share for name, share in zip(names, shares, strict=True)}
        rows.append({"Site": made_up.name, "Valid": valid, **figures})
    return pd.DataFrame(rows)


def quality(days: int) -> bool:
    with ProcessPoolExecutor(CORES) as pool:
        table = pd.concat(pool.map(lived_through, SITES, [days] * len(SITES)))
    means = table.drop(columns="Valid").groupby("Site", sort=False).mean()
    means.loc["All"] = means.mean()
    print(markdown(means.reset_index()))
    print(f"Valid days: {table.Valid.sum()} of {len(table)}")
    met = all(means.loc["All", name] <= target for name, target in TARGETS.items())
    return bool(met and table.Valid.all() and 85 <= means.loc["All", ENOUGH] <= 95)


def week() -> bool:
    past = SITES[0].history(EARLIER_DAYS + 5)
    began = time.perf_counter()
    replay_days(past, past.days[-5:], Runner())
    seconds = time.perf_counter() - began
    print(f"A replayed week of 70 trucks: {seconds:.0f} s (target 60)")
    return seconds < 60


def replan_in_the_dashboard(folder: Path) -> bool:
    """The site opened within the last hour, and its history is the year before."""
    now = dt.datetime.now()
    made_up = Site("", trucks=150, opens=now.hour)
    settings, days = made_up.settings(), 260
    last = made_up.day(days)
    late_by = pd.Timestamp(now.date()) - pd.Timestamp(FIRST_MONDAY + dt.timedelta(weeks=days // 5))

    def export(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(Entered=rows.Entered + late_by, Departure=rows.Departure + late_by)

    database = Database(folder / "owbp.sqlite3")
    site.save_settings(database, settings)
    for first in range(0, days, 20):
        rows = export(pd.concat(map(made_up.day, range(first, first + 20))))
        history.add(
            database, read_history([("past", rows.to_csv(index=False).encode())], settings).days
        )
    today = export(last)
    today[today.Entered <= now - dt.timedelta(minutes=30)].to_csv(folder / "first.csv", index=False)
    today[today.Entered <= now].to_csv(folder / "newer.csv", index=False)

    with Server(folder) as server, chromium() as browser:
        user = User(browser, server.url)
        user.upload(folder / "first.csv")
        user.publish()
        user.go("Status")
        user.tab("Replan")
        user.upload(folder / "newer.csv")
        began = time.perf_counter()
        user.button("Replan from now").click()
        user.page.get_by_text("nine days of ten").wait_for()
        seconds = time.perf_counter() - began
        megabytes = psutil.Process(server.process.pid).memory_info().rss / 2**20
    peer = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings).seconds
    print(f"A replan of 150 trucks with a year of history: {seconds:.1f} s (target 5),")
    print(
        f"  {seconds / peer:.1f} times the search on the spare-parts sample; server {megabytes:.0f}"
        " MB"
        " (target 600)"
    )
    return seconds < 5 and megabytes < 600


if __name__ == "__main__":
    per_site = int(sys.argv[1]) if sys.argv[1:] else 26
    warm_up()
    warm_up_visits()
    with tempfile.TemporaryDirectory() as scratch:
        met = [not per_site or quality(per_site), week(), replan_in_the_dashboard(Path(scratch))]
    sys.exit(not all(met))
