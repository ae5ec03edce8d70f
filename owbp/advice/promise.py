"""Which trucks are worth a search: those with most work in the tightest stretches of the day."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from owbp.advice.changes import Change, Ladder
from owbp.orders import name_key
from owbp.planning import Plan
from owbp.solver import Floats, interval_work

SHARPNESS = 16  # how much more a stretch counts for being tighter


def by_promise(ladders: Sequence[Ladder], plans: Sequence[Plan]) -> list[Ladder]:
    """Trucks' ladders, by how far their widest step eases those stretches. The most comes first."""
    requests = pd.DataFrame([ladder[-1] for ladder in ladders], columns=Change._fields)
    promise = sum((_promise(requests, plan) for plan in plans), np.zeros(len(ladders)))
    return [ladders[at] for at in np.argsort(-promise, kind="stable")]


def _promise(requests: pd.DataFrame, plan: Plan) -> Floats:
    workday, problem, pressure = plan.workday, plan.problem, _pressure(plan)
    clocks = workday.day.clocks(workday.trucks.departure)
    trucks = pd.DataFrame(
        {"name": workday.trucks.name, "timed": workday.trucks.name + " (" + clocks + ")"}
    )
    labels = trucks.map(name_key).stack().droplevel(1).rename("key").rename_axis("truck")
    asked = requests.assign(key=requests.subject.map(name_key), request=range(len(requests)))
    sets = pd.DataFrame({"truck": problem.truck, "order_set": range(len(problem.truck))})
    pairs = asked.merge(labels.reset_index(), on="key").merge(sets, on="truck")

    at, waves = pairs.order_set.to_numpy(), pairs.amount.to_numpy() / workday.day.wave_minutes
    zone, first, last = problem.zone[at], problem.earliest[at], problem.latest[at]
    sooner = np.maximum(first + np.floor(waves.clip(max=0)), 0).astype(int)
    later = np.minimum(last + np.ceil(waves.clip(min=0)), problem.slots - 1).astype(int)
    eased = problem.work[at] * (pressure[zone, first, last] - pressure[zone, sooner, later])
    return np.bincount(pairs.request, eased, len(requests)).astype(float)


def _pressure(plan: Plan) -> Floats:
    """By zone, first and last wave: the pickers that a minute of work with that window takes.

    It is the slope of a smooth maximum of the pickers that each stretch of waves needs.
    """
    problem, minutes = plan.problem, plan.workday.day.picking_minutes
    spans = np.triu(minutes.cumsum() - (minutes.cumsum() - minutes)[:, None])
    per_minute = np.divide(1, spans, out=np.zeros_like(spans), where=spans > 0)
    tables = []
    for zone in range(problem.zones):
        pickers = interval_work(problem, problem.zone == zone)[0] * per_minute
        most = max(float(np.linalg.norm(pickers.ravel(), SHARPNESS)), 1e-9)
        slope = (pickers / most) ** (SHARPNESS - 1) * per_minute
        tables.append(slope.cumsum(axis=0)[:, ::-1].cumsum(axis=1)[:, ::-1])
    return np.array(tables)
