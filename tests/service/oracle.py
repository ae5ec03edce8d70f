"""Whole pickers at work, written as plainly as can be and without the product's code."""

import csv
import heapq
import io
import math
import random
from datetime import datetime
from functools import cache

DRAWS = 200


def picked_by_hand(jobs, pickers):
    """When each job is done. A job is its ready time and minutes. Earlier ones go first.

    `pickers` has a whole number for each minute, and the last crew stays on.
    """
    last = [0, *(n for n in pickers if n)][-1]
    left, done = [float(minutes) for _, minutes in jobs], [math.inf] * len(jobs)
    waiting, begun, now = list(range(len(jobs))), set(), 0.0
    busy, before = [], 0
    while (waiting or busy) and (last or now < len(pickers)):
        crew = int(pickers[int(now)] if now < len(pickers) else last)
        if crew != before:  # all put their work down, and what is begun is taken up first
            waiting, busy, before = (
                sorted(waiting + busy, key=lambda j: (j not in begun, j)),
                [],
                crew,
            )
        for job in [job for job in waiting if jobs[job][0] <= now][: crew - len(busy)]:
            waiting.remove(job)
            busy.append(job)
            begun.add(job)
        arrivals = [jobs[job][0] for job in waiting if jobs[job][0] > now]
        then = min([math.floor(now) + 1, *arrivals, *(now + left[job] for job in busy)])
        for job in list(busy):
            left[job] -= then - now
            if left[job] < 1e-7:
                done[job] = then
                busy.remove(job)
        now = then
    return done


def on_time(rows, release_list, crew, paces, opens, pause, spreads, by_truck=False):
    """The share of trucks that this crew gets away, working through a release list in CSV.

    `rows` have an Order, Truck, Zone, Lines and Departure. `pause` is the one break: its start in
    minutes after the opening, and its length. `spreads` are those of a day and of an order.
    A free picker takes the first row whose time has come, or `by_truck` that of the next truck.
    """

    def minute(time):
        since = (time - opens).total_seconds() / 60
        return since - min(max(since - pause[0], 0), pause[1])

    orders = {(row.Order, row.Zone): row for row in rows.itertuples()}
    queues, late = {zone: [] for zone in crew}, set()
    for place, each in enumerate(csv.DictReader(io.StringIO(release_list.decode()))):
        row = orders[each["Order"], each["Zone"]]
        ready = minute(max(datetime.fromisoformat(each["Release"]), row.Entered))
        rank = (minute(row.Departure), row.Truck, place) if by_truck else place
        queues[row.Zone].append(
            (ready, rank, row.Lines * paces[row.Zone], minute(row.Departure), row)
        )
    for zone, queue in queues.items():
        queue.sort(key=lambda job: (job[-1].Order, job[-1].Zone))  # so all lists meet the same luck
        late |= _late(tuple((*job[:-1], job[-1].Truck) for job in queue), zone, crew[zone], spreads)
    return 1 - len(late) / DRAWS / rows.Truck.nunique()


@cache
def _late(queue, zone, pickers, spreads):
    dice, late = random.Random(zone), set()
    for draw in range(DRAWS):
        today, *luck = (
            dice.lognormvariate(-s * s / 2, s) for s in (spreads[0], *[spreads[1]] * len(queue))
        )
        coming = sorted(((*job, own) for job, own in zip(queue, luck, strict=True)), reverse=True)
        free, waiting, now = [0.0] * pickers, [], 0.0
        while coming or waiting:
            now = max(now, free[0], 0 if waiting else coming[-1][0])
            while coming and coming[-1][0] <= now:
                heapq.heappush(waiting, coming.pop()[1:])
            _, minutes, leaves, truck, own = heapq.heappop(waiting)
            heapq.heapreplace(free, end := now + minutes * today * own)
            if end > leaves:
                late.add((draw, truck))
    return late
