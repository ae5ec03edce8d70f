"""A change of the settings, in a few words."""

from collections.abc import Mapping

from owbp.clock import date_text
from owbp.reports.summary import GOALS
from owbp.settings import Settings
from owbp.words import count, listing

PICKING_AHEAD = {
    True: "picking ahead",
    False: "no picking ahead",
    None: "picking ahead only while orders are expected",
}


def tweak_text(old: Settings, new: Settings) -> str:
    """`18 docks`, or `Break at 12:00 for 45 minutes`. It is empty if nothing has changed."""
    hours = f"picking {new.day_start}–{new.day_end or new.day_start}"
    late_truck = "next" if new.late_orders_wait else "same"
    tops_up = new.columns.not_before and not old.columns.not_before
    named = {
        **dict.fromkeys(["day_start", "day_end"], hours if new.day_start else "proposed hours"),
        "docks": count(new.docks, "dock") if new.docks else "no limit on docks",
        "breaks": _breaks(old, new),
        "minutes_per_line": _paces(old, new),
        "hours_ahead": _hours_ahead(old, new),
        "closed": _closed(old, new),
        "timetable": "another timetable",
        "timetable_columns": "other columns for the timetable",
        "truck_groups": "other groups of trucks",
        "late_orders_wait": f"late orders for the {late_truck} truck",
        "columns": "top-ups for later rows" if tops_up else "other columns",
        "goal": GOALS[new.goal].lower(),
        "pick_ahead": PICKING_AHEAD[new.pick_ahead],
        "wave_minutes": f"waves of {new.wave_minutes} minutes",
        "split_above": (
            f"splitting above {new.split_above:g} minutes" if new.split_above else "no splitting"
        ),
    }
    changed = sorted(new.changes_from(old), key=lambda name: name not in named)
    others = "other settings" if named.keys() & changed else "new settings"
    text = listing(dict.fromkeys(named.get(name, others) for name in changed))
    return text[:1].upper() + text[1:]


def _breaks(old: Settings, new: Settings) -> str:
    added = [pause for pause in new.breaks if pause not in old.breaks]
    if added:
        return listing(f"a break of {pause.minutes:g} minutes at {pause.start}" for pause in added)
    return f"no break at {listing(pause.start for pause in old.breaks if pause not in new.breaks)}"


def _zones(before: Mapping[str, float], after: Mapping[str, float]) -> list[str]:
    return [zone for zone in {**after, **before} if before.get(zone) != after.get(zone)]


def _paces(old: Settings, new: Settings) -> str:
    paces, zones = new.minutes_per_line, _zones(old.minutes_per_line, new.minutes_per_line)
    return listing((f"{60 / paces.get(zone, 1):.4g} lines an hour in {zone}" for zone in zones), 3)


def _hours_ahead(old: Settings, new: Settings) -> str:
    limits = {zone: f"at most {hours:g} h" for zone, hours in new.hours_ahead.items()}
    zones = _zones(old.hours_ahead, new.hours_ahead)
    return listing((f"{zone} {limits.get(zone, 'any time')} before loading" for zone in zones), 3)


def _closed(old: Settings, new: Settings) -> str:
    added, removed = set(new.closed) - set(old.closed), set(old.closed) - set(new.closed)
    dates = listing(map(date_text, sorted(added or removed)), 3)
    return f"{'closed' if added else 'open'} on {dates}"
