"""The supervisor's screen: the answer, the tweaks, the charts and a checklist."""

import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import owbp
from owbp import Settings
from owbp.samples import NIGHT_SHIFT, SPARE_PARTS
from owbp.store import site
from owbp.store.database import Database
from tests.browser.driver import LAPTOP, TABLET
from tests.helpers import FOUR_TRUCKS, text


def answer(user):
    return user.main.locator(".tiles")


def listed(user):
    return user.main.locator(".checklist tbody td:first-child").all_inner_texts()


def opened(user, name):
    user.page.get_by_test_id("stPopoverButton").filter(has_text=name).first.click()
    return user.page.get_by_test_id("stPopoverBody")


@pytest.fixture
def four_trucks(server, visit, tmp_path):
    """Each has 60 lines and leaves at 10:00, so one picker will do, in four waves."""
    hours = Settings(day_start="06:00", day_end="10:00")
    site.save_settings(Database(server.folder / "owbp.sqlite3"), hours)
    (orders := tmp_path / "orders.csv").write_bytes(text(FOUR_TRUCKS))
    user = visit(server.url)
    user.upload(orders)
    expect(user.page.locator("h1")).to_have_text("Plan", timeout=240_000)
    user.make_plan()
    return user


@pytest.mark.parametrize("size", [LAPTOP, TABLET])
def test_the_answer_charts_and_checklist_are_on_one_screen(server, visit, size):
    user = visit(server.url, size)
    user.click(SPARE_PARTS.title)
    user.make_plan()
    user.fill("Docks", 24)
    user.sees("24 docks: ")
    user.sees("other way", timeout=120_000)  # with this button, the remedy is at its largest
    for part in (
        ".tiles",
        ".st-key-tweaks",
        ".st-key-plan-chart",
        ".st-key-remedy",
        "[data-truck]",
    ):
        expect(user.main.locator(part).first).to_be_in_viewport(ratio=0.99)
    expect(user.button("Excel")).to_be_in_viewport(ratio=0.99)
    assert user.main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_bar_opens_its_wave_and_a_row_finds_its_truck(server, visit):
    sets = owbp.plan(NIGHT_SHIFT.orders, NIGHT_SHIFT.settings).order_sets
    user = visit(server.url)
    user.click(NIGHT_SHIFT.title)
    user.make_plan()
    user.main.get_by_text("Chilled", exact=True).click()
    user.sees("Chilled, 22:00–23:00")
    user.bar(3).click(force=True)
    user.sees("Chilled, 01:00–02:00")
    wanted = list(sets.truck[(sets.zone == "Chilled") & (sets.wave == "01:00")])
    assert wanted and listed(user) == wanted

    user.click("Later")
    user.sees("Chilled, 02:00–03:00")
    user.bar(3).click(force=True)  # the same one again, which Plotly takes for unselecting it
    user.sees("Chilled, 01:00–02:00")

    user.main.locator("[data-truck]").last.hover()
    found = user.page.evaluate("""() => [...document.querySelectorAll('.trace:nth-child(3) .point')]
        .filter(bar => getComputedStyle(bar).opacity === '1')
        .map(bar => [bar.__data__.htx, getComputedStyle(bar.firstChild).fill])""")
    colour = user.main.locator("[data-truck] i").last.evaluate("i => i.style.backgroundColor")
    assert [(wanted[-1] in hover, fill) for hover, fill in found] == [(True, colour)] * 2

    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))
    rows = book["Checklist Chilled"].iter_rows(min_row=5, values_only=True)
    assert wanted == [row[2] for row in rows if row[0] and f"{row[0]:%H:%M}" == "01:00"]


def test_a_finger_opens_the_bar_that_it_taps_and_finds_a_truck(server, visit):
    user = visit(server.url, TABLET)
    user.click(NIGHT_SHIFT.title)
    user.make_plan()
    taps = (2, "00:00–01:00"), (3, "01:00–02:00"), (6, "04:00–05:00"), (1, "23:00–00:00")
    for wave, hours in taps:
        user.bar(wave).tap(force=True)
        expect(user.main.locator(".checklist h3")).to_contain_text(hours)
        user.settle()  # or Plotly takes the next tap for the second of a double one
    user.main.locator("[data-truck]").first.tap()
    other = user.main.locator(".x2y2 .trace:nth-child(3) .point").last
    expect(other).to_have_css("opacity", "0.25")


def test_tweaks_plan_again_and_say_what_they_did(server, four_trucks):
    user = four_trucks
    expect(answer(user)).to_contain_text("1 picker 4 with")
    panel = opened(user, "Pace: a guess")
    panel.get_by_role("spinbutton").fill("30")
    user.page.keyboard.press("Enter")
    expect(panel).to_contain_text("30 lines an hour in A: 1 picker more")
    expect(panel).not_to_contain_text("a guess")
    user.page.keyboard.press("Escape")

    panel = opened(user, "No breaks")
    user.click("Add a break")
    expect(panel).to_contain_text("a break of 30 minutes at 08:00: 2 pickers more")
    user.page.keyboard.press("Escape")
    user.click("Undo")
    expect(answer(user)).to_contain_text("2 pickers 8 with")

    user.click("Keep for the site")
    saved = site.load_settings(Database(server.folder / "owbp.sqlite3"))
    assert (saved.minutes_per_line, saved.breaks, saved.day_end) == ({"A": 2}, (), "10:00")
    expect(user.button("Keep for the site")).to_have_count(0)


def test_too_few_docks_leave_the_last_good_plan(four_trucks):
    user = four_trucks
    before = listed(user)
    user.fill("Docks", 2)
    expect(user.main.locator(".st-key-outcome")).to_contain_text("2 docks: too few, it takes 4")
    assert listed(user) == before
    opened(user, "Publish")
    expect(user.button("Publish to the floor")).to_be_disabled()
    user.page.keyboard.press("Escape")
    user.click("Use 4 docks")
    expect(answer(user)).to_contain_text("4 of 4 docks")


def test_a_download_or_a_link_waits_for_what_was_just_typed(four_trucks):
    user = four_trucks
    docks = user.page.locator('input[aria-label="Docks"]')
    docks.fill("6")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))
    assert ("Docks", None, 6) in book["Settings"].iter_rows(values_only=True)
    docks.fill("7")
    user.go("Settings")
    user.sees("Trying 7 docks")
    docks.fill("8")
    user.go("Plan")
    expect(docks).to_have_value("8")
    expect(answer(user)).to_contain_text("of 8 docks")


def test_a_remedy_gives_the_figure_that_it_names(server, visit, tmp_path):
    rows = [f"Post,{30},{6 + n // 2:02}:{n % 2 * 30:02},12:00,13:00" for n in range(12)]
    (orders := tmp_path / "shop.csv").write_text(
        "\n".join(["Truck,Lines,Entered,Cut-off,Departure", *rows])
    )
    site.save_settings(
        Database(server.folder / "owbp.sqlite3"), Settings(day_start="06:00", day_end="13:00")
    )
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    expect(answer(user)).to_contain_text("6 pickers 6 with")
    offer = user.main.locator(".st-key-remedy")
    expect(offer).to_contain_text("instead of 6", timeout=240_000)
    promised = re.search(r"(\d+ pickers?) instead", offer.inner_text())[1]
    offer.get_by_role("button").click()
    expect(answer(user)).to_contain_text(f"{promised} 6 with")


def test_a_published_day_opens_in_the_same_screen(server, four_trucks, visit):
    lead = four_trucks
    menu = lead.page.get_by_test_id("stSidebarNavLink")
    expect(menu).to_have_count(6)
    lead.publish()
    expect(menu).to_have_count(9)
    for address in ("plan", "published", "checklists", "export"):
        other = visit(f"{server.url}/{address}")
        other.sees(answer(lead).locator("strong").first.inner_text())
        expect(other.main.locator(".checklist th").last).to_have_text("Dock")
    opened(other, "Print")
    expect(other.page.frame_locator("iframe").locator("body")).to_contain_text("Version 1")
