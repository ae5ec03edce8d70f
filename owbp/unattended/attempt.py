"""One attempt to turn an export into the day's first plan, or into its next version."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

from owbp.clock import DAY, date_text
from owbp.forecast import History
from owbp.orders import NoRows
from owbp.pipeline import Overrides, PlanRequest, propose
from owbp.planning import Timing, Workday, site_moment
from owbp.reports.changes import changes_text
from owbp.reports.summary import contents_text
from owbp.settings import Settings
from owbp.shift import LastExport, timed
from owbp.solver import Options
from owbp.store import Database, floor, history, plans, publishing
from owbp.store.next_version import NextVersion, Older, day_settings
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.unattended.arrived_export import ArrivedExport

OLDER, BAD_ROWS, LOST_LINES = "an older export", "rows left out", "lines that are gone"
NO_SETTINGS = "The site has no saved settings, so there is no dock limit and a line takes a minute."


class Doubt(NamedTuple):
    subject: str  # the same when the export is tried again
    text: str


class Held(Exception):
    """The plan stays until a supervisor agrees."""

    def __init__(self, doubts: list[Doubt], proposal: list[str]) -> None:
        self.doubts, self.proposal = doubts, proposal


@dataclass(frozen=True, eq=False)
class Attempt:
    database: Database
    export: ArrivedExport
    site: Settings | None
    from_a_file: bool  # those settings were given with the export
    by: Publisher
    consent: tuple[str, ...]  # the subjects of doubts that a person has agreed to
    options: Options

    def run(self) -> tuple[Published, list[str]]:
        """The day as it is published now, and what has changed."""
        base = self._today()
        if base and self.by.now >= base.entry.opens:
            return self._next_version(base)
        closed = self._closing()
        if not closed or self.export.is_dated(day_settings(closed, self.site)):
            try:
                return self._next_version(base) if base else self._coming_day()
            except (Older, NoRows):
                if not closed:
                    raise
        return closed, [f"{date_text(closed.entry.date)} has ended. What was picked is noted."]

    def _today(self) -> Published | None:
        """The day that is running or opens next, if that is published."""
        entry = plans.current(self.database, self.by.now)
        base = entry and plans.load(self.database, entry)
        return base if base and base.is_current(self.by.now) else None

    def _coming_day(self) -> tuple[Published, list[str]]:
        past, settings = self._history(dt.date.fromtimestamp(self.by.now)), self.site or Settings()
        settings = past.under(settings).settings if past and past.timed else settings
        workday = self.export.next_day(settings, past, self.by.now)
        assert workday.day.date
        if entry := plans.latest(self.database, workday.day.date):
            return self._next_version(plans.load(self.database, entry))
        self._refuse_yesterdays(settings)
        return self._first_version(workday, workday.day.date, settings)

    def _history(self, before: dt.date) -> History | None:
        past = history.whole(self.database, before)
        return past if past and past.is_enough else None

    def _after(self, base: Published) -> NextVersion:
        may_be_empty = base.to_pick.wave.size == 0
        return NextVersion(
            base,
            floor.status(self.database, base, self.by.now),
            self.site,
            self.export.newer(day_settings(base, self.site), may_be_empty=may_be_empty),
            self._history(base.entry.date),
            from_a_file=self.from_a_file,
        )

    def _unless_agreed(self, doubts: list[Doubt], proposal: list[str]) -> None:
        if any(doubt.subject not in self.consent for doubt in doubts):
            raise Held(doubts, proposal)

    def _refuse_yesterdays(self, settings: Settings) -> None:
        entry = plans.last_closed(self.database, self.by.now)
        if entry and OLDER not in self.consent:
            closed = plans.load(self.database, entry)
            if self.export.repeats_orders_of(closed, settings):
                raise Older(f"Most of its orders are those of {date_text(entry.date)}.")

    def _first_version(
        self, workday: Workday, date: dt.date, settings: Settings
    ) -> tuple[Published, list[str]]:
        file = self.export.file
        request = PlanRequest(
            workday if self.site else workday.noting(NO_SETTINGS),
            Timing(site_moment(settings, self.by.now), site_moment(settings, file.taken_at)),
            history=self._history(date),
        )
        proposal = propose(request, **self.options)
        contents = [f"A first plan: {contents_text(proposal.plan.workday)}."]
        pace = timed(self.export.orders(settings).lines, workday)
        published = publishing.publish(
            self.database,
            proposal.plan,
            date,
            self.by,
            export=LastExport(taken_at=file.taken_at, name=file.name, pace=pace),
            overrides=Overrides(
                site=(self.site or Settings()).to_toml(), from_a_file=self.from_a_file
            ),
        )
        return published, contents

    def _next_version(self, base: Published) -> tuple[Published, list[str]]:
        version = self._after(base)
        if (reason := version.why_older) and OLDER not in self.consent:
            raise Older(reason)
        if reason := version.why_doubtful:
            meaning = "picked" if version.settings.file.open_lines_only else "cancelled"
            self._unless_agreed([Doubt(LOST_LINES, reason)], [f"They count as {meaning}."])
        proposal, export = propose(version.request, **self.options), version.last_export()
        published = publishing.publish_replan(self.database, base, proposal, self.by, export=export)
        return published, changes_text(proposal)

    def _closing(self) -> Published | None:
        """After a day's end, an export can still tell what was picked last."""
        if not (entry := plans.last_closed(self.database, self.by.now, within=DAY)):
            return None
        base = plans.load(self.database, entry)
        try:
            if not self.export.is_of(base, day_settings(base, self.site), self.by.now):
                return None
            version = self._after(base)
            is_believable = not (version.why_older or version.why_doubtful)
        except (NoRows, Older):
            return None
        if not is_believable:
            return None
        export = version.last_export(held=True)
        return publishing.note_progress(self.database, base, version.diff.plan, export)
