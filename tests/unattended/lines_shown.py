"""The lines of a published day, read back from each thing that people are handed."""

import csv
import io
import re
from collections import Counter

import openpyxl

from owbp.reports import day_report
from owbp.reports.checklist import boxes, set_html
from owbp.reports.printing import print_view
from owbp.reports.release import release_csv
from owbp.reports.workbooks import plan_workbook


def number(text):
    return int(text.replace(",", ""))


def _counted(rows):
    """Lines by state, of (state, lines, note). An open entry may say that some are picked."""
    found = Counter()
    for state, lines, note in rows:
        part = re.search(r"([\d,]+) picked, ", note or "")
        found["picked"] += number(part[1]) if part else 0
        found[state] += lines - (number(part[1]) if part else 0)
    return +found


def on_tablets(entries):
    """Of (button label, HTML beside it)."""
    states = {"Tick": "open", "Done": "picked", "Skip": "skipped"}
    return _counted(
        (states[label], number(re.search(r'"size">([\d,]+) line', html)[1]), html)
        for label, html in entries
    )


def floor_entries(published, status, sets=None):
    labels, states = {"open": "Tick", "done": "Done"}, boxes(published.plan, status)
    return [
        (labels.get(states[i], "Skip"), set_html(published.plan, i, states[i], 0))
        for i in (published.plan.rows if sets is None else sets)
    ]


def on_paper(published, status):
    page = print_view(published.plan, "zone", "", status)
    states = {"": "open", "done": "picked", "skip": "skipped"}
    rows = re.findall(
        r'<tr(?: class="(\w+)")? data-truck[^>]*>\s*<td>(.*?)</td>\s*<td>([\d,]+)<', page
    )
    found = _counted((states[kind], number(lines), text) for kind, text, lines in rows)
    totals = re.findall(r"order sets?, ([\d,]+) lines?,", page)
    assert sum(map(number, totals)) == found.total()
    return found


def in_the_workbook(published, status):
    content = plan_workbook(published.plan, source_rows=True, status=status)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True)

    def rows(name):
        header, *rest = book[name].iter_rows(min_row=4, values_only=True)
        return [dict(zip(header, row, strict=False)) for row in rest if any(row)]

    states = {"☐": "open", "☑": "picked"}
    found = _counted(
        (states.get(row["Done"], "skipped"), row["Lines"], row.get("Note"))
        for name in book.sheetnames
        if name.startswith("Checklist")
        for row in rows(name)
    )
    for name in {"Wave plan", "Rows"} & set(book.sheetnames):
        assert sum(row["Lines"] for row in rows(name)) == found.total(), name
    return found


def release_rows(published):
    layout = published.plan.workday.settings.changed(
        {"release.columns": {name: name for name in ("order", "zone", "release", "lines")}}
    ).release
    text = release_csv(published.plan, layout).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def in_the_report(published, status):
    headline = day_report.headline(status)
    picked, lines = map(number, re.match(r"([\d,]+) of ([\d,]+) line", headline).groups())
    zones = day_report.zones_table(status, published)
    assert (zones.Picked.sum(), zones["Lines ordered"].sum()) == (picked, lines)
    assert day_report.waves_table(status)["Picked during it"].sum() == picked
    return +Counter(picked=picked, open=lines - picked)
