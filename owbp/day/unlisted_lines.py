"""Open lines that are on no checklist, and why."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from owbp.clock import Moments, date_of, date_text, day_number
from owbp.day.origin import Origin
from owbp.day.progress import shows_picks
from owbp.day.waves import UNDATED
from owbp.day.workday import Workday
from owbp.notes import Rank, note
from owbp.orders import name_key
from owbp.solver import Floats
from owbp.words import count, listing


class Unlisted(NamedTuple):
    text: str
    is_routine: bool = False  # nobody has to do anything about it


def unlisted(workday: Workday) -> list[Unlisted]:
    """At most one entry per reason."""
    origin = workday.origin
    found = [*_after_closing(workday), *map(Unlisted, row_limit_warning(origin))]
    if origin.faulty_rows:
        cut_off = (
            " The file ends in such a row, so it may be cut off, and orders may be missing. Lines"
            " that it no longer has stay as they were."
        )
        found.append(
            Unlisted(
                f"Left out for a fault, and on no checklist: {count(origin.faulty_rows, 'row')} of"
                " the export. Upload it on the Orders page to see which, and mend them in the"
                f" warehouse system.{cut_off * origin.breaks_off}"
            )
        )
    return [*found, *_of_other_days(workday)] if workday.day.date else found


class OtherDays(NamedTuple):
    earlier: Floats
    later: Floats


def lines_on_other_days(workday: Workday, listed: Moments) -> OtherDays:
    """Per truck: its lines that are for another day's lists, and not picked by the export.

    `listed` has the trucks' departures as the export gives them, without delays.
    """
    rows = workday.origin.elsewhere.dropna(subset="departure")
    own = pd.MultiIndex.from_arrays([workday.trucks.name.map(name_key), listed])
    is_earlier = rows.day < day_number(workday.day.date or UNDATED)

    def per_truck(rows: pd.DataFrame) -> Floats:
        lines = rows.groupby([rows.truck.map(name_key), "departure"]).lines.sum()
        return lines.reindex(own, fill_value=0.0).to_numpy()

    return OtherDays(per_truck(rows[is_earlier]), per_truck(rows[~is_earlier]))


def _after_closing(workday: Workday) -> Iterator[Unlisted]:
    sets = workday.sets.assign(lines=workday.progress.open)
    if len(sets := sets[sets.off_list & (sets.lines > 0)]):
        lines = _lines(sets.assign(truck=workday.trucks.name.to_numpy()[sets.truck]))
        yield Unlisted(
            f"On no checklist: {lines} that came after the day had closed. Give them a new"
            " departure in the warehouse system."
        )


def row_limit_warning(origin: Origin) -> list[str]:
    if not origin.capped_at:
        return []
    return [
        note(
            f"The export has exactly {count(origin.capped_at, 'row')}, so it may have stopped at a"
            " limit, and orders may be missing. Lines that it no longer has stay as they were."
            " Raise the limit in the warehouse system, if there is one.",
            Rank.URGENT,
        )
    ]


def _of_other_days(workday: Workday) -> Iterator[Unlisted]:
    assert workday.day.date
    others, today = workday.origin.elsewhere, day_number(workday.day.date)
    others = others.assign(leaves=others.leaves.fillna(others.day))  # older plans do not have it
    earlier, is_known = others[others.day < today], shows_picks(workday.settings)
    for is_to_leave, rows in earlier.groupby(earlier.leaves >= today):
        orders = listing(filter(None, rows.order.unique()), 5)
        which = f" (order {orders})" if orders else ""
        if not is_to_leave:
            yield Unlisted(
                f"{'Still open' if is_known else 'Perhaps still open'}, and on no checklist:"
                f" {_lines(rows)} that should have left on {_days(rows.leaves)}"
                f"{which}. To have them picked, give them a new departure in the warehouse system."
            )
        elif is_known:
            yield Unlisted(
                f"Still open, and on no checklist of today: {_lines(rows)} that were to be picked"
                f" on {_days(rows.day)}, for a departure on {_days(rows.leaves)}{which}. Pick them"
                " now, or give them a new departure in the warehouse system."
            )
        else:
            text = f"Not for today: {_lines(rows)}, due to be picked on {_days(rows.day)}."
            yield Unlisted(text, True)
    if len(later := others[others.day > today]):
        yield Unlisted(f"Not for today: {_lines(later)}, leaving on {_days(later.leaves)}.", True)


def _lines(rows: pd.DataFrame) -> str:
    return f"{count(rows.lines.sum(), 'line')} of {listing(rows.truck.unique(), 5)}"


def _days(numbers: pd.Series) -> str:
    days = [date_text(date_of(day)) for day in sorted(numbers.unique())]
    return listing(days) if len(days) < 3 else f"days from {days[0]} to {days[-1]}"
