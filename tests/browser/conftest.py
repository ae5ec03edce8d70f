import os
from pathlib import Path

import pytest

from owbp.store import Database
from tests.browser import driver


def pytest_collection_modifyitems(items):
    """A browser test gets a second try, which the summary names, since a click can miss a page
    that is moving. Those of lost work get none: a race is what they look for.
    """
    for item in items:
        if item.path.parent == Path(__file__).parent and item.path.stem != "test_lost_work":
            item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def browser():
    if not driver.CHROMIUM:
        reason = "Chromium is not installed (apt-get install chromium, or set CHROMIUM to its path)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def warm_server(browser, tmp_path_factory):
    with driver.Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def server(warm_server):
    """With an empty database. Starting one takes longer than most tests, so they share it."""
    with Database(warm_server.folder / "owbp.sqlite3").writing() as connection:
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        for (table,) in connection.execute(query).fetchall():
            connection.execute(f"DELETE FROM {table}")
    return warm_server


@pytest.fixture
def cold_server(browser, tmp_path):
    with driver.Server(tmp_path) as server:
        yield server


@pytest.fixture
def visit(browser):
    """Opens an address as a new user. No page may ask anything of another host."""
    users = []

    def open_page(url, size=driver.LAPTOP, time_zone=None):
        users.append(driver.User(browser, url, size, time_zone))
        return users[-1]

    yield open_page
    for user in users:
        user.page.context.close()
    assert [url for user in users for url in user.outside] == []
