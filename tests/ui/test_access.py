import pytest

from owbp.ui.access import role_of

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
