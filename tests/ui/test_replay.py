import io

import openpyxl
import pytest

from owbp.store import history, site
from owbp.store.database import Database
from owbp.ui.shell import show
from tests.forecast.days import export, history_of

pytestmark = pytest.mark.slow

ZONE = "*Cold* <b>"


def test_a_manager_replays_with_the_mornings_crew_and_with_their_own(dashboard):
    def rows(number):
        return [
            ("Lyon", "A", 30, "05:00", "08:00"),
            ("<i>Bonn</i>", ZONE, 150 if number == 4 else 30, "11:00", "12:00"),
        ]

    shifts = [{"name": "Day", "start": "06:00", "end": "12:00", "pickers": {"A": 1, ZONE: 6}}]
    past = history_of(export(range(5), rows), shifts=shifts)
    site.save_settings(database := Database(), past.settings)
    history.add(database, past.days)
    manager = dashboard("/replay")
    manager.click("Replay these days")
    manager.sees("With the same 2 pickers, next truck first does as well as our plan")
    manager.sees(f"{ZONE} 1, A 1")

    cold = manager.find("number_input", ZONE)
    assert cold.label == show.label(ZONE)
    assert cold.form_id == manager.find("button", "Replay these days").form_id != ""
    manager.fill(ZONE, 5)
    manager.click("Replay these days")
    manager.sees("With the same 6 pickers, next truck first does as well as our plan")
    manager.sees(
        f"The crew: 5 in {ZONE}, as entered; elsewhere that morning's crew for the target."
    )
    verdict = openpyxl.load_workbook(io.BytesIO(manager.download("Download the replay")))["Verdict"]
    manager.sees(verdict["A4"].value)

    manager.go("Settings")
    manager.go("History")
    manager.tab("Replay")
    assert manager.find("number_input", ZONE).value == 5
    manager.choose("The crew for both", "The site's roster")
    manager.click("Replay these days")
    manager.sees("Choose the roster or enter pickers per zone, not both.")
    manager.fill(ZONE, None)
    manager.click("Replay these days")
    manager.sees("With the same 7 pickers")
