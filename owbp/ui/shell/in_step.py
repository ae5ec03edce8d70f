"""Keeps the browser in step with the server, so that nothing a user does goes missing."""

import itertools
from pathlib import Path

import streamlit as st

from owbp.clock import HOUR

SCRIPTS = "".join(
    Path(__file__).with_name(name).read_text(encoding="utf-8")
    for name in ("hold_links.js", "address.js", "decimal_comma.js", "click_bars.js")
)
_RUNS = itertools.count()


@st.fragment(run_every=24 * HOUR)
def _rerun_on_reconnecting() -> None:
    """A tab that reconnects only asks for a run if it has a fragment with a timer.

    Without that run, a server that was restarted or has forgotten the tab knows none of its
    widgets, and calls no callback for the first upload, edit or click.
    """


def keep_in_step() -> None:
    st.html("<style>div:has(> .st-key-in-step) { display: none; }</style>")
    with st.container(key="in-step"):
        st.html(f"<script>{SCRIPTS}</script>", unsafe_allow_javascript=True)
        st.html(f'<i data-whole-run="{next(_RUNS)}"></i>')  # a fragment's run leaves it as it is
        _rerun_on_reconnecting()
