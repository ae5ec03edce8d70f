"""Files that are made only when someone asks for them."""

import math
import time
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.media_file_manager import MediaFileManager

from owbp.log import log

SWEEP_SECONDS = 30


def button(label: str, make: Callable[[], bytes | str], file: str, mime: str, **look: Any) -> None:
    """If making the file fails, that is logged, and Streamlit says so under the button."""

    def logged() -> bytes | str:
        try:
            return make()
        except Exception:
            log.exception("A download failed")
            raise

    st.download_button(
        label, logged, file, mime, on_click="ignore", icon=":material/download:", **look
    )


def keep_files_until_fetched() -> None:
    """Space out Streamlit's sweeps, of which such a file survives only one.

    It would sweep after each run of any tab, and tablets run many times a second.
    """
    sweep, last = MediaFileManager.remove_orphaned_files, -math.inf

    def sweep_if_due(files: MediaFileManager) -> None:
        nonlocal last
        if time.monotonic() - last >= SWEEP_SECONDS:
            last = time.monotonic()
            sweep(files)

    MediaFileManager.remove_orphaned_files = sweep_if_due  # type: ignore[method-assign, assignment]
