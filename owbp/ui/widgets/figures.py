"""Headline figures beside what they were before."""

from collections.abc import Sequence

import streamlit as st

from owbp.reports import summary

MEANINGS = (summary.RANGE_MEANING, summary.PEAK_MEANING, summary.CREW_MEANING, None)


def compared(
    before: dict[str, float], after: dict[str, float], meanings: Sequence[str | None]
) -> None:
    with st.container(horizontal=True):
        for (label, value), meaning in zip(after.items(), meanings, strict=False):
            st.metric(
                label,
                f"{value:,.0f}",
                f"before: {before[label]:,.0f}",
                delta_color="off",
                delta_arrow="off",
                help=meaning and f"{meaning[0].upper()}{meaning[1:]}.",
                border=True,
            )
