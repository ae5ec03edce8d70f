"""Edits to the settings, in the floor's words. Each is named by its new value."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from owbp.clock import date_text
from owbp.day import PACE_TABLES, Paces
from owbp.orders import MOST_UNITS
from owbp.reports.pace import pace_text
from owbp.reports.summary import GOALS, SEARCHES
from owbp.settings import Break, Edit, Keep, Rule, Run, Settings, Shift, day_numbers, edits
from owbp.weekdays import days_text
from owbp.words import count, listing

ROSTER = "shifts", "pickers"
MOST_CELLS = 3  # of a roster, that are said one by one
# Per setting: the words for a value, and those for none, 0 or no.
PLAIN: dict[str, tuple[str | Callable[[Any], str], str]] = {
    "day_start": ("picking from {}", "a proposed start of the day"),
    "day_end": ("picking until {}", "no fixed end of the day"),
    "working_days": (lambda days: f"working days {_days(days)}", "every day a working day"),
    "wave_minutes": ("waves of {} minutes", ""),
    "loading_minutes": ("{} minutes for loading", "no loading time"),
    "docks": (lambda docks: count(docks, "dock"), "no limit on docks"),
    "release_share": ("picking once {:.0%} is ordered", "picking once all is ordered"),
    "time_zone": ("time zone {}", "no time zone"),
    "goal": (lambda goal: GOALS[goal].lower(), ""),
    "method": (lambda method: f"search: {SEARCHES[method].lower()}", ""),
    "seed": ("variant {} of the plan", "variant 0 of the plan"),
    "split_above": ("splitting above {:g} minutes", "no splitting"),
    "pick_ahead": ("picking ahead", "no picking ahead"),
    "extra_visit_minutes": ("{:g} minutes for an extra visit", "no time for an extra visit"),
    "hourly_cost": ("an hourly cost of {:g}", "no hourly cost"),
    "currency": ("costs in {}", "no currency"),
    "on_time": ("a target of {:g}% on time", "no target for trucks on time"),
    "absence": ("{:g}% absence", "no absence"),
    "balance_to_roster": ("work shared by crew size", "work not shared by crew size"),
    "fit_to_roster": ("our crew", "no fixed crew"),
    "late_orders_wait": ("late orders for the next truck", "late orders for the same truck"),
    "floaters.pickers": (lambda most: f"up to {count(most, 'floater')}", "no floaters"),
    "floaters.zones": (lambda zones: f"floaters in {listing(zones)}", "floaters in all zones"),
    "floaters.pace": ("floaters at {:.0%} of the pace", ""),
    "floaters.change_minutes": ("{:g} minutes to change zone", "no time to change zone"),
    "shift_rules.shortest_hours": ("proposed shifts of at least {:g} hours", ""),
    "shift_rules.longest_hours": ("proposed shifts of at most {:g} hours", ""),
    "shift_rules.most_shifts": (lambda most: f"at most {count(most, 'proposed shift')}", ""),
    "shift_rules.allow_gaps": ("gaps between proposed shifts", "no gaps between proposed shifts"),
    "shift_rules.breaks": ("other breaks for proposed shifts", "no breaks for proposed shifts"),
    "release.columns": (lambda heads: f"a release list with {listing(heads.values(), 9)}", ""),
    "release.separator": ('a release list separated by "{}"', ""),
    "release.time_format": ("another way to write the release list's times", ""),
    "release.time_zone": ("release times in {}", "release times in the site's time zone"),
    "release.encoding": ("a release list in {}", ""),
    "release.guard_formulas": ("a release list without formulas", "an unguarded release list"),
    "file.sheet": ("orders from sheet {}", "no fixed sheet"),
    "file.sheets": (lambda names: f"orders from sheets {listing(names)}", "no fixed sheets"),
    "file.encoding": ("exports in {}", "the encoding as in the file"),
    "file.decimal_mark": ('"{}" before decimals', "decimals as in the file"),
    "file.bin_part": ("zones from part {} of the bin code", "no fixed part of the bin code"),
    "file.bin_characters": ("zones from {} characters of the bin code", "whole bin code parts"),
    "file.first_stop": ("a tour leaving at its first stop", "each time a departure of its own"),
    "file.time_zone": ("exports in the time of {}", "exports in the site's time"),
    "file.not_weekdays": (lambda heads: f"no weekdays in {listing(heads)}", "weekdays anywhere"),
    "file.weekday_names": (lambda names: f"weekdays called {listing(names)}", "usual weekdays"),
    "file.picked_values": (lambda values: f"{_values(values)} for picked", "no value for picked"),
    "file.open_values": (lambda values: f"{_values(values)} for open", "no value for open"),
    "file.ordered_units": ("units ordered from column {}", "no column of units ordered"),
    "file.most_units": (
        lambda most: (
            f"over {most:,} units on a line counted as one"
            if most < MOST_UNITS
            else "all units as they are"
        ),
        "a question where units stand out",
    ),
    "variation.day": ("a pace that varies by {:.0%} a day", "the same pace every day"),
    "variation.order": ("a pace that varies by {:.0%} an order", "the same pace for every order"),
    "file.open_lines_only": ("exports with open work only", "exports with picked lines too"),
}
# Per question about a file: its subject, and the words for yes and for no.
ANSWERS = {
    "day_first": ("dates", "with the day first", "with the month first"),
    "decimal_hours": ("times like 14.50", "as half past two", "as ten to three"),
    "twelve_hour_clock": ("departures before opening", "as PM", "as 24-hour times"),
    "fill_down": ("rows without a truck", "for the one above", "as faulty"),
    "hidden_rows": ("hidden rows", "counted", "left out"),
    "duplicates": ("rows in two exports", "counted twice", "counted once"),
    "weekday_of_shift": ("a night's trucks", "on the weekday before", "on their own weekday"),
}
COLUMNS = {
    "cutoff": "cut-off",
    "entered": "entry time",
    "day": "working day",
    "order": "order number",
    "order_count": "number of orders",
    "bin": "bin code",
    "zones": "lines per zone",
    "picked": "what is picked",
    "not_before": "top-up times",
    "since": "first date",
    "until": "last date",
    "key": "link to the orders",
}


def edits_text(old: Settings, new: Settings, most: int = 8) -> str:
    """`18 docks and 120 lines an hour in A`. It is empty if nothing differs."""
    return listing(phrases(edits(old, new), new), most)


def phrases(
    changed: Iterable[Edit], after: Settings | None = None, *, in_full: bool = False
) -> list[str]:
    """Where the settings `after` them count orders or units, a zone's pace is said as a whole."""
    changed, paces = list(changed), Paces(after or Settings())
    whole = [edit for edit in changed if edit.place[0] in PACE_TABLES and paces.counted]
    zones = list(dict.fromkeys(str(edit.place[1]) for edit in whole))
    said = [f"{pace_text(paces.entered(zone))} in {zone}" for zone in zones]
    if len(zones) > 1 and not in_full:
        said = [f"other paces in {', '.join(zones)}"]
    rosters = [edit for edit in changed if edit.place[:1] + edit.place[2:3] == ROSTER]
    if len(rosters) > MOST_CELLS and not in_full:
        names = dict.fromkeys(edit.place[1][0] for edit in rosters)
        said, whole = [*said, f"another roster on {listing(names)}"], whole + rosters
    return list(dict.fromkeys([*said, *(_phrase(edit) for edit in changed if edit not in whole)]))


def undone(changed: Iterable[Edit]) -> list[Edit]:
    """The edits that lead back, whose phrases say how things were before."""
    return [Edit(edit.place, edit.after, edit.before) for edit in changed]


def _phrase(edit: Edit) -> str:
    value = edit.after
    match edit.place:
        case ("pick_ahead",) if value is None:
            return "picking ahead only while orders are expected"
        case ("breaks",):
            return _breaks(edit.before, value)
        case ("closed", date):
            return f"{'closed' if value else 'open'} on {date_text(date)}"
        case ("minutes_per_line", zone) if value != 0:
            return f"{60 / value:.4g} lines an hour in {zone}" if value else f"no pace for {zone}"
        case ("minutes_per_order" | "minutes_per_line" | "minutes_per_unit" as table, zone):
            return f"{f'{value:g} minutes' if value else 'no time'} per {table[12:]} in {zone}"
        case ("performance", zone):
            return f"a performance of {value or 100:g}% in {zone}"
        case ("hours_ahead", zone):
            return f"{zone} {f'at most {value:g} h' if value else 'any time'} before loading"
        case ("timetable", _):
            return _runs(value) if value else f"{edit.before[0].truck} not in the timetable"
        case ("shifts",):
            return f"shifts {listing(map(_shift, value))}" if value else "no shifts"
        case ("shifts", (name, days), *within):
            return f"{_of_a_shift(edit, *within)} on shift {name} {_days(days)}".rstrip()
        case ("columns" | "timetable_columns" as table, role):
            return "the timetable's " * (table != "columns") + _column(role, value)
        case ("keep", header):
            return _filter(header, value)
        case ("truck_groups" | "zone_groups", group):
            return f"{listing(value)} together as {group}" if value else f"no group {group}"
        case ("zone_bins", zone):
            return f"bins {listing(value)} in {zone}" if value else f"no bins listed for {zone}"
        case ("file", question) if question in ANSWERS:
            subject, yes, no = ANSWERS[question]
            return f"{subject} {'as the file suggests' if value is None else yes if value else no}"
    some, none = PLAIN[".".join(edit.place)]
    return none if not value else some(value) if callable(some) else some.format(value)


def _days(names: Sequence[str]) -> str:
    return days_text(day_numbers(names))


def _values(values: Sequence[str]) -> str:
    return listing(value or "empty" for value in values)


def _breaks(old: Sequence[Break], new: Sequence[Break]) -> str:
    def one(pause: Break) -> str:
        window = " (from {} to {}{})".format(*pause.window, ", staggered" * pause.staggered)
        return f"a break of {pause.minutes:g} minutes at {pause.start}{window * any(pause.leeway)}"

    added = [pause for pause in new if pause not in old]
    gone = [pause.start for pause in old if pause.start not in {each.start for each in new}]
    removed = [f"no break at {listing(gone)}"] if gone and len(new) < len(old) else []
    return listing([*map(one, added), *removed]) or "other breaks"


def _runs(runs: Sequence[Run]) -> str:
    def one(run: Run) -> str:
        facts = {
            f"leaving {run.departure}": run.departure,
            f"cut-off {run.cutoff}": run.cutoff,
            f"{count(run.cutoff_days_before or 0, 'day')} before": run.cutoff_days_before,
            _days(run.weekdays): run.weekdays,
            f"from {run.since}": run.since,
            f"until {run.until}": run.until,
            "picked the day before": run.pick_day_before,
            f"{count(run.lead_days or 0, 'day')} to delivery": run.lead_days,
            f"{run.loading_minutes} minutes for loading": run.loading_minutes is not None,
            "no dock": run.dock is False,
        }
        return ", ".join(words for words, holds in facts.items() if holds) or "no times yet"

    return f"{runs[0].truck} ({'; '.join(map(one, runs))})"


def _shift(shift: Shift) -> str:
    hours, pickers = f"{shift.start}–{shift.end}", sum(shift.pickers.values())
    facts = [hours * (shift.name != hours), _days(shift.weekdays)]
    said = ", ".join(filter(None, [*facts, count(pickers, "picker") * bool(pickers)]))
    return f"{shift.name} ({said})" if said else shift.name


def _of_a_shift(edit: Edit, field: str, zone: str = "") -> str:
    value = edit.after
    match field:
        case "pickers":
            return f"{'no roster' if value is None else count(value, 'picker')} in {zone}"
        case "hourly_cost":
            return "the site's hourly cost" if value is None else f"an hourly cost of {value:g}"
        case "breaks":
            return _breaks(edit.before, value)
    return f"the {field} at {value}"


def _column(role: str, headers: str | Sequence[str] | None) -> str:
    what = COLUMNS.get(role, role.replace("_", " "))
    if not headers:
        is_recognised = headers is None and role not in ("units", "minutes", "order_count")
        return f"{what} by its header" if is_recognised else f"no column for {what}"
    return f"{what} from column {headers if isinstance(headers, str) else ' + '.join(headers)}"


def _filter(header: str, keep: Keep | None) -> str:
    if keep is None or keep == Rule():
        return f"all rows whatever their {header}"
    wanted = keep.describe() if isinstance(keep, Rule) else _values(keep) or "none of its values"
    return f"only rows whose {header} is {wanted}"
