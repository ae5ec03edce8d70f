"""Write the sample files. Everything in them is made up: `python -m sample_data.make_samples`."""

import datetime as dt
import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from owbp.reports.workbooks import table_workbook
from owbp.samples import FOLDER, HISTORY, MORNING, NIGHT_SHIFT, SPARE_PARTS
from owbp.settings import Settings

THURSDAY = dt.datetime(2026, 3, 5)
TOWNS = """Aachen Aalborg Amiens Antwerp Arnhem Augsburg Basel Bergamo Berlin Bern Bielefeld Bilbao
Bologna Bonn Bordeaux Breda Bremen Bristol Brno Bruges Caen Calais Charleroi Cologne Dijon Dortmund
Dresden Eindhoven Erfurt Essen Frankfurt Geneva Genoa Ghent Graz Grenoble Groningen Hamburg Hanover
Hasselt Innsbruck Karlsruhe Kassel Kiel Leeds Leipzig Liège Lille Linz Lyon Maastricht Malmö Metz
Milan Munich Namur Nancy Nantes Nuremberg Odense Orléans Paris Poznań Prague Reims Rennes Rotterdam
Rouen Salzburg Strasbourg Stuttgart Turin Utrecht Vienna Zürich"""
# Zone: its share of the lines, and its minutes per line.
ZONES = {
    "Small parts": (0.48, 0.6),
    "Shelving": (0.28, 1.0),
    "Pallets": (0.16, 1.8),
    "Bulky": (0.08, 3.0),
}
# Hour of departure: how many trucks leave in it.
BUNCHES = {
    8: 2,
    9: 4,
    10: 11,
    11: 4,
    12: 14,
    13: 3,
    14: 6,
    15: 17,
    16: 5,
    17: 8,
    18: 18,
    19: 6,
    20: 11,
    21: 18,
    22: 23,
}
SITE = {
    "day_start": "06:00",
    "day_end": "22:00",
    "minutes_per_line": {zone: rate for zone, (_, rate) in ZONES.items()},
    "breaks": [
        {"start": t, "minutes": n} for t, n in (("09:00", 15), ("12:00", 30), ("18:00", 20))
    ],
}


class Route(NamedTuple):
    name: str
    cutoff: dt.timedelta
    departure: dt.timedelta
    lines: float


def routes(chance: random.Random) -> list[Route]:
    """Dealers order late for the evening trucks, so those have the shortest windows."""
    names = [f"{town} {kind}" for town in TOWNS.split() for kind in ("dealers", "depot")]
    chance.shuffle(names)
    hours = [hour for hour, trucks in BUNCHES.items() for _ in range(trucks)]
    return [
        Route(
            name,
            dt.timedelta(
                hours=hour - chance.choice([1, 2, 2, 2, 3] if hour >= 20 else [2, 3, 3, 4, 4, 5])
            ),
            dt.timedelta(hours=hour, minutes=0 if hour == 22 else chance.choice([0, 0, 15, 30])),
            max(12, chance.gauss(160, 70)),
        )
        for name, hour in zip(names, hours, strict=True)
    ]


def order_lines(
    chance: random.Random,
    route: Route,
    date: dt.datetime,
    lines: int,
    numbers: Iterator[int],
    largest: int = 12,
    notice: int = 150,
) -> Iterator[tuple[str, str, str, dt.datetime]]:
    """Order number, part, zone and entry time. On average it is `notice` minutes ahead."""
    shares = [share * chance.uniform(0.5, 1.5) for share, _ in ZONES.values()]
    while lines > 0:
        order, size = f"SO{next(numbers)}", min(lines, chance.randint(1, largest))
        entered = date + route.cutoff - dt.timedelta(minutes=int(chance.expovariate(1 / notice)))
        for zone in chance.choices(list(ZONES), shares, k=size):
            yield order, f"{zone[0]}-{chance.randrange(10_000, 12_000)}", zone, entered
        lines -= size


def save(name: str, table: dict[str, list]) -> None:
    (FOLDER / f"{name}.xlsx").write_bytes(table_workbook("Made-up orders", table))


def columns(headers: str, rows: list[tuple]) -> dict[str, list]:
    return dict(zip(headers.split(","), map(list, zip(*rows, strict=True)), strict=True))


def save_settings(name: str, **values: object) -> None:
    (FOLDER / f"{name}.toml").write_text(Settings().changed(values).to_toml(), "utf-8")


def spare_parts_day() -> None:
    chance, numbers = random.Random(2020), iter(range(510_000, 999_999))
    rows = [
        (
            order,
            part,
            chance.choice([1, 1, 1, 2, 2, 4, 10]),
            zone,
            route.name,
            entered,
            THURSDAY + route.cutoff,
            THURSDAY + route.departure,
        )
        for route in routes(chance)
        for order, part, zone, entered in order_lines(
            chance, route, THURSDAY, round(route.lines), numbers
        )
    ]
    rows.sort(key=lambda row: (row[5], row[0]))
    save(
        SPARE_PARTS.name, columns("Order,Part,Quantity,Zone,Truck,Entered,Cut-off,Departure", rows)
    )
    shifts = [
        {"name": "Early", "start": "06:00", "end": "14:00"},
        {"name": "Late", "start": "14:00", "end": "22:00"},
    ]
    save_settings(SPARE_PARTS.name, **SITE, docks=30, shifts=shifts, hourly_cost=32, currency="EUR")


def night_shift() -> None:
    chance = random.Random(7)
    hours = [0, 0, 1, 2, 2, 2, 3, 4, 4, 4, 4, 5, 5, 6, 6, 6, 6, 6]
    zones = {"Ambient": 150, "Chilled": 90, "Frozen": 35}
    rows = [
        (
            f"Store route {number:02}",
            zone,
            round(mean * chance.uniform(0.4, 1.6)),
            cutoff,
            dt.time(hour),
        )
        for number, hour in enumerate(hours, 1)
        for cutoff in [dt.time((hour - chance.randint(3, 6)) % 24)]
        for zone, mean in zones.items()
    ]
    save(NIGHT_SHIFT.name, columns("Truck,Zone,Lines,Cut-off,Departure", rows))
    save_settings(
        NIGHT_SHIFT.name,
        day_start="22:00",
        day_end="06:00",
        docks=7,
        minutes_per_line={"Ambient": 0.75, "Chilled": 1.0, "Frozen": 1.5},
        breaks=[{"start": "02:00", "minutes": 30}],
    )


def history_and_morning() -> None:
    """A row per order and zone. Weekdays differ in volume, and some routes skip some days."""
    chance, numbers = random.Random(11), iter(range(100_000, 999_999))
    regulars = [(route, chance.choice([1, 1, 1, 0.8])) for route in routes(chance)[::5]]

    def day(date: dt.datetime) -> Iterator[tuple]:
        volume = [1.2, 1.0, 0.9, 1.05, 0.8, 0, 0][date.weekday()] * chance.uniform(0.92, 1.08)
        for route, runs in regulars:
            lines = round(route.lines * volume * chance.uniform(0.75, 1.25))
            if chance.random() < runs:
                orders = Counter(
                    (order, route.name, zone, entered, date + route.departure)
                    for order, _, zone, entered in order_lines(
                        chance, route, date, lines, numbers, largest=50, notice=420
                    )
                )
                yield from ((*order, size) for order, size in orders.items())

    headers = "Order,Truck,Zone,Entered,Departure,Lines"
    past = [row for back in range(56, 0, -1) for row in day(THURSDAY - dt.timedelta(days=back))]
    save(HISTORY.name, columns(headers, past))
    morning = [row for row in day(THURSDAY) if row[3] <= THURSDAY + dt.timedelta(hours=6)]
    save(MORNING.name, columns(headers, morning))
    for sample in (HISTORY, MORNING):
        save_settings(sample.name, **SITE, docks=10, goal="crew" if sample is MORNING else "range")


if __name__ == "__main__":
    spare_parts_day()
    night_shift()
    history_and_morning()
