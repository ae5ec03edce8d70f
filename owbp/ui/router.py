"""The script that Streamlit runs for every page."""

from pathlib import Path

import streamlit as st

from owbp.ui import navigation
from owbp.ui.session import session

HERE = Path(__file__).parent

st.set_page_config(page_icon=HERE / "icon.svg", layout="wide", initial_sidebar_state=210)
st.logo(HERE / "logo.svg", icon_image=HERE / "icon.svg", size="large")
st.html(HERE / "style.css")
page = navigation.menu()
session().collect()
page.run()
