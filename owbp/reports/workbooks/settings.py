"""The settings that a plan was made with."""

from owbp.clock import time_of
from owbp.planning import Plan
from owbp.reports import summary
from owbp.settings import Break, Rule, Run, day_numbers
from owbp.weekdays import days_text

SEARCHES = summary.SEARCHES | {"exact": "Exact"}


def _when(pause: Break) -> str:
    if not any(pause.leeway):
        return f"from {pause.start}"
    window = f"may start from {pause.earliest or pause.start} to {pause.latest or pause.start}"
    return f"staggered; {window}" if pause.staggered else f"from {pause.start}; {window}"


def _whose(run: Run) -> str:
    return f"{run.truck} ({days_text(day_numbers(run.weekdays))})" if run.weekdays else run.truck


def settings_table(plan: Plan) -> dict[str, list]:
    workday, settings = plan.workday, plan.workday.settings

    shifts = workday.crews.shifts if settings.shifts else ()
    rows: list[tuple[str, str, object]] = [
        ("Day opens", "", time_of(workday.day.edge_clocks[0])),
        ("Day closes", "", time_of(workday.day.edge_clocks[-1])),
        ("Working days", "", days_text(day_numbers(settings.working_days)) or None),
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
        ("Fitted to the roster", "", "Yes" if workday.strategy.fits_roster else None),
        ("Balanced to the roster", "", "Yes" if workday.strategy.shares_by_roster else None),
        ("Docks", "", settings.docks or "No limit"),
        ("Released when this % of lines is in", "", round(100 * (settings.release_share or 1))),
        *(
            ("Minutes per line", z, r)
            for z, r in zip(workday.zones, workday.minutes_in_zones(), strict=True)
        ),
        *(("Break (minutes)", _when(pause), pause.minutes) for pause in settings.breaks),
        *(("Shift", shift.name, f"{shift.start}–{shift.end}") for shift in shifts),
        *(("Hourly cost", shift.name, shift.hourly_cost) for shift in shifts),
        *(
            ("Break (minutes)", f"{s.name}, {_when(b)}", b.minutes)
            for s in shifts
            for b in s.breaks
        ),
        *(
            ("Departure", _whose(run), run.departure and time_of(run.departure))
            for run in settings.timetable
        ),
        *(
            ("Cut-off", _whose(run), run.cutoff and time_of(run.cutoff))
            for run in settings.timetable
        ),
        *(
            ("Column", role, v if isinstance(v, str) else ", ".join(v))
            for role, v in settings.columns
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
    ]
    given = [row for row in rows if row[2] is not None]
    return {name: [row[at] for row in given] for at, name in enumerate(("Setting", "For", "Value"))}
