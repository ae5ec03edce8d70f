"""Today's export and the history, together. A history that will not do only gives a note."""

import datetime as dt
import statistics
from dataclasses import replace

from owbp.clock import clock_of, date_text
from owbp.day import NO_HINTS, Hints, Workday, entered_before
from owbp.forecast.habits import Habits
from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay
from owbp.forecast.to_come import expect
from owbp.notes import Rank, Topic, about, note
from owbp.orders import name_key
from owbp.words import count, listing

UNUSUAL = 2.5  # times the usual lines
KNOWN = 0.2  # of today's trucks: a file that has fewer is of another site
STRAY = 0.02  # of the rows may have an entry time that cannot be right


def with_history(workday: Workday, history: History, hints: Hints = NO_HINTS) -> Workday:
    """The day with the lines that are expected after its export, which must have a `timing`."""
    assert workday.timing
    notes: list[str] = []
    date, as_of = workday.day.date, workday.timing.exported
    only_joined = bool(history.days) and all(day.live for day in history.days)
    if only_joined and not history.under(workday.settings).before(date or dt.date.max).is_enough:
        return workday
    if date:
        as_of = _not_before_the_orders(workday, as_of, notes)
        workday = replace(workday, timing=workday.timing._replace(exported=as_of))
    else:
        workday = entered_before(workday, as_of)
    if not date and history.counted:
        date = history.next_working_day()
        notes.append(f"The export has no date, so it was forecast as {date_text(date)}.")

    earlier = history.under(workday.settings).before(date or dt.date.max)
    notes += earlier.warnings
    earlier = earlier.on_timetable(date, workday)
    own = _without_doubtful_days(of_this_site(earlier, workday, notes), notes)
    notes += unusual_size(workday, own)
    if own.timed and date:
        return expect(workday.noting(*about(Topic.HISTORY, notes)), Habits.of(own, date), hints)
    if own.counted:
        notes.append(
            f"The history in {_files(own)} does not say when its lines were entered, so no more"
            " are expected. Export it with the time of entry."
        )
    elif history.days and not notes:
        notes.append(f"The history in {_files(history)} has no whole day before this one.")
    return workday.noting(*about(Topic.HISTORY, notes))


def unusual_size(workday: Workday, history: History) -> list[str]:
    """A day several times as large as any usual one is more often a misread file."""
    sizes = [day.lines for day in history.counted[-30:]]
    if len(sizes) < 3 or workday.ordered_lines < UNUSUAL * statistics.median(sizes):
        return []
    column = workday.origin.headers.get("lines")
    check = f"that column {column} counts lines, and " if column else ""
    return [
        note(
            f"This day has {count(workday.ordered_lines, 'line')}, and a usual one"
            f" {statistics.median(sizes):,.0f}. Check {check}that the export is of one day, once.",
            Rank.URGENT,
            Topic.FILE,
        )
    ]


def _without_doubtful_days(history: History, notes: list[str]) -> History:
    """With too few days to compare, a day is judged by its own cut-offs."""

    def ends_early(day: PastDay) -> bool:
        cutoffs = day.entries.groupby("truck", observed=True).cutoff.max()
        return day.counts is None and (cutoffs > day.seen_until + 2 * 3600).mean() > 0.5

    if len(history.timed) >= 3 or not (doubtful := list(filter(ends_early, history.timed))):
        return history
    notes += (
        f"The history in {day.source} is not used for {date_text(day.date)}: its orders end at"
        f" {clock_of(day.seen_until)}, hours before most cut-offs. Bring the whole day."
        for day in doubtful
    )
    return replace(history, days=tuple(day for day in history.days if day not in doubtful))


def _files(history: History) -> str:
    return listing(dict.fromkeys(day.source for day in history.days), 3)


def _not_before_the_orders(workday: Workday, as_of: float, notes: list[str]) -> float:
    """Lines that the export has already must not be expected as well."""
    entered = workday.origin.rows.entered
    if not (entered > as_of + 60).mean() > STRAY:
        return as_of
    last, day = entered.quantile(1 - STRAY / 4, interpolation="higher"), workday.day
    notes.append(
        f"The export has lines entered until {day.clock(last)}, so it cannot be from"
        f" {day.clock(as_of)}. More lines are expected only after {day.clock(last)}."
    )
    return last


def of_this_site(history: History, workday: Workday, notes: list[str]) -> History:
    """Without the files whose trucks or zones are not today's."""
    today = {
        "truck": set(map(name_key, workday.trucks.name)),
        "zone": set(map(name_key, workday.zones)),
    }
    listed = {name_key(run.truck) for run in workday.settings.timetable}
    names: dict[str, dict[str, set[str]]] = {}
    for day in history.days:
        for kind, seen in names.setdefault(day.source, {"truck": set(), "zone": set()}).items():
            seen.update(day.entries[kind].cat.categories)

    foreign = []
    for file, found in names.items():
        trucks, zones = (set(map(name_key, found[kind])) for kind in ("truck", "zone"))
        ours = today["truck"] | listed
        if len(ours) > 1 and len(trucks & ours) < KNOWN * min(len(ours), len(trucks)):
            kind = "truck"
        elif today["zone"] and not zones & today["zone"] and not workday.settings.zone_groups:
            kind = "zone"
        else:
            continue
        foreign.append(file)
        if len(foreign) <= 3:
            notes.append(
                f"The history in {file} is not used: its {kind}s"
                f" ({listing(sorted(found[kind]), 3)}) are not those of today. Check that it is"
                f" this site's, and its {kind} column."
            )
    if len(foreign) > 3:
        notes.append(f"For the same reason, {len(foreign) - 3} more files are not used.")
    days = tuple(day for day in history.days if day.source not in foreign)
    return replace(history, days=days) if foreign else history
