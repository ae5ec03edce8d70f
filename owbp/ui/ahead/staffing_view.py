"""The tab Pickers on Staffing."""

import numpy as np
import pandas as pd
import streamlit as st

from owbp.day import has_roster, roster, shifts_of, with_shifts
from owbp.notes import Topic, to_check
from owbp.planning import Plan, unheeded_settings
from owbp.reports import answer, crew_curve
from owbp.reports import staffing as report
from owbp.reports.charts import curve_chart
from owbp.reports.printing import wall_view
from owbp.reports.summary import quality_text
from owbp.reports.wall import has_a_wall_sheet, wall_table
from owbp.settings import Settings, Shift
from owbp.shift import Status
from owbp.staffing import Staffing
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets import editors, site_controls, warnings, which_plan
from owbp.ui.widgets.editors import EditableTable, Rows, editor
from owbp.ui.widgets.inputs import IN_FORCE, SITE
from owbp.words import listing, name_key

ABOUT_PEOPLE = ("shifts", "floaters", "fit_to_roster", "balance_to_roster")


def tab() -> None:
    if published := which_plan.published_instead():
        _of_the_floor(published.plan, stored.status(published))
        _wall(published.plan)
        return
    plan = guards.need_plan()
    with st.container():
        which_plan.name(handout := which_plan.own())
        if handout and (status := handout.status):
            _of_the_floor(handout.plan, status)
        else:
            show.tiles(answer.tiles(plan, session().baseline))
    site_controls.target(IN_FORCE._replace(place="pickers-"))
    with st.container():
        if not (handout and handout.published):
            _remarks(plan)
            _crew(plan)
    _shifts_and_roster(plan)
    with st.container():
        _use_of_the_roster(plan)
    with st.container():
        _wall(handout.plan if handout else plan)
    _floaters(plan)


def _shifts_and_roster(plan: Plan) -> None:
    with st.container(key="panels"):
        left, right = st.columns(2, gap="large")
        with left:
            st.header("Shifts")
            _shifts(plan)
            cost_fields("pickers")
        with right:
            st.header("Roster")
            _roster(plan)


def _of_the_floor(plan: Plan, status: Status) -> None:
    """The published plan's pickers, to look at only."""
    show.tiles(answer.tiles(plan, session().baseline, status))
    show.table(report.shift_table(Staffing(plan)))


def _remarks(plan: Plan) -> None:
    about_people = [each for each in to_check(plan.warnings) if each.topic == Topic.CREW]
    said = [*report.late_notes(plan), *about_people, *report.warnings(Staffing(plan))]
    warnings.lines(said, page="pickers")
    unheeded = unheeded_settings(plan)
    for reason in filter(None, map(unheeded.get, ABOUT_PEOPLE)):
        if reason not in about_people:
            show.text(reason, muted=True)
    if text := crew_curve.target_text(plan):
        show.text(text)
    elif plan.goal == "crew":
        show.text(quality_text(plan))
    elif has_a_wall_sheet(plan) and not report.is_fitted(plan):
        _offer_to_fit()


def _crew(plan: Plan) -> None:
    """By shift and zone, beside the curve of smaller and larger crews."""
    curve = crew_curve.points(plan)
    with st.container(key="panels-crew"):
        left, right = st.columns(2, gap="large")
        with left:
            st.header("The crew")
            show.grid(report.crew_by_shift(plan), text_columns=1)
            if not plan.workday.strategy.fits_roster:
                st.button("Make this our roster", on_click=_take_as_roster, args=[plan])
        with right:
            st.header("What each further picker buys")
            chart = curve_chart(curve, crew_curve.pay_name(plan), plan.workday.settings.on_time)
            show.chart(chart, "staffing")
            if plan.workday.strategy.target and plan.target_crew.stand_ins:
                st.caption("Stand-ins come on top, so a smaller crew may reach the target too.")
    with st.expander("Picker by picker"):
        show.grid(crew_curve.curve_table(plan, curve), text_columns=1)
    with st.expander("Hours, cost and work of each zone"):
        show.table(report.shift_table(Staffing(plan)))
        st.caption("The pickers that each wave's work takes:")
        show.table(report.wave_table(plan), decimals=1)


def _take_as_roster(plan: Plan) -> None:
    work, shifts = session(), plan.workday.crews.with_roster(Staffing(plan).with_floaters)
    work.save({"shifts": with_shifts(plan.workday.day, work.site, shifts), "fit_to_roster": True})


def _offer_to_fit() -> None:
    work = session()
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text("This plan does not look at your shifts. One that does may take fewer hours.")
        st.button(
            "Plan for the fewest paid hours",
            type="primary",
            on_click=work.try_out,
            args=[{"goal": "crew"}],
            disabled=bool(work.job),
        )


def _shifts(plan: Plan) -> None:
    """Those of the planned day. Other weekdays' are kept as they are."""
    day = plan.workday.day

    def known_in(settings: Settings) -> list[Shift]:
        return [shift for shift in shifts_of(day, settings) if shift in settings.shifts]

    def table_of(settings: Settings) -> EditableTable:
        types = {"name": "str", "start": "str", "end": "str", "hourly_cost": float}
        columns = {
            "name": "Shift",
            "start": editors.clock_column("Starts"),
            "end": editors.clock_column("Ends"),
            "hourly_cost": st.column_config.NumberColumn("Own hourly cost"),
        }
        frame = pd.DataFrame(map(dict, known_in(settings)), columns=list(types)).astype(types)
        return EditableTable("shifts", frame, {"num_rows": "dynamic", "column_config": columns})

    def changes_of(settings: Settings, rows: Rows) -> Changes:
        """A shift keeps its roster and breaks through a change of either its name or its hours."""
        known = known_in(settings)
        same = {key: dict(s) for s in known for key in (s.name, (s.start, s.end))}
        new = {"weekdays": known[0].weekdays if known else ()}
        edited = [
            (same.get(row["name"]) or same.get((row["start"], row["end"]), new)) | row
            for row in rows
        ]
        for shift in edited:
            is_named_by_hours = any(shift["name"] == f"{old.start}–{old.end}" for old in known)
            if is_named_by_hours and shift["start"] and shift["end"]:
                shift["name"] = f"{shift['start']}–{shift['end']}"
        return {"shifts": [*edited, *(s for s in settings.shifts if s not in known)]}

    editor("the shifts", "pickers", table_of, changes_of)
    if (known := known_in(session().site)) and known[0].weekdays:
        st.caption(f"These shifts are for {listing(known[0].weekdays)} only.")


def cost_fields(place: str) -> None:
    site = session().site
    with st.container(horizontal=True, vertical_alignment="bottom"):
        editors.optional_number(
            "Cost of a picker per hour",
            site.hourly_cost,
            0.0,
            step=1.0,
            format="%g",
            width=190,
            **SITE._replace(place=place).setting("hourly_cost"),
        )
        st.text_input("Currency", site.currency, 12, width=110, **SITE.setting("currency"))


def _floaters(plan: Plan) -> None:
    floating = session().site.floaters
    with st.expander("Floaters"):
        st.caption(
            "Pickers who can work in several zones. A plan for the fewest pickers uses them where"
            " they save hours."
        )
        with st.container(horizontal=True):
            most = SITE.setting("floaters.pickers")
            st.number_input("At most, per shift", 0, 1000, floating.pickers, **most)
            pace = SITE.setting("floaters.pace", lambda percent: percent / 100)
            percent = max(round(100 * floating.pace), 1)
            st.number_input("Their pace (% of the usual)", 1, 100, percent, 5, **pace)
            st.number_input(
                "Minutes lost in changing zone",
                0.0,
                240.0,
                float(floating.change_minutes),
                1.0,
                format="%g",
                **SITE.setting("floaters.change_minutes"),
            )
        st.multiselect(
            "Their zones",
            dict.fromkeys([*plan.workday.zones, *floating.zones]),
            floating.zones,
            placeholder="All zones",
            **SITE.setting("floaters.zones"),
        )


def _wall(plan: Plan) -> None:
    if has_a_wall_sheet(plan):
        st.header("Who works where")
        show.grid(wall_table(plan), text_columns=2)
        if st.toggle("Print it for the wall"):
            st.iframe(wall_view(plan), height=420)


def _roster(plan: Plan) -> None:
    """An empty cell says nothing, so a half-entered roster leaves no zone without people.

    Plans are fitted to the site's first roster at once.
    """
    day, zones = plan.workday.day, plan.workday.zones

    def table_of(settings: Settings) -> EditableTable:
        known = shifts_of(day, settings)
        named = [[name_key(zone) in map(name_key, s.pickers) for s in known] for zone in zones]
        name = f"roster-{hash(tuple(shift.name for shift in known))}"
        return editors.roster_table(
            name, known, zones, np.where(named, roster(known, zones), np.nan)
        )

    def changes_of(settings: Settings, rows: Rows) -> Changes:
        entered = editors.rostered(shifts_of(day, settings), rows, empty=None)
        is_the_first = not has_roster(settings) and any(shift.pickers for shift in entered)
        fits = settings.fit_to_roster or is_the_first
        return {"shifts": with_shifts(day, settings, entered), "fit_to_roster": fits}

    editor("the roster", "pickers", table_of, changes_of)


def _use_of_the_roster(plan: Plan) -> None:
    work, site = session(), session().site
    if not (has_roster(site) or site.balance_to_roster or site.fit_to_roster):
        st.caption("Enter the pickers you have, and Plan makes the most of them.")
        return
    st.toggle(
        "Plan for our crew",
        site.fit_to_roster,
        disabled=bool(work.job),
        **SITE.setting("fit_to_roster"),
    )
    if not site.fit_to_roster:
        label = "Share the work out by crew size: a small crew gets less than a large one"
        st.toggle(label, site.balance_to_roster, **SITE.setting("balance_to_roster"))
    if text := report.roster_text(plan):
        show.text(text)
