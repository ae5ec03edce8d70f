"""What shapes a plan besides its order sets."""

from typing import Any

from owbp.day import Workday
from owbp.planning.numbers import roster_minutes
from owbp.settings import Result, Settings, inputs


def rules_of(workday: Workday) -> dict[str, Any]:
    """What shapes a plan besides its order sets and their windows. A replan compares these.

    `settings` has those that say so on their field. The other keys are printed by earlier releases
    too, so their values must stay as they are.
    """
    settings, day, crews = workday.settings, workday.day, workday.crews
    by_hours, floating = settings.goal == "crew", crews.numbers.floating
    return {
        "day_start": day.edge_clocks[0],
        "day_end": day.edge_clocks[-1],
        "wave_minutes": settings.wave_minutes,
        "docks": settings.docks,
        "goal": settings.goal,
        "breaks": day.break_minutes.tolist(),
        "roster": workday.strategy.follows_roster and roster_minutes(workday).tolist(),
        "break_starts": [pause.start for pause in crews.breaks],
        "break_windows": [[pause.minutes, *pause.window] for pause in crews.breaks],
        "shifts": by_hours and [crews.numbers.available.tolist(), crews.numbers.price.tolist()],
        "floaters": floating.most if by_hours and floating else 0,
        "split_above": settings.split_above,
        "picks_ahead": workday.strategy.picks_ahead,
        "settings": inputs(_on_the_day(workday), Result.RULES),
    }


def _on_the_day(workday: Workday) -> Settings:
    """Without other weekdays' shifts, and without floaters who have no zones to change between."""
    crews = workday.crews
    unused = {} if crews.numbers.floating else {"floaters": Settings().floaters}
    return workday.settings.model_copy(update={"shifts": crews.shifts, **unused})
