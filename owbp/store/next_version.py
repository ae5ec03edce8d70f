"""The next version of a published day: what the database adds to its request, for every way in."""

import datetime as dt
from dataclasses import dataclass, field, replace
from functools import cached_property

from owbp.advice import Scenario
from owbp.clock import date_text
from owbp.day import NO_HINTS, Timing, Workday, on_date, work_on
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import Orders
from owbp.pipeline import ExportDiff, PlanRequest, PreviousPlan
from owbp.settings import Settings
from owbp.shift import LastExport, Status
from owbp.store.plans import Published
from owbp.words import listing


class Older(InputError):
    """The export is from before what the plan already has."""


@dataclass(frozen=True, eq=False)
class NewerExport:
    """It must have been read with the day's settings."""

    facts: LastExport
    orders: Orders
    skip_bad_rows: bool = False

    @property
    def taken_at(self) -> float:
        return self.facts.taken_at


def day_settings(base: Published, site: Settings | None) -> Settings:
    """The published day's settings, with what has been changed in the `site`'s since."""
    return base.overrides.settings(base.plan.workday.settings, site)


def site_to_follow(base: Published, saved: Settings | None) -> Settings | None:
    """For a change by hand. A day that runs on a settings file does not follow the saved ones."""
    return None if base.overrides.from_a_file else saved


def for_other_days(workday: Workday, wanted: dt.date) -> InputError:
    if not (days := workday.origin.days):
        return InputError("No row is left to plan. Check the columns and the row filter.")
    kind = Older if max(days) < wanted else InputError
    return kind(
        f"It has the orders of {listing(map(date_text, days), 3)}, and none for"
        f" {date_text(wanted)}. Export that day's orders."
    )


@dataclass(frozen=True, eq=False)
class NextVersion:
    base: Published
    status: Status  # of the base, at the moment of planning
    site: Settings | None
    export: NewerExport | None = None  # None: the published orders are planned again
    history: History | None = None
    change: Scenario = field(default_factory=Scenario)
    from_a_file: bool = False  # `site` was given with the export
    own_settings: Settings | None = None  # a person's, in place of the day's

    @cached_property
    def _followed(self) -> Settings | None:
        """The site's settings. A new filter or timetable waits for an export to be applied to.

        A day that has closed takes up no more changes.
        """
        if self.base.plan.workday.day.has_closed(self.status.now):
            return None
        if self.export or not self.site:
            return self.site
        return self.base.overrides.without_an_export(self.base.plan.workday.settings, self.site)

    @cached_property
    def settings(self) -> Settings:
        return self.own_settings or day_settings(self.base, self._followed)

    @cached_property
    def exported(self) -> Workday:
        """The day's work. The plan may have been published away from its orders' own date."""
        base, export, settings = self.base, self.export, self.settings
        if not export:
            return base.plan.workday.with_settings(settings)

        def work(date: dt.date) -> Workday:
            taken = base.moment(export.taken_at)
            day = work_on(date, export.orders, settings, taken, skip_bad_rows=export.skip_bad_rows)
            is_other = export.facts.digest != base.last_export.digest
            if is_other and day.origin.faulty_end == base.plan.workday.origin.faulty_end:
                # Two files do not break off in the same place.
                return replace(day, origin=replace(day.origin, breaks_off=False))
            return day

        date, own = base.entry.date, base.orders_date
        workday = work(date)
        days = workday.origin.days
        if own and date not in days and own in days:
            return on_date(work(own), date)
        had = base.plan.workday.origin.elsewhere.lines.sum()
        is_earlier = days and max(days) < date and sum(days.values()) > had
        all_picked = settings.file.open_lines_only and not is_earlier
        if workday.sets.empty and not all_picked and (days or base.to_pick.wave.size):
            raise for_other_days(workday, date)
        return workday

    @cached_property
    def request(self) -> PlanRequest:
        base, status, published = self.base, self.status, self.base.plan.workday
        previous = PreviousPlan.of(base.plan)
        last = base.moment(base.last_export.taken_at)
        crew = published.first_crew or base.plan.pay.as_first_crew()  # old ones have none
        overrides, today = base.overrides, published.settings
        return PlanRequest(
            self.exported,
            Timing(status.now, base.moment(self.export.taken_at) if self.export else last),
            replace(previous, exported=last, first_crew=crew),
            ticked=status.ticked,
            left_behind=status.gone[previous.sets.truck],
            taken_off=status.taken_off,
            has_news=self.export is not None,
            overrides=overrides.following(today, self._followed, from_a_file=self.from_a_file),
            change=self.change,
            history=self.history,
            hints=published.outlook.hints if published.outlook else NO_HINTS,
            notes=overrides.not_taken_up(today, self.site),
        )

    @cached_property
    def diff(self) -> ExportDiff:
        return ExportDiff(self.base.plan, self.exported, self.request.match)

    @property
    def why_older(self) -> str | None:
        """Why the export seems to be from before the published one, if it does."""
        assert self.export
        base, last, reason = self.base, self.base.last_export.taken_at, self.diff.why_older
        was_misdated = base.is_misdated(self.status.now) and self.diff.has_later_news
        if not reason and self.export.taken_at < last - 1 and not was_misdated:
            reason = f"the file is from {base.clock(self.export.taken_at)}"
        seems = f"It seems to be cut off, or to have been made before that of {base.clock(last)}"
        return reason and f"{seems}: {reason}."

    @property
    def why_doubtful(self) -> str | None:
        assert self.export
        since = min(self.base.last_export.taken_at, self.export.taken_at)
        return self.diff.why_doubtful(self.base.moment(since), self.status.now)

    def last_export(self) -> LastExport:
        """What to keep with the version. An export that breaks off vouches for no later time."""
        before, export = self.base.last_export, self.export
        if not export:
            return before
        taken_at = before.taken_at if self.exported.origin.breaks_off else export.taken_at
        is_misdated = self.base.is_misdated(self.status.now)
        facts = {
            "taken_at": export.taken_at if is_misdated else max(taken_at, before.taken_at),
            "made_up": before.made_up,
            "growing": before.growing or not self.request.match.added.empty,
        }
        return export.facts.model_copy(update=facts)
