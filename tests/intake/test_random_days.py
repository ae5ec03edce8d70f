"""Random days, written in random shapes, must come back as they were."""

import datetime as dt
import random
from collections import Counter

import pytest

from tests.helpers import sets_in, workday_of
from tests.intake.shapes import TEXTS, WORKBOOKS, paged
from tests.long import long_after

TRUCKS = [
    "007",
    "7",
    "NA",
    "Liège",
    "Köln",
    "1-2",
    "Total Express",
    "R 12",
    "Lyon, east",
    'The "Owl"',
    "Nonette",
]
ZONES = ["A", "01", "Mezzanine", "Étage 2"]
HEADERS = [
    ("Order", "Truck", "Zone", "Entered", "Departure", "Quantity"),
    ("ORDER_ID", "TC_SHIPMENT_ID", "PICK_ZONE", "CREATED_DTTM", "SHIP_TIME", "QTY"),
    ("Ordernummer", "Lading-id", "Gebied", "Aangemaakt op", "Vertrektijd", "Aantal"),
    ("Lieferung", "Ladungs-ID", "Aktivitätsbereich", "Angelegt am", "Abfahrt", "Menge"),
    ("Commande", "Itinéraire", "Type magasin cédant", "Date de création", "Départ", "Quantité"),
]
SPELLINGS = [
    "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d.%m.%Y %H.%M",
    "%d-%m-%y %Hh%M", "%d %b %Y %H:%M", "%a, %B %d, %Y %I:%M%p", "%Y%m%d%H%M%S",
    "%Y-%m-%d %H:%M+01:00", "%H:%M", "%H%M",
]  # fmt: skip


def random_day(chance):
    """Order lines, and the order sets that the planning rules make of them."""
    date = dt.datetime(2026, chance.randint(1, 12), chance.randint(1, 28))
    lines, expected = [], []
    for truck in chance.sample(TRUCKS, chance.randint(3, 8)):
        hour = chance.randint(12, 24)
        departure = date + dt.timedelta(hours=hour, minutes=chance.choice([0, 30]) * (hour < 24))
        zones = chance.choices(ZONES, k=chance.randint(3, 9))
        entries = [date + dt.timedelta(minutes=chance.randint(150, 660)) for _ in zones]
        lines += [(truck, z, at, departure) for z, at in zip(zones, entries, strict=True)]
        earliest = max(max(at.hour + (at.minute > 0) for at in entries), 6)
        expected += [
            (truck, z, n, f"{earliest:02}:00", f"{hour - 1:02}:00")
            for z, n in Counter(zones).items()
        ]
    return lines, sorted(expected)


def random_shape(chance, lines):
    kind, write = chance.choice([*WORKBOOKS.items(), *TEXTS.items(), ("paged", paged)])
    spelling = None if kind in WORKBOOKS and chance.random() < 0.7 else chance.choice(SPELLINGS)
    outline, subtotals = chance.random() < 0.25, chance.random() < 0.3
    case = chance.choice([str, str.upper, str.lower])
    rows = [list(map(case, chance.choice(HEADERS)))]
    for at, (truck, zone, *times) in enumerate(lines):
        entered, departure = (time.strftime(spelling) if spelling else time for time in times)
        if outline and at and lines[at - 1][0] == truck:
            rows.append([f"SO{at // 2}", "", zone, entered, "", 12])
        else:
            rows.append([f"SO{at // 2}", truck, zone, entered, departure, 12])
        if subtotals and (at + 1 == len(lines) or lines[at + 1][0] != truck):
            rows += [["", f"{truck} Total", "", "", "", 99], [""] * 6]
    if chance.random() < 0.3:
        rows.insert(len(rows) // 2, rows[0])
    order = chance.sample([*range(6), *[None] * chance.randint(0, 2)], 6)
    order += [column for column in range(6) if column not in order]
    rows = [["" if column is None else row[column] for column in order] for row in rows]
    if kind != "paged" and chance.random() < 0.4:
        rows = [["Open picks"], ["Printed by", "the night desk"], [], *rows, [], ["End of report"]]
    return write(rows)


@pytest.mark.parametrize(
    "seeds", long_after(1, [range(start, start + 100) for start in range(0, 400, 100)]), ids=str
)
@pytest.mark.slow
def test_a_day_comes_back_and_every_row_is_accounted_for(seeds):
    for seed in seeds:
        chance = random.Random(seed)
        lines, expected = random_day(chance)
        content = random_shape(chance, lines)
        origin = (workday := workday_of(content, day_end="00:00")).origin
        assert sets_in(workday) == expected, seed
        assert workday.rows_used == len(lines), seed
        assert origin.rows_read == workday.rows_used + origin.left_out.row.nunique(), seed
