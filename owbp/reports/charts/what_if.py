"""What a change costs on each day."""

import plotly.graph_objects as go

from owbp.advice import Comparison
from owbp.reports.charts.style import styled
from owbp.reports.colours import ACCENT, ALERT
from owbp.reports.what_if.tables import day_name
from owbp.words import paid_hours


def days_chart(comparison: Comparison) -> go.Figure:
    hours, plans = comparison.effect.hours, [trial.before for trial in comparison.trials]
    dates = [plan.workday.day.date for plan in plans]
    figure = go.Figure()
    figure.add_bar(
        y=hours,
        marker_color=[ALERT if each > 0 else ACCENT for each in hours],
        text=[f"{each:+g}".replace("-", "−") if each else "0" for each in hours.round(1)],
        textposition="outside",
        cliponaxis=False,
        hovertext=[
            f"{day_name(plan)}<br>{paid_hours(now + more)} instead of {now:g}"
            for plan, more in zip(plans, hours, strict=True)
            for now in [plan.paid_hours]
        ],
        hoverinfo="text",
    )
    names = [f"{date:%a} {date.day} {date:%b}" if date else "This day" for date in dates]
    figure.update_xaxes(tickvals=list(range(len(dates))), ticktext=names)
    return styled(figure, 240, "Paid hours more or fewer", top=20)
