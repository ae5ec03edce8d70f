import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from owbp.settings import Settings
from owbp.store import Database, site

ZONES, TRUCKS, DATES = "AB", ("Lyon", "Metz"), ("2026-12-24", "2026-12-25")
CHOICES = {
    "docks": (None, 3, 4),
    "columns.zone": (None, "Area", ""),
    "columns.truck": (None, "Route", "Tour"),
    **{f"pace {zone}": (None, 1, 2) for zone in ZONES},
    **{f"roster {zone}": (None, 0, 5) for zone in ZONES},
    **dict.fromkeys(TRUCKS, (None, "10:00", "11:00")),
    **dict.fromkeys(DATES, (None, True)),
}


def settings_of(facts):
    """From a flat table, in which the right merge is plain."""
    given = {name: value for name, value in facts.items() if value is not None}
    roster = {z: given[f"roster {z}"] for z in ZONES if f"roster {z}" in given}
    return Settings().changed(
        {name: facts[name] for name in ("docks", "columns.zone", "columns.truck")}
        | {
            "minutes_per_line": {z: given[f"pace {z}"] for z in ZONES if f"pace {z}" in given},
            "shifts": [{"name": "Day", "start": "06:00", "end": "14:00", "pickers": roster}],
            "timetable": [{"truck": t, "departure": given[t]} for t in TRUCKS if t in given],
            "closed": [date for date in DATES if date in given],
        }
    )


@pytest.mark.parametrize("seed", range(60))
def test_two_peoples_edits_both_stay_unless_they_are_of_the_same_entry(seed):
    chance, database = random.Random(seed), Database()
    start = {name: chance.choice(values) for name, values in CHOICES.items()}
    theirs, ours = (
        {
            n: chance.choice([v for v in CHOICES[n] if v != start[n]])
            for n in chance.sample([*CHOICES], 4)
        }
        for _ in range(2)
    )
    site.save_settings(database, settings_of(start | theirs))
    edit = database, settings_of(start), settings_of(start | ours)
    if clashes := [name for name in ours if theirs.get(name, ours[name]) != ours[name]]:
        with pytest.raises(site.Clash) as refused:
            site.change(*edit)
        assert len(refused.value.clashes) == len(clashes)
        assert site.load_settings(database) == settings_of(start | theirs)
        site.change(database, refused.value.theirs, refused.value.ours)
    else:
        site.change(*edit)
    found, expected = site.load_settings(database), settings_of(start | theirs | ours)
    assert set(found.timetable) == set(expected.timetable)
    assert found.changed({"timetable": []}) == expected.changed({"timetable": []})


def test_changes_at_the_same_moment_all_stay_and_only_the_newest_are_listed(monkeypatch):
    monkeypatch.setattr(site, "CHANGES_KEPT", 5)
    database, zones = Database(), [f"Z{n}" for n in range(12)]

    def enter(zone):
        site.change(database, Settings(), Settings(minutes_per_line={zone: 2}), by=zone)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(enter, zones))
    assert site.load_settings(database).minutes_per_line == dict.fromkeys(zones, 2)
    newest, *others = site.recent_changes(database, 99)
    assert len(others) == 4 and newest.by not in newest.before.minutes_per_line


def test_shifts_that_are_added_on_both_sides_do_not_add_up():
    day, early = ({"name": n, "start": "06:00", "end": "14:00"} for n in ("Day", "Early"))
    today, new = (Settings.checked({"shifts": [shift]}) for shift in (day, early))
    assert today.with_edits(Settings(), new) == new
