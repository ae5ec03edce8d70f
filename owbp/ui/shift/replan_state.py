"""One user's replan, from its inputs to its publication."""

from dataclasses import dataclass, field, replace

import numpy as np

from owbp.advice import Scenario
from owbp.clock import date_text
from owbp.errors import InputError
from owbp.planning import Workday
from owbp.resources import CORES
from owbp.shift import PreviousPlan, Replan, on_date, pins_of, replan, site_moment
from owbp.store import plans
from owbp.store.plans import Published
from owbp.ui.shell import stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.job import Job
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

    def follow(self, published: Published) -> None:
        """A proposal only holds for the version that it was made from."""
        if self.base and self.base.entry != published.entry:
            self.result = self.error = None
        self.base = published

    def workday(self) -> Workday:
        """The orders to replan, before the form's changes."""
        assert self.base
        current, date = self.base.plan.workday, self.base.entry.date
        if not self.newer_orders:
            return current.afresh()
        draft = session().draft
        newer = draft.workday()
        wanted = next((d for d in (date, self.base.orders_date) if d in newer.origin.days), None)
        if newer.day.date and not wanted:
            raise InputError(
                f"{draft.name} has the orders of {date_text(newer.day.date)}, and the"
                f" published plan is for {date_text(date)}. Upload that day's export."
            )
        hours = {
            name: getattr(draft.settings, name) or getattr(current.settings, name)
            for name in ("day_start", "day_end")
        }
        same_day = replace(draft, settings=draft.settings.changed(hours), date=wanted)
        return on_date(same_day.workday(), date)

    def start(self, *, allow_late: bool = False) -> None:
        """Pins that were made by hand in a proposal carry into the next."""
        assert self.base
        base, open_only, pins = self.base, self.open_lines_only and self.newer_orders, self.result
        self.result = self.error = None
        try:
            workday = self.form.scenario().apply(self.workday())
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
            self.result, self.newer_orders = None, False
            self.form.open(Scenario())
            session().news = "Published. The checklists on the floor now show the new version."
