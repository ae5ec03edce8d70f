"""How much busier than usual the rest of today will be, by what the site's own backtest supports.

Four things may matter: the weekday, growth, how today has begun, and which trucks are expected.
Every mix of them forecasts each earlier day from the days before it. The mixes are averaged by how
well they did.
"""

import itertools
from typing import NamedTuple

import numpy as np

from owbp.solver import Floats, Ints

WARM_UP = 5  # days that are only learned from
FEWEST_TESTS = 5
HALVES, QUARTERS = np.linspace(0, 1, 3), np.linspace(0, 1, 5)
MIXES = np.array([*itertools.product(HALVES, HALVES, QUARTERS, HALVES)])
UNTESTED_MIX = np.array([[0, 0, 0.5, 1]])
UNTESTED_DOUBT = 0.25
STEEPEST = 0.015  # a day: about 10% a week
FURTHEST = 14  # days beyond the history over which growth goes on


class Lines(NamedTuple):
    """Per day, as logarithms: its lines, and the usual ones of the trucks that it was to have."""

    real: Floats
    usual: Floats


class Volume(NamedTuple):
    """`factor` multiplies the usual lines; the next three are its parts, 0.1 for 10% more."""

    factor: float
    weekday: float
    growth: float
    so_far: float
    doubt: float  # the standard deviation of the backtest's errors, as a share


def volume(day: Ints, in_hand: Lines, to_come: Lines) -> Volume:
    """`day` numbers the days. The last is today, of which `to_come` has only the usual lines."""
    today, over_usual = len(to_come.real), to_come.real - to_come.usual[:-1]
    tested = range(WARM_UP, today)
    if len(tested) < FEWEST_TESTS:
        mixes, weights, doubt = UNTESTED_MIX, np.ones(1), max(over_usual.std(), UNTESTED_DOUBT)
    else:
        forecasts = [_parts(MIXES, day, in_hand, to_come, n).sum(axis=0) for n in tested]
        errors = np.array(forecasts) - over_usual[WARM_UP:, None]
        squares = (errors**2).mean(axis=0) + 1e-6
        weights = (squares.min() / squares) ** (len(tested) / 2)
        mixes, weights = MIXES, weights / weights.sum()
        doubt = np.sqrt(squares @ weights)
    level, weekday, growth, so_far = _parts(mixes, day, in_hand, to_come, today) @ weights
    factor = np.exp(level + weekday + growth + so_far + min(doubt, over_usual.std()) ** 2 / 2)
    return Volume(factor, np.expm1(weekday), np.expm1(growth), np.expm1(so_far), doubt)


def _parts(mixes: Floats, day: Ints, in_hand: Lines, to_come: Lines, n: int) -> Floats:
    """Level, weekday, growth and the morning's part, by mix, for day `n` from those before it.

    They add up to the logarithm of its lines over the usual ones.
    """
    weekday, growth, follows, trucks = mixes.T
    since, same = day[:n] - day[:n].mean(), (day[n] - day[:n]) % 7 == 0
    ahead = min(day[n], day[n - 1] + FURTHEST) - day[:n].mean()

    def expected(lines: Lines) -> Floats:
        series = lines.real[:n] - np.outer(trucks, lines.usual[:n])  # mix by day
        level = series.mean(axis=1)
        slope = np.clip(series @ since / max(since @ since, 1), -STEEPEST, STEEPEST)
        left = (series - level[:, None] - np.outer(slope, since)) @ same / max(same.sum(), 1)
        level -= (1 - trucks) * lines.usual[n]
        return np.array([level, weekday * left, growth * slope * ahead])

    surprise = in_hand.real[n] - in_hand.usual[n] - expected(in_hand).sum(axis=0)
    return np.vstack([expected(to_come), follows * np.clip(surprise, -0.7, 0.7)])
