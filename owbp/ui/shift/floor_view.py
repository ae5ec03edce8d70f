"""The checklist that is ticked."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NoReturn

import numpy as np
import pandas as pd
import streamlit as st

from owbp.orders import name_key
from owbp.reports.checklist import Box, boxes, set_html
from owbp.reports.status import schedule_texts
from owbp.shift import Status
from owbp.solver import Ints, Mask
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.guards import nothing_published
from owbp.ui.shift import actions
from owbp.ui.widgets import freshness
from owbp.words import count, listing

REFRESH_SECONDS = 2
NOW = -1
OVERDUE_SHOWN = 6
UNDO_SECONDS = 600
BUTTONS = {Box.OPEN: ("Tick", "check_box_outline_blank"), Box.DONE: ("Done", "check_box")}
SKIP = "Skip", "block"


def wait_for_a_plan() -> NoReturn:
    @st.fragment(run_every=REFRESH_SECONDS)
    def look() -> None:
        if stored.current():
            st.rerun()

    look()
    nothing_published()


def choose_zone(published: Published) -> str:
    """The zone is in the address, so that a link or a bookmark opens it.

    One that has no work yet stays chosen: another zone's list would be picked by mistake.
    """
    zones = published.plan.workday.zones
    wanted = st.query_params.get("zone", st.session_state.get("floor-zone", zones[0]))
    name = next((zone for zone in zones if name_key(zone) == name_key(wanted)), wanted)
    st.session_state["floor-zone"] = name
    st.selectbox(
        "Zone",
        dict.fromkeys([*zones, name]),
        key="floor-zone",
        persist_state="session",
        width=220,
        on_change=lambda: st.query_params.update(zone=st.session_state["floor-zone"]),
    )
    if "zone" not in st.query_params:
        st.query_params["zone"] = name
    return name


def choose_wave(published: Published) -> int:
    day = published.plan.workday.day
    return st.selectbox(
        "Wave",
        range(NOW, day.waves),
        format_func=lambda w: "Now" if w == NOW else day.span(w),
        key="floor-wave",
        width=170,
    )


@lru_cache(maxsize=2)
def _drawn(published: Published) -> Callable[..., str]:
    """Every tablet draws its rows every two seconds."""
    return lru_cache(maxsize=2048)(partial(set_html, published.plan))


@lru_cache(maxsize=2)
def _boxes(status: Status) -> np.ndarray:
    """A refresh draws several lists."""
    return boxes(status.plan, status)


def _rows(published: Published, status: Status, sets: list[int]) -> None:
    keys, states, ticked = published.set_keys, _boxes(status), status.ticked
    minute = status.known // 60 * 60
    for i in sets:
        box, is_open = states[i], states[i] is Box.OPEN
        label, icon = BUTTONS.get(box, SKIP)
        with st.container(horizontal=True, wrap=False, key=f"set-{keys[i]}"):
            # The key holds the state: a tap on a button that someone else has just flipped is void.
            st.button(
                label,
                f"{'tick' if is_open else 'untick'}-{keys[i]}",
                type="primary" if box is Box.DONE else "secondary",
                icon=f":material/{icon}:",
                width=104,
                disabled=not (is_open or (box is Box.DONE and ticked[i])),  # the export says so
                on_click=actions.tick,
                args=[published, i, is_open],
            )
            st.html(_drawn(published)(i, box, minute[status.plan.problem.zone[i]]))


def _list(
    published: Published, status: Status, title: str, sets: list[int], all_label: str
) -> None:
    left = np.compress(status.to_pick[sets], sets).tolist()
    with st.container(gap="xsmall"):
        show.heading(title)
        _rows(published, status, sets)
        if len(left) > 1:
            keys = [published.set_keys[i] for i in left]
            st.button(
                all_label,
                f"all-{hash(tuple(keys))}",
                icon=":material/done_all:",
                on_click=actions.tick_all,
                args=[published, left, title.partition(": ")[0]],
            )


@st.fragment(run_every=REFRESH_SECONDS)
def checklist(shown: Published, zone_name: str, chosen: int) -> None:
    published = stored.current()
    if not published or published.entry.id != shown.entry.id or not visitor().may_view:
        st.rerun()
    with st.container(gap="xsmall"):
        freshness.warnings(published, for_the_floor=True)
    actions.outcome()
    if zone_name in published.plan.workday.zones:
        _zone(published, published.plan.workday.zones.index(zone_name), chosen)
    else:
        show.notice("info", f"This plan has no work in zone {zone_name}.")
    freshness.facts(published)


def _zone(published: Published, zone: int, chosen: int) -> None:
    status = stored.status(published)
    plan = status.plan
    day, wave = plan.workday.day, status.wave if chosen == NOW else chosen
    show.text(f"{day.clock(status.now)} · {schedule_texts(status)[zone]}")

    order = plan.order_sets.index.to_numpy()
    order = order[plan.problem.zone[order] == zone]
    order = order[np.argsort(plan.workday.progress.finished[order], kind="stable")]
    sets, later = order[plan.wave[order] == wave].tolist(), order[plan.wave[order] > wave]
    with st.container():
        if chosen == NOW:
            _overdue(published, status, order[plan.wave[order] < wave], sets)
    states = _boxes(status)
    wanted = [states[i] for i in sets if not states[i].is_skipped]
    done = f"{wanted.count(Box.DONE)} of {len(wanted)} done" if wanted else "nothing to pick"
    _list(published, status, f"{day.span(wave)}: {done}", sets, "Tick this whole wave")
    if chosen == NOW:
        is_finished = not status.to_pick[order[plan.released[order] <= status.now]].any()
        _ahead(published, status, later, is_finished)


def _most_urgent_first(status: Status, sets: Ints) -> Ints:
    return sets[np.argsort(status.deadline[status.plan.problem.truck[sets]], kind="stable")]


def _just_ticked(status: Status) -> Mask:
    """Per order set. It stays listed for a while, so that a slip can be undone."""
    return status.ticked_at > status.now - UNDO_SECONDS


def _overdue(published: Published, status: Status, sets: Ints, running: list[int]) -> None:
    plan, due = status.plan, status.deadline[status.plan.problem.truck]
    afterwards = status.ticked_at > plan.workday.day.edges[plan.wave + 1]
    listed = status.to_pick | (_just_ticked(status) & afterwards)
    if not (earlier := _most_urgent_first(status, sets[listed[sets]]).tolist()):
        return
    left = [i for i in earlier if status.to_pick[i]]
    what = "Overdue" if status.overdue[left].all() else "Not yet reported as picked"
    # Those that are ticked keep their row, so that no other slides under a finger.
    shown = int(((~status.done[earlier]).cumsum() <= OVERDUE_SHOWN).sum())
    rows = earlier[:shown][-2 * OVERDUE_SHOWN :]
    rows = [i for i in earlier[:shown] if i in rows or not status.done[i]]
    _list(published, status, f"{what}: {count(len(left), 'order set')}", rows, "Tick these")
    if shown < len(earlier):
        st.caption(f"{len(earlier) - shown} more follow as these are ticked.")
    first = [i for i in running if status.to_pick[i] and due[i] < due[left].max(initial=-np.inf)]
    if first:
        trucks = listing(dict.fromkeys(plan.workday.shown_names[plan.problem.truck[first]]))
        show.notice("info", f"More urgent than some of these, and listed below: {trucks}.")


def _ahead(published: Published, status: Status, later: Ints, is_finished: bool) -> None:
    """What is released ahead of its wave; and once all is done, what may be begun next."""
    plan, day = status.plan, status.plan.workday.day
    early = plan.released[later] <= status.now
    listed = (status.to_pick | _just_ticked(status))[later]
    if given := _most_urgent_first(status, later[early & listed]).tolist():
        _list(published, status, "Then: released early", given, "Tick all of these")
    rest = later[~early]
    if not is_finished:
        return
    waits = (status.dock_is_taken[plan.problem.truck] & status.to_pick)[rest]
    is_held = ((plan.workday.held_until > status.now) & status.to_pick)[rest] & ~waits
    free = rest[~waits & ~is_held]
    following = plan.wave[free[status.to_pick[free]]].min(initial=day.waves)
    if sets := free[plan.wave[free] == following].tolist():
        _list(published, status, f"Next: {day.span(following)}", sets, "Tick that whole wave")
    for why, which in (("Waiting for a dock", waits), ("Not to be picked yet", is_held)):
        if len(held := rest[which & (plan.wave[rest] <= following)]):
            names = plan.workday.shown_names[plan.problem.truck[held]]
            first = pd.Series(plan.wave[held]).groupby(names, sort=False).min()
            trucks = (f"{name} from {day.labels[w]}" for name, w in first.sort_values().items())
            show.text(f"{why}: {listing(trucks)}.", muted=True)
