import datetime as dt
import zoneinfo
from bisect import bisect_left

import numpy as np

from owbp.clock import DAY, EPOCH, HOUR, from_wall

FIRST, LAST = (int(dt.datetime(year, 1, 1, tzinfo=dt.UTC).timestamp()) for year in (2011, 2041))
STEP = 14 * DAY


def changes(zone):
    """(moment, offset before, offset after) for each change of the clocks."""

    def offset(moment):
        return dt.datetime.fromtimestamp(moment, zone).utcoffset().total_seconds()

    before = offset(FIRST)
    for start in range(FIRST, LAST, STEP):
        if (after := offset(start + STEP)) != before:
            seconds = range(start, start + STEP + 1)
            yield (
                seconds[bisect_left(seconds, True, key=lambda s: offset(s) == after)],
                before,
                after,
            )
        before = after


def test_skipped_and_repeated_readings_in_every_zone():
    wrong, sizes = set(), set()
    for name in zoneinfo.available_timezones():
        cases = []  # a reading, its first moment and its last
        for moment, before, after in changes(zoneinfo.ZoneInfo(name)):
            sizes.add(after - before)
            low, high = moment + min(before, after), moment + max(before, after)
            cases += [(low - 1, *[low - 1 - before] * 2), (high, *[high - after] * 2)]
            for wall in (low, (low + high) / 2, high - 0.5):
                moments = (moment, moment) if after > before else (wall - before, wall - after)
                cases.append((wall, *moments))
        walls, first, last = np.array(cases).reshape(-1, 3).T
        if (from_wall(walls, name) != first).any():
            wrong.add(name)
        if (from_wall(walls, name, later=True) != last).any():
            wrong.add(name)
    assert wrong == set()
    assert sizes >= {HOUR, -HOUR, HOUR / 2, -HOUR / 2, 2 * HOUR, -2 * HOUR, DAY}


def test_missing_readings_stay_missing_beside_a_skipped_one():
    skipped = (dt.datetime(2026, 3, 29, 2, 30) - EPOCH).total_seconds()
    change = dt.datetime(2026, 3, 29, 1, tzinfo=dt.UTC).timestamp()
    moments = from_wall([skipped, np.nan, skipped], "Europe/Brussels")
    np.testing.assert_array_equal(moments, [change, np.nan, change])
