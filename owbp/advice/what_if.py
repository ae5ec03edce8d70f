"""A manager's question: a scenario that may also give trucks new times, and add and drop routes."""

from functools import lru_cache
from typing import Annotated, Any

from pydantic import Field

from owbp.advice.scenario import Move, Scenario
from owbp.clock import seconds_of
from owbp.day import ahead
from owbp.settings import Clock, Section, Weekdays, day_numbers
from owbp.weekdays import days_text
from owbp.words import count, listing

NEW_ROUTE = "New route"
Lines = Annotated[float, Field(gt=0, le=1e6)]


class NewTimes(Section):
    """Clock times for one row of the usual timetable. Asked twice, they mean the same."""

    truck: str  # the row's label
    cutoff: Clock | None = None
    departure: Clock | None = None
    lines: Lines | None = None  # the cut-off is for so many of its lines only

    def describe(self) -> str:
        part = f" for {count(self.lines, 'line')}" if self.lines else ""
        times = {f"cut-off {self.cutoff}{part}": self.cutoff}
        times[f"leaving at {self.departure}"] = self.departure
        return f"{self.truck}: {listing(text for text, given in times.items() if given)}"


@lru_cache(maxsize=10_000)  # a search asks for them very often
def _no_times(label: str) -> NewTimes:
    return NewTimes(truck=label)


class Route(Section):
    """A new truck. Its zones and entry times are those of the truck it is `like`, or of all.

    Without `lines` it has as many as that truck, and runs on the same days. Without a `departure`
    it asks when it could leave, and is no part of a day yet.
    """

    name: str = Field(default=NEW_ROUTE, min_length=1, max_length=60)
    departure: Clock | None = None
    cutoff: Clock | None = None
    like: str = ""
    lines: Lines | None = None
    weekdays: Weekdays = ()  # on which it runs, or none for all

    def runs_on(self, weekday: int | None) -> bool:
        return weekday is None or not self.weekdays or weekday in day_numbers(self.weekdays)

    @property
    def notice(self) -> float:
        """The seconds from its cut-off to its departure."""
        assert self.departure and self.cutoff
        return float(ahead(seconds_of(self.departure), seconds_of(self.cutoff)))

    def describe(self) -> str:
        facts = [
            self.lines and count(self.lines, "line"),
            self.like and f"like {self.like}",
            self.weekdays and f"on {days_text(day_numbers(self.weekdays))}",
            self.cutoff and f"cut-off {self.cutoff}",
            self.departure and f"leaving at {self.departure}",
        ]
        name = "a new route" if self.name == NEW_ROUTE else self.name
        return f"{name} ({', '.join(fact for fact in facts if fact)})"


class WhatIf(Scenario):
    times: tuple[NewTimes, ...] = ()
    route: Route | None = None
    dropped: tuple[str, ...] = ()

    @classmethod
    def moving(cls, *trucks: str, **minutes: int) -> "WhatIf":
        return cls(moves=(Move.checked({"trucks": trucks, **minutes}),))

    def but(self, **changes: Any) -> "WhatIf":
        return self.model_copy(update=changes)

    def with_times(self, *times: NewTimes) -> "WhatIf":
        """With these in place of its others for the same trucks. One without times removes."""
        latest = {each.truck: each for each in (*self.times, *times)}
        return self.but(times=tuple(t for t in latest.values() if t.cutoff or t.departure))

    def times_of(self, label: str) -> NewTimes:
        return next((each for each in self.times if each.truck == label), None) or _no_times(label)

    def describe(self) -> list[str]:
        added = [f"Adding {self.route.describe()}"] if self.route else []
        dropped = [f"Dropping {listing(self.dropped, 5)}"] if self.dropped else []
        return [*(each.describe() for each in self.times), *super().describe(), *added, *dropped]

    @property
    def changed_fields(self) -> set[str]:
        return set(self.model_dump(exclude_defaults=True)) - {"name"}

    @property
    def trucks(self) -> list[str]:
        """Those that it names."""
        like = [self.route.like] if self.route and self.route.like else []
        moved = [truck for move in self.moves for truck in move.trucks]
        return [*(each.truck for each in self.times), *moved, *self.dropped, *like]
