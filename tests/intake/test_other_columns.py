"""Columns without a role are shown once, and what is new in them is said."""

import itertools
import random

import pytest

from owbp import Settings
from owbp.intake import Seen, filter_with
from tests.helpers import workday_of
from tests.intake.asking import layout_of, lines_of


def export(**columns):
    """Lyon's lines, an order each, with these further columns."""
    rows = zip(*columns.values(), strict=True)
    lines = [f"SO{at};Lyon;A;15:00;" + ";".join(map(str, row)) for at, row in enumerate(rows)]
    return "\n".join(["Order;Truck;Zone;Departure;" + ";".join(columns), *lines])


def notes(orders, **changes):
    return list(workday_of(orders, **changes).origin.notes)


def news(*exports, **changes):
    """What is said of the last export, after the others."""
    seen = Seen()
    for orders in exports[:-1]:
        seen = seen.with_layout(layout_of(orders, **changes))
    return [each.text for each in seen.news_in(layout_of(exports[-1], **changes))]


STATUS = ["To deliver"] * 9 + ["On hold"] * 3
MANY = list(range(1, 31))


@pytest.mark.parametrize(
    ("values", "said"),
    [
        (STATUS, "To deliver 9, On hold 3"),
        (["open", "Open", "OPEN", "Held"], "open 3, Held 1"),
        ([""] * 5 + ["Credit limit"], "empty 5, Credit limit 1"),
        ([1000] * 4 + [2000] * 2, "1000 (4), 2000 (2)"),
        ([*MANY, 0, "", "0,00"], "filled 30, empty or 0 (3)"),
        ([*MANY, -1, "4-"], "filled 30, negative 2"),
        ([*(f"B{n}" for n in MANY), "NULL", "NULL"], "filled 30, empty or 0 (2)"),
    ],
)
def test_a_column_that_parts_the_rows_is_said_with_its_counts(values, said):
    (note,) = notes(export(Lage=values), columns={"lines": ""})
    assert note.startswith(f"Column Lage: {said}. All are planned.")


@pytest.mark.parametrize(
    "columns",
    [
        {"Site": ["Ghent"] * 6},
        {"Remark": [""] * 6},
        {"Quantity": [1, 1, 2, 2, 5, 1]},
        {"Part": [f"P{n}" for n in range(6)]},
        {"Price": MANY},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_a_column_that_sets_no_rows_apart_is_not(columns):
    assert notes(export(**columns), columns={"lines": ""}) == []


def test_a_filter_settles_a_column():
    assert notes(export(Lage=STATUS), keep={"Lage": {"all_except": []}}) == []


def test_a_wide_export_gives_one_note_that_begins_with_the_likeliest_column():
    columns = {
        f"C{n}": [f"v{at * 7 // (n + 1) % (5 + n % 9)}" for at in range(120)] for n in range(50)
    }
    columns |= {"Lage": ["ok"] * 110 + ["stop"] * 10, "Lage code": ["A"] * 110 + ["Z"] * 10}
    (note,) = notes(export(**columns))
    assert note.startswith("Column Lage: ok 110, stop 10.")
    assert "Lage code" not in note
    assert len(note) < 600


@pytest.mark.parametrize(
    ("values", "keep", "name", "left"),
    [
        (STATUS, None, "On hold", 9),
        ([*STATUS, "Draft"], ["To deliver", "On hold"], "On hold", 9),
        ([*STATUS, "Draft"], {"all_except": ["Draft"]}, "To deliver", 3),
        (["", "", "", "X"], None, "empty", 1),
        ([*MANY, 0, ""], None, "empty or 0", 30),
        ([*MANY, 0, ""], None, "filled", 2),
        ([*MANY, -2], None, "negative", 30),
    ],
)
def test_a_value_can_be_unticked_and_ticked_again(values, keep, name, left):
    orders, filters = export(Lage=values), {"Lage": keep} if keep else {}
    before = lines_of(orders, keep=filters)
    for planned, expected in ((False, {("Lyon", "A"): left}), (True, before)):
        (split,) = layout_of(orders, keep=filters).splits
        ticked = [g for g in split.groups if (planned if g.name == name else g.planned)]
        filters = {"Lage": filter_with(split, ticked)}
        assert lines_of(orders, keep=filters) == expected


@pytest.mark.parametrize("keep", [None, ["Draft"], {"starts_with": ["To"]}, {"empty": True}])
def test_any_set_of_ticks_gives_just_those_rows(keep):
    orders = export(Lage=["To deliver"] * 8 + ["On hold"] * 4 + ["Draft"] * 2 + [""])
    (split,) = layout_of(orders, keep={"Lage": keep} if keep else {}).splits
    for size in range(1, 5):
        for ticked in itertools.combinations(split.groups, size):
            rows = sum(group.planned + group.left_out for group in ticked)
            filters = {"Lage": filter_with(split, ticked)}
            assert lines_of(orders, keep=filters) == {("Lyon", "A"): rows}


def test_the_same_layout_is_silent_the_second_time():
    assert len(news(export(Lage=STATUS))) == 1
    assert news(export(Lage=STATUS), export(Lage=STATUS[3:])) == []


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        (STATUS, [*STATUS, "Draft"], "Draft (1 row)"),
        (["To deliver"] * 4, STATUS, "On hold (3 rows)"),
        ([""] * 4, ["", "", "", "Credit limit"], "Credit limit (1 row)"),
        (MANY, [*MANY, 0], "empty or 0 (1 row)"),
        (MANY, [5, 5, 7, 7, 0, 0], "0 (2 rows)"),
    ],
)
def test_a_new_value_is_said_once(before, after, said):
    first, second = export(Lage=before), export(Lage=after)
    assert news(first, second) == [f"New in column Lage: {said}. Those rows are planned."]
    assert news(first, second, second) == []


def test_a_new_value_that_the_filter_leaves_out_is_said_too():
    said = news(export(Lage=STATUS), export(Lage=[*STATUS, "Rush"]), keep={"Lage": ["To deliver"]})
    assert said == ["New in column Lage: Rush (1 row). Those rows are left out by the row filter."]


def test_a_value_is_said_again_when_its_filter_is_lost():
    orders = export(Lage=STATUS)
    seen = Seen().with_layout(layout_of(orders))
    seen = seen.with_layout(layout_of(orders, keep={"Lage": ["To deliver"]}))
    assert "lage" not in seen.familiar(Settings())
    (said,) = seen.news_in(layout_of(orders))
    assert said.values == ("On hold",) and "were left out before" in said.text


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["run 1"] * 4, ["run 2"] * 4),
        (
            ["2026-03-16 08:00", "2026-03-16 09:00"] * 3,
            ["2026-03-17 08:00", "2026-03-17 09:00"] * 3,
        ),
        ([f"Shop {n}" for n in MANY], ["Shop 40", "Shop 41"] * 3),
    ],
    ids=["stamp", "times", "customers"],
)
def test_what_differs_every_day_is_no_news(before, after):
    assert news(export(Lage=before), export(Lage=after)) == []


def test_names_that_keep_coming_stop_being_news():
    days = [export(Lage=[f"W{day}-{n}" for n in range(10)] * 2) for day in range(7)]
    assert news(*days[:2]) != []
    assert news(*days) == []


def test_a_new_and_a_missing_column_are_said_and_both_layouts_are_known_after():
    first, second = export(Lage=["a"] * 4), export(Site=["Ghent"] * 4)
    assert news(first, second) == [
        "The export has a new column: Site.",
        "The export lacks a column that it had before: Lage.",
    ]
    assert news(first, second, first) == []


def test_another_kind_of_export_is_no_change():
    assert news(export(Lage=STATUS), "Rit;Gebied;Vertrek\nLyon;A;15:00") == []


def test_remarks_are_not_listed_one_by_one():
    first, second = (export(Lage=[""] * 20 + [f"Ring {day}{n}" for n in range(8)]) for day in "ab")
    assert notes(first)[0].startswith("Column Lage: empty or 0 (20), filled 8.")
    assert news(first, second) == []


def test_with_every_value_unticked_they_can_still_be_ticked():
    (split,) = layout_of(export(Lage=STATUS), keep={"Lage": []}).splits
    assert [(group.planned, group.left_out) for group in split.groups] == [(0, 9), (0, 3)]
    assert layout_of(export(Lage=STATUS, Site=["a", "b"] * 6), keep={"Lage": []}).headers


@pytest.mark.parametrize("seed", range(5))
def test_line_drop_and_picker_numbers_are_not_offered_to_untick(seed):
    chance, rows = random.Random(seed), []
    for order in range(60):
        state, depot, picker = chance.choice([10, 10, 10, 90]), order % 3, chance.randint(1, 12)
        rows += [
            f"SO{order},T{order % 5},15:00,{10 * n},{order // 5 + 1},P{picker},{picker},"
            f"{state},{depot}"
            for n in range(1, chance.randint(2, 8))
        ]
    head = "Order,Truck,Departure,Rad,Stop seq,Picked by,Vem,Lage,Depot"
    layout = layout_of("\n".join([head, *rows]))
    assert {split.header for split in layout.splits if split.parts_the_rows} == {"Lage", "Depot"}


@pytest.mark.parametrize(
    ("headers", "zone"),
    [("Temp Zone,Note", "Frozen"), ("Temp Zone,Zone", "B"), ("Time Zone,Delivery Zone", "All")],
)
def test_a_temperature_zone_is_the_zone_unless_another_column_is(headers, zone):
    assert workday_of(f"Truck,Departure,{headers}\nLyon,15:00,Frozen,B").zones == (zone,)


@pytest.mark.parametrize(("header", "step"), [("Warehouse", 1), ("Lage", 10)])
def test_a_dozen_numbered_sites_or_steps_are_still_offered(header, step):
    (split,) = layout_of(export(**{header: [step * (1 + n % 12) for n in range(60)]})).splits
    assert len(split.groups) == 12
