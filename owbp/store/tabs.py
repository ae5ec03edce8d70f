"""Each browser tab's work, in a folder beside the database, so that it outlives a restart.

It is in no backup, and a large upload does not hold up the floor's ticks.
"""

import datetime as dt
import hashlib
import re
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, Field

from owbp.day import Hints
from owbp.errors import InputError
from owbp.pipeline import AsToml, Trial
from owbp.resources import save as save_file
from owbp.store.database import default_path
from owbp.store.documents import opened, packed

DAYS = 7  # since it was last changed or opened
MOST_TABS = 200
MOST_BYTES = 1_000_000_000
RECORD = "work"
T = TypeVar("T")


class Upload(BaseModel, from_attributes=True):
    """A file's name, and what was chosen about its day."""

    name: str
    uploaded: float  # a Unix time
    made_up: bool
    date: dt.date | None
    skip_bad_rows: bool
    expects: bool
    taken_at: str | None
    from_now: bool | None
    hints: Hints


class Work(BaseModel):
    """All that was entered in a tab. Its `files` are the export, the timetable and `more`."""

    owner: str  # the account, if there is a sign-in
    draft: Upload
    more: list[str]
    files: list[bytes] = Field(default=[], exclude=True, repr=False)
    sample_name: str
    trial: Trial
    opened_with: AsToml
    is_another_kind: bool
    entries: dict[str, Any]


def _folder() -> Path:
    return default_path().with_name("tabs")


def save(name: str, work: Work, digests: list[str] | None = None) -> list[str]:
    """Store the work, and return its files' `digests`, which need not be worked out twice.

    Raises `InputError` if the folder cannot be written.
    """
    folder = _folder() / name
    with suppress(OSError):  # saving the record says what is wrong
        _folder().mkdir(0o700, parents=True, exist_ok=True)
        folder.mkdir()
        tidy()
    digests = digests or [hashlib.sha256(file).hexdigest() for file in work.files]
    for digest, file in zip(digests, work.files, strict=True):
        if not (folder / digest).exists():
            save_file(folder / digest, file)
    save_file(folder / RECORD, packed({"work": work.model_dump(mode="json"), "files": digests}))
    return digests


def load(name: str, owner: str) -> Work | None:
    """None if that owner has no such work, or if it is damaged."""

    def build(document: dict[str, Any]) -> Work:
        files = [(_folder() / name / digest).read_bytes() for digest in document["files"]]
        return Work.model_validate(document["work"] | {"files": files})

    return _read(name, owner, build)


def uploads(owner: str) -> Iterator[tuple[str, Upload]]:
    """That owner's, the newest first, each with the name of the work on it."""
    for _, folder in _newest_first():
        if upload := _read(folder.name, owner, lambda d: Upload(**d["work"]["draft"])):
            yield folder.name, upload


def _read(name: str, owner: str, build: Callable[[dict[str, Any]], T]) -> T | None:
    if re.fullmatch("[0-9a-f]{16}", name):
        with suppress(OSError, InputError):
            record = (_folder() / name / RECORD).read_bytes()
            return opened(record, lambda d: build(d) if d["work"]["owner"] == owner else None)
    return None


def tidy() -> None:
    """Delete what is past the limits. The newest stays, however large it is."""
    size = 0
    for place, (changed, folder) in enumerate(_newest_first()):
        with suppress(OSError):
            size += sum(file.stat().st_size for file in folder.iterdir())
        is_old = changed < time.time() - DAYS * 24 * 3600
        if is_old or place >= MOST_TABS or (place and size > MOST_BYTES):
            shutil.rmtree(folder, ignore_errors=True)


def _newest_first() -> list[tuple[float, Path]]:
    found = []
    for folder in _folder().glob("*"):
        with suppress(OSError):  # another tab may just have deleted it
            found.append((folder.stat().st_mtime, folder))
    return sorted(found, reverse=True)
