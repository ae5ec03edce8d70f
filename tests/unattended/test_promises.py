"""The promises to the floor, held through made-up days on which anything happens in any order.

The warehouse below is the oracle: it knows which orders exist, and which are on a dock.
"""

import datetime as dt
import os
import random
import re
import time
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from unittest.mock import patch

import pytest
from streamlit.testing.v1 import AppTest

from owbp import InputError, unattended
from owbp.advice import Scenario
from owbp.reports import day_report, notices, summary
from owbp.reports.at_the_docks import dock_notices
from owbp.reports.status import status_dict
from owbp.store import Database, floor, history, plans
from owbp.store.exports import Export
from owbp.unattended import attempt
from tests.unattended import lines_shown
from tests.unattended.site import DATE, HEADER, Site, unix

PAGES = Path(__file__).parents[2] / "pages"
LEAVES = {"Lyon": 8, "Gent": 9, "Metz": 9, "Bonn": 10, "Riga": 10, "Oslo": 11}
BY_SCANNER, BY_TICK = "A", "B"
OPENS, CLOSES = 6 * 60, 11 * 60
DAYS_IN_A_ROW = 2
SEEDS = int(os.environ.get("OWBP_TEST_SEEDS", 3))


@dataclass
class Order:
    truck: str
    zone: str
    lines: int
    day: int
    entered: str
    confirmed: str = ""


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def shifts(pickers):
    return [{"name": "Day", "start": clock(OPENS), "end": clock(CLOSES), "pickers": pickers}]


class Warehouse:
    def __init__(self, seed, folder):
        self.chance, self.day, self.minute = random.Random(seed), 0, OPENS - 15
        self.folder, self.outbox = folder / "in", folder / "out"
        self.site = Site(
            day_end=clock(CLOSES),
            timetable=[{"truck": t, "cutoff": clock(60 * h - 90)} for t, h in LEAVES.items()],
            docks=self.chance.choice([1, 2, 4]),
            shifts=shifts({"A": 2, "B": 2}),
            fit_to_roster=True,
            pick_ahead=bool(seed % 2),
            **{"release.time_format": "%H:%M"},
        )
        self.inbox, self.files = unattended.Inbox(self.site.database, self.folder), 0
        self.orders, self.exported, self.held, self.numbers = {}, {}, {}, 0
        self.ticked, self.released, self.slow = set(), {}, None
        self.lists, self.shown, self.moved = {}, None, set()
        for day in range(DAYS_IN_A_ROW):
            for _ in range(36):
                self.order(day)

    @property
    def stamp(self):
        return f"{self.site.date} {clock(self.minute)}"

    def wait(self, minutes):
        self.minute += minutes
        self.site.now = unix("00:00", self.day) + 60 * self.minute

    def order(self, day):
        """Also for a truck that should have left."""
        truck, zone = self.chance.choice(list(LEAVES)), self.chance.choice("AB")
        self.numbers += 1
        lines = self.chance.choice([1, 2, 4, 8, 20])
        self.orders[f"SO{self.numbers}"] = Order(truck, zone, lines, day, self.stamp)

    def of_today(self, orders):
        return {number: order for number, order in orders.items() if order.day == self.day}

    def content(self):
        rows = [
            f"{number},{o.truck},{o.zone},{o.entered},{DATE + dt.timedelta(o.day)}"
            f" {LEAVES[o.truck]}:00,{o.confirmed}"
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

    def take(self, content, now, *consent):
        export = Export("by-script.csv", content, now)
        return unattended.take(self.site.database, export, consent=consent, effort=0.05)

    def stored(self):
        database, site = self.site.database, self.site
        return plans.entries(database), history.listed(database), site.status.ticked.tolist()

    # What can happen

    def exports(self):
        if sum(order.lines for order in self.orders.values()) % 500 == 0:
            self.order(self.day + 1)  # or it would look as if it had stopped at a limit
        self.write(self.content(), seconds=39)
        self.files += 1
        self.wait(2)
        self.exported = {number: replace(order) for number, order in self.orders.items()}
        assert not [record for record in self.site.waiting if record.report.name != "by-script.csv"]

    def exports_with_a_pause(self):
        rows = self.content().splitlines(keepends=True)
        self.write(b"".join(rows[: self.chance.randrange(2, len(rows))]), seconds=9)
        self.wait(1)
        self.exports()

    def two_takes_overlap(self):
        """The older one, which is to be accepted whatever it says, ends last."""
        self.new_orders()
        older, began, propose = self.content(), self.site.now, attempt.propose
        self.wait(1)
        self.new_orders()

        def overtaken(*request, **options):
            with patch.object(attempt, "propose", propose):
                if self.exported != self.orders:
                    self.exports()
            return propose(*request, **options)

        with patch.object(attempt, "propose", overtaken):
            assert self.take(older, began, *unattended.ANYWAY).outcome == "older"

    def a_file_breaks_off(self):
        """It has what the plan has, up to the middle of a row. Someone leaves that row out."""
        self.exports()
        rows = self.content().splitlines(keepends=True)
        content = b"".join(rows[: self.chance.randrange(len(rows) // 2, len(rows))]) + b"SO1,Ly"
        self.take(content, self.site.now, unattended.BAD_ROWS)

    def the_clock_jumps(self):
        before = self.stored()
        taken = self.take(self.content(), self.site.now + 36 * 365 * 86_400)
        assert (taken.outcome, self.stored()) == ("older", before)

    def the_clock_is_ahead(self):
        """That export is published. The next one, by the right clock, must be as well."""
        if self.minute < CLOSES - 120:
            self.new_orders()
            assert self.take(self.content(), self.site.now + 3600).outcome == "taken"
            self.wait(1)
            self.new_orders()
            self.exports()

    def a_version_is_deleted(self):
        latest, *earlier = (
            e for e in plans.entries(self.site.database) if e.date == self.site.date
        )
        _, *before = self.stored()
        if earlier:
            with pytest.raises(InputError, match="only with the whole day"):
                unattended.withdraw(self.site.database, latest)
            unattended.withdraw(self.site.database, entry := self.chance.choice(earlier))
            assert not list(self.outbox.glob(f"*{entry.date}-v{entry.version:03}*"))
        assert [*self.stored()[1:]] == before

    def new_orders(self):
        for _ in range(self.chance.randint(1, 3)):
            self.order(self.day)

    def an_order_to_lose(self):
        """One at a time, and not the newest, or else the export would rightly be doubted."""
        if self.of_today(self.exported).keys() <= self.of_today(self.orders).keys():
            numbers = list(self.of_today(self.orders))[:-1]
            on_a_list = [n for n in numbers if self.released.get(n, "9")[0] <= clock(self.minute)]
            return self.chance.choice(on_a_list[-8:] or numbers)
        return None

    def a_cancellation(self):
        self.orders.pop(self.an_order_to_lose(), None)

    def a_hold(self):
        if (number := self.an_order_to_lose()) and not self.orders[number].confirmed:
            self.held[number] = self.orders.pop(number)
            self.exports()
            self.chance.choice([self.picking, self.a_notice_is_seen_to])()

    def a_hold_ends(self):
        self.orders |= self.held
        self.held = {}
        self.new_orders()

    def an_order_is_put_off(self):
        if (number := self.an_order_to_lose()) and not self.orders[number].confirmed:
            self.orders[number].day += 1

    def an_order_changes_trucks(self):
        if (number := self.an_order_to_lose()) and number not in self.moved:
            self.moved.add(number)
            self.orders[number].truck = self.chance.choice(list(LEAVES))
            self.exports()

    def a_zone_slows_down(self):
        self.slow = self.chance.choice([BY_SCANNER, BY_TICK, None])

    def a_picker_comes_or_goes(self):
        (pickers,) = (dict(shift.pickers) for shift in self.site.settings.shifts)
        zone = self.chance.choice("AB")
        self.site.change_settings(shifts=shifts(pickers | {zone: 3 - pickers[zone]}))
        unattended.change_day(self.site.database, self.site.published, Scenario(), self.site.by)

    def a_delay(self):
        trucks = self.site.published.plan.workday.trucks.name.tolist()
        self.site.delay(self.chance.choice(trucks), self.chance.randint(5, 60))

    def a_restart(self):
        plans.load.cache_clear()
        self.site.database = Database()
        self.inbox = unattended.Inbox(self.site.database, self.folder)

    def a_notice_is_seen_to(self):
        for notice in dock_notices(self.site.published, self.site.status)[:1]:
            floor.mark(self.site.database, self.site.date, "stray", notice.key or "none", "done")
            if notice.done == "Taken off" and " went from " not in notice.text:
                self.ticked -= set(re.findall(r"SO\d+", notice.text))

    def picking(self):
        """Pickers go by what their tablet shows."""
        published, status = self.site.published, self.site.status
        plan = status.plan
        sets = (status.to_pick & (plan.released <= status.now)).nonzero()[0]
        for i, (_, html) in zip(
            sets, lines_shown.floor_entries(published, status, sets), strict=True
        ):
            zone, numbers = plan.rows[i].zone, re.findall(r"(SO\d+) \(", html)
            if zone == BY_TICK != self.slow and self.chance.random() < 0.7:
                lines = {(key := published.set_keys[i]): published.sizes[key]}
                floor.tick(self.site.database, self.site.date, lines, done=True, now=self.site.now)
                self.ticked.update(numbers)
            elif zone == BY_SCANNER != self.slow:
                for order in filter(None, map(self.orders.get, numbers[:2])):
                    order.confirmed = order.confirmed or self.stamp

    def the_day_ends(self):
        """An order comes after closing, or none at all, so that every export is the same file."""
        self.exports()
        self.wait(max(CLOSES + 10 - self.minute, 0))
        if self.chance.random() < 0.5:
            self.order(self.day)
        self.exports()

    def the_next_day_comes(self):
        self.day, self.minute = self.day + 1, OPENS - 15
        self.site.date += dt.timedelta(1)
        self.ticked, self.released, self.held = set(), {}, {}
        self.wait(0)
        self.exports()

    # What must hold

    def what_is_released_stays_released(self):
        times = {
            row["order"]: row["release"] for row in lines_shown.release_rows(self.site.published)
        }
        for number, (at, since) in self.released.items():
            if number in self.of_today(self.exported) and at < since:
                assert times[number] <= at, number
        self.released = {number: (at, clock(self.minute)) for number, at in times.items()}

    def a_lists_name_has_one_content(self):
        unattended.hand_back(self.site.database, self.site.now)
        for path in self.outbox.iterdir():
            assert self.lists.setdefault(path.name, path.read_bytes()) == path.read_bytes()
        if self.minute < CLOSES:
            newest = max(self.outbox.glob(f"*{self.site.date}*")).read_text("utf-8-sig")
            assert set(re.findall(r"SO\d+", newest)) == self.released.keys()

    def the_lines_add_up(self):
        published, status = self.site.published, self.site.status
        orders, closes = self.of_today(self.exported), f"{self.site.date} {clock(CLOSES)}"
        listed = {number: order for number, order in orders.items() if order.entered < closes}

        def by_state(orders):
            found = Counter()
            for number, o in orders.items():
                found["picked" if o.confirmed or number in self.ticked else "open"] += o.lines
            return found

        assert lines_shown.in_the_report(published, status) == by_state(orders)
        assert f" {by_state(orders).total():,} lines" in summary.contents_text(
            published.plan.workday
        )
        trucks = status_dict(published, status, self.site.now)["trucks"]
        assert sum(truck["lines"] for truck in trucks) == by_state(orders).total()
        for truck in trucks:
            own = {n: order for n, order in orders.items() if order.truck == truck["truck"]}
            assert not (truck["ready"] and by_state(own)["open"])

        rows = lines_shown.release_rows(published)
        assert {r["order"]: int(r["lines"]) for r in rows} == {
            n: o.lines for n, o in listed.items()
        }
        entries = lines_shown.floor_entries(published, status)
        off_list = published.plan.workday.origin.rows.query("row > 0")
        off_list = set(off_list.order[~status.listed[off_list.order_set]]) & listed.keys()
        assert all(n in self.moved and "open" not in by_state({n: listed[n]}) for n in off_list)
        listed = {number: order for number, order in listed.items() if number not in off_list}
        assert lines_shown.on_tablets(entries) == by_state(listed)
        assert lines_shown.on_paper(published, status) == by_state(listed)
        if self.shown != (shown := (published.entry, status.ticked.tolist())):
            assert lines_shown.in_the_workbook(published, status) == by_state(listed)
        self.shown = shown

    def what_is_known_is_said(self):
        published, status = self.site.published, self.site.status
        trucks = status_dict(published, status, self.site.now)["trucks"]
        late = {truck["truck"] for truck in trucks if truck["minutes_late"]}
        said = " ".join(notices.late_lines(published, status))
        assert late == {name for name in LEAVES if name in said}
        assert late <= set(day_report.late_table(status).Truck)
        assert max(published.docks) <= self.site.settings.docks
        return late

    def the_pages_are_drawn(self, late):
        status = AppTest.from_file(PAGES / "status.py", default_timeout=120).run()
        assert not status.exception
        assert not late or status.header[0].value == "To decide"
        assert "Trucks" in [header.value for header in status.header]

        published, wave = self.site.published, self.chance.randrange((CLOSES - OPENS) // 60)
        tablet = AppTest.from_file(PAGES / "floor.py", default_timeout=120)
        tablet.query_params["zone"] = zone = self.chance.choice("AB")
        assert not tablet.run().exception
        tablet.selectbox("floor-wave").set_value(wave).run()
        labels = [b.label for b in tablet.button if b.key.startswith(("tick-", "untick-"))]
        texts = [e.proto.body for e in tablet.get("html") if "order-set" in e.proto.body]
        rows = published.plan.rows
        sets = [i for i in rows if (rows[i].zone, published.plan.wave[i]) == (zone, wave)]
        assert lines_shown.on_tablets(zip(labels, texts, strict=True)) == lines_shown.on_tablets(
            lines_shown.floor_entries(published, self.site.status, sets)
        )

    def lives_through(self, step):
        print(self.stamp, step.__name__)
        step(self)
        self.what_is_released_stays_released()
        self.a_lists_name_has_one_content()
        self.the_lines_add_up()
        late = self.what_is_known_is_said()
        if self.chance.random() < 0.3 or self.minute >= CLOSES:
            self.the_pages_are_drawn(late)


STEPS = {
    Warehouse.exports: 4,
    Warehouse.picking: 6,
    Warehouse.new_orders: 2,
    Warehouse.a_hold: 3,
    Warehouse.a_hold_ends: 3,
    Warehouse.a_cancellation: 1,
    Warehouse.an_order_is_put_off: 1,
    Warehouse.an_order_changes_trucks: 1,
    Warehouse.a_delay: 1,
    Warehouse.exports_with_a_pause: 1,
    Warehouse.two_takes_overlap: 1,
    Warehouse.a_file_breaks_off: 1,
    Warehouse.the_clock_jumps: 1,
    Warehouse.the_clock_is_ahead: 1,
    Warehouse.a_version_is_deleted: 1,
    Warehouse.a_zone_slows_down: 1,
    Warehouse.a_picker_comes_or_goes: 1,
    Warehouse.a_restart: 1,
    Warehouse.a_notice_is_seen_to: 1,
}


@pytest.mark.long
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_promises_hold_through_days_in_a_row(seed, tmp_path, monkeypatch):
    for name in ("in", "out"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("OWBP_OPEN_ACCESS", "yes")
    monkeypatch.setenv("OWBP_OUTBOX", str(tmp_path / "out"))
    warehouse = Warehouse(seed, tmp_path)
    monkeypatch.setattr(time, "time", lambda: warehouse.site.now)
    warehouse.wait(0)
    for day in range(DAYS_IN_A_ROW):
        warehouse.lives_through(Warehouse.the_next_day_comes if day else Warehouse.exports)
        while warehouse.minute < CLOSES - 25:
            warehouse.lives_through(*warehouse.chance.choices(list(STEPS), STEPS.values()))
            warehouse.wait(warehouse.chance.randint(1, 15))
        warehouse.lives_through(Warehouse.the_day_ends)
