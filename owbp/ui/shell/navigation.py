"""The pages, the menu, and the addresses that lead to a part of a page."""

import time
from collections.abc import Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING
from urllib.parse import urlencode

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from owbp.resources import APP_ROOT
from owbp.ui.shell import stored
from owbp.ui.shell.access import Visitor

if TYPE_CHECKING:
    from streamlit.elements.lib.mutable_tab_container import TabContainer

SHIFT = "Run the shift"
SECTIONS = {
    "Plan the day": {
        "orders": ("Orders", "upload_file"),
        "plan": ("Plan", "bar_chart"),
        "settings": ("Settings", "tune"),
    },
    SHIFT: {
        "status": ("Status", "schedule"),
        "floor": ("Floor", "task_alt"),
        "published": ("Past days", "history"),
    },
    "Look ahead": {
        "what_if": ("What-if", "compare_arrows"),
        "staffing": ("Staffing", "groups"),
        "history": ("History", "database"),
    },
}
PAGES = {name: about for pages in SECTIONS.values() for name, about in pages.items()}
# Further addresses: the page that each leads to, and the tab on it.
PARTS = {
    "checklists": ("plan", None),
    "export": ("plan", None),
    "replan": ("status", "Replan"),
    "advice": ("what_if", None),
    "typical_day": ("staffing", "Typical day"),
    "pickers": ("staffing", "Pickers"),
    "worth": ("staffing", "What it is worth"),
    "replay": ("history", "Replay"),
    "pace": ("history", "Pace"),
}
FOR_VIEWERS = ("floor", "status", "published")
# The parts of an address that name the open tab of a page, the work, the zone and the hour.
TAB, WORK, ZONE, WAVE = "view", "work", "zone", "wave"


def _address(name: str) -> str:
    return name.replace("_", "-")


def _page(name: str, *, hidden: bool = False) -> StreamlitPage:
    title, icon = PAGES[name]
    return st.Page(
        APP_ROOT / "pages" / f"{name}.py",
        title=title,
        icon=f":material/{icon}:",
        url_path=_address(name),
        visibility="hidden" if hidden else "visible",
    )


def _part(name: str) -> StreamlitPage:
    """An address that only leads on."""
    page, tab = PARTS[name]
    title = tab or PAGES[page][0]
    return st.Page(partial(go_to, name), title=title, url_path=_address(name), visibility="hidden")


def _target(name: str) -> tuple[StreamlitPage, dict[str, str]]:
    name, tab = PARTS.get(name, (name, None))
    return _page(name), {TAB: tab} if tab else {}


def go_to(name: str) -> None:
    """Switch to a page, or to one of the `PARTS`."""
    page, query = _target(name)
    st.switch_page(page, query_params=query)


def next_step(name: str, label: str, key: str = "") -> None:
    """A link to a page, or to one of the `PARTS`. A `key` tells it from others like it."""
    page, query = _target(name)
    if query and TAB in st.session_state:  # Streamlit would drop it along with this page's tabs
        page, query = _part(name), {}
    with st.container(key=f"next-{name}-{label}-{key}", width="content"):
        arrow = ":material/arrow_forward:"
        st.page_link(page, label=label, icon=arrow, icon_position="right", query_params=query)


def tabs(*labels: str) -> Sequence["TabContainer"]:
    """A page's tabs. Only the `open` one need be drawn, but a form that is not loses its input."""
    return st.tabs(labels, key=TAB, bind="query-params")


def name_in_the_address(parts: dict[str, str]) -> None:
    """For a refresh or a bookmark. Streamlit's own ways would add a step to Back each time."""
    with st.container(key=f"address-{'-'.join(parts)}"):  # a script runs again only if it differs
        script = f'<script>owbpName("{urlencode(parts)}", {time.time()})</script>'
        st.html(script, unsafe_allow_javascript=True)


def is_a_tablet() -> bool:
    """A picker's tablet opens a zone's bookmark, where a supervisor comes through the menu."""
    is_a_bookmark = ZONE in st.query_params and (st.context.url or "").endswith("/floor")
    return bool(st.session_state.setdefault("tablet", is_a_bookmark))


def open_to(who: Visitor) -> Collection[str]:
    return [*PAGES, *PARTS] if who.may_plan else FOR_VIEWERS if who.may_view else ()


def _in_the_menu(who: Visitor) -> set[str]:
    """A planner gets the shift's pages once there is a shift to run."""
    names = set(open_to(who))
    if who.may_plan and not stored.has_a_shift():
        names -= set(SECTIONS[SHIFT])
    return names


def menu(who: Visitor) -> StreamlitPage:
    """Closed pages are hidden, not left out, so that a link to one can be answered.

    The default page has no address of its own, so it only leads on to a first page.
    """
    listed = _in_the_menu(who)
    pages = {
        section: [_page(name, hidden=name not in listed) for name in names]
        for section, names in SECTIONS.items()
    }
    start = partial(go_to, "orders" if who.may_plan else "floor")
    pages["Plan the day"] += [
        st.Page(start, title="owbp", default=True, visibility="hidden"),
        *map(_part, PARTS),
    ]
    return st.navigation(pages, expanded=True)
