"""What is known of the newest export in a day's plan, and from those before it."""

from pydantic import BaseModel


class LastExport(BaseModel, frozen=True):
    taken_at: float  # a Unix time
    name: str = ""
    made_up: bool = False  # a sample or a typical day, which must not join the history
    growing: bool = False  # an export after the day's first has brought more lines
    unplanned: tuple[str, ...] = ()  # trucks with new lines in an export after the day closed
    pace: dict[str, tuple[float, float]] = {}  # per zone, the minutes and lines that were timed
