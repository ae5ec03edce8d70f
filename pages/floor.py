import streamlit as st

from owbp.ui.shell import guards, show, stored
from owbp.ui.shift import floor_view

guards.title(
    "Floor", "Tick each order set when it is picked. Bookmark this page to open this zone."
)
published = stored.current() or floor_view.wait_for_a_plan()

with st.container(horizontal=True):
    zone = floor_view.choose_zone(published)
    wave = floor_view.choose_wave(published)
floor_view.checklist(published, zone, wave)
show.text(stored.version_text(published), muted=True)
