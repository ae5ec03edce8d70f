"""The measured pace on History, Plan and Status."""

import io

import pandas as pd
import pytest

from benchmarks.timed_sites import TimedSite
from owbp.store import Database, site

pytestmark = pytest.mark.slow

ZONE = "*Cold* <b>"
SITE = TimedSite({ZONE: (3, 1, 0.1)}, pickers=3)


def bring(user, path, **renamed):
    rows = pd.read_csv(io.BytesIO(SITE.export(range(10))))
    rows.rename(columns=renamed).to_csv(path, index=False)
    user.upload(path)


@pytest.fixture
def manager(dashboard):
    site.save_settings(Database(), SITE.settings(columns={}))
    return dashboard("/history")


def test_an_uploaded_history_ends_the_guess_on_plan_with_one_click(manager, tmp_path):
    bring(manager, tmp_path / "past.csv")
    manager.sees(f"longer in {ZONE}, over 10 days")
    today = pd.read_csv(io.BytesIO(SITE.export(range(10, 11))))
    today.drop(columns=["Confirmed", "Picker"]).to_csv(path := tmp_path / "today.csv", index=False)
    manager.go("Orders")
    manager.upload(path)
    manager.make_plan()
    manager.sees("Against the guessed pace")
    before = manager.work.plan.workday.minutes.sum()

    next(b for b in manager.app.button if b.key.startswith("fix-") and "pace" in b.label).click()
    manager.run()
    saved = site.load_settings(Database())
    assert saved.columns.units == "Quantity"
    assert saved.minutes_per_order[ZONE] == pytest.approx(3, rel=0.1)
    assert manager.work.plan.workday.minutes.sum() > 2 * before
    assert "Against the" not in manager.text
    manager.open("/pace")
    manager.sees("The settings agree with what was measured.")


def test_columns_of_other_names_are_asked_for(manager, tmp_path):
    bring(manager, tmp_path / "past.csv", Confirmed="Fertig", Picker="Wer")
    manager.choose("when the row was picked", "Fertig")
    manager.choose("who picked it", "Wer")
    manager.click("Add to the history")
    manager.follow("See the measured pace")
    manager.click("Use the measured pace")
    assert ZONE in site.load_settings(Database()).minutes_per_line


def test_without_pick_times_the_page_says_what_it_takes(dashboard):
    dashboard("/pace").sees("No picks are timed yet.")
