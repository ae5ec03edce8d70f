"""One user's replan, from its inputs to its publication."""

import time
from dataclasses import dataclass, field, replace

from owbp.advice import Scenario
from owbp.day import Workday
from owbp.errors import InputError
from owbp.pipeline import Proposal, propose
from owbp.resources import CORES
from owbp.settings import HOW_TO_READ, WITH_AN_EXPORT, Settings
from owbp.shift import LastExport, pins_of
from owbp.store import exports, publishing
from owbp.store.next_version import NewerExport, NextVersion, day_settings, site_to_follow
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.ui.shell import stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.job import Job
from owbp.ui.shell.session import session
from owbp.ui.shell.upload_time import UploadTime
from owbp.ui.widgets.scenario_form import ScenarioForm


class NoNews(InputError):
    """The export is the one that the plan has, or older."""


@dataclass
class Replanning:
    base: Published | None = None
    form: ScenarioForm = field(default_factory=lambda: ScenarioForm("replan"))
    newer_orders: bool = False  # those on the Orders page, in place of the published ones
    open_lines_only: bool | None = None  # if not as the settings say
    vouched: bytes | None = None  # the export that the user says is new, whatever it looks like
    result: Proposal | None = None
    export: LastExport | None = None  # what goes with the result
    doubts: list[str] = field(default_factory=list)
    error: InputError | None = None
    _read_as: object = None  # the rows that the result is of
    _version: tuple[object, NextVersion] | None = None

    @property
    def _reading(self) -> object:
        """All that decides which rows are replanned."""
        return self.newer_orders and session().draft.reading

    def follow(self, published: Published) -> None:
        """Drop a proposal of another version or upload, or that the clock has overtaken."""
        self.newer_orders &= session().draft.content is not None
        if self.result and self._read_as != self._reading:
            self.result = None
            self.error = InputError("The export, or how it is read, has changed. Replan again.")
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

    @property
    def _site(self) -> Settings | None:
        assert self.base
        return site_to_follow(self.base, stored.site_settings())

    def day_settings(self) -> Settings:
        assert self.base
        return day_settings(self.base, self._site)

    def _export_settings(self) -> Settings:
        """The day's settings, with what has been chosen about the newer export since it came."""
        work, settings = session(), self.day_settings()
        chosen = settings.with_edits(work.opened_with, work.settings)
        own = {name: getattr(chosen, name) for name in HOW_TO_READ}
        if self.open_lines_only is not None:
            own["file.open_lines_only"] = self.open_lines_only
        return settings.changed(own)

    def version(self) -> NextVersion:
        """What is to be replanned, before the form's changes."""
        assert self.base
        draft, status = session().draft, stored.status(self.base)
        newer = self.newer_orders and (draft, self._export_settings(), self.is_vouched_for)
        inputs = self.base, self._site, newer, status.ticked.tobytes()
        if not self._version or self._version[0] != inputs:
            version = NextVersion(self.base, status, self._site)
            self._version = inputs, self._with_the_upload(version) if newer else version
        return self._version[1]

    def _with_the_upload(self, version: NextVersion) -> NextVersion:
        base, settings = version.base, self._export_settings()
        draft = replace(session().draft, settings=settings)
        export = NewerExport(stored.as_export(draft).facts, draft.orders(), draft.skip_bad_rows)
        version = replace(
            version, export=export, history=draft.forecast_from, own_settings=settings
        )
        if self.is_vouched_for:
            taken = max(draft.uploaded, base.last_export.taken_at)
        elif base.orders_date in (None, base.entry.date):
            taken = UploadTime(version.exported, draft.uploaded, draft.uploaded).unix_taken
        else:
            return version
        facts = export.facts.model_copy(update={"taken_at": taken})
        return replace(version, export=replace(export, facts=facts))

    def workday(self) -> Workday:
        """The orders to replan. Raises `NoNews`, or whatever keeps them from being read."""
        version = self.version()
        if version.export and not self.is_vouched_for and (reason := self._why_no_news(version)):
            raise NoNews(f"{version.export.facts.name}: {reason} Upload the newest export.")
        return version.request.orders

    def _why_no_news(self, version: NextVersion) -> str | None:
        """Why the upload may be the wrong file. Whoever uploaded it can say that it is new."""
        records = exports.recent(stored.database(), time.time())
        assert version.export
        digest = version.export.facts.digest
        same = exports.last_taken([record for record in records if record.digest == digest])
        changed = version.settings.changes_from(version.base.plan.workday.settings)
        reads_otherwise = not changed.keys().isdisjoint(WITH_AN_EXPORT)
        if same and not (reads_otherwise and same is exports.last_taken(records)):
            return f"This is the export of {version.base.clock(same.arrived)} again."
        return version.why_older

    def start(self) -> None:
        """Replan in the background. Pins that were made by hand in a proposal carry over."""
        assert self.base
        earlier, self.result, self.error = self.result, None, None
        self._read_as = self._reading
        try:
            if any(not move.trucks for move in self.form.opened.moves):
                raise InputError("Choose the trucks whose departure or cut-off changes.")
            self.workday()
            status, change = stored.status(self.base), self.form.opened
            version = replace(self.version(), status=status, change=change)
            self.export = version.last_export()
            if version.export and session().draft.made_up:
                self.export = self.export.model_copy(update={"made_up": True})
            self.doubts = list(filter(None, [version.why_doubtful])) if version.export else []
            request = replace(
                version.request,
                pins=pins_of(earlier) if earlier else None,
                hints=session().draft.hints if version.export else version.request.hints,
            )
        except InputError as error:
            self.error = error
            return

        def work(job: Job) -> Proposal | InputError:
            job.report(0.1, "Replanning the rest of the day…")
            try:
                return propose(request, threads=CORES, cancelled=job.cancelled)
            except InputError as error:
                return error.with_traceback(None)

        session().start(work, self._keep)

    def _keep(self, outcome: Proposal | InputError) -> None:
        if isinstance(outcome, Proposal):
            self.result = outcome
        else:
            self.error = outcome

    def publish(self) -> None:
        assert self.base and self.result
        draft, by = session().draft, Publisher(visitor().name)
        try:
            published = publishing.publish_replan(
                stored.database(), self.base, self.result, by, export=self.export
            )
            if self.result.request.has_news:
                stored.note_upload(published, draft)
        except InputError as error:
            self.error = error
        else:
            self.result, self.newer_orders = None, False
            self.form.open(Scenario())
            session().news = "Published. The checklists on the floor now show the new version."
