"""The settings that have no say in a plan, and why. No setting is passed over in silence."""

from collections.abc import Iterator

from owbp.day import Workday
from owbp.notes import Rank, Topic, aside, note
from owbp.orders import name_key
from owbp.planning.schedule import Schedule
from owbp.settings import Settings
from owbp.words import listing

Reasons = Iterator[tuple[str, str]]


def unheeded_settings(schedule: Schedule) -> dict[str, str]:
    """A sentence for each such setting, under its key in the settings file."""
    workday = schedule.workday
    of_the_day = (reason for check in (_release, _zones, _paces) for reason in check(workday))
    return dict([*_roster(workday), *_floaters(schedule), *of_the_day])


def _roster(workday: Workday) -> Reasons:
    settings, strategy, crews = workday.settings, workday.strategy, workday.crews
    if settings.fit_to_roster and not strategy.fits_roster:
        yield (
            "fit_to_roster",
            note(
                "The plan is not fitted to the roster, since no shift of this day names its"
                " pickers. Enter them on Staffing.",
                Rank.MINOR,
                Topic.CREW,
            ),
        )
    if strategy.fits_roster and settings.goal != "range":
        yield (
            "goal",
            aside("The plan is fitted to the roster, and that takes the place of the goal."),
        )
    if settings.balance_to_roster and not strategy.shares_by_roster:
        why = "no shift of this day names its pickers"
        if strategy.fits_roster:
            why = "the plan is fitted to it"
        elif settings.goal == "crew":
            why = "the goal Fewest pickers chooses the crew itself"
        yield "balance_to_roster", f"The work is not balanced to the roster, since {why}."
    named = dict.fromkeys(day for shift in settings.shifts for day in shift.weekdays)
    if named and workday.day.weekday is None and crews.shifts[0].weekdays:
        yield "shifts", f"The export has no date, so the shifts of {listing(named)} are used."
    elif named and workday.day.weekday is None:
        yield "shifts", f"The export has no date, so the shifts of {listing(named)} are not used."
    elif named and crews.shifts[0] not in settings.shifts:
        yield "shifts", f"There are shifts for {listing(named)} only, so one crew works this day."


def _floaters(schedule: Schedule) -> Reasons:
    workday = schedule.workday
    if not workday.settings.floaters.pickers or schedule.pay.staff.floating.any():
        return
    if workday.strategy.fits_roster:
        why = "the plan is fitted to the roster. Count them in the zone where they are"
    elif not workday.crews.numbers.floating:
        why = "fewer than two of their zones have orders"
    elif workday.strategy.goal != "crew":
        why = "they save nothing on these waves. Under the goal Fewest pickers they may"
    else:
        why = "they save nothing on this day"
    yield "floaters", aside(f"No floaters are used, since {why}.")


def _release(workday: Workday) -> Reasons:
    settings, untimed = workday.settings, workday.origin.rows.entered.isna().all()
    if settings.pick_ahead and untimed and not workday.timing:
        yield (
            "pick_ahead",
            "Nothing can be picked ahead, since the export does not say when its lines were"
            " entered.",
        )
    priced = settings.extra_visit_minutes != Settings.model_fields["extra_visit_minutes"].default
    if priced and not workday.strategy.picks_ahead:
        yield (
            "extra_visit_minutes",
            aside("The minutes for an extra visit are not used, since nothing is picked ahead."),
        )
    if settings.release_share and len(workday.origin.rows):
        if untimed:
            why = "the export does not say when its lines were entered"
        elif workday.trucks.cutoff.notna().all():
            why = "every truck has a cut-off"
        else:
            return
        yield (
            "release_share",
            aside(f"The share of lines that releases a truck is not used, since {why}."),
        )


def _zones(workday: Workday) -> Reasons:
    zones = set(map(name_key, workday.zones))
    rostered = dict.fromkeys(zone for shift in workday.crews.shifts for zone in shift.pickers)
    for key, what, named in (
        ("minutes_per_order", "Minutes per order are", workday.settings.minutes_per_order),
        ("minutes_per_line", "A productivity is", workday.settings.minutes_per_line),
        ("minutes_per_unit", "Minutes per unit are", workday.settings.minutes_per_unit),
        ("performance", "A performance is", workday.settings.performance),
        ("hours_ahead", "Hours ahead are", workday.settings.hours_ahead),
        ("shifts.pickers", "Pickers are", rostered),
    ):
        place = str if key in ("hours_ahead", "shifts.pickers") else workday.paces.group_of
        places = {zone: name_key(place(zone)) for zone in named}
        if unknown := [zone for zone in named if places[zone] not in zones]:
            text = f"{what} set for zones without orders: {listing(unknown)}."
            may_be_misspelt = zones - set(places.values())
            yield key, text if may_be_misspelt else aside(text)


def _paces(workday: Workday) -> Reasons:
    settings, rows, headers = workday.settings, workday.origin.rows, workday.origin.headers
    if rows.line_minutes[rows.row > 0].notna().any():
        if settings.minutes_per_line or settings.minutes_per_order or settings.minutes_per_unit:
            yield "columns.minutes", aside("The paces are not used, since the export has minutes.")
        return
    if len(rows) and any(settings.minutes_per_unit.values()) and rows.line_units.isna().all():
        text = "The minutes per unit are not counted, so the work is too small. Choose the column"
        yield "minutes_per_unit", note(f"{text} that has the units.", Rank.URGENT, Topic.FILE)
    is_told = (rows.order != "").any() or "order_count" in headers
    if headers and len(rows) and any(settings.minutes_per_order.values()) and not is_told:
        text = "The export has no order numbers, so each row takes the minutes of an order."
        yield "minutes_per_order", note(text, Rank.DOUBT, Topic.FILE)
