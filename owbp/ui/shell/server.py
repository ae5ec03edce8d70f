"""What happens once per server."""

import logging
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from streamlit import net_util

from owbp.errors import InputError
from owbp.log import NAME, log, logging_to
from owbp.solver import warm_up, warm_up_squeezing, warm_up_visits
from owbp.store import history, lock, tabs
from owbp.store.database import Database, default_path
from owbp.ui.shell import downloads, own_machine, show, stored, watcher

ROUTER = Path(__file__).with_name("router.py")


def _prepare() -> None:
    tabs.tidy()
    warm_up()
    if stored.if_available(lambda: default_path().exists() and history.listed(Database())):
        warm_up_visits()
        warm_up_squeezing()


def keep_errors_off_the_console() -> None:
    """Streamlit prints a failed page's error, which may quote orders. `apologise` logs it safely.

    It would also print it through Rich, which config.toml turns off. A failed download is logged in
    `downloads`.
    """
    for name in ("error_util", "runtime.backend_operation_handler"):
        logging.getLogger(f"streamlit.{name}").disabled = True


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # Streamlit would look up the machine's public address to judge a request from another origin.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    keep_errors_off_the_console()
    downloads.keep_files_until_fetched()
    own_machine.serving.set()
    with logging_to(default_path().parent, errors_on_console=True), lock.in_use(default_path()):
        sign = own_machine.sign_of_sharing()
        log.info("The dashboard started, for %s", f"others ({sign})" if sign else "this machine")
        threading.Thread(target=_prepare, daemon=True).start()
        with watcher.running():
            yield
        log.info("The dashboard stopped")


def apologise(error: Exception) -> bool:
    if isinstance(error, InputError):
        log.warning("A page refused something", exc_info=error)
        show.error("This cannot be done.", error)
        return True
    log.error("A page failed", exc_info=error)
    st.error(
        "Something went wrong on this page. Your orders, settings and plan are still there. The"
        f" details are in the log, {NAME} in the data folder."
    )
    return True
