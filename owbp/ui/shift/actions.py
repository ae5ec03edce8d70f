"""What a click on Floor or Status does, and the line that says what came of it."""

import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial, wraps
from typing import Any, NamedTuple, ParamSpec

import streamlit as st

from owbp import unattended
from owbp.advice import Move, Scenario
from owbp.errors import InputError
from owbp.intake import News, leaving_out
from owbp.log import log
from owbp.reports.at_the_docks import dock_changes
from owbp.settings import Settings
from owbp.shift import delay_minutes
from owbp.store import exports, floor, layouts
from owbp.store.exports import Record
from owbp.store.plans import Published
from owbp.store.publishing import Publisher
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import signature, visitor
from owbp.words import count

P = ParamSpec("P")
SHOWN_SECONDS = 40


class Said(NamedTuple):
    """`button` is a label, and `then` what it does: mostly an undo."""

    title: str
    lines: Iterable[object] = ()
    button: str = ""
    then: Callable[[], None] | None = None
    failed: bool = False


def _action(*, planners_only: bool) -> Callable[[Callable[P, Said | None]], Callable[P, None]]:
    def guarded(action: Callable[P, Said | None]) -> Callable[P, None]:
        @wraps(action)
        def run(*args: P.args, **kwargs: P.kwargs) -> None:
            if not (visitor().may_plan if planners_only else visitor().may_view):
                return
            try:
                said = action(*args, **kwargs)
            except InputError as error:
                log.warning("Not saved: %s", action.__name__, exc_info=error)
                said = Said("That was not saved.", error.faults, failed=True)
            st.session_state["said"] = said and (said, time.time())

        return run

    return guarded


def forget_outcome_of_other_pages(page: str) -> None:
    if st.session_state.get("said-on") != page:
        st.session_state.update({"said-on": page, "said": None})


def outcome() -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="said"):
        said, at = st.session_state.get("said") or (None, 0)
        if said and time.time() < at + SHOWN_SECONDS:
            show.notice("error" if said.failed else "info", said.title, said.lines)
            if said.then:
                st.button(said.button, f"then-{at}", on_click=said.then)


def _publisher() -> Publisher:
    return Publisher(visitor().name)


def _lines_of(published: Published, sets: Iterable[int]) -> dict[str, float]:
    return {(key := published.set_keys[order_set]): published.sizes[key] for order_set in sets}


def _set_ticks(published: Published, sets: Mapping[str, float], done: bool) -> dict[str, float]:
    return floor.tick(stored.database(), published.entry.date, sets, done=done, by=visitor().name)


@_action(planners_only=False)
def tick(published: Published, order_set: int, done: bool) -> None:
    _set_ticks(published, _lines_of(published, [order_set]), done)


@_action(planners_only=False)
def tick_all(published: Published, sets: Iterable[int], what: str) -> Said:
    ticked = _set_ticks(published, _lines_of(published, sets), True)
    title = f"{what}: {count(len(ticked), 'order set')} ticked."
    return Said(title, (), "Undo", partial(_untick, published, ticked))


@_action(planners_only=False)
def _untick(published: Published, sets: Mapping[str, float]) -> Said:
    return Said(f"{count(len(_set_ticks(published, sets, False)), 'tick')} taken back.")


@_action(planners_only=False)
def mark(published: Published, kind: floor.Kind, subject: str, value: str, title: str) -> Said:
    database, date = stored.database(), published.entry.date
    before, _ = floor.marks(database, date, kind).get(subject, ("", 0))
    floor.mark(database, date, kind, subject, value, by=visitor().name)
    if not title:
        return Said("Undone.")
    return Said(title, (), "Undo", partial(mark, published, kind, subject, before, ""))


@_action(planners_only=True)
def delay(published: Published, truck: int, minutes: int) -> Said:
    return _delayed(published, truck, minutes)


@_action(planners_only=True)
def delay_to(published: Published, truck: int, typed: str) -> Said:
    now = published.moment(time.time())
    return _delayed(published, truck, delay_minutes(published.plan.workday, truck, typed, now))


def _delayed(published: Published, truck: int, minutes: int) -> Said:
    labels = published.plan.workday.timed_labels
    there, back = (
        Scenario(moves=(Move(trucks=(labels(since)[truck],), departure=by),))
        for since, by in ((0, minutes), (minutes, -minutes))
    )
    return _changed(published, there)._replace(button="Undo", then=partial(_undo, published, back))


@_action(planners_only=True)
def _undo(published: Published, scenario: Scenario) -> Said:
    return _changed(published, scenario)


def _changed(published: Published, scenario: Scenario) -> Said:
    before = stored.current() or published
    new, lines = unattended.change_day(stored.database(), published, scenario, _publisher())
    title = f"Published as version {new.entry.version}."
    return Said(title, [*lines, *dock_changes(before, new)])


def _said_of(taken: unattended.Taken) -> Said:
    if taken.published:
        return Said(f"Version {taken.published.entry.version} is on the floor.", taken.report.lines)
    return Said("The export is not in the plan yet. See below.")


@_action(planners_only=True)
def accept(record: Record) -> Said:
    return _said_of(unattended.accept(stored.database(), record, _publisher()))


@_action(planners_only=True)
def answer(record: Record, changes: Mapping[str, Any]) -> Said:
    return _said_of(unattended.answer(stored.database(), record, changes, _publisher()))


@_action(planners_only=True)
def dismiss(record: Record) -> None:
    exports.dismiss(stored.database(), record)


@_action(planners_only=True)
def note_news(news: News) -> None:
    layouts.note(stored.database(), news)


@_action(planners_only=True)
def leave_out(news: News, value: str) -> None:
    """Add a value to what the site's filter leaves out of that column."""
    database, (header,) = stored.database(), news.headers
    before = (stored.site_settings() or Settings()).keep.get(header)
    keep = leaving_out(before, value)
    unattended.change_the_site(database, {f"keep.{header}": keep}, Publisher(signature()))
    others = tuple(each for each in news.values if each != value)
    rest = [news.model_copy(update={"values": others})] if others else []
    if keep == before:
        text = (
            f"Rows whose {header} is {value or 'empty'} are still on the checklists, since today's"
            " plan does not use the site's filter. Untick them on Orders, and replan."
        )
        rest.append(News(text=text, is_pending=True))
    layouts.note(database, news, *rest)
