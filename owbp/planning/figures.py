"""The figures of a plan. Every page, workbook and JSON reads them from this one record."""

from dataclasses import dataclass

from owbp.planning.lateness import Lateness, LateTruck
from owbp.planning.schedule import Schedule


@dataclass(frozen=True)
class Figures:
    """All are for the whole day. Expected lines count, as if they come as forecast."""

    pickers: int  # the most of a settled crew at one time, or else each zone's busiest wave's
    paid_hours: float
    cost: float | None  # None where no hourly cost is set
    late: tuple[LateTruck, ...]  # the latest first, as seen when the plan was made
    docks: int  # the most in use
    range: float  # over the zones, the highest minus the lowest wave load, in minutes
    peak: float  # over the zones, the highest wave load
    extra_visits: int  # pickings of ordered lines beyond one per truck and zone

    @classmethod
    def of(cls, schedule: Schedule) -> "Figures":
        sets, pay = schedule.workday.sets.assign(wave=schedule.wave), schedule.pay
        listed = ~sets.expected & ~sets.off_list & (sets.lines > 0)
        visits = sets[listed].drop_duplicates(["truck", "zone", "wave"])
        floating = pay.has_one_shift and pay.staff.floating.any()
        is_settled = schedule.workday.strategy.has_a_settled_crew
        return cls(
            pickers=int(pay.most_at_once if floating or is_settled else schedule.zone_crews.sum()),
            paid_hours=pay.hours,
            cost=pay.cost,
            late=Lateness.when_planned(schedule).trucks,
            docks=int(schedule.dock_use.max()),
            range=float(schedule.zone_ranges.sum()),
            peak=float(schedule.zone_peaks.sum()),
            extra_visits=int(visits.duplicated(["truck", "zone"]).sum()),
        )

    @property
    def late_trucks(self) -> int:
        return len(self.late)

    def to_dict(self) -> dict[str, float | None]:
        names = ("pickers", "paid_hours", "cost", "late_trucks", "docks", "range", "peak")
        return {name: getattr(self, name) for name in names}
