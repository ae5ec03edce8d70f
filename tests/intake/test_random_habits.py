"""A clean day, dressed in random habits, gives the clean result or a question, and nothing else."""

import datetime as dt
import random
from collections import Counter

import pytest

from owbp import Question
from tests.helpers import sets_of, xlsx
from tests.intake.shapes import delimited

TRUCKS = ["Lyon", "Gent", "007", "Köln", "Total Express", "R 12", "Metz"]
DATE = dt.datetime(2026, 3, 17)


def clean_day(chance):
    """Rows as dicts, a row per order, and the order sets that they make."""
    rows, sizes = [], Counter()
    for truck in chance.sample(TRUCKS, chance.randint(3, 7)):
        hour = chance.randint(8, 21)
        for _ in range(chance.randint(2, 7)):
            zone, lines = chance.choice("ABC"), chance.randint(1, 40)
            leaves = DATE + dt.timedelta(hours=hour)
            rows.append(
                {
                    "Order": f"SO{len(rows)}",
                    "Truck": truck,
                    "Zone": zone,
                    "Lines": lines,
                    "Departure": leaves,
                }
            )
            sizes[truck, zone, hour] += lines
    return rows, sorted(
        (t, z, n, "06:00", f"{hour - 1:02}:00") for (t, z, hour), n in sizes.items()
    )


def with_times(chance, rows):
    spelling = chance.choice(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%H:%M"])
    habit = chance.choice(["plain", "slot", "letters", "half"])
    for row in rows:
        at = row["Departure"]
        row["Departure"] = at.strftime(
            spelling.replace("%H", "%I") if habit == "half" else spelling
        )
        if habit == "half":
            row["AM/PM"] = "PM" if at.hour >= 12 else "AM"
        row["Departure"] += {"slot": f"-{at.hour}:30", "letters": " MEZ"}.get(habit, "")


def with_stand_ins(chance, rows):
    for row in rows:
        row["Entered"] = chance.choice(["1753-01-01 00:00:00", "2026-03-17 05:10", ""])


def with_costs(chance, rows):
    for row in rows:
        row["Shipping"] = f"{chance.uniform(3, 23):.2f}"


def with_subtotals(chance, rows):
    for truck in dict.fromkeys(row["Truck"] for row in rows):
        own = [row for row in rows if row["Truck"] == truck]
        total = {"Truck": truck, "Lines": sum(row["Lines"] for row in own)}
        rows.insert(rows.index(own[-1]) + 1, dict.fromkeys(own[0], "") | total)


def with_dittos(chance, rows):
    mark, trucks = chance.choice(['"', "〃", "idem"]), [row["Truck"] for row in rows]
    for row, above in zip(rows[1:], trucks, strict=False):
        row["Truck"] = mark if row["Truck"] == above else row["Truck"]


def as_cells(chance, rows):
    headers, cut = list(rows[0]), chance.choice([len(rows), chance.randrange(1, len(rows))])
    cells = [headers]
    if chance.random() < 0.25:
        cells.append([{"Lines": "[pcs]", "Departure": "[hh:mm]"}.get(h, "[-]") for h in headers])
    cells += [[row[h] for h in headers] for row in rows[:cut]]
    if chance.random() < 0.3:
        cells.append(
            ["Printed 2026-03-17 05:41", "Pick list", *[""] * (len(headers) - 3), "Page 1 of 2"]
        )
    if cut < len(rows):
        others = chance.sample(headers, len(headers)) if rows[cut]["Truck"] in TRUCKS else headers
        cells += [others, *([row[h] for h in others] for row in rows[cut:])]
    return cells


@pytest.mark.slow
@pytest.mark.parametrize("seeds", [range(start, start + 150) for start in (0, 150)], ids=str)
def test_a_day_in_any_dress(seeds):
    questions = 0
    for seed in seeds:
        chance = random.Random(seed)
        rows, expected = clean_day(chance)
        with_times(chance, rows)
        for habit in (with_stand_ins, with_costs, with_subtotals, with_dittos):
            if chance.random() < 0.4:
                habit(chance, rows)
        try:
            assert sets_of(chance.choice([xlsx, delimited])(as_cells(chance, rows))) == expected, (
                seed
            )
        except Question:
            questions += 1
    assert questions <= len(seeds) / 10
