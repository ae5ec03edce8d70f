"""The one crew that both ways of working get on a replayed day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from owbp.day import Day
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning import Floor, whole
from owbp.replay.our_plan import PlannedDay
from owbp.settings import Settings
from owbp.solver import Floats, Ints

Basis = Literal["likely", "safe", "roster"]


def has_roster(settings: Settings) -> bool:
    return any(shift.pickers for shift in settings.shifts)


def morning_crew(foreseen: Floats) -> Ints:
    """Whole pickers per zone. A zone that nobody expected work in still gets one."""
    return np.maximum(whole(foreseen), 1)


def all_day(day: Day, pickers: Ints) -> Floor:
    """These pickers per zone from the opening to the closing, with the site's breaks."""
    return Floor(day.edges[0], pickers[:, None] * (1 - day.paused))


@dataclass(frozen=True)
class Crew:
    """The likely or the safe crew of each day's first plan, or the site's roster.

    Pickers who are `entered` for a zone take the place of the first plan's there.
    """

    basis: Basis = "likely"
    entered: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.basis == "roster" and self.entered:
            raise InputError("Choose the roster or enter pickers per zone, not both.")
        if empty := [zone for zone, pickers in self.entered.items() if pickers < 1]:
            raise InputError(f"Zone {zone} needs at least one picker." for zone in empty)

    def settings(self, site: Settings) -> Settings:
        """What our plan is made with: fitted to the roster, or else for the fewest pickers all day.

        Nobody changes zone, since the rule does not say who would.
        """
        on_roster = self.basis == "roster"
        if on_roster and not has_roster(site):
            raise InputError("The site's shifts have no pickers. Choose another crew.")
        same = {"goal": "crew", "floaters": {}, "balance_to_roster": False}
        return site.changed(
            {**same, "fit_to_roster": on_roster, "shifts": site.shifts if on_roster else ()}
        )

    def on(self, planned: PlannedDay) -> tuple[Ints, Floor]:
        """The people per zone, and when they pick. A zone without a roster gets the likely crew."""
        workday, foreseen = planned.workday, planned.foreseen
        named = morning_crew(foreseen.high if self.basis == "safe" else foreseen.likely)
        entered = {name_key(zone): pickers for zone, pickers in self.entered.items()}
        zones = zip(workday.zones, named, strict=True)
        pickers = np.array([entered.get(name_key(zone), ours) for zone, ours in zones])
        floor, crews, lots = all_day(workday.day, pickers), workday.crews, planned.lots
        if self.basis != "roster":
            return pickers, floor
        teams = crews.rostered_teams(lots.work_loads(np.minimum(planned.wave, lots.latest)))
        there = np.where(crews.has_roster[:, None], teams @ crews.at_work, floor.pickers)
        return np.where(crews.has_roster, teams.sum(axis=1), pickers), Floor(floor.opens, there)
