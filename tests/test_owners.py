"""Only `owbp/day` computes with a loading time or a pace. Ruff guards the server's date."""

import ast
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "owbp"
OWNED = {"loading_minutes", "minutes_per_order", "minutes_per_line", "minutes_per_unit"}
SHOW_OR_EDIT = ("settings/", "ui/", "reports/", "advice/scenario.py", "planning/unheeded.py")
ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod)


def reads(tree):
    return [n.lineno for n in ast.walk(tree) if isinstance(n, ast.Attribute) and n.attr in OWNED]


def trespasses(name, source):
    """The lines that read one of them. Where settings are shown or edited, only in arithmetic."""
    tree = ast.parse(source)
    if not name.startswith(SHOW_OR_EDIT):
        return reads(tree)
    sums = (n for n in ast.walk(tree) if isinstance(n, ast.BinOp) and isinstance(n.op, ARITHMETIC))
    return sorted({line for each in sums for line in reads(each)})


def test_nothing_else_computes_with_them():
    files = {path.relative_to(SOURCE).as_posix(): path for path in SOURCE.rglob("*.py")}
    found = {
        name: lines
        for name, path in files.items()
        if not name.startswith("day/") and (lines := trespasses(name, path.read_text("utf-8")))
    }
    assert found == {} and len(files) > 100


@pytest.mark.parametrize(
    ("name", "source"),
    [("ui/a.py", "leaves - 60 * s.loading_minutes"), ("shift/a.py", "pace = s.minutes_per_line")],
)
def test_a_trespass_is_found(name, source):
    assert trespasses(name, source) == [1]
