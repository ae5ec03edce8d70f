import re
from contextlib import contextmanager

import pytest
import tomli_w
from playwright.sync_api import expect

import owbp
from owbp.day import current_date
from owbp.store import publishing
from owbp.store.database import Database
from owbp.ui.shell.navigation import FOR_VIEWERS, PAGES, PARTS
from tests.browser.driver import Server
from tests.browser.proxy import bare_proxy
from tests.browser.quick_server import QuickServer
from tests.browser.running_day import write_day
from tests.browser.sign_in_provider import sign_in_provider


@pytest.fixture
def folder(browser, tmp_path):
    """With a published plan that has a truck called Lyon."""
    orders, settings = write_day(tmp_path)
    plan = owbp.plan(orders, owbp.Settings.load(settings))
    date = current_date(plan.workday.settings)
    publishing.publish(Database(tmp_path / "owbp.sqlite3"), plan, date)
    return tmp_path


@contextmanager
def with_sign_in(folder, people, access, name=None):
    server = QuickServer(folder)
    with sign_in_provider(people) as description:
        client = {
            "client_id": "owbp",
            "client_secret": "only for this test",
            "server_metadata_url": description,
        }
        auth = {
            "redirect_uri": f"{server.url}/oauth2callback",
            "cookie_secret": "only for this test, and long enough for it",
            **({name: client} if name else client),
        }
        (folder / ".streamlit").mkdir()
        (folder / ".streamlit/secrets.toml").write_text(
            tomli_w.dumps({"auth": auth, "access": access})
        )
        with server:
            yield server


@pytest.fixture
def guarded(folder):
    people = {
        name: {"email": f"{name}@example.com", "email_verified": True}
        for name in ("lead", "deputy", "picker", "guest")
    }
    access = {
        "planners": ["lead@example.com", "deputy@example.com"],
        "viewers": ["picker@example.com"],
    }
    with with_sign_in(folder, people, access) as server:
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
    return user


def test_every_page_is_guarded_from_the_first_deep_link_on(guarded, visit):
    stranger = visit(f"{guarded.url}/floor?zone=Pallets")
    for name in [*PAGES, *PARTS]:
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
    open_page(picker, guarded, "published")  # a zone's link folds the menu away
    expect(picker.page.locator("h1")).to_have_text("Past days")
    expect(picker.page.get_by_role("button", name="Delete")).to_have_count(0)
    for name in {*PAGES, *PARTS} - {*FOR_VIEWERS}:
        open_page(picker, guarded, name)
        picker.sees("This page is for planners")
    picker.open(f"{guarded.url}/status?view=Replan")
    picker.sees("Order sets done")
    expect(picker.main).not_to_contain_text("Replan")

    lead = signed_in(visit, guarded, "lead", "status?view=Replan")
    lead.sees("Replan from now")


def test_work_follows_the_person_and_not_the_browser(guarded, visit):
    user = signed_in(visit, guarded, "lead")
    user.upload(guarded.folder / "orders.csv")
    user.make_plan()
    address = user.page.url
    user.button("Sign out").click()
    user.page.get_by_role("button", name="End session").click()
    sign_in(user, "deputy")
    user.open(address)
    user.sees("This is the published plan")  # and not the lead's upload

    signed_in(visit, guarded, "lead").sees("orders.csv, uploaded on")


def test_entra_accounts_at_a_named_provider(folder, visit):
    people = {
        "lead": {"email": "lead@example.com", "xms_edov": True},
        "unverified": {"email": "unverified@example.com", "xms_edov": False},
        "picker": {"preferred_username": "picker@example.com"},
        "guest": {"preferred_username": "guest@example.com"},
    }
    people = {sub: {**claims, "tid": "t1", "oid": f"o-{sub}"} for sub, claims in people.items()}
    access = {"planners": ["*@example.com"], "viewers": ["id:microsoft:t1/o-picker"]}
    with with_sign_in(folder, people, access, "microsoft") as server:
        signed_in(visit, server, "lead", "replan").sees("Replan from now")
        signed_in(visit, server, "picker", "replan").sees("This page is for planners")
        for name in ("unverified", "guest"):
            user = signed_in(visit, server, name, "floor")
            user.sees("not on the list")
            user.sees(f"id:microsoft:t1/o-{name}")


def test_a_plain_start_turns_away_a_bare_proxy_and_a_restore(folder, visit, owbp, monkeypatch):
    monkeypatch.setenv("OWBP_DATA_DIR", str(folder))
    with Server(folder) as server:
        visit(f"{server.url}/floor").sees("Lyon")
        for rewrite_host in (False, True):
            with bare_proxy(server.port, rewrite_host) as url:
                visit(f"{url}/floor").sees("has no sign-in")
        assert owbp("backup", "copy.sqlite3").status == 0
        assert "Stop the dashboard" in owbp("restore", "copy.sqlite3").err
    assert owbp("restore", "copy.sqlite3").status == 0


def test_a_server_started_for_others_does_not_trust_its_own_machine(folder, visit):
    with QuickServer(folder, env={"OWBP_SHARED": "yes"}) as server:
        visit(f"{server.url}/floor").sees("has no sign-in")
    assert "started, for others (OWBP_SHARED)" in (folder / "owbp.log").read_text()


@pytest.mark.parametrize(("allowed", "shown"), [("", "has no sign-in"), ("yes", "Lyon")])
def test_another_address_without_sign_in_is_closed_unless_allowed(folder, visit, allowed, shown):
    flags = "--server.address", "0.0.0.0", "--logger.hideWelcomeMessage", "true"
    with QuickServer(folder, *flags, env={"OWBP_OPEN_ACCESS": allowed}) as server:
        user = visit(f"{server.url}/floor")
        user.sees(shown)
        assert ("Lyon" in user.main.inner_text()) == bool(allowed)


def write_secrets(folder, encoding):
    (folder / ".streamlit").mkdir()
    (folder / ".streamlit/secrets.toml").write_text('[access]\nplanners = ["a"]', encoding)


def test_secrets_with_a_byte_order_mark_show_nothing_but_the_cause(folder, visit):
    write_secrets(folder, "utf-8-sig")
    with Server(folder) as server:
        user = visit(f"{server.url}/floor")
        user.sees("save it as UTF-8 without a byte-order mark")
        expect(user.main).not_to_contain_text("Lyon")


def test_secrets_in_utf16_stop_the_start_with_the_cause(tmp_path, capfd):
    write_secrets(tmp_path, "utf-16")
    with pytest.raises(AssertionError, match="the server stopped"), Server(tmp_path):
        pass
    assert "save it as UTF-8" in (said := capfd.readouterr().err) and "Traceback" not in said
