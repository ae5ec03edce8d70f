"""A newer export beside the published plan, whether it came by itself or a person brought it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from owbp.planning import Workday
from owbp.shift import Course, News, PreviousPlan, Status, news_in, timed
from owbp.store.plans import Published


@dataclass(frozen=True, eq=False)
class Update:
    base: Published
    status: Status  # of the base
    exported: Workday  # on the base's date
    lines: pd.DataFrame  # of its `Orders`
    taken_at: float  # a Unix time

    @cached_property
    def workday(self) -> Workday:
        """With the delays that were entered today."""
        return self.base.course.delayed(self.exported)

    @property
    def _since(self) -> float:
        return self.base.moment(min(self.base.course.exported_at, self.taken_at))

    @cached_property
    def news(self) -> News:
        status = self.status
        return news_in(self.workday, self.base.plan, status.ticked, self._since, status.now)

    @property
    def why_older(self) -> str | None:
        base = self.base
        reason = self.news.why_older
        if not reason and self.taken_at < base.course.exported_at - 1:
            reason = f"the file is from {base.clock(self.taken_at)}"
        if not reason:
            return None
        return (
            f"It seems to have been made before that of {base.clock(base.course.exported_at)}:"
            f" {reason}."
        )

    @property
    def why_doubtful(self) -> str | None:
        return self.news.why_doubtful(self._since, self.status.now)

    @property
    def previous(self) -> PreviousPlan:
        return PreviousPlan.of(self.news.plan)

    @property
    def course(self) -> Course:
        before = self.base.course
        changes = {
            "exported_at": max(self.taken_at, before.exported_at),
            "growing": before.growing or not self.news.added.empty,
            "pace": before.pace | timed(self.lines, self.exported),
            "unplanned": (),
        }
        return before.model_copy(update=changes)

    @property
    def course_while_held(self) -> Course:
        """The export's progress counts, but a truck for which it has new lines is not complete."""
        names = self.workday.trucks.name[self.news.added.truck.unique()]
        return self.course.model_copy(update={"unplanned": tuple(names)})
