import streamlit as st

from owbp.ui.shell import guards, navigation, stored
from owbp.ui.shift import actions, floor_view

if navigation.is_a_tablet():
    st.title("Floor")
else:
    guards.title(
        "Floor", "Tick each order set when it is picked. Bookmark this page on a zone's tablet."
    )
actions.forget_outcome_of_other_pages("floor")
published = stored.current() or floor_view.wait_for_a_plan()

with st.container(horizontal=True):
    zone = floor_view.choose_zone(published)
    wave = floor_view.choose_wave(published)
floor_view.checklist(published, zone, wave)
