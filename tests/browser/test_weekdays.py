from playwright.sync_api import expect

from owbp import Settings
from tests.helpers import text, xlsx

DEPARTURE, WEEKDAYS = 0.35, 0.85  # how far across the timetable they are


def test_fridays_orders_go_to_the_next_working_day(server, visit, tmp_path):
    (orders := tmp_path / "orders.csv").write_bytes(
        text("Truck,Entered\nLyon,2026-03-20 18:00\nMetz,2026-03-20 18:30")
    )
    user = visit(server.url)
    user.upload(orders)
    user.sees("has no departure time")
    user.go("Settings")
    user.type_in_table("timetable", 0, "15:00", DEPARTURE)
    user.type_in_table("timetable", 1, "16:30", DEPARTURE)
    user.click("Use this table")
    user.go("Orders")
    user.sees("Saturday 21 March 2026 is a guess")

    user.go("Settings")
    user.type_in_table("timetable", 1, "tue-thu", WEEKDAYS)
    user.click("Use this table")
    user.main.locator('[class*="st-key-working_days"] button').filter(has_text="Mon").click()
    user.settle()
    user.go("Orders")
    user.sees("Day to plan: Monday 23 March 2026")
    user.sees("Metz (Tuesday, not Monday)")
    user.go("Settings")
    saved = Settings.load(user.download("Save these settings"))
    assert saved.timetable[1].weekdays == ("Tuesday", "Wednesday", "Thursday")
    assert saved.working_days == ("Monday",)


def test_a_question_about_the_weekdays_can_be_answered_again(server, visit, tmp_path):
    times = [["Truck", "Day", "Departure"], ["Lyon", "2-6", "14:00"], ["Lyon", "7", "10:00"]]
    lines = [["Truck", "Zone", "Entered"], ["Lyon", "A", "2026-03-21 07:00"]]
    (orders := tmp_path / "orders.xlsx").write_bytes(xlsx(Orders=lines, Times=times))
    user = visit(server.url)
    user.upload(orders)
    user.sees("Which weekdays are meant")
    user.main.locator(".st-key-answer-1 button").click()  # 1 is Sunday
    user.sees("Saturday 21 March")
    user.go("Settings")
    user.main.get_by_text("Weekdays in the file's timetable").click()
    field = user.main.get_by_label("Their names or numbers, from Monday", exact=True)
    expect(field).to_have_value("2, 3, 4, 5, 6, 7, 1")
