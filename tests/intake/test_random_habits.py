"""A clean day, dressed in random habits, gives the clean result or a question, and nothing else."""

import datetime as dt
import random
from collections import Counter
from itertools import chain

import pytest

from owbp import Question
from owbp.intake import filter_with
from tests.helpers import sets_of, workday_of, xlsx
from tests.intake.asking import answered, layout_of
from tests.intake.shapes import delimited
from tests.long import long_after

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


def made_up(chance):
    return "".join(chance.choice("kzvxq") + chance.choice("aiy") for _ in range(3)).capitalize()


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
@pytest.mark.parametrize(
    "seeds", long_after(1, [range(60), range(60, 150), range(150, 300)]), ids=str
)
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


def marked_by_a_value(chance, work, other):
    ours, theirs = chance.choice([(made_up(chance), made_up(chance) + "x"), (10, 90), ("", "Q")])
    return [ours] * len(work), [theirs] * len(other)


def marked_by_nothing_to_do(chance, work, other):
    return [chance.randint(1, 900) for _ in work], [chance.choice(["", 0])] * len(other)


def marked_by_a_remark(chance, work, other):
    return [""] * len(work), [made_up(chance) for _ in other]


@pytest.mark.slow
@pytest.mark.parametrize("mark", [marked_by_a_value, marked_by_nothing_to_do, marked_by_a_remark])
@pytest.mark.parametrize("seeds", long_after(1, [range(8), range(8, 40)]), ids=str)
def test_rows_that_are_no_work_are_named_and_can_be_unticked(mark, seeds):
    """Among columns that only describe the rows, in words that no list knows."""
    for seed in seeds:
        chance = random.Random(seed)
        once, expected = clean_day(chance)
        work = [dict(row, Order=f"{row['Order']}-{n}") for row in once for n in range(8)]
        other = [dict(row, Order=f"X{at}") for at, row in enumerate(chance.sample(work, 5))]
        header, rows = made_up(chance) + "m", work + other
        for row, value in zip(rows, chain(*mark(chance, work, other)), strict=True):
            row[header] = value
        for _ in range(chance.randint(0, 12)):
            name, values = made_up(chance), [made_up(chance) for _ in range(chance.randint(5, 60))]
            for row in rows:
                row[name] = chance.choice(values)
        chance.shuffle(rows)
        headers = chance.sample(list(rows[0]), len(rows[0]))
        cells = [headers, *([row[h] for h in headers] for row in rows)]
        file = chance.choice([xlsx, delimited])(cells)

        assert f"{header}: " in workday_of(file).origin.notes[0], seed
        split = next(s for s in layout_of(file).splits if s.header == header)
        keep = {header: filter_with(split, split.groups[:1])}
        assert sets_of(file, keep=keep) == [(t, z, 8 * n, *w) for t, z, n, *w in expected], seed


@pytest.mark.slow
@pytest.mark.parametrize("seeds", long_after(1, [range(15), range(15, 60)]), ids=str)
def test_a_row_per_step_is_asked_about_and_a_column_that_halves_the_rows_is_not(seeds):
    for seed in seeds:
        chance = random.Random(seed)
        rows, expected = clean_day(chance)
        header, steps = (
            made_up(chance),
            [f"{made_up(chance)}{n}" for n in range(chance.randint(2, 4))],
        )
        part, own_number = made_up(chance) + "p", made_up(chance) + "n"
        lines = [row | {part: made_up(chance) + str(at)} for at, row in enumerate(rows)]
        repeated = [line | {header: step} for line in lines for step in steps]
        if chance.random() < 0.5:
            repeated = [row | {own_number: f"WH/{at}"} for at, row in enumerate(repeated)]
        chance.shuffle(repeated)
        file = delimited([list(repeated[0]), *(list(row.values()) for row in repeated)])
        assert answered(file, f"Only {steps[0]}") == {(t, z): n for t, z, n, *_ in expected}, seed

        halved = [line | {header: steps[at % len(steps)]} for at, line in enumerate(lines)]
        assert (
            sets_of(delimited([list(halved[0]), *(list(r.values()) for r in halved)])) == expected
        )
