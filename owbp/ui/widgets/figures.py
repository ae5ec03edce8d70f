"""Headline figures beside what they were before."""

import math

import streamlit as st

from owbp.reports import summary

MEANINGS = {
    "Range (minutes)": summary.RANGE_MEANING,
    "Peak (minutes)": summary.PEAK_MEANING,
    "Pickers at the peak": summary.CREW_MEANING,
    "Paid hours": "whole pickers times their shifts' lengths, plus any work outside the shifts",
}


def compared(before: dict[str, float], after: dict[str, float]) -> None:
    with st.container(horizontal=True):
        for label, value in after.items():
            meaning = MEANINGS.get(label)
            st.metric(
                label,
                f"{value:,.0f}",
                None if math.isnan(before[label]) else f"before: {before[label]:,.0f}",
                delta_color="off",
                delta_arrow="off",
                help=meaning and f"{meaning[0].upper()}{meaning[1:]}.",
                border=True,
            )
