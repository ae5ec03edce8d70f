# ruff: noqa: RUF001
from itertools import combinations

import pytest

from owbp import InputError, Settings
from owbp.weekdays import days_text, readings


def ways(*texts):
    return [[days_text(read.get(t, ())) for t in texts] for read in readings(texts).values()]


@pytest.mark.parametrize(
    ("expected", "texts"),
    [
        ("Tue", "Tuesdays|TUES.|dinsdag|terça-feira|3ª|wtorek|вт|星期二|火曜日|화요일|Salı|Thứ 3"),
        ("Mon–Fri", "Mon-Fri|Mo. – Fr.|ma t/m vr|du lundi au vendredi|de lunes a viernes|L-V|M-F"),
        (
            "Mon–Fri",
            "weekdays|MTWTF--|-MTWTF-|od pon do pt|月〜金|周一至周五|2ª a 6ª|Montag bis Freitag",
        ),
        ("Mon, Wed, Fri", "Mon, Wed & Fri|Mo/Mi/Fr|Mo-Mi-Fr|MWF|M-W-F--|月水金|lun, mer et ven"),
        ("Tue, Thu", "TTh|di en do|Tue;Thu"),
        ("Mon–Thu, Sun", "Sun-Thu"),
        ("Mon–Wed, Fri", "Mon-Wed, Fri|Mon-Fri except Thu"),
        ("Mon–Sat", "daily except Sunday|täglich außer So."),
    ],
)
def test_ways_to_write_them(expected, texts):
    for text in texts.split("|"):
        assert [expected] in ways(text), text
        assert len(ways(text)) == 1 or "So." in text, text


def test_the_other_cells_decide_the_language():
    assert ways("Ma", "Vr") == [["Mon", "Fri"]]
    assert ways("Ma", "Lu", "Di") == [["Tue", "Mon", "Sun"]]
    assert ways("Monday", "Dienstag") == [["Mon", "Tue"]]
    assert sorted(ways("Ma")) == [["Mon"], ["Tue"]]


def test_numbers_can_start_on_monday_or_sunday():
    assert ways("12345--")[:2] == [["Mon–Fri"], ["Mon–Thu, Sun"]]
    assert ways("1-3----")[0] == ["Mon, Wed"]
    assert ways("1-3")[0] == ["Mon–Wed"]
    assert ways("YYYYYNN") == [["Mon–Fri"], ["Mon–Thu, Sun"]]
    assert ways("0", "4") == [["Sun", "Thu"], ["Mon", "Fri"]]


@pytest.mark.parametrize("text", ["Summer", "Mon-", "-", "Mon (odd weeks)", "14:00", "8", "Dock 3"])
def test_other_texts_are_no_weekdays(text):
    assert not ways(text)


def test_every_set_of_days_is_read_back_from_its_text():
    for days in (days for size in range(1, 8) for days in combinations(range(7), size)):
        assert [days_text(days)] == ways(days_text(days))[0]


def test_the_settings_keep_whole_names():
    run = {"truck": "Lyon", "departure": "15:00", "weekdays": ["sat", "Mon-Tue"]}
    settings = Settings().changed({"timetable": [run], "working_days": "Mo-Fr"})
    assert settings.timetable[0].weekdays == ("Monday", "Tuesday", "Saturday")
    assert len(settings.working_days) == 5
    assert Settings.load(settings.to_toml().encode()) == settings


@pytest.mark.parametrize("days", ["1-5", [1, 2], "Ma", "often", True])
def test_the_settings_refuse_unclear_days(days):
    with pytest.raises(InputError, match="does not say which weekdays"):
        Settings().changed({"working_days": days})
