"""`owbp history add`."""

from itertools import cycle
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


def with_column(content, header, values):
    first, *rows = content.decode().splitlines()
    rows = [f"{row},{value}" for row, value in zip(rows, cycle(values))]
    return "\n".join([f"{first},{header}", *rows]).encode()


def test_a_column_without_a_role_is_named_once_for_all_files(add):
    files = [with_column(export([n]), "Depot", ["Ost"] * 4 + ["West"]) for n in range(3)]
    said = add(*files, docks=9).err
    assert said.count("Depot") == 1
    assert "In the history: Column Depot: Ost 12, West 3. All are counted." in said


def test_a_filtered_column_is_not_named_and_its_rows_do_not_count(add):
    file = with_column(export([0]), "Depot", ["Ost"] * 4 + ["West"])
    assert "Depot" not in add(file, keep={"Depot": ["Ost"]}).err
    assert kept() == {date_of(0): 280 - 90}


def test_a_column_with_other_values_in_each_file_is_not_named():
    files = (with_column(export([n]), "Batch", [f"P{n}", f"P{n}", f"Q{n}"]) for n in range(12))
    assert history_of(*files).layout.splits == ()


@pytest.mark.parametrize(("leaves", "expects"), [("12:00", True), ("2026-02-09 12:00", False)])
def test_a_timetable_file_serves_the_history_unless_it_is_of_one_day(owbp, leaves, expects):
    def rows(days, times):
        return "Truck,Lines,Entered\n" + "".join(
            f"Lyon,30,{date_of(day)} {time}\n" for day in days for time in times
        )

    Path("past.csv").write_text(rows(range(5), ["05:00", "09:00"]))
    Path("today.csv").write_text(rows([5], ["05:00"]))
    Path("times.csv").write_text(f"Truck,Departure\nLyon,{leaves}\n")
    Path("site.toml").write_text(site(**SITE).to_toml())
    flags = "--settings", "site.toml", "--timetable", "times.csv", "--history", "past.csv"
    result = owbp("plan", "today.csv", *flags, "--now", "06:00", "--json")
    assert sum(each["lines"] for each in result.json.get("expected", ())) == 30 * expects
    assert ("is not used" in result.err) != expects
