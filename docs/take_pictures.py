"""Walk through the three guides in Chromium, and retake their pictures.

Run it as `python -m docs.take_pictures`. It fails where the pages no longer do what a guide says.
"""

import datetime as dt
import io
import re
import tempfile
from pathlib import Path

from PIL import Image

from tests.browser.driver import TABLET, Server, User, chromium

FOLDER = Path(__file__).parent / "pictures"
MENU_WIDTH = 210


def take(user: User, name: str, height: int = 768, left: int = MENU_WIDTH) -> None:
    """Save the top of the window, in 256 colours to keep the file small."""
    user.page.mouse.move(user.page.viewport_size["width"] - 5, 5)
    user.settle()
    image = Image.open(io.BytesIO(user.page.screenshot(animations="disabled"))).convert("RGB")
    image = image.crop((left, 0, image.width, height))
    image = image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    image.save(FOLDER / f"{name}.png", optimize=True)


def zone_in_which_it_is(hour: int, minute: int) -> tuple[str, str]:
    """A time zone with that time now, as the server and as the browser spell it."""
    now = dt.datetime.now(dt.UTC)
    ahead = (60 * (hour - now.hour) + minute - now.minute + 720) % 1440 - 720
    offset = "{:02}:{:02}".format(*divmod(abs(ahead), 60))
    return (
        (f"SITE-{offset}", f"GMT+{offset}") if ahead >= 0 else (f"SITE+{offset}", f"GMT-{offset}")
    )


def plan_a_day(lead: User) -> None:
    lead.click("Spare-parts day")
    lead.sees("Click a bar for its checklist", timeout=240_000)
    lead.make_plan()
    lead.bar(8).click(force=True)
    lead.sees("Small parts, 14:00–15:00")
    take(lead, "plan", height=752, left=0)

    lead.fill("Docks", 24)
    lead.sees("24 docks:")
    lead.make_plan()
    take(lead, "docks", height=222)
    lead.fill("Docks", 30)
    lead.sees("to 30 docks:")
    lead.make_plan()
    lead.main.get_by_text("Fewest pickers").click()
    lead.sees("fewest pickers:")
    lead.make_plan()


def answer_a_cut_off_request(manager: User) -> None:
    manager.click("Morning, with history")
    manager.make_plan()
    manager.go("What-if")
    manager.wait_for_what_if()
    manager.main.locator(".st-key-clock .bars .point", has_text="10:00").first.click(force=True)
    manager.sees("Kiel dealers' cut-off at 10:00")
    manager.wait_for_what_if()
    take(manager, "what-if")

    manager.click("Clear")
    manager.click("Make an offer")
    manager.sees("The offer gives", timeout=240_000)
    manager.wait_for_what_if()
    manager.sees("more picker")
    take(manager, "offer", height=606)

    manager.click("Accept from")
    manager.click(re.compile("^Accept$"))
    manager.sees("Accepted in this sample only")


def run_a_shift(lead: User, tablet: User, url: str) -> None:
    """Every zone has picked its first wave, except Bulky."""
    lead.publish()
    for zone in ("Shelving", "Small parts", "Pallets"):
        tablet.open(f"{url}/floor?zone={zone}")
        tablet.sees("Overdue")
        while "Overdue: 0" not in tablet.main.inner_text():
            tablet.click(re.compile("Tick$"))
    tablet.choose("Wave", "07:00–08:00")
    tablet.click(re.compile("Tick$"))
    tablet.sees("07:00–08:00: 1 of")
    take(tablet, "floor", height=680, left=0)

    lead.go("Status")
    lead.sees("To decide")
    lead.sees("Bulky has")
    take(lead, "status", height=680)

    lead.tab("Replan")
    lead.click("Replan from now")
    lead.sees("Proposed changes")
    lead.click("Publish these changes")
    lead.tab("Today")
    lead.main.get_by_text("Show the day so far").click()
    lead.sees("Note for the next shift")


def main() -> None:
    server_zone, browser_zone = zone_in_which_it_is(7, 20)
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), env={"TZ": server_zone}) as server,
        chromium() as browser,
    ):
        answer_a_cut_off_request(User(browser, server.url, time_zone=browser_zone))
        lead = User(browser, server.url, time_zone=browser_zone)
        plan_a_day(lead)
        tablet = User(browser, f"{server.url}/floor?zone=Pallets", TABLET, browser_zone)
        run_a_shift(lead, tablet, server.url)


if __name__ == "__main__":
    main()
