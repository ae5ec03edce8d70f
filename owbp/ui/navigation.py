"""The pages."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from owbp.resources import APP_ROOT

SECTIONS = {
    "Plan the day": {
        "orders": ("Orders", "upload_file"),
        "settings": ("Settings", "tune"),
        "plan": ("Plan", "bar_chart"),
        "checklists": ("Checklists", "checklist"),
        "export": ("Export", "download"),
    },
    "Look ahead": {
        "what_if": ("What-if", "compare_arrows"),
        "advice": ("Whom to call", "call"),
        "staffing": ("Staffing", "groups"),
        "typical_day": ("Typical day", "calendar_month"),
    },
}
PAGES = {name: about for pages in SECTIONS.values() for name, about in pages.items()}


def page(name: str) -> StreamlitPage:
    title, icon = PAGES[name]
    path = APP_ROOT / "pages" / f"{name}.py"
    return st.Page(path, title=title, icon=f":material/{icon}:", url_path=name.replace("_", "-"))


def menu() -> StreamlitPage:
    """The default page has no address of its own, so a hidden one leads to Orders."""

    def start() -> None:
        st.switch_page(page("orders"))

    pages = {section: [page(name) for name in names] for section, names in SECTIONS.items()}
    pages["Plan the day"].append(st.Page(start, default=True, visibility="hidden"))
    return st.navigation(pages, expanded=True)


def next_step(name: str, label: str) -> None:
    with st.container(key=f"next-{name}-{label}"):
        st.page_link(
            page(name), label=label, icon=":material/arrow_forward:", icon_position="right"
        )
