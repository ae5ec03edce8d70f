"""A user's scenarios and their comparison."""

from dataclasses import dataclass, field, replace
from itertools import count

from owbp.advice import Comparison, Scenario, changed_day, compare
from owbp.errors import InputError
from owbp.planning import Plan
from owbp.reports.comparison import BASE, BETTER_BASE
from owbp.ui.shell.navigation import open_tab
from owbp.ui.shell.session import session
from owbp.ui.widgets.scenario_form import ScenarioForm
from owbp.words import listing

MOST_SCENARIOS = 4  # more do not fit side by side
TAB = "Scenarios"
REFUSED = "This scenario cannot be compared. Your plan stays as it is."


@dataclass
class WhatIf:
    scenarios: dict[str, Scenario] = field(default_factory=dict)
    form: ScenarioForm = field(
        default_factory=lambda: ScenarioForm("scenario", Scenario(name="Scenario 1"))
    )
    compared: tuple[Plan, Comparison] | None = None  # with the plan it was made from

    def comparison(self, plan: Plan) -> Comparison | None:
        return self.compared[1] if self.compared and self.compared[0] is plan else None

    def submit(self, plan: Plan, scenario: Scenario) -> None:
        """Compare the form's scenario, and empty the form. Raises `InputError` if it cannot be."""
        self._add(plan, scenario)
        names = (f"Scenario {number}" for number in count(1))
        self.form.open(Scenario(name=next(name for name in names if name not in self.scenarios)))

    def try_out(self, plan: Plan, scenario: Scenario) -> None:
        """Compare a scenario that was suggested or kept, and open the tab that shows it."""
        try:
            self._add(plan, scenario)
        except InputError as error:
            session().complaint = REFUSED, error
        open_tab(TAB)

    def _add(self, plan: Plan, scenario: Scenario) -> None:
        """A scenario of the same name is replaced."""
        self._check(plan, scenario)
        self.scenarios[scenario.name] = scenario
        self.compare(plan)

    def _check(self, plan: Plan, scenario: Scenario) -> None:
        if not scenario.describe():
            raise InputError("It changes nothing yet. Move a truck, or change something else.")
        if scenario.name in (BASE, BETTER_BASE):
            raise InputError(f"{scenario.name} is a name of the current plan. Choose another.")
        if len(self.scenarios.keys() | {scenario.name}) > MOST_SCENARIOS:
            raise InputError(f"{MOST_SCENARIOS} scenarios fit side by side. Remove one first.")
        absent = scenario.absent(plan.workday)
        moved = [
            move for move in scenario.moves if not move.trucks or set(move.trucks) - set(absent)
        ]
        if not scenario.model_copy(update={"moves": tuple(moved)}).describe():
            raise InputError(f"It only moves {listing(absent)}, which these orders do not have.")
        changed_day(plan.workday, scenario)

    def remove(self, name: str) -> None:
        self.scenarios.pop(name, None)
        if self.compared:
            plan, old = self.compared
            kept = [at for at, scenario in enumerate(old.scenarios) if scenario.name != name]
            scenarios, plans = (
                tuple(old.scenarios[at] for at in kept),
                tuple(old.plans[at] for at in kept),
            )
            self.compared = (plan, replace(old, scenarios=scenarios, plans=plans)) if kept else None

    def compare(self, plan: Plan) -> None:
        scenarios = [s for s in self.scenarios.values() if not fault_in(plan, s)]

        def keep(comparison: Comparison) -> None:
            self.compared = plan, comparison

        if scenarios:
            session().start(lambda job: compare(plan, scenarios, job.runner), keep)


def fault_in(plan: Plan, scenario: Scenario) -> InputError | None:
    """A scenario made for earlier orders may not fit these."""
    try:
        changed_day(plan.workday, scenario)
    except InputError as error:
        return error
    return None
