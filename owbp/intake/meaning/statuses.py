"""Questions about rows whose words say that they are cancelled, put away or shipped."""

import re
from collections.abc import Collection

import numpy as np

from owbp.errors import Question
from owbp.intake.headers import squash
from owbp.intake.meaning.filters import with_few_values
from owbp.intake.sheet import Indices, Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import DONE, is_marked
from owbp.settings import Rule, Settings
from owbp.words import count, listing

_CANCELLED = (
    "cancel+ed|cancel+ation|cancel|deleted|deletion|void(ed)?|rejected|geannulrd|geannuleerd|annulering"
    "|vervallen|storniert|stornierung|storno|geloscht|abgebrochen|abgesagt|annule{1,2}|annulation"
    "|supprime{1,2}|losch(kennzeichen|vormerkung|kz)|lokz"
)
_NO_PICK = re.compile(
    f"{_CANCELLED}|put|putaway|wegzetten|neerzetten|inslag|einlagern|einlagerung|ablegen"
    "|placer|placement|rangement|deposer|returns?|retour(e|en)?|rucksendung|rma|creditnote|gutschrift"
)
_ABOUT = (
    "(is|order|line|date|datum|time|at|on|by|op|am|le|d|de|dttm|flag|reason|grund|reden|s|utc)*"
)
_SAYS_CANCELLED = re.compile(f"{_ABOUT}({_CANCELLED}){_ABOUT}")


def _is_no_pick(text: str) -> bool:
    first_word = squash(text.partition(" ")[0])
    return bool(_NO_PICK.fullmatch(squash(text)) or re.fullmatch(_CANCELLED, first_word))


def _values(column: Column) -> list[str]:
    return list(dict.fromkeys(text_of(column.values[code]) for code in np.unique(column.codes)))


def _rows(column: Column, values: list[str]) -> int:
    return int(column.map(lambda cell: text_of(cell) in values).sum())


def ask_about_cancelled(
    table: Table, parent: Indices, work: Mask, decided: Collection[str]
) -> None:
    """Nothing is asked about the `decided` headers."""

    def question(column: Column, finding: str, rule: dict[str, object]) -> Question:
        return Question(
            f"Column {column.place} {finding}. Are those to be picked?",
            {
                "No, leave them out": {f"keep.{column.header}": rule},
                "Yes, plan every row": {f"keep.{column.header}": {"all_except": []}},
            },
        )

    for header in table.headers:
        if header not in decided and _SAYS_CANCELLED.fullmatch(squash(header)):
            column = table.column(header).inheriting(parent).take(work)
            marked = column.map(is_marked)
            if marked.any() and not (marked.all() and len(column.values) > 2):  # cancel-by dates
                raise question(
                    column, f"is filled in {count(marked.sum(), 'row')}", {"empty": True}
                )
    for column in with_few_values(table, parent, work, decided):
        if suspect := [value for value in _values(column) if _is_no_pick(value)]:
            finding = f"says {listing(suspect)} in {count(_rows(column, suspect), 'row')}"
            raise question(column, finding, {"all_except": suspect})


def ask_about_done(
    table: Table,
    parent: Indices,
    work: Mask,
    roles: Collection[str],
    settings: Settings,
    notes: list[str],
) -> None:
    if settings.columns.picked is not None:
        return
    for column in with_few_values(table, parent, work, roles):
        values = _values(column)
        if not (done := [value for value in values if DONE.fullmatch(squash(value))]):
            continue
        keep = next(
            (k for name, k in settings.keep.items() if table.find(name) == column.header), Rule()
        )
        if not isinstance(keep, Rule):  # the site has listed these values itself
            continue
        said = f"Column {column.place} says {listing(done)} in {count(_rows(column, done), 'row')}."
        if len(done) == len(values):
            notes.append(f"{said} They are planned as if they were still to pick.")
            continue
        without = keep.model_dump(exclude_defaults=True) | {"all_except": [*keep.all_except, *done]}
        raise Question(
            f"{said} Are those picked already?",
            {
                "Yes, and this column shows the day's progress": {
                    "columns.picked": column.header,
                    "file.picked_values": done,
                },
                "Yes, leave them out": {f"keep.{column.header}": without},
                "No, they are still to pick": {"columns.picked": ""},
            },
        )
