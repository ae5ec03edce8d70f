"""Each browser tab's work, in a folder beside the database, so that it outlives a restart.

It is in no backup, and a large upload does not hold up the floor's ticks.
"""

import hashlib
import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from owbp.errors import InputError
from owbp.resources import save as save_file
from owbp.store.database import StoreError, default_path
from owbp.store.documents import opened, packed

DAYS = 7  # since it was last changed or opened
MOST_TABS = 200
MOST_BYTES = 1_000_000_000
RECORD = "work"


class Kept(NamedTuple):
    name: str  # of its folder, and in the tab's address
    owner: str  # the account, if there is a sign-in
    work: dict[str, Any]
    digests: list[str]

    @property
    def files(self) -> list[bytes]:
        try:
            return [(_folder() / self.name / digest).read_bytes() for digest in self.digests]
        except OSError as error:
            raise StoreError("The tab's files are no longer kept. Upload them again.") from error


def _folder() -> Path:
    return default_path().with_name("tabs")


def save(name: str, owner: str, work: dict[str, Any], files: Sequence[bytes]) -> None:
    """Raises `InputError` if the folder cannot be written."""
    folder = _folder() / name
    with suppress(OSError):  # saving the record says what is wrong
        _folder().mkdir(0o700, parents=True, exist_ok=True)
        folder.mkdir()
        tidy()
    digests = [hashlib.sha256(file).hexdigest() for file in files]
    for digest, file in zip(digests, files, strict=True):
        if not (folder / digest).exists():
            save_file(folder / digest, file)
    save_file(folder / RECORD, packed({"owner": owner, "work": work, "files": digests}))


def load(name: str, owner: str) -> Kept | None:
    """None if that owner has no such work, or if it is damaged."""
    if not re.fullmatch("[0-9a-f]{16}", name):
        return None
    with suppress(OSError, InputError):
        record = (_folder() / name / RECORD).read_bytes()
        kept = opened(record, lambda d: Kept(name, d["owner"], d["work"], d["files"]))
        return kept if kept.owner == owner else None
    return None


def listed(owner: str) -> list[Kept]:
    """That owner's, the newest first."""
    return list(filter(None, (load(folder.name, owner) for _, folder in _newest_first())))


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
