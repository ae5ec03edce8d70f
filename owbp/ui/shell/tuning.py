"""A tab's settings: the site's or a sample's, what is tried on top of them, and how they change."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from owbp.errors import InputError
from owbp.forecast import History
from owbp.pipeline import Step, Trial
from owbp.samples import Sample
from owbp.settings import HOW_TO_READ, Settings
from owbp.store import StoreError
from owbp.store.site import Clash
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft

Changes = Mapping[str, Any]  # as `Settings.changed` takes them


@dataclass
class Tuning:
    """Its settings are the site's with the `trial` on top. `save` and `try_out` change them."""

    draft: Draft = field(default_factory=Draft)
    trial: Trial = field(default_factory=Trial)
    sample: Sample | None = None  # it stands in for the site, and all that is entered is a trial
    sample_history: History | None = None
    opened_with: Settings = field(default_factory=Settings)  # the settings when the file came
    is_another_kind: bool = False  # of export than the site's, so choices about it are a trial
    complaint: tuple[str, InputError] | None = None  # about the last action
    saved: tuple[Settings, Settings] | None = None  # before and after, until that has been said
    clash: Clash | None = None  # until the user has decided
    _site: Settings = field(default_factory=Settings)  # as it was read last

    @property
    def settings(self) -> Settings:
        return self.draft.settings

    @property
    def site(self) -> Settings:
        """The settings as the page Settings shows them."""
        return self.trial.over(self._site) if self.sample else self._site

    @property
    def tried(self) -> tuple[Settings, Settings]:
        """The settings without the trial, and with it."""
        return self._site, self.trial.over(self._site)

    @property
    def lasting(self) -> Settings:
        """The settings without what is tried for the open file alone."""
        return self.trial.for_another_file().over(self._site)

    def update(self, **changes: Any) -> None:
        """Change these fields of the draft."""
        self.draft = replace(self.draft, **changes)

    def follow_the_site(self) -> None:
        """Take up what others have saved."""
        latest = self.sample.settings if self.sample else stored.site_settings() or self._site
        if latest != self._site:
            self._site = latest
            self._use(self.trial)

    def _use(self, trial: Trial) -> None:
        try:
            settings = trial.over(self._site)
        except InputError as error:
            self.complaint = "What you were trying no longer fits the site's settings.", error
            trial, settings = Trial(), self._site
        self.trial = trial if settings != self._site or trial.what_ifs else Trial()
        self.draft = self.draft.fitted_to(settings)
        self.update(adopted=trial.what_ifs)

    @contextmanager
    def complaining(self, title: str = "That change was not made.") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.complaint = title, error

    def save(self, changes: Changes) -> None:
        """Change the site's settings, for everyone."""
        with self.complaining():
            self.save_edits(self.site, self.site.changed(changes))

    def save_edits(self, old: Settings, new: Settings) -> None:
        """Save what differs between the two. If that fails, it is tried and can be kept later."""
        if self.sample:
            self._use(self.trial.then(Step(before=old, after=new)))
            return
        try:
            self._site = stored.change_site(old, new)
        except Clash as clash:
            self.clash = clash
        except StoreError as error:
            self.complaint = "That is not saved, and holds in this tab only.", error
            self._use(self.trial.then(Step(before=old, after=new)))
        except InputError as error:
            self.complaint = "That change was not made.", error
        else:
            self.saved = old, new
            self._use(self.trial.without(old, new))

    def settle(self, clash: Clash, *, is_ours: bool) -> None:
        """Save our value over the other, or else leave that."""
        self.clash = None
        if is_ours:
            self.save_edits(clash.theirs, clash.ours)

    def answer(self, changes: Changes) -> None:
        """Save an answer about the file, unless it says how to read one of another kind."""
        if self.is_another_kind and any(key.partition(".")[0] in HOW_TO_READ for key in changes):
            self.try_out(changes, ends_with_the_file=True)
        else:
            self.save(changes)

    def try_out(self, changes: Changes, **facts: Any) -> None:
        """Add a step to the trial, with any further `facts` of a `Step`."""
        before = self.trial.over(self._site)
        start = self.settings if any(key.startswith("columns") for key in changes) else before
        with self.complaining():
            self._use(self.trial.then(Step(before=before, after=start.changed(changes), **facts)))

    def undo(self) -> None:
        self._use(Trial(steps=self.trial.steps[:-1]))

    def keep(self) -> None:
        """Save the settings that are being tried."""
        tried = self.trial.over(self._site)
        self.save_edits(self.trial.undone(tried), tried)

    def take(self, draft: Draft, sample: Sample | None, own: Changes | None = None) -> None:
        """Go on with these files, under the settings and the history of the site or the sample."""
        if sample != self.sample:
            self.sample_history = stored.sample_history() if sample and sample.has_history else None
        history = self.sample_history if sample else None if draft.made_up else site_history()
        self.sample, self.draft = sample, replace(draft, history=history)
        self._site = sample.settings if sample else stored.site_settings() or Settings()
        self._use(self.trial)
        if own:
            self.try_out(own, ends_with_the_file=True)
        self.opened_with = self.trial.over(self._site)
        table = None if draft.made_up else self.draft.attempt(Draft.table)
        lacks_columns = self.settings.columns != self.opened_with.columns
        self.is_another_kind = bool(table and (lacks_columns or stored.is_unusual(table.headers)))


def site_history() -> History | None:
    return stored.if_available(stored.site_history)
