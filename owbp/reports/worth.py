"""What the proposed roster is worth against today's, on one page."""

import numpy as np
import pandas as pd

from owbp.clock import WEEKDAYS, date_text
from owbp.reports.printing import report_view
from owbp.reports.staffing import shift_name
from owbp.staffing import Roster, Worth
from owbp.words import count, listing, money, on_time_share, paid_hours

TITLE = "What the proposed roster is worth"


def verdict(worth: Worth) -> str:
    today, proposed, currency = worth.today, worth.proposed, worth.week.settings.currency

    def pay(hours: float, cost: float | None) -> str:
        return paid_hours(abs(hours), 1) if cost is None else money(abs(cost), currency)

    share = f"{on_time_share(proposed.on_time)} of trucks away on time"
    if today is None:
        takes = pay(proposed.hours, proposed.cost)
        return f"The proposed roster takes {takes} a year, and would have got {share}."
    hours = proposed.hours - today.hours
    cost = None if today.cost is None or proposed.cost is None else proposed.cost - today.cost
    more = round(hours if cost is None else cost)
    differs = f"{'costs' if more > 0 else 'saves'} {pay(hours, cost)} a year" + " more" * (more > 0)
    return (
        f"The proposed roster {differs if more else 'costs the same as ours'}. It would have got"
        f" {share}, against {on_time_share(today.on_time)} with today's."
    )


def _both(worth: Worth) -> dict[str, Roster]:
    return ({"Today's roster": worth.today} if worth.today else {}) | {"Proposed": worth.proposed}


def figures_table(worth: Worth) -> pd.DataFrame:
    def column(roster: Roster) -> dict[str, str]:
        cost = money(roster.cost or 0, worth.week.settings.currency)
        return {
            **({} if roster.cost is None else {"Cost a year": cost}),
            "Paid hours a year": f"{roster.hours:,.0f}",
            "Trucks on time": on_time_share(roster.on_time),
            f"Late, of {count(roster.trucks, 'truck')}": f"{roster.late_trucks:,.1f}",
        }

    table = pd.DataFrame({name: column(roster) for name, roster in _both(worth).items()})
    return table.reset_index(names="")


def crews_title(worth: Worth) -> str:
    return "Pickers, today → proposed" if worth.today else "Proposed pickers"


def crews_table(worth: Worth) -> pd.DataFrame:
    """A row per shift and zone, and a column per weekday: `4 → 5`, or the number if it stays."""
    cells: dict[tuple[str, str], dict[str, str]] = {}
    for weekday, pay in worth.proposed.pay.items():
        crews, before = pay.crews, worth.today.pay[weekday] if worth.today else pay
        old, new = (crews.by_shift(each.staff.pickers) for each in (before, pay))
        for shift, zone in np.ndindex(new.T.shape):
            heads = dict.fromkeys([old[zone, shift], new[zone, shift]])
            place = shift_name(crews.shifts[shift]), crews.zones[zone]
            cells.setdefault(place, {})[WEEKDAYS[weekday][:3]] = " → ".join(map(str, heads))
    rows = ({"Shift": shift, "Zone": zone, **days} for (shift, zone), days in cells.items())
    return pd.DataFrame(rows).fillna("")


def method(worth: Worth) -> str:
    week, dates = worth.week, worth.dates
    absence = f", with {week.settings.absence:g}% absence" * bool(week.settings.absence)
    odd = listing(date_text(day.date) for day in week.usual.odd if day.date in dates)
    but = f", except for {odd}, which Next week leaves out as odd" * bool(odd)
    return (
        f"The proposed roster is next week's crew for {week.target:g}% on time, without an uplift."
        " It is for next week's volume. Each roster worked the orders of"
        f" {count(len(dates), 'day')}, from {date_text(dates[0])} to {date_text(dates[-1])}, at a"
        f" pace that varies{absence}, with the most urgent work first. The proposed one was chosen"
        f" on those days{but}."
        f" A year has {count(worth.open_days, 'working day')}, without overtime,"
        " leave or the cost of a late truck."
    )


def worth_view(worth: Worth, *, made_up: bool = False) -> str:
    """A web page to print."""
    title = TITLE + ", from a made-up history" * made_up
    tables = {"In figures": figures_table(worth), crews_title(worth): crews_table(worth)}
    return report_view(title, [verdict(worth), method(worth)], tables)
