"""Files whose rows are not one line each, or that have no plain header."""

import pytest

from owbp import InputError, Question
from owbp.orders import UnusableRows
from tests.helpers import workday_of, xlsx
from tests.intake.asking import answered, lines_of


def table(*rows):
    return "\n".join(rows)


def per_order(header, cells):
    rows = (f'SO{at},Lyon,15:00,"{cell}"' for at, cell in enumerate(cells))
    return table(f"Order,Truck,Departure,{header}", *rows)


def test_a_row_per_step_may_differ_in_zone_and_lack_a_step_that_is_over():
    rows = [
        f"SO{n // 2},Lyon,{zone},P{n},15:00,{step}"
        for n in range(20)
        for zone, step in (("A", "Prelievo"), ("Dock", "Imballo"))
    ]
    orders = table("Order,Truck,Zone,Codice,Departure,Fase", *rows[1:])
    assert answered(orders, "Only Prelievo") == {("Lyon", "A"): 19}
    assert answered(orders, "All of them") == {("Lyon", "A"): 19, ("Lyon", "Dock"): 20}


@pytest.mark.parametrize(("stray", "times", "lines"), [("PRELIEVO", 9, 20), ("Controllo", 1, 19)])
def test_another_spelling_or_a_stray_value_does_not_hide_the_steps(stray, times, lines):
    rows = [
        f"SO{n // 2},Lyon,A,P{n},15:00,{step}"
        for n in range(20)
        for step in ("Prelievo" if n < 20 - times else stray, "Imballo")
    ]
    orders = table("Order,Truck,Zone,Codice,Departure,Fase", *rows)
    assert answered(orders, "Only Prelievo") == {("Lyon", "A"): lines}


def test_line_numbers_are_no_steps():
    rows = (f"SO{n // 2},{n % 2 + 1},Shop {n // 2},Lyon,A,P{n},15:00" for n in range(20))
    assert lines_of(table("Order,Riga,Cliente,Truck,Zone,Codice,Departure", *rows)) == {
        ("Lyon", "A"): 20
    }


@pytest.mark.parametrize(
    "cells",
    [
        ["2 x P237, 1 x P967, 4 x P12", "1 x P3", "3 x P7, 1 x P8"],
        ["P237|P967|P12", "P3", "P7|P8"],
        ["Mug, blue (2)\nCup (1)\nPot, 1,5 l (1)", "Cup (4)", "Lid (1)\nMug, red (1)"],
        ["mug; cup; pot", "cup", "pot; mug"],
        ["Oil 1,5 l x 2, Tea (green, loose) x 1, Salt x 3", "Salt x 1", "Rice x 1, Tea x 2"],
    ],
)
def test_items_that_are_listed_in_a_cell_can_be_counted(cells):
    assert answered(per_order("Merce", cells), "Yes") == {("Lyon", "All"): 6}
    assert answered(per_order("Merce", cells), "No") == {("Lyon", "All"): 3}


def test_a_day_of_single_items_is_counted_too():
    assert lines_of(per_order("Merce", ["1001", "1002"]), columns={"items": "Merce"}) == {
        ("Lyon", "All"): 2
    }


@pytest.mark.parametrize(
    "cells",
    [
        ["12 High Street, Leeds, LS1 4AB", "3 Mill Lane, York, YO1 7HH", "Dock 2, Hull, HU1 1AA"],
        ["Kerkstraat 12, 9000 Gent", "Rue Haute 3, 1000 Bruxelles", "Markt 1, 8000 Brugge"],
        ["51.0543, 3.7174", "50.8503, 4.3517", "51.2093, 3.2247"],
        ["Smith, Ann", "Jones, Bo", "Peeters, Cas"],
        ["1,250", "12,5", "3,75"],
        ["Tue, 17 Mar 2026 08:00", "Tue, 17 Mar 2026 08:10", "Mon, 16 Mar 2026 17:00"],
    ],
)
def test_other_cells_with_commas_are_no_lists(cells):
    assert lines_of(per_order("Dati", cells)) == {("Lyon", "All"): 3}


@pytest.mark.parametrize("name", ["NULL", "False", "0", "None", "(vide)", "-", "\\N", False, 0])
def test_a_truck_that_is_named_like_no_value_is_asked_about(name):
    orders = xlsx([["Truck", "Departure"], ["Lyon", "15:00"], [name, "16:00"], [name, "16:00"]])
    assert answered(orders, "No") == {("Lyon", "All"): 1}
    assert sum(answered(orders, "Yes").values()) == 3


def test_a_truck_of_the_timetable_is_a_truck():
    runs = [{"truck": "0", "departure": "15:00"}]
    assert lines_of("Truck,Zone\n0,A", timetable=runs) == {("0", "A"): 1}


@pytest.mark.parametrize("below", [[], ["Total,,", "Page 1 of 1,,"]])
@pytest.mark.parametrize("rows", [1000, 2000, 5000, 10_000, 65_535])
def test_a_round_number_of_rows_is_planned_with_a_warning(rows, below):
    workday = workday_of(table("Truck,Zone,Departure", *["Lyon,A,15:00"] * rows, *below))
    assert workday.rows_used == rows
    assert f"exactly {rows:,} rows" in " ".join(workday.origin.notes)


@pytest.mark.parametrize("departure", ["", "15:00", "18:00"])
@pytest.mark.parametrize("number", ["", "SO{}"])
def test_an_order_whose_first_row_has_no_truck_does_not_join_the_one_above(departure, number):
    heads = ["Lyon,{},15:00", "Metz,{},16:00", "Lyon,{},15:00", ",{}," + departure, "Metz,{},16:00"]
    rows = [
        row
        for at, head in enumerate(heads)
        for row in (f"SO{at},{head.format('A')}", *[f"{number.format(at)},,B,"] * 2)
    ]
    orders = table("Order,Truck,Zone,Departure", *rows)
    with pytest.raises(UnusableRows) as caught:
        workday_of(orders, file={"fill_down": True})
    assert caught.value.rows.row.unique().tolist() == [11, 12, 13]


def test_a_truck_that_is_named_above_its_orders_has_them_all():
    orders = table(
        "Order,Truck,Zone,Departure",
        *("SO1,Lyon,A,15:00", "SO2,,A,", ",,B,", "SO3,,B,"),
        *("SO4,Metz,A,16:00", "SO5,,A,", "SO6,,A,"),
    )
    assert lines_of(orders) == {("Lyon", "A"): 2, ("Lyon", "B"): 2, ("Metz", "A"): 3}


ROWS = [
    [f"SO{n}", ("Lyon", "Metz")[n % 2], "AB"[n // 4], f"2026-03-17 1{5 + n % 2}:00"]
    for n in range(8)
]
EXPECTED = {(truck, zone): 2 for truck in ("Lyon", "Metz") for zone in "AB"}
BY_POSITION = {"truck": "Column B", "zone": "Column C", "departure": "Column D"}


@pytest.mark.parametrize("separator", ["^", "~", "¦", "\x1f"])
def test_unusual_separators(separator):
    rows = [["Order", "Truck", "Zone", "Departure"], *ROWS]
    assert lines_of(table(*map(separator.join, rows))) == EXPECTED


@pytest.mark.parametrize("write", [xlsx, lambda rows: table(*map(",".join, rows))])
@pytest.mark.parametrize("title", [[], [["Open picks"]]])
def test_the_columns_of_a_file_without_a_header_are_chosen_by_position(write, title):
    orders, columns, asked = write([*title, *ROWS]), {}, []
    for role, answer in (("truck", "B: Lyon, Metz"), ("zone", "C: A, B"), ("departure", "D: 2026")):
        with pytest.raises(Question) as caught:
            workday_of(orders, columns=columns)
        (changes,) = (c for label, c in caught.value.answers.items() if answer in label)
        columns[role] = changes[f"columns.{role}"]
        asked.append(str(caught.value))
    assert "no header" in asked[0]
    assert columns == BY_POSITION
    assert lines_of(orders, columns=columns) == EXPECTED


def test_without_a_header_a_column_of_counts_is_not_passed_over_in_silence():
    orders = table(*(",".join([*row, str(3 + n)]) for n, row in enumerate(ROWS)))
    notes = workday_of(orders, columns=BY_POSITION).origin.notes
    assert "Each row counts as one line. If Column E counts lines, choose it." in notes
    assert workday_of(orders, columns=BY_POSITION | {"lines": "Column E"}).ordered_lines == 52


def test_without_a_header_the_first_row_is_row_one():
    orders = table(*map(",".join, [["SO9", "", "A", "2026-03-17 15:00"], *ROWS]))
    with pytest.raises(InputError, match="Row 1, column B"):
        workday_of(orders, columns=BY_POSITION)
    assert lines_of(",".join(ROWS[0]), columns=BY_POSITION) == {("Lyon", "A"): 1}


def test_a_header_in_unknown_words_is_a_header():
    orders = table("Tilaus,Auto,Alue 1,Lähtö", *map(",".join, ROWS))
    assert lines_of(orders, columns={"truck": "Auto", "zone": "Alue 1", "departure": "Lähtö"}) == (
        EXPECTED
    )


@pytest.mark.parametrize(
    "around",
    [
        [
            ["nome", "giro", "area", "partenza"],
            ["Sì", "Sì", "No", "Sì"],
            ["Testo", "Link", "Link", "Ora"],
        ],
        [["", "Sì", "No", ""], ["Testo", "Link", "Link", "Ora"]],
        [["Text(20)", "Text(10)", "Code", "Date and time"], ["Start below this row"]],
        [["The number, at most 20 long", "As in TMS", "", "Local time, such as 15:00"]],
    ],
)
def test_rows_that_describe_the_columns_are_left_out(around):
    rows = [["Import sheet"], ["Order", "Truck", "Zone", "Departure"], *around, *ROWS]
    assert lines_of(xlsx(rows)) == EXPECTED


def test_a_first_row_with_a_word_for_a_time_is_still_work():
    rows = [["Order", "Truck", "Zone", "Departure"], ["SO9", "Lyon", "A", "soon"], *ROWS]
    with pytest.raises(UnusableRows):
        workday_of(xlsx(rows))


def test_units_of_sale_are_not_offered_as_a_cut_off():
    units = ["bag", "loaf", "pint", "box", "tin", "jar"] * 4 + ["6 u", "1 p"]
    orders = table("Truck,Zone,Departure,Unit", *(f"Lyon,A,15:00,{unit}" for unit in units))
    assert "cut-off" not in " ".join(workday_of(orders).origin.notes)


def test_settings_that_name_a_header_are_told_that_there_is_none():
    with pytest.raises(InputError, match="has no header, and so only Column A"):
        workday_of(xlsx(ROWS), columns={"truck": "Giro"})
