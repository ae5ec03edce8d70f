"""Replaying several days, with progress and Cancel."""

from collections.abc import Sequence
from dataclasses import replace

from owbp.forecast import History, PastDay
from owbp.replay.crew import Crew
from owbp.replay.our_plan import lived_through
from owbp.replay.outcomes import Replayed, replayed
from owbp.runner import Runner

FEWEST_EARLIER = 3  # days that a replayed day needs before it


def replayable(history: History) -> tuple[PastDay, ...]:
    return history.timed[FEWEST_EARLIER:]


def replay_days(
    history: History, days: Sequence[PastDay], crew: Crew, runner: Runner
) -> list[Replayed]:
    """The days under our plan and under next truck first, both with this crew."""
    dates, history = {day.date for day in days}, history.on_timetable(None)
    shares = dict.fromkeys((day for day in history.days if day.date in dates), 0.0)

    def one(day: PastDay) -> Replayed:
        def report(share: float, _: str) -> None:
            shares[day] = share
            runner.report(sum(shares.values()) / len(shares), f"Replaying {day.date:%A}…")

        return replayed(lived_through(day, history, crew, replace(runner, report=report)), crew)

    return replace(runner, report=lambda *_: None).map(one, list(shares), "")
