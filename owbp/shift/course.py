"""What a day has been through. Each version of its plan hands this on to the next."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import BaseModel

from owbp.orders import name_key
from owbp.planning import Workday
from owbp.settings import Settings

FIXED = ("day_start", "wave_minutes", "time_zone")  # once a day is published


class Delay(BaseModel, frozen=True):
    """Seconds by which a person has moved a truck that the exports have leaving at `listed`."""

    truck: str
    listed: float
    departure: float = 0
    cutoff: float = 0


class Course(BaseModel, frozen=True):
    exported_at: float  # when the newest export in the plan was taken, as a Unix time
    site: str | None = None  # the site's settings at the time, as TOML
    replaces: int = 0  # the version that a fresh plan has put aside
    growing: bool = False  # a later export has brought more lines
    unplanned: tuple[str, ...] = ()  # trucks with new lines in an export that waits for a decision
    delays: tuple[Delay, ...] = ()
    pace: dict[str, tuple[float, float]] = {}  # per zone, the minutes and lines that were timed

    def settings(self, today: Settings, site: Settings | None) -> Settings:
        """Today's, with whatever has been changed in the site's since. Today's own changes stay."""
        if site is None:
            return today
        before = dict(Settings.load(self.site.encode()) if self.site else today)
        changes = {name: new for name, new in site if new != before[name] and name not in FIXED}
        if changes.get("day_end", "") is None:
            del changes["day_end"]
        return today.changed(changes)

    def after_moving(self, before: pd.DataFrame, after: pd.DataFrame) -> "Course":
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

    def delayed(self, export: Workday) -> Workday:
        """With the delays, except where the export itself now has another departure."""
        trucks, notes = export.trucks.copy(), []
        names, listed = trucks.name.map(name_key), export.trucks.departure
        for delay in self.delays:
            namesakes, wanted = names == name_key(delay.truck), delay.listed + delay.departure
            same = namesakes & (listed == delay.listed)
            trucks.loc[same, "departure"] = wanted
            trucks.loc[same, ["release", "cutoff"]] += delay.cutoff
            if namesakes.sum() == 1 and listed[namesakes].item() not in (delay.listed, wanted):
                notes.append(
                    f"The export now has {delay.truck} leaving at"
                    f" {export.day.clock(listed[namesakes].item())}. That replaces the"
                    f" {export.day.clock(wanted)} that was entered."
                )
        return replace(export, trucks=trucks).noting(*notes)
