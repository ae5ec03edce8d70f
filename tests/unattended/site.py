"""A made-up site whose exports are taken on a clock that the test sets."""

import datetime as dt

from owbp import Settings, unattended
from owbp.advice import Move, Scenario
from owbp.day import unix_time
from owbp.reports import notices
from owbp.reports.status import status_dict
from owbp.store import Database, exports, floor, plans
from owbp.store.exports import Export
from owbp.store.publishing import Publisher
from owbp.store.site import save_settings

DATE = dt.date(2026, 3, 17)
HEADER = "Order,Truck,Zone,Entered,Departure,Confirmed"
LEAVES = {"Lyon": "09:00", "Metz": "12:00", "Bonn": "14:00"}
CUTOFFS = {"Lyon": "07:00", "Metz": "10:00", "Bonn": "06:00"}


def unix(clock, days=0):
    wall = dt.datetime.fromisoformat(f"{DATE} {clock}") + dt.timedelta(days)
    return unix_time(Settings(), (wall - dt.datetime(1970, 1, 1)).total_seconds())


def order(number, truck, lines=1, *, zone="A", entered="05:00", picked="", leaves=None):
    return [
        f"{number},{truck},{zone},{DATE} {entered},{DATE} {leaves or LEAVES[truck]},{picked}"
    ] * lines


def morning(**picked):
    """Each truck has two orders of five lines. `SO1="x"` marks one as picked."""
    trucks = enumerate(["Lyon", "Lyon", "Metz", "Metz", "Bonn", "Bonn"], 1)
    return [r for n, t in trucks for r in order(f"SO{n}", t, 5, picked=picked.get(f"SO{n}", ""))]


def without(rows, *numbers):
    return [row for row in rows if row.partition(",")[0] not in numbers]


class Site:
    def __init__(self, **changes):
        self.database = Database()
        timetable = [{"truck": truck, "cutoff": cutoff} for truck, cutoff in CUTOFFS.items()]
        usual = {"day_start": "06:00", "day_end": "14:00", "timetable": timetable}
        self.settings = Settings().changed({**usual, "columns.picked": "Confirmed", **changes})
        save_settings(self.database, self.settings)
        self.now, self.date = unix("05:00"), DATE

    def change_settings(self, **changes):
        self.settings = self.settings.changed(changes)
        save_settings(self.database, self.settings)

    def take(self, clock, rows, header=HEADER, *, days=0, written=None, consent=()):
        self.now = unix(clock, days)
        content = "\n".join([header, *rows, ""]).encode()
        export = Export("orders.csv", content, self.now, written and unix(written))
        return unattended.take(self.database, export, consent=consent, effort=0.05)

    @property
    def by(self):
        return Publisher("lead", self.now)

    @property
    def published(self):
        return plans.load(self.database, plans.latest(self.database, self.date))

    @property
    def status(self):
        return floor.status(self.database, self.published, self.now)

    @property
    def said(self):
        return notices.all_lines(self.published, self.status)

    @property
    def waiting(self):
        return exports.waiting(self.database, self.now)

    def truck(self, name):
        trucks = status_dict(self.published, self.status, self.now)["trucks"]
        return next(truck for truck in trucks if truck["truck"] == name)

    def tick(self, name):
        workday = self.published.to_pick.workday
        sets = workday.sets.assign(key=self.published.set_keys)[
            workday.trucks.name.to_numpy()[workday.sets.truck] == name
        ]
        lines = dict(zip(sets.key, sets.lines, strict=True))
        floor.tick(self.database, self.date, lines, done=True, now=self.now)

    def dock(self, name):
        return self.truck(name)["dock"]

    def mark(self, name, mark):
        key = self.published.truck_keys[list(self.published.plan.workday.trucks.name).index(name)]
        floor.mark(self.database, self.date, "truck", key, mark)

    def delay(self, name, minutes):
        change = Scenario(moves=(Move(trucks=(name,), departure=minutes),))
        return unattended.change_day(self.database, self.published, change, self.by)
