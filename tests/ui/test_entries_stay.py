"""What is entered is shown and in force, or was refused with a reason."""

import datetime as dt
import random
from dataclasses import dataclass, field

import pytest

from owbp import Settings
from owbp.store import Database, site, tabs
from owbp.ui.shell import access, stored
from tests.browser.running_day import write_day
from tests.helpers import FOUR_TRUCKS, text
from tests.long import long_after
from tests.ui.user import restart

pytestmark = pytest.mark.slow
CLASH = "This has been changed since"
SITE = {"day_start": "06:00", "day_end": "12:00"}
LYON = {"truck": "Lyon", "departure": "10:00"}
ROWS = [("A", "Sperre"), ("A", "Frei"), ("B", "Frei")]
FIELDS = {"docks": "Docks", "loading_minutes": "Loading time", "hourly_cost": "Cost of a picker"}


def saved():
    return site.load_settings(Database())


def export(folder, name="monday.csv", lines=10):
    """Lyon's three rows are on hold, open and open."""
    rows = [f"{n},Lyon,{zone},{lines},{state}" for n, (zone, state) in enumerate(ROWS)]
    (folder / name).write_text("\n".join(["Order,Truck,Zone,Lines,Lage", *rows]))
    return folder / name


@pytest.fixture
def lead(dashboard, tmp_path):
    site.save_settings(Database(), Settings.checked(SITE | {"timetable": [LYON]}))
    user = dashboard()
    user.upload(export(tmp_path))
    user.click("Go on to the plan")
    return user


@dataclass
class Tab:
    """What a tab ought to have, worked out apart from the code under test."""

    user: object
    lines: int
    seen: dict  # the site's values when the page was last drawn
    tried: list = field(default_factory=list)  # dock counts, each with the site's at that time
    faulty: bool = False  # its timetable has an entry that cannot be saved


@pytest.mark.parametrize("seed", long_after(2, range(24)))
def test_after_any_sequence_each_value_is_in_force_or_was_refused(lead, tmp_path, seed):
    chance, numbers = random.Random(seed), iter(range(5, 1000))
    values = {"docks": None, "loading_minutes": 0, "hourly_cost": None, "held": True}
    values["leaves"] = "10:00"
    open_tabs = [Tab(lead, 10, dict(values))]

    def go(tab, page):
        if tab.user.title != page:
            tab.user.go(page)
            tab.seen = dict(values)

    def settle(tab, name, value, before):
        """Returns whether the value was saved."""
        clashes = values[name] not in (before, value)
        assert (CLASH in tab.user.dialog) == clashes
        is_saved = not clashes or chance.random() < 0.5
        if clashes:
            assert getattr(saved(), name, values[name]) == values[name]
            tab.user.click("Replace it" if is_saved else "Leave it as it is")
        if is_saved:
            values[name] = value
        return is_saved

    def enter(tab, name=None):
        name, value = name or chance.choice(list(FIELDS)), next(numbers)
        go(tab, "Staffing" if name == "hourly_cost" else "Settings")
        tab.user.fill(FIELDS[name], value)
        if settle(tab, name, value, tab.seen[name]) and name == "docks":
            tab.tried = []

    def type_a_departure(tab):
        go(tab, "Settings")
        if tab.faulty:
            tab.user.click("Discard these entries")
            tab.seen = dict(values)
        tab.faulty, minutes = chance.random() < 0.3, next(numbers) % 60
        tab.user.type_in_table(
            "timetable", 0, "departure", "soon" * tab.faulty or f"11{minutes:02}"
        )
        if not tab.faulty:
            settle(tab, "leaves", f"11:{minutes:02}", tab.seen["leaves"])

    def tick(tab):
        tab.user.go("Orders")
        (tab.user.untick if values["held"] else tab.user.tick)("Sperre")
        values["held"] = not values["held"]

    def try_docks(tab):
        go(tab, "Plan")
        tab.tried.append((next(numbers), tab.seen["docks"]))
        tab.user.fill("Docks", tab.tried[-1][0])

    def undo_or_keep(tab):
        if not tab.tried:
            try_docks(tab)
        elif chance.random() < 0.5:
            tab.tried.pop()
            tab.user.click("Undo")
        else:
            tab.user.click("Keep for the site")
            if settle(tab, "docks", tab.tried[-1][0], tab.tried[0][1]):
                tab.tried = []

    def upload(tab):
        go(tab, "Orders")
        tab.lines = next(numbers)
        tab.user.upload(export(tmp_path, f"{tab.lines}.csv", tab.lines))

    def duplicate(tab):
        twin = Tab(tab.user.duplicate(), tab.lines, dict(values), [*tab.tried], tab.faulty)
        open_tabs.append(twin)
        tab.user.run()

    def refresh(tab):
        tab.user.refresh()

    def restart_the_server(_):
        restart()
        for each in open_tabs:
            each.user.refresh()
            check(each)

    def check(tab):
        user, tab.seen = tab.user, dict(values)
        docks = tab.tried[-1][0] if tab.tried else values["docks"]
        workday = user.work.draft.workday()
        assert workday.ordered_lines == tab.lines * (2 + values["held"])
        assert (workday.settings.docks, workday.leaves[0]) == (docks, values["leaves"])
        assert all(getattr(saved(), name) == values[name] for name in FIELDS)
        assert (f"Trying {docks} docks" in user.text) == bool(tab.tried)
        assert ("not saved yet" in user.text) == tab.faulty
        if user.title == "Settings":
            assert user.find("number_input", "Docks").value == values["docks"]
            assert user.find("number_input", "Loading time").value == values["loading_minutes"]
        if user.title == "Plan":
            assert user.find("number_input", "Docks").value == docks
            assert user.work.plan.workday.settings.docks == docks

    entries = [enter, enter, enter, type_a_departure, tick, try_docks, undo_or_keep, upload]
    go(open_tabs[0], "Settings")
    duplicate(open_tabs[0])
    for tab in open_tabs:  # so that every sequence has a conflict
        enter(tab, "loading_minutes")
        check(tab)
    for _ in range(25):
        tab = chance.choice(open_tabs)
        chance.choice([*entries, refresh, restart_the_server, *[duplicate] * (len(open_tabs) < 3)])(
            tab
        )
        check(tab)


def test_a_faulty_timetable_names_its_truck_and_stays_through_everything(lead):
    lead.go("Settings")
    lead.type_in_table("timetable", 0, "cutoff", "2500")
    lead.click("Add a break")
    restart()
    lead.refresh()
    lead.sees("Lyon, row 1, cut-off: 2500 is not a clock time")
    assert lead.app.dataframe[0].value.cutoff[0] == "2500"
    lead.go("Plan")
    lead.follow("Go to the timetable")
    lead.type_in_table("timetable", 0, "cutoff", "730")
    assert saved().timetable[0].cutoff == "07:30" and len(saved().breaks) == 1


def test_two_people_fill_in_different_cells_of_an_empty_roster(lead):
    shifts = [{"name": "Day", "start": "06:00", "end": "12:00"}]
    site.save_settings(Database(), saved().changed({"shifts": shifts}))
    lead.go("Staffing")
    deputy = lead.duplicate()
    lead.type_in_table("roster", 0, "shift-0", 3)
    deputy.type_in_table("roster", 1, "shift-0", 0)
    assert saved().shifts[0].pickers == {"A": 3, "B": 0}
    deputy.click("Show their changes")
    assert deputy.app.dataframe[-1].value["shift-0"].tolist() == [3, 0]


def test_a_refused_value_stays_in_its_field_beside_the_reason(lead):
    pause = {"start": "09:00", "minutes": 30, "earliest": "08:00", "latest": "10:00"}
    site.save_settings(Database(), saved().changed({"breaks": [pause]}))
    lead.go("Settings")
    lead.find("time_input", "Starts at").set_value(dt.time(11))
    lead.run()
    lead.fill("Docks", 4)
    lead.sees("must lie between its earliest and latest start")
    assert lead.find("time_input", "Starts at").value == dt.time(11)
    assert saved().breaks[0].start == "09:00"


def test_an_upload_in_a_second_tab_leaves_the_first_and_its_bookmark(lead, dashboard, tmp_path):
    bookmark = lead.address
    lead.app.session_state["tab"].is_open = lambda: False  # it has lost its connection
    second = dashboard(*bookmark)
    second.go("Orders")
    second.upload(export(tmp_path, "tuesday.csv", 50))
    second.sees("150 lines")
    lead.run()
    lead.sees("30 lines")
    restart()
    dashboard(*bookmark).sees("30 lines")


def test_a_new_tab_starts_empty_and_offers_the_earlier_files(lead, dashboard):
    lead.fill("Docks", 7)
    restart()
    user = dashboard()
    user.sees("monday.csv, uploaded on")
    user.click("Open")
    user.go("Plan")
    user.sees("Trying 7 docks")


@pytest.mark.parametrize("name", ["0123456789abcdef", "../owbp.sqlite3"])
def test_an_address_whose_work_is_gone_says_so(dashboard, name):
    dashboard("plan", {"work": name}).sees("is no longer kept")


def test_work_is_its_owners_alone(lead):
    name = lead.address[1]["work"]
    assert tabs.load(name, "") and not tabs.load(name, "someone") and not [*tabs.uploads("someone")]


def test_a_change_is_listed_and_can_be_taken_back_beside_later_ones(lead):
    lead.go("Settings")
    lead.fill("Docks", 4)
    lead.fill("Loading time", 15)
    lead.sees("Before: no limit on docks.")
    _, docks, *_ = site.recent_changes(Database(), 5)
    lead.app.button(key=f"take-back-{docks.id}").click()
    lead.run()
    assert (saved().docks, saved().loading_minutes) == (None, 15)
    assert lead.app.button(key=f"take-back-{docks.id}").disabled


def test_proposed_hours_are_accepted_as_they_are(dashboard, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes(text(FOUR_TRUCKS))
    user = dashboard()
    user.upload(orders)
    proposed = user.work.plan.workday.settings
    user.click("Use these hours")
    assert (saved().day_start, saved().day_end) == (proposed.day_start, proposed.day_end)
    assert "No opening hours are set" not in user.text


def test_a_sample_is_a_trial_on_every_page(dashboard):
    user = dashboard()
    user.click("Night shift")
    user.go("Settings")
    user.fill("Loading time", 5)
    user.go("Staffing")
    user.fill("Cost of a picker", 41)
    restart()
    user.refresh()
    user.sees("Trying 5 minutes for loading and an hourly cost of 41")
    assert "Keep for the site" not in user.text
    user.click("Close the sample")
    assert saved() is None and user.work.settings == Settings()


def test_a_samples_unfinished_table_does_not_come_along_to_the_site(dashboard):
    user = dashboard()
    user.click("Night shift")
    user.go("Settings")
    user.type_in_table("timetable", 0, "departure", "15:00")
    user.sees("not saved yet")
    user.click("Close the sample")
    assert "not saved yet" not in user.text and user.app.dataframe[0].value.isna().all(axis=None)


def test_a_change_says_when_it_reaches_the_running_day(dashboard, tmp_path):
    orders, settings = write_day(tmp_path)
    site.save_settings(Database(), Settings.load(settings))
    user = dashboard()
    user.upload(orders)
    user.fill("Docks", 9)
    user.publish()
    restart()
    user.refresh()
    user.sees("This is the published plan")
    user.go("Settings")
    user.sees("for its day only: 9 docks")
    user.fill("Wave (minutes)", 30)
    user.sees("counts from the next day")
    user.fill("Loading time", 5)
    for page in ("Settings", "Status"):
        user.go(page)
        user.sees("Not on the floor yet: 5 minutes for loading. That counts with the next replan")


def test_a_new_departure_is_named_as_waiting_until_the_floor_has_it(dashboard, tmp_path):
    orders, settings = write_day(tmp_path)
    site.save_settings(Database(), Settings.load(settings))
    user = dashboard()
    user.upload(orders)
    user.publish()
    before = stored.current().plan.workday
    truck, leaves = (
        before.trucks.name.iloc[-1],
        before.day.clock(before.trucks.departure.max() - 600),
    )
    user.go("Settings")
    user.type_in_table("timetable", 0, "truck", truck)
    user.type_in_table("timetable", 0, "departure", leaves)
    user.fill("Docks", 7)
    user.open("replan")
    for has_export in (False, True):
        user.sees(f"Not on the floor yet: {truck} (leaving {leaves})")
        if has_export:
            user.upload(orders)
        user.click("Replan from now")
        user.click("Publish these changes")
        workday = stored.current().plan.workday
        assert (leaves in workday.leaves, workday.settings.docks) == (has_export, 7)
    assert "Not on the floor yet" not in user.text


def test_a_value_that_is_ticked_again_is_no_news(lead):
    lead.go("Orders")
    lead.untick("Sperre")
    lead.tick("Sperre")
    lead.go("Plan")
    assert "Is every row to be picked?" not in lead.text


def test_a_file_without_a_chosen_column_says_so_and_leaves_the_choice(lead, tmp_path):
    site.save_settings(Database(), saved().changed({"columns.picked": "Done"}))
    lead.go("Orders")
    lead.upload(export(tmp_path, "tuesday.csv"))
    lead.go("Plan")
    lead.sees("what is picked from column Done, which this file lacks")
    assert saved().columns.picked == "Done"


def test_half_a_picker_is_refused_with_its_place(lead):
    lead.go("Staffing")
    lead.type_in_table("roster", 1, "shift-0", 2.5)
    lead.sees("B, Whole day: 2.5 is no number of pickers")


def test_someone_who_may_only_look_cannot_save(lead, monkeypatch):
    lead.go("Settings")
    monkeypatch.setattr(stored, "visitor", lambda: access.Visitor("viewer"))
    lead.fill("Docks", 4)
    lead.sees("Only a planner can change")
    assert saved().docks is None and not lead.work.trial.steps
