"""What-ifs and offers: `python -m benchmarks.what_if [unseen | exact]`. All data is made up.

Targets on two cores, for 20 days of 70 trucks: the page with every truck's room in 10 s, one
cut-off's verdict in 2 s, an offer in 30 s and 800 MB, and with floaters at most 3 times as long.
Advice on ten times the trucks may take 12 times as long.

With `unseen`, each site's offer is used on ten later days, with real plans. Late trucks may rise by
0.6 points. With `exact`, the ideal crew's prices on small days are held against HiGHS.
"""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import pandas as pd

from benchmarks.made_up_sites import SITES, Site
from benchmarks.markdown import markdown
from benchmarks.measure import measure
from benchmarks.people import shifts_of
from owbp.advice import (
    Adviser,
    IdealCrew,
    JudgedDays,
    OfferWishes,
    Period,
    SiteCrew,
    Verdict,
    WhatIf,
    accepted,
    hardest_hit,
    make_offer,
    rooms,
    with_cutoffs,
)
from owbp.advice.real_plans import on_real_plans
from owbp.day import Workday
from owbp.forecast import History
from owbp.planning import problem_of
from owbp.reports.what_if.verdict import headline
from owbp.resources import CORES
from owbp.runner import Runner
from owbp.solver import warm_up, warm_up_squeezing, warm_up_visits
from owbp.solver.crews.relaxation import CrewModel

SPANS = (6, 14), (7, 11), (10, 18), (12, 16), (14, 22), (17, 21)
SIX_SHIFTS = [{"name": f"{a}-{b}", "start": f"{a}:00", "end": f"{b}:00"} for a, b in SPANS]
KINDS: dict[str, dict[str, object]] = {
    "One shift": {},
    "Three shifts, picking ahead": {"shifts": shifts_of(SITES[0]), "pick_ahead": True},
    "Six shifts": {"shifts": SIX_SHIFTS},
    "Six shifts, three floaters": {"shifts": SIX_SHIFTS, "floaters": {"pickers": 3}},
}
TARGETS = {"Page (s)": 10, "Verdict (s)": 2, "Offer (s)": 30, "Memory (MB)": 800}
HIGHS_SECONDS = 20


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def speeds(kind: str) -> dict[str, float]:
    """The page starts from the history. A verdict, with its charts, is the slowest of three."""
    for warm in (warm_up, warm_up_squeezing, warm_up_visits):
        warm()
    history, runner, began = SITES[0].history(20, **KINDS[kind]), Runner(), time.perf_counter()
    crew = SiteCrew.of(JudgedDays.of(None, history), runner)
    rooms(crew, WhatIf(), runner)
    page = time.perf_counter() - began

    def answer(what_if: WhatIf) -> object:
        return headline(Verdict.on(crew, what_if, runner)), hardest_hit(crew, what_if, runner)

    trucks = (truck for truck in crew.days.trucks.values() if truck.later_cutoffs())
    largest = sorted(trucks, key=lambda truck: truck.lines)[-3:]
    asked = [with_cutoffs(WhatIf(), {truck: truck.later_cutoffs()[-1]}) for truck in largest]
    return {
        "Page (s)": page,
        "Verdict (s)": max(seconds(partial(answer, each)) for each in asked),
        "Offer (s)": seconds(lambda: make_offer(crew, WhatIf(), OfferWishes(), runner)),
        "Ideal crew (s)": seconds(lambda: IdealCrew(crew.days).compare(asked[-1], runner)),
    }


def speed() -> bool:
    runs = {kind: measure(speeds, kind) for kind in KINDS}
    rows = [{"Site": k, **run.result, "Memory (MB)": run.megabytes} for k, run in runs.items()]
    table = pd.DataFrame(rows)
    without, with_floaters = (row for _, row in table.filter(like="(s)").tail(2).iterrows())
    ratio = (with_floaters / without).max()
    print(markdown(table), f"Targets: {TARGETS}", sep="\n")
    print(f"With floaters: at most {ratio:.1f} times as long (target 3)")

    def advice(trucks: int) -> float:
        days = JudgedDays.of(None, SITES[0]._replace(trucks=trucks).history(1))
        planned = partial(IdealCrew(days).planned, Runner())
        return seconds(lambda: Adviser(planned(), days.settings).ranked(Runner()))

    advice(15)
    small, large = advice(150), advice(1500)
    print(f"Advice on 150 trucks: {small:.1f} s. On 1,500: {large / small:.1f} times (target 12)")
    is_quick = all(table[name].max() <= most for name, most in TARGETS.items())
    return is_quick and ratio <= 3 and large <= 12 * small


def on_later_days(site: Site) -> dict[str, object]:
    """The standing crew of the first 20 days stays, and the offer goes through the timetable."""
    whole, runner = site.history(30, shifts=shifts_of(site)), Runner()
    first, later = (replace(whole, days=days) for days in (whole.days[:20], whole.days[20:]))
    crew = SiteCrew.of(JudgedDays.of(None, first), runner)
    offer = make_offer(crew, WhatIf(), OfferWishes(), runner)
    (rota,) = crew.rotas
    staffed = whole.settings.changed({"shifts": rota.crews.with_roster(rota.heads)})
    timetable = accepted(crew.days, offer.what_if, Period(crew.days.date), staffed)

    def on_time(history: History) -> float:
        unseen = SiteCrew.of(JudgedDays.of(None, history), runner)
        return 100 * on_real_plans(unseen, WhatIf(), runner).on_time

    before, after = (
        on_time(later.under(s)) for s in (staffed, staffed.changed({"timetable": timetable}))
    )
    return {
        "Site": site.name,
        "Trucks": f"{len(offer.cutoffs)} of {len(crew.days.trucks)}",
        "Hours": offer.minutes / 60,
        "On time before (%)": before,
        "Rise in late trucks (points)": before - after,
    }


def unseen() -> bool:
    table = pd.DataFrame(on_later_days(site._replace(seed=site.seed + 700)) for site in SITES)
    rise = table["Rise in late trucks (points)"].mean()
    print(markdown(table), f"Mean rise: {rise:.2f} points (target 0.6)", sep="\n")
    return bool(rise <= 0.6)


def proved_hours(workday: Workday) -> float | None:
    model = CrewModel(problem_of(workday), workday.crews.numbers, exact=True)
    values, bound = model.minimise(time_limit=HIGHS_SECONDS)
    hours = None if values is None else round(float(values @ model.cost), 4)
    return hours if hours is not None and hours <= bound + 1e-3 else None


def against_highs(site: Site, three_shifts: bool) -> list[dict[str, float | None]]:
    """A row per cut-off an hour earlier or later: its price, and the one that HiGHS proves."""
    history = site.history(1, shifts=shifts_of(site) if three_shifts else [])
    ideal, runner = IdealCrew(JudgedDays.of(None, history)), Runner(threads=1)
    (day,), rows = ideal.planned(runner), []
    base = proved_hours(day.plan.workday)
    for label, truck in ideal.days.trucks.items():
        for minutes in (-60, *[60] * (truck.cutoff + 60 <= truck.last_wave())):
            what_if = WhatIf.moving(label, cutoff=minutes)
            value, after = (
                ideal.compare(what_if, runner).effect.value,
                proved_hours(day.changed(what_if)),
            )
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
    checks = {"exact": exactness, "unseen": unseen, "": speed}
    sys.exit(not checks["".join(sys.argv[1:])]())
