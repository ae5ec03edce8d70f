"""Whether a visitor is the person who started the server, on their own machine.

First the start must be a plain one. Then the browser must say that it opened this very address.
"""

import ipaddress
import os
import threading
from collections.abc import Mapping
from urllib.parse import urlsplit

import streamlit as st

FORWARDING = ("forwarded", "x-forwarded-", "x-real-ip", "via")
serving = threading.Event()  # not set for a script that runs without a server


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _names_loopback(address: str) -> bool:
    """`address` is a host, with or without a scheme and a port."""
    try:
        host = urlsplit(address if "//" in address else f"//{address}").hostname
    except ValueError:
        return False
    return is_loopback(address) or is_loopback(host)


def sign_of_sharing() -> str | None:
    """The setting which shows that the server was started for other people."""
    option = st.get_option
    signs = {
        "OWBP_SHARED": os.environ.get("OWBP_SHARED", "") not in ("", "no"),
        # Desktop terminals inherit systemd's variables, but their process has another number.
        "systemd": os.environ.get("SYSTEMD_EXEC_PID") == str(os.getpid()),
        "server.address": serving.is_set() and not is_loopback(option("server.address")),
        "server.baseUrlPath": option("server.baseUrlPath").strip("/"),
        "browser.serverAddress": not _names_loopback(option("browser.serverAddress")),
        "browser.serverPort": option("browser.serverPort") != option("server.port"),
        **{
            name: not all(map(_names_loopback, option(name)))
            for name in ("server.corsAllowedOrigins", "server.allowedHosts")
        },
    }
    return next((name for name, seen in signs.items() if seen), None)


def opened_directly(headers: Mapping[str, str], port: int) -> bool:
    """A proxy may rewrite Host, but Origin still names the address that the browser shows."""
    headers = {name.lower(): value for name, value in headers.items()}
    try:
        origin = urlsplit(headers.get("origin", ""))
        opened_port = origin.port or {"http": 80, "https": 443}.get(origin.scheme)
    except ValueError:
        return False
    return (
        is_loopback(origin.hostname)
        and opened_port == port
        and origin.netloc == headers.get("host")
        and not any(name.startswith(FORWARDING) for name in headers)
    )


def is_own_visit() -> bool:
    headers = st.context.headers
    if sign_of_sharing():
        return False
    if not (headers or serving.is_set()):
        return True
    return (
        is_loopback(st.get_option("server.address"))
        and is_loopback(st.context.ip_address or "localhost")
        and opened_directly(headers, st.get_option("server.port"))
    )
