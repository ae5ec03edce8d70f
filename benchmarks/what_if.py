"""What-ifs and the price list: `python -m benchmarks.what_if [exact]`. All data is made up.

Targets on two cores, for 20 days of 70 trucks: one what-if in 1 s on one day and in 10 s on all,
the price list in 60 s and 800 MB, and advice on ten times the trucks in 12 times as long.
With `exact`, the prices of small days are held against HiGHS instead.
"""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pandas as pd

from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from benchmarks.measure import measure
from benchmarks.people import shifts_of
from owbp.advice import Days, WhatIf, compare, find_savings, price_list
from owbp.day import Workday
from owbp.forecast import History
from owbp.planning import problem_of
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.solver import warm_up, warm_up_squeezing
from owbp.solver.crews.relaxation import CrewModel

KINDS: dict[str, dict[str, object]] = {
    "One shift": {},
    "Three shifts": {"shifts": shifts_of(SITES[0])},
    "One shift, picking ahead": {"pick_ahead": True},
    "Three shifts, picking ahead": {"shifts": shifts_of(SITES[0]), "pick_ahead": True},
}
TARGETS = {"One day (s)": 1, "All days (s)": 10, "Price list (s)": 60, "Memory (MB)": 800}
HIGHS_SECONDS = 20


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def days_of(history: History, number: int) -> Days:
    return Days.of(history.days[-1].workday(history.settings), history if number > 1 else None)


def speeds(kind: str) -> dict[str, float]:
    """Each starts from days that are not planned yet. A what-if's time is the slowest of three."""
    warm_up()
    warm_up_squeezing()
    history = SITES[0].history(20, **KINDS[kind])
    truck = max(days_of(history, 1).timetable.values(), key=lambda t: t.lines * (t.room >= 60))
    asked = [*(WhatIf.moving(truck.label, cutoff=by) for by in (60, -60)), WhatIf(volume=1.4)]

    def answer(number: int, what_if: WhatIf) -> object:
        return compare(days_of(history, number), what_if, Runner()).means

    return {
        "One day (s)": max(seconds(partial(answer, 1, each)) for each in asked),
        "All days (s)": max(seconds(partial(answer, 20, each)) for each in asked),
        "Price list (s)": seconds(lambda: price_list(days_of(history, 20), Runner())),
    }


def speed() -> bool:
    runs = {kind: measure(speeds, kind) for kind in KINDS}
    rows = [{"Site": k, **run.result, "Memory (MB)": run.megabytes} for k, run in runs.items()]
    table = pd.DataFrame(rows)
    print(markdown(table), f"Targets: {TARGETS}", sep="\n")

    def advice(trucks: int) -> float:
        history = SITES[0]._replace(trucks=trucks).history(1)
        return seconds(lambda: find_savings(days_of(history, 1), Runner()))

    advice(15)
    small, large = advice(150), advice(1500)
    print(f"Advice on 150 trucks: {small:.1f} s. On 1,500: {large / small:.1f} times (target 12)")
    return large <= 12 * small and all(table[name].max() <= most for name, most in TARGETS.items())


def proved_hours(workday: Workday) -> float | None:
    model = CrewModel(problem_of(workday), workday.crews.numbers, exact=True)
    values, bound = model.minimise(time_limit=HIGHS_SECONDS)
    hours = None if values is None else round(float(values @ model.cost), 4)
    return hours if hours is not None and hours <= bound + 1e-3 else None


def against_highs(site: Site, three_shifts: bool) -> list[dict[str, float | None]]:
    """A row per price of one day: what the list says, and what HiGHS proves."""
    days = days_of(site.history(1, shifts=shifts_of(site) if three_shifts else []), 1)
    (day,), rows = days.planned(Runner()), []
    base = proved_hours(day.plan.workday)
    for price in price_list(days, Runner(threads=1)).prices:
        effects = {price.further: price.further_effect, -60: price.earlier_effect}
        listed = {minutes: effect.value for minutes, effect in effects.items() if effect}
        for minutes, value in (listed | ({price.free: 0.0} if price.free else {})).items():
            after = proved_hours(day.changed(WhatIf.moving(price.truck.label, cutoff=minutes)))
            exact = None if after is None or base is None else after - base
            rows.append({"three_shifts": three_shifts, "listed": value, "exact": exact})
    return rows


def exactness() -> bool:
    sites = [
        site._replace(trucks=24, seed=500 + 10 * n + site.seed) for site in SITES for n in range(3)
    ]
    with ProcessPoolExecutor(CORES) as pool:
        found = pool.map(against_highs, sites * 2, [False] * len(sites) + [True] * len(sites))
        table = pd.DataFrame([row for rows in found for row in rows])
    proved = table.dropna()
    counts = {
        "Prices": table.listed.notna(),
        "Proved by HiGHS": table.exact.notna(),
        "Of those, not zero": proved.exact != 0,
        "Listed as HiGHS has it": (proved.listed - proved.exact).abs() < 1e-3,
        "Listed though there is none": (proved.listed != 0) & (proved.exact == 0),
    }
    sums = pd.DataFrame(counts).astype(float).groupby(table.three_shifts).sum().astype(int)
    print(markdown(sums.rename({False: "One", True: "Three"}).rename_axis("Shifts").reset_index()))
    return not sums["Listed though there is none"].any()


if __name__ == "__main__":
    warm_up()
    warm_up_squeezing()
    sys.exit(not (exactness() if sys.argv[1:] == ["exact"] else speed()))
