"""The one crew that both ways of working get on a replayed day."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from owbp.day import Workday, has_roster, with_shifts
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning import Plan
from owbp.service import target_of
from owbp.settings import Settings

Basis = Literal["morning", "roster"]


@dataclass(frozen=True)
class Crew:
    """The crew that each day's first plan names for the target, or the site's roster.

    Pickers who are `entered` for a zone take the place of the first plan's there, all day.
    """

    basis: Basis = "morning"
    entered: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.basis == "roster" and self.entered:
            raise InputError("Choose the roster or enter pickers per zone, not both.")
        if empty := [zone for zone, pickers in self.entered.items() if pickers < 1]:
            raise InputError(f"Zone {zone} needs at least one picker." for zone in empty)

    def settings(self, site: Settings) -> Settings:
        """Those of the morning's plan. Everybody comes, and nobody changes zone."""
        if self.basis == "roster" and not has_roster(site):
            raise InputError("The site's shifts have no pickers. Choose another crew.")
        return site.changed(
            {
                "goal": "crew",
                "on_time": target_of(site),
                "absence": 0,
                "floaters": {},
                "balance_to_roster": False,
                "fit_to_roster": False,
                "shifts": () if self.entered else site.shifts,
            }
        )

    def as_roster(self, workday: Workday, morning: Callable[[], Plan]) -> Settings:
        """The day's settings, with this crew as the roster that its plans are fitted to.

        Zones that it leaves open get the crew of the `morning` plan, or else one picker.
        """
        crews, entered = workday.crews, {name_key(z): n for z, n in self.entered.items()}
        given = {key: [pickers] for key, pickers in entered.items()}
        if self.basis == "roster":
            rows = zip(
                workday.zones, crews.roster.astype(int).tolist(), crews.has_roster, strict=True
            )
            given = {name_key(zone): heads for zone, heads, is_named in rows if is_named}
        if not given.keys() >= set(map(name_key, workday.zones)):
            plan = morning()
            named = plan.workday.crews.by_shift(plan.pay.staff.pickers).tolist()
            rows_of = zip(map(name_key, plan.workday.zones), named, strict=True)
            given = {key: heads for key, heads in rows_of if any(heads)} | given
        heads = np.array([given.get(name_key(z), [1] * len(crews.shifts)) for z in workday.zones])
        site = with_shifts(workday.day, workday.settings, crews.with_roster(heads))
        return workday.settings.changed({"shifts": site, "fit_to_roster": True})
