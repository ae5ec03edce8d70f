import os
import time

import pytest

from owbp.store import default_path, tabs
from owbp.ui.shell.session import Session

NAMES = [f"{n:016x}" for n in range(3)]


def work_on(file):
    return tabs.Work(owner="", more=[], files=[file], sample_name="", **vars(Session()))


def keep_three(days_ago):
    for name in NAMES:
        tabs.save(name, work_on(name.encode() * 100))
    for name, days in zip(NAMES, days_ago, strict=True):
        os.utime(
            default_path().with_name("tabs") / name, (then := time.time() - days * 86400, then)
        )


@pytest.mark.parametrize(
    ("limit", "value", "left"), [("DAYS", 2, 2), ("MOST_TABS", 2, 2), ("MOST_BYTES", 10, 1)]
)
def test_the_oldest_work_goes_first(monkeypatch, limit, value, left):
    keep_three([0, 1, 3])
    monkeypatch.setattr(tabs, limit, value)
    tabs.tidy()
    assert [*dict(tabs.uploads(""))] == NAMES[:left]
    assert tabs.load(NAMES[0], "").files == [NAMES[0].encode() * 100]


def test_damaged_work_is_passed_over():
    keep_three([0, 1, 2])
    (default_path().with_name("tabs") / NAMES[1] / tabs.RECORD).write_bytes(b"?")
    assert [*dict(tabs.uploads(""))] == [NAMES[0], NAMES[2]]
