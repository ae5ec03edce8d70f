"""Today's changes to the site's settings and timetable. Each version hands them on to the next."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import BaseModel

from owbp.clock import Moments
from owbp.day import Workday
from owbp.notes import aside
from owbp.orders import name_key
from owbp.settings import FIXED, WITH_AN_EXPORT, Settings
from owbp.words import listing


class Delay(BaseModel, frozen=True):
    """Seconds by which a person has moved a truck that the exports have leaving at `listed`."""

    truck: str
    listed: float
    departure: float = 0
    cutoff: float = 0


class Overrides(BaseModel, frozen=True):
    """Wherever today's settings differ from `site`, that was done for today."""

    site: str | None = None  # the site's settings that the day follows, as TOML
    from_a_file: bool = False  # they were given with the export, and are not the saved ones
    delays: tuple[Delay, ...] = ()

    def _followed(self, today: Settings) -> Settings:
        return Settings.load(self.site.encode()) if self.site else today

    def _but_for_the_fixed(self, today: Settings, site: Settings) -> Settings:
        followed = self._followed(today)
        return site.changed({name: getattr(followed, name) for name in FIXED})

    def settings(self, today: Settings, site: Settings | None) -> Settings:
        """Today's settings, with whatever has been changed in the site's since."""
        if site is None:
            return today
        followed, new = self._followed(today), self._but_for_the_fixed(today, site)
        return today.with_edits(followed, new.changed({"day_end": new.day_end or followed.day_end}))

    def without_an_export(self, today: Settings, site: Settings) -> Settings:
        """The site's settings, without those changes that only an export brings to the day."""
        followed = self._followed(today)
        return site.changed({name: getattr(followed, name) for name in WITH_AN_EXPORT})

    def not_taken_up(self, today: Settings, site: Settings | None) -> tuple[str, ...]:
        """A note on the site's changes that have to wait for the next day, if there are any."""
        changes = site.changes_from(self._followed(today)) if site else {}
        waiting = [FIXED[n] for n in FIXED if changes.get(n) not in (None, getattr(today, n))]
        text = aside(
            f"The site's new {listing(waiting)} counts from the next day: this one is published."
        )
        return (text,) if waiting else ()

    def following(
        self, today: Settings, site: Settings | None, *, from_a_file: bool
    ) -> "Overrides":
        """Once the site's changes have been taken up."""
        if site is None:
            return self
        followed = self._but_for_the_fixed(today, site).to_toml()
        return self.model_copy(update={"site": followed, "from_a_file": from_a_file})

    def listed(self, trucks: pd.DataFrame) -> Moments:
        """Per truck: its departure without the delay."""
        delays = {(name_key(d.truck), d.listed + d.departure): d.listed for d in self.delays}
        own = zip(trucks.name.map(name_key), trucks.departure, strict=True)
        return np.array([delays.get((name, leaves), leaves) for name, leaves in own], float)

    def after_moving(self, before: pd.DataFrame, after: pd.DataFrame) -> "Overrides":
        """With the difference between two tables of the same trucks as delays."""
        delays = {(name_key(d.truck), d.listed + d.departure): d for d in self.delays}
        later = (after[["departure", "release"]] - before[["departure", "release"]]).fillna(0)
        moved = []
        for truck in np.flatnonzero(later.any(axis=1)).tolist():
            name, leaves = before.name[truck], before.departure[truck]
            known = delays.pop((name_key(name), leaves), Delay(truck=name, listed=leaves))
            total = {
                "departure": known.departure + later.departure[truck],
                "cutoff": known.cutoff + later.release[truck],
            }
            moved.append(known.model_copy(update={k: float(v) for k, v in total.items()}))
        return self.model_copy(update={"delays": (*delays.values(), *moved)})

    def delayed(self, workday: Workday, first_truck: int = 0) -> Workday:
        """With the delays of the trucks from that position on. Each truck must get them only once.

        A delay lapses where the export itself now has another departure.
        """
        trucks, notes = workday.trucks.copy(), []
        names, listed = trucks.name.map(name_key), workday.trucks.departure
        for delay in self.delays:
            namesakes = (names == name_key(delay.truck)) & (trucks.index >= first_truck)
            same, wanted = namesakes & (listed == delay.listed), delay.listed + delay.departure
            trucks.loc[same, "departure"] = wanted
            trucks.loc[same, ["release", "cutoff"]] += delay.cutoff
            if namesakes.sum() == 1 and listed[namesakes].item() not in (delay.listed, wanted):
                notes.append(
                    f"The export now has {delay.truck} leaving at"
                    f" {workday.day.clock(listed[namesakes].item())}. That replaces the"
                    f" {workday.day.clock(wanted)} that was entered."
                )
        return replace(workday, trucks=trucks).noting(*notes)
