import random

import pytest

from owbp.intake.containers import read_sheets, records
from tests.intake import shapes

HEADER = ["Truck", "Zone", "Departure", "Note"]


def cells_of(content):
    (sheet,) = read_sheets(content)
    assert sheet.rows.tolist() == list(range(1, len(sheet.rows) + 1))
    return [sheet.cells(at) for at in range(len(sheet.rows))]


def unquoted(rows, separator=",", newline="\n"):
    return newline.join(separator.join(row) for row in rows).encode()


@pytest.mark.parametrize(("separator", "newline"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
@pytest.mark.parametrize("between", [0, 1, 300])
@pytest.mark.parametrize(("opens", "closes"), [(3, 3), (0, 0), (1, 3), (3, 0)])
def test_a_stray_quote_leaves_the_rows_up_to_the_next(separator, newline, between, opens, closes):
    rows = [HEADER, *(["Lyon", "A", "15:00", "x"] for _ in range(between + 3))]
    rows[1][opens], rows[-2][closes] = '"Fragile', 'screen 24"'
    assert cells_of(unquoted(rows, separator, newline)) == rows


def test_a_stray_quote_before_a_separator_leaves_the_next_row():
    content = b'Truck,Departure,Note\nLyon,15:00,"Fragile, glass\nMetz,16:00,24"\nBonn,17:00,'
    assert read_sheets(content)[0].fields.tolist() == [3, 4, 3, 3]


def test_rows_that_drop_their_empty_last_cell_are_rows_too():
    content = b'Truck,Departure,Note\nA,15:00,"x\nB,15:00\nC,15:00\nD,15:00,2"\nE,9:00\nF,9:00'
    assert [row[0] for row in cells_of(content)] == ["Truck", *"ABCDEF"]


@pytest.mark.parametrize("column", range(4))
def test_line_breaks_beside_inch_marks(column):
    notes = {
        '"ring first\nthen gate 2"': "ring first\nthen gate 2",
        '"big" box': '"big" box',
        '12" tyre': '12" tyre',
        '"a, b\n\nc, d, e, f\n""g"""': 'a, b\n\nc, d, e, f\n"g"',
        '"big, red" box': '"big, red" box',
        '"\nlate\n"': "late",
        '","': ",",
        '"24""': '"24""',
    }

    def table(values):
        rows = [HEADER[:3], *(["Lyon", "A", "15:00"] for _ in values)]
        for row, note in zip(rows, ["Note", *values], strict=True):
            row.insert(column, note)
        return rows

    assert cells_of(unquoted(table(notes))) == table(notes.values())


@pytest.mark.parametrize("separator", ",;\t|")
def test_ditto_marks_stay_cells(separator):
    rng = random.Random(0)
    for _ in range(200):
        first = ["Lyon", "A", "15:00", "x"]
        rows = [HEADER, first, *([rng.choice([c, '"']) for c in first] for _ in range(4))]
        assert cells_of(unquoted(rows, separator)) == rows


def test_a_ditto_mark_beside_quoted_cells():
    content = b'Truck,Zone,Departure,Note\nLyon,A,9:00,\n",A,9:00,"a,b"\n",B,9:00,"c\nd"\n'
    assert cells_of(content)[2:] == [['"', "A", "9:00", "a,b"], ['"', "B", "9:00", "c\nd"]]


def test_well_formed_text_is_read_as_written():
    rng = random.Random(0)
    for _ in range(500):
        rows = [HEADER, *(["Lyon", "A", "15:00", "x"] for _ in range(3))]
        for row in rows[1:]:
            row[rng.choice([0, 1, 3])] = (
                "".join(rng.choices(["a", ",b", ", b", '"', "\n", " "], k=6)) + "c"
            )
        assert cells_of(shapes.delimited(rows)) == [[c.strip() for c in row] for row in rows]


@pytest.mark.parametrize("line", ['Lyon,A,15:00,"x', 'x",A,15:00,"y', '",",15:00,"'])
def test_the_work_grows_with_the_file_and_no_faster(monkeypatch, line):
    def characters_read(lines):
        spans, fields = [], records.Splitter._fields

        def counted(self, reading, text, at, most):
            cells, end = fields(self, reading, text, at, most)
            spans.append(end - at)
            return cells, end

        with monkeypatch.context() as patch:
            patch.setattr(records.Splitter, "_fields", counted)
            assert len(cells_of(unquoted([HEADER, *[[line]] * lines]))) == lines + 1
        return sum(spans)

    assert characters_read(2000) < 2.2 * characters_read(1000)
