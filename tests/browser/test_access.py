import re

import pytest
import tomli_w
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

import owbp
from owbp.shift import current_date, site_moment
from owbp.store import publishing
from owbp.store.database import Database
from owbp.ui.shell.navigation import FOR_VIEWERS, PAGES
from tests.browser.driver import Server
from tests.browser.running_day import write_day


@pytest.fixture
def folder(browser, tmp_path):
    """With a published plan that has a truck called Lyon."""
    orders, settings = write_day(tmp_path)
    plan = owbp.plan(orders, owbp.Settings.load(settings))
    date = current_date(plan.workday.day, site_moment(plan.workday.settings))
    publishing.publish(Database(tmp_path / "owbp.sqlite3"), plan, date)
    return tmp_path


@pytest.fixture
def guarded(folder):
    people = [
        User(sub=name, claims={"email": f"{name}@example.com"})
        for name in ("lead", "deputy", "picker", "guest")
    ]
    server = Server(folder)
    with run_server_in_thread(user_claims=people) as provider:
        auth = {
            "redirect_uri": f"{server.url}/oauth2callback",
            "cookie_secret": "only for this test, and long enough for it",
            "client_id": "owbp",
            "client_secret": "only for this test",
            "server_metadata_url": f"http://127.0.0.1:{provider.server_port}/.well-known/openid-configuration",
        }
        access = {
            "planners": ["lead@example.com", "deputy@example.com"],
            "viewers": ["picker@example.com"],
        }
        (folder / ".streamlit").mkdir()
        (folder / ".streamlit/secrets.toml").write_text(
            tomli_w.dumps({"auth": auth, "access": access})
        )
        with server:
            yield server


def open_page(user, server, name):
    user.open(f"{server.url}/{name.replace('_', '-')}")


def signed_in(visit, server, name, link=""):
    return sign_in(visit(f"{server.url}/{link}"), name)


def sign_in(user, name):
    user.button("Sign in").click()
    user.page.get_by_role("button", name=name, exact=True).click()
    expect(user.page.get_by_text(f"{name}@example.com")).to_be_visible()
    user.settle()
    user.outside.clear()  # the provider's own page asks for a style sheet, which was stopped
    return user


def test_every_page_is_guarded_from_the_first_deep_link_on(guarded, visit):
    stranger = visit(f"{guarded.url}/floor?zone=Pallets")
    for name in PAGES:
        expect(stranger.main).to_have_text(re.compile("Sign in to continue.Sign in$"))
        open_page(stranger, guarded, name)

    guest = signed_in(visit, guarded, "guest")
    open_page(guest, guarded, "floor")
    guest.sees("not on the list")
    expect(guest.main).not_to_contain_text("Lyon")

    picker = signed_in(visit, guarded, "picker", "floor?zone=Pallets")
    expect(picker.page).to_have_url(f"{guarded.url}/floor?zone=Pallets")
    picker.button("Tick").click()
    picker.sees("1 of 1 done")
    expect(picker.page.get_by_test_id("stSidebarNavLink")).to_have_count(len(FOR_VIEWERS))
    picker.go("Published")
    expect(picker.page.get_by_role("button", name="Delete")).to_have_count(0)
    for name in PAGES.keys() - FOR_VIEWERS:
        open_page(picker, guarded, name)
        picker.sees("This page is for planners")

    lead = signed_in(visit, guarded, "lead")
    lead.go("Replan")
    lead.sees("Replan from now")


def test_work_follows_the_person_and_not_the_browser(guarded, visit):
    user = signed_in(visit, guarded, "lead")
    user.upload(guarded.folder / "orders.csv")
    user.sees("Trucks3")
    user.button("Sign out").click()
    user.page.get_by_role("button", name="End session").click()
    sign_in(user, "deputy")
    user.go("Plan")
    user.sees("There are no orders yet")

    signed_in(visit, guarded, "lead").sees("Your work on orders.csv was brought back")


@pytest.mark.parametrize(("allowed", "shown"), [("", "has no sign-in"), ("yes", "Lyon")])
def test_another_address_without_sign_in_is_closed_unless_allowed(folder, visit, allowed, shown):
    with Server(folder, "--server.address", "0.0.0.0", env={"OWBP_OPEN_ACCESS": allowed}) as server:
        user = visit(f"{server.url}/floor")
        user.sees(shown)
        assert ("Lyon" in user.main.inner_text()) == bool(allowed)
