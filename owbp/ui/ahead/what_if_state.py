"""A user's what-ifs and their answers. An answer is filed under the very question it is for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from owbp.advice import Comparison, Days, WhatIf, compare
from owbp.errors import InputError
from owbp.forecast import of_this_site
from owbp.planning import Plan
from owbp.runner import Runner
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import Background
from owbp.ui.shell.session import session
from owbp.ui.widgets.scenario_form import ScenarioForm
from owbp.words import listing

T = TypeVar("T")
MOST_ASKED = 8  # the oldest makes way
FAULT = "This cannot be planned. Your plan and other what-ifs stay."


@dataclass
class WhatIfs:
    asked: list[WhatIf] = field(default_factory=list)  # oldest first
    shown: WhatIf | None = None  # None: the price list
    form: ScenarioForm = field(default_factory=lambda: ScenarioForm("what-if", WhatIf()))
    _days: Days | None = None
    _made_from: tuple[Plan, object] | None = None
    _results: dict[tuple[str, str], Background] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """The questions are kept with the tab's work, and their answers are worked out again."""
        asked, shown = session().entries.get("what-ifs", ((), None))
        self.asked = list(map(WhatIf.model_validate_json, asked))
        self.shown = shown and WhatIf.model_validate_json(shown)

    @property
    def days(self) -> Days:
        assert self._days
        return self._days

    def follow(self, plan: Plan) -> None:
        """After a change to the plan or the history, every answer is worked out again."""
        draft = session().draft
        history = draft.history if draft.made_up else stored.if_available(stored.site_history)
        past = history and [(day.date, day.lines) for day in history.counted]
        if self._made_from != (plan, past):
            self._forget(list(self._results))
            self._days = Days.of(plan.workday, history and of_this_site(history, plan.workday, []))
            self._made_from = plan, past
            if self.shown and self.days.absent(self.shown):  # it was asked of other orders
                self.shown = None

    def submit(self, what_if: WhatIf) -> None:
        """Show the form's what-if, and empty the form. Raises `InputError` if it asks nothing."""
        if not what_if.changed_fields:
            raise InputError("Nothing is changed yet. Type a new time, or change something else.")
        if what_if.route and self.days.usual(what_if.route.name):
            raise InputError(f"{what_if.route.name} runs already. Give the new route another name.")
        self.show(what_if)
        self.form.open(WhatIf())

    def show(self, what_if: WhatIf | None) -> None:
        self.shown = what_if and what_if.but(name=WhatIf().name)
        if self.shown and self.shown not in self.asked:
            self.asked.append(self.shown)
            for old in self.asked[:-MOST_ASKED]:
                self.remove(old)

    def remove(self, what_if: WhatIf) -> None:
        self.asked = [each for each in self.asked if each != what_if]
        self._forget([key for key in self._results if key[1] == _key(what_if)])
        if self.shown == what_if:
            self.shown = None

    def _forget(self, keys: list[tuple[str, str]]) -> None:
        for key in keys:
            self._results.pop(key).forget()

    def has_begun(self, name: str) -> bool:
        return (name, "") in self._results

    def result(self, name: str, work: Callable[[Runner], T], of: WhatIf | None = None) -> T | None:
        """What `work` gives, in the background. Until then, its progress or its fault is shown."""
        fresh: Background[T] = Background(f"Work out the {name}", FAULT)
        return self._results.setdefault((name, _key(of)), fresh).result(work)

    def comparison(self, what_if: WhatIf) -> Comparison | None:
        absent = self.days.absent(what_if)
        if absent and absent == [*dict.fromkeys(what_if.trucks)] and _only_names_trucks(what_if):
            show.notice("warning", f"It is about {listing(absent)}, which these days do not have.")
            return None
        if absent:
            show.text(f"Not on these days, and so left out: {listing(absent)}.", muted=True)
        return self.result("answer", partial(compare, self.days, what_if), what_if)

    def known(self, what_if: WhatIf) -> Comparison | BaseException | None:
        """Its answer or its fault, if that has been worked out."""
        answer = self._results.get(("answer", _key(what_if)))
        if not (answer and (job := answer.job) and job.outcome.done()):
            return None
        return job.outcome.exception() or job.outcome.result()


def _key(what_if: WhatIf | None) -> str:
    return what_if.model_dump_json() if what_if else ""


def _only_names_trucks(what_if: WhatIf) -> bool:
    return what_if.changed_fields <= {"moves", "dropped"} and all(m.trucks for m in what_if.moves)


def of(plan: Plan) -> WhatIfs:
    state = session().state(WhatIfs)
    state.follow(plan)
    if state.asked or "what-ifs" in session().entries:
        session().entries["what-ifs"] = [list(map(_key, state.asked)), _key(state.shown) or None]
    return state
