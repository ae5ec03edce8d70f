import logging
import re
import subprocess
import sys
from pathlib import Path

import pytest

from owbp import log as module
from owbp.log import log, logging_to
from owbp.resources import APP_ROOT
from owbp.store import default_path
from owbp.unattended.attempt import Attempt
from tests.unattended.site import HEADER, morning

LINE = re.compile(r"\d{4}-\d\d-\d\dT[\d:]{8}[+-][\d:]{5} (INFO|WARNING|ERROR) \[\d+\] (.*)")


def events(folder=None):
    lines = ((folder or default_path().parent) / "owbp.log").read_text("utf-8").splitlines()
    return [" ".join(LINE.fullmatch(line).groups()) for line in lines]


@pytest.fixture
def take(owbp):
    Path("site.toml").write_text(
        'day_start = "06:00"\nday_end = "14:00"\n[columns]\npicked = "Confirmed"\n'
    )

    def run(clock, rows):
        Path("orders.csv").write_text("\n".join([HEADER, *rows, ""]))
        return owbp("take", "orders.csv", "--settings", "site.toml", "--at", f"2026-03-17 {clock}")

    return run


def test_a_day_is_logged_without_its_orders(owbp, take):
    assert take("05:45", morning()).status == 0
    assert "soonish" in take("06:00", [*morning(), "SO9,Lyon,A,05:00,soonish,"]).err
    assert "cut off" in take("06:15", morning()[:12]).err
    assert "Lyon" in take("09:30", [*morning(), "SO7,Lyon,A,09:20,09:00,"]).err
    owbp("backup", "copy.sqlite3")
    owbp("backup", "copy.sqlite3")
    owbp("restore", "copy.sqlite3")
    expected = [
        "INFO Published version 1 of 2026-03-17 automatically",
        r"INFO Export 'orders.csv', \d+ bytes: taken",
        r"WARNING Export 'orders.csv', \d+ bytes: unusable \(row 32\)",
        "ERROR owbp take 'orders.csv' failed",
        r"WARNING Export 'orders.csv', \d+ bytes: held",
        "INFO Published version 2 of 2026-03-17 automatically",
        r"INFO Export 'orders.csv', \d+ bytes: taken",
        "INFO Backed up to .*copy.sqlite3",
        "ERROR owbp backup 'copy.sqlite3' failed: copy.sqlite3 exists already",
        "INFO Restored .*copy.sqlite3.* kept as",
    ]
    for pattern, event in zip(expected, events(), strict=True):
        assert re.match(pattern, event)
    assert not re.search(r"Lyon|Metz|SO\d|soonish", "".join(events()))


def test_a_crash_is_logged_by_kind_and_place_only(take, monkeypatch):
    def crash(_):
        try:
            {}["Lyon"]
        except KeyError as error:
            error.add_note("SO1")
            raise ValueError("Metz") from error

    monkeypatch.setattr(Attempt, "run", crash)
    with pytest.raises(ValueError, match="Metz"):
        take("05:45", morning())
    assert re.match(
        r"ERROR Export 'orders.csv' failed: ValueError at tests/test_log.py:\d+ .* after KeyError",
        events()[0],
    )
    assert not re.search("Lyon|Metz|SO1", "".join(events()))


def test_a_name_cannot_start_a_line_or_steer_a_terminal(tmp_path, monkeypatch):
    monkeypatch.setattr(log, "propagate", False)  # pytest cannot report a lone surrogate
    with logging_to(tmp_path):
        log.info("Export %s", "Köln\n\r\x1b[2K\x85\u2028\u202e\udc80.csv")
    assert events(tmp_path) == [r"INFO Export Köln\n\r\x1b[2K\x85\u2028\u202e\udc80.csv"]


def test_old_files_are_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MOST_BYTES", 1)
    with logging_to(tmp_path):
        for number in range(30):
            log.info("%d", number)
    last_words = [path.read_text().split()[-1] for path in sorted(tmp_path.glob("owbp.log.*"))]
    assert (last_words, events(tmp_path)) == ([str(n) for n in range(19, 29)], ["INFO 29"])


def test_two_processes_lose_no_line_while_the_file_rotates(tmp_path):
    script = """if True:
        import pathlib, sys, owbp.log as module
        module.MOST_BYTES, module.OLDER_FILES = 5000, 1000
        print(flush=True), input()
        with module.logging_to(pathlib.Path(sys.argv[1])):
            for number in range(1000):
                module.log.info("%s-%d", sys.argv[2], number)
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([sys.executable, "-c", script, tmp_path, n], **pipes) for n in "ab"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
        writer.stdin.flush()
    for writer in writers:
        writer.communicate()
    files = list(tmp_path.glob("owbp.log*"))
    said = [LINE.fullmatch(line)[2] for path in files for line in path.read_text().splitlines()]
    assert len(files) > 10
    assert sorted(said) == sorted(f"{name}-{number}" for name in "ab" for number in range(1000))


def test_a_log_that_cannot_be_written_stops_nothing(tmp_path, capsys):
    (tmp_path / "owbp.log").mkdir()
    with logging_to(tmp_path):
        log.info("Published")
    assert re.match("Cannot write .*Published", capsys.readouterr().err)
    assert (log.handlers, log.level) == ([], logging.NOTSET)


FAILING_PAGE = """
from streamlit import error_util
from owbp.ui.shell import server
server.keep_errors_off_the_console()
error_util.handle_uncaught_app_exception(ValueError("SO" + "1001"))
print("handled")
"""


def test_a_failed_page_quotes_nothing_on_the_console():
    run = subprocess.run(
        [sys.executable, "-c", FAILING_PAGE], cwd=APP_ROOT, capture_output=True, text=True
    )
    assert "handled" in run.stdout and "SO1001" not in run.stdout + run.stderr
