"""A day that runs from its inbox, as the supervisor and a picker see it."""

import datetime as dt

import owbp
from owbp import Settings
from owbp.store import Database, publishing, site
from tests.browser.driver import TABLET
from tests.browser.quick_server import QuickServer
from tests.browser.running_day import write_day

LEAVES = {"<b>Lyon</b>": 1, "Metz": 2, "Gent": 2, "Bonn": 4}  # hours after the start


def export(start, *orders):
    rows = [
        f"{number},{truck},Pallets,{start + dt.timedelta(hours=LEAVES[truck]):%F %H:%M},{picked}\n"
        for number, truck, picked in orders
    ]
    return "".join(["Order,Truck,Zone,Departure,Confirmed\n", *rows])


def test_exports_come_by_themselves_and_the_supervisor_only_decides(browser, visit, tmp_path):
    start = (dt.datetime.now() - dt.timedelta(minutes=80)).replace(second=0, microsecond=0)
    inbox, outbox = tmp_path / "in", tmp_path / "out"
    inbox.mkdir(), outbox.mkdir()
    hours = {"day_start": f"{start:%H:%M}", "day_end": f"{start + dt.timedelta(hours=4):%H:%M}"}
    settings = Settings().changed({**hours, "columns.picked": "Confirmed"})
    site.save_settings(Database(tmp_path / "owbp.sqlite3"), settings)
    orders = [("SO1", "<b>Lyon</b>", "x"), ("SO2", "Metz", ""), ("SO3", "Gent", "")]
    orders += [(f"SO{n}", "Bonn", "x" * (n == 4)) for n in range(4, 10)]
    folders = {"OWBP_INBOX": str(inbox), "OWBP_OUTBOX": str(outbox)}

    with QuickServer(tmp_path, env=folders) as server:
        lead, picker = (
            visit(f"{server.url}/status"),
            visit(f"{server.url}/floor?zone=Pallets", TABLET),
        )
        (inbox / "orders.csv").write_text(export(start, *orders))
        picker.sees("Orders as exported at", timeout=120_000)
        lead.sees("Nothing to decide")
        picker.click("Tick this whole wave")
        picker.sees("2 of 2 done")
        picker.click("Undo")
        picker.sees("0 of 2 done")

        lead.page.get_by_role("combobox", name="Delay, tick or mark a truck").click()
        lead.page.get_by_role("option", name="Metz").click()
        lead.page.get_by_label("Minutes later, or a new time").fill("60")
        lead.click("Move it")
        lead.sees(delayed := f"Metz leaves at {start + dt.timedelta(hours=3):%H:%M}")
        lead.page.get_by_text("Show the day so far").click()  # the next run must keep the truck
        lead.sees("Planned against done, by zone")
        lead.click("Tick the whole truck")
        lead.click("Loaded")
        lead.sees("Loaded1")

    del orders[3]  # it was picked
    (inbox / "orders.csv").write_text(export(start, *orders, ("SO10", "<b>Lyon</b>", "")))
    with QuickServer(tmp_path, env=folders) as server:
        lead = visit(f"{server.url}/status", time_zone="Pacific/Marquesas")
        lead.sees("This device says")
        lead.sees("Order SO4 for Bonn was cancelled after picking. Take 1 line", timeout=120_000)
        lead.sees("minutes late")
        lead.click("Taken off")
        lead.sees(f"Loaded · leaves {delayed[-5:]}")
        lead.page.get_by_text("Show the day so far").click()
        lead.sees("Late trucks")
        assert lead.download("Download it as a workbook").startswith(b"PK")
        assert "SO10" in (outbox / f"release-{start:%F}-v003.csv").read_text()


def test_the_second_of_two_supervisors_is_told_and_so_is_the_first(server, visit, tmp_path):
    orders, settings = write_day(tmp_path)
    site.save_settings(Database(server.folder / "owbp.sqlite3"), Settings.load(settings))
    first, second = visit(server.url), visit(server.url)
    for lead in (first, second):
        lead.upload(orders)
        lead.make_plan()
    second.unfold("Files for the warehouse system")
    second.choose("Separator", "Semicolon")
    assert b"SO1;Pallets;1;" in second.download("Download the release list")
    second.click("Publish")
    first.publish()
    second.click("Publish to the floor")
    second.sees("has just published a plan for that day")
    second.click("Replace the published plan")
    first.go("Status")
    first.sees("a new plan in place of version 1")


def test_the_next_morning_the_tablets_do_not_show_yesterday(server, visit, tmp_path):
    orders, settings = write_day(tmp_path)
    yesterday = (dt.datetime.now() - dt.timedelta(days=1, minutes=20)).date()
    plan = owbp.plan(orders, Settings.load(settings))
    publishing.publish(Database(server.folder / "owbp.sqlite3"), plan, yesterday)
    picker = visit(f"{server.url}/floor?zone=Pallets", TABLET)
    picker.sees("There is no plan for today yet")
    assert "Lyon" not in picker.main.inner_text()
    visit(f"{server.url}/status").sees("Carries over to tomorrow")
