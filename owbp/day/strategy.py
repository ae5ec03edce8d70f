"""What the settings come to on one day: the goal, the use of the roster, and picking ahead."""

from typing import NamedTuple

from owbp.day.rostering import Crews
from owbp.settings import Aim, Settings


def picks_ahead_under(settings: Settings, *, has_forecast: bool) -> bool:
    """Unless the settings say, lines are picked ahead while more orders are expected."""
    return has_forecast if settings.pick_ahead is None else settings.pick_ahead


class Strategy(NamedTuple):
    """Where settings contradict each other, this decides. `unheeded` tells the user."""

    goal: Aim
    fits_roster: bool  # the plan has to make do with the pickers who are there
    shares_by_roster: bool  # each wave gets work in proportion to its pickers
    picks_ahead: bool  # lines may be picked before their truck's orders are complete
    cuts_visits: bool  # planning makes the order sets anew, and does not only give them a wave
    target: float | None  # the share of trucks on time that its crew is chosen for
    present: float  # the share of its crew who come

    @classmethod
    def of(cls, crews: Crews, *, has_forecast: bool) -> "Strategy":
        settings = crews.settings
        fits = settings.fit_to_roster and bool(crews.has_roster.any())
        shares = settings.balance_to_roster and bool(crews.roster.any())
        ahead = picks_ahead_under(settings, has_forecast=has_forecast)
        target = settings.on_time / 100 if settings.on_time and not fits else None
        return cls(
            goal="peak" if fits else settings.goal,
            fits_roster=fits,
            shares_by_roster=shares and not fits and settings.goal != "crew",
            picks_ahead=ahead,
            cuts_visits=ahead or has_forecast,
            target=target,
            present=crews.present,
        )

    @property
    def has_a_settled_crew(self) -> bool:
        """Whether its crew is the roster or that for a target, and not just what its waves take."""
        return self.fits_roster or self.target is not None

    @property
    def follows_roster(self) -> bool:
        return self.fits_roster or self.shares_by_roster
