"""The measured pace in words and tables: of the history, and of today."""

from typing import Any

import pandas as pd

from owbp.day import PACE_TABLES, Pace, Paces
from owbp.forecast import Doubt, Measured, MeasuredZone
from owbp.notes import Fix, Note, Rank, Topic, note
from owbp.settings import Settings
from owbp.shift import Status
from owbp.words import count, listing

USE_IT = "Use the measured pace"
NOTHING_TIMED = (
    "No picks are timed yet. That takes two columns in the exports: when each row was picked, with"
    " the time of day, and by whom. Each picker must have finished several orders. Names are not"
    " kept."
)
DOUBTS = {
    Doubt.TOO_FEW: "Too few orders were timed to set a pace by",
    Doubt.IRREGULAR: "The times do not follow the work, as with a shared login or bulk scans",
    Doubt.LACKS_AMOUNTS: "These picks lack the units or minutes that the settings count with",
}


def pace_text(pace: Pace, performance: float = 100) -> str:
    """`120 lines an hour`, or `1.5 min per order + 0.4 per line`."""
    text = f"{60 / (pace.line or 1):.3g} lines an hour"
    if pace.order or pace.unit:
        terms = [f"{minutes:.3g} per {term}" for term, minutes in pace._asdict().items() if minutes]
        text = " + ".join(terms).replace(" per", " min per", 1)
    return text if performance == 100 else f"{text}, at {performance:.3g}%"


def entered_text(settings: Settings, zone: str) -> str:
    paces = Paces(settings)
    if settings.columns.minutes:
        return f"The export's minutes, at {paces.performance(zone):.3g}%"
    return pace_text(
        paces.entered(zone), paces.performance(zone)
    ) + " (a guess)" * paces.is_guessed(zone)


def difference_text(slowness: float) -> str:
    """How long work takes, against the settings."""
    share = f"{abs(slowness - 1):.0%}"
    return "as planned" if share == "0%" else f"{share} {'longer' if slowness > 1 else 'less time'}"


def _measured_text(zone: MeasuredZone) -> str:
    if zone.doubt:
        return DOUBTS[zone.doubt]
    return (
        pace_text(zone.pace) if zone.pace else f"The export's minutes, at {zone.performance:.3g}%"
    )


def measured_table(measured: Measured) -> pd.DataFrame:
    rows = [
        (
            zone.name,
            _measured_text(zone),
            entered_text(measured.settings, zone.name),
            "" if zone.doubt else difference_text(zone.slowness),
            f"{count(zone.lines, 'line')}, {count(zone.days, 'day')}",
        )
        for zone in measured.zones
    ]
    return pd.DataFrame(
        rows, columns=["Zone", "Measured", "In the settings", "Work takes", "Timed"]
    )


def remarks(measured: Measured) -> list[str]:
    """What else was measured, and what goes with using it."""
    said, variation = [], measured.variation
    if "day" in variation:
        said.append(
            f"A zone's pace varies by {variation['day']:.0%} from day to day, and an order's by"
            f" {variation['order']:.0%}."
        )
    elif variation:
        said.append(
            f"An order's pace varies by {variation['order']:.0%}. How much days differ cannot be"
            " told yet."
        )
    if changed := [zone.name for zone in measured.told if zone.has_changed]:
        said.append(f"The pace in {listing(changed)} has changed, so it is that of the last days.")
    if one_day := [zone.name for zone in measured.told if zone.days == 1 and zone.pace]:
        said.append(
            f"The pace in {listing(one_day)} rests on one day, which may not be a usual one, and"
            " cannot tell what orders and units add."
        )
    if "columns.units" in measured.changes:
        said.append(f"Using this pace also reads the units from column {measured.units_header}.")
    return said


def overlap_text(measured: Measured) -> str:
    """A caution, if any zone's picks look like those of a shared login."""
    zones = listing((zone.name for zone in measured.told if zone.overlaps), 3)
    return zones and (
        f"In {zones}, one picker has several orders under way at a time. With carts that is right."
        " If people share a login, the measured pace is too fast: do not use it."
    )


def drift_notes(measured: Measured) -> list[Note]:
    """A warning if the picks of several days contradict the settings, or could replace a guess."""
    paces, zones = Paces(measured.settings), [zone for zone in measured.told if zone.days > 1]
    if drifting := [zone for zone in zones if zone.drifts]:
        said = listing((f"{difference_text(z.slowness)} in {z.name}" for z in drifting), 3)
        basis = (
            "the guessed pace"
            if all(paces.is_guessed(z.name) for z in drifting)
            else "the settings"
        )
        days = count(max(zone.days for zone in drifting), "day")
        period = "in the last days" if any(z.has_changed for z in drifting) else f"over {days}"
        text = f"Against {basis}, work has taken {said}, {period}."
    elif guessed := [zone.name for zone in zones if paces.is_guessed(zone.name)]:
        text = f"The pace in {listing(guessed, 3)} is a guess, though your picks have been timed."
    else:
        return []
    fix = None if overlap_text(measured) else Fix(USE_IT, measured.changes)
    return [
        note(text + " Check that nobody shares a login." * (not fix), Rank.DOUBT, Topic.PACE, fix)
    ]


def measured_dict(measured: Measured) -> dict[str, Any]:
    """What `owbp pace --json` prints: tables of the settings."""
    paces = {zone.name: zone.pace for zone in measured.told if zone.pace}
    tables: dict[str, Any] = {
        name: {zone: pace[term] for zone, pace in paces.items()}
        for term, name in enumerate(PACE_TABLES)
    }
    tables["variation"] = dict(measured.settings.variation) | measured.variation
    performance = {zone.name: zone.performance for zone in measured.told if zone.performance}
    return tables | ({"performance": performance} if performance else {})


def today_lines(status: Status) -> list[str]:
    """A sentence on the zones whose pace today is not that of the settings, if there are any."""
    zones = status.plan.workday.zones
    said = [f"{difference_text(p.slowness)} in {zones[p.zone]}" for p in status.paces if p.differs]
    text = f"Against the settings, work has taken {listing(said)} today. Late trucks count on that."
    return [text] if said else []


def untold_text(status: Status) -> str:
    """A sentence on the zones that are behind, and whose pace today cannot be told."""
    behind = set(status.plan.problem.zone[status.overdue]) - {pace.zone for pace in status.paces}
    zones = listing(status.plan.workday.zones[zone] for zone in sorted(behind))
    return zones and (
        f"Today's pace in {zones} cannot be told, so late trucks count on that of the settings."
    )


def today_table(status: Status) -> pd.DataFrame:
    workday = status.plan.workday
    sources = {True: "each picker's confirmations", False: "the roster, while all had work"}
    rows = [
        (
            workday.zones[pace.zone],
            f"{count(pace.lines, 'line')}; {sources[pace.by_picker]}",
            entered_text(workday.settings, workday.zones[pace.zone]),
            difference_text(pace.slowness) + " (may be chance)" * (not pace.differs),
        )
        for pace in status.paces
    ]
    return pd.DataFrame(rows, columns=["Zone", "Measured on", "Planned with", "Work took"])
