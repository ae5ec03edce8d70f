"""What is known of the newest export in a day's plan, and from those before it."""

from pydantic import BaseModel


class LastExport(BaseModel, frozen=True):
    taken_at: float  # a Unix time
    name: str = ""
    digest: str = ""  # of its bytes, as in the list of exports
    size: int = 0
    made_up: bool = False  # a sample or a typical day, which must not join the history
    growing: bool = False  # an export after the day's first has brought more lines
    unplanned: tuple[str, ...] = ()  # trucks with late lines that an earlier release did not keep
