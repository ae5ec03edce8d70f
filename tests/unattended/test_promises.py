"""The promises to the floor, held through made-up days on which anything happens in any order.

The warehouse below is the oracle: it knows which orders exist and which are picked.
"""

import csv
import io
import os
import random
import time
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from owbp import unattended
from owbp.advice import Scenario
from owbp.reports import day_report, notices
from owbp.reports.release import release_csv
from owbp.reports.status import status_dict
from owbp.store import Database, floor, plans
from tests.unattended.site import DATE, HEADER, Site, unix

PAGES = Path(__file__).parents[2] / "pages"
LEAVES = {"Lyon": 9, "Gent": 10, "Metz": 10, "Bonn": 12, "Riga": 12, "Oslo": 14}
BY_SCANNER, BY_TICK = "A", "B"
OPENS, CLOSES = 6 * 60, 14 * 60
DAYS = int(os.environ.get("OWBP_TEST_DAYS", 3))


@dataclass
class Order:
    truck: str
    zone: str
    lines: int
    entered: int  # minutes after midnight
    confirmed: int | None = None


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


class Warehouse:
    def __init__(self, seed, folder):
        self.chance, self.folder, self.minute = random.Random(seed), folder, OPENS - 15
        self.site = Site(
            timetable=[{"truck": t, "cutoff": clock(60 * h - 120)} for t, h in LEAVES.items()],
            docks=self.chance.choice([1, 2, 4]),
            shifts=[{"name": "Day", "start": "06:00", "end": "14:00", "pickers": {"A": 2, "B": 2}}],
            fit_to_roster=True,
            pick_ahead=bool(seed % 2),
            **{"release.time_format": "%H:%M"},
        )
        self.inbox, self.files = unattended.Inbox(self.site.database, folder), 0
        self.orders, self.exported, self.cancelled = {}, {}, set()
        self.released, self.slow = {}, None
        for _ in range(36):
            self.order(self.chance.choice(list(LEAVES)))

    def wait(self, minutes):
        self.minute += minutes
        self.site.now = unix(clock(self.minute))

    def order(self, truck):
        zone, lines = self.chance.choice("AB"), self.chance.choice([1, 2, 4, 8, 30])
        self.orders[f"SO{len(self.orders) + len(self.cancelled)}"] = Order(
            truck, zone, lines, self.minute
        )

    def content(self):
        rows = [
            f"{number},{o.truck},{o.zone},{DATE} {clock(o.entered)},{DATE} {LEAVES[o.truck]}:00,"
            + (f"{DATE} {clock(o.confirmed)}" if o.confirmed else "")
            for number, o in self.orders.items()
            for _ in range(o.lines)
        ]
        return "\n".join([HEADER, *rows, ""]).encode()

    def write(self, content, seconds):
        """The file has the next name, and the inbox looks at it for so long."""
        (path := self.folder / f"orders-{self.files}.csv").write_bytes(content)
        os.utime(path, (self.site.now,) * 2)
        for second in range(0, seconds, 3):
            self.inbox.look(self.site.now + second)

    # What can happen

    def exports(self):
        self.write(self.content(), seconds=120)
        self.files += 1
        self.wait(2)
        self.exported = {number: replace(order) for number, order in self.orders.items()}
        assert self.site.waiting == []

    def exports_with_a_pause(self):
        rows = self.content().splitlines(keepends=True)
        self.write(b"".join(rows[: self.chance.randrange(2, len(rows))]), seconds=9)
        self.wait(1)
        self.exports()

    def new_orders(self):
        """Also for a truck that should have left."""
        for _ in range(self.chance.randint(1, 4)):
            self.order(self.chance.choice(list(LEAVES)))

    def a_cancellation(self):
        if self.exported.keys() <= self.orders.keys():
            self.cancelled.add(number := self.chance.choice(list(self.orders)[:-1]))
            del self.orders[number]

    def a_zone_slows_down(self):
        self.slow = self.chance.choice([BY_SCANNER, BY_TICK, None])

    def a_picker_falls_ill(self):
        pickers = {"A": self.chance.randint(1, 2), "B": self.chance.randint(1, 2)}
        shifts = [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": pickers}]
        self.site.change_settings(shifts=shifts)
        unattended.change_day(self.site.database, self.site.published, Scenario(), self.site.by)

    def a_delay(self):
        self.site.delay(self.chance.choice(list(LEAVES)), self.chance.randint(5, 100))

    def a_gap(self):
        self.wait(50)

    def a_restart(self):
        plans.load.cache_clear()
        self.site.database = Database()
        self.inbox = unattended.Inbox(self.site.database, self.folder)

    def a_notice_is_seen_to(self):
        for notice in notices.dock_notices(self.site.published, self.site.status)[:1]:
            floor.mark(self.site.database, DATE, "stray", notice.key or "none", "done")

    def picking(self):
        published, status = self.site.published, self.site.status
        plan = status.plan
        for i in (status.to_pick & (plan.released <= status.now)).nonzero()[0]:
            zone, numbers = plan.rows[i].zone, plan.workday.progress.open_orders[i]
            if zone == BY_TICK != self.slow:
                lines = {published.set_keys[i]: plan.rows[i].lines}
                floor.tick(self.site.database, DATE, lines, done=True, now=self.site.now)
            elif zone != self.slow:
                for number in list(numbers)[:3]:
                    if order := self.orders.get(number):
                        order.confirmed = order.confirmed or self.minute

    # What must hold

    def what_is_released_stays_released(self):
        rows = csv.DictReader(
            io.StringIO(release_csv(self.site.published.plan).decode("utf-8-sig"))
        )
        times = {row["Order"]: row["Release"] for row in rows}
        assert self.exported.keys() <= times.keys()
        for number, (at, since) in self.released.items():
            if number in self.exported and at < since:
                assert times[number] <= at, number
        self.released = {number: (at, clock(self.minute)) for number, at in times.items()}

    def every_line_is_open_or_has_evidence(self):
        status = self.site.status
        listed = {}
        for i in status.to_pick.nonzero()[0]:
            for number, lines in status.plan.workday.progress.open_orders[i].items():
                listed[number] = listed.get(number, 0) + lines
        ticked = {
            number
            for i in status.ticked.nonzero()[0]
            for number in status.plan.workday.progress.orders.get(i, ())
        }
        assert listed == {
            number: order.lines
            for number, order in self.exported.items()
            if not order.confirmed and number not in ticked
        }

    def what_is_known_is_said(self):
        published, status = self.site.published, self.site.status
        trucks = status_dict(published, status, self.site.now)["trucks"]
        late = {truck["truck"] for truck in trucks if truck["minutes_late"]}
        said = " ".join(notices.late_lines(published, status))
        assert late == {name for name in LEAVES if name in said}
        assert late <= set(day_report.late_table(status).Truck)
        names, progress = status.plan.workday.trucks.name, status.plan.workday.progress
        for truck in trucks:
            own = status.plan.problem.truck == names.tolist().index(truck["truck"])
            assert not (truck["ready"] and (progress.open * ~status.ticked)[own].any())
        assert max(published.docks) <= self.site.settings.docks
        return late

    def the_pages_are_drawn(self, late):
        status = AppTest.from_file(PAGES / "status.py", default_timeout=120).run()
        tablet = AppTest.from_file(PAGES / "floor.py", default_timeout=120)
        tablet.query_params["zone"] = self.chance.choice("AB")
        assert not status.exception and not tablet.run().exception
        assert not late or status.header[0].value == "To decide"
        assert "Trucks" in [header.value for header in status.header]


STEPS = {
    Warehouse.exports: 6,
    Warehouse.picking: 6,
    Warehouse.new_orders: 3,
    Warehouse.a_cancellation: 2,
    Warehouse.a_delay: 2,
    Warehouse.exports_with_a_pause: 1,
    Warehouse.a_zone_slows_down: 1,
    Warehouse.a_picker_falls_ill: 1,
    Warehouse.a_gap: 1,
    Warehouse.a_restart: 1,
    Warehouse.a_notice_is_seen_to: 1,
}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(DAYS))
def test_the_promises_hold_through_a_whole_day(seed, tmp_path, monkeypatch):
    (folder := tmp_path / "in").mkdir()
    monkeypatch.setenv("OWBP_OPEN_ACCESS", "yes")
    day = Warehouse(seed, folder)
    monkeypatch.setattr(time, "time", lambda: day.site.now)
    day.wait(0)
    day.exports()
    while day.minute < CLOSES - 10:
        (step,) = day.chance.choices(list(STEPS), STEPS.values())
        print(clock(day.minute), step.__name__)
        step(day)
        day.what_is_released_stays_released()
        day.every_line_is_open_or_has_evidence()
        day.the_pages_are_drawn(day.what_is_known_is_said())
        day.wait(day.chance.randint(1, 17))
