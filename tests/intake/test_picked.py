"""A row is picked only on evidence. Any other value in the column gets a question."""

import pytest

from owbp import Question
from owbp.forecast import read_history
from owbp.intake import Source, read_orders
from tests.helpers import site, text

HEADER = "Truck,Departure,Confirmed"
UNITS = "Truck,Departure,Quantity,Qty picked"


def export(header, cells):
    return text("\n".join([header, *(f"Lyon,2026-03-17 15:00,{cell}" for cell in cells)]))


def settings_for(header, **changes):
    return site().changed({"columns.picked": header.split(",")[-1], **changes})


def picked(header, *cells, **changes):
    """Per row, its lines that are picked."""
    settings = settings_for(header, **changes)
    lines = read_orders(Source.open(export(header, cells), None, None), settings).lines
    return (lines.lines * lines.picked.notna()).groupby(lines.row).sum().tolist()


def answers(header, *cells, **changes):
    with pytest.raises(Question, match=header.split(",")[-1]) as asked:
        picked(header, *cells, **changes)
    return asked.value.answers


@pytest.mark.parametrize(
    "cell", ["2026-03-17 07:30", "17.03.2026", "7:30", "0730", "46098.31", "x", "1", "1.0", "✓"]
)
def test_a_time_or_a_plain_yes_is_picked(cell):
    assert picked(HEADER, cell, "", "NULL", "0", "No") == [1, 0, 0, 0, 0]


@pytest.mark.parametrize(
    "cell", ["<null>", "(leer)", "?", "Short", "Closed", "JD", "20", "-2", "1A"]
)
def test_any_other_value_is_asked_about_once(cell):
    cells = [cell, "", *(f"2026-03-17 07:{minute:02}" for minute in range(40))]
    given = answers(HEADER, *cells)
    assert picked(HEADER, *cells, **given["Yes"]) == [1, 0, *[1] * 40]
    assert picked(HEADER, *cells, **given["No, they are still to pick"]) == [0, 0, *[1] * 40]


def test_an_answer_covers_only_the_values_that_were_shown():
    chosen = answers(HEADER, "", "90")["Yes"]
    assert "Yes" in answers(HEADER, "", "90", "95", **chosen)
    chosen = answers(HEADER, "10", "90")["Only 90"]
    assert picked(HEADER, "10", "90", **chosen) == [0, 1]
    chosen = answers(HEADER, "", "JD")["Yes, whatever is filled in"]
    assert picked(HEADER, "", "JD", "MK", **chosen) == [0, 1, 1]


def test_a_site_that_names_only_its_picked_values_is_asked_about_another_word_for_done():
    named = {"file.picked_values": ["C"]}
    assert picked(HEADER, "A", "1", "C", **named) == [0, 0, 1]
    chosen = answers(HEADER, "A", "C", "Shipped", **named)["Yes"]
    assert picked(HEADER, "A", "C", "Shipped", **chosen) == [0, 1, 1]


def test_units_are_picked_once_they_reach_those_ordered():
    assert picked(UNITS, "22,1", "1,1", "5,0") == [0, 1, 0]
    assert picked(UNITS, "22,21", "22,22", "5,6") == [0, 1, 1]
    assert picked("Truck,Departure,Quantity,Picked", "22,3", "4,4") == [0, 1]
    assert picked("Truck,Departure,Quantity,Picked", "22,1", "4,0") == [1, 0]


def test_units_without_one_sure_column_of_units_ordered_are_asked_about():
    header, rows = "Truck,Departure,Qty open,Qty ordered,Qty picked", ["1,3,2", "0,2,2"]
    chosen = answers(header, *rows)["They are units, out of those in Qty ordered"]
    assert picked(header, *rows, **chosen) == [0, 1]
    assert answers("Truck,Departure,Qty open,Qty picked", "1,2")
    assert answers("Truck,Departure,Qty picked", "1", "0")


def test_one_picked_line_of_a_total_is_not_all_of_them():
    assert picked("Truck,Departure,Lines,Lines picked", "40,1", "20,0") == [1, 0]
    assert picked("Truck,Departure,Lines,Confirmed", "40,1", "20,0") == [40, 0]


def test_a_history_needs_no_answer():
    past = [("past.csv", export(HEADER, ["<null>", "?"]))]
    assert len(read_history(past, settings_for(HEADER)).days) == 1
