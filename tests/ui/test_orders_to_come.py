import datetime as dt

import pytest

from owbp import Settings
from owbp.store import history, site
from owbp.store.database import Database

pytestmark = pytest.mark.slow

# Truck, lines, and the minutes after the opening at which the order comes and the truck leaves.
ORDERS = [
    ("<b>Lyon</b>", 60, -60, 180),
    ("<b>Lyon</b>", 20, 4, 180),
    ("<b>Lyon</b>", 60, 100, 180),
    ("Metz", 90, 150, 240),
]


def write_site(folder, database):
    """It opened ten minutes ago, and the five days before went as today will."""
    start = dt.datetime.now().replace(second=0, microsecond=0) - dt.timedelta(minutes=10)

    def at(days, minutes):
        return start + dt.timedelta(days=days, minutes=minutes)

    def write(name, days, orders):
        rows = [
            f"SO{number},{truck},{lines},{at(day, comes)},{at(day, leaves - 60)},{at(day, leaves)}"
            for day in days
            for number, (truck, lines, comes, leaves) in enumerate(orders)
        ]
        (folder / name).write_text(
            "\n".join(["Order,Truck,Lines,Entered,Cut-off,Departure", *rows])
        )

    write("past.csv", range(-5, 0), ORDERS)
    write("first.csv", [0], ORDERS[:1])
    write("newer.csv", [0], ORDERS[:2])
    hours = Settings(day_start=f"{start:%H:%M}", day_end=f"{at(0, 240):%H:%M}")
    site.save_settings(database, hours)


def test_from_an_open_day_to_its_history_forecast_replan_and_replay(dashboard, tmp_path):
    write_site(tmp_path, database := Database())
    lead = dashboard()
    lead.upload(tmp_path / "first.csv")
    lead.make_plan()
    lead.sees("Orders are still open")
    lead.go("History")
    (tmp_path / "scan.pdf").write_bytes(b"%PDF-1.7")
    lead.upload(tmp_path / "scan.pdf")
    lead.sees("File scan.pdf")
    lead.upload(tmp_path / "past.csv")
    lead.sees("5 in use")

    lead.make_plan()
    lead.sees("60 lines ordered")
    lead.sees("Expected, not ordered yet")
    lead.publish()
    picker = dashboard("/floor")
    picker.sees("<b>Lyon</b>")
    assert "Metz" not in picker.text
    picker.click("Tick")
    lead.go("Status")
    lead.sees("Order sets done: 1 of 1")
    lead.sees("Ready to load0")

    lead.tab("Replan")
    lead.upload(tmp_path / "newer.csv")
    lead.click("Replan from now")
    lead.sees("Order sets: 1 top-up.")
    lead.sees("still to leave")
    lead.click("Publish these changes")
    picker.run()
    picker.sees("version 2")
    assert history.load(database, history.listed(database)[-1].date).lines == 80

    lead.upload(tmp_path / "first.csv")
    lead.sees("first.csv: This is the export of")

    lead.go("History")
    lead.tab("Replay")
    lead.sees("5 in use")  # today has joined, but only as part of a day
    lead.click("Replay")
    lead.sees("With the same")
    lead.tab("Days")
    lead.click("Delete the whole history")
    assert history.listed(database) == ()
