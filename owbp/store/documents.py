"""Stored documents: JSON with a version. Every release must read what earlier ones wrote."""

import datetime as dt
import json
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import pandas as pd

from owbp.store.database import StoreError
from owbp.words import readable

T = TypeVar("T")
# A plan of version 1 has no cut-offs, entry times, own releases or expected lines. 2 has no picked
# lines or truck keys, and is not compressed. 3 has no ticks or lines done early; it has `course` in
# place of `overrides` and `last_export`, and `first_open` and `as_of` in place of `timing`. 4 has
# no order sets that are released ahead of their wave. 5 counts cancelled lines in their order set,
# has no first crew, and only names the trucks that got lines after closing. 6 has lines but not
# their orders, units or minutes, and the sums of its picks in place of `timings`.
FORMAT_VERSION = 7


def opened(
    text: str | bytes, build: Callable[[dict[str, Any]], T], what: str = "A saved plan or scenario"
) -> T:
    try:
        text = zlib.decompress(text).decode() if isinstance(text, bytes) else text
        document = json.loads(text)
        if "\\udc" in text:  # earlier releases kept file names that are not UTF-8 as they came
            document = json.loads(readable(json.dumps(document, ensure_ascii=False)))
        if document["version"] <= FORMAT_VERSION:
            return build(document)
    except (ValueError, LookupError, TypeError, zlib.error) as error:
        raise StoreError(f"{what} cannot be read. Delete it, or restore a backup.") from error
    raise StoreError(f"{what} was saved by a newer owbp. Update owbp.")


def packed(fields: dict[str, Any]) -> bytes:
    document = {"version": FORMAT_VERSION, **fields}
    return zlib.compress(
        json.dumps(document, default=dt.date.isoformat, separators=(",", ":")).encode()
    )


def table_document(table: pd.DataFrame | None) -> dict[str, list[Any]] | None:
    return None if table is None else table.to_dict("list")
