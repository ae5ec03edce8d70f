"""One user's replan, from its inputs to its publication."""

import time
from dataclasses import dataclass, field, replace

from owbp.advice import Scenario
from owbp.clock import date_text
from owbp.errors import InputError
from owbp.forecast import PastDay, with_history
from owbp.orders import name_key
from owbp.planning import Workday, without_trucks
from owbp.resources import CORES
from owbp.shift import (
    Course,
    Expecting,
    PreviousPlan,
    Replan,
    as_exported,
    on_date,
    pins_of,
    replan,
)
from owbp.store import exports, publishing
from owbp.store.exports import Export
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.ui.shell import stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.job import Job
from owbp.ui.shell.open_day import GONE, OpenDay
from owbp.ui.shell.session import session
from owbp.ui.widgets.scenario_form import ScenarioForm
from owbp.unattended import Update


class NoNews(InputError):
    """The export is the same as one in the plan, or older."""


@dataclass
class Replanning:
    base: Published | None = None
    form: ScenarioForm = field(default_factory=lambda: ScenarioForm("replan", all_trucks=False))
    newer_orders: bool = False  # those on the Orders page, in place of the published ones
    open_lines_only: bool | None = None  # if not as the settings say
    vouched: bytes | None = None  # the export that the user says is new, whatever it looks like
    result: Replan | None = None
    course: Course | None = None  # what goes with the result
    doubts: list[str] = field(default_factory=list)
    error: InputError | None = None
    export: PastDay | None = None  # what joins the history once the result is published
    _update: tuple[object, Update] | None = None

    def follow(self, published: Published) -> None:
        """A proposal only holds for the version that it was made from, and for a while."""
        if self.base and self.base.entry != published.entry:
            if self.result:
                self.error = InputError("There is a newer version or export by now. Replan again.")
            self.result = None
        self.base = published
        if self.result:
            try:
                publishing.refuse_overtaken(self.result, published.moment(time.time()))
            except InputError as error:
                self.result, self.error = None, error

    @property
    def is_vouched_for(self) -> bool:
        return self.vouched is session().draft.content

    def update(self) -> Update:
        """The newer export beside the published plan."""
        assert self.base
        draft, status = session().draft, stored.status(self.base)
        inputs = (
            self.base,
            draft,
            self.open_lines_only,
            self.is_vouched_for,
            status.ticked.tobytes(),
        )
        if not self._update or self._update[0] != inputs:
            newer = self._newer()
            exported = on_date(newer.exported, self.base.entry.date)
            if self.open_lines_only is not None:
                changed = exported.settings.changed({"file.open_lines_only": self.open_lines_only})
                exported = exported.with_settings(changed)
            taken = newer.taken(just_now=self.is_vouched_for)
            if self.is_vouched_for:
                taken = max(taken, self.base.course.exported_at)
            self._update = inputs, Update(self.base, status, exported, draft.orders().lines, taken)
        return self._update[1]

    def workday(self) -> Workday:
        """The orders to replan, before the form's changes."""
        assert self.base
        plan = self.base.plan
        if not self.newer_orders:
            return as_exported(plan)
        if not self.is_vouched_for and (reason := self._why_no_news()):
            raise NoNews(f"{session().draft.name}: {reason} Upload the newest export.")
        workday = self.update().workday
        known = set(map(name_key, plan.workday.trucks.name))
        begins = min(plan.workday.first_open, plan.wave.min(initial=plan.workday.first_open))
        gone = (workday.due < begins) & ~workday.trucks.name.map(name_key).isin(known).to_numpy()
        return without_trucks(workday, gone & plan.workday.is_cut_by_plan, GONE)

    def _why_no_news(self) -> str | None:
        assert self.base
        digest = Export("", session().draft.content or b"", 0).digest
        for record in exports.since(stored.database(), time.time() - exports.WAITS):
            if record.digest == digest and record.outcome == "taken":
                return f"This is the export of {self.base.clock(record.arrived)} again."
        return self.update().why_older

    def _newer(self) -> OpenDay:
        assert self.base
        draft, current, date = session().draft, self.base.plan.workday, self.base.entry.date
        hours = {
            "day_start": draft.settings.day_start or current.settings.day_start,
            "day_end": draft.settings.day_end or current.settings.day_end,
        }
        settings = draft.settings.changed(hours)
        newer = draft.open_day(settings).exported
        wanted = next((d for d in (date, self.base.orders_date) if d in newer.origin.days), None)
        if newer.day.date and not wanted and len(newer.sets):
            raise InputError(
                f"{draft.name} has the orders of {date_text(newer.day.date)}, and the"
                f" published plan is for {date_text(date)}. Upload that day's export."
            )
        if wanted and wanted != newer.day.date:
            draft = replace(draft, date=wanted)
        return draft.open_day(settings)

    def _is_real(self) -> bool:
        return self.newer_orders and not session().draft.made_up

    def _expecting(self) -> Expecting | None:
        """A newer export is forecast anew. Otherwise the published forecast stands."""
        assert self.base
        draft, date = session().draft, self.base.entry.date
        if not self.newer_orders or not (history := draft.forecast_from):
            return None
        newer = self._newer()
        hints = draft.hints

        def expecting(workday: Workday) -> Workday:
            """On the export's own date, from which the plan may have been published away."""
            if own := newer.exported.day.date:
                return on_date(newer.expecting(on_date(workday, own), history, hints), date)
            as_of = newer.as_of - newer.exported.day.edges[0] + workday.day.edges[0]
            return with_history(workday, history, as_of, hints)

        course = self.base.course
        return lambda workday: course.delayed(expecting(workday))

    def start(self, *, allow_late: bool = False) -> None:
        """Pins that were made by hand in a proposal carry into the next."""
        assert self.base
        base, pins = self.base, self.result
        self.result = self.error = None
        try:
            if any(not move.trucks for move in self.form.scenario().moves):
                raise InputError("Choose the trucks whose departure or cut-off changes.")
            before = self.workday()
            workday, update = (
                self.form.scenario().apply(before),
                self.newer_orders and self.update(),
            )
            previous = update.previous if update else PreviousPlan.of(base.plan)
            course = update.course if update else base.course
            self.course = course.after_moving(before.trucks, workday.trucks)
            self.doubts = list(filter(None, [update.why_doubtful])) if update else []
            expecting = self._expecting()
            self.export = self._newer().past_day(session().draft.name) if self._is_real() else None
            status = stored.status(base)
        except InputError as error:
            self.error = error
            return

        def work(job: Job) -> Replan | InputError:
            job.report(0.1, "Replanning the rest of the day…")
            try:
                return replan(
                    previous,
                    workday,
                    status.now,
                    status.settled,
                    pins=pins_of(pins) if pins else None,
                    allow_late=allow_late,
                    expecting=expecting,
                    threads=CORES,
                    cancelled=job.cancelled,
                )
            except InputError as error:
                return error.with_traceback(None)

        session().start(work, self._keep)

    def _keep(self, outcome: Replan | InputError) -> None:
        if isinstance(outcome, Replan):
            self.result = outcome
        else:
            self.error = outcome

    def publish(self) -> None:
        assert self.base and self.result
        draft, by = session().draft, Publisher(visitor().name)
        try:
            publishing.publish_replan(
                stored.database(), self.base, self.result, by, course=self.course
            )
            if self.newer_orders:
                stored.note_upload(draft.name, draft.content or b"", draft.uploaded)
        except InputError as error:
            self.error = error
        else:
            stored.remember(self.export)
            self.result, self.newer_orders = None, False
            self.form.open(Scenario())
            session().news = "Published. The checklists on the floor now show the new version."
