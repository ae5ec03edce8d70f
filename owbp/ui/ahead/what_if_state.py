"""What a user is trying on What-if, and the results that follow it in the background."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from owbp.advice import IdealCrew, JudgedDays, Offer, OfferWishes, SiteCrew, WhatIf
from owbp.day import coming_date
from owbp.errors import InputError
from owbp.forecast import History, of_this_site
from owbp.runner import Runner
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Background
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.scenario_form import ScenarioForm
from owbp.words import listing

T = TypeVar("T")
MOST_ASKED = 8  # the oldest makes way
FAULT = "This cannot be planned. Change it, or press Undo."
NOTHING = WhatIf()


@dataclass
class WhatIfs:
    """The questions are kept with the tab's work, and their answers are worked out again."""

    form: ScenarioForm = field(default_factory=lambda: ScenarioForm("what-if", NOTHING))
    said: tuple[show.Kind, str] | None = None  # of the last action; results rerun the page often
    is_offering: bool = False
    offer: Offer | None = None  # the last one that was made
    _ideal: IdealCrew | None = None
    _crew: SiteCrew | None = None
    _results: dict[str, Background[Any]] = field(default_factory=dict)

    @property
    def asked(self) -> list[WhatIf]:
        """Oldest first."""
        return list(map(WhatIf.model_validate_json, session().entries.get("what-ifs", [()])[0]))

    @property
    def tried(self) -> WhatIf:
        shown = session().entries.get("what-ifs", [(), None])[1]
        return WhatIf.model_validate_json(shown) if shown else NOTHING

    @property
    def wishes(self) -> OfferWishes:
        return OfferWishes(*map(tuple, session().entries.get("offer", ((), ()))))

    @property
    def crew(self) -> SiteCrew:
        assert self._crew
        return self._crew

    @property
    def ideal(self) -> IdealCrew:
        if not self._ideal or self._ideal.days is not self.days:
            self._ideal = IdealCrew(self.days)
        return self._ideal

    @property
    def days(self) -> JudgedDays:
        return self.crew.days

    @property
    def shown_offer(self) -> Offer | None:
        """The offer, while it is what is being tried."""
        offer = self.offer
        is_shown = offer and offer.crew is self._crew
        return offer if is_shown and offer and self._as_asked(offer.what_if) == self.tried else None

    def _as_asked(self, what_if: WhatIf) -> WhatIf:
        """In clock times, without a name, and without trucks that these days do not have."""
        what_if, absent = self.days.in_clock_times(what_if), self.days.absent(what_if)
        times = tuple(each for each in what_if.times if each.truck not in absent)
        dropped = tuple(truck for truck in what_if.dropped if truck not in absent)
        return what_if.but(name=NOTHING.name, times=times, dropped=dropped)

    def try_out(self, what_if: WhatIf) -> None:
        new = self._as_asked(what_if)
        asked = [each for each in self.asked if each != new] + [new] * (new != NOTHING)
        self._keep(asked[-MOST_ASKED:], new)
        if absent := self.days.absent(what_if):
            self.said = "info", f"Not on these days, and so left out: {listing(absent)}."
        elif what_if.changed_fields and new == NOTHING:
            dates = " To change for how long, edit the timetable under Settings."
            self.said = "info", "Those times hold already." + dates * self.days.timetable.has_dates

    @contextmanager
    def refusing(self, title: str) -> Iterator[None]:
        """Say what is wrong with the action inside, until the next one."""
        try:
            yield
        except InputError as error:
            self.said = "error", " ".join([title, *map(str, error.faults)])

    def undo(self) -> None:
        asked = [each for each in self.asked if each != self.tried]
        self._keep(asked, asked[-1] if asked else NOTHING)

    def forget(self, what_if: WhatIf) -> None:
        self._keep([each for each in self.asked if each != what_if], self.tried)

    def _keep(self, asked: list[WhatIf], tried: WhatIf) -> None:
        shown = tried.model_dump_json() if tried != NOTHING else None
        if tried != self.tried or tried != self.form.opened:
            self.form.open(tried)
        session().entries["what-ifs"] = [[each.model_dump_json() for each in asked], shown]
        self.is_offering, self.said = False, None

    def result(self, name: str, work: Callable[[Runner], T], *inputs: object) -> T | None:
        """What `work` gives, in the background. Until then, its progress or its fault is shown."""
        fresh: Background[T] = Background(f"Work out {name}", FAULT)
        return self._results.setdefault(name, fresh).result(work, (self._crew, *inputs))

    def known(self, name: str, *inputs: object) -> Any:
        """That result, if it has been worked out from these inputs."""
        found = self._results.get(name)
        if found and found.job and found.made_from == (self._crew, *inputs):
            outcome = found.job.outcome
            return outcome.result() if outcome.done() and not outcome.exception() else None
        return None

    def has_failed(self, name: str) -> bool:
        """With a fault, or by Cancel."""
        job = self._results[name].job
        return bool(job and job.outcome.done() and job.outcome.exception())

    def stop(self, *names: str) -> None:
        """Drop these results, whose work would only take the cores from others."""
        for name in self._results.keys() & names:
            self._results.pop(name).forget()

    def find_the_crew(self) -> bool:
        """Whether it is known. Until then, its progress or what the page lacks is shown."""
        history, draft = _history(), session().draft.copy()
        if not history:
            _need_orders(draft)

        def work(runner: Runner) -> SiteCrew:
            today = None if history else draft.request(draft.uploaded).export
            return SiteCrew.of(JudgedDays.of(today, history), runner)

        source = (
            (history.days, history.timetable, history.settings)
            if history
            else replace(draft, adopted=())
        )
        fresh: Background[SiteCrew] = Background(
            "Work out the crew", "These days cannot be judged."
        )
        inputs = source, coming_date(session().settings)
        crew = self._results.setdefault("the crew", fresh).result(work, inputs)
        if crew is not self._crew:
            self.stop(*self._results.keys() - {"the crew"})
            self._crew = crew
            if crew and self._as_asked(self.tried) != self.tried:
                self.try_out(self.tried)
            elif self.form.opened != self.tried:
                self.form.open(self.tried)
        return bool(crew)


def _history() -> History | None:
    """The site's or the sample's, unless it has no whole day or the open export is another site's.

    So the answers do not depend on which of the site's exports is open.
    """
    history, draft = stored.if_available(session().history), session().draft
    if not (history and history.counted):
        return None
    if draft.made_up or not (today := draft.attempt(Draft.workday)):
        return history
    if not of_this_site(history, today, []).counted:
        return None
    return replace(history, timetable=today.origin.timetable or history.timetable)


def _need_orders(draft: Draft) -> None:
    if draft.content is None:
        lack = "This page needs earlier days, or at least one day's orders."
        show.notice("info", f"{lack} Add past exports, or open an export or a sample.")
        with st.container(horizontal=True):
            next_step("history", "Go to History")
            next_step("orders", "Go to Orders")
        guards.mention_published()
        st.stop()
    guards.need_readable_orders()


def of_the_tab() -> WhatIfs:
    return session().state(WhatIfs)
