"""`owbp history add`."""

from pathlib import Path

import pytest

from owbp.store import Database, history
from owbp.store.site import save_settings
from tests.forecast.days import SITE, date_of, export, history_of
from tests.helpers import site


def kept():
    past = history.whole(Database())
    return {day.date: day.lines for day in past.days} if past else {}


@pytest.fixture
def add(owbp):
    def run(*files, flags=(), **settings):
        names = [f"past-{number}.csv" for number in range(len(files))]
        for name, content in zip(names, files, strict=True):
            Path(name).write_bytes(content)
        if settings:
            Path("site.toml").write_text(site(**SITE | settings).to_toml())
            flags = [*flags, "--settings", "site.toml"]
        return owbp("history", "add", *names, *flags)

    return run


def test_days_are_kept_and_count_once_if_they_come_again(add):
    first = add(export(range(3)), export([3]), **SITE)
    assert (first.status, first.out) == (0, "4 new days kept in the site's history.\n")
    again = add(export(range(2, 5)), **SITE)
    assert again.out.startswith("1 new day kept in the site's history. 2 days it had already")
    assert kept() == {date_of(number): 280 for number in range(5)}


def test_the_saved_settings_are_used_unless_others_are_given(add):
    save_settings(Database(), site(**SITE, keep={"Zone": ["B"]}))
    add(export([0]))
    add(export([1]), **SITE)
    assert kept() == {date_of(0): 40, date_of(1): 280}


def test_files_need_no_column_of_progress(add):
    columns = {"picked": "Confirmed", "picker": "By"}
    assert add(export([0]), columns=columns).status == 0
    assert kept() == {date_of(0): 280}
    assert history_of(export([0]), columns=columns).settings.columns.picked == "Confirmed"


def test_a_column_of_progress_is_not_taken_for_the_departure(add):
    header, *rows = export([0]).decode().splitlines()
    lines = [f"{header},Departure time", *(f"{row},{date_of(0)} 09:45" for row in rows)]
    assert add("\n".join(lines).encode(), columns={"picked": "Departure time"}).status == 0


@pytest.mark.parametrize("bad", [b"", b"Nothing,Useful\n1,2\n"])
def test_one_file_that_cannot_be_used_keeps_all_out(add, bad):
    result = add(export([0]), bad, **SITE)
    assert (result.status, result.out, kept()) == (2, "", {})
    assert "past-1.csv" in result.err


def test_a_missing_file_is_named(owbp):
    result = owbp("history", "add", "gone.csv")
    assert result.status == 2 and "gone.csv" in result.err


def test_faulty_rows_are_left_out_only_on_request(add):
    faulty = export([0]) + f"X,Lyon,A,5,{date_of(0)} 05:00,soon\n".encode()
    assert "--skip-bad-rows" in add(faulty, **SITE).err and not kept()
    assert "1 faulty row" in add(faulty, flags=["--skip-bad-rows"], **SITE).err
    assert kept() == {date_of(0): 280}


def test_a_history_needs_no_column_that_the_day_is_filtered_by():
    history = history_of(export([0]), keep={"Status": {"all_except": ["On hold"]}})
    assert history.days and "no column Status" in history.notes[0]
