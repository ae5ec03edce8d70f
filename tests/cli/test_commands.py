import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import owbp as package
from owbp import InputError
from owbp.pipeline import PrintedPlan
from owbp.resources import check_writable
from owbp.samples import NIGHT_SHIFT
from owbp.solver import read_instance
from tests.helpers import FOUR_TRUCKS, text

INSTANCE = {
    "slots": 3, "docks": 2, "release": [0, 1], "deadline": [2, 2],
    "workload": [[30, 20]], "fixed_load": [[0, 0, 25]],
}  # fmt: skip


def test_plan_prints_json_and_writes_the_workbook(owbp):
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS))
    Path("site.toml").write_text('day_start = "06:00"\nday_end = "10:00"')
    result = owbp(
        "plan", "orders.csv", "--settings", "site.toml", "--out", "plan.xlsx", "--json"
    ).json
    assert (result["rows_read"], result["rows_used"]) == (4, 4)
    assert (result["range_before"], result["range_after"], result["lower_bound"]) == (240, 0, 0)
    assert [row["wave"] for row in result["order_sets"]] == ["06:00", "07:00", "08:00", "09:00"]
    assert openpyxl.load_workbook("plan.xlsx").sheetnames[0] == "Day at a glance"


def test_the_api_and_the_command_line_give_the_same_plan(owbp):
    settings = NIGHT_SHIFT.orders.with_suffix(".toml")
    printed = owbp("plan", NIGHT_SHIFT.orders, "--settings", settings, "--seed", 3, "--json").json
    assert (
        printed
        == package.plan(NIGHT_SHIFT.orders, package.Settings.load(settings), seed=3).to_dict()
    )


def test_bad_input_ends_with_status_2_and_no_file(owbp):
    Path("orders.csv").write_text("Truck,Lines,Departure\nLyon,-3,15:00\n,4,soon\nMetz,1,16:00\n")
    result = owbp("plan", "orders.csv", "--out", "plan.xlsx")
    assert (result.status, result.out) == (2, "")
    assert [line.split(":")[0] for line in result.err.splitlines()[:3]] == [
        "Row 2, column B (Lines)", "Row 3, column C (Departure)", "Row 3, column A (Truck)",
    ]  # fmt: skip
    assert not Path("plan.xlsx").exists()
    assert owbp("plan", "orders.csv", "--skip-bad-rows", "--json").json["rows_used"] == 1


def test_a_question_says_how_to_answer_it(owbp):
    Path("orders.csv").write_text("Route,Carrier,Departure\nLyon,Fast,15:00\n")
    result = owbp("plan", "orders.csv")
    assert result.status == 2
    assert '[columns]\n    truck = "Carrier"' in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.csv"], "Cannot open nowhere.csv"),
        (["orders.csv", "--settings", "nowhere.toml"], "Cannot open nowhere.toml"),
        (["orders.csv", "--out", "no/folder.xlsx"], "Cannot write"),
        (["orders.csv", "--out", "orders.csv"], "one of the input files"),
    ],
)
def test_files_that_cannot_be_used(owbp, arguments, message):
    Path("orders.csv").write_bytes(text(FOUR_TRUCKS))
    result = owbp("plan", *arguments)
    assert result.status == 2 and message in result.err


def test_solve_prints_a_line_per_instance(owbp):
    Path("a.json").write_text(json.dumps(INSTANCE))
    Path("b.json").write_text(json.dumps({**INSTANCE, "pinned": [[2, None]]}))
    first, second = map(json.loads, owbp("solve", "a.json", "b.json").out.splitlines())
    assert (first["slot"], first["range"]) == ([[0, 1]], 10)
    assert (second["slot"], second["range"]) == ([[2, 1]], 55)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"docks": 1}, "2 trucks at 1 docks"),
        ({"deadline": [2, 3]}, "truck 1 needs release <= deadline < slots"),
        ({"workload": [[30]]}, "workload must have 1 rows of 2"),
        ({"workload": [[30, -1]]}, "workload.0.1"),
        ({"pinned": [[None, 0]]}, "pinned outside"),
        ({"start": [[0, 0]]}, "outside its window"),
    ],
)
def test_a_bad_instance_stops_before_any_output(owbp, change, message):
    Path("a.json").write_text(json.dumps(INSTANCE))
    Path("b.json").write_text(json.dumps(INSTANCE | change))
    result = owbp("solve", "a.json", "b.json")
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith("b.json") and message in result.err


@pytest.mark.slow
def test_redirected_output_keeps_every_letter_whatever_the_code_page(tmp_path):
    orders = tmp_path / "orders.csv"
    command, env = [sys.executable, "-m", "owbp", "plan", orders], {"PYTHONIOENCODING": "cp1252"}
    orders.write_text("Truck,Departure\nLyon,15:00\nMetz,Łódź", "utf-8")
    assert (
        "Łódź" in subprocess.run(command, env=os.environ | env, capture_output=True).stderr.decode()
    )


def test_a_folder_that_only_claims_to_be_writable_is_refused(tmp_path, monkeypatch):
    """On Windows, `os.access` says yes to any folder."""
    monkeypatch.setattr(os, "access", lambda *_: True)
    with pytest.raises(InputError, match="Cannot write"):
        check_writable(tmp_path / "missing" / "release.csv")
    check_writable(tmp_path / "release.csv")
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("read", [PrintedPlan.read, read_instance])
def test_json_with_a_damaged_byte_is_refused(read):
    with pytest.raises(InputError, match="damaged at byte 12"):
        read(b'{"name": "Li\xe8ge"}')
