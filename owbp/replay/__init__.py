"""How would it have gone? Earlier days, lived through with what was known at the time."""

from owbp.replay.outcomes import FEWEST_EARLIER, Replayed, Way, replay_days, replayable

__all__ = ["FEWEST_EARLIER", "Replayed", "Way", "replay_days", "replayable"]
