"""The script that Streamlit runs for every page, and so the one place where access is decided."""

from pathlib import Path

import streamlit as st

from owbp.ui.shell import kept_work, navigation, show
from owbp.ui.shell.access import REFUSALS, providers, visitor
from owbp.ui.shell.in_step import keep_in_step

HERE = Path(__file__).parent

st.set_page_config(
    page_icon=HERE / "icon.svg",
    layout="wide",
    initial_sidebar_state="collapsed" if navigation.is_a_tablet() else 210,
)
st.logo(HERE / "logo.svg", icon_image=HERE / "icon.svg", size="large")
st.html(HERE / "style.css")
keep_in_step()
who = visitor()
tab = kept_work.this_tab(who.account) if who.may_plan else None
page = navigation.menu(who)
if tab:  # after the menu, which gives a new page its address
    navigation.name_in_the_address({navigation.WORK: tab.name if tab.saved else ""})
if who.name:
    with st.sidebar:
        st.text(who.name)
        st.button("Sign out", on_click=st.logout)

name = page.url_path.replace("-", "_")
if name in navigation.open_to(who) or (who.may_view and not name):
    try:
        page.run()
    finally:
        if tab:
            tab.save()
else:
    st.title(page.title)
    show.notice("info", REFUSALS[who.role])
    if who.role == "signed out":
        offered = providers(st.secrets["auth"])
        for provider in offered:
            alone = len(offered) == 1 or provider == "default"
            label = "Sign in" if alone else f"Sign in with {provider}"
            st.button(label, type="primary", on_click=st.login, args=[provider])
    elif who.role == "unlisted":
        show.text("An address counts only if your sign-in provider has verified it.")
        show.labelled("You can also be listed as", who.account)
    elif who.may_view:
        navigation.next_step("floor", "Go to Floor")
