"""The column that says which rows are picked: a time, a mark, a status or a number of lines."""

import re

import numpy as np

from owbp.clock import Moments
from owbp.errors import Question
from owbp.intake.headers import squash
from owbp.intake.sheet import Cell, Mask, is_error, text_of
from owbp.intake.tables import Column
from owbp.intake.values.counts import count_in
from owbp.intake.values.one_cell import says_nothing
from owbp.intake.values.times import holds, read_times
from owbp.orders import SOMETIME, name_key
from owbp.settings import Settings
from owbp.words import listing

DONE = re.compile(
    "picked|packed|staged|loaded|shipped|dispatched|despatched|delivered|done|completed?|closed"
    "|finished|fulfilled|invoiced|gepickt|verzameld|verzonden|geladen|geleverd|gered|voltoid"
    "|voltooid|gereed|afgerond|kommissioniert|quittiert|verpackt|verladen|versandt|versendet|geliefert"
    "|erledigt|abgeschlossen|fertig|prepare{1,2}|preleve{1,2}|expedie{1,2}|livre{1,2}|termine{1,2}|fait"
)
_OPEN = re.compile(
    "open|new|created|released|allocated|assigned|pending|waiting|planned|todo|topick|ready|picking"
    "|inprogress|inprocess|started|partial(ly.*)?|(not|un|nicht|niet|non).*(ed|t|d|e)|nieuw|vrijgegeven"
    "|bezig|offen|neu|freigegeben|inarbeit|ouverte?|nouveau|encours|afaire|enattente"
)
_YES = ("true", "yes", "y", "x", "1", "ja", "j", "oui", "waar", "wahr", "vrai")
_NO = ("false", "no", "n", "nee", "nein", "non", "onwaar", "falsch", "faux")


def is_marked(cell: Cell) -> bool:
    """Filled, and not with a zero, a no or a stand-in for no time."""
    zero = re.fullmatch(r"[0:., ]*", text_of(cell))
    return not (zero or squash(text_of(cell)) in _NO or says_nothing(cell) or is_error(cell))


def read_picked(column: Column, settings: Settings, from_1904: bool) -> Moments:
    """Per row: when it was picked, or `SOMETIME`, or NaN."""
    picked = _is_picked(column, settings.file.picked_values)
    when = np.full(len(picked), SOMETIME)
    small = all(count_in(cell, ".") < 30_000 for cell in column.take(picked).values[1:200])
    if "clock" in holds(column.take(picked)) and not small:
        times = read_times({"picked": [column.take(picked)]}, settings, from_1904, [])
        when[picked] = np.nan_to_num(times["picked"].moment, nan=SOMETIME)
    return np.where(picked, when, np.nan)


def lines_picked(column: Column, lines: Moments) -> Moments:
    """Where rows count many lines and the column counts those picked, that number. Else all."""
    numbers = np.nan_to_num(column.map(lambda cell: count_in(cell, "."), float))
    return numbers if (numbers > 1).any() and (numbers <= lines).all() else lines


def _is_picked(column: Column, chosen: tuple[str, ...]) -> Mask:
    if chosen:
        wanted = set(map(name_key, chosen))
        return column.map(lambda cell: name_key(text_of(cell)) in wanted)
    words = {text_of(cell) for cell in column.values[1:]} if len(column.values) < 30 else set()
    waiting = {word for word in words if _OPEN.fullmatch(squash(word))}
    done = sorted(word for word in words if DONE.fullmatch(squash(word)) or squash(word) in _YES)
    if waiting and (unknown := sorted(filter(is_marked, words - waiting - set(done)))):
        raise Question(
            f"Column {column.place} is a status. Are the rows that say {listing(unknown)} picked?",
            {
                "Yes": {"file.picked_values": [*done, *unknown]},
                "No, they are still to pick": {"file.picked_values": done or ["Picked"]},
            },
        )
    return column.map(lambda cell: is_marked(cell) and text_of(cell) not in waiting)
