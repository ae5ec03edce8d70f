"""The pages."""

from collections.abc import Collection

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from owbp.resources import APP_ROOT
from owbp.ui.shell.access import Visitor

SECTIONS = {
    "Plan the day": {
        "orders": ("Orders", "upload_file"),
        "settings": ("Settings", "tune"),
        "plan": ("Plan", "bar_chart"),
        "checklists": ("Checklists", "checklist"),
        "export": ("Export", "download"),
    },
    "Run the shift": {
        "floor": ("Floor", "task_alt"),
        "status": ("Status", "schedule"),
        "replan": ("Replan", "update"),
        "published": ("Published", "history"),
    },
    "Look ahead": {
        "what_if": ("What-if", "compare_arrows"),
        "advice": ("Whom to call", "call"),
        "staffing": ("Staffing", "groups"),
        "typical_day": ("Typical day", "calendar_month"),
        "history": ("History", "database"),
        "replay": ("Replay", "replay"),
    },
}
PAGES = {name: about for pages in SECTIONS.values() for name, about in pages.items()}
FOR_VIEWERS = ("floor", "status", "published")


def page(name: str, *, hidden: bool = False) -> StreamlitPage:
    title, icon = PAGES[name]
    path = APP_ROOT / "pages" / f"{name}.py"
    return st.Page(
        path,
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        visibility="hidden" if hidden else "visible",
    )


def is_a_tablet() -> bool:
    """A picker's tablet opens a zone's bookmark, where a supervisor comes through the menu."""
    return bool(st.session_state.setdefault("tablet", "zone" in st.query_params))


def open_to(who: Visitor) -> Collection[str]:
    return PAGES if who.may_plan else FOR_VIEWERS if who.may_view else ()


def menu(who: Visitor) -> StreamlitPage:
    """Closed pages are hidden, not left out, so that a link to one can be answered.

    The default page has no address of its own, so it only leads on to a first page.
    """

    def start() -> None:
        st.switch_page(page("orders" if who.may_plan else "floor"))

    pages = {
        section: [page(name, hidden=name not in open_to(who)) for name in names]
        for section, names in SECTIONS.items()
    }
    pages["Plan the day"].append(st.Page(start, title="owbp", default=True, visibility="hidden"))
    return st.navigation(pages, expanded=True)


def next_step(name: str, label: str) -> None:
    with st.container(key=f"next-{name}-{label}", width="content"):
        st.page_link(
            page(name), label=label, icon=":material/arrow_forward:", icon_position="right"
        )
