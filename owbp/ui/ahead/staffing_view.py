"""The tab Pickers on Staffing."""

import numpy as np
import pandas as pd
import streamlit as st

from owbp.day import roster, shifts_of, with_shifts
from owbp.planning import Plan, unheeded_settings
from owbp.reports import staffing as report
from owbp.reports.charts import staffing_chart
from owbp.reports.printing import wall_view
from owbp.reports.summary import crew_text, quality_text
from owbp.reports.wall import has_a_wall_sheet, wall_table
from owbp.settings import Settings, Shift
from owbp.staffing import Staffing
from owbp.ui.shell import guards, show
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets import editors, which_plan
from owbp.ui.widgets.editors import Rows, Table, editor
from owbp.ui.widgets.figures import compared
from owbp.ui.widgets.inputs import SITE, bound, zone_choice
from owbp.words import count, listing, name_key

ABOUT_PEOPLE = ("shifts", "floaters", "fit_to_roster", "balance_to_roster")
ROSTER_USES = {
    "check": "Leave the plan as it is, and show where these pickers fall short",
    "fit": "Fit the plan to these pickers, or say which trucks will be late",
    "balance": "Share the work out by crew size: a small crew gets less than a large one",
}


def tab() -> None:
    if published := which_plan.published_instead():
        _of_the_floor(published.plan)
    else:
        staffing = Staffing(guards.need_plan())
        with st.container():
            _needs(staffing)
        _shifts_and_roster(staffing.plan)
        with st.container():
            _shortfall(staffing)
        with st.container():
            _wall(staffing.plan)
        _floaters(staffing.plan)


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


def _of_the_floor(plan: Plan) -> None:
    """The published plan's pickers and roster, to look at only."""
    staffing = Staffing(plan)
    _needs(staffing, own=False)
    if staffing.rostered.any():
        st.header("Roster")
        _gaps(staffing)
    _wall(plan)


def _needs(staffing: Staffing, *, own: bool = True) -> None:
    """Only the tab's `own` plan can be made again."""
    plan, baseline = staffing.plan, session().baseline
    compared(report.totals(Staffing(plan.baseline(baseline))), report.totals(staffing))
    show.text(report.saving_text(plan, baseline))
    if plan.workday.outlook:
        show.notice("info", f"These figures are for the day exactly as forecast. {crew_text(plan)}")
    for warning in report.warnings(staffing):
        show.notice("warning", warning)
    unheeded = unheeded_settings(plan)
    for reason in filter(None, map(unheeded.get, ABOUT_PEOPLE)):
        show.text(reason, muted=True)
    if own and plan.goal == "crew":
        show.text(quality_text(plan))
    elif own and has_a_wall_sheet(plan) and not report.is_fitted(plan):
        _offer_to_fit()
    zone = zone_choice(plan.workday.zones, "staffing-zone", everything=True)
    show.chart(staffing_chart(staffing, zone), "staffing")
    table = report.shift_table(staffing)
    show.table(table if zone is None else table[table.Zone == plan.workday.zones[zone]])
    with st.expander("Pickers needed in each zone and wave"):
        show.table(report.wave_table(plan), decimals=1)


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

    def table_of(settings: Settings) -> Table:
        types = {"name": "str", "start": "str", "end": "str", "hourly_cost": float}
        columns = {
            "name": "Shift",
            "start": editors.clock_column("Starts"),
            "end": editors.clock_column("Ends"),
            "hourly_cost": st.column_config.NumberColumn("Own hourly cost"),
        }
        frame = pd.DataFrame(map(dict, known_in(settings)), columns=list(types)).astype(types)
        return Table("shifts", frame, {"num_rows": "dynamic", "column_config": columns})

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
    """An empty cell says nothing, so a half-entered roster leaves no zone without people."""
    day, zones = plan.workday.day, plan.workday.zones

    def table_of(settings: Settings) -> Table:
        known = shifts_of(day, settings)
        named = [[name_key(zone) in map(name_key, s.pickers) for s in known] for zone in zones]
        name = f"roster-{hash(tuple(shift.name for shift in known))}"
        return editors.roster_table(
            name, known, zones, np.where(named, roster(known, zones), np.nan)
        )

    def changes_of(settings: Settings, rows: Rows) -> Changes:
        entered = editors.rostered(shifts_of(day, settings), rows, empty=None)
        return {"shifts": with_shifts(day, settings, entered)}

    editor("the roster", "pickers", table_of, changes_of)


def _shortfall(staffing: Staffing) -> None:
    work, settings = session(), session().site
    if not (staffing.rostered.any() or settings.balance_to_roster or settings.fit_to_roster):
        st.caption("Enter the pickers you have, to see where they fall short.")
        return

    def choose(use: str) -> None:
        work.save({"balance_to_roster": use == "balance", "fit_to_roster": use == "fit"})

    now = "fit" if settings.fit_to_roster else "balance" if settings.balance_to_roster else "check"
    st.radio(
        "The roster",
        ROSTER_USES,
        list(ROSTER_USES).index(now),
        ROSTER_USES.__getitem__,
        disabled=bool(work.job),
        **bound("roster-use", now, choose),
    )
    _gaps(staffing)


def _gaps(staffing: Staffing) -> None:
    if zones := [z for z, on in zip(staffing.crews.zones, staffing.checked, strict=True) if not on]:
        show.text(f"Without a roster, and so not checked: {listing(zones)}.", muted=True)
    table = report.shortfall_table(staffing)
    if table.empty:
        show.notice("info", "The roster covers every wave.")
    else:
        short = count(staffing.shortfall.sum(), "minute")
        lines = report.turnout_lines(staffing) if staffing.plan.workday.strategy.fits_roster else []
        show.notice("warning", f"The roster falls short by {short} of picking in all.", lines)
        show.table(table)
