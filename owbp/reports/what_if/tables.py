"""A what-if with the site's crew, as tables."""

import numpy as np
import pandas as pd

from owbp.advice import JudgedDays, Verdict, WhatIf
from owbp.orders import natural

CLOCKS = ["Cut-off", "New cut-off", "Departure", "New departure"]
NOTICEABLE = 0.01  # by which a truck's chance of being late must change, to be listed


def times_table(days: JudgedDays, what_if: WhatIf) -> pd.DataFrame:
    """The trucks with new times, by name. Columns that say nothing are left out."""
    rows = [
        {
            "Truck": truck.label,
            "Cut-off": truck.clock(truck.cutoff) if truck.is_written else "",
            "New cut-off": truck.clock(cutoff) if cutoff != truck.cutoff else "",
            "For lines": f"{lines:,.0f}" if (lines := what_if.times_of(truck.label).lines) else "",
            "Departure": truck.clock(truck.departure),
            "New departure": truck.clock(departure) if departure != truck.departure else "",
        }
        for truck, cutoff, departure in sorted(
            days.moved_by(what_if), key=lambda each: natural(each[0].label)
        )
    ]
    table = pd.DataFrame(rows)
    return table.loc[:, (table != "").any()]


def late_table(verdict: Verdict) -> pd.DataFrame:
    """The trucks whose chance of being late changes, the worst hit first."""
    trucks, route = verdict.days.trucks, verdict.what_if.route
    now, then = verdict.standard.now.chances, verdict.then.chances
    table = pd.DataFrame(
        {
            "Truck": [*trucks, route.name if route else ""],
            "Late as it is (%)": 100 * now,
            "With the change (%)": 100 * then,
        }
    )
    is_listed = (abs(then - now) >= NOTICEABLE) & (verdict.then.trucks > 0)
    worst_first = np.argsort(now - then, kind="stable")
    return table.iloc[worst_first[is_listed[worst_first]]]


def missed_table(verdict: Verdict) -> pd.DataFrame:
    columns = ["Truck", "Lines after the new cut-off", "Of all its lines", "Share (%)"]
    return pd.DataFrame([(*each, 100 * each.share) for each in verdict.missed], columns=columns)
