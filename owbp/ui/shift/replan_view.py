"""The tab Replan on Status."""

import time
from dataclasses import replace
from functools import partial

import streamlit as st

from owbp.advice import Scenario
from owbp.clock import date_text
from owbp.day import NO_HINTS, Hints, Workday, set_name
from owbp.errors import InputError
from owbp.notes import to_check
from owbp.orders import natural
from owbp.pipeline import Proposal
from owbp.reports import notices, summary
from owbp.reports.at_the_docks import dock_changes
from owbp.reports.changes import changes_table, changes_text
from owbp.reports.charts import workload_chart
from owbp.reports.running_day import waiting_lines
from owbp.reports.status import backlog_text, service_text
from owbp.settings import HOW_TO_READ
from owbp.shift import moved, released
from owbp.store import plans, publishing
from owbp.store.plans import Published
from owbp.ui.day import columns_view, splits_view
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.shift import decisions_view
from owbp.ui.shift.replan_state import NoNews, Replanning
from owbp.ui.widgets import freshness, warnings
from owbp.ui.widgets.figures import compared
from owbp.ui.widgets.inputs import bound, upload, zone_choice
from owbp.ui.widgets.scenario_form import Fields


def was_opened() -> bool:
    """Whether the form may hold something that was typed."""
    return session().state(Replanning).base is not None


def tab(current: Published) -> None:
    show.text(
        "When the day changes: what is picked or being picked stays, and the rest is spread over"
        " the waves to come, with few changes. You see them before the floor does.",
        muted=True,
    )
    state = session().state(Replanning)
    with st.container():
        state.follow(published := _choose_day(current))
        freshness.facts(published)
        freshness.warnings(published)
    with st.container():
        workday = _orders(state, published)
    _form(state, published, workday)
    with st.container():
        if job := session().job:
            watch(job)
        if state.error:
            show.error("The current plan stays as it is.", state.error)
    if state.result:
        _proposal(state, published, state.result)


def _choose_day(published: Published) -> Published:
    """The current day, unless one that is still to come is chosen."""
    days = {entry.date: entry for entry in plans.days(stored.database(), time.time())}
    days = {published.entry.date: published.entry} | days
    if len(days) == 1:
        return published
    return stored.published(days[st.selectbox("Day", days, format_func=date_text, width=280)])


def _vouch(state: Replanning) -> None:
    content = session().draft.content
    st.button("It was exported just now", on_click=lambda: setattr(state, "vouched", content))


def take_upload(state: Replanning, name: str, content: bytes) -> None:
    """Open a newer export as the day reads its exports, and with the day's forecast."""
    assert state.base
    work, outlook, day = session(), state.base.plan.workday.outlook, state.day_settings()
    own = {name: getattr(day, name) for name in HOW_TO_READ}
    hints = outlook.hints if outlook else NO_HINTS
    state.newer_orders |= work.open_file(name, content, own, hints=hints)


def _orders(state: Replanning, published: Published) -> Workday | None:
    """The choice of orders to replan, and those orders if they can be used."""
    work = session()
    upload("A newer order export (optional)", "newer-orders", partial(take_upload, state))
    with st.container():
        if work.draft.content is not None:
            options = {False: "The orders as published", True: work.draft.name}
            choice = bound("source", state.newer_orders, partial(setattr, state, "newer_orders"))
            st.selectbox(
                "Orders to replan",
                options,
                int(state.newer_orders),
                options.__getitem__,
                width=420,
                **choice,
            )
        if state.newer_orders:
            only = state.open_lines_only
            only = work.settings.file.open_lines_only if only is None else only
            st.checkbox(
                "This export leaves out the lines that are already picked",
                only,
                **bound("open-only", only, partial(setattr, state, "open_lines_only")),
            )
            warnings.lines([*splits_view.reminder("replan"), *columns_view.lacking()])
        else:
            decisions_view.waiting_settings(waiting_lines(published, stored.site_settings()))
    try:
        workday = state.workday()
    except InputError as error:
        show.error("These orders cannot be used yet. The current plan stays.", error)
        if isinstance(error, NoNews):
            _vouch(state)
        else:
            next_step("orders", "Go to Orders")
        return None
    export = state.version().export
    if export and (taken := export.taken_at) < work.draft.uploaded - 60:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.text(f"This export is taken to be from {published.clock(taken)}, its last entry.")
            _vouch(state)
    return workday


def _form(state: Replanning, published: Published, workday: Workday | None) -> None:
    """It is there while the orders cannot be used, too, so that what was typed stays."""
    work, fields = session(), Fields(state.form, workday or published.plan.workday)
    zones = published.plan.workday.zones
    fields.slowness = {
        zones[p.zone]: p.slowness for p in stored.status(published).paces if p.differs
    }
    expects = state.newer_orders and published.plan.workday.outlook and work.draft.forecast_from

    def replan(scenario: Scenario) -> None:
        if expects:
            work.update(hints=_entered_hints())
        state.form.open(scenario)
        state.start()

    with st.form("replan", border=False, enter_to_submit=False):
        with st.expander("Change a departure, the docks or a pace"):
            fields.moves("Choose trucks")
            fields.docks()
            fields.breaks_and_rates()
        with st.expander("Who is there"):
            fields.crew(published.plan)
        with st.container():
            if expects:
                with st.expander("Is today different?"):
                    _hints(published.plan.workday)
        fields.submit_button(
            "Replan from now",
            replan,
            type="secondary" if state.result else "primary",
            disabled=bool(work.job) or not workday,
        )
        fields.refusal("The current plan stays as it is.")


def _hints(workday: Workday) -> None:
    busier, not_running = session().draft.hints
    with st.container(horizontal=True):
        st.number_input(
            "Busier than forecast (%)",
            -100,
            900,
            round(100 * busier),
            10,
            help="For the lines still to come. Below zero, it is quieter.",
            width=200,
            key="replan-busier",
        )
        st.multiselect(
            "Trucks that do not run today",
            sorted({*workday.trucks.name, *not_running}, key=natural),
            not_running,
            placeholder="None",
            key="replan-not-running",
        )


def _entered_hints() -> Hints:
    entered = st.session_state
    return Hints(entered["replan-busier"] / 100, tuple(entered["replan-not-running"]))


def _proposal(state: Replanning, published: Published, result: Proposal) -> None:
    plan = result.plan
    st.header("Proposed changes")
    after = publishing.as_if_published(stored.database(), published, result, state.export)
    if is_empty := publishing.changes_nothing(published, after):
        show.notice("info", "Nothing would change, so there is nothing to publish.")
    else:
        changes = changes_text(result) + dock_changes(published, after)
        show.notice("info", "Not published yet", changes)
    lead = "Status has" if is_empty else "With these changes, Status would have"
    status = stored.status(after)
    if behind := backlog_text(status, lead):
        show.notice("warning", behind)
        for risk in notices.risks(after, status):
            show.text(" ".join([risk.cause, *risk.advice]))
    forecast = summary.outlook_lines(plan)[:1] if plan.workday.outlook else []
    for line in filter(None, [service_text(status), *forecast]):
        show.text(line)
    show.text("The whole day, against the published plan:", muted=True)
    compared(summary.headline(published.plan), summary.headline(plan))
    with st.container():
        if len(table := changes_table(result)):
            show.table(table)
        known = replace(published.plan, dock_numbers=None).warnings  # in a proposal's words
        if news := to_check([*state.doubts, *(w for w in plan.warnings if w not in known)]):
            show.notice("warning", "Worth checking", news)
    with st.container(horizontal=True):
        st.button(
            "Publish these changes", type="primary", disabled=is_empty, on_click=state.publish
        )
        st.button("Discard", on_click=lambda: setattr(state, "result", None))

    st.header("Move or pin by hand")
    zone = zone_choice(plan.workday.zones, "replan-zone") or 0
    _by_hand(state, result, zone)
    same_zones = published.plan.workday.zones == plan.workday.zones
    plans = {"Published": published.plan} if same_zones else {}
    show.chart(workload_chart(plans | {"Proposed": plan}, zone), "replan")


def _by_hand(state: Replanning, result: Proposal, zone: int) -> None:
    plan, day = result.plan, result.plan.workday.day
    by_hand, sets = plan.workday.sets.by_hand, plan.order_sets
    sets = sets[
        (plan.problem.zone[sets.index] == zone) & (plan.wave[sets.index] >= result.first_open)
    ]
    names = {
        row.Index: (
            f"{set_name(row.truck, row.part)} · {row.minutes:,.0f} minutes · leaves"
            f" {plan.workday.leaves[plan.problem.truck[row.Index]]}"
        )
        for row in sets.sort_index().itertuples()
    }
    if not names:
        st.caption("This zone has nothing left in the waves to come.")
        return

    def move(order_set: int, wave_key: str) -> None:
        try:
            state.result = moved(result, order_set, st.session_state[wave_key])
        except InputError as error:
            st.session_state["move-refused"] = error

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Order set", names, format_func=names.__getitem__, key=f"hand-set-{zone}", width=380
        )
        now_in = int(plan.wave[chosen])
        wave = st.selectbox(
            "To wave",
            range(day.waves),
            now_in,
            day.span,
            key=(wave_key := f"hand-wave-{chosen}-{now_in}"),
            width=150,
        )
        st.button(
            "Pin here" if wave == now_in else "Move and pin",
            on_click=move,
            args=[chosen, wave_key],
            key="hand-move",
        )
        if by_hand[chosen]:
            st.button("Unpin", on_click=lambda: setattr(state, "result", released(result, chosen)))
    with st.container():
        if refusal := st.session_state.pop("move-refused", None):
            show.error("That move is not possible.", refusal)
        if pins := [f"{names[i]}: {day.span(plan.wave[i])}" for i in names if by_hand[i]]:
            show.notice("info", "Pinned: replanning leaves these in their wave.", pins)
