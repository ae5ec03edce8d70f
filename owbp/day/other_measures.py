"""Numbers in the column of units that look like another measure, such as grams among cases."""

import numpy as np

from owbp.day.workday import Workday
from owbp.errors import Question
from owbp.orders import MOST_UNITS, PART, Orders
from owbp.solver import Floats
from owbp.words import count, duration

LONG_LINE, SHIFT = 15, 480  # minutes
STANDS_OUT = 50  # times the usual units
NOTICED = 0.05  # of the day's work


def ask_about_units(workday: Workday, orders: Orders) -> None:
    """Raise a `Question` if such numbers would make much of the day's work."""
    rows = workday.origin.rows
    if workday.goes_by_lines or workday.settings.file.most_units or "units" not in orders.headers:
        return
    paces, units = workday.paces_of(rows), rows.line_units.to_numpy()
    by_units = paces - workday.paces_of(rows.assign(line_units=0.0))
    if not _are_doubtful(units, by_units, rows.lines.to_numpy(), paces):
        return
    answers: dict[str, dict[str, object]] = {}
    if most := _divide(units):
        label = f"Numbers over {most:,} are another measure: such a line counts as one unit"
        answers[label] = {"file.most_units": most}
    answers["It is the wrong column: plan without units"] = {"columns.units": ""}
    answers["They are units, and take that long"] = {"file.most_units": MOST_UNITS}
    worst, minutes = by_units.argmax(), workday.minutes_of(rows)
    share = minutes[by_units > LONG_LINE].sum() / minutes.sum()
    raise Question(
        f"Column {orders.headers['units']} has {units[worst]:,.0f} units for a line in row"
        f" {rows.row.iloc[worst] % PART}, which would take {duration(paces[worst])}. Such lines are"
        f" {share:.0%} of the day's work. Are these units, or another measure such as grams?",
        answers,
    )


def outsized_units(workday: Workday) -> str:
    """A sentence on lines with many times the usual units, if they add much to the day."""
    rows = workday.origin.rows
    if workday.goes_by_lines or workday.settings.file.most_units or rows.line_units.isna().all():
        return ""
    odd = rows[rows.line_units >= max(STANDS_OUT * rows.line_units.median(), 100)]
    added = (workday.minutes_of(odd) - workday.minutes_of(odd.assign(line_units=1.0))).sum()
    if added < max(NOTICED * workday.minutes.sum(), 60):
        return ""
    return (
        f"The day has {duration(added)} of work from {count(len(odd), 'row')} with"
        f" {odd.line_units.min():,.0f} units a line or more, as in row {odd.row.iloc[0] % PART}. If"
        " those are grams or the like, set the most units of a line, under the file's formats."
    )


def _are_doubtful(units: Floats, by_units: Floats, lines: Floats, paces: Floats) -> bool:
    """Per line of each row, it has so many `units`, which take `by_units` of its `paces`."""
    if not (is_long := by_units > LONG_LINE).any():
        return False
    usual = np.median(units[~is_long]) if not is_long.all() else np.inf
    stand_out = np.median(units[is_long]) >= STANDS_OUT * max(usual, 1)
    are_all_long = np.average(by_units, weights=lines) > 3 * LONG_LINE
    minutes = lines * paces
    outweigh = minutes[is_long].sum() > max(minutes[~is_long].sum() / 2, SHIFT)
    return bool(by_units.max() > SHIFT or (outweigh and (stand_out or are_all_long)))


def _divide(units: Floats) -> int | None:
    """A number in the widest gap between the small and the large ones, if there is such a gap."""
    sizes = np.unique(units[units >= 1])
    steps = sizes[1:] / sizes[:-1] * (sizes[1:] > STANDS_OUT)
    if steps.max(initial=0) < 3:
        return None
    return int(np.ceil(np.sqrt(sizes[steps.argmax()] * sizes[steps.argmax() + 1])))
