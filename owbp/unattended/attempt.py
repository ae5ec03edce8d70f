"""One attempt to turn an export into the day's first plan, or into its next version."""

import datetime as dt
import math
from contextlib import suppress
from dataclasses import dataclass, replace

from owbp.clock import DAY, date_text
from owbp.day import Timing, Workday, current_date, site_moment
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import NoRows
from owbp.pipeline import Overrides, PlanRequest, propose
from owbp.reports.changes import changes_text
from owbp.reports.summary import contents_text
from owbp.settings import Settings
from owbp.solver import Options
from owbp.store import Database, exports, floor, history, plans, publishing
from owbp.store.exports import Record
from owbp.store.next_version import NextVersion, Older, day_settings
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.unattended.arrived_export import ArrivedExport

OLDER, BAD_ROWS, LOST_LINES = "an older export", "rows left out", "lines that are gone"
NO_SETTINGS = "The site has no saved settings, so there is no dock limit and a line takes a minute."
APART = 60  # seconds, at least, from an export to the one that confirms it


class Held(InputError):
    """So many lines are gone that the plan stays until a person or the next export agrees."""

    def __init__(self, reason: str, meaning: str) -> None:
        super().__init__(reason)
        self.meaning = meaning


@dataclass(frozen=True, eq=False)
class Attempt:
    database: Database
    export: ArrivedExport
    site: Settings | None
    from_a_file: bool  # those settings were given with the export
    by: Publisher
    consent: tuple[str, ...]  # the subjects of doubts that a person has agreed to
    options: Options
    untaken: list[Record]  # the exports since the one that was taken last

    def run(self) -> tuple[Published, list[str]]:
        """The day as it is published now, and what has changed."""
        base = self._today()
        if base and self.by.now >= base.entry.opens:
            return self._next_version(base)
        if not (closing := self._closing()):
            return self._next_version(base) if base else self._coming_day()
        if self.export.is_dated(day_settings(closing.base, self.site)):
            with suppress(Older, NoRows):
                coming = self._next_version(base) if base else self._coming_day()
                with suppress(InputError):  # the next export tells it again
                    self._published(closing)
                return coming
        ended = f"{date_text(closing.base.entry.date)} has ended. What was picked is noted."
        return self._published(closing)[0], [ended]

    def _today(self) -> Published | None:
        """The day that is running or opens next, if that is published."""
        entry = plans.current(self.database, self.by.now)
        base = entry and plans.load(self.database, entry)
        return base if base and base.is_current(self.by.now) else None

    def _coming_day(self) -> tuple[Published, list[str]]:
        settings = self.site or Settings()
        past = self._history(current_date(settings, self.by.now))
        settings = past.under(settings).settings if past and past.timed else settings
        workday = self.export.next_day(settings, past, self.by.now)
        assert workday.day.date
        if entry := plans.latest(self.database, workday.day.date):
            return self._next_version(plans.load(self.database, entry))
        self._refuse_an_earlier_days(workday, settings)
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
            self._history(base.entry.date) if self.by.now < base.entry.closes else None,
            from_a_file=self.from_a_file,
        )

    def _refuse_an_earlier_days(self, workday: Workday, settings: Settings) -> None:
        if OLDER in self.consent or self.export.is_dated(settings):
            return
        if made := self.export.made_for_an_earlier_day(workday, self.by.now):
            raise Older(
                f"Its departures have no date, and the file is from {date_text(made)}. Export the"
                " orders again."
            )
        entry = plans.last_closed(self.database, self.by.now, within=math.inf)
        if entry and self.export.repeats_orders_of(plans.load(self.database, entry), settings):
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
        published = publishing.publish(
            self.database,
            proposal.plan,
            date,
            self.by,
            export=file.facts,
            overrides=Overrides(
                site=(self.site or Settings()).to_toml(), from_a_file=self.from_a_file
            ),
        )
        return published, contents

    def _next_version(self, base: Published) -> tuple[Published, list[str]]:
        version = self._after(base)
        notes = [*self._unless_older(version), *self._unless_cut_off(version)]
        return self._published(version, *notes)

    def _published(self, version: NextVersion, *notes: str) -> tuple[Published, list[str]]:
        request = replace(version.request, notes=(*version.request.notes, *notes))
        proposal, export = propose(request, **self.options), version.last_export()
        changes, base = changes_text(proposal), version.base
        return publishing.publish_replan(
            self.database, base, proposal, self.by, export=export
        ), changes

    def _just_before(self, version: NextVersion) -> list[Record]:
        """The exports that were made after the plan's, and well before this one."""
        after, before = version.base.last_export.taken_at, self.export.file.taken_at - APART
        return [record for record in self.untaken if after < record.taken_at <= before]

    def _unless_older(self, version: NextVersion) -> list[str]:
        """An old file does not change. One that has, and brings new lines, is believed."""
        is_vouched_for = OLDER in self.consent or self.export.file.extends(version.base.last_export)
        if is_vouched_for or not (reason := version.why_older):
            return []
        alike = (record for record in self._just_before(version) if reason in record.report.lines)
        has_changed = any(record.digest != self.export.file.digest for record in alike)
        if not has_changed or version.request.match.added.empty:
            raise Older(reason)
        return [f"This export is used, since the one before it said the same. {reason}"]

    def _unless_cut_off(self, version: NextVersion) -> list[str]:
        """A file is not cut off twice in the same place. An empty one proves nothing."""
        if LOST_LINES in self.consent or not (reason := version.why_doubtful):
            return []
        fate = "picked" if version.settings.file.open_lines_only else "cancelled"
        doubted = [r for r in self._just_before(version) if LOST_LINES in r.report.consent]
        is_overruled = any(record.outcome == "dismissed" for record in doubted)
        file = doubted and exports.export_of(self.database, doubted[-1])
        if file and not is_overruled and version.exported.origin.rows_read:
            arrived = ArrivedExport(file, self.export.skip_bad_rows, self.export.seen)
            with suppress(InputError):  # the settings have changed, and no longer fit it
                if version.diff.confirms(replace(self, export=arrived)._after(version.base).diff):
                    return [f"{reason} They count as {fate}, since two exports in a row lack them."]
        raise Held(reason, f"If you accept it, those lines count as {fate}.")

    def _closing(self) -> NextVersion | None:
        """After a day's end, an export can still tell what was picked last, and what came late."""
        if not (entry := plans.last_closed(self.database, self.by.now, within=DAY)):
            return None
        base = plans.load(self.database, entry)
        try:
            if not self.export.is_of(base, day_settings(base, self.site), self.by.now):
                return None
            version = self._after(base)
            return None if version.why_older or version.why_doubtful else version
        except (NoRows, Older):
            return None
