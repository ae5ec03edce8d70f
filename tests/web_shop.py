"""A made-up web shop: six carriers, whose small orders come in from midnight on."""

import numpy as np

CARRIERS = {"Post": 16, "Parcels": 17, "Express": 17, "Lockers": 18, "Abroad": 18, "Night": 18}
SITE = {"day_start": "06:00", "day_end": "18:00"}


def web_shop(*, entry_times=True):
    """A carrier's cut-off is an hour before it leaves, at the hour given above.

    Each has 660 lines of a minute, so the three at 18:00 take 33 pickers in their only wave. The
    day's 3,960 minutes take 5.5 pickers for twelve hours.
    """
    rows = ["Order,Truck,Lines,Entered,Cut-off,Departure"]
    for carrier, leaves in CARRIERS.items():
        for number, minute in enumerate(np.linspace(0, 60 * (leaves - 1), 220, dtype=int)):
            entered = f"{minute // 60:02}:{minute % 60:02}" if entry_times else ""
            rows.append(f"{carrier}-{number},{carrier},3,{entered},{leaves - 1}:00,{leaves}:00")
    return "\n".join(rows).encode()
