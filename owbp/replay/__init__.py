"""How would it have gone? Earlier days, lived through with what was known at the time."""

from owbp.replay.crew import Basis, Crew, has_roster
from owbp.replay.our_plan import PlannedDay
from owbp.replay.outcomes import Hindsight, Outcome, Replayed
from owbp.replay.replaying import FEWEST_EARLIER, plan_days, replay_days, replayable

__all__ = [
    "FEWEST_EARLIER",
    "Basis",
    "Crew",
    "Hindsight",
    "Outcome",
    "PlannedDay",
    "Replayed",
    "has_roster",
    "plan_days",
    "replay_days",
    "replayable",
]
