"""The controls in which each zone's pace is entered, on Plan and on Settings."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from owbp.day import PACE_TABLES, Pace, Paces
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.ui.shell import show
from owbp.ui.widgets.inputs import Target, bound
from owbp.words import listing

PER_HOUR, PER_LINE, IN_DETAIL = "Lines per hour", "Minutes per line", "By order, line and unit"


def guessed(settings: Settings, zones: Sequence[str]) -> list[str]:
    """The zones whose pace nobody has entered. A group's may be that of each of its zones."""
    paces = Paces(settings)
    return [own for zone in zones for own in paces.owners(zone) if paces.is_guessed(own)]


def paces(target: Target, zones: Sequence[str]) -> None:
    settings = target.shown()
    site, guesses = Paces(settings), guessed(settings, zones)
    names = [own for zone in zones for own in site.owners(zone)]
    with st.container():  # so that the fields stay in place, and keep the cursor, when this goes
        unit = None if settings.columns.minutes else _unit(settings)
    if not unit:
        show.text(f"Each row takes the minutes in column {settings.columns.minutes}.")
    elif unit == IN_DETAIL:
        _in_detail(target, names, guesses)
    else:
        _by_lines(target, names, guesses, unit)
    if settings.columns.minutes or settings.performance:
        st.caption("Performance, in percent. At 80, work takes a quarter longer.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for name in names:
                percent = site.performance(name)
                enter = bound(
                    f"performance-{name}", percent, partial(_enter, target, "performance", name)
                )
                st.number_input(
                    show.label(name), 1.0, 10_000.0, percent, 5.0, "%.4g", width=150, **enter
                )
    if guesses:
        confirmed = {f"minutes_per_line.{zone}": 1.0 for zone in guesses}
        st.button("The guess is right", type="tertiary", on_click=target.change, args=[confirmed])


def _unit(settings: Settings) -> str:
    """Lines alone cannot show a pace that has minutes per order or unit."""
    if Paces(settings).counted:
        return IN_DETAIL
    units = [PER_HOUR, PER_LINE, IN_DETAIL]
    return st.segmented_control(
        "Per picker",
        units,
        default=PER_HOUR,
        required=True,
        key="pace-unit",
        persist_state="session",
    )


def _with(target: Target, table: str, zone: str, value: float) -> dict[str, dict[str, float]]:
    """The change that gives a zone this value, however its name is spelt in that table."""
    known = target.shown().value_of(table)
    others = {name: n for name, n in known.items() if name_key(name) != name_key(zone)}
    return {table: others | {zone: round(value, 12)}}


def _enter(target: Target, table: str, zone: str, value: float) -> None:
    target.change(_with(target, table, zone, value))


def _by_lines(target: Target, zones: list[str], guesses: list[str], unit: str) -> None:
    convert: Callable[[float], float] = (lambda n: 60 / n) if unit == PER_HOUR else float

    def enter(zone: str, value: float) -> None:
        _enter(target, "minutes_per_line", zone, convert(value))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for zone in zones:
            pace = convert(Paces(target.shown()).entered(zone).line)
            st.number_input(
                show.label(zone) + " :orange[(a guess)]" * (zone in guesses),
                min(0.001, pace),
                value=pace,
                step=5.0 if unit == PER_HOUR else 0.1,
                format="%.4g",
                width=150,
                **bound(f"pace-{unit}-{zone}", pace, partial(enter, zone)),
            )


def _in_detail(target: Target, zones: list[str], guesses: list[str]) -> None:
    def enter(table: str, zone: str, value: float) -> None:
        line = Paces(target.shown()).entered(zone).line  # it is no longer a guess
        target.change(
            _with(target, "minutes_per_line", zone, line) | _with(target, table, zone, value)
        )

    for zone in zones:
        pace = Paces(target.shown()).entered(zone)
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            for table, term, minutes in zip(PACE_TABLES, Pace._fields, pace, strict=True):
                st.number_input(
                    f"{show.label(zone)}: per {term}",
                    0.0,
                    value=minutes,
                    step=0.01 if term == "unit" else 0.1,
                    format="%.4g",
                    width=140,
                    **bound(f"{table}-{zone}", minutes, partial(enter, table, zone)),
                )
    text = "In minutes. With 0 per order and per unit in all zones, you can enter lines an hour."
    units = " For minutes per unit, choose the column with the units on Orders."
    guess = f" Still a guess: {listing(guesses)}." * bool(guesses)
    show.text(text + guess + units * (not target.shown().columns.units), muted=True)
