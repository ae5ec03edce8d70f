"""Making an offer on What-if, and what a picker more or fewer would do to it."""

from functools import partial

import streamlit as st

from owbp.advice import Trades, make_offer, trades_of, with_cutoffs
from owbp.reports.what_if.offer import fewer_text, more_text
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import show
from owbp.ui.shell.session import session

OFFER, TRADES = "the offer", "a picker more or fewer"
LISTS = {"Favour": "They get all that they can, before the others.", "Leave out": None}


def buttons(state: WhatIfs) -> None:
    trucks, keys = list(state.days.trucks), [f"offer-{name}" for name in LISTS]

    def keep() -> None:
        favoured, left_out = (st.session_state[key] for key in keys)
        session().entries["offer"] = [favoured, left_out]

    def begin() -> None:
        state.stop(OFFER)
        state.is_offering = True

    with st.container(horizontal=True, width="content", gap="xsmall"):
        wishes = [[truck for truck in some if truck in trucks] for some in state.wishes]
        with st.popover("For whom"):
            show.text("An offer has later cut-offs that your crew can keep together.", muted=True)
            for (label, about), key, chosen in zip(LISTS.items(), keys, wishes, strict=True):
                st.session_state[key] = chosen
                st.multiselect(
                    label,
                    trucks,
                    key=key,
                    help=about,
                    on_change=keep,
                    placeholder="None",
                    width=360,
                )
        st.button("Make an offer", type="primary", on_click=begin)


def progress(state: WhatIfs) -> None:
    """An offer that is ready becomes what is being tried. Another one replaces it."""
    if not state.is_offering:
        state.stop(OFFER)
        return
    asked = offer.asked if (offer := state.shown_offer) else state.tried
    work = partial(make_offer, state.crew, asked, state.wishes)
    if found := state.result(OFFER, work, asked, state.wishes):
        state.offer = found
        state.try_out(found.what_if)
    elif state.has_failed(OFFER):
        state.is_offering = False


def trades(state: WhatIfs) -> None:
    if not (offer := state.shown_offer) or state.is_offering:
        state.stop(TRADES)
    elif found := state.result(TRADES, partial(trades_of, offer), offer):
        texts = more_text(offer, found.more), fewer_text(found.fewer)
        for name, text, trade, start in zip(
            Trades._fields, texts, found, (offer.what_if, offer.asked), strict=True
        ):
            with st.container(horizontal=True, vertical_alignment="center", key=f"matter-{name}"):
                show.text(text)
                if trade and trade.cutoffs:
                    tried = with_cutoffs(start, trade.cutoffs)
                    st.button(
                        "Try these times", f"try-{name}", on_click=state.try_out, args=[tried]
                    )
