"""From an upload to its plan: what is asked, remembered and left out."""

import pytest

from owbp import Settings
from owbp.store import Database, history, plans, site
from tests.browser.running_day import write_day
from tests.helpers import FOUR_TRUCKS, spanish, text, xlsx

pytestmark = pytest.mark.slow


def test_a_file_is_described_on_the_page_with_a_preview(dashboard, tmp_path):
    head = "Order,Carrier,Route,Location,Quantity,Departure\n"
    rows = ["1,Fast,7,WH/Stock/B-04-2,3,15:00\n", "2,Fast,7,WH/Stock/C-01-1,-2,15:00\n"]
    (first := tmp_path / "early.csv").write_text(head + "".join(rows))
    (second := tmp_path / "late.csv").write_text(
        f"{head}{rows[0]}3,Slow,7,WH/Stock/D-01-1,1,18:00\n"
    )
    user = dashboard()
    user.upload(first)
    for answer in ("Carrier + Route", "B (part 3)"):
        user.sees(answer)
        user.answer(answer)
    user.sees("negative (1 row)")
    user.make_plan()
    user.go("Orders")
    user.sees("With these choices, 1 truck, 2 zones")
    user.add("Use only some rows, by", "Quantity")
    user.sees("Use the rows whose Quantity")
    user.choose("Test", "is greater than")
    user.sees("With these choices, 1 truck, 1 zone")
    user.upload(second, number=2)
    user.sees("With these choices, 2 trucks, 2 zones, 2 order sets, 2 lines")


def test_a_picked_value_is_asked_about_and_the_answer_can_be_changed(dashboard, tmp_path):
    rows = [f"{n},Lyon,15:00,{value}\n" for n, value in enumerate(["", "Short", "07:30"])]
    (file := tmp_path / "orders.csv").write_text("".join(["Order,Truck,Departure,Done\n", *rows]))
    user = dashboard()
    user.upload(file)
    user.make_plan()
    user.go("Orders")
    user.choose("Picked", "Done")
    user.sees("says Short, which is no time and no plain yes")
    user.answer("No, they are")
    user.sees("1 line (picked already)")
    user.sees("Values that mean still to pick")


def test_a_status_is_shown_once_and_what_is_unticked_stays_out(dashboard, tmp_path):
    def export(*statuses):
        rows = [f"{n},Lyon,A,15:00,{status}\n" for n, status in enumerate(statuses)]
        (file := tmp_path / f"{len(rows)}.csv").write_text(
            "".join(["Order,Truck,Zone,Departure,Lage\n", *rows])
        )
        return file

    usual = ["Frei"] * 6 + ["**Gesperrt**"] * 2
    user = dashboard()
    user.upload(export(*usual))
    user.sees("Is every row to be picked?")
    user.untick("**Gesperrt** (2 rows)")
    user.click("Go on to the plan")
    user.sees("1 order set, 6 lines")

    user = dashboard()
    user.upload(export(*usual, "Frei"))
    user.sees("1 order set, 7 lines")
    user.go("Orders")
    user.sees("2 rows (Lage is **Gesperrt**)")
    user.upload(export(*usual, "Entwurf", "Entwurf"))
    user.sees("New in column Lage: Entwurf (2 rows). Those rows are planned.")
    user.make_plan()
    user.sees("Is every row to be picked?")
    user.publish()
    user.open("/status")
    user.click("Leave out Entwurf")
    user.sees("Not on the floor yet: only rows whose Lage is not")
    assert site.load_settings(Database()).keep["Lage"].all_except == (
        "**Gesperrt**",
        "Entwurf",
    )
    user.tab("Replan")
    user.upload(export(*usual, "Frei", "Frei", "Sperre"))
    user.sees("New in column Lage: Sperre (1 row)")


def test_a_clean_file_leads_to_its_plan_and_its_columns_are_missed_later(dashboard, tmp_path):
    (first := tmp_path / "a.csv").write_text("Truck,Zone,Departure,Site\nLyon,A,15:00,Ghent\n")
    (second := tmp_path / "b.csv").write_text("Truck,Zone,Departure\nLyon,A,15:00\n")
    user = dashboard()
    user.upload(first)
    user.sees("Click a bar for its checklist")
    user.go("Orders")
    user.upload(second)
    user.sees("lacks a column that it had before: Site")


def test_a_history_in_another_language_gets_its_zones_and_entry_times(dashboard, tmp_path):
    user = dashboard("/history")
    user.upload(spanish(tmp_path))
    user.sees("Which column names the truck")
    user.answer("Ruta")
    user.sees("Which column says when")
    user.answer("Salida")
    user.untick("Retenido (2 rows)")
    user.choose("Does a column name the zone?", "Zona")
    user.choose("Does a column say when the order was entered?", "Alta")
    user.click("Add to the history")
    user.sees("1 new day kept")
    user.upload(spanish(tmp_path, 3))
    user.sees("Retenido (2 rows)")
    user.click("Add to the history")
    user.sees("2 days")
    days = history.whole(Database()).days
    read = [(day.lines, day.entries.zone.nunique(), day.has_entry_times) for day in days]
    assert read == [(9, 2, True)] * 2


def test_an_export_without_the_filters_column_does_not_end_the_filter(dashboard, tmp_path):
    site.save_settings(Database(), Settings(keep={"Site": ["Ghent"]}))
    (bare := tmp_path / "a.csv").write_text("Truck,Zone,Departure\nLyon,A,15:00\n")
    (whole := tmp_path / "b.csv").write_text(
        "Truck,Zone,Departure,Site\nLyon,A,15:00,Ghent\nLyon,B,15:00,Ghent\nMetz,A,15:00,Bonn\n"
    )
    user = dashboard()
    user.upload(bare)
    user.make_plan()
    user.go("Orders")
    user.upload(whole)
    user.make_plan()
    user.sees("2 order sets, 2 lines")


def published_day(dashboard, tmp_path):
    """With 180 lines. Returns its user, its database and an export with 30 more that are held."""
    orders, settings = write_day(tmp_path)
    database = Database()
    site.save_settings(database, Settings.load(settings))
    head, *rows = orders.read_text().splitlines()
    rows = [f"{head},Lage", *(f"{row},Frei" for row in rows)]
    orders.write_text("\n".join(rows))
    held = rows[-1].replace("SO3", "SO4").replace("Frei", "Sperre")
    (newer := tmp_path / "newer.csv").write_text("\n".join([*rows, held]))
    user = dashboard()
    user.upload(orders)
    user.publish()
    return user, database, newer


def publish_a_replan(user, database):
    user.click("Replan from now")
    user.sees("Not published yet")
    user.click("Publish these changes")
    user.sees("Published.")
    return plans.load(database, plans.entries(database)[0]).plan.workday.ordered_lines


def test_a_value_unticked_after_publishing_goes_with_the_same_file(dashboard, tmp_path):
    user, database, newer = published_day(dashboard, tmp_path)
    user.go("Status")
    user.tab("Replan")
    user.upload(newer)
    user.follow("Check on Orders")
    user.click("Go on to the plan")
    assert publish_a_replan(user, database) == 210

    user.go("Orders")
    user.untick("Sperre (1 row)")
    user.go("Status")
    user.sees("Not on the floor yet: only rows whose Lage")
    user.tab("Replan")
    user.click("Replan from now")
    user.sees("Nothing would change")
    user.upload(newer)
    user.sees("has changed. Replan again.")
    assert publish_a_replan(user, database) == 180


def test_a_proposal_goes_when_rows_of_its_export_are_unticked(dashboard, tmp_path):
    user, database, newer = published_day(dashboard, tmp_path)
    user.open("/replan")
    user.upload(newer)
    user.click("Replan from now")
    user.sees("Not published yet")
    user.follow("Check on Orders")
    user.untick("Sperre (1 row)")
    user.click("Go on to the plan")
    user.sees("how it is read, has changed. Replan again.")
    assert publish_a_replan(user, database) == 180


def test_a_history_is_kept_without_the_rows_that_were_unticked(dashboard, tmp_path):
    rows = [
        f"Lyon,A,5,2026-02-0{day} 07:00,2026-02-0{day} 15:00,{depot}\n"
        for day in (2, 3)
        for depot in ("Ost", "Ost", "West")
    ]
    head = "Truck,Zone,Lines,Entered,Departure,Depot\n"
    (file := tmp_path / "past.csv").write_text("".join([head, *rows]))
    database = Database()
    user = dashboard("/history")
    user.upload(file)
    user.sees("Was every row picked here?")
    assert history.listed(database) == ()
    user.untick("West (2 rows)")
    user.click("Add to the history")
    user.sees("2 in use")
    assert [day.lines for day in history.whole(database).days] == [10, 10]


def test_bad_input_leaves_the_work(dashboard, tmp_path):
    (good := tmp_path / "good.csv").write_bytes(text(FOUR_TRUCKS))
    (empty := tmp_path / "empty.xlsx").write_bytes(b"\n")
    user = dashboard()
    user.upload(good)
    user.make_plan()
    user.go("Orders")
    user.upload(empty)
    user.sees("The file is empty")
    user.sees("Trucks4")


def test_a_question_is_answered_with_one_click(dashboard, tmp_path):
    (path := tmp_path / "work.csv").write_text(
        "Truck,Type,Departure\nLyon,Pick,15:00\nLyon,Put,15:00\n"
    )
    user = dashboard()
    user.upload(path)
    user.sees("Are those to be picked?")
    user.click("Choose")
    user.sees("1 order set, 1 line")
    user.go("Orders")
    user.upload(path)
    user.make_plan()
    assert "Left out" not in user.text  # it was on purpose
    user.go("Orders")
    user.sees("Left out: 1 row (Type is Put)")


def test_a_question_about_the_weekdays_can_be_answered_again(dashboard, tmp_path):
    times = [["Truck", "Day", "Departure"], ["Lyon", "2-6", "14:00"], ["Lyon", "7", "10:00"]]
    lines = [["Truck", "Zone", "Entered"], ["Lyon", "A", "2026-03-21 07:00"]]
    (orders := tmp_path / "orders.xlsx").write_bytes(xlsx(Orders=lines, Times=times))
    user = dashboard()
    user.upload(orders)
    user.sees("Which weekdays are meant")
    user.app.button(key="answer-1").click()  # 1 is Sunday
    user.run()
    user.sees("Saturday 21 March")
    user.go("Settings")
    user.sees("Weekdays in the file's timetable")
    field = user.find("text_input", "Their names or numbers, from Monday")
    assert field.value == "2, 3, 4, 5, 6, 7, 1"


def test_the_timetables_columns_are_shown_and_changed(dashboard, tmp_path):
    routes = [["Truck", "Closes", "Departure"], ["Lyon", "11:00", "15:00"]]
    orders = [["Truck", "Zone", "Door"], ["Lyon", "A", 7]]
    (file := tmp_path / "orders.xlsx").write_bytes(xlsx(Orders=orders, Routes=routes))
    user = dashboard()
    user.upload(file)
    user.make_plan()
    user.go("Orders")
    user.sees("column Closes is not used")
    user.add("Its cut-off", "Closes")
    assert "is not used" not in user.text
    user.choose("Dock", "Door")
    user.sees("dock from Door")
    user.click("Recognise the timetable's columns afresh")
    user.sees("column Closes is not used")
