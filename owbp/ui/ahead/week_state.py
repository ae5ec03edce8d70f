"""What Staffing works out from the history. Its tabs share it, so that their figures agree."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from owbp.day import picks_ahead_under, site_clock
from owbp.forecast import History, next_monday, weekdays_of
from owbp.settings import Result, inputs
from owbp.staffing import (
    NextWeek,
    TriedDay,
    TypicalPlan,
    UsualWeek,
    Wishes,
    Worth,
    for_any_crew,
    staff_week,
    usual_week,
)
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Background
from owbp.ui.shell.session import session

FAULT = "That cannot be worked out from this history."


def _again(label: str) -> Callable[[], Background[Any]]:
    return lambda: Background(label, FAULT)


@dataclass
class WeekState:
    usual: Background[UsualWeek] = field(default_factory=_again("Go through the history"))
    crews: Background[NextWeek] = field(default_factory=_again("Work out next week"))
    typical: Background[list[TypicalPlan]] = field(default_factory=_again("Plan the typical days"))
    worth: Background[Worth] = field(default_factory=_again("Compare the rosters"))
    tried: Background[list[TriedDay]] = field(default_factory=_again("Try it on the last weeks"))
    backtest: Background[pd.DataFrame] = field(default_factory=_again("Try it on real days"))


def has_a_typical_day() -> bool:
    history = stored.if_available(session().history)
    return bool(history and weekdays_of(history))


def picks_ahead(history: History) -> bool:
    """Whether a day does so whose orders this history forecasts."""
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


def monday_of(history: History) -> dt.date:
    return next_monday(history, site_clock(history.settings).date())


def wishes(history: History) -> Wishes:
    """As entered in this tab. An uplift lapses with the week that it was for."""
    monday, uplift, same_crew = session().entries.get("next-week", ("", 0.0, False))
    return Wishes(uplift if monday == str(monday_of(history)) else 0.0, same_crew)


def wish(history: History, **changes: Any) -> None:
    session().entries["next-week"] = [str(monday_of(history)), *wishes(history)._replace(**changes)]


def week_of(history: History, wanted: Wishes | None = None) -> NextWeek | None:
    """Under the tab's wishes, unless others are `wanted`. A new target reads no day again."""
    if not weekdays_of(history):
        show.notice("info", "No weekday occurs twice in the history. Add more weeks of orders.")
        return None
    settings = history.settings.changed({"pick_ahead": picks_ahead(history)})
    plain, state = history.under(for_any_crew(settings)), session().state(WeekState)
    monday, wanted = monday_of(history), wanted or wishes(history)
    usual = state.usual.result(partial(usual_week, plain, monday), (inputs_of(plain), monday))
    if not usual:
        return None
    crews_from = usual, inputs(settings, Result.CREWS), wanted
    week = state.crews.result(partial(staff_week, usual, settings, wanted), crews_from)
    return week and week.under(settings)


def made_from(week: NextWeek) -> object:
    """For results that follow the week."""
    return week.usual, week.settings, week.wishes
