"""Next week's crew on days that it has not seen: `python -m benchmarks.next_week`.

All data is made up.
"""

import sys
import time

import pandas as pd

from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from benchmarks.people import shifts_of
from owbp.runner import Runner
from owbp.service import USUAL_TARGET
from owbp.solver import warm_up
from owbp.staffing import Wishes, try_weeks, weeks_to_try

WEEKS, TRIED = 8, 3
MOST_SHORT = 0.5  # points below the target


def one_site(site: Site, way: str) -> pd.DataFrame:
    changes = {"No shifts": {}, "Three shifts": {"shifts": shifts_of(site)}}
    history = site.history(5 * WEEKS, **changes.get(way, {"pick_ahead": True}))
    began = time.perf_counter()
    days = pd.DataFrame(try_weeks(history, weeks_to_try(history)[-TRIED:], Wishes(), Runner()))
    return days.assign(way=way, site=site.name, seconds=(time.perf_counter() - began) / TRIED)


def summary(days: pd.DataFrame, by: str) -> pd.DataFrame:
    groups = days.groupby(by, sort=False)
    table = {
        "Days": groups.size(),
        "On time (%)": 100 - 100 * groups.late_trucks.sum() / groups.trucks.sum(),
        "Paid hours a day": groups.paid_hours.mean(),
        "Seconds a week": groups.seconds.mean().round().astype(int),
    }
    return pd.DataFrame(table).reset_index(names="")


if __name__ == "__main__":
    warm_up()
    ways = ("No shifts", "Three shifts", "No shifts, picking ahead")
    tried = pd.concat(one_site(site, way) for way in ways for site in SITES)
    print(markdown(pd.concat([summary(tried, "way"), summary(tried, "site")])))
    on_time = 100 - 100 * tried.late_trucks.sum() / tried.trucks.sum()
    sys.exit(int(on_time < USUAL_TARGET - MOST_SHORT))
