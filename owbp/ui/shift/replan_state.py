"""One user's replan, from its inputs to its publication."""

from dataclasses import dataclass, field, replace

import numpy as np

from owbp.advice import Scenario
from owbp.clock import date_text
from owbp.errors import InputError
from owbp.forecast import PastDay, with_history
from owbp.orders import name_key
from owbp.planning import Workday, without_trucks
from owbp.resources import CORES
from owbp.shift import Expecting, PreviousPlan, Replan, on_date, pins_of, replan, site_moment
from owbp.store import plans
from owbp.store.plans import Published
from owbp.ui.shell import stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.job import Job
from owbp.ui.shell.open_day import GONE, OpenDay
from owbp.ui.shell.session import session
from owbp.ui.widgets.scenario_form import ScenarioForm


@dataclass
class Replanning:
    base: Published | None = None
    form: ScenarioForm = field(default_factory=lambda: ScenarioForm("replan"))
    newer_orders: bool = False  # those on the Orders page, in place of the published ones
    open_lines_only: bool = False
    result: Replan | None = None
    error: InputError | None = None
    export: PastDay | None = None  # what joins the history once the result is published

    def follow(self, published: Published) -> None:
        """A proposal only holds for the version that it was made from."""
        if self.base and self.base.entry != published.entry:
            self.result = self.error = None
        self.base = published

    def workday(self) -> Workday:
        """The orders to replan, before the form's changes."""
        assert self.base
        if not self.newer_orders:
            return self.base.plan.workday.afresh()
        workday = on_date(self._newer().exported, self.base.entry.date)
        plan = self.base.plan
        last, published = (day.origin.rows.entered.max() for day in (workday, plan.workday))
        smaller = workday.ordered_lines < 0.98 * plan.workday.ordered_lines
        if last < published - 60 and smaller and not self.open_lines_only:
            raise InputError(
                f"{session().draft.name} is older than the published orders: its last order was"
                f" entered at {workday.day.clock(last)}, and theirs at"
                f" {workday.day.clock(published)}. Upload the newest export."
            )
        known = set(map(name_key, plan.workday.trucks.name))
        begins = min(plan.workday.first_open, plan.wave.min(initial=plan.workday.first_open))
        gone = (workday.due < begins) & ~workday.trucks.name.map(name_key).isin(known).to_numpy()
        return without_trucks(workday, gone & plan.workday.is_cut_by_plan, GONE)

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

        return expecting

    def start(self, *, allow_late: bool = False) -> None:
        """Pins that were made by hand in a proposal carry into the next."""
        assert self.base
        base, open_only, pins = self.base, self.open_lines_only and self.newer_orders, self.result
        self.result = self.error = None
        try:
            workday = self.form.scenario().apply(self.workday())
            expecting = self._expecting()
            self.export = self._newer().past_day(session().draft.name) if self._is_real() else None
            status = plans.status(stored.database(), base)
        except InputError as error:
            self.error = error
            return

        def work(job: Job) -> Replan | InputError:
            job.report(0.1, "Replanning the rest of the day…")
            try:
                return replan(
                    PreviousPlan.of(base.plan),
                    workday,
                    status.now,
                    status.done,
                    pins=pins_of(pins) if pins else None,
                    open_lines_only=open_only,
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
        day = self.result.plan.workday.day
        try:
            if (
                day.first_starting_from(np.array(site_moment(self.base.plan.workday.settings)))
                != self.result.first_open
            ):
                raise InputError(
                    "Another wave has started since this proposal was made. Replan again."
                )
            plans.publish_replan(stored.database(), self.base, self.result, visitor().name)
        except InputError as error:
            self.error = error
        else:
            stored.remember(self.export)
            self.result, self.newer_orders = None, False
            self.form.open(Scenario())
            session().news = "Published. The checklists on the floor now show the new version."
