"""Paces measured from made-up histories whose true paces are known: `python -m benchmarks.pace`.

The fit was tuned on the sites with seeds below 2000, and these are others.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.markdown import markdown
from benchmarks.measure import measure
from benchmarks.timed_sites import KINDS_OF_ORDER, TimedSite
from owbp import Settings
from owbp.forecast import Measured, measured, read_history
from owbp.intake import File
from owbp.resources import CORES

SEEDS, THREE_WEEKS = range(2000, 2020), range(15)
WITHIN = 10  # percent
LINES, SECONDS, MEGABYTES = 135_000, 10, 600


def measured_from(export: File, settings: Settings) -> Measured:
    return measured(read_history([("history.csv", export)], settings))


def errors(seed: int) -> list[dict[str, float]]:
    """Per zone: by how many percent each kind of order is off, and the variation in points."""
    site, rows = TimedSite.drawn(seed), []
    found = measured_from(site.export(THREE_WEEKS), site.settings())
    spreads = {"day": site.day_spread, "order": site.order_spread}
    off = {
        f"Variation per {name}": 100 * (found.variation.get(name, np.inf) - n)
        for name, n in spreads.items()
    }
    for zone in found.zones:
        pace, true = zone.pace or (np.inf,) * 3, site.paces[zone.name]
        shares = {
            f"A {kind} order": np.dot(pace, (1, *size)) / np.dot(true, (1, *size))
            for kind, size in KINDS_OF_ORDER.items()
        }
        rows.append({name: 100 * (share - 1) for name, share in shares.items()} | off)
    return rows


def zones_told(path: Path, settings: Settings) -> int:
    return len(measured_from(path, settings).told)


def is_quick() -> bool:
    site = TimedSite(
        {"A": (1.5, 0.4, 0.05), "B": (1, 0.6, 0), "C": (2, 0.3, 0.08)},
        pickers=10,
        stamps_lines=True,
    )
    with tempfile.TemporaryDirectory() as scratch:
        lines = site.export(range(20)).splitlines(keepends=True)
        assert len(lines) > LINES
        (path := Path(scratch, "history.csv")).write_bytes(b"".join(lines[: LINES + 1]))
        cost = measure(zones_told, path, site.settings())
    print(f"{LINES:,} lines: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    return (
        cost.result == len(site.paces) and cost.seconds <= SECONDS and cost.megabytes <= MEGABYTES
    )


def main() -> bool:
    is_fast = is_quick()
    with ProcessPoolExecutor(CORES) as pool:
        off = pd.DataFrame([row for rows in pool.map(errors, SEEDS) for row in rows])
    table = {"Mean": off.mean(), "Mean size": off.abs().mean(), "Largest": off.abs().max()}
    print(markdown(pd.DataFrame(table).rename_axis("Error").reset_index()))
    is_within = (off.filter(like="A ").abs() <= WITHIN).all(axis=1)
    print(f"All three orders are within {WITHIN}% in {is_within.sum()} of {len(off)} zones.")
    return bool(is_fast and is_within.all())


if __name__ == "__main__":
    sys.exit(not main())
