import os
import shutil
from collections import defaultdict

import pytest

from owbp.store import Database
from tests.browser import driver
from tests.browser.quick_server import QuickServer

# A page lives for seconds, so optimising its scripts costs more than it saves. The features are
# Chromium's own address bar and toolbar, which it would draw for each user, and spare processes.
FRUGAL = (
    "--disable-gpu",
    "--js-flags=--max-optimized-bytecode-size=0 --no-flush-bytecode --min-semi-space-size=64",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,"
    "WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,RenderDocument,"
    "PaintHolding,HttpsUpgrades,OptimizationHints,MediaRouter,NetworkTimeServiceQuerying,"
    "PreconnectToSearch,AimEnabled",  # the list replaces Playwright's, from which these six are
)


@pytest.fixture(scope="session")
def browser():
    if not driver.CHROMIUM:
        reason = "Chromium is not installed (apt-get install chromium, or set CHROMIUM to its path)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium(*FRUGAL) as browser:
        yield browser


@pytest.fixture(scope="session")
def warm_server(browser, tmp_path_factory):
    with QuickServer(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def server(warm_server):
    """With an empty database. Tests share it, so that its scripts are in the pages' cache."""
    with Database(warm_server.folder / "owbp.sqlite3").writing() as connection:
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        for (table,) in connection.execute(query).fetchall():
            connection.execute(f"DELETE FROM {table}")
    shutil.rmtree(warm_server.folder / "tabs", ignore_errors=True)
    return warm_server


@pytest.fixture
def cold_server(browser, tmp_path):
    with driver.Server(tmp_path) as server:
        yield server


@pytest.fixture(scope="session")
def spare_pages():
    """By size and time zone. One that has loaded Streamlit before does so in half the time."""
    return defaultdict(list)


@pytest.fixture
def visit(browser, spare_pages):
    """Opens an address as a new user. No page may ask anything of another host."""
    users = []
    QuickServer.reuse_ports()

    def open_page(url, size=driver.LAPTOP, time_zone=None, script=None):
        """The `script` runs before the page's own, and spoils the page for others."""
        spare = [] if script else spare_pages[size == driver.TABLET, time_zone]
        page = spare.pop() if spare else driver.new_page(browser, size, time_zone)
        page.set_viewport_size(size)
        if script:
            page.add_init_script(script)
        users.append((user := driver.User(browser, url, page=page), None if script else spare))
        return user

    yield open_page
    for user, spare in reversed(users):
        if spare is None:
            user.page.context.close()
        else:
            spare.append(user.leave())
    assert [url for user, _ in users for url in user.outside] == []
