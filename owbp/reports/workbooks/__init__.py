"""Excel workbooks."""

from owbp.reports.workbooks.day_report import report_workbook
from owbp.reports.workbooks.next_week import next_week_workbook
from owbp.reports.workbooks.plan import plan_workbook
from owbp.reports.workbooks.replay import replay_workbook
from owbp.reports.workbooks.savings import savings_workbook
from owbp.reports.workbooks.sheets import XLSX, table_workbook
from owbp.reports.workbooks.template import template_workbook
from owbp.reports.workbooks.typical_day import typical_workbook
from owbp.reports.workbooks.what_if import what_if_workbook

__all__ = [
    "XLSX",
    "next_week_workbook",
    "plan_workbook",
    "replay_workbook",
    "report_workbook",
    "savings_workbook",
    "table_workbook",
    "template_workbook",
    "typical_workbook",
    "what_if_workbook",
]
