"""How the plans of the typical days meet real days."""

import numpy as np
import pandas as pd

from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay
from owbp.forecast.runs import nearest
from owbp.forecast.typical import (
    FEWEST_DAYS,
    TypicalDay,
    days_of,
    order_sets,
    typical_day,
    workday_of,
)
from owbp.planning import Plan, balance, with_docks_needed
from owbp.runner import Runner
from owbp.settings import Settings
from owbp.solver import Ints, repaired

EFFORT = 0.35  # of the default search, since many days are planned
HELD_OUT = 0.25  # of each weekday's days, and at most
MOST_HELD_OUT = 8


def _planned(sets: pd.DataFrame, settings: Settings, weekday: int, runner: Runner) -> Plan:
    """A typical day has every truck that ever ran, so it gets more docks where it must."""
    settings = settings.changed({"pick_ahead": None})  # it has no times of entry
    workday = with_docks_needed(workday_of(sets, settings, weekday))
    return balance(workday, method="ils", effort=EFFORT, cancelled=runner.cancelled)


def _wave_of_rows(plan: Plan) -> Ints:
    return plan.wave[plan.workday.origin.rows.order_set]


def backtest(history: History, runner: Runner) -> pd.DataFrame:
    """A row for each of a weekday's last days, held against the typical day of those before them.

    Each weekday counts its own days, so a day that joins never takes another weekday's test away.
    """

    history = history.on_timetable(None)

    def weekday_rows(weekday: int) -> list[dict[str, object]]:
        days = days_of(history, weekday)
        held_out = int(np.clip(HELD_OUT * len(days), 1, MOST_HELD_OUT))
        past, held = days[:-held_out], days[-held_out:]
        if len(past) < FEWEST_DAYS:
            return []
        typical = typical_day(history, weekday, past)
        plan = _planned(typical.sets, history.settings, weekday, runner)
        return [_against(history, day, typical, plan, runner) for day in held]

    rows = runner.map(weekday_rows, range(7), "Testing on the last weeks…")
    table = pd.DataFrame([row for weekday in rows for row in weekday])
    return table if table.empty else table.sort_values("date", ignore_index=True)


def _against(
    history: History, day: PastDay, typical: TypicalDay, plan: Plan, runner: Runner
) -> dict[str, object]:
    """Each real order set takes the typical plan's wave, as far as its window and the docks allow.

    One that the typical day lacks is picked at its deadline.
    """
    real = order_sets([day], history.settings).drop(columns="wave")
    real = real.assign(
        usual=nearest(real, typical.sets.groupby("truck").departure.unique().to_dict())
    )
    expected = typical.sets.rename(columns={"departure": "usual"}).assign(wave=_wave_of_rows(plan))
    keys = ["truck", "usual", "zone"]
    expected = expected.groupby(keys).agg(lines=("lines", "sum"), wave=("wave", "first"))
    error = (
        real.groupby(keys, dropna=False).lines.sum().sub(expected.lines, fill_value=0).abs().sum()
    )

    hindsight = _planned(real, history.settings, typical.weekday, runner)
    problem = hindsight.problem
    wave = real.join(expected.wave, on=keys).wave.fillna(problem.slots)
    wave = wave.groupby(hindsight.workday.origin.rows.order_set).first().to_numpy(np.int64)
    followed = Plan(hindsight.workday, repaired(problem, wave))
    return {
        "date": day.date,
        "forecast_lines": expected.lines.sum(),
        "real_lines": real.lines.sum(),
        "set_error": error,
        "forecast_peak": plan.peak,
        "met_peak": followed.peak,
        "replanned_peak": hindsight.peak,
        "deadline_peak": hindsight.baseline().peak,
    }
