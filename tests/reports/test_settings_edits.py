import typing

import pytest
from pydantic import BaseModel

from owbp.reports.settings_edits import ANSWERS, PLAIN, edits_text
from owbp.settings import Settings

LUNCH = {"start": "12:00", "minutes": 30}
EARLY = {"name": "Early", "start": "06:00", "end": "14:00", "pickers": {"A": 2}}
SITE = Settings.checked(
    {
        "docks": 20,
        "breaks": [LUNCH],
        "minutes_per_line": {"A": 2, "B": 1},
        "shifts": [EARLY],
        "timetable": [{"truck": "Lyon", "departure": "15:00"}],
    }
)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, ""),
        ({"docks": None, "goal": "crew"}, "no limit on docks and fewest pickers"),
        ({"breaks": []}, "no break at 12:00"),
        ({"breaks": [LUNCH | {"minutes": 45}]}, "a break of 45 minutes at 12:00"),
        ({"minutes_per_line.B": 0.5}, "120 lines an hour in B"),
        ({"minutes_per_line": {"B": 1}}, "no pace for A"),
        ({"day_start": "05:00", "day_end": "13:00"}, "picking from 05:00 and picking until 13:00"),
        ({"shifts": [EARLY | {"pickers": {"A": 3}}]}, "3 pickers in A on shift Early"),
        ({"shifts": [EARLY | {"name": "Day"}]}, "shifts Day (06:00–14:00, 2 pickers)"),
        ({"timetable": []}, "Lyon not in the timetable"),
        (
            {"timetable": [{"truck": "Lyon", "departure": "1530", "cutoff": "930"}]},
            "Lyon (leaving 15:30, cut-off 09:30)",
        ),
        ({"keep.Status": {"all_except": ["Held"]}}, "only rows whose Status is not Held"),
        ({"columns.cutoff": ["Day", "Time"]}, "cut-off from column Day + Time"),
        ({"file.hidden_rows": False}, "hidden rows left out"),
        ({"hourly_cost": 32, "currency": "{0}"}, "an hourly cost of 32 and costs in {0}"),
    ],
)
def test_an_edit_is_named_by_its_new_value(changes, words):
    assert edits_text(SITE, SITE.changed(changes)) == words


def test_every_plain_setting_has_words():
    """Those that are tables of entries have theirs in `_phrase`."""
    tables = {"breaks", "closed", "timetable", "shifts", "columns", "timetable_columns"}
    names = set()
    for name, field in Settings.model_fields.items():
        if name in tables or typing.get_origin(field.annotation) is dict:
            continue
        is_table = isinstance(field.default, BaseModel)
        names |= {f"{name}.{key}" for key, _ in field.default} if is_table else {name}
    assert names == {*PLAIN, *(f"file.{question}" for question in ANSWERS)}
