"""Reports are laid out for people: headers repeat, totals intrude, and names are given once."""

import re

import numpy as np

from owbp.errors import Question
from owbp.intake.headers import is_unit, role_of
from owbp.intake.meaning.totals import Roles, filled, totals, where
from owbp.intake.sheet import Indices, Mask, is_error, text_of
from owbp.intake.tables import Column, Table
from owbp.orders import Furniture
from owbp.words import count

_PAGE = re.compile(
    r"(?i)(?:.*\W)?(?:page|seite|pagina|blad|blatt|pag\.|p\.)[ :]*\d+"
    r"(?: ?(?:of|von|van|sur|de|/) ?\d+)?\W*"
    r"|- ?\d+ ?-"
    r"|(?:printed|run date|generated|gedruckt|druckdatum|afgedrukt|imprim[ée]|[ée]dit[ée])\b.*\d.*"
    r"|\W*(?:continued|[üu]e?bertrag|(?:carried|brought) forward"
    r"|fortsetzung|vervolg|suite|end of (?:report|list)).*"
)
DESCRIBING_ROWS = 20  # at most, under the header
_DIGIT = re.compile(r"\d")
_WORDS = re.compile(r"\D+|\D+\(.*\)|(?:.*?[^\W\d]{3,} ){2}.*", re.S)  # or a type, or a sentence
_GROUP = re.compile(r".+ \(\d+\)")


def furniture(table: Table, roles: Roles) -> dict[Furniture, Mask]:
    """The rows that are no work, by what they are instead."""
    above = table.sheet.codes[: table.header_index + 1]
    width = np.count_nonzero(table.codes, axis=1)
    truck = roles["truck"][0]
    timed = filled(roles, "departure", "cutoff", "entered")
    detailed = timed | filled(roles, "zone", "bin")
    counted = filled(roles, "lines", "zones")

    titles = np.zeros(len(width), bool)
    for title in above[:-1]:  # the same cells filled, and mostly with the same text
        if np.count_nonzero(title) < np.count_nonzero(above[-1]):
            alike = (width == np.count_nonzero(title)) & (_matches(table, title) * 2 >= width)
            titles |= alike & ~(filled(roles, "departure") & truck.filled)
    known_truck = np.bincount(truck.codes, detailed | counted)[truck.codes] > 0
    particulars = _has_particulars(table, roles, width)
    remark = ~detailed & ~counted & ~particulars
    lone = remark & (width == 1) & (np.median(width) > 2)
    footer = (
        ~np.logical_or.accumulate((width > 2)[::-1])[::-1] & (width == 1) & (np.median(width) > 3)
    )
    sparse = remark & ~truck.filled & ~(filled(roles, "order") & (width > 1))
    first = table.column(table.headers[0], unmerge=False)
    return {
        Furniture.HEADER: np.any(
            [
                _matches(table, row) * 2 > np.count_nonzero(row)
                for row in above[-table.header_rows :]
            ],
            axis=0,
        ),
        Furniture.UNITS: _under_the_header(table),
        Furniture.FOOTER: _page_marks(table, roles, width),
        Furniture.TOTAL: totals(table, roles, detailed),
        Furniture.HEADING: (where(first, ~timed, _GROUP) & _is_bare(roles, first))
        | (lone & known_truck & truck.filled),
        Furniture.NOTE: titles | sparse | (lone & ~truck.map(is_error)) | (footer & ~particulars),
    }


def _has_particulars(table: Table, roles: Roles, width: Indices) -> Mask:
    """Rows that fill at least half of the columns in which one order line differs from the next."""
    shared = {c.number for r in ("truck", "departure", "cutoff", "order") for c in roles.get(r, ())}
    usual = np.count_nonzero(table.codes, axis=0) * 2 > len(width)
    own = usual & ~np.isin(table.sheet.columns, list(shared))
    return np.count_nonzero(table.codes[:, own], axis=1) * 2 >= max(int(own.sum()), 1)


def _matches(table: Table, row: np.ndarray) -> Indices:
    """Per row of the table, in how many cells it repeats this row."""
    total = np.zeros(len(table.rows), np.int64)
    for index in np.flatnonzero(row):
        total += table.codes[:, index] == row[index]
    return total


def _is_bare(roles: Roles, label: Column) -> Mask:
    """Rows with no truck, zone or time besides the label; only where the table has any."""
    others = [
        column.filled
        for role in ("truck", "zone", "bin", "departure", "entered")
        for column in roles.get(role, ())
        if column.number != label.number
    ]
    return ~np.any(others, axis=0) if others else np.zeros(len(label.codes), bool)


def _under_the_header(table: Table) -> Mask:
    """The first rows, while they describe the columns, and wherever they come again."""
    found = np.zeros(len(table.rows), bool)
    between: list[int] = []
    for at, row in enumerate(table.codes[:DESCRIBING_ROWS]):
        if _is_unlike_the_rest(table, at) or (not between and _gives_units(table, row)):
            found |= (table.codes == row).all(axis=1)
            found[between], between = True, []
        elif any(_DIGIT.search(text_of(table.sheet.values[code])) for code in row):
            if np.count_nonzero(row) > 1:
                break
        else:
            between.append(at)  # such as marks for the columns that must be filled
    return found


def _gives_units(table: Table, row: np.ndarray) -> bool:
    """Or types, or second names."""
    texts = [text_of(table.sheet.values[code]) for code in row[row != 0]]
    names = sum(role_of(text) is not None for text in texts)
    described = sum(is_unit(text) or role_of(text) is not None for text in texts)
    has_values = any(re.search(r"\d", re.sub(r"\(.*\)|\[.*\]|m3", "", text)) for text in texts)
    return not has_values and (
        described == len(texts) or (names > 1 and 2 * described > len(texts))
    )


def _is_unlike_the_rest(table: Table, at: int) -> bool:
    """Whether the row has words in all columns, two at least, where later rows have digits."""
    later, values = table.codes[at + 1 :][:200], table.sheet.values
    later, unlike = later[len(later) // 2 :], []
    for code, codes in zip(table.codes[at].tolist(), later.T, strict=True):
        cells = [values[each] for each in codes[codes != 0][:20]]
        if code and cells and all(_DIGIT.search(text_of(cell)) for cell in cells):
            unlike.append(_WORDS.fullmatch(text_of(values[code])) is not None)
        elif code and len(later) and not cells:
            unlike.append(True)  # a template labels these rows in a column of its own
    return len(unlike) > 1 and all(unlike)


def _page_marks(table: Table, roles: Roles, width: Indices) -> Mask:
    """Rows with a page number or a printing time, and with fewer cells than an order line."""
    short, found = width < np.median(width), np.zeros(len(width), bool)
    truck = roles["truck"][0]
    usual_truck = np.bincount(truck.codes, ~short)[truck.codes] > 0  # so this is a note on its line
    for column in table.codes.T:
        codes = np.unique(column[short])[:5000]
        marks = [c for c in codes.tolist() if _PAGE.fullmatch(text_of(table.sheet.values[c]))]
        found |= np.isin(column, marks) & short
    return found & ~(filled(roles, "truck") & usual_truck)


def parents(roles: Roles, work: Mask, headings: Mask, chosen: bool | None) -> Indices:
    """Per row, the row that gives its truck: itself, or in an outline the last one above."""
    truck = roles["truck"][0]
    own = np.arange(len(work))
    naming = truck.filled & (work | headings)
    above = np.maximum.accumulate(np.where(naming, own, -1))
    children = work & ~truck.filled & (above >= 0)
    for column in roles.get("departure", ()):
        children &= ~column.filled | (column.codes == column.codes[above]) | headings[above]
    if "order" in roles:
        children &= ~_of_orders_without_a_truck(roles["order"][0], truck, work, children)
    if chosen is None and children.any():
        chosen = _is_outline(roles, naming, children, above)
    return np.where(children & bool(chosen), above, own)


def _of_orders_without_a_truck(order: Column, truck: Column, work: Mask, children: Mask) -> Mask:
    """An order's first row speaks for the order, unless the file names a truck above its orders."""
    numbered = np.flatnonzero(work & order.filled)
    starts = numbered[np.diff(order.codes[numbered], prepend=0) != 0]
    names = truck.codes[starts]
    named = names[names != 0]
    twice_in_a_row = np.count_nonzero((names[1:] == names[:-1]) & (names[1:] != 0))
    on_every_row = len(numbered) == work.sum() and len(np.unique(named)) == len(named)
    per_order = twice_in_a_row > 1 or (2 * len(named) > len(names) and not on_every_row)
    stays_alone = (names == 0) & (per_order | ~children[starts])
    own_start = np.searchsorted(starts, np.arange(len(work)), side="right") - 1
    last_named = np.maximum.accumulate(np.where(truck.filled, np.arange(len(work)), -1))
    return np.append(stays_alone, False)[own_start] & (last_named < np.append(starts, 0)[own_start])


def _is_outline(roles: Roles, naming: Mask, children: Mask, above: Indices) -> bool:
    if children.sum() < max(2, naming.sum() / 4):
        return False  # a few rows have lost their truck
    keys = np.array([c.codes[naming] for c in [*roles["truck"], *roles.get("departure", ())]])
    named_once = np.unique(keys, axis=1).shape[1] >= 0.9 * naming.sum()
    ordered = filled(roles, "order")
    whole_orders = ordered[naming].all() and not ordered[children].any()
    families = len(np.unique(above[children]))
    if (named_once or whole_orders) and families >= max(2, naming.sum() / 3):
        return True
    raise Question(
        f"Column {roles['truck'][0].place} is empty in {count(children.sum(), 'row')}."
        " Do those rows belong to the truck above them?",
        {
            "Yes, a truck is only named on its first row": {"file.fill_down": True},
            "No, those rows have no truck": {"file.fill_down": False},
        },
    )


def parent_only(roles: Roles, parent: Indices) -> Mask:
    """Rows that only announce a truck: its children have the details, and they have none."""
    has_children = np.bincount(parent, minlength=len(parent)) > 1
    details = filled(roles, "zone", "bin", "lines", "zones")
    return has_children & ~details & details.any() & ~filled(roles, "entered")
