import pytest

from owbp.reports.tweaks import tweak_text
from owbp.settings import Settings

LUNCH = {"start": "12:00", "minutes": 30}
SITE = Settings().changed({"docks": 20, "breaks": [LUNCH], "minutes_per_line": {"A": 2, "B": 1}})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, ""),
        ({"docks": 18}, "18 docks"),
        ({"docks": None, "goal": "crew"}, "No limit on docks and fewest pickers"),
        ({"breaks": []}, "No break at 12:00"),
        ({"breaks": [LUNCH | {"minutes": 45}]}, "A break of 45 minutes at 12:00"),
        ({"minutes_per_line.B": 0.5}, "120 lines an hour in B"),
        ({"minutes_per_line": {"B": 1}}, "60 lines an hour in A"),
        ({"seed": 1, "loading_minutes": 5}, "New settings"),
        ({"day_start": "05:00", "day_end": "13:00"}, "Picking 05:00–13:00"),
        ({"seed": 1, "wave_minutes": 30}, "Waves of 30 minutes and other settings"),
    ],
)
def test_a_tweak_is_named_by_its_new_value(changes, words):
    assert tweak_text(SITE, SITE.changed(changes)) == words
