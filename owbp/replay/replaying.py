"""Replaying several days, with progress and Cancel."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from owbp.forecast import History, PastDay
from owbp.replay.crew import Crew
from owbp.replay.our_plan import PlannedDay, planned_day
from owbp.replay.outcomes import Replayed, replayed
from owbp.runner import Runner
from owbp.settings import Settings

FEWEST_EARLIER = 3  # days that a replayed day needs before it
PLANNING = 0.95  # of the time


def replayable(history: History) -> tuple[PastDay, ...]:
    return history.timed[FEWEST_EARLIER:]


def replay_days(
    history: History,
    days: Sequence[PastDay],
    crew: Crew,
    runner: Runner,
    known: Iterable[PlannedDay] = (),
) -> list[Replayed]:
    """The days under our plan and under next truck first, both with this crew.

    `known` has days of this history that were planned before. Only the roster changes our plans, so
    any other crew is tried without planning again.
    """
    settings, dates = crew.settings(history.settings), {day.date for day in days}
    history = history.on_timetable(None)
    days = [day for day in history.days if day.date in dates]
    planned = {day.date: day for day in known if day.settings == settings}
    new = [day for day in days if day.date not in planned]
    share = PLANNING if new else 0
    planned |= {day.date: day for day in plan_days(history, new, settings, runner.part(0, share))}
    return runner.part(share, 1).map(
        lambda day: replayed(planned[day.date], crew), days, "Picking with the crew…"
    )


def plan_days(
    history: History, days: Sequence[PastDay], settings: Settings, runner: Runner
) -> list[PlannedDay]:
    """Each day under our plan, made again at the start of every wave."""
    shares = dict.fromkeys(days, 0.0)

    def one(day: PastDay) -> PlannedDay:
        def report(share: float, _: str) -> None:
            shares[day] = share
            runner.report(sum(shares.values()) / len(days), f"Replaying {day.date:%A}…")

        return planned_day(day, history, settings, replace(runner, report=report))

    return replace(runner, report=lambda *_: None).map(one, days, "")
