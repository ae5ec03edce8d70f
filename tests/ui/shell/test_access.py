import pytest

from owbp.ui.shell.access import role_of
from owbp.ui.shell.way_back import own_link

LISTS = {"planners": ["Lead@example.com"], "viewers": ["*@example.com"]}


@pytest.mark.parametrize(
    ("claims", "role"),
    [
        ({"email": "lead@EXAMPLE.com"}, "planner"),
        ({"email": "picker@example.com", "email_verified": True}, "viewer"),
        ({"email": "lead@example.com", "email_verified": False}, "unlisted"),
        ({"email": "lead@example.com.example.org"}, "unlisted"),
        ({"email": "picker@notexample.com"}, "unlisted"),
        ({"name": "lead@example.com"}, "unlisted"),
    ],
)
def test_roles(claims, role):
    assert role_of(claims, LISTS).role == role


def test_without_lists_nobody_gets_in():
    assert role_of({"email": "lead@example.com"}, {}).role == "unlisted"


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
