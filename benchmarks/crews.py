"""Crews for a target, and plans for a crew, against whole pickers: `python -m benchmarks.crews`.

The pickers of `tests/service/oracle.py` work through each plan's release list. The sites are made
up.
"""

import itertools
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import pandas as pd

import owbp
from benchmarks.made_up_sites import SITES, ZONES, Site
from benchmarks.markdown import markdown
from owbp.reports.release import release_csv
from owbp.resources import CORES
from tests.service.oracle import on_time

DAYS, UNSEEN = 3, 40  # the latter is added to each site's seed
CASES = (98, (0.09, 0.3)), (95, (0.15, 0.5)), (99, (0.05, 0.2))  # the target and the spreads
AT_MOST = {"Short": 0.3, "Off": 0.7, "Over (%)": 4, "Behind the rule": 0.4}
Crew = dict[str, int]
Spreads = tuple[float, float]


def _planned(site: Site, rows: pd.DataFrame, spreads: Spreads, **more: object) -> owbp.Plan:
    settings = site.settings(variation=dict(zip(("day", "order"), spreads, strict=True)), **more)
    return owbp.plan(rows.to_csv(index=False).encode(), settings)


def _judge(
    site: Site, rows: pd.DataFrame, listed: bytes, spreads: Spreads, *, by_truck: bool = False
) -> Callable[[Crew], float]:
    """The percent of trucks that a crew gets away on that list."""
    opens = rows.Departure.min() - pd.Timedelta(hours=site.opens + 1)
    opens = opens.normalize() + pd.Timedelta(hours=site.opens)
    paces, pause = {zone: pace for zone, (_, pace) in ZONES.items()}, (60 * (site.hours // 3), 30)
    return lambda crew: 100 * on_time(rows, listed, crew, paces, opens, pause, spreads, by_truck)


def _fewest(judge: Callable[[Crew], float], crew: Crew, target: float) -> Crew:
    """From a picker fewer in every zone, add the one who helps most until the target is met."""
    crew = {zone: max(pickers - 1, 1) for zone, pickers in crew.items()}
    for _ in range(3 * len(crew)):
        if judge(crew) >= target:
            break
        crew = max((crew | {zone: crew[zone] + 1} for zone in crew), key=judge)
    return crew


def judged(site: Site, day: int, target: float, spreads: Spreads, goal: str) -> dict[str, float]:
    """What a plan says of the crew for a target, against what the pickers get."""
    plan = _planned(site, rows := site.day(day), spreads, on_time=target, goal=goal)
    (crew,), said = plan.to_dict()["service"]["pickers"].values(), 100 * plan.service.on_time
    judge = _judge(site, rows, release_csv(plan), spreads)
    found, fewest = judge(crew), sum(_fewest(judge, crew, target).values())
    over = 100 * (sum(crew.values()) / fewest - 1)
    return {
        "Said": said,
        "Short": max(target - found, 0),
        "Off": abs(said - found),
        "Over (%)": over,
    }


def behind_the_rule(site: Site, day: int, target: float, spreads: Spreads) -> float:
    """In points, without docks, and with the fewest pickers who reach the target by the rule."""
    rows = site.day(day)
    early = _planned(site, rows, spreads, docks=None, on_time=target)
    listed = release_csv(early.baseline("release"))
    rule = _judge(site, rows, listed, spreads, by_truck=True)
    (crew,) = early.to_dict()["service"]["pickers"].values()
    crew = _fewest(rule, crew, target)
    shift = {"name": "Day", "start": site.clock(0), "end": site.clock(site.hours), "pickers": crew}
    plan = _planned(site, rows, spreads, docks=None, shifts=[shift], fit_to_roster=True)
    return rule(crew) - _judge(site, rows, release_csv(plan), spreads)(crew)


def one_day(site: Site, day: int, case: tuple[float, Spreads]) -> dict[str, object]:
    site, goal = site._replace(seed=site.seed + UNSEEN), ("crew", "range")[day % 2]
    behind = behind_the_rule(site, day, *case)
    return {"Site": site.name, **judged(site, day, *case, goal), "Behind the rule": behind}


if __name__ == "__main__":
    with ProcessPoolExecutor(CORES) as pool:
        days = zip(*itertools.product(SITES, range(DAYS), CASES), strict=True)
        means = pd.DataFrame(pool.map(one_day, *days)).groupby("Site", sort=False).mean()
    means.loc["All"] = means.mean()
    print(markdown(means.round(2).astype(str).reset_index()))
    sys.exit(not all(means.loc["All", name] <= most for name, most in AT_MOST.items()))
