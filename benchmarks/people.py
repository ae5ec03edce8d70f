"""Paid hours, shifts and advice: `python -m benchmarks.people [SECONDS FOR HIGHS]`.

All data is made up.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor

import pandas as pd

from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from owbp.advice import Adviser, IdealCrew, JudgedDays
from owbp.planning import balance, problem_of
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.solver import warm_up, warm_up_squeezing, warm_up_visits
from owbp.solver.crews.relaxation import CrewModel
from owbp.staffing import ShiftDesign

DAYS_PER_SITE = 5


def shifts_of(site: Site) -> list[dict[str, str]]:
    """One from the opening, one until the close, and a short one in the afternoon."""
    spans = (0, site.hours // 2 + 1), (site.hours - 8, site.hours), (site.hours - 6, site.hours - 2)
    return [
        {"name": f"Shift {n}", "start": site.clock(a), "end": site.clock(b)}
        for n, (a, b) in enumerate(spans)
    ]


def one_day(site: Site, number: int, seconds: float) -> dict[str, object]:
    warm_up()
    history = site.history(DAYS_PER_SITE, shifts=shifts_of(site))
    workday = history.days[number].workday(history.settings)
    plans = [balance(workday, seed=seed) for seed in range(3)]
    levelled = balance(workday.with_settings(workday.settings.changed({"goal": "range"})))
    model = CrewModel(problem_of(workday), workday.crews.numbers, exact=True)
    values, _ = model.minimise(time_limit=seconds)
    peer = float("nan") if values is None else round(float(values @ model.cost), 6)
    hours = plans[0].paid_hours
    return {
        "Site": site.name,
        "Over HiGHS (%)": 100 * (hours / peer - 1),
        "Over its bound (%)": 100 * (hours / plans[0].lower_bound - 1),
        "Saved on levelling first (%)": 100 * (1 - hours / levelled.paid_hours),
        "Three seeds agree (%)": 100.0 * (len({plan.paid_hours for plan in plans}) == 1),
        "Seconds": plans[0].seconds,
    }


def paid_hours(seconds: float) -> bool:
    jobs = [(site, number, seconds) for site in SITES for number in range(DAYS_PER_SITE)]
    with ProcessPoolExecutor(CORES) as pool:
        table = pd.DataFrame(pool.map(one_day, *zip(*jobs, strict=True)))
    means = table.groupby("Site", sort=False).mean()
    means.loc["All"] = means.mean()
    print(markdown(means.reset_index()))
    least, slowest = table["Saved on levelling first (%)"].min(), table.Seconds.max()
    print(f"Least saved on a day: {least:.1f}% (target 0). Slowest: {slowest:.1f} s (target 5)")
    total = means.loc["All"]
    return bool(
        total["Over HiGHS (%)"] <= 1
        and total["Three seeds agree (%)"] >= 90
        and least >= 0
        and slowest < 5
    )


def shift_design() -> bool:
    history, began = SITES[0].history(260), time.perf_counter()
    proposal = ShiftDesign(history, 3).propose(0.9, Runner())
    seconds, gap = (
        time.perf_counter() - began,
        100 * (proposal.paid_hours / proposal.lower_bound - 1),
    )
    print(
        f"Thursday's shifts from a year: {seconds:.0f} s (target 30), {gap:.1f}% over the bound"
        " (target 2),"
    )
    print(
        f"  {proposal.paid_hours:g} paid hours, enough on {proposal.enough_on} of {proposal.days}"
        " days"
    )
    return seconds < 30 and gap <= 2


def advice() -> bool:
    history, began = SITES[0].history(20, shifts=shifts_of(SITES[0])), time.perf_counter()
    days = JudgedDays.of(None, history)
    savings = Adviser(IdealCrew(days).planned(Runner()), days.settings).ranked(Runner())
    seconds = time.perf_counter() - began
    print(f"Advice over 20 days of 70 trucks: {seconds:.0f} s (target 60), {len(savings)} found")
    return seconds < 60


if __name__ == "__main__":
    warm_up()
    warm_up_visits()
    warm_up_squeezing()
    sys.exit(
        not all([paid_hours(float(sys.argv[1]) if sys.argv[1:] else 60), shift_design(), advice()])
    )
