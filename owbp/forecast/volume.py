"""How much busier than usual the rest of today will be, by what the site's own backtest supports.

Three things may matter: the weekday, growth, and how today has begun. Every mix of them forecasts
each earlier day from the days before it. The mixes are averaged by how well they did.
"""

import itertools
from typing import NamedTuple

import numpy as np

from owbp.solver import Floats, Ints

WARM_UP = 5  # days that are only learned from
FEWEST_TESTS = 5
MIXES = np.array([*itertools.product([0, 0.5, 1], [0, 0.5, 1], [0, 0.25, 0.5, 0.75, 1])])
UNTESTED_MIX = np.array([[0, 0, 0.5]])
UNTESTED_DOUBT = 0.25
STEEPEST = 0.015  # a day: about 10% a week
FURTHEST = 14  # days beyond the history over which growth goes on


class Volume(NamedTuple):
    """`factor` multiplies the usual lines; the next three are its parts, 0.1 for 10% more."""

    factor: float
    weekday: float
    growth: float
    so_far: float
    doubt: float  # the standard deviation of the backtest's errors, as a share


def volume(day: Ints, in_hand: Floats, to_come: Floats) -> Volume:
    """Per day, its number and the logarithm of its lines over the usual ones for its trucks.

    The last day is today, which has no entry in `to_come`.
    """
    today = len(to_come)
    tested = range(WARM_UP, today)
    if len(tested) < FEWEST_TESTS:
        mixes, weights, doubt = UNTESTED_MIX, np.ones(1), max(to_come.std(), UNTESTED_DOUBT)
    else:
        forecasts = [_parts(MIXES, day, in_hand, to_come, n).sum(axis=0) for n in tested]
        errors = np.array(forecasts) - to_come[WARM_UP:, None]
        squares = (errors**2).mean(axis=0) + 1e-6
        weights = (squares.min() / squares) ** (len(tested) / 2)
        mixes, weights = MIXES, weights / weights.sum()
        doubt = np.sqrt(squares @ weights)
    level, weekday, growth, so_far = _parts(mixes, day, in_hand, to_come, today) @ weights
    factor = np.exp(level + weekday + growth + so_far + min(doubt, to_come.std()) ** 2 / 2)
    return Volume(factor, np.expm1(weekday), np.expm1(growth), np.expm1(so_far), doubt)


def _parts(mixes: Floats, day: Ints, in_hand: Floats, to_come: Floats, n: int) -> Floats:
    """Level, weekday, growth and the morning's part, by mix, for day `n` from those before it."""
    weekday, growth, follows = mixes.T

    def expected(series: Floats) -> Floats:
        since = day[:n] - day[:n].mean()
        slope = np.clip(since @ series[:n] / max(since @ since, 1), -STEEPEST, STEEPEST)
        level, same = series[:n].mean(), (day[n] - day[:n]) % 7 == 0
        left = (series[:n] - level - slope * since)[same].sum() / max(same.sum(), 1)
        ahead = min(day[n], day[n - 1] + FURTHEST) - day[:n].mean()
        return np.array([level + 0 * growth, weekday * left, growth * slope * ahead])

    surprise = np.clip(in_hand[n] - expected(in_hand).sum(axis=0), -0.7, 0.7)
    return np.vstack([expected(to_come), follows * surprise])
