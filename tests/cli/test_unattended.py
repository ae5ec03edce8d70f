import csv
from pathlib import Path

import pytest

from tests.unattended.site import HEADER, morning, order

SITE = """day_start = "06:00"
day_end = "14:00"
time_zone = "Europe/Brussels"
[columns]
picked = "Confirmed"
"""


@pytest.fixture
def take(owbp):
    Path("site.toml").write_text(SITE)

    def run(clock, rows, *flags):
        Path("orders.csv").write_text("\n".join([HEADER, *rows, ""]))
        return owbp(
            "take", "orders.csv", "--settings", "site.toml", "--at", f"2026-03-17 {clock}", *flags
        )

    return run


def test_a_day_from_the_command_line(owbp, take):
    def status(clock, date="2026-03-17"):
        return owbp("status", "--at", f"{date} {clock}", "--json").json

    assert status("05:00")["trucks"] == []
    assert take("05:45", morning(), "--release", "release.csv").status == 0
    assert len(Path("release.csv").read_text().splitlines()) == 7
    assert "Nothing new" in take("05:50", morning()).out
    assert take("06:00", ["SO1,Lyon,A,05:00,soon,"], "--release", "none.csv").status == 2

    assert "was not used" in status("06:00")["warnings"][0]
    held = take("06:20", morning()[:12], "--release", "none.csv")
    assert held.status == 3 and "cut off" in held.err and not Path("none.csv").exists()
    assert len(status("06:20")["to_decide"]) == 1

    late = take("09:30", morning(SO1="x"))
    assert late.status == 0 and "Lyon: about" in late.err
    now = status("09:30")
    assert (now["date"], now["to_decide"]) == ("2026-03-17", [])
    assert any("Lyon: about" in warning for warning in now["warnings"])
    lyon = {"truck": "Lyon", "departure": "09:00", "lines": 10, "lines_done": 5, "ready": False}
    assert now["trucks"][0].items() >= lyon.items()
    assert take("09:31", morning(SO1="x")[:12], "--accept").status == 0
    assert [truck["truck"] for truck in status("09:31")["trucks"]] == ["Lyon", "Metz"]
    assert status("23:00")["over"] and status("05:30", "2026-03-18")["date"] is None


def test_the_timetable_does_not_overrule_an_earlier_departure_in_silence(owbp, take):
    Path("site.toml").write_text(f'{SITE}[[timetable]]\ntruck = "Metz"\ndeparture = "13:00"')
    assert "Metz (12:00, not 13:00)" in take("05:45", morning()).err


def released(owbp, rows, layout=""):
    Path("site.toml").write_text(f"{SITE}{layout}")
    Path("orders.csv").write_text("\n".join([HEADER, *rows]))
    assert owbp("plan", "orders.csv", "--settings", "site.toml", "--release", "out.csv").status == 0
    return Path("out.csv").read_bytes().decode()


def test_the_release_list_has_a_row_per_order_and_zone(owbp):
    early = {"leaves": "07:00"}
    rows = [*order("007", "=Lyon", 2, **early), *order("007", "=Lyon", zone='"B, cold"', **early)]
    assert list(csv.reader(released(owbp, rows).splitlines())) == [
        ["Order", "Zone", "Wave", "Release", "Truck", "Dock"],
        ["007", "A", "1", "2026-03-17 06:00", "'=Lyon", "1"],
        ["007", "B, cold", "1", "2026-03-17 06:00", "'=Lyon", "1"],
    ]


def test_the_site_chooses_the_layout(owbp):
    layout = """[release]
        separator = ";"
        time_format = "%d.%m.%Y %H:%M"
        time_zone = "UTC"
        columns = { release = "scheduled_date", order = "id" }"""
    text = released(owbp, order("SO1", "Lyon", leaves="07:00"), layout)
    assert text == "scheduled_date;id\r\n17.03.2026 05:00;SO1\r\n"
