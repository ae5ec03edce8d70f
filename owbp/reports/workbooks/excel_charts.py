"""Native Excel charts."""

import math
from collections.abc import Mapping, Sequence

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.data_source import AxDataSource, NumRef
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.colors import ColorChoice
from openpyxl.drawing.fill import PatternFillProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, RegularTextRun
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from owbp.reports.colours import ALERT, GRID
from owbp.reports.workbooks.sheets import TOP, printable

HATCHED = "hatched"
ROWS_PER_CHART = 16


def _title(text: str, size: int) -> Title:
    run = RegularTextRun(CharacterProperties(sz=size * 100, b=size > 10), printable(text))
    return Title(Text(rich=RichText(p=[Paragraph(r=[run])])), overlay=False)


def _series(data: Worksheet, rows: range, column: int, name: str) -> Series:
    return Series(Reference(data, column, rows[0], column, rows[-1]), title=printable(name))


def wave_chart(
    data: Worksheet,
    rows: range,
    wave_column: int,
    bars: Mapping[str, tuple[int, str]],
    *,
    title: str,
    unit: str,
    top: float | None = None,
    stacked: bool = False,
) -> BarChart:
    """`bars` gives each series its column and colour; `top` fixes the scale."""
    chart = BarChart(gapWidth=25, grouping="stacked" if stacked else "clustered")
    chart.overlap = 100 if stacked else 0
    for name, (column, colour) in bars.items():
        series = _series(data, rows, column, name)
        if colour == HATCHED:
            grey, white = ColorChoice(srgbClr="7D8B94"), ColorChoice(srgbClr="FFFFFF")
            fill = PatternFillProperties("wdUpDiag", grey, white)
            series.graphicalProperties = GraphicalProperties(pattFill=fill)
        else:
            series.graphicalProperties.solidFill = colour[1:]
        chart.series.append(series)
    waves = Reference(data, wave_column, rows[0], wave_column, rows[-1])
    chart.series[0].cat = AxDataSource(NumRef(waves))  # the others follow the first
    chart.title, chart.y_axis.title = _title(title, 11), _title(unit, 9)
    chart.x_axis.number_format, chart.y_axis.number_format = "hh:mm", "#,##0"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = 0, top
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=GRID[1:]))
    chart.legend.position, chart.legend.overlay = "b", False
    chart.visible_cells_only = chart.roundedCorners = False  # a filter must not empty the chart
    chart.width, chart.height = 13.2, 7.8
    return chart


def add_limit(chart: BarChart, data: Worksheet, rows: range, column: int, name: str) -> None:
    line, series = LineChart(), _series(data, rows, column, name)
    series.graphicalProperties.line = LineProperties(solidFill=ALERT[1:], prstDash="dash", w=19_000)
    series.smooth = False
    line.series.append(series)
    chart += line


def round_up(value: float) -> float:
    """To two significant digits, as the top of a scale."""
    step = 10 ** math.floor(math.log10(max(value, 1)) - 1)
    return math.ceil(max(value, 1) * 1.03 / step) * step


def add_chart_grid(sheet: Worksheet, charts: Sequence[BarChart]) -> None:
    """Two charts across and four down on each page."""
    for letter in "AB":
        sheet.column_dimensions[letter].width = 68
    for row in range(TOP, TOP + math.ceil(len(charts) / 2) * ROWS_PER_CHART):
        sheet.row_dimensions[row].height = 15
    for number, chart in enumerate(charts):
        row = TOP + number // 2 * ROWS_PER_CHART
        sheet.add_chart(chart, f"{'AB'[number % 2]}{row}")
        if number and number % 8 == 0:
            sheet.row_breaks.append(Break(row - 2))  # the charts' frames stay on their page
    sheet.print_area = f"A1:B{row + ROWS_PER_CHART - 1}"
