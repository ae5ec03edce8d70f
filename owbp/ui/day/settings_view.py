"""The parts of the Settings page."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from owbp.clock import WEEKDAYS, clock_of, time_of, to_wall
from owbp.day import with_opening_hours
from owbp.errors import InputError
from owbp.orders import UnusableRows, name_key, natural
from owbp.planning import docks_needed
from owbp.reports.summary import GOALS, SEARCHES
from owbp.settings import day_numbers
from owbp.store import site
from owbp.ui.shell import downloads, show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors, site_controls
from owbp.ui.widgets.editors import Rows, editor
from owbp.ui.widgets.inputs import bound, setting, time_zones, upload
from owbp.weekdays import days_text
from owbp.words import count


def opening_hours() -> None:
    work = session()
    settings, workday = work.settings, work.draft.attempt(Draft.workday)
    orders = work.draft.attempt(Draft.orders)
    shown = settings
    if workday:
        shown = workday.settings
    elif orders:
        shown = with_opening_hours(orders, settings)

    def choose(name: str, time: dt.time | None) -> None:
        hours = {"day_start": shown.day_start, "day_end": shown.day_end, name: time}
        work.change(hours, refresh=not settings.day_start)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label, clock in (
            ("day_start", "Picking starts", shown.day_start),
            ("day_end", "Picking ends", shown.day_end or shown.day_start),
        ):
            change = bound(f"{name}-{clock}", partial(choose, name))
            st.time_input(
                label, time_of(clock) if clock else None, step=300, format="24h", **change
            )
        st.number_input(
            "Wave (minutes)", 5, 1440, settings.wave_minutes, 15, **setting("wave_minutes")
        )
    if not settings.day_start:
        st.caption(
            "These hours are proposed from the departures. A night shift may cross midnight."
        )
    elif orders:
        proposal = {"day_start": None, "day_end": None}
        st.button(
            "Propose hours from the orders", type="tertiary", on_click=work.change, args=[proposal]
        )


def working_days() -> None:
    st.pills(
        "Working days",
        WEEKDAYS,
        selection_mode="multi",
        default=session().settings.working_days,
        format_func=lambda day: day[:3],
        help="For exports without dates: Friday evening's orders then go to the next of these.",
        **setting("working_days"),
    )


def docks() -> None:
    work = session()
    with st.container(horizontal=True):
        site_controls.docks(
            "settings", help="A truck holds one from its first pick to its last wave."
        )
        st.number_input(
            "Loading time (minutes)",
            0,
            1440,
            work.settings.loading_minutes,
            5,
            help="Picking must end this long before the departure.",
            **setting("loading_minutes"),
        )
    if workday := work.draft.attempt(Draft.workday):
        st.caption(f"These orders need at least {count(docks_needed(workday), 'dock')}.")


def breaks() -> None:
    work = session()
    if st.toggle("Let the plan move a break"):
        st.caption("With an earliest or latest start, the plan places the break.")

        def apply(rows: Rows) -> None:
            work.store("breaks", rows)
            work.revision += 1

        editors.breaks("breaks", work.settings.breaks, apply, windows=True)
    else:
        site_controls.breaks()


def pace() -> None:
    if zones := session().draft.zones():
        site_controls.paces(zones)
    else:
        st.caption("The zones appear here once there are orders.")


def timetable() -> None:
    work = session()
    runs = [
        dict(run) | {"weekdays": days_text(day_numbers(run.weekdays))}
        for run in work.settings.timetable
    ]
    error = work.draft.content is not None and work.draft.error()
    if isinstance(error, UnusableRows):
        listed = {name_key(run["truck"]) for run in runs}
        runs += [
            {"truck": t}
            for t in sorted(error.unscheduled, key=natural)
            if name_key(t) not in listed
        ]
    editor(
        "timetable",
        pd.DataFrame(runs, columns=["truck", "departure", "cutoff", "weekdays"]).astype("str"),
        partial(work.store, "timetable"),
        num_rows="dynamic",
        column_config={
            "truck": st.column_config.TextColumn("Truck"),
            "departure": editors.clock_column("Departure"),
            "cutoff": editors.clock_column("Cut-off (optional)"),
            "weekdays": st.column_config.TextColumn(
                "Weekdays (optional)",
                help="Such as Mon-Fri or Sat. On those days, this row replaces the truck's rows"
                " without weekdays. A night belongs to the day on which its shift starts.",
            ),
        },
    )
    _timetable_in_the_file()
    _weekdays_in_the_file()


def _timetable_in_the_file() -> None:
    orders = session().draft.attempt(Draft.orders)
    if orders is None or orders.timetable.empty:
        return

    def clocks(moments: pd.Series) -> list[str]:
        walls = to_wall(moments, session().settings.time_zone)
        return ["" if pd.isna(wall) else clock_of(wall) for wall in walls]

    runs = orders.timetable
    table = {
        "Truck": runs.truck.to_numpy(),
        "Departure": clocks(runs.departure),
        "Cut-off": clocks(runs.cutoff),
        "Weekdays": list(map(days_text, runs.weekdays)),
    }
    st.caption("The open export brings this timetable. A truck's rows above go before it.")
    show.table(pd.DataFrame(table))


def _weekdays_in_the_file() -> None:
    """The answers about a timetable in a second sheet or file, so that they can be changed."""
    work = session()
    file, orders = work.settings.file, work.draft.attempt(Draft.orders)
    answered = file.weekday_names or file.not_weekdays or file.weekday_of_shift is not None
    if not (answered or (orders and not orders.timetable.empty)):
        return
    nights = {"": "Ask", "leaves": "The day on which it leaves", "shift": "The evening before"}
    values = {"": None, "leaves": False, "shift": True}

    def parts(text: str) -> list[str]:
        return [part.strip() for part in text.split(",") if part.strip()]

    with st.expander("Weekdays in the file's timetable"):
        st.text_input(
            "Their names or numbers, from Monday",
            ", ".join(file.weekday_names),
            placeholder="Decide from the file",
            help="If 1 is Sunday, write 2, 3, 4, 5, 6, 7, 1.",
            **setting("file.weekday_names", parts),
        )
        st.text_input(
            "Its columns that are not about weekdays",
            ", ".join(file.not_weekdays),
            **setting("file.not_weekdays", parts),
        )
        st.selectbox(
            "After midnight, a truck's weekday is",
            nights,
            list(values.values()).index(file.weekday_of_shift),
            nights.__getitem__,
            **setting("file.weekday_of_shift", values.__getitem__),
        )


def crews() -> None:
    groups = session().settings.zone_groups
    rows = [(zone, crew) for crew, zones in groups.items() for zone in zones]

    def apply(rows: Rows) -> None:
        if not all(row["Zone"] and row["Crew"] for row in rows):
            raise InputError("Each row needs a zone and a crew.")
        names = dict.fromkeys(row["Crew"] for row in rows)
        session().store(
            "zone_groups", {c: [r["Zone"] for r in rows if r["Crew"] == c] for c in names}
        )

    st.caption(
        "Zones that one crew picks together are levelled as one zone, under the crew's name."
    )
    editor(
        "crews",
        pd.DataFrame(rows, columns=["Zone", "Crew"]).astype("str"),
        apply,
        num_rows="dynamic",
    )


def release_and_time_zone() -> None:
    settings = session().settings
    with st.container(horizontal=True):
        editors.split_above(settings.split_above, **setting("split_above"))
        st.number_input(
            "A truck may be picked once this % is ordered",
            1,
            100,
            round(100 * (settings.release_share or 1)) or 1,
            help="For trucks without a cut-off, if the export says when orders were entered.",
            **setting("release_share", lambda percent: percent / 100),
        )
        zones = list(dict.fromkeys(["", *time_zones(), settings.time_zone or ""]))
        st.selectbox(
            "Time zone",
            zones,
            zones.index(settings.time_zone or ""),
            lambda zone: zone or "Not set",
            help="Needed for exports in UTC, and for the nights on which the clocks change.",
            **setting("time_zone", lambda zone: zone or None),
        )


def picking_ahead() -> None:
    settings = session().settings
    choices = {"": "While orders are still expected", "yes": "Always", "no": "Never"}
    values = {"": None, "yes": True, "no": False}
    with st.container(horizontal=True):
        st.selectbox(
            "Pick ahead of the cut-off",
            choices,
            list(values.values()).index(settings.pick_ahead),
            choices.__getitem__,
            help="Lines in hand are picked early, and the rest follows as a top-up.",
            **setting("pick_ahead", values.__getitem__),
        )
        st.number_input(
            "An extra visit costs (minutes)",
            0.0,
            1440.0,
            float(settings.extra_visit_minutes),
            1.0,
            format="%g",
            help="The higher this is, the less often a truck's lines are picked in parts.",
            **setting("extra_visit_minutes"),
        )


def search() -> None:
    settings = session().settings
    choices = {
        "goal": ("Goal", GOALS),
        "method": ("Search", SEARCHES),
    }
    with st.container(horizontal=True):
        for name, (label, texts) in choices.items():
            index = list(texts).index(getattr(settings, name))
            st.selectbox(label, texts, index, texts.__getitem__, **setting(name))
        about = "The same number gives the same plan; another gives a different one, about as good."
        st.number_input("Variant of the plan", value=settings.seed, help=about, **setting("seed"))


def save_and_load() -> None:
    work = session()
    with st.container(horizontal=True):
        if st.button("Make these the site's settings", help="Everyone starts new work with them."):
            site.save_settings(stored.database(), work.settings)
            work.site_settings_seen = work.settings
            work.update(brought=None)
            st.toast("Saved. New work starts with these settings.")
        downloads.button(
            "Save these settings as a file",
            lambda: work.settings.to_toml(),
            "owbp-settings.toml",
            "application/toml",
        )
    upload("Load a settings file", "settings-file", lambda _, content: work.load_settings(content))
