"""What a cell of the `picked` column says: that its row is picked, that it is open, or neither."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from owbp.clock import Moments
from owbp.intake.headers import SAYS_TIME, squash
from owbp.intake.sheet import Cell, Mask, is_error, text_of
from owbp.intake.tables import Column
from owbp.intake.values.one_cell import Spelling, number_in, parse, says_nothing
from owbp.intake.values.times import holds, read_times
from owbp.orders import SOMETIME, name_key
from owbp.settings import FileFormat, Settings

ANY_MARK = "*"  # among the picked values: whatever is filled in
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
_YES = ("true", "yes", "y", "x", "ja", "j", "oui", "waar", "wahr", "vrai", *"✓✔☑✅")
_NO = ("false", "no", "n", "nee", "nein", "non", "onwaar", "falsch", "faux")
_NO_PROOF = ("closed", "invoiced")  # so is an order that was cancelled, or paid in advance
_PLAIN_TIME = re.compile(r"20\d\d-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?")  # spares most cells the parser


class Says(IntEnum):
    OPEN = 0
    PICKED = 1
    UNKNOWN = 2


def is_marked(cell: Cell) -> bool:
    """Filled, and not with a zero, a no or a stand-in for no time."""
    zero = re.fullmatch(r"[0:., ]*", text_of(cell))
    return not (zero or squash(text_of(cell)) in _NO or says_nothing(cell) or is_error(cell))


def what_it_says(column: Column, file: FileFormat) -> NDArray[np.int64]:
    """Per row, as `Says`. A site that names only its picked values means the rest to be open."""
    picked, still_open = (set(map(name_key, v)) for v in (file.picked_values, file.open_values))
    numbers_are_times = _numbers_are_times(column)

    def says(cell: Cell) -> Says:
        text, word = name_key(text_of(cell)), squash(text_of(cell))
        if text in picked:
            return Says.PICKED
        if text in still_open or not is_marked(cell) or _OPEN.fullmatch(word):
            return Says.OPEN
        if ANY_MARK in picked or _is_time(cell, numbers_are_times):
            return Says.PICKED
        is_yes = text in _YES or bool(DONE.fullmatch(word) and word not in _NO_PROOF)
        if picked and not still_open:
            return Says.UNKNOWN if is_yes else Says.OPEN
        return Says.PICKED if is_yes or (number_in(cell) == 1 and not picked) else Says.UNKNOWN

    return column.map(says, np.int64)


def pick_times(column: Column, picked: Mask, settings: Settings, from_1904: bool) -> Moments:
    """Per row: when it was picked, or `SOMETIME`, or NaN if it is not `picked`."""
    when, numbers_are_times = np.full(len(picked), SOMETIME), _numbers_are_times(column)
    timed = picked & column.map(lambda cell: _is_time(cell, numbers_are_times))
    if timed.any() and "clock" in holds(column.take(timed)):
        times = read_times({"picked": [column.take(timed)]}, settings, from_1904, [])
        when[timed] = np.nan_to_num(times["picked"].moment, nan=SOMETIME)
    return np.where(picked, when, np.nan)


def _numbers_are_times(column: Column) -> bool:
    """Whether 730 is half past seven, and not a quantity or the code of a status."""
    padded = any(re.fullmatch(r"0[1-9]\d\d", text_of(cell)) for cell in column.values[1:200])
    return padded or bool(SAYS_TIME.search(squash(column.header)))


def _is_time(cell: Cell, numbers_are_times: bool) -> bool:
    if isinstance(cell, str) and _PLAIN_TIME.fullmatch(cell):
        return True
    number = number_in(cell)
    if number is not None and number < 30_000 and not numbers_are_times:
        return False
    if number is None and sum(map(str.isdigit, text_of(cell))) < 3:  # 1A is a code, not 1 AM
        return False
    return any(parse(cell, Spelling(day_first, True)) for day_first in (True, False))
