"""Who may see and do what. docs/running.md says how it is set up."""

import os
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from owbp.ui.shell.own_machine import is_own_visit

SIGN_IN_HOURS = 12
Role = Literal[
    "planner", "viewer", "signed out", "unlisted", "closed", "misconfigured", "unreadable secrets"
]


class Visitor(NamedTuple):
    role: Role
    name: str = ""  # to show, and no proof of anything
    account: str = ""  # the provider's lasting id, as the lists take it

    @property
    def may_view(self) -> bool:
        return self.role in ("planner", "viewer")

    @property
    def may_plan(self) -> bool:
        return self.role == "planner"


def _verified_address(claims: Mapping[str, Any]) -> str:
    """The provider must vouch for it. Microsoft Entra does so in `xms_edov`."""
    email = str(claims.get("email") or "").strip().lower()
    marks = [claims[name] for name in ("email_verified", "xms_edov") if name in claims]
    verified = marks and all(str(mark).lower() in ("true", "1") for mark in marks)
    return email if verified and "@" in email else ""


def _ids(claims: Mapping[str, Any]) -> list[str]:
    """The account's own id first. Entra's `sub` differs per application and is listed nowhere."""
    provider = f"id:{claims.get('provider') or 'default'}"
    if claims.get("tid") and claims.get("oid"):
        return [f"{provider}:{claims['tid']}/{member}" for member in (claims["oid"], "*")]
    return [f"{provider}:{claims['sub']}"] if claims.get("sub") else []


def _entries(listed: Any) -> set[str]:
    """Case matters in an id, and not in an address."""
    entries = (str(entry).strip() for entry in ([listed] if isinstance(listed, str) else listed))
    return {entry if entry.startswith("id:") else entry.lower() for entry in entries}


def role_of(claims: Mapping[str, Any], lists: Mapping[str, Any]) -> Visitor:
    """An entry is a verified e-mail address, `*@example.com` for a whole domain, or an id."""
    email, ids = _verified_address(claims), _ids(claims)
    addresses = {email, f"*@{email.rpartition('@')[2]}"} if email else set()
    known_as = {*ids, *(address for address in addresses if not address.startswith("id:"))}
    account = ids[0] if ids else email
    labels = (claims.get(claim) for claim in ("preferred_username", "email", "name"))
    name = email or str(next(filter(None, labels), account))
    if known_as & _entries(lists.get("planners", ())):
        return Visitor("planner", name, account)
    if known_as & _entries(lists.get("viewers", ())):
        return Visitor("viewer", name, account)
    return Visitor("unlisted", name, account)


def is_recent(claims: Mapping[str, Any], hours: float, now: float) -> bool:
    """Whether the provider has vouched for the account within so many hours.

    Streamlit keeps a sign-in for 30 days and never asks again. The token's own expiry, mostly an
    hour, would sign a tablet out several times a shift.
    """
    issued = claims.get("iat")
    return isinstance(issued, int | float) and now < issued + 3600 * hours


def providers(auth: Mapping[str, Any]) -> list[str]:
    """Those that `st.login` accepts. It calls the one in [auth] itself "default"."""
    if not {"redirect_uri", "cookie_secret"} <= auth.keys():
        return []
    return [
        name
        for name, table in {"default": auth, **auth}.items()
        if isinstance(table, Mapping)
        and {"client_id", "client_secret", "server_metadata_url"} <= table.keys()
        and "_" not in name
    ]


def visitor() -> Visitor:
    try:
        secrets = st.secrets.to_dict() if _has_secrets_file() else {}
    except (StreamlitSecretNotFoundError, UnicodeError):
        return Visitor("unreadable secrets")
    if "auth" in secrets:
        claims, lists = st.user.to_dict(), secrets.get("access", {})
        hours = lists.get("sign_in_hours", SIGN_IN_HOURS)
        if not isinstance(hours, int | float) or hours <= 0:
            return Visitor("misconfigured")
        if claims.get("is_logged_in") and is_recent(claims, hours, time.time()):
            return role_of(claims, lists)
        return Visitor("signed out" if providers(secrets["auth"]) else "misconfigured")
    if "access" in secrets:  # someone meant to restrict access
        return Visitor("misconfigured")
    is_open = os.environ.get("OWBP_OPEN_ACCESS") == "yes"
    return Visitor("planner" if is_open or is_own_visit() else "closed")


def signature() -> str:
    """Who makes a change. Without a sign-in, the computer tells what it can."""
    if name := visitor().name:
        return name
    return (
        f"Someone at {address}" if (address := st.context.ip_address) else "Someone at the server"
    )


def stop_if_secrets_are_not_utf8() -> None:
    """Exit with the cause. Streamlit would start, and then fail on every request."""
    try:
        st.secrets.load_if_toml_exists()
    except UnicodeError:
        sys.exit(REFUSALS["unreadable secrets"])


def _has_secrets_file() -> bool:
    return any(Path(path).is_file() for path in st.get_option("secrets.files"))


REFUSALS = {
    "signed out": "Sign in to continue.",
    "unlisted": (
        "You are signed in, but not on the list of people who may use this. Ask whoever runs owbp"
        " to add you."
    ),
    "closed": (
        "This server is set up for a network, or was reached through another address, but has no"
        " sign-in, so it shows nothing. Whoever runs it can set up sign-in, or open it to everyone"
        " with OWBP_OPEN_ACCESS=yes."
    ),
    "unreadable secrets": (
        "The file secrets.toml cannot be read, so nothing is shown. Whoever runs owbp should check"
        " that it is valid TOML, and save it as UTF-8 without a byte-order mark (BOM). Windows"
        " PowerShell writes UTF-16, or adds that mark."
    ),
    "misconfigured": (
        "Sign-in is not set up correctly, so nothing is shown. Whoever runs owbp should check that"
        " secrets.toml has a complete [auth] table, with no underscore in a"
        " provider's name, and that sign_in_hours is a number above 0."
    ),
    "viewer": "This page is for planners. You can follow and tick the published plan.",
}
