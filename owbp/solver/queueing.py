"""Whole pickers who each take one job at a time from a queue, on many possible days."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.kernels import inner, kernel
from owbp.solver.problem import Floats, Ints


class Queue(NamedTuple):
    """Jobs in the order in which they are taken once they are ready. Times are in minutes."""

    minutes: NDArray[np.float32]  # day by job: 0 on a day that does not have the job
    ready: Floats
    arrivals: Ints  # the jobs, in the order in which they become ready
    group: Ints  # from 0
    present: Floats  # per day: the share of the pickers who come


def finishing_times(queue: Queue, pickers: Floats, groups: int) -> Floats:
    """Day by group: when its last job is done. It is 0 without a job, and infinite if never.

    `pickers` has those who are at work in each minute. With 2.4, three work at 80% of their pace.
    A job whose picker leaves goes on with the next one who is free. The last crew stays on.
    """
    by_minute = np.append(pickers, np.append(0.0, pickers[pickers > 0])[-1]).round(6)
    starts = np.flatnonzero(np.diff(by_minute, prepend=-1.0))
    jobs, crew = len(queue.ready), np.outer(queue.present, by_minute[starts]).round(6)
    speed = crew / np.maximum(np.ceil(crew), 1)
    hands = np.minimum(np.ceil(crew), jobs).astype(np.int64)
    finish = np.zeros((len(queue.minutes), groups))
    edges, room = np.append(starts, np.inf), np.empty((3, jobs + 1))
    most_urgent = np.minimum.accumulate(queue.arrivals[::-1])[::-1].copy()
    _work_through(queue, most_urgent, edges, hands, speed, room[0], room[1], room[2], finish)
    return finish


@kernel
def _work_through(
    queue: Queue,
    most_urgent: Ints,
    edges: Floats,
    heads: Ints,
    speed: Floats,
    left: Floats,
    waiting: Floats,
    free: Floats,
    finish: Floats,
) -> None:
    """Fill in `finish`. `heads` and `speed` are by day, and from each of the `edges` to the next.

    `waiting` is a heap of jobs, and `free` one of the times at which each picker is. A job that is
    interrupted waits under its number less that of all jobs, so it goes before any other. The
    heap stays small, since no job joins while its first beats the `most_urgent` of those to come.
    """
    jobs = len(queue.ready)
    for day in range(len(finish)):
        size = arrived = 0
        for period in range(len(edges) - 1):
            now, ends, crew = edges[period], edges[period + 1], heads[day, period]
            for picker in range(crew):
                free[picker] = now
            interrupted = 0
            while crew and (size or arrived < jobs):
                now = max(now, free[0])
                if not size:
                    now = max(now, queue.ready[queue.arrivals[arrived]])
                if now >= ends:
                    break
                while arrived < jobs and queue.ready[queue.arrivals[arrived]] <= now:
                    if size and waiting[0] < most_urgent[arrived]:
                        break
                    job = queue.arrivals[arrived]
                    arrived += 1
                    left[job] = queue.minutes[day, job]
                    if left[job] > 0:
                        _push(waiting, size, float(job))
                        size += 1
                if not size:
                    continue
                job = int(waiting[0]) + jobs * (waiting[0] < 0)
                size -= 1
                _replace_first(waiting, size, waiting[size])
                done = now + left[job] / speed[day, period]
                _replace_first(free, crew, done)
                if done > ends + 1e-4:
                    left[job] = (done - ends) * speed[day, period]
                    interrupted += 1
                    waiting[jobs + 1 - interrupted] = job - jobs  # past the end of the heap
                else:
                    finish[day, queue.group[job]] = max(finish[day, queue.group[job]], done)
            for place in range(jobs + 1 - interrupted, jobs + 1):
                _push(waiting, size, waiting[place])
                size += 1
        for place in range(size):
            finish[day, queue.group[int(waiting[place]) + jobs * (waiting[place] < 0)]] = np.inf
        for place in range(arrived, jobs):
            if queue.minutes[day, queue.arrivals[place]] > 0:
                finish[day, queue.group[queue.arrivals[place]]] = np.inf


@inner
def _push(heap: Floats, size: int, value: float) -> None:
    while size and heap[(size - 1) >> 1] > value:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size] = value


@inner
def _replace_first(heap: Floats, size: int, value: float) -> None:
    place = np.int64(0)
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size:
            child += heap[child + 1] < heap[child]
        if heap[child] >= value:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = value
