"""A made-up day of whole pickers with a known pace, who pick only what the release list gives."""

import csv
import datetime as dt
import io
import math
import random
from dataclasses import dataclass

from owbp.reports.release import release_csv
from tests.unattended.site import DATE, Site

HEADER = "Order,Truck,Zone,Lines,Entered,Departure,Confirmed,By"
OPENS, CLOSES = 6 * 60, 14 * 60  # minutes after midnight
BREAKS = ((8 * 60 + 30, 10), (11 * 60, 30))


def clock(minute):
    return f"{int(minute) // 60:02}:{int(minute) % 60:02}"


@dataclass
class Order:
    number: str
    leaves: int
    lines: int
    entered: int
    minutes: float  # that picking it takes
    done: float = math.inf
    picker: int = 0

    def row(self, now):
        picked = f"{DATE} {clock(self.done)},P{self.picker}" if self.done <= now else ","
        times = f"{DATE} {clock(self.entered)},{DATE} {clock(self.leaves)}"
        return f"{self.number},T{self.leaves},A,{self.lines},{times},{picked}"


def orders_for(minutes, pace, most_lines, chance):
    """Orders that the settings' one minute per line puts at so many minutes. Each varies by 30%."""
    orders = []
    while minutes > 0:
        lines, leaves = chance.randint(1, most_lines), chance.randrange(OPENS + 120, CLOSES + 1, 30)
        entered = chance.randint(OPENS - 300, leaves - 120)
        takes = lines * pace * chance.lognormvariate(-0.045, 0.3)
        orders.append(Order(f"SO{len(orders)}", leaves, lines, entered, takes))
        minutes -= lines
    return orders


def resting(minute):
    return any(start <= minute < start + length for start, length in BREAKS)


def finish(start, minutes):
    """When work that begins then is done, if it rests during the breaks."""
    for begins, length in BREAKS:
        if start < begins + length and start + minutes > begins:
            minutes += begins + length - max(start, begins)
    return start + minutes


def release_times(site):
    listed = release_csv(site.published.plan, site.settings.release, None).decode()
    moments = {
        row["Order"]: dt.datetime.fromisoformat(row["Release"])
        for row in csv.DictReader(io.StringIO(listed))
    }
    return {number: 60 * at.hour + at.minute for number, at in moments.items()}


def run_day(seed, *, pace, load, pickers=4, most_lines=9, every=60, picker="By"):
    """The site at closing time, and the minutes per line that its picked orders really took.

    `load` is the share of the pickers' time that the settings expect the orders to fill.
    """
    shift = {"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": pickers}}
    breaks = [{"start": clock(start), "minutes": length} for start, length in BREAKS]
    site = Site(shifts=[shift], breaks=breaks, timetable=[], **{"columns.picker": picker})
    working = CLOSES - OPENS - sum(length for _, length in BREAKS)
    orders = orders_for(load * pickers * working, pace, most_lines, random.Random(seed))
    free = [0.0] * pickers
    for now in range(OPENS, CLOSES + 1):
        if now % every == 0:
            site.take(clock(now), [o.row(now) for o in orders if o.entered <= now], HEADER)
            times = release_times(site)
            queue = [o for o in orders if o.number in times and not o.picker]
            queue.sort(key=lambda o: (times[o.number], o.leaves))
        while queue and times[queue[0].number] <= now and min(free) < now + 1 and not resting(now):
            order, who = queue.pop(0), free.index(min(free))
            order.done = free[who] = finish(max(now, free[who]), order.minutes)
            order.picker = who + 1
    picked = [order for order in orders if order.done <= CLOSES]
    return site, sum(o.minutes for o in picked) / sum(o.lines for o in picked)
