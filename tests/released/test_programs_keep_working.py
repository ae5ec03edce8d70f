"""Whatever a release offered is still offered. Additions are free."""

import json
from pathlib import Path

import pytest

from tests.released import surface

RECORDS = sorted(Path(__file__).parent.glob("*/surface.json"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def breaks(old, new):
    """Why a call that fitted the old arguments might not fit the new ones."""
    by_position = [argument for argument in old if argument[1] == "POSITIONAL_OR_KEYWORD"]
    known = [name for name, _, _ in old]
    faults = [f"{argument[0]} is gone or changed" for argument in old if argument not in new]
    faults += [f"{name} is required" for name, _, default in new if not (default or name in known)]
    if new[: len(by_position)] != by_position:
        faults.append("the order has changed")
    return faults


def test_a_break_in_the_arguments_is_noticed():
    a, b = (["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "0"])
    assert breaks([a], [a, b]) == []
    assert all(breaks(*pair) for pair in [([a, b], [a]), ([b], [b, a]), ([a, b], [b, a])])


def test_python_names_and_arguments(released):
    now = surface.python_names()
    assert released["python"].keys() <= now.keys()
    faults = {name: breaks(old, now[name]) for name, old in released["python"].items()}
    assert {name: found for name, found in faults.items() if found} == {}


def test_commands_and_flags(released):
    assert set(released["command line"]) <= set(surface.command_line())


def test_settings_keys(released):
    assert set(released["settings"]) <= set(surface.settings_keys())


def test_json_keys(owbp):
    released = {key for path in RECORDS for key in json.loads(path.read_text("utf-8"))["json"]}
    assert released <= set(surface.json_keys(lambda *more: owbp(*more).out))


def test_page_addresses(released):
    assert set(released["pages"]) <= set(surface.page_addresses())
