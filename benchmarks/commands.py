"""What people wait for on the command line: `python -m benchmarks.commands`. All data is made up.

Targets: after `owbp compile` on a new machine, the first plan takes at most 1.5 times as long as a
later one. `owbp plan` takes at most 1.5 times as long as with `--no-remedies` on the sample, and
twice as long on a morning of 650 trucks with a history.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pandas as pd

from benchmarks.made_up_sites import SITES
from benchmarks.markdown import markdown
from owbp.resources import APP_ROOT

SAMPLE = APP_ROOT / "sample_data" / "spare-parts-day"
RUNS, PAST_DAYS = 3, 15


def seconds(folder: Path, *arguments: object) -> float:
    """Of one run of `owbp`, with its kernels and its data in that folder."""
    own = {"NUMBA_CACHE_DIR": str(folder / "kernels"), "OWBP_DATA_DIR": str(folder / "data")}
    began, command = time.perf_counter(), [sys.executable, "-m", "owbp", *map(str, arguments)]
    subprocess.run(command, env=os.environ | own, check=True, capture_output=True)
    return time.perf_counter() - began


def large_morning(folder: Path) -> list[object]:
    """Write its files, and return the arguments that plan it."""
    site = SITES[0]._replace(trucks=650)
    orders, past, settings = (folder / name for name in ("today.csv", "past.csv", "site.toml"))
    today = site.day(PAST_DAYS)
    opening = today.Departure.min().normalize() + pd.Timedelta(hours=site.opens)
    today[today.Entered <= opening].to_csv(orders, index=False)
    past.write_bytes(site.export(range(PAST_DAYS)))
    settings.write_text(site.settings().to_toml())
    return ["plan", orders, "--settings", settings, "--history", past, "--now", site.clock(0)]


def main(folder: Path) -> bool:
    def usual(*arguments: object) -> float:
        return median(seconds(folder, *arguments) for _ in range(RUNS))

    print(f"Compiling: {seconds(folder, 'compile'):.0f} s")
    sample = ["plan", SAMPLE.with_suffix(".xlsx"), "--settings", SAMPLE.with_suffix(".toml")]
    first, later, large = seconds(folder, *sample), usual(*sample), large_morning(folder)
    rows = [
        ("The first plan, and a later one", first, later, 1.5),
        ("The sample, and without remedies", later, usual(*sample, "--no-remedies"), 1.5),
        ("650 trucks, and without remedies", usual(*large), usual(*large, "--no-remedies"), 2),
    ]
    table = pd.DataFrame(rows, columns=["", "Seconds", "Against", "Target"])
    table["Ratio"] = table.Seconds / table.Against
    print(markdown(table))
    return bool((table.Ratio <= table.Target).all())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(not main(Path(name)))
