"""What shapes a plan besides its order sets."""

from typing import Any

from owbp.day import Workday
from owbp.planning.numbers import roster_minutes


def rules_of(workday: Workday) -> dict[str, Any]:
    """What shapes a plan besides its order sets and their windows. A replan compares these."""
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
    }
