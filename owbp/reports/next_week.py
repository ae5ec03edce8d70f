"""Next week's crew as sentences and tables."""

import datetime as dt
from collections.abc import Sequence
from typing import Literal, NamedTuple

import pandas as pd

from owbp.clock import WEEKDAYS, date_text
from owbp.forecast import days_of
from owbp.notes import Rank, Topic, about, aside, note
from owbp.orders import name_key, natural
from owbp.reports.staffing import shift_name
from owbp.reports.templating import rendered
from owbp.service import obstacles_text
from owbp.staffing import NextWeek, TriedDay
from owbp.words import count, listing, money, on_time_share, paid_hours

STALE_DAYS = 21  # from the history's end to the week's start
FEW_DAYS = 4  # of a weekday


class Row(NamedTuple):
    """A line of the table. It has a cell per day, and a last one for the week."""

    kind: Literal["shift", "zone", "total"]
    label: str
    cells: Sequence[float | str | None]


def short_date(date: dt.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def title(week: NextWeek) -> str:
    return f"The crew for the week of {date_text(week.usual.monday)}"


def hours(week: NextWeek) -> float:
    return sum(day.pay.hours for day in week.days)


def _costs(week: NextWeek) -> list[float]:
    """Per day. It is empty unless every day's is known."""
    costs = [cost for day in week.days if (cost := day.pay.cost) is not None]
    return costs if len(costs) == len(week.days) else []


def answer(week: NextWeek) -> str:
    """Pickers on shifts of other lengths do not compare, and are then left out."""
    heads, costs = [int(day.heads.sum()) for day in week.days], _costs(week)
    total = paid_hours(hours(week))
    total += f" and {money(sum(costs), week.settings.currency)}" * bool(costs)
    takes = f"{total} in all"
    if len({tuple(day.crews.hours) for day in week.days}) == 1:
        most = count(max(heads), "picker")
        takes = f"{most if min(heads) == max(heads) else f'{min(heads)} to {most}'} a day: {takes}"
    if any(day.found.ceiling < week.target / 100 for day in week.days):
        return f"Next week takes {takes}. That gets {on_time_share(week.on_time)} away on time."
    return f"For {week.target:g}% of trucks on time, next week takes {takes}."


def basis(week: NextWeek) -> str:
    """What the crew allows for."""
    usual, settings, change = week.usual, week.settings, week.usual.volume.likely - 1
    said = [
        "The crew was tried on the last weeks' orders, at a volume and a pace that vary.",
        "Lines are picked ahead of their cut-offs." * usual.picks_ahead,
        f"Volume has {'risen' if change > 0 else 'fallen'}, so the week has {abs(change):.0%}"
        f" {'more' if change > 0 else 'fewer'} lines than the history's mean." * bool(change),
        f"Your uplift of {week.wishes.uplift:+.0%} is on top." * bool(week.wishes.uplift),
        f"It includes stand-ins for {settings.absence:g}% absence." * bool(settings.absence),
        "Floaters are counted in the zones." * bool(settings.floaters.pickers),
    ]
    return " ".join(filter(None, said))


def warnings(week: NextWeek) -> list[str]:
    history, monday, found = week.usual.history, week.usual.monday, _obstacles(week)
    last = history.counted[-1].date
    if (monday - last).days > STALE_DAYS:
        weeks = count((monday - last).days // 7, "week")
        text = f"The history ends on {date_text(last)}, {weeks} before next week. What has changed"
        found += about(Topic.HISTORY, [f"{text} since is not in these figures."])
    if week.closed:
        dates = listing(map(date_text, week.closed))
        rush = "Raise the uplift if their orders come on the other days."
        found.append(aside(f"Closed, and so without a crew: {dates}. {rush}"))
    if odd := [f"{date_text(day.date)} ({count(day.lines, 'line')})" for day in week.usual.odd]:
        found.append(aside(f"Left out, as far from that weekday's usual size: {listing(odd, 4)}."))
    shown = {day.date.weekday() for day in week.weekdays}
    if once := sorted({day.date.weekday() for day in history.on_timetable(monday).counted} - shown):
        names = listing(WEEKDAYS[weekday] for weekday in once)
        found.append(f"Left out, since the history has only one: {names}.")
    if few := [WEEKDAYS[day.date.weekday()] for day in week.days if day.typical.days < FEW_DAYS]:
        found.append(f"It is a rough guess with under {FEW_DAYS} of a weekday: {listing(few)}.")
    for day in week.days:
        seen = days_of(history, day.date.weekday())[-1].date
        if (last - seen).days > STALE_DAYS:
            found.append(f"The last {seen:%A} with any trucks was {date_text(seen)}.")
    return [*found, *_gaps(week), *history.warnings]


def _obstacles(week: NextWeek) -> list[str]:
    """The trucks that no crew gets away, where they keep it from the target or make it dear."""
    worst = sorted((each for day in week.days for each in day.obstacles), key=lambda o: o.chance)
    trucks = sorted({each.truck: each for each in worst}.values(), key=lambda each: -each.chance)
    short = (day for day in week.days if day.found.ceiling < week.target / 100)
    if names := listing(WEEKDAYS[day.date.weekday()] for day in short):
        lead = f"No crew gets {week.target:g}% of trucks away on time on {names}. In the history:"
        return [note(f"{lead} {obstacles_text(trucks)}", Rank.URGENT)]
    lead = "Some trucks are late with any crew, so the rest take more pickers. In the history:"
    return [note(f"{lead} {obstacles_text(trucks)}", Rank.MINOR)] if trucks else []


def _gaps(week: NextWeek) -> list[str]:
    days: dict[str, list[str]] = {}
    for day in week.days:
        if spans := listing(day.gaps):
            days.setdefault(spans, []).append(WEEKDAYS[day.date.weekday()])
    places = "; ".join(f"{spans} on {listing(names)}" for spans, names in days.items())
    return [f"The crew has nobody on shift: {places}."] if days else []


def rows(week: NextWeek) -> list[Row]:
    """Where the weekdays have shifts of their own, each day's first ones share a block."""
    zones, table = {name_key(zone): zone for day in week.days for zone in day.crews.zones}, []
    for number in range(max(len(day.crews.shifts) for day in week.days)):
        shifts = [day.crews.shifts[number : number + 1] for day in week.days]
        names = [shift_name(*shift) if shift else None for shift in shifts]
        if len(set(names)) == 1:
            table.append(Row("shift", names[0] or "", []))
        else:
            table.append(Row("shift", f"Shift {number + 1}", [*names, None]))
        crews = [
            dict(zip(map(name_key, day.crews.zones), day.heads[:, number].tolist(), strict=True))
            if shift
            else {}
            for day, shift in zip(week.days, shifts, strict=True)
        ]
        table += [
            Row("zone", zone, [*(crew.get(name_key(zone)) for crew in crews), None])
            for zone in sorted(zones.values(), key=natural)
        ]
    return [*table, *_totals(week)]


def _totals(week: NextWeek) -> list[Row]:
    def added_up(label: str, values: Sequence[float]) -> Row:
        return Row("total", label, [*values, sum(values)])

    table = [Row("total", "Pickers", [*(int(day.heads.sum()) for day in week.days), None])]
    if any(stand_ins := [day.found.stand_ins for day in week.days]):
        table.append(Row("total", "Of those, for absence", [*stand_ins, None]))
    if any(rostered := [int(day.crews.roster.sum()) or None for day in week.days]):
        table.append(Row("total", "On your roster", [*rostered, None]))
    shares = [*(day.on_time for day in week.days), week.on_time]
    table.append(Row("total", "Trucks on time", list(map(on_time_share, shares))))
    table.append(added_up("Paid hours", [day.pay.hours for day in week.days]))
    if costs := _costs(week):
        currency = week.settings.currency
        table.append(added_up(f"Cost ({currency})" if currency else "Cost", [*map(round, costs)]))
    return [*table, added_up("Lines", [round(day.typical.lines) for day in week.days])]


def headers(week: NextWeek) -> list[str]:
    return [*(short_date(day.date) for day in week.days), "Week"]


def table_html(week: NextWeek) -> str:
    return rendered("week_crew", days=headers(week), rows=rows(week))


def crew_list(week: NextWeek) -> pd.DataFrame:
    """A row per date, shift and zone, to filter or to take into a rostering tool."""
    return pd.DataFrame(
        {
            "Date": day.date,
            "Weekday": WEEKDAYS[day.date.weekday()],
            "Shift": shift.name,
            "Starts": shift.start,
            "Ends": shift.end,
            "Zone": zone,
            "Pickers": pickers,
        }
        for day in week.days
        for shift, heads in zip(day.crews.shifts, day.heads.T.tolist(), strict=True)
        for zone, pickers in zip(day.crews.zones, heads, strict=True)
    )


def tried_share(days: Sequence[TriedDay]) -> float:
    return 1 - sum(day.late_trucks for day in days) / max(sum(day.trucks for day in days), 1)


def tried_text(days: Sequence[TriedDay]) -> str:
    return (
        f"On {count(len(days), 'day')} that it had not seen, such a crew would have got"
        f" {on_time_share(tried_share(days))} of trucks away on time. Each week's was worked out"
        " from the days before it, without an uplift."
    )


def tried_table(days: Sequence[TriedDay]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Day": f"{short_date(day.date)} {day.date.year}",
            "Lines expected": day.expected_lines,
            "Lines ordered": day.lines,
            "Paid hours": day.paid_hours,
            "Trucks on time": on_time_share(tried_share([day])),
        }
        for day in days
    )
