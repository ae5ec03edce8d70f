"""The row filter: applying it, and changing it to leave out more or less."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial, reduce

import numpy as np
import pandas as pd

from owbp.errors import InputError
from owbp.intake.sheet import Cell, Indices, Mask, is_error, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import count_in, is_marked
from owbp.layout import FEW_VALUES, Group, Mark, Split
from owbp.orders import name_key
from owbp.settings import Keep, Rule, Settings
from owbp.words import listing

NAMED_REASONS = 3  # values of a filtered column that are each given as a reason
Filtered = dict[str, tuple[Keep, Mask]]  # per header: its filter, and the rows that only it drops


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
        if name_key(value) in map(name_key, keep.all_except):
            return keep
        return keep.model_copy(update={"all_except": (*keep.all_except, value)})
    return _without(keep, value)


def lets_in(keep: Keep, group: Group) -> bool:
    """Whether the filter keeps that group's rows."""
    typical = {Mark.FILLED: "1", Mark.BLANK: "", Mark.NEGATIVE: "-1"}[group.mark]
    return _passes(keep, typical if group.value is None else group.value)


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
) -> Iterator[Column]:
    """The columns that could be a status or a step, in the `work` rows."""
    for index, header in enumerate(table.headers):
        if header not in skip and len(pd.unique(table.codes[:5000, index])) <= FEW_VALUES:
            yield table.column(header).inheriting(parent).take(work)
