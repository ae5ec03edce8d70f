"""The row filter, and the columns that suggest one: cancelled, put away or shipped."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import partial, reduce

import numpy as np
import pandas as pd

from owbp.errors import InputError, Question
from owbp.intake.headers import squash
from owbp.intake.sheet import Cell, Indices, Mask, is_error, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import DONE, count_in, is_marked
from owbp.layout import Group, Mark, Split
from owbp.orders import name_key
from owbp.settings import Keep, Rule, Settings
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
FEW_VALUES = 20
NAMED_REASONS = 3  # values of a filtered column that are each given as a reason
Filtered = dict[str, tuple[Keep, Mask]]  # per header: its filter, and the rows that only it drops


def _is_no_pick(text: str) -> bool:
    first_word = squash(text.partition(" ")[0])
    return bool(_NO_PICK.fullmatch(squash(text)) or re.fullmatch(_CANCELLED, first_word))


def _passes(keep: Keep, cell: Cell) -> bool:
    text = name_key(text_of(cell))
    if not isinstance(keep, Rule):
        return text in map(name_key, keep)
    number = count_in(cell, ",") if np.isnan(count_in(cell, ".")) else count_in(cell, ".")
    return (
        text not in map(name_key, keep.all_except)
        and (not keep.starts_with or text.startswith(tuple(map(name_key, keep.starts_with))))
        and (keep.empty is None or keep.empty != is_marked(cell))
        and (keep.greater_than is None or number > keep.greater_than)
        and (keep.less_than is None or number < keep.less_than)
    )


def _without(values: Iterable[str], value: str) -> tuple[str, ...]:
    return tuple(each for each in dict.fromkeys(values) if name_key(each) != name_key(value))


def leaving_out(keep: Keep | None, value: str) -> Keep:
    """A column's filter, changed so that the rows with that value are left out too."""
    keep = Rule() if keep is None else keep
    if isinstance(keep, Rule):
        return keep.model_copy(update={"all_except": (*_without(keep.all_except, value), value)})
    return _without(keep, value)


def filter_with(split: Split, ticked: Collection[Group]) -> Keep:
    """The column's filter, changed so that of its groups only the `ticked` ones are planned."""
    keep = Rule() if split.keep is None else split.keep
    unticked = [group for group in split.groups if group not in ticked]
    if back := [group for group in ticked if not group.planned]:
        values = [group.value for group in back if group.value is not None]
        if values and not isinstance(keep, Rule):
            keep = (*keep, *values)
        else:  # whichever test of the rule dropped them, it goes, and the rest is unticked anew
            absent = keep.all_except if isinstance(keep, Rule) else ()
            keep = Rule(all_except=reduce(_without, values, absent))
    for group in unticked:
        if back or group.planned:
            keep = _without_group(keep, group)
    return keep


def _without_group(keep: Keep, group: Group) -> Keep:
    if group.value is not None:
        return leaving_out(keep, group.value)
    rule = keep if isinstance(keep, Rule) else Rule()
    if group.mark == Mark.NEGATIVE:
        return rule.model_copy(update={"greater_than": 0})
    return rule.model_copy(update={"empty": group.mark == Mark.FILLED})


def apply_filter(
    table: Table,
    parent: Indices,
    ledger: Ledger,
    settings: Settings,
    optional: Collection[str],
) -> Filtered:
    """Set aside the rows that fail the filter. `optional` columns, by name key, may be missing."""
    columns, work, failing = [], ledger.work.copy(), {}
    for name, keep in settings.keep.items():
        if not (header := table.find(name)):
            if name_key(name) not in optional:
                raise InputError(
                    f'The row filter uses column "{name}", but the file has only'
                    f" {listing(table.headers, 30)}. Change or remove the filter."
                )
            continue
        columns.append(column := table.column(header).inheriting(parent))
        fails = ~column.map(partial(_passes, keep)) & ~column.map(is_error) & work
        failing[header], out = (keep, fails), fails & ledger.work
        if len(codes := np.unique(column.codes[out])) > NAMED_REASONS:
            wanted = keep.describe() if isinstance(keep, Rule) else listing(keep, 3)
            ledger.set_aside(out, f"the filter keeps {header}: {wanted}")
            continue
        for code in codes:
            value = text_of(column.values[code]) or "empty"
            ledger.set_aside(out & (column.codes == code), f"{header} is {value}")
    for column in columns:
        ledger.fault(column.map(is_error), "error cell", column, str)
    once = sum(fails for _, fails in failing.values()) == 1
    return {header: (keep, fails & once) for header, (keep, fails) in failing.items()}


def with_few_values(
    table: Table, parent: Indices, work: Mask, skip: Collection[str]
) -> Iterator[tuple[Column, list[str]]]:
    """The columns that could be a status or a step, each with its values, in the `work` rows."""
    for index, header in enumerate(table.headers):
        if header not in skip and len(pd.unique(table.codes[:5000, index])) <= FEW_VALUES:
            column = table.column(header).inheriting(parent).take(work)
            texts = (text_of(column.values[code]) for code in np.unique(column.codes))
            yield column, list(dict.fromkeys(texts))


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
    for column, values in with_few_values(table, parent, work, decided):
        if suspect := [value for value in values if _is_no_pick(value)]:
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
    for column, values in with_few_values(table, parent, work, roles):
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
