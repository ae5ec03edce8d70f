import datetime as dt

from tests.forecast.days import USUAL, date_of, export, history_of


def lines(history):
    return {day.date: day.lines for day in history.counted}


def test_a_day_brought_twice_or_in_halves_counts_once():
    whole = lines(history_of(export(range(4))))
    assert set(whole.values()) == {280}
    assert lines(history_of(export(range(4)), export([1, 2]), export([3], until="08:00"))) == whole


def test_a_half_day_is_not_taken_for_a_whole_one():
    history = history_of(export(range(4)), export([4], until="08:00"))
    assert history.partial == {date_of(4)} and date_of(4) not in lines(history)
    assert "only part of a day: Friday 6 February 2026" in history.warnings[0]
    assert history_of(*(export([number]) for number in range(5))).partial == set()


def test_a_weekday_that_always_ends_early_is_a_short_day():
    files = (export([n], until="08:00" if n % 5 == 4 else "24:00") for n in range(10))
    assert history_of(*files).partial == set()
    files = (export([n], until="08:00" if n in (4, 9) else "24:00") for n in range(15))
    assert history_of(*files).partial == {date_of(4), date_of(9)}


def test_an_export_that_begins_at_noon_lacks_its_first_morning():
    def rows(number):
        evening_before = [("Lyon", "A", 5, "00:00", "10:00")]
        return USUAL[1::2] if number == 0 else evening_before + USUAL

    assert history_of(export(range(5), rows)).partial == {date_of(0)}


def test_with_a_timetable_an_order_is_for_its_trucks_next_working_departure():
    entries = [
        "02-05 09:00",
        "02-05 18:00",
        "02-06 09:00",
        "02-06 18:00",
        "02-09 09:00",
        "02-09 14:00",
    ]
    file = "\n".join(["Truck,Entered", *(f"Lyon,2026-{entry}" for entry in entries)]).encode()
    history = history_of(file, day_end="22:00", timetable=[{"truck": "Lyon", "departure": "15:00"}])
    assert lines(history) == {
        dt.date(2026, 2, 5): 1,
        dt.date(2026, 2, 6): 2,
        dt.date(2026, 2, 9): 3,
    }
