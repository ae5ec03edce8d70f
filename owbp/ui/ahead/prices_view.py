"""The price list of cut-offs, and the other changes that would save hours."""

from functools import partial

import streamlit as st

from owbp import advice
from owbp.advice import Price, PriceList, WhatIf
from owbp.reports.what_if import prices as report
from owbp.reports.what_if.effects import basis_text
from owbp.reports.what_if.savings import request_text, saving_text
from owbp.reports.workbooks import prices_workbook
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.ahead.what_if_view import what_is_missing
from owbp.ui.shell import show
from owbp.ui.widgets import handouts

NAME = "price list"
STARTS_BY_ITSELF = 3000  # trucks times days: up to a minute or two


def price_list(state: WhatIfs) -> None:
    show.heading("What each cut-off costs")
    is_long = len(state.days.timetable) * len(state.days) > STARTS_BY_ITSELF
    if is_long and not state.has_begun(NAME) and not st.button(f"Work out the {NAME}"):
        show.text("With so many trucks and days, that takes some minutes.", muted=True)
        return
    if not (prices := state.result(NAME, partial(advice.price_list, state.days))):
        show.text("You can try a change of your own meanwhile.", muted=True)
        return
    show.lead(report.prices_headline(prices), [])
    _table(state, prices)
    show.text(f"{report.MEANING} {report.NO_FLOATERS * state.days.has_floaters}", muted=True)
    _site_savings(state, prices)
    show.text(basis_text(prices.days), muted=True)
    what_is_missing(state.days)
    handouts.download("Price list in Excel", lambda: prices_workbook(prices), "cut-off-prices")


def _table(state: WhatIfs, prices: PriceList) -> None:
    table = report.prices_table(prices).round(int(not prices.days.has_costs))
    number = partial(st.column_config.NumberColumn, format="localized")
    columns = {
        report.FREE: st.column_config.TextColumn(help="The latest cut-off that costs nothing."),
        report.NEXT: st.column_config.TextColumn(help="An hour more, or as late as it can be."),
        report.COSTS: number(help="What that cut-off costs."),
        report.SAVES: number(help="What a cut-off one hour before today's saves."),
        report.MISSED: st.column_config.NumberColumn(
            "Late lines",
            format="%.0f%%",
            help="The customer's lines that would miss a cut-off an hour earlier.",
        ),
    }
    show.text(f"Prices are in {report.unit(prices.days)}. Tick a truck to try it.", muted=True)
    chosen = st.dataframe(
        table,
        height=show.height_of(table, most_rows=9),
        hide_index=True,
        column_config=columns,
        placeholder="",
        on_select="rerun",
        selection_mode="single-row",
        key=f"prices-{id(prices)}",
    )
    with st.container(horizontal=True):
        for row in chosen["selection"]["rows"]:
            _offers(state, prices.prices[row])


def _offers(state: WhatIfs, price: Price) -> None:
    truck = price.truck
    steps = [
        -60 * bool(price.earlier_effect),
        price.free,
        price.further * bool(price.further_effect),
    ]
    for minutes in filter(None, steps):
        st.button(
            show.label(f"Try {truck.label} at {truck.clock(truck.cutoff + minutes)}"),
            on_click=state.show,
            args=[WhatIf.moving(truck.label, cutoff=minutes)],
        )
    if not any(steps):
        show.text(f"{truck.label} has no wave to spare: move its departure too.", muted=True)


def _site_savings(state: WhatIfs, prices: PriceList) -> None:
    show.heading("Docks, breaks and picking ahead")
    if not prices.site_savings:
        show.text("No change to these was found that saves paid hours.")
    for place, saving in enumerate(prices.site_savings):
        with st.container(
            horizontal=True, vertical_alignment="center", border=True, key=f"matter-{place}"
        ):
            show.labelled(request_text(saving.request), saving_text(prices.days, saving))
            what_if = saving.request.what_if(prices.days.settings)
            st.button("Try it", f"try-{place}", on_click=state.show, args=[what_if])
