"""A made-up day, lived through with an export every 15 minutes and everything that can go wrong."""

import csv
import os
import random
from collections import Counter
from dataclasses import dataclass

import pytest

from owbp import unattended
from owbp.forecast import read_history
from owbp.planning import strays
from owbp.reports import day_report
from owbp.store import Database, exports, floor, history
from tests.helpers import ticks
from tests.long import long_after
from tests.unattended.site import DATE, HEADER, Site, unix

LEAVES = {"Lyon": 9, "Gent": 10, "Metz": 11, "Bonn": 12, "Riga": 13, "Oslo": 14}
BY_SCANNER, BY_TICK = "A", "B"


@dataclass
class Order:
    number: str
    truck: str
    zone: str
    lines: int
    entered: int  # minutes after midnight
    confirmed: bool = False


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def made_up_orders(seed):
    """Cut-offs are two hours before the departure."""
    chance = random.Random(seed)
    return [
        Order(f"{truck}-{n}", truck, chance.choice("AB"), chance.randint(1, 4), entered)
        for truck, hour in LEAVES.items()
        for n in range(14)
        for entered in [chance.randint(240, 60 * (hour - 2))]
    ]


def export(orders, now, open_only, date=DATE):
    rows = [
        f"{o.number},{o.truck},{o.zone},{date} {clock(o.entered)},{date} {LEAVES[o.truck]:02}:00,"
        + "x" * o.confirmed
        for o in orders
        if o.entered <= now and not (open_only and o.confirmed)
        for _ in range(o.lines)
    ]
    return "\n".join([HEADER, *rows, ""]).encode()


class Killed(BaseException):
    pass


@pytest.mark.slow
@pytest.mark.parametrize(
    ("open_only", "forecast"), long_after(1, [(False, False), (True, False), (False, True)])
)
def test_every_line_is_picked_once_or_accounted_for(tmp_path, monkeypatch, open_only, forecast):
    (folder := tmp_path / "in").mkdir()
    (outbox := tmp_path / "out").mkdir()
    monkeypatch.setenv("OWBP_OUTBOX", str(outbox))
    timetable = [{"truck": t, "cutoff": f"{hour - 2:02}:00"} for t, hour in LEAVES.items()]
    site = Site(timetable=timetable, docks=4, **{"file.open_lines_only": open_only})
    if forecast:
        past = [
            (f"{d}", export(made_up_orders(d), 1440, False, DATE.replace(day=d)))
            for d in (11, 12, 13, 16)
        ]
        history.add(site.database, read_history(past, site.settings).days)
    orders, picked, ticked, written = made_up_orders(0), Counter(), set(), {}
    inbox, outcomes, kept_back, cancelled = (
        unattended.Inbox(site.database, folder),
        Counter(),
        None,
        [],
    )

    def drop(name, content, at):
        (path := folder / name).write_bytes(content)
        os.utime(path, (unix(clock(at)),) * 2)
        written[name] = content

    def look(at, seconds=(0, 3, 35)):
        found = [t.outcome for s in seconds for t in inbox.look(unix(clock(at)) + s)]
        site.now = unix(clock(at)) + seconds[-1]
        unattended.hand_back(site.database, site.now)
        outcomes.update(found)
        return found

    def pick():
        """What the lists show: by scanner two orders of an order set at a time, else all of it."""
        published, status = site.published, site.status
        plan, by_number = published.plan, {order.number: order for order in orders}
        ends = plan.workday.day.edges[status.plan.wave + 1] <= status.now + 15 * 60
        for i in (status.to_pick & (status.plan.wave <= status.wave)).nonzero()[0]:
            listed = list(plan.workday.progress.open_orders[i])
            if plan.rows[i].zone == BY_TICK:
                key = published.set_keys[i]
                floor.tick(site.database, DATE, {key: plan.rows[i].lines}, done=True, now=site.now)
                ticked.add(key)
                picked.update(listed)
            else:
                for number in listed if ends[i] else listed[:2]:
                    by_number[number].confirmed = True
                    picked[number] += 1

    for now in range(5 * 60 + 45, 14 * 60 + 1, 15):
        time = clock(now)
        if time == "10:15":  # an order that lies on the dock is cancelled
            cancelled = [
                next(
                    o
                    for o in orders
                    if o.zone == BY_TICK and picked[o.number] and LEAVES[o.truck] > 10
                )
            ]
            orders.remove(cancelled[0])
        if time == "11:15":  # Metz should have left
            orders.append(Order("Metz-late", "Metz", BY_SCANNER, 3, now - 5))
        content, name = export(orders, now, open_only), f"orders-{now}.csv"

        if time == "07:00":
            drop(name, content[: len(content) // 2], now)
            assert look(now, seconds=(-20, -10, -1)) == []
        if time == "07:45":
            kept_back = content + b"\n"
        drop(name, content, now)
        if time == "09:15":  # between publishing and noting that it has
            with monkeypatch.context() as patch, pytest.raises(Killed):
                patch.setattr(exports, "note", lambda *_: (_ for _ in ()).throw(Killed()))
                look(now)
            site.database = Database()
            inbox = unattended.Inbox(site.database, folder)
        found = look(now)

        assert found in (["taken"], ["repeat"]), (time, site.waiting)
        if time == "11:15":
            assert site.truck("Metz")["state"] == "Late"
            site.delay("Metz", 60)
        if time == "07:30":
            drop("again.csv", content, now + 1)
            assert look(now + 1) == ["repeat"]
        if time == "08:15":
            drop("from-before.csv", kept_back, now + 1)
            assert look(now + 1) == ["older"]
        if time == "08:45":
            drop("broken.xlsx", b"PK\x03\x04 and nothing else", now + 1)
            assert look(now + 1) == ["unusable"]

        for truck in LEAVES:  # never is the floor told something false
            own = [order for order in orders if order.truck == truck and order.entered <= now]
            coming = any(o.truck == truck and o.entered > now for o in orders)
            if own and site.truck(truck)["ready"]:
                assert all(picked[order.number] for order in own) and not coming
        pick()

    assert picked == Counter(order.number for order in [*orders, *cancelled])
    assert set(ticks(site.database, DATE)) == ticked
    assert ticked <= set(site.published.set_keys)
    assert site.status.done.all() and day_report.carried_over(site.status).empty
    not_ready = [truck for truck in LEAVES if not site.truck(truck)["ready"]]
    assert not_ready == ([] if open_only else [cancelled[0].truck])
    assert site.truck("Metz")["departure"] == "12:00"
    to_take_off = [stray.text for stray in strays(site.published.plan)]
    assert [cancelled[0].number in text for text in to_take_off] == ([] if open_only else [True])
    assert site.status.lines.sum() == sum(o.lines for o in [*orders, *cancelled * open_only])
    assert outcomes["held"] == 0 and site.waiting == []

    assert {path.name: path.read_bytes() for path in folder.iterdir()} == written
    last = max(outbox.iterdir())
    assert last.name == f"release-{DATE}-v{site.published.entry.version:03}.csv"
    listed = Counter(row["Order"] for row in csv.DictReader(last.read_text().splitlines()))
    assert listed == Counter(order.number for order in [*orders, *cancelled * open_only])
