import io

import openpyxl
from playwright.sync_api import expect

from owbp.store import history, site
from owbp.store.database import Database
from tests.forecast.days import export, history_of

ZONE = "*Cold* <b>"


def test_a_manager_replays_with_the_mornings_crew_and_with_their_own(server, visit):
    def rows(number):
        return [
            ("Lyon", "A", 30, "05:00", "08:00"),
            ("<i>Bonn</i>", ZONE, 150 if number == 4 else 30, "11:00", "12:00"),
        ]

    shifts = [{"name": "Day", "start": "06:00", "end": "12:00", "pickers": {"A": 1, ZONE: 6}}]
    past = history_of(export(range(5), rows), shifts=shifts)
    site.save_settings(database := Database(server.folder / "owbp.sqlite3"), past.settings)
    history.add(database, past.days)
    manager = visit(f"{server.url}/replay")
    manager.click("Replay these days")
    manager.sees("With the same 2 pickers, next truck first does as well as our plan", 240_000)
    manager.sees(f"too low on 1 of 2 days: Fri 6 Feb, 2 short in {ZONE}")

    cold = manager.main.get_by_test_id("stNumberInput").filter(has_text=ZONE).locator("input")
    cold.fill("5")  # and no Enter: what is on the screen is what is computed
    manager.click("Replay these days")
    manager.sees("With the same 6 pickers, next truck first does as well as our plan")
    manager.sees(f"The crew: 5 in {ZONE}, as entered; elsewhere the crew forecast that morning.")
    verdict = openpyxl.load_workbook(io.BytesIO(manager.download("Download the replay")))["Verdict"]
    manager.sees(verdict["A4"].value)

    manager.go("Settings")
    manager.go("History")
    manager.tab("Replay")
    expect(cold).to_have_value("5")
    manager.choose("The crew for both", "The site's roster")
    manager.click("Replay these days")
    manager.sees("Choose the roster or enter pickers per zone, not both.")
    cold.fill("")
    manager.click("Replay these days")
    manager.sees("With the same 7 pickers", 90_000)
