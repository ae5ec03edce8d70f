"""The list for the warehouse system: its download, and the site's choice of layout."""

from functools import partial
from typing import get_args

import streamlit as st

from owbp.errors import InputError
from owbp.reports.release import release_csv
from owbp.settings import Release, ReleaseField
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets.handouts import Handout
from owbp.ui.widgets.inputs import SITE, bound, time_zones

FIELDS = {
    "order": "Order number",
    "zone": "Zone",
    "wave": "Wave number",
    "release": "Release time",
    "truck": "Truck",
    "dock": "Dock",
    "departure": "Departure",
    "lines": "Lines",
    "version": "Version of the plan",
}
SEPARATORS = {",": "Comma", ";": "Semicolon", "tab": "Tab", "|": "Bar"}
TIME_FORMATS = {
    "%Y-%m-%d %H:%M": "2026-03-17 14:00",
    "%Y-%m-%d %H:%M:%S": "2026-03-17 14:00:00",
    "%Y-%m-%dT%H:%M:%S%z": "2026-03-17T14:00:00+0100",
    "%d/%m/%Y %H:%M": "17/03/2026 14:00",
    "%d.%m.%Y %H:%M": "17.03.2026 14:00",
    "%m/%d/%Y %I:%M %p": "03/17/2026 02:00 PM",
    "%Y%m%d%H%M%S": "20260317140000",
    "%H:%M": "14:00",
}


def download(handout: Handout, layout: Release, *, preview: bool = False) -> None:
    plan = handout.plan
    version = handout.published.entry.version if handout.published else None
    try:
        content = release_csv(plan, layout, version)
    except InputError as error:
        show.error("The release list cannot be made.", error)
        return
    if preview:
        st.text("\n".join(content.decode(layout.encoding).splitlines()[:4]))
    if not plan.workday.progress.orders:
        st.caption("The export has no order numbers, so the list has a row per order set.")
    name = "-".join(
        map(str, filter(None, ["release", plan.workday.day.date, version and f"v{version:03}"]))
    )
    st.download_button(
        "Download the release list",
        content,
        f"{name}.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )


def layout_form() -> None:
    work = session()
    layout = work.site.release

    def choose(fields: list[str]) -> None:
        headers = {field: dict(layout.columns).get(field) or field.capitalize() for field in fields}  # type: ignore[call-overload]
        work.save({"release.columns": headers})

    def rename(field: str, header: str) -> None:
        work.save({"release.columns": {**work.site.release.columns, field: header}})

    st.multiselect(
        "Columns, in this order",
        get_args(ReleaseField),
        list(layout.columns),
        FIELDS.__getitem__,
        **bound("release-columns", list(layout.columns), choose),
    )
    with st.container(horizontal=True):
        for field, header in layout.columns.items():
            named = bound(f"release-{field}", header, partial(rename, field))
            st.text_input(f"Header for {FIELDS[field].lower()}", header, width=190, **named)
    zones = {"": "The site's", **{zone: zone for zone in time_zones()}}
    with st.container(horizontal=True):
        for name, label, choices in (
            ("separator", "Separator", SEPARATORS),
            ("time_format", "Times like", TIME_FORMATS),
            ("time_zone", "Times in the time zone", zones),
        ):
            value = getattr(layout, name) or ""
            texts = choices | {value: choices.get(value, value)}
            change = SITE.setting(f"release.{name}", lambda chosen: chosen or None)
            st.selectbox(label, texts, list(texts).index(value), texts.__getitem__, **change)
