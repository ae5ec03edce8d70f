"""Advice in range, and a long history: `python -m benchmarks.managers`. All data is made up.

Targets on two cores: the ranking for the spare-parts sample in under 20 s, and 5 million lines of
history in under 2 GB.
"""

import datetime as dt
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

import owbp
from benchmarks.measure import measure
from owbp.advice import MOST_MINUTES, consult
from owbp.forecast import read_history, typical_day
from owbp.runner import Runner
from owbp.samples import SPARE_PARTS

T = TypeVar("T")
FILES, DAYS_PER_FILE, LINES_PER_DAY = 20, 25, 10_000


def write_history(folder: Path) -> list[Path]:
    random, size = np.random.default_rng(0), DAYS_PER_FILE * LINES_PER_DAY
    days = pd.bdate_range(dt.date(2024, 1, 1), periods=FILES * DAYS_PER_FILE)
    for number in range(FILES):
        truck = random.integers(1, 151, size)
        day = days[number * DAYS_PER_FILE :][:DAYS_PER_FILE].repeat(LINES_PER_DAY)
        departure = day + pd.to_timedelta(9 + truck % 13, "h")
        entered = departure - pd.to_timedelta(random.integers(120, 600, size), "m")
        table = {"Route": truck, "Zone": random.choice(list("ABCD"), size), "Entered": entered}
        pd.DataFrame({**table, "Departure": departure}).to_csv(
            folder / f"{number:02}.csv", index=False
        )
    return sorted(folder.glob("*.csv"))


def typical_lines(files: list[Path]) -> float:
    history = read_history([(path.name, path) for path in files], owbp.Settings(day_start="06:00"))
    return typical_day(history, 3).sets.lines.sum()


def timed(work: Callable[[], T]) -> tuple[T, float]:
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def main(folder: Path) -> bool:
    base, runner = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings), Runner()
    _, ranking = timed(lambda: consult(base, runner, MOST_MINUTES, 0, curves=False))
    _, package = timed(lambda: consult(base, runner, MOST_MINUTES, 3, curves=False))
    print(f"One plan on one core: {base.seconds:.1f} s")
    print(
        f"The ranking: {ranking:.1f} s (target 20), as long as {ranking / base.seconds:.1f} plans"
    )
    print(f"With the best package of three: {package:.1f} s")

    files = write_history(folder)
    tenth, whole = measure(typical_lines, files[: FILES // 10]), measure(typical_lines, files)
    print(
        f"5,000,000 lines in {FILES} files: {whole.seconds:.0f} s, {whole.megabytes:.0f} MB"
        " (target 2,048),"
    )
    print(f"  {whole.megabytes / tenth.megabytes:.2f} times the memory of a tenth of them")
    return ranking < 20 and whole.megabytes < 2048 and round(whole.result) == LINES_PER_DAY


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
