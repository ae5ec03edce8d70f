"""Pickers who take one job at a time, against pickers who are counted by hand."""

import numpy as np
import pytest

from owbp.solver import Queue, finishing_times
from tests.service.oracle import picked_by_hand


def finished(jobs, pickers):
    ready, minutes = np.array(jobs, float).T.copy()
    arrivals, each = np.argsort(ready, kind="stable"), np.arange(len(jobs))
    queue = Queue(minutes[None].astype(np.float32), ready, arrivals, each, np.ones(1))
    return finishing_times(queue, np.array(pickers, float), len(jobs))[0].tolist()


def test_more_pickers_do_not_speed_up_one_order():
    assert finished([(0, 50), (0, 10)], [9] * 60) == [50, 10]


def test_an_order_rests_during_a_break_and_is_not_put_aside_for_a_more_urgent_one():
    assert finished([(12, 5), (0, 20)], [1] * 10 + [0] * 15 + [1] * 35) == [40, 35]


def test_the_next_shift_finishes_what_a_picker_leaves():
    assert finished([(0, 40), (0, 40)], [2] * 30 + [1] * 30) == [40, 50]


def test_without_pickers_nothing_is_ever_done():
    assert finished([(0, 5), (90, 5)], [0] * 60) == [np.inf] * 2


def test_part_of_a_picker_slows_all_down():
    assert finished([(0, 30), (0, 30)], [1.5] * 60) == [40, 40]


@pytest.mark.parametrize("seed", range(20))
def test_seeded_queues(seed):
    random = np.random.default_rng(seed)
    pickers = random.integers(0, 5, 8).repeat(random.integers(5, 30, 8))
    jobs = list(zip(random.uniform(0, 120, 30), random.uniform(0.5, 25, 30), strict=True))
    assert finished(jobs, pickers) == pytest.approx(picked_by_hand(jobs, pickers), abs=1e-3)
