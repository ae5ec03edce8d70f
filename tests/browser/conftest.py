import os

import pytest

from tests.browser import driver


@pytest.fixture(scope="session")
def browser():
    if not driver.CHROMIUM:
        reason = "Chromium is not installed (apt-get install chromium, or set CHROMIUM to its path)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium() as browser:
        yield browser


@pytest.fixture
def server(browser, tmp_path):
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
