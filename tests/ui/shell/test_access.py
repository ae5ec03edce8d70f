import pytest

from owbp.ui.shell.access import is_recent, providers, role_of
from owbp.ui.shell.login_redirect import own_link

LISTS = {
    "planners": ["Lead@example.com", "id:microsoft:ours/17", "id:default:aB@c"],
    "viewers": ["*@example.com", "id:microsoft:staff/*"],
}
LEAD, ENTRA = {"email": "lead@EXAMPLE.com"}, {"provider": "microsoft", "sub": "x", "oid": "17"}


@pytest.mark.parametrize(
    ("claims", "role"),
    [
        (LEAD | {"email_verified": True}, "planner"),
        (LEAD | {"email_verified": "true"}, "planner"),
        (LEAD | {"xms_edov": True}, "planner"),
        (LEAD, "unlisted"),
        (LEAD | {"email_verified": False}, "unlisted"),
        (LEAD | {"email_verified": None}, "unlisted"),
        (LEAD | {"xms_edov": False}, "unlisted"),
        (LEAD | {"xms_edov": "0", "email_verified": True}, "unlisted"),
        ({"email": "picker@example.com", "email_verified": True}, "viewer"),
        ({"email": "lead@example.com.example.org", "email_verified": True}, "unlisted"),
        ({"email": "picker@notexample.com", "email_verified": True}, "unlisted"),
        ({"name": "lead@example.com", "email_verified": True}, "unlisted"),
        ({"preferred_username": "lead@example.com", "xms_edov": True}, "unlisted"),
        (ENTRA | {"tid": "ours"}, "planner"),
        (ENTRA | {"tid": "staff"}, "viewer"),
        (ENTRA | {"tid": "theirs"}, "unlisted"),
        (ENTRA | {"tid": "ours", "provider": "google"}, "unlisted"),
        ({"sub": "aB@c"}, "planner"),
        ({"sub": "ab@c"}, "unlisted"),
    ],
)
def test_roles(claims, role):
    assert role_of(claims, LISTS).role == role


def test_without_lists_nobody_gets_in():
    assert role_of(LEAD | {"email_verified": True}, {}).role == "unlisted"


def test_accounts_with_one_name_do_not_share_their_work():
    lists = {"planners": ["id:default:1", "id:default:2"]}
    one, other = (role_of({"sub": n, "preferred_username": "lead"}, lists) for n in "12")
    assert one.name == other.name == "lead"
    assert one.account != other.account


def test_providers_are_those_that_streamlit_can_use():
    shared = {"redirect_uri": "x", "cookie_secret": "x"}
    client = {"client_id": "x", "client_secret": "x", "server_metadata_url": "x"}
    assert providers(shared | client | {"client_kwargs": {}}) == ["default"]
    assert providers(shared | {"microsoft": client, "google": client}) == ["microsoft", "google"]
    assert providers(shared | {"my_own": client, "half": {"client_id": "x"}}) == []
    assert providers(client) == []


@pytest.mark.parametrize(
    ("opened", "link"),
    [
        ("https://owbp.example.com/floor?zone=Cold+%26+dry&x=1", "floor?zone=Cold+%26+dry"),
        ("https://owbp.example.com/base/what-if", "what-if"),
        ("https://owbp.example.com/", ""),
        ("//example.org", ""),
        ("//[", ""),
    ],
)
def test_a_sign_in_leads_back_to_the_apps_own_pages_only(opened, link):
    assert own_link(opened) == link


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"iat": 1000, "exp": 4600}, True),
        ({"iat": 999}, False),
        ({"iat": "1000"}, False),
        ({}, False),
    ],
)
def test_a_sign_in_lasts_so_many_hours(claims, expected):
    assert is_recent(claims, 12, now=999.5 + 12 * 3600) == expected
