"""How would it have gone? Earlier days, lived through with what was known at the time."""

from owbp.replay.crew import Basis, Crew
from owbp.replay.outcomes import Outcome, Replayed
from owbp.replay.replaying import FEWEST_EARLIER, replay_days, replayable

__all__ = [
    "FEWEST_EARLIER",
    "Basis",
    "Crew",
    "Outcome",
    "Replayed",
    "replay_days",
    "replayable",
]
