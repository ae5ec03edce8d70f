"""What a site has seen of its exports' columns, and what is new in the next export."""

from collections.abc import Collection, Iterator, Set

from pydantic import BaseModel

from owbp.layout import Group, Layout, Mark, Split, groups_text, overview
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import listing

MOST_LAYOUTS = 20
MOST_VALUES = 40  # of one column; with more, they are names or numbers and not a few groups


class News(BaseModel, frozen=True):
    """A sentence about an export's columns."""

    text: str
    headers: tuple[str, ...] = ()  # of the columns whose values it gives
    values: tuple[str, ...] = ()  # the new ones that are planned, if it is about one column
    is_pending: bool = False  # it holds until the next export, whoever looks at it
    is_change: bool = True  # and not the first look at these columns

    def is_settled_by(self, layout: Layout) -> bool:
        """Whether a person who confirms these columns has decided on it."""
        return not self.is_pending and set(self.headers) <= set(layout.headers)


class Seen(BaseModel, frozen=True):
    """Per column, a value counts as seen in the way it was last treated: `planned` or `left_out`.

    So a value that was once left out is news again when the filter has been lost.
    """

    layouts: tuple[tuple[str, ...], ...] = ()
    planned: dict[str, tuple[str, ...]] = {}
    left_out: dict[str, tuple[str, ...]] = {}

    def familiar(self, settings: Settings) -> set[str]:
        """The columns that need no question, as name keys. One that has lost its filter does."""
        headers = {name_key(header) for layout in self.layouts for header in layout}
        once_filtered = {key for key, values in self.left_out.items() if values}
        return headers - (once_filtered - set(map(name_key, settings.keep)))

    def is_unlike_the_last(self, headers: Collection[str]) -> bool:
        """Whether a file with these headers is another kind of export than the last one seen."""
        kinds = (set(map(name_key, each)) for each in (headers, *self.layouts[-1:]))
        return bool(self.layouts) and not _are_alike(*kinds)

    def news_in(self, layout: Layout, filters: Collection[str] = ()) -> list[News]:
        """`filters` are the columns that the site's row filter names."""
        known = [split for split in layout.splits if name_key(split.header) in self.planned]
        fresh = [s for s in layout.splits if s not in known and s.parts_the_rows]
        first_look = (
            News(text=text, headers=tuple(s.header for s in fresh), is_change=False)
            for text in overview(fresh)
        )
        new_values = (news for split in known for news in self._new_values(split))
        return [*self._other_columns(layout, filters), *new_values, *first_look]

    def _other_columns(self, layout: Layout, filters: Collection[str]) -> Iterator[News]:
        """Against the layout that is most alike, unless that is another kind of export."""
        here = {name_key(header): header for header in layout.headers}
        earlier = ({name_key(header): header for header in each} for each in self.layouts[::-1])
        usual = min(earlier, key=lambda each: len(each.keys() ^ here.keys()), default={})
        if not _are_alike(usual.keys(), here.keys()):
            return
        if new := [header for key, header in here.items() if key not in usual]:
            what = "a new column" if len(new) == 1 else "new columns"
            yield News(text=f"The export has {what}: {listing(new)}.")
        unfiltered = {name_key(name): name for name in filters if name_key(name) not in here}
        if gone := [header for key, header in usual.items() if key not in here | unfiltered]:
            what = "a column" if len(gone) == 1 else "columns"
            yield News(text=f"The export lacks {what} that it had before: {listing(gone)}.")
        for name in unfiltered.values():  # each time, since the wrong rows may be planned
            yield News(
                text=f"The export lacks column {name}, so the rows that the site's filter left out"
                " by it are now planned. Export that column again, or remove the filter.",
                is_pending=True,
            )

    def _new_values(self, split: Split) -> Iterator[News]:
        key = name_key(split.header)
        planned = set(self.planned[key])
        any_way = {*planned, *self.left_out.get(key, ())}
        new = [
            group
            for group in split.groups
            if self._token(split, group) not in (planned if group.planned else any_way)
        ]
        is_noise = len(split.groups) < 2 or not (split.is_telling or len(new) < len(split.groups))
        if not new or is_noise:
            return
        by_fate: dict[str, list[Group]] = {}
        for group in new:
            fate = "are planned" if group.planned else "are left out by the row filter"
            if self._token(split, group) in any_way:
                fate = "were left out before, and are planned now"
            by_fate.setdefault(fate, []).append(group)
        said = [f"{groups_text(g, rows=True)}. Those rows {fate}." for fate, g in by_fate.items()]
        yield News(
            text=f"New in column {split.header}: {' Also: '.join(said)}",
            headers=(split.header,),
            values=tuple(g.value for g in new if g.planned and g.value is not None),
        )

    def _token(self, split: Split, group: Group) -> str:
        """What a group is remembered by. A mark's name is in capitals, unlike any name key."""
        key = name_key(split.header)
        is_open_ended = Mark.FILLED.name in (
            *self.planned.get(key, ()),
            *self.left_out.get(key, ()),
        )
        if group.value is None or is_open_ended or not split.values_last:
            return group.mark.name
        return name_key(group.value)

    def _tokens(self, split: Split, *, planned: bool) -> set[str]:
        """With the marks that stand out, in case the column comes to have many values."""
        groups = [group for group in split.groups if bool(group.planned) == planned]
        marks = {group.mark.name for group in groups if group.mark != Mark.FILLED}
        return marks | {self._token(split, group) for group in groups}

    def with_layout(self, layout: Layout) -> "Seen":
        """After the site has seen this export too."""
        planned, left_out = dict(self.planned), dict(self.left_out)
        for split in layout.splits:
            key = name_key(split.header)
            was_said = split.parts_the_rows or (key not in planned and split.is_telling)
            if not (was_said or (key in planned and any(self._new_values(split)))):
                continue
            ins, outs = (self._tokens(split, planned=fate) for fate in (True, False))
            planned[key] = _capped({*planned.get(key, ())} - outs | ins)
            left_out[key] = _capped({*left_out.get(key, ())} - ins | outs)
        layouts = [*(each for each in self.layouts if each != layout.headers), layout.headers]
        layouts = [each for each in layouts if each][-MOST_LAYOUTS:]
        return Seen(layouts=tuple(layouts), planned=planned, left_out=left_out)


def _are_alike(one: Set[str], other: Set[str]) -> bool:
    return 2 * len(one & other) > min(len(one), len(other))


def _capped(tokens: set[str]) -> tuple[str, ...]:
    if len(tokens) > MOST_VALUES:
        tokens = tokens & set(Mark.__members__) | {Mark.FILLED.name}
    return tuple(sorted(tokens))
