"""The folder in which exports arrive. Its files are only ever read."""

import io
import os
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from owbp.errors import InputError
from owbp.intake import content_of
from owbp.resources import CORES
from owbp.store import Database, StoreError
from owbp.store.exports import Export
from owbp.unattended.outbox import is_release_list
from owbp.unattended.take_export import Taken, take

STILL_SECONDS = 2  # for which a file must not change
SUSPECT_SECONDS = 30  # if it is much smaller than the last one, or does not end as that did
TRIED_AT_ONCE = 3
UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".temp", ".crdownload", ".lock", ".swp")
NO_EXPORTS = (".ok", ".done", ".ready", ".md5", ".sha256", ".log", ".ini", ".db", ".toml")


def inbox_folder() -> Path | None:
    folder = os.environ.get("OWBP_INBOX")
    return Path(folder).expanduser().absolute() if folder else None


class Look(NamedTuple):
    written: float
    size: int


@dataclass
class Inbox:
    database: Database
    folder: Path
    _first_seen: dict[str, tuple[Look, float]] = field(default_factory=dict)
    _dealt_with: dict[str, Look] = field(default_factory=dict)
    _last: Export | None = None

    def look(self, now: float) -> list[Taken]:
        """Take the newest file that is whole. Each export is the whole day, so that is enough."""
        files = self._listed()
        self._dealt_with = {n: look for n, look in self._dealt_with.items() if files.get(n) == look}
        new = {name: look for name, look in files.items() if name not in self._dealt_with}
        seen = self._first_seen
        self._first_seen = {
            name: seen[name] if name in seen and seen[name][0] == look else (look, now)
            for name, look in new.items()
        }
        results: list[Taken] = []
        newest_first = sorted(new, key=lambda name: (new[name].written, name), reverse=True)
        for position, name in enumerate(newest_first):
            if not (export := self._whole(name, now)):
                continue
            self._dealt_with[name] = new[name]  # first, so that no fault makes it loop
            try:
                results.append(take(self.database, export, threads=max(CORES - 1, 1)))
            except StoreError:
                del self._dealt_with[name]
                raise
            if results[-1].outcome != "unusable" or len(results) == TRIED_AT_ONCE:
                older = (
                    n for n in newest_first[position:] if self._still_for(n, now) >= STILL_SECONDS
                )
                self._dealt_with |= {name: new[name] for name in older}
                self._last = export if results[-1].outcome == "taken" else self._last
                break
        return results

    def _listed(self) -> dict[str, Look]:
        try:
            entries = list(os.scandir(self.folder))
        except OSError as error:
            raise InputError(
                f"The inbox {self.folder} cannot be read: {error.strerror}. Check OWBP_INBOX."
            ) from None
        files = {}
        for entry in entries:
            name = entry.name.lower()
            if name.startswith((".", "~")) or name.endswith(UNFINISHED + NO_EXPORTS):
                continue
            with suppress(OSError):  # it was moved away just now
                if entry.is_file() and not is_release_list(name):
                    files[entry.name] = Look(entry.stat().st_mtime, entry.stat().st_size)
        return files

    def _still_for(self, name: str, now: float) -> float:
        return now - self._first_seen[name][1]

    def _whole(self, name: str, now: float) -> Export | None:
        look, path = self._first_seen[name][0], self.folder / name
        if self._still_for(name, now) < STILL_SECONDS:
            return None
        patient = self._still_for(name, now) < SUSPECT_SECONDS
        try:
            content, after = content_of(path), path.stat()
        except (InputError, OSError) as error:  # on Windows, its writer still holds it
            if patient:
                return None
            raise InputError(f"{name} in the inbox cannot be read. {error}") from None
        if Look(after.st_mtime, after.st_size) != look or (patient and self._is_cut_off(content)):
            return None
        return Export(name, content, now, look.written)

    def _is_cut_off(self, content: bytes) -> bool:
        if content.startswith(b"PK"):
            return not zipfile.is_zipfile(io.BytesIO(content))
        if not (last := self._last and self._last.content):
            return not content.strip()
        ends_otherwise = last.endswith(b"\n") and not content.endswith(b"\n")
        return ends_otherwise or len(content) < 0.8 * len(last)
