"""All that a plan is made from. The pages, the command line and the inbox only fill this in."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from owbp.advice import Scenario
from owbp.day import NO_HINTS, Hints, Timing, Workday
from owbp.errors import InputError
from owbp.forecast import History
from owbp.pipeline.matching import Match, match
from owbp.pipeline.overrides import Overrides
from owbp.pipeline.previous_plan import SAME_WAVES, PreviousPlan
from owbp.planning import rules_of, with_breaks
from owbp.settings import Break
from owbp.solver import Ints, Mask


class StartedWaves(Enum):
    """What is known of the waves that have started: the one way in which the ways in differ."""

    AS_REPORTED = auto()  # by ticks and the export; the running one takes work that cannot wait
    ALL_DONE = auto()  # a script has no ticks, so they count as picked, and take no more work


@dataclass(frozen=True, eq=False)
class PlanRequest:
    """`ticked`, `left_behind` and `pins` have an entry per order set of the previous plan."""

    export: Workday  # as it was read
    timing: Timing | None = None  # None: the whole day, whatever the time
    previous: PreviousPlan | None = None
    started_waves: StartedWaves = StartedWaves.AS_REPORTED
    ticked: Mask | None = None
    left_behind: Mask | None = None  # its truck has gone
    taken_off: tuple[int, ...] = ()  # the previous plan's rows that are no longer on their dock
    pins: Ints | None = None  # a wave or -1, in place of those that were pinned by hand before
    has_news: bool = True  # False: `export` is the previous plan's own workday
    overrides: Overrides = field(default_factory=Overrides)
    change: Scenario = field(default_factory=Scenario)  # made now, for the rest of the day
    what_ifs: tuple[Scenario, ...] = ()  # adopted into a first plan; they change the forecast too
    history: History | None = None
    hints: Hints = NO_HINTS
    allow_late: bool = True  # or else work that has missed its last wave raises `TooLate`
    notes: tuple[str, ...] = ()  # for the plan's warnings

    @cached_property
    def before(self) -> PreviousPlan:
        return self.previous or PreviousPlan.nothing(self.export)

    @cached_property
    def orders(self) -> Workday:
        """The export with today's delays, and with the breaks where the previous plan put them."""
        workday = replace(self.export, timing=self.timing)
        rows = workday.origin.rows
        if not self.timing and rows.picked.notna().all():  # the day is being looked back on
            origin = replace(workday.origin, rows=rows.assign(picked=np.nan))
            workday = replace(workday, origin=origin)
        if self.has_news:
            workday = self.overrides.delayed(workday)
        if not self.previous:
            return workday
        old, new = self.previous.rules, rules_of(workday)
        if any(old.get(name, new[name]) != new[name] for name in ("day_start", "wave_minutes")):
            raise InputError(SAME_WAVES)
        if not self.has_new_breaks(workday):
            with suppress(InputError):  # an earlier release's plan does not tell its windows
                return with_breaks(workday, _placed(workday.crews.breaks, old))
        return workday

    def has_new_breaks(self, workday: Workday) -> bool:
        """Whether the breaks are still to be placed."""
        windows = rules_of(workday)["break_windows"]
        return not self.previous or self.previous.rules.get("break_windows", windows) != windows

    @cached_property
    def changed(self) -> Workday:
        """The orders with the change."""
        return self.change.without_regrouping(self.orders)

    @cached_property
    def done(self) -> Mask:
        """Per previous order set: it is ticked, or counts as that."""
        waves = self.before.sets.wave.to_numpy()
        if self.started_waves is StartedWaves.ALL_DONE:
            return waves < self.orders.first_open
        return np.zeros(len(waves), bool) if self.ticked is None else self.ticked

    @property
    def is_for_the_floor(self) -> bool:
        """Whether it is made by the clock, for pickers who report what they have done."""
        return self.timing is not None and self.started_waves is StartedWaves.AS_REPORTED

    @property
    def running(self) -> int:
        """The first wave that can still take work, if only work that cannot wait."""
        first, edges = self.orders.first_open, self.orders.day.edges
        is_under_way = self.timing and first and self.timing.now < edges[first]
        return first - bool(is_under_way and self.started_waves is StartedWaves.AS_REPORTED)

    @property
    def is_after_closing(self) -> bool:
        """Whether the floor's day has ended, so that new lines go on no list."""
        return (
            self.is_for_the_floor and bool(self.previous) and self.running == self.orders.day.waves
        )

    @cached_property
    def match(self) -> Match:
        if not self.has_news:
            return Match.with_itself(self.changed)
        real = self.started_waves is StartedWaves.AS_REPORTED
        return match(
            self.before, self.changed, self.done, ticks_are_real=real, taken_off=self.taken_off
        )


def _placed(breaks: list[Break], rules: dict) -> list[Break]:
    starts = dict(enumerate(rules.get("break_starts", ())))
    return [
        Break.checked(dict(pause.moved(0)) | {"start": starts[number]})
        if any(pause.leeway) and starts.get(number, pause.start) != pause.start
        else pause
        for number, pause in enumerate(breaks)
    ]
