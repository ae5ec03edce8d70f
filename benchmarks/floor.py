"""Days on a floor that is left alone: `python -m benchmarks.floor [DAYS PER SITE]`.

Whole pickers, whose pace varies, pick only what the release list gives them. Every half hour an
export with their confirmations is taken, and nobody answers a question. The peer is the same crew
picking for the next truck first. Each day is run again with one slow zone.
"""

import math
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.arriving import limit
from benchmarks.hourly_plans import planned_day
from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from benchmarks.pickers import MINUTE, Pickers
from owbp import Settings, unattended
from owbp.clock import EPOCH
from owbp.day import unix_time
from owbp.reports.release import release_table
from owbp.reports.status import status_dict
from owbp.resources import CORES
from owbp.solver import warm_up, warm_up_visits
from owbp.store import Database, floor, history, plans
from owbp.store.exports import Export

EARLIER_DAYS, EXPORT_MINUTES = 25, 30
SPARE = 1.1  # the crew, over the fewest pickers with which the day could have been done
VERY_LATE, OVERTIME = 10, 240  # minutes
AT_MOST = {"Late (%)": 0.6, "Extra visits (%)": 20, "Exports that waited": 0, "Put off": 0}
SLOW = 1.3  # times the usual minutes
FORESEEN = 70  # percent of the very late trucks


def left_alone(pickers: Pickers, database: Database, settings: Settings) -> dict[str, float]:
    """Run the day by the release list."""
    tasks, released = pickers.tasks, pd.Series(np.inf, pickers.tasks.index)
    waited, put_off, warned = 0, 0, set()
    for minute in range(0, pickers.minutes, EXPORT_MINUTES):
        now = unix_time(settings, (pickers.opens + minute * MINUTE - EPOCH).total_seconds())
        export = Export("orders.csv", pickers.export(minute), now)
        taken = unattended.take(database, export, settings, threads=1)
        waited += taken.outcome not in ("taken", "repeat")
        if entry := plans.current(database, now):
            published = plans.load(database, entry)
            rows = release_table(published.plan, settings.release, entry.version)
            times = (pd.to_datetime(rows.Release) - pickers.opens) / MINUTE
            listed = times.groupby([rows.Order, rows.Zone]).min()
            newer = listed.reindex(pd.MultiIndex.from_frame(tasks[["Order", "Zone"]])).to_numpy()
            put_off += int(((released < minute) & ~(newer <= released)).sum())
            released[:] = np.nan_to_num(newer, nan=np.inf)
            said = status_dict(published, floor.status(database, published, now), now)["trucks"]
            in_an_hour = set(tasks.Truck[tasks.leaves == minute + 60])
            warned |= in_an_hour & {truck["truck"] for truck in said if truck["minutes_late"]}
        queue = tasks.assign(released=released).sort_values(["released", "leaves"], kind="stable")
        pickers.pick(queue.released, minute, minute + EXPORT_MINUTES)
    pickers.pick(queue.released, pickers.minutes, pickers.minutes + OVERTIME)
    very_late = pickers.lateness.index[pickers.lateness > VERY_LATE]
    return pickers.figures() | {
        "Exports that waited": waited,
        "Put off": put_off,
        "Very late": len(very_late),
        "Foreseen": len(warned.intersection(very_late)),
        "Named": len(warned),
        "Named, but on time": len(warned.difference(pickers.lateness.index[pickers.lateness > 0])),
    }


def next_truck_first(pickers: Pickers, docks: int) -> dict[str, float]:
    """Trucks get a dock in order of departure, as soon as one is free."""
    tasks = pickers.tasks.sort_values(["leaves", "Truck", "entered"])
    leaves = tasks.groupby("Truck", sort=False).leaves.first()
    docked = leaves.shift(docks, fill_value=0)
    pickers.pick(np.maximum(tasks.entered, tasks.Truck.map(docked)), 0, pickers.minutes)
    return pickers.figures()


def one_day(made_up: Site, number: int, slowest: float) -> dict[str, object]:
    past = made_up.history(number + 1)
    planned = planned_day(past.days[-1], past)
    limits = zip(planned.workday.zones, limit(planned), strict=True)
    crew = {zone: math.ceil(SPARE * least) for zone, least in limits}
    hours = {"start": made_up.clock(0), "end": made_up.clock(made_up.hours)}
    settings = made_up.settings(
        columns={"picked": "Confirmed", "picker": "Picker"},
        release={"time_format": "%Y-%m-%d %H:%M"},
        shifts=[{"name": "Day", **hours, "pickers": crew}],
        fit_to_roster=True,
    )

    def pickers() -> Pickers:
        random = np.random.default_rng([made_up.seed, number])
        return Pickers(made_up.day(number), planned.workday, crew, random, slowest)

    with tempfile.TemporaryDirectory() as scratch:
        database = Database(Path(scratch, "owbp.sqlite3"))
        history.add(database, past.days[:-1])
        ours = left_alone(pickers(), database, settings)
    rule = next_truck_first(pickers(), settings.docks or sys.maxsize)
    return {
        "Site": made_up.name,
        **ours,
        **{f"Rule: {name.lower()}": x for name, x in rule.items()},
    }


def _run(days: int, slowest: float) -> tuple[pd.Series, bool]:
    """Print and return the means, and whether enough of the very late trucks were foreseen."""
    cases = [(made_up, EARLIER_DAYS + n, slowest) for made_up in SITES for n in range(days)]
    with ProcessPoolExecutor(CORES) as pool:
        table = pd.DataFrame(pool.map(one_day, *zip(*cases, strict=True)))
    counts = ("Very late", "Foreseen", "Named", "Named, but on time")
    very_late, foreseen, named, in_vain = (table.pop(name).sum() for name in counts)
    means = table.groupby("Site", sort=False).mean()
    means.loc["All"] = means.mean()
    print(markdown(means.reset_index()))
    print(f"Foreseen an hour ahead: {foreseen} of {very_late} trucks over {VERY_LATE} minutes late")
    print(f"Of the {named} that were named then, {in_vain} were on time.", flush=True)
    return means.loc["All"], bool(100 * foreseen >= FORESEEN * very_late)


def main(days: int) -> bool:
    means, is_foreseen = _run(days, 1)
    print(f"\nWith one zone {SLOW - 1:.0%} slower:")
    _, is_foreseen_if_slow = _run(days, SLOW)
    met = all(means[name] <= target for name, target in AT_MOST.items())
    return met and is_foreseen and is_foreseen_if_slow


if __name__ == "__main__":
    warm_up()
    warm_up_visits()
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 3))
