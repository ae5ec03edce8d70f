"""The folder in which exports arrive. Its files are only ever read."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from owbp.errors import InputError
from owbp.intake import content_of
from owbp.orders import natural
from owbp.resources import CORES
from owbp.settings import Settings
from owbp.store import Database, StoreError, plans, site
from owbp.store.exports import REFUSED, Export
from owbp.store.next_version import day_settings
from owbp.store.plans import Published
from owbp.unattended.inbox_file import FileStamp, InboxFile, lines_last_exported, lines_of
from owbp.unattended.outbox import is_release_list
from owbp.unattended.take_export import Taken, take
from owbp.words import listing

STILL_SECONDS = 2  # for which a file must not change
SUSPECT_SECONDS = 30  # likewise, unless it is seen to have all that the last export had
LONGEST_WAIT = 300  # after which STILL_SECONDS are enough, so that a busy writer stops nothing
TOGETHER_SECONDS = 120  # at most, from one part of an export to the next
TRIED_AT_ONCE = 3
UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".temp", ".crdownload", ".lock", ".swp")
NO_EXPORTS = (".ok", ".done", ".ready", ".md5", ".sha256", ".log", ".ini", ".db", ".toml")


def inbox_folder() -> Path | None:
    folder = os.environ.get("OWBP_INBOX")
    return Path(folder).expanduser().absolute() if folder else None


@dataclass
class _Arrival:
    """A file that has not been dealt with."""

    look: FileStamp
    first_seen: float
    changed: float
    file: InboxFile | None = None  # once it has been read


@dataclass
class Inbox:
    database: Database
    folder: Path
    _new: dict[str, _Arrival] = field(default_factory=dict)  # the newest first
    _dealt_with: dict[str, FileStamp] = field(default_factory=dict)
    _last: list[InboxFile] = field(default_factory=list)  # the parts of the export taken last
    _closes: float = math.inf  # when the day ends that it was taken for

    def look(self, now: float) -> list[Taken]:
        """Take the newest export that is whole. Each is the whole day, so that is enough."""
        if now >= self._closes:  # the last export may have the next day's lines, and none follow it
            self._closes, last = math.inf, {file.name for file in self._last}
            self._dealt_with = {n: look for n, look in self._dealt_with.items() if n not in last}
            self._new = {name: new for name, new in self._new.items() if name not in last}
        self._note_changes(now)
        results: list[Taken] = []
        tried: set[str] = set()
        names, patience = list(self._new), STILL_SECONDS
        for position, name in enumerate(names):
            if name in tried or now - self._new[name].changed < patience:
                continue
            if not (file := self._read(name, now)):
                continue
            parts, passed_over = self._parts(file, names[:position], now)
            tried |= {part.name for part in parts}
            if not self._is_whole(parts, now):
                patience = SUSPECT_SECONDS  # or a whole folder of old files would be read meanwhile
                continue
            results.append(self._take(parts, passed_over, now))
            if results[-1].outcome != "unusable" or len(results) == TRIED_AT_ONCE:
                older = ((name, self._new[name]) for name in names[position:])
                self._dealt_with |= {
                    n: a.look for n, a in older if now - a.changed >= STILL_SECONDS
                }
                break
        return results

    def _listed(self) -> dict[str, FileStamp]:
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
                    files[entry.name] = FileStamp(entry.stat().st_mtime, entry.stat().st_size)
        return files

    def _note_changes(self, now: float) -> None:
        files = self._listed()
        before = {name: new for name, new in self._new.items() if name not in self._dealt_with}
        self._dealt_with = {n: look for n, look in self._dealt_with.items() if files.get(n) == look}
        self._new = {}
        names = files.keys() - self._dealt_with.keys()
        for name in sorted(names, key=lambda name: (files[name].written, name), reverse=True):
            new = before.get(name) or _Arrival(files[name], now, now)
            is_same = new.look == files[name]
            self._new[name] = new if is_same else _Arrival(files[name], new.first_seen, now)

    def _today(self, now: float) -> Published | None:
        entry = plans.current(self.database, now)
        published = entry and plans.load(self.database, entry)
        return published if published and published.is_current(now) else None

    def _read(self, name: str, now: float) -> InboxFile | None:
        """The file, once it has stopped changing."""
        new, path = self._new[name], self.folder / name
        if new.file or now - new.changed < STILL_SECONDS:
            return new.file
        try:
            content, after = content_of(path), path.stat()
        except (InputError, OSError) as error:  # on Windows, its writer still holds it
            if now - new.changed < SUSPECT_SECONDS:
                return None
            raise InputError(f"{name} in the inbox cannot be read. {error}") from None
        if FileStamp(after.st_mtime, after.st_size) == new.look:
            today, saved = self._today(now), site.load_settings(self.database)
            settings = day_settings(today, saved) if today else saved or Settings()
            new.file = InboxFile.read(name, new.look, content, settings)
        return new.file

    def _parts(
        self, newest: InboxFile, newer: list[str], now: float
    ) -> tuple[list[InboxFile], list[str]]:
        """The parts of its export, and the names of new files beside them that may hold more.

        A part that comes late joins those that were taken already, unless a new day has begun.
        The `newer` files have a turn of their own, and are named only if they cannot be read.
        """
        unchanged = (f for f in self._last if self._dealt_with.get(f.name) == f.look)
        taken = {file.name: file for file in unchanged} if self._today(now) else {}
        looks = {n: each.look for n, each in (taken | self._new).items() if n != newest.name}
        parts, others = [newest], dict[str, InboxFile | None]()
        for name in sorted(looks, key=lambda name: (looks[name].written, name), reverse=True):
            if not _came_with(looks[name], parts):
                continue
            file = taken.get(name)
            with suppress(InputError):
                file = file or self._read(name, now)
            if file and name not in newer and file.adds_to(parts):
                parts.append(file)
            elif name in self._new and not (name in newer and file and file.lines is not None):
                others[name] = file
        missed = [
            name for name, file in others.items() if not (file and file.is_replaced_by(parts))
        ]
        return sorted(parts, key=lambda part: natural(part.name)), missed

    def _is_whole(self, parts: list[InboxFile], now: float) -> bool:
        own = [self._new[part.name] for part in parts if part.name in self._new]
        if now - min(new.first_seen for new in own) >= LONGEST_WAIT:
            return True
        beside = (new for new in self._new.values() if _came_with(new.look, parts))
        if any(now - new.changed < STILL_SECONDS for new in beside):
            return False
        if now - max(new.changed for new in own) >= SUSPECT_SECONDS:
            return True
        today = self._today(now)
        before = today and lines_last_exported(today.plan.workday)
        ends_in_a_row = _end_lines(self._last) and not _end_lines(parts)
        return bool(before and not before - lines_of(parts) and not ends_in_a_row)

    def _take(self, parts: list[InboxFile], passed_over: list[str], now: float) -> Taken:
        export = Export(
            listing(part.name for part in parts),
            b"".join(part.content for part in parts),
            now,
            max(part.look.written for part in parts),
            tuple(len(part.content) for part in parts),
            tuple(passed_over),
        )
        before = dict(self._dealt_with)
        self._dealt_with |= {p.name: p.look for p in parts}  # first, so that no fault makes it loop
        try:
            taken = take(self.database, export, threads=max(CORES - 1, 1))
        except StoreError:
            self._dealt_with = before
            raise
        if taken.outcome not in REFUSED:
            today = self._today(now)
            self._last, self._closes = parts, today.entry.closes if today else math.inf
        return taken


def _came_with(look: FileStamp, parts: list[InboxFile]) -> bool:
    return any(abs(part.look.written - look.written) <= TOGETHER_SECONDS for part in parts)


def _end_lines(files: list[InboxFile]) -> bool:
    return bool(files) and all(file.content.endswith(b"\n") for file in files)
