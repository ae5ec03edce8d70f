"""Dividing lines: over equal parts, and source rows over order sets."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.solver import Floats, Ints


def equal_part(lines: ArrayLike, parts: ArrayLike, number: ArrayLike) -> Floats:
    """The size of part `number`, counted from 0: whole lines, the larger parts first."""
    share, rest = np.divmod(lines, parts)
    return np.asarray(share + np.clip(rest - number, 0, 1), float)


def share_out(rows: pd.DataFrame, quotas: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Within each key, fill the quotas' `lines` with the rows' `lines`, both in their order.

    Gives pieces: the position of the `row` and of the `quota` (-1 for what is left over on the
    other side), and the `lines`.
    """
    group = pd.concat([rows[keys], quotas[keys]]).groupby(keys, sort=False).ngroup().to_numpy()
    sides = [
        (group[: len(rows)], rows.lines.to_numpy(float)),
        (group[len(rows) :], quotas.lines.to_numpy(float)),
    ]
    room = np.max([np.bincount(g, lines, group.max(initial=0) + 1) for g, lines in sides], axis=0)
    offset = room.cumsum() - room
    ends = [(offset[g] + pd.Series(lines).groupby(g).cumsum().to_numpy()) for g, lines in sides]
    cuts = np.unique(np.concatenate([[0], *ends]).round(6))
    middles = (cuts[1:] + cuts[:-1]) / 2

    def owner(side: int) -> Ints:
        order = np.append(np.argsort(ends[side], kind="stable"), -1)
        found = order[np.searchsorted(ends[side][order[:-1]], middles)]
        starts = np.append(ends[side] - sides[side][1], np.inf)
        return np.where(starts[found] <= middles, found, -1)

    pieces = pd.DataFrame({"row": owner(0), "quota": owner(1), "lines": np.diff(cuts)})
    return pieces[pieces.lines > 1e-5].reset_index(drop=True)
