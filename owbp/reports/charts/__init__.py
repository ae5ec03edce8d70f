"""Plotly figures."""

from owbp.reports.charts.before_after import BeforeAndAfter
from owbp.reports.charts.pace import pace_chart
from owbp.reports.charts.plan import dock_chart, pickers_chart, workload_chart, zone_map
from owbp.reports.charts.replay import replay_chart
from owbp.reports.charts.staffing import curve_chart
from owbp.reports.charts.status import dock_timeline, progress_chart
from owbp.reports.charts.what_if import LOOKS, clock_chart, hit_chart

__all__ = [
    "LOOKS",
    "BeforeAndAfter",
    "clock_chart",
    "curve_chart",
    "dock_chart",
    "dock_timeline",
    "hit_chart",
    "pace_chart",
    "pickers_chart",
    "progress_chart",
    "replay_chart",
    "workload_chart",
    "zone_map",
]
