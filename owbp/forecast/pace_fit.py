"""The minutes per order, line and unit that explain timings best. See docs/pace.md.

Nothing marks a gap as a wait, or a confirmation as made in bulk. So each timing is taken to be one
of three things: work at a pace that varies, work and a wait, or too short for its work. The fit
alternates between how likely each timing is to be plain work, and the paces that those give.
"""

from collections.abc import Sequence
from itertools import combinations
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.solver import Floats, Ints

ROUNDS = 30
FOLDS = 5
DAY_SPREAD = 0.1  # that is assumed, so that a day with few timings is taken to be a usual one
USUAL_SHARES = np.array([0.85, 0.12, 0.03])  # of work, waits and what is too short
USUAL_SPREAD = 0.3
ASSUMED = 5  # timings that those two count for, which keeps a fit on few of them steady
SURE = 2  # standard errors
MOST_SPREAD, LEAST_WORK = 0.55, 0.25
SMALLER = 0.5  # of an average order: each of those that were timed with a larger one
FINEST = 0.25  # minutes per order. Less can come of a clock that shows whole minutes.
WAIT = 20  # minutes that a wait takes on average; most are shorter
_DRAWS = np.array([NormalDist().inv_cdf((n + 0.5) / 12) for n in range(12)])


class Timed(NamedTuple):
    """An entry per timing. Of the `amounts`, the first is always fitted, and a second is orders."""

    minutes: Floats
    amounts: Floats  # timing by term
    orders: Floats  # that its luck evens out over: at least one
    day: Ints  # from 0

    @classmethod
    def of(cls, timings: pd.DataFrame, amounts: Sequence[ArrayLike], day: ArrayLike = 0) -> "Timed":
        """Of several orders in one timing, the largest is taken to have what the others lack of
        its size. So a heavy timing is mostly one order, whose luck does not even out.
        """
        orders = (timings.lines * timings.get("line_orders", np.nan)).fillna(timings.lines / 5)
        table, others = np.column_stack(amounts).astype(float), orders.clip(1).to_numpy(float) - 1
        size = (table / table.mean(axis=0).clip(1e-9)).max(axis=1) * (others.mean() + 1)
        rest = np.minimum(SMALLER * others / size.clip(1e-9), others / (others + 1))
        even = 1 / ((1 - rest) ** 2 + rest**2 / others.clip(1))
        days = np.unique(np.broadcast_to(day, len(timings)), return_inverse=True)[1]
        return cls(timings.minutes.to_numpy(float), table, even, days)

    @property
    def rounding(self) -> float:
        """The variance that comes of a clock that shows whole minutes."""
        return 1 / 6 if np.allclose(self.minutes, self.minutes.round(), atol=1e-4) else 0.0


class Fit(NamedTuple):
    paces: Floats  # per term, on an average day; 0 if the term does not help
    of_all_terms: Floats
    is_work: Floats  # per timing, the chance that it is nothing but work
    by_day: Floats  # each day's minutes, over those of an average one
    day_errors: Floats  # their standard errors
    spread: float  # the standard deviation of one order's minutes, as a share

    @property
    def is_regular(self) -> bool:
        """Whether the timings follow their work at all."""
        return self.spread < MOST_SPREAD and self.is_work.mean() > LEAST_WORK

    @property
    def error(self) -> float:
        """The standard error of the pace over these days, as a share."""
        return float((self.day_errors**-2).sum() ** -0.5)

    @property
    def own_days(self) -> Floats:
        """Like `by_day`, by each day's own timings alone."""
        return 1 + (self.by_day - 1) * (1 + (self.day_errors / DAY_SPREAD) ** 2)


def fitted(timed: Timed) -> Fit:
    """With those terms that predict held-out days better, which add up to the same work as all.

    It is the likelier of two fits. One starts from the quickest timings, in case most have a wait.
    """
    starts = (0.4, 0.5), (0.15, 0.2)
    fit, _ = max((_fit_from(timed, *start) for start in starts), key=lambda each: each[1])
    amounts = timed.amounts * fit.by_day[timed.day, None]
    paces = _least_squares(amounts, timed.minutes, _weights(timed, fit), _helpful(timed, fit))
    total = timed.amounts.sum(axis=0)
    paces *= total @ fit.paces / max(total @ paces, 1e-9)
    return fit._replace(paces=paces, of_all_terms=fit.paces)


def _fit_from(timed: Timed, quantile: float, spread: float) -> tuple[Fit, float]:
    """With all terms. Also the logarithm of how likely it makes the timings."""
    minutes, first, days = timed.minutes, timed.amounts[:, 0], timed.day.max() + 1
    paces = np.eye(timed.amounts.shape[1])[0] * np.quantile(minutes / first.clip(1e-9), quantile)
    fit = Fit(paces, paces, np.ones(len(minutes)), np.ones(days), np.zeros(days), spread)
    shares = USUAL_SHARES
    for _ in range(ROUNDS):
        expected = _expected(timed, fit)
        chances = shares * _densities(timed, expected, fit.spread)
        likelihood = float(np.log(chances.sum(axis=1)).sum())
        chances /= chances.sum(axis=1, keepdims=True)
        shares = (chances.sum(axis=0) + ASSUMED * USUAL_SHARES) / (len(minutes) + ASSUMED)
        fit = fit._replace(is_work=chances[:, 0])

        weights, usual = _weights(timed, fit), fit.by_day[timed.day]
        paces = _least_squares(
            timed.amounts * usual[:, None], minutes, weights, list(range(len(paces)))
        )
        fit = _with_days(timed, fit._replace(paces=paces), weights)
        fit = fit._replace(spread=_spread(timed, fit))
    return fit, likelihood


def _expected(timed: Timed, fit: Fit) -> Floats:
    return (timed.amounts @ fit.paces * fit.by_day[timed.day]).clip(0.01)


def _densities(timed: Timed, expected: Floats, spread: float) -> Floats:
    """Timing by kind: how likely its minutes are if it is work, has a wait, or is too short."""
    minutes = timed.minutes
    variance = np.log1p(spread**2 / timed.orders + timed.rounding / expected**2)
    z = (np.log(minutes / expected) + variance / 2) / np.sqrt(variance)
    work = np.exp(-(z**2) / 2) / (np.sqrt(2 * np.pi * variance) * minutes)
    takes = expected[:, None] * np.exp(np.sqrt(variance)[:, None] * _DRAWS - variance[:, None] / 2)
    wait = minutes[:, None] - takes
    waited = np.mean((wait > 0) * 2 / WAIT / (1 + np.abs(wait) / WAIT) ** 3, axis=1)
    too_short = np.mean((wait < 0) * 2 * -wait / takes**2, axis=1)
    return np.column_stack([work, waited, too_short]) + 1e-300


def _weights(timed: Timed, fit: Fit) -> Floats:
    variance = (fit.spread * _expected(timed, fit)) ** 2 / timed.orders + timed.rounding
    return fit.is_work / variance


def _least_squares(amounts: Floats, minutes: Floats, weights: Floats, terms: list[int]) -> Floats:
    """The best paces for these terms, of which none is below zero."""
    gram, moments = (amounts.T * weights) @ amounts, (amounts.T * weights) @ minutes
    best, gain = np.zeros(len(moments)), 0.0
    for size in range(1, len(terms) + 1):
        for some in map(list, combinations(terms, size)):
            paces = np.zeros(len(moments))
            paces[some] = np.linalg.lstsq(gram[np.ix_(some, some)], moments[some], 1e-9)[0]
            if paces.min() >= 0 and paces @ moments > gain * (1 + 1e-12):
                best, gain = paces, float(paces @ moments)
    return best


def _with_days(timed: Timed, fit: Fit, weights: Floats) -> Fit:
    """With each day's own pace, and the paces scaled so that the days average 1."""
    usual = timed.amounts @ fit.paces
    known = np.bincount(timed.day, weights * usual**2)
    seen = np.bincount(timed.day, weights * usual * timed.minutes)
    prior = 1 / DAY_SPREAD**2
    by_day = (seen + prior) / (known + prior)
    mean = np.average(by_day, weights=known / (known + prior) + 1e-9)
    errors = 1 / np.sqrt(known + 1e-9)
    return fit._replace(paces=fit.paces * mean, by_day=by_day / mean, day_errors=errors)


def _spread(timed: Timed, fit: Fit) -> float:
    expected = _expected(timed, fit)
    noise = timed.rounding / expected**2
    squares = ((timed.minutes / expected - 1) ** 2 - noise) * timed.orders
    clarity = 1 / (1 + noise * timed.orders / fit.spread**2) ** 2
    weights = fit.is_work * clarity
    variance = (squares @ weights + ASSUMED * USUAL_SPREAD**2) / (weights.sum() + ASSUMED)
    return float(np.sqrt(max(variance, 0.02**2)))


def _helpful(timed: Timed, fit: Fit) -> list[int]:
    """The first term, and one by one each that lowers the error on days left out of its fit."""
    weights, fold = _weights(timed, fit), timed.day % FOLDS
    amounts = timed.amounts * fit.by_day[timed.day, None]

    def errors(terms: list[int]) -> Floats:
        predicted = np.zeros(len(fold))
        for each in np.unique(fold):
            paces = _least_squares(amounts, timed.minutes, weights * (fold != each), terms)
            predicted[fold == each] = amounts[fold == each] @ paces
        return weights * (timed.minutes - predicted) ** 2

    terms, others = [0], list(range(1, amounts.shape[1])) if fold.any() else []
    if others and timed.rounding and fit.paces[1] < FINEST:
        others.remove(1)
    while others:
        gains = {term: errors(terms) - errors([*terms, term]) for term in others}
        best = max(others, key=lambda term: gains[term].sum())
        if gains[best].sum() <= max(SURE * np.sqrt((gains[best] ** 2).sum()), 1e-6):
            break
        terms.append(best)
        others.remove(best)
    return sorted(terms)
