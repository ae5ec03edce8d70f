"""Each owner's latest work, kept in memory for when the tab is gone."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from owbp.ui.shell.session import Session

HOURS = 12  # since it was last used
MOST_OWNERS = 20
MOST_BYTES = 100_000_000  # of uploaded files


@dataclass
class Tab:
    """No two tabs ever hold the same `work`."""

    owner: str | None
    work: Session
    is_open: Callable[[], bool] = lambda: True
    changed: float | None = None  # when its user last changed anything
    brought_back: float | None = None  # while the work is as it was left: when that was
    _seen: tuple[object, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.hold(self.work)

    def hold(self, work: Session) -> None:
        self.work = work
        self._seen = self._parts()

    def _parts(self) -> tuple[object, ...]:
        work = self.work
        made = work.draft, work.plan, work.job, work.shown_what_if
        return *made, work.sample_history, work.revision

    def has_changed(self) -> bool:
        """Since this was last asked."""
        before, self._seen = self._seen, self._parts()
        return any(old is not new for old, new in zip(before, self._seen, strict=True))


class SessionCache:
    def __init__(self, now: Callable[[], float] = time.time) -> None:
        self._now, self._lock = now, threading.Lock()
        self._kept: dict[str, tuple[Tab, float]] = {}  # with the last use, the oldest first

    def note(self, tab: Tab) -> None:
        """Of an owner's tabs, the one changed last is kept. Looking only counts as use."""
        with self._lock:
            self._tidy()
            if changed := tab.has_changed():
                tab.changed, tab.brought_back = self._now(), None
            if tab.owner and (tab.changed or tab.owner in self._kept):
                kept, _ = self._kept.pop(tab.owner, (tab, 0))
                self._kept[tab.owner] = tab if changed else kept, self._now()
                self._tidy()

    def bring_back(self, tab: Tab) -> None:
        """The tab gets a copy, or the original if a job will end in that and its tab is gone."""
        with self._lock:
            self._tidy()
            if tab.owner is None or tab.owner not in self._kept:
                return
            last, _ = self._kept[tab.owner]
            work = last.work.copy()
            if last.work.job and not last.is_open():
                work, spare = last.work, work
                last.hold(spare)
                self._kept[tab.owner] = tab, self._now()
            tab.hold(work)
            tab.changed = tab.brought_back = last.changed

    def forget(self, owner: str | None) -> None:
        with self._lock:
            self._kept.pop(owner or "", None)

    def _tidy(self) -> None:
        """The work used last stays, however large it is."""
        oldest = self._now() - HOURS * 3600
        self._kept = {owner: kept for owner, kept in self._kept.items() if kept[1] > oldest}
        while len(self._kept) > MOST_OWNERS or (len(self._kept) > 1 and self._size() > MOST_BYTES):
            del self._kept[next(iter(self._kept))]

    def _size(self) -> int:
        return sum(tab.work.uploaded_bytes for tab, _ in self._kept.values())
