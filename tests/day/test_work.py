"""Work in minutes: per order, line and unit, or straight from a column."""

import io
import random
from collections import Counter

import openpyxl
import pytest

from owbp import InputError, Question, Settings, api
from owbp.advice import JudgedDays, Route, WhatIf
from owbp.day import LineState
from owbp.orders import UnusableRows
from owbp.planning import balance
from owbp.reports.checklist import Box, checklist_of, set_html
from owbp.reports.workbooks import plan_workbook
from tests.helpers import site, text, workday_of
from tests.long import long_after
from tests.unattended.site import Site

ORDERS = """
    Order,Truck,Zone,Quantity,Standard,Departure
    1,Lyon,A,10,4,10:00
    1,Lyon,A,30,5,10:00
    1,Lyon,B,2,6,10:00
    2,Lyon,A,0,7,10:00
"""
UNITS = {"columns.units": "Quantity"}
PACE = {
    "minutes_per_order": {"A": 2, "B": 3},
    "minutes_per_line": {"A": 0.5},
    "minutes_per_unit": {"A": 0.1},
    **UNITS,
}
GROUP = {"zone_groups": {"Floor": ["A", "B"]}}


@pytest.mark.parametrize(
    ("changes", "minutes"),
    [
        ({}, [3, 1]),
        (PACE, [2 * 2 + 3 * 0.5 + 4, 3 + 1]),
        (PACE | {"performance": {"a": 50}}, [19, 4]),
        (PACE | {"columns.minutes": "Standard"}, [16, 6]),
        ({"columns.minutes": "Standard", "performance": {"B": 200}}, [16, 3]),
        (PACE | {"minutes_per_line": {"A": 0, "B": 0}}, [8, 3]),
        (PACE | GROUP, [9.5 + 4]),
        (PACE | GROUP | {"minutes_per_line": {"Floor": 2}}, [7 + 8 + 4]),
        (GROUP | {"minutes_per_order": {"Floor": 5}}, [2 * 5 + 4]),
    ],
)
def test_the_minutes_of_each_zone(changes, minutes):
    assert list(workday_of(ORDERS, **changes).minutes) == pytest.approx(minutes)


def test_sixty_small_orders_take_longer_than_two_large_ones():
    rows = [f"{n},Small,10:00" for n in range(60)] + [f"L{n % 2},Large,10:00" for n in range(60)]
    day = workday_of("\n".join(["Order,Truck,Departure", *rows]), minutes_per_order={"All": 2})
    assert dict(zip(day.trucks.name, day.minutes, strict=True)) == {"Small": 180, "Large": 64}


def test_a_row_of_totals_can_say_how_many_orders_it_has():
    totals, pace = "Truck,Lines,Drops,Departure\nLyon,40,8,10:00", {"minutes_per_order": {"All": 2}}
    assert list(workday_of(totals, **pace, **{"columns.order_count": "Drops"}).minutes) == [56]
    assert any("no order numbers" in each for each in balance(workday_of(totals, **pace)).warnings)


def test_minutes_per_unit_without_their_column_are_said_to_be_missing():
    plan = balance(workday_of(ORDERS, minutes_per_unit={"A": 0.1}))
    assert any("minutes per unit are not counted" in each for each in plan.warnings)


def test_a_zone_cannot_take_no_time():
    with pytest.raises(InputError, match="picking in A would take no time"):
        Settings.checked({"minutes_per_line": {"A": 0}, "minutes_per_unit": {"B": 1}})


@pytest.mark.parametrize("role", ["units", "minutes"])
@pytest.mark.parametrize(
    ("cell", "words"),
    [("", "is missing"), ("-2", "from 0 up"), ("some", "from 0 up"), ("9999999", "is over")],
)
def test_an_unusable_amount_is_a_faulty_row(role, cell, words):
    orders, named = ORDERS.replace("2,6,", f"{cell},{cell},"), {f"columns.{role}": "Quantity"}
    with pytest.raises(UnusableRows, match=rf"Row 4, column D \(Quantity\): .*{words}"):
        workday_of(orders, **named)
    assert workday_of(orders, skip_bad_rows=True, **named).ordered_lines == 3


def with_quantities(*numbers):
    rows = (f"{at},T{at % 5},A,{n},1{at % 5}:00" for at, n in enumerate(numbers))
    return "\n".join(["Order,Truck,Zone,Quantity,Departure", *rows])


def test_grams_among_cases_get_a_question_whose_answers_each_give_a_plan():
    orders = with_quantities(*[1, 4, 12] * 30, *[500, 2500, 25_000] * 3)
    with pytest.raises(Question, match=r"25,000 units .* row 94.* grams") as raised:
        workday_of(orders, **PACE)
    minutes = [workday_of(orders, **PACE | a).minutes.sum() for a in raised.value.answers.values()]
    fixed = 99 * 2.5
    assert minutes == pytest.approx([fixed + 51.9, fixed, fixed + 51 + 8400])


def test_a_whole_column_of_grams_gets_a_question_and_a_few_large_lines_do_not():
    with pytest.raises(Question, match="grams"):
        workday_of(with_quantities(*range(400, 4000, 40)), **PACE)
    assert workday_of(with_quantities(*[1, 4, 12] * 100, 300, 900), **PACE).ordered_lines == 302


def test_checklists_show_units_only_where_there_are_any():
    def shown(**changes):
        plan = balance(workday_of(ORDERS, **changes))
        book = openpyxl.load_workbook(io.BytesIO(plan_workbook(plan)))
        last = [row[-1] for row in book["Checklist A"].iter_rows(values_only=True)]
        html = checklist_of(plan, plan.wave[0], 0).html() + set_html(plan, 0, Box.OPEN, 0)
        return last[-2:], html.count("40 units"), plan.to_dict()["order_sets"]

    cells, times, sets = shown(**UNITS)
    assert (cells, times, sorted(s["units"] for s in sets)) == (["Units", 40], 2, [2, 40])
    cells, times, sets = shown()
    assert "Units" not in cells and not times and "units" not in sets[0]


def test_more_volume_and_a_new_route_bring_their_orders_and_units():
    (day,) = JudgedDays.of(workday_of(ORDERS, **PACE)).known
    assert day.changed(WhatIf(volume=2)).minutes.sum() == pytest.approx(27)
    route = Route(departure="15:00", cutoff="11:00", like="Lyon", lines=8)
    assert list(day.changed(WhatIf(route=route)).minutes) == pytest.approx([9.5, 4, 19, 8])


def test_advice_counts_in_minutes(owbp, tmp_path):
    rows = "Truck,Lines,Takes,Departure\nA,9,1,07:00\nB,9,1,07:00\nC,9,60,08:00\nD,9,60,08:00"
    (tmp_path / "o.csv").write_bytes(text(rows))
    rules = site(day_end="08:00", docks=2, **{"columns.minutes": "Takes"})
    (tmp_path / "s.toml").write_text(rules.to_toml())
    advice = owbp("advise", "o.csv", "--settings", "s.toml", "--json").json
    assert (advice["range"], advice["suggestions"][0]["range_after"]) == (118, 2)


HEADER = "Order,Truck,Zone,Quantity,Entered,Departure,Available,Confirmed"
TRUE = {"A": (2, 0.5, 0.1), "B": (0, 3, 0), "C": (1, 1, 0.02)}


def random_day(chance):
    """Rows as lists, and settings that cut them in some way."""
    rows = []
    for number in range(40):
        truck, entered = chance.randrange(4), f"0{chance.randint(3, 8)}:{chance.randint(10, 59)}"
        waits = "10:00" if chance.random() < 0.1 else ""
        for _ in range(chance.choice([1, 1, 2, 9])):
            line = chance.choice("ABC"), chance.choice([0, 1, 3, 90])
            rows.append([f"SO{number}", f"T{truck}", *line, entered, f"{11 + truck}:00", waits, ""])
    tables = enumerate(["minutes_per_order", "minutes_per_line", "minutes_per_unit"])
    return rows, {
        **{name: {zone: pace[at] for zone, pace in TRUE.items()} for at, name in tables},
        **UNITS,
        "columns.not_before": "Available",
        "timetable": [],
        "split_above": chance.choice([None, 15]),
        "pick_ahead": chance.choice([None, True]),
        "zone_groups": chance.choice([{}, {"Floor": ["A", "B"]}]),
    }


def true_minutes(rows):
    """Per row of the sheet, with its share of its order."""
    sizes = Counter((order, zone) for order, _, zone, *_ in rows)
    return {
        at: TRUE[zone][0] / sizes[order, zone] + TRUE[zone][1] + TRUE[zone][2] * units
        for at, (order, _, zone, units, *_) in enumerate(rows, 2)
    }


def assert_true_minutes(workday, rows):
    true, listed = true_minutes(rows), workday.origin.rows
    whole = (listed.row.map(true) * listed.lines).groupby(listed.order_set).sum()
    assert list(workday.wanted_minutes) == pytest.approx(list(whole), abs=1e-4)
    assert whole.sum() == pytest.approx(sum(true.values()))


@pytest.mark.parametrize("seed", long_after(6, range(30)))
def test_each_order_set_takes_the_minutes_of_its_own_rows_all_day(seed):
    chance = random.Random(seed)
    rows, changes = random_day(chance)
    floor = Site(**changes)
    for clock in ("05:50", "07:10", "09:05"):
        known = [row for row in rows if row[4] <= clock]
        for row in chance.sample(known, len(known) // 8 * (clock > "06")):
            row[7] = row[7] or clock
        floor.take(clock, [",".join(map(str, row)) for row in known], HEADER)
        workday, true = floor.published.plan.workday, true_minutes(known)
        assert_true_minutes(workday, known)
        left = workday.minutes_in_sets(workday.progress.open, LineState.OPEN).sum()
        assert left == pytest.approx(sum(true[at] for at, r in enumerate(known, 2) if not r[7]))


@pytest.mark.parametrize("seed", range(4))
def test_no_part_takes_longer_than_the_limit(seed):
    rows, changes = random_day(random.Random(seed))
    export = "\n".join([HEADER, *(",".join(map(str, row)) for row in rows)])
    plan = api.plan(text(export), site(**changes | {"split_above": 15, "pick_ahead": None}))
    assert_true_minutes(plan.workday, rows)
    assert 10 < plan.workday.minutes.max() <= 15 + 1e-6


def test_a_printed_plan_keeps_the_minutes_of_lines_that_have_left_the_export(owbp, tmp_path):
    rows = ["Order,Truck,Takes,Departure", "1,Lyon,50,07:00", "2,Metz,5,09:00", "3,Metz,9,09:00"]
    rules = site(**{"columns.minutes": "Takes", "file.open_lines_only": True})
    (tmp_path / "s.toml").write_text(rules.to_toml())
    (tmp_path / "o.csv").write_text("\n".join(rows))
    (tmp_path / "p.json").write_text(owbp("plan", "o.csv", "--settings", "s.toml", "--json").out)
    (tmp_path / "o.csv").write_text("\n".join([rows[0], *rows[2:]]))
    flags = "--previous", "p.json", "--now", "07:00", "--json"
    again = owbp("plan", "o.csv", "--settings", "s.toml", *flags)
    assert [each["minutes"] for each in again.json["order_sets"]] == [50, 14]
    assert "No order set changes" in again.err


def test_a_few_outsized_lines_are_named_until_the_site_has_set_the_most_units():
    orders = with_quantities(*[1, 4, 12] * 100, 250, 900)
    assert any("2 rows with 250 units" in each for each in workday_of(orders, **PACE).origin.notes)
    limited = workday_of(orders, **PACE, **{"file.most_units": 200})
    assert [each for each in limited.origin.notes if "unit" in each] == [
        "Counted as one unit a line, being over 200: 2 rows."
    ]
