"""The checklist that is ticked."""

from typing import NoReturn

import streamlit as st

from owbp.errors import InputError
from owbp.reports.checklist import set_html
from owbp.reports.status import ahead_text
from owbp.shift import Status
from owbp.store import plans
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.guards import nothing_published
from owbp.words import count

REFRESH_SECONDS = 2
NOW = -1


def wait_for_a_plan() -> NoReturn:
    @st.fragment(run_every=REFRESH_SECONDS)
    def look() -> None:
        if stored.current():
            st.rerun()

    look()
    nothing_published()


def choose_zone(published: Published) -> int:
    """The zone is in the address, so that a link or a bookmark opens it."""
    zones = published.plan.workday.zones
    wanted = st.query_params.get("zone", st.session_state.get("floor-zone", zones[0]))
    if wanted not in zones:
        show.notice("warning", f"This plan has no work in zone {wanted}.")
    st.session_state["floor-zone"] = wanted if wanted in zones else zones[0]
    name = st.selectbox(
        "Zone",
        zones,
        key="floor-zone",
        persist_state="session",
        width=220,
        on_change=lambda: st.query_params.update(zone=st.session_state["floor-zone"]),
    )
    if "zone" not in st.query_params:
        st.query_params["zone"] = name
    return zones.index(name)


def choose_wave(published: Published) -> int:
    day = published.plan.workday.day
    return st.selectbox(
        "Wave",
        range(NOW, day.waves),
        format_func=lambda w: "Now" if w == NOW else day.span(w),
        key="floor-wave",
        width=170,
    )


def _tick(published: Published, order_set: int, done: bool) -> None:
    who, sets = visitor(), published.plan.workday.sets
    try:
        if who.may_view:
            key, lines = sets.key[order_set], sets.lines[order_set]
            plans.tick(stored.database(), published.entry.date, key, lines, done=done, by=who.name)
    except InputError as error:
        st.session_state["tick-refused"] = error
    else:
        st.session_state.pop("tick-refused", None)


def _rows(published: Published, status: Status, sets: list[int]) -> None:
    keys, done = published.plan.workday.sets.key.tolist(), status.done
    for i in sets:
        with st.container(horizontal=True, wrap=False, key=f"set-{keys[i]}"):
            # The key holds the state: a tap on a button that someone else has just flipped is void.
            st.button(
                "Done" if done[i] else "Tick",
                f"{'untick' if done[i] else 'tick'}-{keys[i]}",
                type="primary" if done[i] else "secondary",
                icon=":material/check_box:" if done[i] else ":material/check_box_outline_blank:",
                width=104,
                on_click=_tick,
                args=[published, i, not done[i]],
            )
            st.html(set_html(published.plan, i))


@st.fragment(run_every=REFRESH_SECONDS)
def checklist(shown: Published, zone: int, chosen: int) -> None:
    published = stored.current()
    if not published or published.entry != shown.entry or not visitor().may_view:
        st.rerun()
    status = plans.status(stored.database(), published)
    plan = status.plan
    day, wave = plan.workday.day, status.wave if chosen == NOW else chosen
    with st.container():
        show.text(f"{day.clock(status.now)} · {ahead_text(status.ahead[zone])}")
        if refusal := st.session_state.get("tick-refused"):
            show.error("That tick was not saved.", refusal)

    order = plan.order_sets.index.to_numpy()
    order = order[plan.problem.zone[order] == zone]
    # What was overdue stays listed for a while once ticked, so that a slip can be undone.
    lately = status.overdue | (
        (status.done_at > status.now - 600) & (status.done_at > day.edges[plan.wave + 1])
    )
    earlier = order[(plan.wave[order] < wave) & lately[order]].tolist() if chosen == NOW else []
    sets = order[plan.wave[order] == wave].tolist()
    with st.container(gap="xsmall"):
        if earlier:
            show.heading(f"Overdue: {count(status.overdue[earlier].sum(), 'order set')}")
            _rows(published, status, earlier)
    with st.container(gap="xsmall"):
        done = f"{status.done[sets].sum()} of {len(sets)} done" if sets else "nothing to pick"
        show.heading(f"{day.span(wave)}: {done}")
        _rows(published, status, sets)
