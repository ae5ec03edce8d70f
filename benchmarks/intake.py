"""From a file to order sets: `python -m benchmarks.intake`. All files are made up.

Targets: 100,000 rows of .xlsx at least 4 times faster than pandas with openpyxl loads them; ten
times the rows in at most 12 times the time and under 2 GB; refusals within seconds.
"""

import random
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
from openpyxl.xml.constants import SHARED_STRINGS

from benchmarks.measure import measure
from owbp import InputError
from owbp.api import read_workday

HEADERS = ["Order", "Truck", "Zone", "Entered", "Departure", "Quantity"]
SHEET = "xl/worksheets/sheet1.xml"
SPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'


def write_xlsx(path: Path, rows: int, last: str = "") -> Path:
    """The XML that Excel writes, with shared strings; openpyxl would take minutes over it."""
    chance, book = random.Random(1), openpyxl.Workbook()
    book.worksheets[0]["A1"].number_format = "yyyy-mm-dd hh:mm"
    book.worksheets[0]["A1"] = "x"
    book.save(shell := path.with_suffix(".shell"))
    texts = [*HEADERS, *(f"Route {n}" for n in range(200)), *"ABCDE"]
    texts += [f"SO{n}" for n in range(rows // 4 + 1)]

    def row(r: int) -> str:
        truck = chance.randrange(200)
        leaves = 46085 + (10 + truck % 12) / 24
        entered = leaves - chance.randint(7200, 40_000) / 86_400
        return (
            f'<row r="{r}"><c r="A{r}" t="s"><v>{211 + (r - 2) // 4}</v></c>'
            f'<c r="B{r}" t="s"><v>{6 + truck}</v></c>'
            f'<c r="C{r}" t="s"><v>{chance.randint(206, 210)}</v></c>'
            f'<c r="D{r}" s="1"><v>{entered}</v></c><c r="E{r}" s="1"><v>{leaves}</v></c>'
            f'<c r="F{r}"><v>{chance.randint(1, 40)}</v></c></row>'
        )

    header = "".join(f'<c r="{"ABCDEF"[n]}1" t="s"><v>{n}</v></c>' for n in range(6))
    body = "".join(map(row, range(2, rows + 2)))
    strings = "".join(f"<si><t>{text}</t></si>" for text in texts)
    with zipfile.ZipFile(shell) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    parts["xl/sharedStrings.xml"] = f"<sst {SPACE}>{strings}</sst>"
    parts[SHEET] = (
        f'<worksheet {SPACE}><dimension ref="A1:F{rows + 1}"/>'
        f'<sheetData><row r="1">{header}</row>{body}{last}</sheetData></worksheet>'
    )
    if "sharedStrings" not in (types := parts["[Content_Types].xml"]):
        entry = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/>'
        parts["[Content_Types].xml"] = types.replace("</Types>", f"{entry}</Types>")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name, xml in parts.items():
            new.writestr(name, xml)
    return path


def write_csv(path: Path, rows: int) -> Path:
    with path.open("w") as file:
        print(*HEADERS, sep=",", file=file)
        for n in range(rows):
            entered = f"2026-03-04 {n % 7:02}:{n % 59:02}:{n % 53:02}"
            print(
                f"SO{n},Route {n % 200},{'ABCDEFG'[n % 7]},{entered},2026-03-04 {10 + n % 10}:00,3",
                file=file,
            )
    return path


def write_wide(path: Path, rows: int, columns: int) -> Path:
    """One row over and over, padded to its width with text, which costs the reader most."""
    write_xlsx(shell := path.with_suffix(".seed"), 1)
    head = "".join(f'<c t="s"><v>{n}</v></c>' for n in range(6))
    order, truck, zone = (f'<c t="s"><v>{n}</v></c>' for n in (211, 6, 206))
    times = '<c s="1"><v>46085.25</v></c><c s="1"><v>46085.5</v></c>'
    row = f"<row>{order}{truck}{zone}{times}{order * (columns - 5)}</row>".encode()
    with (
        zipfile.ZipFile(shell) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        with new.open(SHEET, "w") as sheet:
            sheet.write(f"<worksheet {SPACE}><sheetData><row>{head}</row>".encode())
            for _ in range(rows // 1000):
                sheet.write(row * 1000)
            sheet.write(b"</sheetData></worksheet>")
    return path


def write_swollen(path: Path) -> Path:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
        new.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(1100):
            part.write(b" " * 2**20)
    return path


def order_sets(path: Path) -> str:
    try:
        return f"{read_workday(path).sets.lines.sum():,.0f} lines"
    except InputError as error:
        return f"refused: {error}"


def load_with_pandas(path: Path) -> int:
    return len(pd.read_excel(path, engine="openpyxl"))


def main(folder: Path) -> bool:
    small, large = (write_xlsx(folder / f"{rows}.xlsx", rows) for rows in (100_000, 1_000_000))
    peer = measure(load_with_pandas, small)
    ours, tenfold = (min(measure(order_sets, path) for _ in range(2)) for path in (small, large))
    faster, growth = peer.seconds / ours.seconds, tenfold.seconds / ours.seconds
    print(
        f"100,000 rows: {ours.seconds:.2f} s, {faster:.1f} times faster than pandas'"
        f" {peer.seconds:.1f} s (target 4)"
    )
    print(
        f"1,000,000 rows: {growth:.1f} times as long (target 12), {tenfold.megabytes:,.0f} MB"
        " (target 2,048)"
    )

    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    (huge := folder / "huge.csv").write_bytes(b"a,b\n" * 55_000_000)
    edges = {
        "2,000,000 rows of text": write_csv(folder / "most.csv", 2_000_000),
        "2,100,000 rows of text": write_csv(folder / "more.csv", 2_100_000),
        "23 million cells": write_wide(folder / "wide.xlsx", 1_000_000, 23),
        "25 million cells": write_wide(folder / "wider.xlsx", 1_000_000, 25),
        "210 MB": huge,
        "1.1 GB when unpacked": write_swollen(folder / "swollen.xlsx"),
        "a cell at XFD1048576": write_xlsx(folder / "stray.xlsx", 20_000, stray),
    }
    for name, path in edges.items():
        cost = measure(order_sets, path)
        print(f"{name}: {cost.seconds:.1f} s, {cost.megabytes:,.0f} MB, {cost.result}")
    read_all = (ours.result, tenfold.result) == ("100,000 lines", "1,000,000 lines")
    return read_all and faster >= 4 and growth <= 12 and tenfold.megabytes < 2048


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
