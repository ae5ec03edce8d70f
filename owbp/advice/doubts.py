"""What a verdict does not say by itself: the other way of picking, and how real plans do."""

from typing import NamedTuple

from owbp.advice.real_plans import on_real_plans
from owbp.advice.verdict import MAY_FALL, Answer, Standard, Verdict
from owbp.advice.what_if import WhatIf
from owbp.runner import Runner

MUCH = 0.01  # of the trucks


class OtherWay(NamedTuple):
    """The same crew and what-if, if picking ahead were switched."""

    before: float
    after: float
    answer: Answer


class Doubts(NamedTuple):
    other_way: OtherWay | None = None  # if that differs much
    real: tuple[float, float] | None = None  # before and after, if real plans belie a yes


def other_way(verdict: Verdict, runner: Runner) -> OtherWay | None:
    crew, what_if = verdict.crew, verdict.what_if
    if what_if.pick_ahead is not None or verdict.without_time or not crew.days.has_entry_times:
        return None
    switched = {"pick_ahead": not verdict.picks_ahead}
    standard = Standard.keeping(crew.days, crew.outcome(WhatIf().but(**switched), runner))
    then = crew.outcome(what_if.but(**switched), runner)
    found = OtherWay(standard.now.on_time, then.on_time, standard.answer(what_if, then))
    is_other = (found.answer is Answer.FITS) != (verdict.answer is Answer.FITS)
    return found if is_other or abs(found.after - verdict.then.on_time) > MUCH else None


def doubts_about(verdict: Verdict, runner: Runner) -> Doubts:
    crew, other = verdict.crew, other_way(verdict, runner.part(0, 0.3))
    if verdict.answer is not Answer.FITS or not verdict.what_if.changed_fields:
        return Doubts(other)
    before = on_real_plans(crew, WhatIf(), runner.part(0.3, 0.6)).on_time
    after = on_real_plans(crew, verdict.what_if, runner.part(0.6, 1)).on_time
    return Doubts(other, (before, after) if before - after > 2 * MAY_FALL else None)
