"""What Staffing works out from the history. Its tabs share it, so that their figures agree."""

from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd

from owbp.day import picks_ahead_under, site_clock
from owbp.forecast import History, next_monday, weekdays_of
from owbp.settings import Result, inputs, without_a_say
from owbp.staffing import NextWeek, TriedDay, staff_week
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Background
from owbp.ui.shell.session import session

WORK_OUT, TRY = "Work out next week", "Try it on the last weeks"
FAULT = "That cannot be worked out from this history."


@dataclass
class WeekState:
    crews: Background[NextWeek] = field(default_factory=lambda: Background(WORK_OUT, FAULT))
    tried: Background[list[TriedDay]] = field(default_factory=lambda: Background(TRY, FAULT))
    backtest: Background[pd.DataFrame] = field(default_factory=lambda: Background(TRY, FAULT))


def has_a_typical_day() -> bool:
    history = stored.if_available(session().history)
    return bool(history and weekdays_of(history))


def picks_ahead(history: History) -> bool:
    """As the open day of this site does, which What-if follows too.

    Without one, as a day does whose orders this history forecasts.
    """
    draft = session().draft
    if draft.history and (today := draft.attempt(Draft.workday)):
        ahead = today.strategy.picks_ahead
    else:
        ahead = picks_ahead_under(history.settings, has_forecast=history.is_enough)
    return ahead and bool(history.timed)


def inputs_of(history: History) -> object:
    """What the crews depend on."""
    return history.days, history.timetable, inputs(history.settings, Result.CREWS)


def history_in_use() -> History | None:
    """Under the settings on the screen, and the timetable that the open export brings.

    Without a history, the way to bring one is shown.
    """
    if not (history := history_or_ask()):
        return None
    draft = session().draft
    today = None if draft.made_up else draft.attempt(Draft.workday)
    runs = today.origin.timetable if today else ()
    return replace(history, timetable=runs) if runs else history


def week_of(history: History) -> NextWeek | None:
    if not weekdays_of(history):
        show.notice("info", "No weekday occurs twice in the history. Add more weeks of orders.")
        return None
    settings = history.settings.changed({"pick_ahead": picks_ahead(history)})
    history = history.under(settings)
    today = site_clock(settings).date()
    monday, state = next_monday(history, today), session().state(WeekState)
    week = state.crews.result(partial(staff_week, history, monday), (inputs_of(history), monday))
    beside = {key: getattr(settings, key) for key in without_a_say(settings, Result.CREWS)}
    return week and week.with_settings(beside)
