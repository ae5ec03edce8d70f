"""One week's timetable, written in many ways."""

import datetime as dt

import pytest

from owbp import InputError, Question
from owbp.api import read_workday
from owbp.day import prepare
from owbp.intake import Source, read_orders
from tests.helpers import site, text, xlsx

MONDAY = dt.date(2026, 3, 16)
ORDERS = [["Truck", "Zone", "Lines"], ["Lyon", "A", 5], ["Metz", "A", 3]]
WEEK = [
    {"Lyon": "14:00", "Metz": "16:00"},
    {"Lyon": "14:00"},
    {"Lyon": "14:00", "Metz": "16:00"},
    {"Lyon": "14:00"},
    {"Lyon": "14:00"},
    {"Lyon": "10:00"},
    {},
]


def rows(table):
    return [[cell or None for cell in line.split(";")] for line in table.split("|")]


def files_with(table):
    """`table` is a second file, or with names for several of them, further sheets."""
    if isinstance(table, dict):
        return xlsx(Orders=ORDERS, **{name: rows(each) for name, each in table.items()}), None
    return xlsx(ORDERS), text(table.replace("|", "\n"))


def day_with(table, weekday=1, settings=None):
    (orders, timetable), date = files_with(table), MONDAY + dt.timedelta(weekday)
    return read_workday(orders, settings or site(), date=date, timetable=timetable)


def week_with(table, settings=None):
    settings = settings or site()
    orders = read_orders(Source.open(*files_with(table), settings.file.encoding), settings)

    def leaving(weekday):
        try:
            day = prepare(orders, settings, MONDAY + dt.timedelta(weekday))
        except InputError as error:
            if "No truck leaves" in str(error):
                return {}
            raise
        return dict(zip(day.trucks.name, day.day.clocks(day.trucks.departure), strict=True))

    return [leaving(weekday) for weekday in range(7)]


def long(usual, saturday, twice, header="Day"):
    return f"Truck;{header};Departure|Lyon;{usual};14:00|Lyon;{saturday};10:00|Metz;{twice};16:00"


def a_row_a_day(names, header="Xq"):
    runs = [
        (t, name, day[t])
        for t in WEEK[0]
        for name, day in zip(names, WEEK, strict=False)
        if t in day
    ]
    return "|".join([f"Truck;{header};Departure", *map(";".join, runs)])


def wide(names, no=""):
    lyon, metz = (";".join(day.get(t, no) for day in WEEK[: len(names)]) for t in WEEK[0])
    return f"Truck;{';'.join(names)}|Lyon;{lyon}|Metz;{metz}"


def marked(yes, no):
    table = "|Lyon;14:00;+;+;+;+;+;_|Lyon;10:00;_;_;_;_;_;+|Metz;16:00;+;_;+;_;_;_"
    return "Truck;Departure;Mo;Di;Mi;Do;Fr;Sa" + table.replace("+", yes).replace("_", no)


SHAPES = {
    "ranges": long("Mon-Fri", "Sat", "Mon, Wed"),
    "unknown header": long("ma t/m vr", "za", "ma en wo", "Xq"),
    "numbers": long("1-5", "6", "1,3", "Wochentag"),
    "pattern": long("12345--", "-----6-", "1-3----", "Xq"),
    "mask": long("YYYYYNN", "NNNNNYN", "YNYNNNN", "Xq"),
    "polish": a_row_a_day(["pn", "wt", "śr", "czw", "pt", "sob"]),
    "a number a day": a_row_a_day("123456", "DOW"),
    "truck once": "Truck;Day;Departure|Lyon;Mon-Fri;14:00|;Sat;10:00|;Sun;-|Metz;Mon Wed;16:00",
    "day once": "Day;Truck;Departure|Mon,Wed;Lyon;14:00|;Metz;16:00|Sat;Metz;|;Lyon;10:00"
    "|Tue,Thu,Fri;Lyon;14:00",
    "headings": "Truck;Departure|Mon-Fri;|Lyon;14:00|Mon, Wed;|Metz;16:00|Sat;|Lyon;10:00",
    "in the cell": "Truck;Departure|Lyon;Mon-Fri 14:00|Lyon;Sat 10:00|Metz;Mon, Wed 4:00 PM",
    "unknown time header": long("lun-vie", "sáb", "lun, mié", "Día").replace("Departure", "Salida"),
    "wide": wide(["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]),
    "wide with dashes": wide(["lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi"], "-"),
    "wide initials": wide("MTWTFSS", "x"),
    "wide numbers": wide("123456"),
    "wide with a word": wide([f"Salida {d}" for d in ("lun", "mar", "mié", "jue", "vie", "sáb")]),
    "wide in brackets": wide([f"Departure ({d})" for d in ("Mo", "Tu", "We", "Th", "Fr", "Sa")]),
    "wide ranges": "Truck;Mon, Wed;Tue, Thu-Fri;Sat|Lyon;14:00;14:00;10:00|Metz;16:00;;",
    "wide under a heading": "Truck;Departure;;;;;|"
    + wide(["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]).removeprefix("Truck"),
    "crosses": marked("x", ""),
    "ones": marked("1", "0"),
    "ticks": marked("✓", "x"),
    "yes and no": marked("Ja", "Nein"),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("as_sheet", [False, True])
def test_each_day_gets_its_own_departures(shape, as_sheet):
    assert week_with({"Times": SHAPES[shape]} if as_sheet else SHAPES[shape]) == WEEK


def test_a_sheet_for_each_kind_of_day():
    sheets = {
        "Routes": "Truck;Departure|Lyon;14:00",
        "Mon, Wed": "Truck;Departure|Lyon;14:00|Metz;16:00",
        "Routes Saturday": "Departure;Truck|10:00;Lyon",
    }
    assert week_with(sheets) == [*WEEK[:6], {"Lyon": "14:00"}]


def test_a_sheet_for_saturday_beside_one_with_weekdays():
    sheets = {
        "Routes": "Truck;Day;Departure|Lyon;Mon-Fri;14:00|Metz;Mon, Wed;16:00",
        "Saturday": "Truck;Departure|Lyon;10:00",
    }
    assert week_with(sheets) == WEEK
    with pytest.raises(InputError, match="on one sheet"):
        day_with(sheets | {"Routes": SHAPES["wide"]})


def said(day):
    return " ".join(day.origin.notes)


def test_other_sheets_with_departures_are_named():
    sheets = dict.fromkeys(["Summer", "Winter"], "Truck;Departure|Lyon;14:00|Metz;16:00")
    assert "Summer and Winter all have departures" in said(day_with(sheets))


@pytest.mark.parametrize(
    "table",
    [long("", "Sat", "daily"), "Truck;Departure;Saturday|Lyon;14:00;10:00|Metz;16:00;"],
)
def test_a_named_day_replaces_the_usual_departure(table):
    usual = {"Lyon": "14:00", "Metz": "16:00"}
    assert week_with(table) == [*[usual] * 5, usual | {"Lyon": "10:00"}, usual]
    assert "replaces, on that day, the truck's usual ones: Lyon (Sat)" in said(day_with(table))


@pytest.mark.parametrize(
    "header",
    [
        "Truck;Cut-off Mon;Departure Mon;Cut-off Tue;Departure Tue",
        "Truck;Monday;;Tuesday;|;Cut-off;Departure;Cut-off;Departure",
        ";Monday;;Tuesday;|Truck;Cut-off;Departure;Cut-off;Departure",
    ],
)
def test_a_cutoff_for_each_day(header):
    day = day_with(f"{header}|Lyon;08:00;10:00;09:00;14:00|Metz;07:00;11:00;12:00;16:00")
    assert day.day.clocks(day.trucks.departure) == ["14:00", "16:00"]
    assert day.day.clocks(day.trucks.cutoff) == ["09:00", "12:00"]


def test_two_times_in_a_days_cell_are_two_departures():
    orders = "Truck,Entered\nLyon,2026-03-17 08:00\nLyon,2026-03-17 11:00"
    table = text("Truck;Mon;Tue\nLyon;09:00;10:00 / 16:00")
    day = read_workday(text(orders), site(), timetable=table)
    assert day.day.clocks(day.trucks.departure) == ["10:00", "16:00"]


def answer(table, start):
    with pytest.raises(Question) as asked:
        day_with(table)
    (changes,) = (c for label, c in asked.value.answers.items() if label.startswith(start))
    return type(site()).load(site().changed(changes).to_toml().encode())


MADE_UP = ["Ulk", "Brem", "Ozzo", "Kiv", "Plo", "Yarn"]


@pytest.mark.parametrize(
    ("table", "start"),
    [
        (long("2-6", "7", "2,4"), "1 is Sunday"),
        (long("0-4", "5", "0,2"), "0 is Monday"),
        (long("-XXXXX-", "------X", "-X-X---"), "1 is Sunday"),
        (a_row_a_day("123456"), "1 is Monday"),
        (wide(MADE_UP), "Weekdays: Ulk is Monday"),
        (a_row_a_day(MADE_UP), "Weekdays: Ulk is Monday"),
    ],
)
def test_unclear_days_are_asked_once(table, start):
    assert week_with(table, answer(table, start)) == WEEK


def test_monday_as_one_is_said():
    assert "1-5 was read as Mon–Fri" in said(day_with(SHAPES["numbers"]))


def test_days_in_transit_are_not_taken_for_weekdays():
    table = "Truck;Days;Departure|Lyon;1;14:00|Metz;2;16:00"
    assert week_with(table, answer(table, "No")) == [WEEK[0]] * 7


def test_which_of_two_weekday_columns():
    table = "Truck;Order day;Ship day;Departure|Lyon;Mon;Tue;14:00|Metz;Tue;Wed;16:00"
    week = week_with(table, answer(table, "Ship day"))
    assert week[:3] == [{}, {"Lyon": "14:00"}, {"Metz": "16:00"}]


@pytest.mark.parametrize(
    "more", ["Dock;1;2", "Country;FR;SE", "Driver;Sam;Piet", "Transit days;1;2", "Hours;1.5;2.5"]
)
def test_other_columns_change_nothing(more):
    table = "Truck;Departure;{}|Lyon;14:00;{}|Metz;16:00;{}".format(*more.split(";"))
    assert week_with({"Times": table}) == [WEEK[0]] * 7
    assert f"column {more.split(';')[0]} is not used" in said(day_with({"Times": table}))


def test_an_unknown_column_beside_several_departures_is_named():
    orders = text("Truck,Entered\nLyon,2026-03-17 08:00")
    table = text("Truck,Kind,Departure,Back\nLyon,Q1,10:00,12:00\nLyon,Q2,14:00,17:00")
    day = read_workday(orders, site(), timetable=table)
    assert "Column B (Kind) tells them apart (Q1 and Q2)" in said(day)
    day = read_workday(orders, site(**{"file.not_weekdays": "Kind"}), timetable=table)
    assert "apart" not in said(day)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (long("Mon-Fri", "odd Saturdays", "Mon"), r'row 3, column B \(Day\): "odd Saturdays"'),
        (marked("zork", ""), '"zork" does not say whether the truck leaves'),
        (marked("x", "o"), '"o" does not say whether'),
        ("Truck;Mon;Tue|Lyon;14:00;ask|Metz;16:00;16:00", '"ask" is not a date or time'),
        ("Truck;Aa Mon;Bb Mon;Aa Tue;Bb Tue|Lyon;8:00;9:00;8:00;9:00", "several columns for one"),
    ],
)
def test_what_cannot_be_read_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        day_with(table)
