"""Who may see and do what. docs/network.md says how it is set up."""

import ipaddress
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple
from urllib.parse import urlsplit

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

Role = Literal["planner", "viewer", "signed out", "unlisted", "closed", "misconfigured"]


class Visitor(NamedTuple):
    role: Role
    name: str = ""

    @property
    def may_view(self) -> bool:
        return self.role in ("planner", "viewer")

    @property
    def may_plan(self) -> bool:
        return self.role == "planner"


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def role_of(claims: Mapping[str, Any], lists: Mapping[str, Any]) -> Visitor:
    """An entry is an e-mail address, or `*@example.com` for a whole domain."""
    email = str(claims.get("email") or "").strip().lower()
    if "@" in email and str(claims.get("email_verified")).lower() != "false":
        for role, name in (("planner", "planners"), ("viewer", "viewers")):
            listed = lists.get(name, ())
            entries = {
                str(entry).strip().lower()
                for entry in ([listed] if isinstance(listed, str) else listed)
            }
            if entries & {email, f"*@{email.rpartition('@')[2]}"}:
                return Visitor(role, email)  # type: ignore[arg-type]
    return Visitor("unlisted", email)


def _is_local() -> bool:
    """The server listens on this machine only, and no proxy passes on someone else's request."""
    headers = st.context.headers
    forwarded = any(name in headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-Ip"))
    hosts = [st.context.ip_address or "localhost"]
    if "Host" in headers:  # a script that runs without a server has no request to judge
        hosts += [st.get_option("server.address"), urlsplit(f"//{headers['Host']}").hostname or ""]
    return all(map(is_loopback, hosts)) and not forwarded


def visitor() -> Visitor:
    try:
        secrets = st.secrets.to_dict() if _has_secrets_file() else {}
    except StreamlitSecretNotFoundError:
        return Visitor("misconfigured")
    if "auth" in secrets:
        signed_in = st.user.get("is_logged_in")
        return (
            role_of(st.user.to_dict(), secrets.get("access", {}))
            if signed_in
            else Visitor("signed out")
        )
    if "access" in secrets:  # someone meant to restrict access
        return Visitor("misconfigured")
    return Visitor(
        "planner" if _is_local() or os.environ.get("OWBP_OPEN_ACCESS") == "yes" else "closed"
    )


def _has_secrets_file() -> bool:
    return any(Path(path).is_file() for path in st.get_option("secrets.files"))


REFUSALS = {
    "signed out": "Sign in to continue.",
    "unlisted": (
        "You are signed in, but not on the list of people who may use this. Ask whoever runs owbp"
        " to add you."
    ),
    "closed": (
        "This server can be reached over the network but has no sign-in, so it shows nothing."
        " Whoever runs it can set up sign-in, or open it to everyone with OWBP_OPEN_ACCESS=yes."
    ),
    "misconfigured": (
        "Sign-in is not set up correctly, so nothing is shown. Whoever runs owbp should check that"
        " secrets.toml is valid and has an [auth] table."
    ),
    "viewer": "This page is for planners. You can follow and tick the published plan.",
}
