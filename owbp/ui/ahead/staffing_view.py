"""The parts of the Staffing page."""

import pandas as pd
import streamlit as st

from owbp.planning import Plan, roster, shifts_of
from owbp.reports import staffing as report
from owbp.reports.charts import staffing_chart
from owbp.reports.summary import crew_text
from owbp.staffing import Staffing
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors
from owbp.ui.widgets.editors import Rows, editor
from owbp.ui.widgets.figures import compared
from owbp.ui.widgets.inputs import bound, setting, zone_choice
from owbp.words import count, listing

MEANINGS = (
    "whole pickers per zone and shift, times the length of the shift",
    "the share of their time outside breaks that is spent picking",
    "picker hours times the hourly cost",
)


def needs(staffing: Staffing) -> None:
    plan, baseline = staffing.plan, session().baseline
    compared(report.totals(Staffing.of(plan.baseline(baseline))), report.totals(staffing), MEANINGS)
    show.text(report.saving_text(staffing, baseline))
    if plan.workday.outlook:
        show.notice("info", f"These figures are for the day exactly as forecast. {crew_text(plan)}")
    for warning in report.warnings(staffing):
        show.notice("warning", warning)
    zone = zone_choice(plan.workday.zones, "staffing-zone", everything=True)
    show.chart(staffing_chart(staffing, zone), "staffing")
    table = report.shift_table(staffing)
    show.table(table if zone is None else table[table.Zone == plan.workday.zones[zone]])
    with st.expander("Pickers needed in each zone and wave"):
        show.table(report.wave_table(plan), decimals=1)


def shifts() -> None:
    work = session()
    known = work.settings.shifts

    def apply(rows: Rows) -> None:
        """A shift keeps its roster through a change of either its name or its hours."""
        crews = {key: s.pickers for s in known for key in (s.name, (s.start, s.end))}
        kept = [crews.get(row["name"]) or crews.get((row["start"], row["end"]), {}) for row in rows]
        work.store(
            "shifts", [{**row, "pickers": crew} for row, crew in zip(rows, kept, strict=True)]
        )

    frame = pd.DataFrame(map(dict, known), columns=["name", "start", "end"]).astype("str")
    columns = {
        "name": "Shift",
        "start": editors.clock_column("Starts"),
        "end": editors.clock_column("Ends"),
    }
    editor("shifts", frame, apply, num_rows="dynamic", column_config=columns)
    editors.optional_number(
        "Cost of a picker per hour",
        work.settings.hourly_cost,
        0.0,
        step=1.0,
        format="%g",
        width=220,
        **setting("hourly_cost"),
    )


def roster_table(plan: Plan) -> None:
    work, zones = session(), plan.workday.zones
    known = shifts_of(plan.workday.day, work.settings)
    names = [f"shift-{number}" for number in range(len(known))]

    def apply(rows: Rows) -> None:
        crews = ({row["Zone"]: int(row[name] or 0) for row in rows} for name in names)
        work.store(
            "shifts",
            [{**dict(s), "pickers": s.pickers | c} for s, c in zip(known, crews, strict=True)],
        )

    frame = pd.DataFrame(roster(known, zones), columns=names)
    frame.insert(0, "Zone", zones)
    columns = {
        n: st.column_config.NumberColumn(s.name, min_value=0, step=1)
        for n, s in zip(names, known, strict=True)
    }
    layout = hash((zones, *((s.name, s.start, s.end) for s in known)))
    editor(f"roster-{layout}", frame, apply, disabled=["Zone"], column_config=columns)


def shortfall(staffing: Staffing) -> None:
    work = session()
    if not (staffing.rostered.any() or work.settings.balance_to_roster):
        st.caption("Enter the pickers you have, to see where they fall short.")
        return

    def switch(on: bool) -> None:
        work.change({"balance_to_roster": on})
        if not work.draft.error():
            work.start_planning()

    st.toggle(
        "Balance to the roster: give a small crew less work than a large one",
        work.settings.balance_to_roster,
        disabled=bool(work.job),
        **bound("balance-to-roster", switch),
    )
    rosters = zip(staffing.plan.workday.zones, staffing.rostered, strict=True)
    if zones := [zone for zone, roster in rosters if not roster.any()]:
        show.text(f"Without a roster, and so not checked: {listing(zones)}.", muted=True)
    table = report.shortfall_table(staffing)
    if table.empty:
        show.notice("info", "The roster covers every wave.")
    else:
        short = count(staffing.shortfall.sum(), "minute")
        show.notice("warning", f"The roster falls short by {short} of picking in all.")
        show.table(table)
