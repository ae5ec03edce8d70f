"""Days whose orders are still arriving: `python -m benchmarks.arriving [DAYS PER SITE]`.

Each made-up site is replayed after five weeks of history: our plans against the smallest crew,
and against next truck first with the crew that
the morning's plan names for 98% on time. Then a replan with a year of history and a
replayed week are timed. With 0 days, only those two are run.
"""

import datetime as dt
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import owbp
from benchmarks.hourly_plans import PlannedDay, planned_day
from benchmarks.made_up_sites import FIRST_MONDAY, SITES, Site
from benchmarks.markdown import markdown
from owbp.forecast import read_history
from owbp.planning import problem_of
from owbp.replay import Crew, replay_days
from owbp.reports import replay as report
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.samples import SPARE_PARTS
from owbp.solver import Floats, fractional_limit, warm_up, warm_up_visits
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


def limit(day: PlannedDay) -> Floats:
    """Per zone, the pickers that no plan in waves beats: with every order known, and cut freely."""
    lots, minutes = day.lots, day.workday.day.working_minutes
    in_time = replace(lots, earliest=np.minimum(lots.earliest, lots.latest))
    return fractional_limit(in_time, np.where(minutes > 0, minutes, 1e-3), bool)


def against_the_limit(day: PlannedDay) -> dict[str, object]:
    lots, wave = day.lots, np.minimum(day.wave, day.lots.latest)
    crew = (lots.work_loads(wave) / day.workday.day.picking_minutes).max(axis=1).sum()
    shares = (
        crew / limit(day).sum() - 1,
        len(set(zip(lots.truck, lots.zone, wave, strict=True))) / day.order_sets - 1,
        day.put_off / day.announced,
        abs(day.foreseen.likely.sum() / crew - 1),
        crew <= day.foreseen.high.sum(),
    )
    in_docks = lots.dock_use(wave).max() <= problem_of(day.workday).docks
    figures = {name: 100.0 * share for name, share in zip([*TARGETS, ENOUGH], shares, strict=True)}
    return {"Valid": (wave == day.wave).all() and in_docks, **figures}


def lived_through(made_up: Site, days: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per day against the limit, and one for the site against next truck first."""
    past = made_up.history(EARLIER_DAYS + days)
    replayed = replay_days(past, past.days[EARLIER_DAYS:], Crew(), Runner(threads=1))
    against_the_rule = {
        "Site": made_up.name,
        "Pickers": np.mean([day.pickers.sum() for day in replayed]),
        "Trucks": report.trucks(replayed),
        "Expected late": (1 - report.foreseen(replayed)) * report.trucks(replayed),
        "Late": report.late(replayed, "ours"),
        "Rule: late": report.late(replayed, "rule"),
        "Without docks": report.late_without_docks(replayed),
        "Fewer late": report.winner(replayed) or "tie",
        "Extra visits": report.extra_visits(replayed, "ours"),
        "Rule: extra visits": report.extra_visits(replayed, "rule"),
    }
    planned = (planned_day(day, past) for day in past.days[EARLIER_DAYS:])
    rows = [{"Site": made_up.name, **against_the_limit(day)} for day in planned]
    return pd.DataFrame(rows), pd.DataFrame([against_the_rule])


def quality(days: int) -> bool:
    with ProcessPoolExecutor(CORES) as pool:
        sites = pool.map(lived_through, SITES, [days] * len(SITES))
        table, same_crew = map(pd.concat, zip(*sites, strict=True))
    means = table.drop(columns="Valid").groupby("Site", sort=False).mean()
    means.loc["All"] = means.mean()
    print(markdown(means.reset_index()))
    print(f"Valid days: {table.Valid.sum()} of {len(table)}")
    print(markdown(same_crew))
    met = all(means.loc["All", name] <= target for name, target in TARGETS.items())
    met &= not (same_crew["Fewer late"] == "rule").any()
    return bool(met and table.Valid.all() and 85 <= means.loc["All", ENOUGH] <= 95)


def week() -> bool:
    past = SITES[0].history(EARLIER_DAYS + 5)
    began = time.perf_counter()
    replay_days(past, past.days[-5:], Crew(), Runner())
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
        user.page.get_by_text("Proposed changes").wait_for()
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
