"""A change of the settings, in a few words."""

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
    named = {
        **dict.fromkeys(["day_start", "day_end"], hours if new.day_start else "proposed hours"),
        "docks": count(new.docks, "dock") if new.docks else "no limit on docks",
        "breaks": _breaks(old, new),
        "minutes_per_line": _paces(old, new),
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


def _paces(old: Settings, new: Settings) -> str:
    before, after = old.minutes_per_line, new.minutes_per_line
    zones = [zone for zone in after | before if before.get(zone) != after.get(zone)]
    return listing((f"{60 / after.get(zone, 1):.4g} lines an hour in {zone}" for zone in zones), 3)
