import os
import threading
from types import SimpleNamespace

import pytest
import streamlit as st

from owbp.ui.shell import own_machine

DIRECT = {"Host": "127.0.0.1:8501", "Origin": "http://127.0.0.1:8501"}


@pytest.fixture
def trusted(monkeypatch):
    def ask(headers=DIRECT, **options):
        plain = {"server.address": "127.0.0.1", "server.port": 8501, "browser.serverPort": 8501}
        given, default = plain | options, st.get_option
        with monkeypatch.context() as patch:
            patch.setattr(st, "get_option", lambda name: given.get(name, default(name)))
            patch.setattr(st, "context", SimpleNamespace(headers=headers, ip_address=None))
            return own_machine.is_own_visit()

    monkeypatch.setattr(own_machine, "serving", threading.Event())
    monkeypatch.delenv("OWBP_SHARED", raising=False)
    own_machine.serving.set()
    return ask


@pytest.mark.parametrize("host", ["127.0.0.1:8501", "localhost:8501", "[::1]:8501"])
def test_the_servers_own_address_is_trusted(trusted, host):
    assert trusted({"Host": host, "Origin": f"http://{host}"})


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Host": "127.0.0.1:8501"},
        {"Origin": "http://127.0.0.1:8501"},
        DIRECT | {"Origin": "https://owbp.example.com"},
        DIRECT | {"Origin": "http://127.0.0.1:8080"},
        DIRECT | {"Origin": "null"},
        DIRECT | {"Origin": "http://["},
        DIRECT | {"X-Forwarded-Proto": "https"},
        {"Host": "127.0.0.1:8080", "Origin": "http://127.0.0.1:8080"},
        {"Host": "owbp.example.com:8501", "Origin": "http://owbp.example.com:8501"},
    ],
)
def test_any_other_way_in_is_not(trusted, headers):
    assert not trusted(headers)


@pytest.mark.parametrize(
    "options",
    [
        {"server.address": "0.0.0.0"},
        {"server.address": None},
        {"server.baseUrlPath": "owbp"},
        {"server.corsAllowedOrigins": ["https://owbp.example.com"]},
        {"server.allowedHosts": ["localhost", "*.example.com"]},
        {"browser.serverAddress": "owbp.example.com"},
        {"browser.serverPort": 443},
    ],
)
def test_a_start_for_others_trusts_nobody(trusted, options):
    assert not trusted(**options)


@pytest.mark.parametrize(
    ("name", "plain", "shared"), [("OWBP_SHARED", "no", "yes"), ("SYSTEMD_EXEC_PID", "0", "{pid}")]
)
def test_the_environment_can_say_so(trusted, monkeypatch, name, plain, shared):
    monkeypatch.setenv(name, plain)
    assert trusted(**{"server.allowedHosts": ["localhost"], "browser.serverAddress": "127.0.0.1"})
    monkeypatch.setenv(name, shared.format(pid=os.getpid()))
    assert not trusted()
