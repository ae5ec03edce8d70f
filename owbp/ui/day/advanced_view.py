"""What the Settings page folds away under Advanced."""

from functools import partial

import streamlit as st

from owbp.orders import name_key
from owbp.reports.summary import GOALS, SEARCHES
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors
from owbp.ui.widgets.inputs import SITE, bound, time_zones


def release_and_time_zone() -> None:
    settings = session().site
    with st.container(horizontal=True):
        editors.split_above(settings.split_above, **SITE.setting("split_above"))
        st.number_input(
            "A truck may be picked once this % is ordered",
            1,
            100,
            round(100 * (settings.release_share or 1)) or 1,
            help="For trucks without a cut-off, if the export says when orders were entered.",
            **SITE.setting("release_share", lambda percent: percent / 100),
        )
        zones = list(dict.fromkeys(["", *time_zones(), settings.time_zone or ""]))
        st.selectbox(
            "Time zone",
            zones,
            zones.index(settings.time_zone or ""),
            lambda zone: zone or "Not set",
            help="Needed for exports in UTC, and for the nights on which the clocks change.",
            **SITE.setting("time_zone", lambda zone: zone or None),
        )


def picking_ahead() -> None:
    settings = session().site
    choices = {"": "While orders are still expected", "yes": "Always", "no": "Never"}
    values = {"": None, "yes": True, "no": False}
    with st.container(horizontal=True):
        st.selectbox(
            "Pick ahead of the cut-off",
            choices,
            list(values.values()).index(settings.pick_ahead),
            choices.__getitem__,
            help="Lines in hand are picked early, and the rest follows as a top-up.",
            **SITE.setting("pick_ahead", values.__getitem__),
        )
        st.number_input(
            "An extra visit costs (minutes)",
            0.0,
            1440.0,
            float(settings.extra_visit_minutes),
            1.0,
            format="%g",
            help="The higher this is, the less often a truck's lines are picked in parts.",
            **SITE.setting("extra_visit_minutes"),
        )


def search() -> None:
    settings = session().site
    choices = {
        "goal": ("Goal", GOALS),
        "method": ("Search", SEARCHES),
    }
    with st.container(horizontal=True):
        for name, (label, texts) in choices.items():
            index = list(texts).index(getattr(settings, name))
            st.selectbox(label, texts, index, texts.__getitem__, **SITE.setting(name))
        about = "The same number gives the same plan; another gives a different one, about as good."
        st.number_input(
            "Variant of the plan", value=settings.seed, help=about, **SITE.setting("seed")
        )


def late_orders() -> None:
    st.checkbox(
        "Late orders wait for the next truck",
        session().site.late_orders_wait,
        help="For rows without a departure that were entered after their truck's cut-off.",
        **SITE.setting("late_orders_wait"),
    )


def hours_ahead() -> None:
    work = session()
    limits = work.site.hours_ahead
    hours = {name_key(zone): most for zone, most in limits.items()}
    zones = {name_key(zone): zone for zone in (*work.draft.zones(), *limits)}

    def enter(zone: str, most: float | None) -> None:
        others = {z: h for z, h in work.site.hours_ahead.items() if z != zone}
        work.save({"hours_ahead": others | ({zone: most} if most is not None else {})})

    if zones:
        st.caption("Pick at most this many hours before loading, as for frozen goods.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, zone in zones.items():
            editors.optional_number(
                f"Hours ahead in {show.label(zone)}",
                hours.get(key),
                min(0.25, hours.get(key, 1)),
                step=1.0,
                format="%g",
                placeholder="No limit",
                width=200,
                **bound(f"hours-ahead-{key}", hours.get(key), partial(enter, zone)),
            )


def groups() -> None:
    zones, trucks = st.columns(2)
    with zones:
        st.caption("Zones that one crew picks together are levelled as one, under the crew's name.")
        editors.groups("zone_groups", "the zones' crews", "settings", ("Zone", "Crew"))
    with trucks:
        st.caption("Routes or shipping methods that leave together are one truck, under its name.")
        editors.groups(
            "truck_groups", "the trucks' groups", "settings", ("Route or method", "Truck")
        )
