"""What one tab is trying on top of the site's settings. It changes nothing for others."""

from functools import reduce
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, PlainSerializer

from owbp.advice import Scenario
from owbp.settings import Settings

AsToml = Annotated[
    Settings,
    BeforeValidator(lambda given: Settings.load(given.encode()) if type(given) is str else given),
    PlainSerializer(Settings.to_toml),
]


class Step(BaseModel, frozen=True):
    """One thing that was tried: the edits from `before` to `after`, and any what-if's volume."""

    before: AsToml
    after: AsToml
    what_if: Scenario | None = None
    ends_with_the_file: bool = False


class Trial(BaseModel, frozen=True):
    steps: tuple[Step, ...] = ()

    @property
    def what_ifs(self) -> tuple[Scenario, ...]:
        return tuple(step.what_if for step in self.steps if step.what_if)

    def over(self, settings: Settings) -> Settings:
        for step in self.steps:
            settings = settings.with_edits(step.before, step.after)
        return settings

    def undone(self, settings: Settings) -> Settings:
        """With what each tried entry was before it was first tried."""
        for step in reversed(self.steps):
            settings = settings.with_edits(step.after, step.before)
        return settings

    def then(self, step: Step) -> "Trial":
        is_idle = step.before == step.after and not step.what_if
        return self if is_idle else Trial(steps=(*self.steps, step))

    def without(self, old: Settings, new: Settings) -> "Trial":
        """Once these edits are saved, their entries are no longer tried."""
        trial = Trial()
        for step in self.steps:
            sides = {side: getattr(step, side).with_edits(old, new) for side in ("before", "after")}
            trial = trial.then(step.model_copy(update=sides))
        return trial

    def without_what_ifs(self) -> "Trial":
        steps = (step.model_copy(update={"what_if": None}) for step in self.steps)
        return reduce(Trial.then, steps, Trial())

    def for_another_file(self) -> "Trial":
        lasting = tuple(step for step in self.steps if not step.ends_with_the_file)
        return Trial(steps=lasting).without_what_ifs()
