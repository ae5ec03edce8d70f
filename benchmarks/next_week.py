"""How often next week's crew is enough on days it has not seen: `python -m benchmarks.next_week`.

All data is made up.
"""

import sys
import time

import pandas as pd

from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from benchmarks.people import shifts_of
from owbp.runner import Runner
from owbp.solver import warm_up
from owbp.staffing import try_weeks, weeks_to_try

WEEKS, TRIED = 8, 3
LEAST_SAFE = 0.85


def one_site(site: Site, way: str) -> pd.DataFrame:
    changes = {"No shifts": {}, "Three shifts": {"shifts": shifts_of(site)}}
    history = site.history(5 * WEEKS, **changes.get(way, {"pick_ahead": True}))
    began = time.perf_counter()
    days = pd.DataFrame(try_weeks(history, weeks_to_try(history)[-TRIED:], Runner()))
    return days.assign(way=way, site=site.name, seconds=(time.perf_counter() - began) / TRIED)


def summary(days: pd.DataFrame, by: str) -> pd.DataFrame:
    groups = days.groupby(by, sort=False)
    more = groups.safe_hours.sum() / groups.likely_hours.sum() - 1
    table = {
        "Days": groups.size(),
        "Likely was enough": groups.likely_was_enough.sum(),
        "Safe was enough": groups.safe_was_enough.sum(),
        "Safe's hours over likely's": more.map("{:.0%}".format),
        "Seconds a week": groups.seconds.mean().round().astype(int),
    }
    return pd.DataFrame(table).reset_index(names="")


if __name__ == "__main__":
    warm_up()
    ways = ("No shifts", "Three shifts", "No shifts, picking ahead")
    tried = pd.concat(one_site(site, way) for way in ways for site in SITES)
    print(markdown(pd.concat([summary(tried, "way"), summary(tried, "site")])))
    sys.exit(int(tried.safe_was_enough.mean() < LEAST_SAFE))
