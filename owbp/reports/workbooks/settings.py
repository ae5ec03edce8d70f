"""The settings that a plan was made with."""

from collections.abc import Iterator

from owbp.clock import date_text, time_of
from owbp.day import Workday
from owbp.planning import Plan
from owbp.reports import summary
from owbp.settings import Break, Rule, Run, day_numbers
from owbp.weekdays import days_text

SEARCHES = summary.SEARCHES | {"exact": "Exact"}
OF_A_RUN = {
    "departure": "Departure",
    "cutoff": "Cut-off",
    "cutoff_days_before": "Cut-off, working days before",
    "pick_day_before": "Picked the day before",
    "lead_days": "Working days to delivery",
    "loading_minutes": "Loading time (minutes)",
    "dock": "Needs a dock",
}


def _when(pause: Break) -> str:
    if not any(pause.leeway):
        return f"from {pause.start}"
    window = f"may start from {pause.earliest or pause.start} to {pause.latest or pause.start}"
    return f"staggered; {window}" if pause.staggered else f"from {pause.start}; {window}"


def _whose(run: Run) -> str:
    dates = (f"{word} {date}" for word, date in (("from", run.since), ("until", run.until)) if date)
    when = ", ".join(filter(None, (days_text(day_numbers(run.weekdays)), *dates)))
    return f"{run.truck} ({when})" if when else run.truck


def _cell(fact: str | int | None) -> object:
    if isinstance(fact, bool):
        return "Yes" if fact else "No"
    return time_of(fact) if isinstance(fact, str) else fact


def _paces(workday: Workday) -> Iterator[tuple[str, str, object]]:
    paces, column = workday.paces, workday.settings.columns.minutes
    yield "Minutes are from column", "", column
    for zone in workday.zones:
        for own in paces.owners(zone):
            for term, minutes in paces.entered(zone, own)._asdict().items():
                yield f"Minutes per {term}", own, None if column else minutes or None
            if (percent := paces.performance(zone, own)) != 100:
                yield "Performance (%)", own, percent


def settings_table(plan: Plan) -> dict[str, list]:
    workday, settings = plan.workday, plan.workday.settings

    shifts = workday.crews.shifts if settings.shifts else ()
    rows: list[tuple[str, str, object]] = [
        ("Day opens", "", time_of(workday.day.edge_clocks[0])),
        ("Day closes", "", time_of(workday.day.edge_clocks[-1])),
        ("Working days", "", days_text(day_numbers(settings.working_days)) or None),
        *(("Closed", "", date_text(date)) for date in settings.closed),
        ("Time zone", "", settings.time_zone),
        ("Wave length (minutes)", "", settings.wave_minutes),
        ("Loading time (minutes)", "", settings.loading_minutes),
        ("Goal", "", summary.GOALS[settings.goal]),
        ("Search", f"seed {settings.seed}", SEARCHES[plan.method])
        if plan.method
        else ("Seed", "", settings.seed),
        ("Split order sets above (minutes)", "", settings.split_above),
        (
            "Picking ahead",
            "minutes for an extra visit",
            settings.extra_visit_minutes if workday.strategy.picks_ahead else None,
        ),
        ("Hourly cost", "", settings.hourly_cost),
        ("Currency", "", settings.currency or None),
        ("Floaters, at most", "per shift", settings.floaters.pickers or None),
        ("Target for trucks on time (%)", "", settings.on_time),
        ("Absence (%)", "", settings.absence or None),
        ("Fitted to the roster", "", "Yes" if workday.strategy.fits_roster else None),
        ("Balanced to the roster", "", "Yes" if workday.strategy.shares_by_roster else None),
        ("Docks", "", settings.docks or "No limit"),
        ("Released when this % of lines is in", "", round(100 * (settings.release_share or 1))),
        *_paces(workday),
        *(("Hours before loading, at most", *limit) for limit in settings.hours_ahead.items()),
        *(("Break (minutes)", _when(pause), pause.minutes) for pause in settings.breaks),
        *(("Shift", shift.name, f"{shift.start}–{shift.end}") for shift in shifts),
        *(("Hourly cost", shift.name, shift.hourly_cost) for shift in shifts),
        *(
            ("Break (minutes)", f"{s.name}, {_when(b)}", b.minutes)
            for s in shifts
            for b in s.breaks
        ),
        *(
            (label, _whose(run), _cell(getattr(run, name)))
            for name, label in OF_A_RUN.items()
            for run in settings.timetable
        ),
        ("Late orders wait for the next truck", "", "Yes" if settings.late_orders_wait else None),
        *(
            (label, role, v if isinstance(v, str) else ", ".join(v))
            for label, columns in (
                ("Column", settings.columns),
                ("Timetable's column", settings.timetable_columns),
            )
            for role, v in columns.model_dump(by_alias=True).items()
            if v
        ),
        *(
            (
                "Only rows with",
                header,
                keep.describe() if isinstance(keep, Rule) else ", ".join(keep),
            )
            for header, keep in settings.keep.items()
        ),
        *(
            ("Zones in crew", crew, ", ".join(zones))
            for crew, zones in settings.zone_groups.items()
        ),
        *(("On one truck", truck, ", ".join(on)) for truck, on in settings.truck_groups.items()),
    ]
    given = [row for row in rows if row[2] is not None]
    return {name: [row[at] for row in given] for at, name in enumerate(("Setting", "For", "Value"))}
