"""How often exports usually come, and what follows when they do not."""

import statistics
from itertools import pairwise

from owbp.clock import HOUR
from owbp.store.exports import Export, Record
from owbp.store.plans import Published
from owbp.words import duration

UNKNOWN_GAP = HOUR / 2
SLACK = 300


def _usual_gap(records: list[Record]) -> float | None:
    arrivals = sorted({record.arrived for record in records if not record.report.by_hand})[-9:]
    gaps = [later - earlier for earlier, later in pairwise(arrivals) if later - earlier >= 60]
    return statistics.median(gaps) if len(gaps) >= 2 else None


def _patience(records: list[Record]) -> float:
    return 2 * (_usual_gap(records) or UNKNOWN_GAP) + SLACK


def vouched_for(export: Export, earlier: list[Record]) -> float | None:
    """Until when a repeated export shows that nothing has changed, if it does.

    In a quiet hour a system writes the same file again and again. A single copy proves nothing, so
    each file in such a row only vouches for the time of the one before it.
    """
    last_taken = max(n for n, record in enumerate(earlier) if record.outcome == "taken")
    row = earlier[last_taken:]
    times = [*(record.written for record in row), export.written]
    if any(record.digest != export.digest for record in row) or None in times:
        return None
    written = sorted({time for time in times if time})
    unbroken = all(b - a <= _patience(earlier) for a, b in pairwise(written))
    return min(written[-2], export.arrived) if unbroken and len(written) > 2 else None


def silence_warning(
    published: Published, records: list[Record], now: float, *, expected: bool
) -> str | None:
    """While the day runs. Exports are `expected` if there is an inbox, or if they had a rhythm."""
    entry, gap = published.entry, _usual_gap(records)
    if entry.opens <= now and published.is_misdated(published.moment(now)):
        return (
            f"The newest export is dated {published.clock(published.last_export.taken_at)}, which"
            " is still to come. Check the clock. The next export with a new order or pick mends it."
        )
    held = [record.arrived for record in records if record.outcome in ("held", "question")]
    last = max([published.last_export.taken_at, *held])
    if not (entry.opens <= now < entry.closes and (gap or expected)):
        return None
    if now - max(last, entry.opens - _patience(records) / 2) <= _patience(records):
        return None
    usually = f", though one usually comes every {duration(gap / 60)}" if gap else ""
    return (
        f"No new export since {published.clock(last)}{usually}. Newer orders and picks are missing"
        " here. Check the warehouse system's export."
    )
