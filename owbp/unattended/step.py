"""One attempt to turn an export into the day's first plan, or into its next version."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import partial

from owbp.clock import DAY, date_text
from owbp.forecast import History, day_of_export, with_history
from owbp.orders import NoRows
from owbp.planning import NO_HINTS, Workday
from owbp.reports.changes import changes_text
from owbp.reports.summary import contents_text
from owbp.settings import Settings
from owbp.shift import (
    Course,
    Expecting,
    current_date,
    first_plan,
    replan,
    site_moment,
    timed,
)
from owbp.solver import Options
from owbp.store import Database, floor, history, plans, publishing
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.unattended.doubts import Doubt, late_from_the_start, newly_late, with_enough_docks
from owbp.unattended.reading import Older, Reading
from owbp.unattended.update import Update

OLDER, BAD_ROWS, LOST_LINES = "an older export", "rows left out", "lines that are gone"
NO_SETTINGS = "The site has no saved settings, so there is no dock limit and a line takes a minute."


class Held(Exception):
    """The plan stays until a supervisor agrees."""

    def __init__(self, doubts: list[Doubt], proposal: list[str]) -> None:
        self.doubts, self.proposal = doubts, proposal


@dataclass(frozen=True, eq=False)
class Step:
    database: Database
    reading: Reading
    site: Settings | None
    by: Publisher
    consent: tuple[str, ...]  # the subjects of doubts that a person has agreed to
    options: Options
    hurried: bool = False  # a tick has come in between, so the lists on the floor stay as they are

    def run(self) -> tuple[Published, list[str]]:
        """The day as it is published now, and what has changed."""
        base = self._today()
        if base and self.by.now >= base.entry.opens:
            return self._next_version(base)
        closed = self._closing()
        if not closed or self.reading.is_dated(self._settings(closed)):
            try:
                return self._next_version(base) if base else self._coming_day()
            except (Older, NoRows):
                if not closed:
                    raise
        return closed, [f"{date_text(closed.entry.date)} has ended. What was picked is noted."]

    def _today(self) -> Published | None:
        """The day that is running or opens next, if that is published."""
        if not (entry := plans.current(self.database, self.by.now)):
            return None
        base = plans.load(self.database, entry)
        today = current_date(base.plan.workday.day, base.moment(self.by.now))
        return base if entry.date == today else None

    def _coming_day(self) -> tuple[Published, list[str]]:
        past, settings = self._history(dt.date.fromtimestamp(self.by.now)), self.site or Settings()
        settings = past.under(settings).settings if past and past.timed else settings
        workday = self.reading.next_day(settings, past, self.by.now)
        assert workday.day.date
        if entry := plans.latest(self.database, workday.day.date):
            return self._next_version(plans.load(self.database, entry))
        self._refuse_yesterdays(settings)
        return self._first_version(workday, settings)

    def _settings(self, base: Published) -> Settings:
        return base.course.settings(base.plan.workday.settings, self.site)

    def _history(self, before: dt.date) -> History | None:
        past = history.whole(self.database, before)
        return past if past and past.is_enough else None

    def _expecting(self, workday: Workday, base: Published | None) -> Expecting | None:
        if not (past := self._history(workday.day.date or dt.date.max)):
            return None
        outlook = base and base.plan.workday.outlook
        as_of = site_moment(workday.settings, self.reading.export.taken_at)
        expect = partial(
            with_history, history=past, as_of=as_of, hints=outlook.hints if outlook else NO_HINTS
        )
        return (lambda day: base.course.delayed(expect(day))) if base else expect

    def _update(self, base: Published, exported: Workday) -> Update:
        lines = self.reading.orders(self._settings(base)).lines
        status = floor.status(self.database, base, self.by.now)
        return Update(base, status, exported, lines, self.reading.export.taken_at)

    def _unless_agreed(self, doubts: list[Doubt], proposal: list[str]) -> None:
        if any(doubt.subject not in self.consent for doubt in doubts):
            raise Held(doubts, proposal)

    def _refuse_yesterdays(self, settings: Settings) -> None:
        entry = plans.last_closed(self.database, self.by.now)
        if entry and OLDER not in self.consent:
            closed = plans.load(self.database, entry)
            if self.reading.repeats_orders_of(closed, settings):
                raise Older(f"Most of its orders are those of {date_text(entry.date)}.")

    def _first_version(self, workday: Workday, settings: Settings) -> tuple[Published, list[str]]:
        assert workday.day.date
        taken_at = self.reading.export.taken_at
        workday = replace(workday, as_of=site_moment(settings, taken_at))
        if self.site is None:
            workday = workday.noting(NO_SETTINGS)
        plan, doubts = with_enough_docks(
            workday,
            partial(
                first_plan,
                now=site_moment(settings, self.by.now),
                allow_late=True,
                last_chance=True,
                expecting=self._expecting(workday, None),
                **self.options,
            ),
        )
        contents = [f"A first plan: {contents_text(plan.workday)}."]
        self._unless_agreed([*late_from_the_start(plan), *doubts], contents)
        course = Course(
            exported_at=taken_at,
            site=(self.site or Settings()).to_toml(),
            pace=timed(self.reading.orders(settings).lines, workday),
        )
        assert plan.workday.day.date
        published = publishing.publish(
            self.database, plan, plan.workday.day.date, self.by, course=course
        )
        self._remember(published)
        return published, contents

    def _next_version(self, base: Published) -> tuple[Published, list[str]]:
        update = self._update(base, self.reading.for_plan(base, self._settings(base)))
        if (reason := update.why_older) and OLDER not in self.consent:
            raise Older(reason)
        if reason := update.why_doubtful:
            meaning = "picked" if update.exported.settings.file.open_lines_only else "cancelled"
            self._unless_agreed([Doubt(LOST_LINES, reason)], [f"They count as {meaning}."])
        status, previous = update.status, update.previous
        workday = replace(update.workday, as_of=base.moment(update.taken_at))
        result, doubts = with_enough_docks(
            workday,
            lambda day: replan(
                previous,
                day,
                status.now,
                status.settled | (status.overdue & self.hurried),
                allow_late=True,
                expecting=self._expecting(day, base),
                **self.options,
            ),
        )
        changes = changes_text(result)
        try:
            self._unless_agreed([*newly_late(result, base.plan, status), *doubts], changes)
        except Held:
            publishing.note_progress(
                self.database, base, update.news.plan, update.course_while_held
            )
            raise
        course = update.course
        if self.site:
            course = course.model_copy(update={"site": self.site.to_toml()})
        published = publishing.publish_replan(self.database, base, result, self.by, course=course)
        self._remember(published)
        return published, changes

    def _closing(self) -> Published | None:
        """After a day's end, an export can still tell what was picked last."""
        if not (entry := plans.last_closed(self.database, self.by.now, within=DAY)):
            return None
        base = plans.load(self.database, entry)
        settings = self._settings(base)
        try:
            if not self.reading.is_of(base, settings, self.by.now):
                return None
        except NoRows:
            return None
        update = self._update(base, self.reading.workday(settings, entry.date))
        if update.why_older or update.why_doubtful:
            return None
        return publishing.note_progress(
            self.database, base, update.news.plan, update.course_while_held
        )

    def _remember(self, published: Published) -> None:
        workday, export = published.plan.workday, self.reading.export
        if len(workday.origin.rows) and published.orders_date == published.entry.date:
            day = day_of_export(workday, export.name, published.moment(export.taken_at), live=True)
            history.add(self.database, [day], replace_live=True)
