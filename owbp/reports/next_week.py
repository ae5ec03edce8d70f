"""Next week's crew as sentences and tables."""

import datetime as dt
from collections.abc import Callable, Sequence
from html import escape
from typing import Literal, NamedTuple

import pandas as pd

from owbp.clock import WEEKDAYS, date_text
from owbp.forecast import days_of
from owbp.notes import Topic, about, aside
from owbp.orders import name_key, natural
from owbp.reports.staffing import FLOATERS, shift_name
from owbp.staffing import UNFORESEEN, Crew, DayCrew, NextWeek, TriedDay
from owbp.words import count, listing, money, paid_hours

STALE_DAYS = 21  # from the history's end to the week's start
FEW_DAYS = 4  # of a weekday


class Pair(NamedTuple):
    likely: float
    safe: float


class Row(NamedTuple):
    """A line of the table. It has a cell per day, and a last one for the week."""

    kind: Literal["shift", "zone", "total"]
    label: str
    cells: Sequence[Pair | str | None]


def short_date(date: dt.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def title(week: NextWeek) -> str:
    return f"The crew for the week of {date_text(week.monday)}"


def _pairs(week: NextWeek, figure: Callable[[DayCrew, Crew], float]) -> list[Pair]:
    return [Pair(figure(day, day.likely), figure(day, day.safe)) for day in week.days]


def _with_sum(pairs: list[Pair]) -> list[Pair]:
    return [*pairs, Pair(*map(sum, zip(*pairs, strict=True)))]


def _heads(week: NextWeek) -> list[Pair]:
    return _pairs(week, lambda _, crew: int(crew.heads.sum()))


def _hours(week: NextWeek) -> list[Pair]:
    return _with_sum(_pairs(week, DayCrew.paid_hours))


def _costs(week: NextWeek) -> list[Pair] | None:
    """None unless every day's is known."""
    if any(day.crews.rates is None for day in week.days):
        return None
    return _with_sum(_pairs(week, lambda day, crew: day.cost(crew) or 0))


def answer(week: NextWeek) -> tuple[str, str]:
    """What is likely, and what is safe. Pickers on shifts of other lengths do not compare."""
    costs, parts = _costs(week), []
    has_the_same_shifts = len({tuple(day.crews.hours) for day in week.days}) == 1
    for level, heads in enumerate(zip(*_heads(week), strict=True)):
        most = count(max(heads), "picker")
        pickers = most if min(heads) == max(heads) else f"{min(heads)} to {most}"
        cost = f" and {money(costs[-1][level], week.history.settings.currency)}" if costs else ""
        total = f"{paid_hours(_hours(week)[-1][level])}{cost} in all"
        parts.append(f"{pickers} a day: {total}" if has_the_same_shifts else total)
    return f"Next week will likely take {parts[0]}.", f"To be safe, have {parts[1]}."


def waiting_text(week: NextWeek) -> str:
    """Where the crews pick ahead: what it would take if they did not."""
    if not week.picks_ahead:
        return ""
    hours = paid_hours(sum(day.plan.paid_hours for day in week.days))
    return (
        "That is with lines picked ahead of their cut-offs. Waiting for each cut-off would likely"
        f" take {hours}."
    )


def what_if_text(week: NextWeek, hours: float, days: int) -> str:
    """Why What-if starts from other `hours` a week, if it does."""
    if round(hours) == round(_hours(week)[-1].likely):
        return ""
    return (
        f"What-if starts from {paid_hours(hours)} a week. It gives each of the last {days} days"
        " just the pickers that it needed; next week's orders are not known yet."
    )


def meanings(week: NextWeek) -> dict[str, str]:
    change = week.volume.likely - 1
    growth = (
        f" Volume has {'risen' if change > 0 else 'fallen'}, so it has {abs(change):.0%}"
        f" {'more' if change > 0 else 'fewer'} lines than the history's mean."
    )
    likely = (
        "enough on half of that weekday's days in the whole history, picking ahead of the cut-offs."
        f" It allows for {UNFORESEEN - 1:.0%} more work, since a day's orders are not known ahead."
        if week.picks_ahead
        else "the fewest paid hours for that weekday's typical day. It leaves no room:"
        " some zone needs more on about half of the real days, and on most if there are several"
        " shifts."
    )
    return {
        "Likely": likely + (growth if change else ""),
        "Safe": "meant to be enough in every zone on 9 days of 10. It is the likely crew, plus"
        " those who are needed when the day is busy or its orders fall badly.",
        "Enough": "every truck's lines are picked in time"
        f"{'' if week.picks_ahead else ', after its cut-off'}, at the pace in Settings and with"
        " nobody absent. Holidays and promotions are not known.",
    }


def warnings(week: NextWeek) -> list[str]:
    history, found = week.history, list[str]()
    last = history.counted[-1].date
    if (week.monday - last).days > STALE_DAYS:
        weeks = count((week.monday - last).days // 7, "week")
        text = f"The history ends on {date_text(last)}, {weeks} before next week. What has changed"
        found += about(Topic.HISTORY, [f"{text} since is not in these figures."])
    if week.closed:
        dates = listing(map(date_text, week.closed))
        found.append(aside(f"Closed, and so without a crew: {dates}."))
    shown = {day.date.weekday() for day in week.usual}
    if once := sorted(
        {day.date.weekday() for day in history.on_timetable(week.monday).counted} - shown
    ):
        names = listing(WEEKDAYS[weekday] for weekday in once)
        found.append(f"Left out, since the history has only one: {names}.")
    if few := [WEEKDAYS[day.date.weekday()] for day in week.days if day.typical.days < FEW_DAYS]:
        found.append(f"Safe is a rough guess with under {FEW_DAYS} of a weekday: {listing(few)}.")
    for day in week.days:
        seen = days_of(history, day.date.weekday())[-1].date
        if (last - seen).days > STALE_DAYS:
            found.append(f"The last {seen:%A} with any trucks was {date_text(seen)}.")
    found += _by_hours(
        week,
        lambda day: [day.crews.day.span(wave) for wave in day.called_in],
        "Some work can only be picked when no shift is there, so pickers are counted for that time",
    )
    found += _by_hours(
        week,
        lambda day: [day.crews.day.span(wave) for wave in day.impossible],
        "Some work can only be picked during a break. No crew is enough for that, so Safe leaves"
        " it out",
    )
    found += _by_hours(
        week, lambda day: day.gaps(day.likely), "The likely crew has nobody on shift"
    )
    return [*found, *history.warnings]


def _by_hours(week: NextWeek, spans: Callable[[DayCrew], Sequence[str]], what: str) -> list[str]:
    """A sentence that names the hours and their weekdays, if there are any."""
    days: dict[str, list[str]] = {}
    for day in week.days:
        if hours := listing(spans(day)):
            days.setdefault(hours, []).append(WEEKDAYS[day.date.weekday()])
    places = "; ".join(f"{hours} on {listing(names)}" for hours, names in days.items())
    return [f"{what}: {places}."] if days else []


def _places(day: DayCrew) -> list[dict[str, Pair]]:
    """Per shift, the pickers of each zone, and its floaters if the day has any."""
    crews = day.crews
    likely, safe = (crews.by_shift(crew.pickers).T.tolist() for crew in (day.likely, day.safe))
    places = [
        {zone: Pair(*pair) for zone, *pair in zip(crews.zones, few, many, strict=True)}
        for few, many in zip(likely, safe, strict=True)
    ]
    if day.likely.floaters.any():
        for place, heads in zip(places, crews.by_shift(day.likely.floaters).tolist(), strict=True):
            place[f"{FLOATERS}, any zone"] = Pair(heads, heads)
    return places


def rows(week: NextWeek) -> list[Row]:
    """Where the weekdays have shifts of their own, each day's first ones share a block."""
    places, table = [_places(day) for day in week.days], []
    zones = {name_key(zone): zone for day in week.days for zone in day.crews.zones}
    labels = {name_key(zone): zone for zone in sorted(zones.values(), key=natural)}
    labels |= {name_key(label): label for day in places for label in day[0]}
    for number in range(max(map(len, places))):
        shifts = [day.crews.shifts[number : number + 1] for day in week.days]
        names = [shift_name(*shift) if shift else None for shift in shifts]
        if len(set(names)) == 1:
            table.append(Row("shift", names[0] or "", []))
        else:
            table.append(Row("shift", f"Shift {number + 1}", [*names, None]))
        crews = [
            {name_key(label): pair for label, pair in day[number].items()} if shift else {}
            for day, shift in zip(places, shifts, strict=True)
        ]
        table += [
            Row("zone", label, [*(crew.get(key) for crew in crews), None])
            for key, label in labels.items()
        ]
    return [*table, *_totals(week)]


def _totals(week: NextWeek) -> list[Row]:
    table = [Row("total", "Pickers", [*_heads(week), None])]
    if any(rostered := [int(day.crews.roster.sum()) for day in week.days]):
        cells = [f"{heads:,}" if heads else None for heads in rostered]
        table.append(Row("total", "On your roster", [*cells, None]))
    table.append(Row("total", "Paid hours", _hours(week)))
    if costs := _costs(week):
        currency = week.history.settings.currency
        whole = [Pair(*map(round, pair)) for pair in costs]
        table.append(Row("total", f"Cost ({currency})" if currency else "Cost", whole))
    lines = [Pair(round(day.typical.lines), round(day.safe_lines)) for day in week.days]
    return [*table, Row("total", "Lines", _with_sum(lines))]


def headers(week: NextWeek) -> list[str]:
    return [*(short_date(day.date) for day in week.days), "Week"]


def table_html(week: NextWeek) -> str:
    def cell(value: Pair | str | None) -> str:
        if isinstance(value, Pair):
            likely, safe = (f"{x:,.1f}".removesuffix(".0") for x in value)
            return f'<td class="first">{likely}</td><td>{safe}</td>'
        return f'<td colspan="2">{escape(value or "")}</td>'

    days = headers(week)
    body = "".join(
        f'<tr class="{row.kind}"><th colspan="{1 if row.cells else 1 + 2 * len(days)}">'
        f"{escape(row.label)}</th>{''.join(map(cell, row.cells))}</tr>"
        for row in rows(week)
    )
    dates = "".join(f'<th colspan="2">{day}</th>' for day in days)
    levels = '<th class="first">Likely</th><th>Safe</th>' * len(days)
    return (
        f'<div class="week-crew"><table><thead><tr><td></td>{dates}</tr>'
        f"<tr><td></td>{levels}</tr></thead><tbody>{body}</tbody></table></div>"
    )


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
            "Likely": pair.likely,
            "Safe": pair.safe,
        }
        for day in week.days
        for shift, place in zip(day.crews.shifts, _places(day), strict=True)
        for zone, pair in place.items()
    )


def tried_text(days: Sequence[TriedDay]) -> str:
    safe = sum(day.safe_was_enough for day in days)
    likely = sum(day.likely_was_enough for day in days)
    return (
        f"Of {count(len(days), 'day')} that it had not seen, the safe crew was enough on {safe} and"
        f" the likely crew on {likely}. Each week's crews were worked out from the days before it."
    )


def tried_table(days: Sequence[TriedDay]) -> pd.DataFrame:
    def outcome(hours: float, enough: bool) -> str:
        return f"{paid_hours(hours)}: {'enough' if enough else 'too few'}"

    return pd.DataFrame(
        {
            "Day": f"{short_date(day.date)} {day.date.year}",
            "Lines expected": day.expected_lines,
            "Lines ordered": day.lines,
            "Likely": outcome(day.likely_hours, day.likely_was_enough),
            "Safe": outcome(day.safe_hours, day.safe_was_enough),
        }
        for day in days
    )
