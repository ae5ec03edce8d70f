"""A workday with what is still to come, and what there is to say about that forecast."""

from dataclasses import replace

from owbp.day import NO_HINTS, Hints, Truck, Workday, table_of, with_expected
from owbp.forecast.habits import Habits
from owbp.forecast.lines import Forecast
from owbp.notes import Rank, Topic, aside, note
from owbp.orders import name_key
from owbp.words import count, listing

SHORT_HISTORY = 10  # days


def expect(workday: Workday, habits: Habits, hints: Hints = NO_HINTS) -> Workday:
    """The day with the trucks, zones and lines that are expected after its export."""
    assert workday.timing
    forecast = Forecast(workday, habits, workday.timing.exported, hints)
    zones, position = forecast.zones, forecast.zone_position(workday.zones)
    rows = workday.origin.rows
    origin = replace(
        workday.origin,
        rows=rows.assign(zone=position[rows.zone]),
        notes=(*workday.origin.notes, *notes_on(forecast)),
    )
    expecting = replace(
        workday,
        zones=zones,
        trucks=table_of(Truck, forecast.trucks),
        sets=workday.sets.assign(zone=position[workday.sets.zone]),
        origin=origin,
        outlook=forecast.outlook(basis_of(forecast)),
    )
    return with_expected(expecting)


def basis_of(forecast: Forecast) -> str:
    found = forecast.volume
    effects = {
        f"a {forecast.habits.date:%A}": found.weekday,
        "the trend": found.growth,
        "today's orders so far": found.so_far,
        "your own estimate": forecast.hints.busier,
    }
    said = [f"{share:+.0%} for {cause}" for cause, share in effects.items() if abs(share) >= 0.02]
    basis = f"Forecast from {count(len(forecast.habits.days), 'earlier day')}"
    if len(forecast.habits.days) < SHORT_HISTORY:
        basis = f"A rough forecast, from only {count(len(forecast.habits.days), 'earlier day')}"
    return f"{basis}: {listing(said).replace('-', '−')}." if said else f"{basis}."


def notes_on(forecast: Forecast) -> list[str]:
    habits, trucks, notes = forecast.habits, forecast.trucks, list[str]()
    if len(habits.days) < SHORT_HISTORY:
        notes.append(
            note(
                f"The history has only {count(len(habits.days), 'day')}, so the forecast is rough"
                " and does not allow for weekdays or growth.",
                Rank.MINOR,
                Topic.HISTORY,
            )
        )
    if (age := (habits.date - habits.days[-1].date).days) > 14:
        notes.append(
            note(
                f"The history ends {age} days before this day. Add newer exports.",
                Rank.DOUBT,
                Topic.HISTORY,
            )
        )
    if len(new := trucks.name[trucks.run < 0]):
        notes.append(
            aside(f"Not in the history, and so expected to fill like other trucks: {listing(new)}.")
        )
    stopped = habits.runs.name[habits.stopped & ~habits.runs.index.isin(forecast.run_of)]
    if len(stopped):
        notes.append(
            note(
                f"No longer expected, as they have stopped running: {listing(stopped)}.", Rank.MINOR
            )
        )
    if len(ordered := trucks.name[trucks.chance == 0]):
        notes.append(
            f"Marked as not running, but with orders, which are planned: {listing(ordered)}."
        )
    known = set(map(name_key, [*habits.runs.name, *trucks.name]))
    if unknown := [name for name in forecast.hints.not_running if name_key(name) not in known]:
        notes.append(f"Marked as not running, but not a known truck: {listing(unknown)}.")
    return notes
