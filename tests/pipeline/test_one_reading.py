"""The pages, the command line and the inbox draw the same conclusions from a later export."""

import pytest

from owbp import Settings
from tests.pipeline.ways_in import Inbox, Pages, Script
from tests.unattended.site import DATE, HEADER, order, without

OPEN_ONLY = {"file.open_lines_only": True}
METZ, BONN = order("SO1", "Metz", 5), order("SO2", "Bonn", 5)
TOMORROW = [row.replace(f"{DATE} 14", "2026-03-18 14") for row in BONN]
FULL = [*order("SO1", "Metz", 150), *order("SO2", "Bonn", 350)]
NEWER = [*order("SO3", "Bonn", 150, entered="05:35"), *without(FULL, "SO1")]
DAYS = {
    "the list empties": (OPEN_ONLY, METZ, [], {}),
    "only tomorrow is left": (OPEN_ONLY, METZ, TOMORROW, {}),
    "put off": (OPEN_ONLY, [*METZ, *BONN], [*METZ, *TOMORROW], {"Metz": 5}),
    "capped": ({}, FULL, NEWER, {"Metz": 150, "Bonn": 500}),
}


def work_left(printed):
    trucks = {row["truck"] for row in printed["order_sets"] if row["minutes"]}
    return {t: sum(r["minutes"] for r in printed["order_sets"] if r["truck"] == t) for t in trucks}


@pytest.mark.parametrize("name", DAYS)
def test_the_same_work_is_left(owbp, clock, tmp_path, name):
    changes, first, second, left = DAYS[name]
    settings = Settings().changed({"day_start": "06:00", "day_end": "14:00", **changes})
    for way in (
        Pages(tmp_path / "pages", settings),
        Inbox(tmp_path / "inbox", settings),
        Script(owbp, settings),
    ):
        for now, rows in (("05:30", first), ("05:45", second)):
            clock.set(f"{DATE} {now}")
            printed = way.take("\n".join([HEADER, *rows, ""]).encode())
        assert work_left(printed) == left, way
